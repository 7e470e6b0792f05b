"""The working for each answer, once the steps of the method that it needs have been told."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from qgen.analysis.derived import cause_of, work_of
from qgen.analysis.solution import Solution
from qgen.document import maths
from qgen.document.blocks import Block, Display, Panel, Paragraph, phrase
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.errors import listed
from qgen.exact.number import Number, is_symbolic
from qgen.explain import notation, wording
from qgen.explain.figures.diagrams import contraflexure
from qgen.explain.figures.pictures import deflected_figure, diagram_figure
from qgen.explain.integrals import extent, variable, written_out
from qgen.explain.numbers import Working, size_of
from qgen.explain.sums import Sum, formula, worked
from qgen.explain.systems import degree_counted, in_pairs, system_panels
from qgen.questions.case import Case
from qgen.questions.conventions import paper_sign
from qgen.questions.schema import DIAGRAM_ACTIONS
from qgen.structure.derived import Askable, Degree, Flexibility, Stress, SystemForce
from qgen.structure.geometry import Arc
from qgen.structure.quantities import (
    EXTREMES,
    FAMILIES,
    MOVEMENTS,
    REACTIONS,
    MemberQuantity,
    Quantity,
    dimension_of_kind,
    unit_action,
)


class Worked(NamedTuple):
    blocks: Sequence[Block]
    steps: Sequence[Math]
    """The sides of the equation that ends in the answer."""


class Answers:
    """Remembers what it has said, so as not to say it twice."""

    def __init__(self) -> None:
        self._unit_loads: set[tuple[Solution, str]] = set()
        self._openings: set[str] = set()

    def new_part(self) -> None:
        self._openings.clear()

    def worked(self, case: Case, asked: Askable, show: Working) -> Worked:
        solution = case.solution
        match asked:
            case Degree():
                words, count = degree_counted(solution)
                return Worked([words], [count])
            case SystemForce(_, _, system):
                figures = [] if isinstance(system, int) else self._unit_load(solution, system)
                reading = Paragraph("By equilibrium, as in the figures,", leads_in=True)
                return Worked([*figures, *self._once("figures", reading)], [])
            case Flexibility():
                return Worked([], [show.number(work_of(solution, asked).total)])
            case Stress():
                return self._stress(case, asked, show)
        if asked.kind in MOVEMENTS:
            figures = self._unit_load(solution, asked)
            blocks, steps = _movement(solution, asked, show)
            return Worked([*figures, *blocks], steps)
        if isinstance(asked, MemberQuantity) and asked.kind in EXTREMES:
            return Worked([_extreme(solution, asked, show)], [])
        base, coefficients = solution.superposition(asked)
        steps = _combined(solution, base, coefficients, show)
        if not base and [c for c in coefficients if c] == [1]:
            return Worked([], steps[:1])
        rule = _superposing(solution, "R" if asked.kind in REACTIONS else asked.kind)
        return Worked(self._once("superposing", rule), steps)

    def _once(self, key: str, opening: Block) -> list[Block]:
        fresh = key not in self._openings
        self._openings.add(key)
        return [opening] * fresh

    def _unit_load(self, solution: Solution, movement: Quantity) -> list[Block]:
        if (solution, movement.text) in self._unit_loads:
            return []
        self._unit_loads.add((solution, movement.text))
        sense = paper_sign(movement)
        opening = f"Apply {wording.unit_load_words(movement, solution.structure)}."
        if solution.redundants:
            opening += " It need only be in equilibrium, so the released structure can carry it."
        caption = f"The unit {'couple' if FAMILIES[movement.kind] == 'rotation' else 'load'}"
        virtual, loads = solution.unit_load(movement, sense).virtual, [unit_action(movement, sense)]
        panels = system_panels(solution, virtual, loads, None, caption)
        return [Paragraph(opening, leads_in=True), *in_pairs(panels)]

    def _stress(self, case: Case, stress: Stress, show: Working) -> Worked:
        cause, member = cause_of(case.solution, stress), stress.member
        blocks, steps = self.worked(case, cause, show)
        force, name = case.value_of(cause), notation.symbol(cause, case.structure)
        found = maths.equation(name, *steps, show.amount(force, str(dimension_of_kind(cause.kind))))
        if cause.kind in EXTREMES:
            other = case.value(f"{EXTREMES[cause.kind == 'Mmax']}({member.name})")
            wording = "The other extreme moment in #1, #2, is no larger in size. So"
            blocks = [
                *blocks,
                Display(found),
                Paragraph(phrase(wording, member.name, show.amount(other, "kN m")), leads_in=True),
            ]
        else:
            blocks = [*blocks, Display(found, leads_in=True)]
        if stress.bending:
            assert member.depth is not None
            fibre = member.depth / 2
            rule = tex(r"\frac{|M|\,y}{I}")
            above, below = show.product(size_of(force), fibre), fibre / stress.factor
        else:
            rule, above, below = (
                tex(r"\frac{N}{A}"),
                show.number(force, inline=True),
                1 / stress.factor,
            )
        ratio = maths.Quotient(above, show.number(below))
        result = show.amount(case.value_of(stress), "kN/m^2")
        return Worked(blocks, [rule, ratio, result])


def drawn(case: Case, diagram: str) -> Panel:
    if diagram == "deflected":
        return Panel(deflected_figure(case.stiffness), "The deflected shape, exaggerated")
    action, final = DIAGRAM_ACTIONS[diagram], case.solution.final
    caption = wording.capitalised(wording.DIAGRAM_NAMES[action])
    if not any(is_symbolic(value) for value in final.values):
        caption += f" ({dimension_of_kind(action)})"
    if action == "M":
        zeros = [
            f"{s:.2f} m from {beam.ends[0]} in {beam.name}"
            for beam in case.structure.beams
            for s in contraflexure(final, beam)
        ]
        caption += ", on the tension side."
        caption += f" It changes sign at {listed(zeros)}." if zeros else ""
    return Panel(diagram_figure(final, action, final=True), caption)


def _weighted(solution: Solution, letter: str) -> Math:
    first, *others = (notation.in_system(letter, n) for n in range(len(solution.redundants) + 1))
    return notation.superposed(first, others)


def _superposing(solution: Solution, letter: str) -> Block:
    if not solution.redundants:
        return Paragraph("From the equilibrium of the loaded structure,", leads_in=True)
    rule = maths.equation(maths.Letter(letter), _weighted(solution, letter))
    return Paragraph(phrase("Add the released and unit systems, as in #1.", rule), leads_in=True)


def _combined(
    solution: Solution, base: Number, coefficients: Sequence[Number], show: Working
) -> list[Math]:
    """base + Σ coefficient × redundant, with the redundants as symbols and then as numbers."""

    def written(redundants: Sequence[Math]) -> Math:
        terms = (show.scaled(c, x) for c, x in zip(coefficients, redundants, strict=True) if c)
        return maths.summed([*[show.number(base)] * bool(base), *terms])

    values = [show.factor(value) for value in solution.redundant_values]
    symbols = notation.redundant_symbols(len(values))
    return [written(symbols), written(values)] if any(coefficients) else []


def _extreme(solution: Solution, quantity: MemberQuantity, show: Working) -> Block:
    peak, member = solution.peak(quantity), quantity.member
    t, curve = variable(member), peak.piece.curve
    weighted = [_weighted(solution, "M")] if solution.redundants else []
    moment = maths.equation(maths.Letter("M"), *weighted, written_out(curve, t, show))
    unit = "rad" if isinstance(member.shape, Arc) else "m"
    place = maths.equation(t, show.amount(peak.station.t, unit))
    if peak.stationary:
        slope = written_out(curve.derivative(), t, show)
        where = phrase("Its slope, #1, is zero at #2.", slope, place)
    else:
        where = phrase("The extreme is at an end of this length, #1.", place)
    opening = "In #1, with #2 measured from #3, #4. #5"
    length = extent(member, peak.piece)
    return Paragraph(phrase(opening, length, t, member.ends[0], moment, where), leads_in=True)


def _movement(solution: Solution, quantity: Quantity, show: Working) -> Worked:
    structure, equation = solution.structure, solution.unit_load(quantity, paper_sign(quantity))
    name, works = notation.symbol(quantity, structure), equation.works
    names = [tex(rf"\Delta_{{{n}}}") for n in range(len(works))] if solution.redundants else [name]
    sums = [Sum(names[n], work, real=n, virtual=None) for n, work in enumerate(works)]
    principle = maths.equation(name, formula(sums, lambda letter: tex(letter + letter.lower())))
    sentence = "By virtual work, #1."
    if solution.redundants:
        sentence += " Taking the released and unit systems in turn, this is #2."
    opening = Paragraph(phrase(sentence, principle, notation.superposed(names[0], names[1:])))
    totals = [work.total for work in equation.coefficients]
    steps = _combined(solution, equation.constant.total, totals, show)[1:]
    value = equation.value(solution.redundant_values)
    steps += (
        [] if is_symbolic(value) else [show.amount(value, str(dimension_of_kind(quantity.kind)))]
    )
    return Worked([opening, *worked(sums, structure, show)], steps)
