"""Each answer as a formula in the redundants, for marking on from a student's own wrong value."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from qgen.analysis.derived import cause_of, terms_of
from qgen.analysis.diagrams import ordinate
from qgen.analysis.solution import Solution
from qgen.document import maths
from qgen.document.blocks import Text, joined, phrase
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.exact.number import Number, total
from qgen.explain.notation import redundant_symbols
from qgen.explain.numbers import has_symbols
from qgen.explain.wording import capitalised, described
from qgen.explain.working import Working
from qgen.questions.conventions import senses
from qgen.questions.design import Design
from qgen.questions.items import Item, Part
from qgen.structure.derived import Degree, Flexibility, Stress, SumTerm, SystemForce
from qgen.structure.quantities import EXTREMES, MOVEMENTS, MemberQuantity, dimension_of_kind

_FIGURES = 5


class Guide(NamedTuple):
    """What a marker needs for one variant, besides its answers."""

    words: dict[str, str]
    """What each item is."""
    formulas: dict[str, Math]
    redundants: list[Text]
    """A sentence for each structure that has a formula."""


def guide_to(parts: Sequence[Part]) -> Guide:
    guide, letters = Guide({}, {}, []), dict[str, tuple[Text, list[str]]]()
    for part in parts:
        with part.step.case.in_numbers():
            for item in part.items:
                guide.words[item.label] = item_words(item)
                if formula := _formula(item):
                    guide.formulas[item.label] = formula
            if any(item.label in guide.formulas for item in part.items):
                meaning = _meanings(part.step.case.solution)
                letters.setdefault(repr(meaning), (meaning, []))[1].append(f"({part.letter})")
    for meaning, where in letters.values():
        guide.redundants.append(phrase("In #1, #2. ", joined(where), meaning))
    return guide


def item_words(item: Item) -> str:
    """As a key or a report names it."""
    asked, structure = item.asked, item.case.structure
    if isinstance(asked, Design):
        return f"Value of {asked.name}"
    if item.in_mechanism:
        assert isinstance(asked, SystemForce)
        force = described(asked.force, structure)
        return f"Vertical movement of {item.moved_node} in the mechanism for the {force}"
    return capitalised(described(asked, structure))


def _meanings(solution: Solution) -> Text:
    numbers = not any(map(has_symbols, solution.redundant_values))
    pairs = zip(redundant_symbols(len(solution.redundants)), solution.redundants, strict=True)
    return joined(
        [
            phrase(
                "#1 is the #2 (#3#4 positive)",
                *(alpha, described(each, solution.structure)),
                *(f"{dimension_of_kind(each.kind)}, " * numbers, senses(each)[0]),
            )
            for alpha, each in pairs
        ]
    )


def _formula(item: Item) -> Math | None:
    """In the item's unit and sign. A peak moves with the redundants, so its line is a tangent."""
    asked, solution = item.asked, item.case.solution
    if isinstance(asked, Design | Degree | SystemForce | Flexibility) or not solution.redundants:
        return None
    factor, tangent = item.factor, False
    if isinstance(asked, Stress):
        cause = cause_of(solution, asked)
        hogging = asked.bending and float(solution.value(cause)) < 0
        factor = factor * asked.factor * (-1 if hogging else 1)
        asked = cause
    terms: list[Number]
    if isinstance(asked, SumTerm):
        terms = [total(term.value for term in each) for each in terms_of(solution, asked)]
    elif asked.kind in MOVEMENTS:
        terms = [work.total for work in solution.unit_load(asked).works]
    elif isinstance(asked, MemberQuantity) and asked.kind in EXTREMES:
        peak, positive = solution.peak(asked), solution.structure.positive
        place = solution.final.diagram("M", asked.member).index(peak.piece)
        terms = [solution.released.diagram("M", asked.member)[place].curve.at(peak.station)]
        diagrams = (unit.diagram("M", asked.member) for unit in solution.unit_systems)
        terms += (ordinate(each, peak.station, positive) for each in diagrams)
        tangent = peak.stationary
    else:
        base, coefficients = solution.superposition(asked)
        terms = [base, *coefficients]
    if not any(terms[1:]):
        return None
    show = Working(_FIGURES, exact=any(has_symbols(x * factor) for x in terms))
    letters = [maths.row(), *redundant_symbols(len(terms) - 1)]
    line = maths.summed(
        show.scaled(x * factor, y) for x, y in zip(terms, letters, strict=True) if x
    )
    return tex(r"\approx #1", line) if tangent else line
