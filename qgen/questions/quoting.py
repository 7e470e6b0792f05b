"""The values that an author's text quotes, as in `{{w/2}}` and `{{Ry(B)}}`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qgen.analysis.derived import dimension_of
from qgen.exact import units
from qgen.exact.evaluation import Measure, Scope
from qgen.exact.number import Number
from qgen.exact.parsing import Call, Name, Tree, parse_unit
from qgen.exact.trees import names_in, other_calls
from qgen.exact.units import Dimension
from qgen.questions.case import Case
from qgen.questions.conventions import paper_sign, usual_unit
from qgen.questions.items import item_of
from qgen.questions.variant import Variant
from qgen.structure.derived import Askable

_QUOTE = re.compile(r"\{\{([^{}]*)\}\}")


class Quotation(NamedTuple):
    """A value in base units, with the paper's signs, and the unit to print it in."""

    value: Number
    unit: str
    results: Sequence[Askable] = ()
    """The quantities that it is worked out from. With none, it is part of the data."""


class Passage(NamedTuple):
    """A piece of an author's text that the paper prints."""

    place: str
    text: str
    part: int | None
    """The index of the part that it belongs to or leads into. None for the opening."""


def passages(variant: Variant) -> Iterator[Passage]:
    file, stages_seen = variant.template.file, set[str]()
    if file.text:
        yield Passage("text", file.text, None)
    for index, part in enumerate(file.parts):
        if part.stage in file.stages and part.stage not in stages_seen:
            stages_seen.add(part.stage)
            if text := file.stages[part.stage].text:
                yield Passage(f"stages.{part.stage}.text", text, index)
        if part.text:
            yield Passage(f"parts[{index + 1}].text", part.text, index)


def expressions_in(text: str) -> list[str]:
    return [" ".join(each.split()) for each in _QUOTE.findall(text)]


def quoted(expression: str, shown: Case, solved: Case) -> Quotation:
    """`shown` has a symbol for each value that the student designs, and `solved` has the value."""
    tree = shown.scope.parse(expression)
    if tree == Name("degree") and "degree" not in shown.scope.values:
        return Quotation(solved.value("degree"), "", [solved.asked("degree")])
    results = [solved.named_by(call) for call in other_calls(tree)]
    if not results:
        value, dimension = shown.scope.evaluate(tree)
        return Quotation(value, _unit_of_data(tree, dimension, shown))

    def on_paper(call: Call) -> Measure:
        asked = solved.named_by(call)
        value = solved.value_of(asked) * paper_sign(asked)
        return Measure(value, dimension_of(solved.solution, asked))

    value, dimension = Scope(solved.scope.values, on_paper).evaluate(tree)
    if other_calls(tree) == [tree]:
        item = item_of(solved, results[0])
        return Quotation(value, "" if item.over else item.unit, results)
    if dimension == units.LENGTH and not any(_is_movement(each, solved) for each in results):
        return Quotation(value, "m", results)  # a lever arm, such as M/N
    return Quotation(
        value, usual_unit(dimension) if isinstance(dimension, Dimension) else "", results
    )


def _is_movement(asked: Askable, case: Case) -> bool:
    return not dimension_of(case.solution, asked).force


def _unit_of_data(tree: Tree, dimension: Dimension | str, case: Case) -> str:
    """That of a parameter in it, so that half of 12 ft is 6 ft."""
    if not isinstance(dimension, Dimension):
        return ""
    named = names_in(tree)
    for name, table in case.file.parameters.items():
        if name in named and table.unit and parse_unit(table.unit).dimension == dimension:
            return table.unit
    if isinstance(tree, Name) or dimension == units.LENGTH:
        return str(dimension)
    return usual_unit(dimension)
