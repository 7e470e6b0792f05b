"""A question's structures as the student is shown them, with no designed value given away."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass

from flint import fmpq

from qgen.document.maths import Math
from qgen.errors import InputError
from qgen.exact.number import from_float, unknown
from qgen.exact.roots import depends_on
from qgen.exact.sampling import sampled
from qgen.exact.units import Dimension
from qgen.explain.numbers import DATA_FIGURES, datum
from qgen.questions.case import Case
from qgen.questions.design import Design
from qgen.questions.quoting import quoted
from qgen.questions.rounding import FIGURES
from qgen.questions.symbols import data_of
from qgen.questions.variant import Variant
from qgen.structure.model import Structure


@dataclass(frozen=True)
class Shown:
    case: Case
    sample: Mapping[str, fmpq]
    stage: str | None
    unknowns: Sequence[str]
    solved: Case | None = None
    """The same with the values found for any unknowns, for the results that a text quotes."""

    def in_numbers(self) -> AbstractContextManager[None]:
        return sampled(self.sample, [] if self.unknowns else None)

    @property
    def structure(self) -> Structure:
        with self.in_numbers():
            return self.case.structure

    @property
    def unknowns_used(self) -> list[str]:
        data = data_of(self.structure) if self.unknowns else []
        return [name for name in self.unknowns if any(depends_on(value, name) for value in data)]

    def values(self) -> QuotedValues:
        return QuotedValues(self)


class QuotedValues(dict[str, Math]):
    """What stands for each `{{…}}` of a text, worked out when it is looked up."""

    def __init__(self, view: Shown) -> None:
        super().__init__()
        self._view = view

    def worked_out(self, expression: str) -> Math:
        view = self._view
        value, unit, results = quoted(expression, view.case, view.solved or view.case)
        return datum(value, unit, FIGURES if results else DATA_FIGURES)

    def __missing__(self, expression: str) -> Math:
        try:
            return self.worked_out(expression)
        except InputError:
            # A new template is refused for this. One in a record is printed as it was issued.
            raise KeyError(expression) from None


def quoted_values(case: Case) -> dict[str, Math]:
    """Each declared name's value, in the unit that it was declared in."""
    parameters, found = case.file.parameters, dict[str, Math]()
    for name, (value, dimension) in case.scope.values.items():
        own = str(dimension) if isinstance(dimension, Dimension) else ""
        found[name] = datum(value, (name in parameters and parameters[name].unit) or own)
    return found


def shown(variant: Variant, stage: str | None, designs: Sequence[Design]) -> Shown:
    """Each unknown is drawn at the value that it was given, which says nothing of the answer."""
    sample = dict(variant.in_stage(stage, {}).sample)
    for design in designs:
        if design.name not in sample:
            given = float(variant.scope.values[design.name].value)
            sample[design.name] = from_float(given or abs(design.root.regime.inside))
    names = [design.name for design in designs]
    case = variant.in_stage(stage, {name: unknown(name) for name in names})
    found = {design.name: design.value for design in designs}
    return Shown(case, sample, stage, names, variant.in_stage(stage, found) if found else None)


def views_of(variant: Variant) -> Iterator[Shown]:
    """For the opening of the question, and then for each part."""
    first = variant.steps[0]
    designs: list[Design] = []
    view = shown(variant, None, [first.design] if first.design else [])
    yield view
    for step in variant.steps:
        designs += [step.design] if step.design else []
        if step.design or step.table.stage != view.stage:
            view = shown(variant, step.table.stage, designs)
        yield view
