"""An issued variant as the plain data that a simulated student works from."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from benchmarks.students.quantities import DOWNWARDS, MOVEMENTS, Quantity, read_quantity
from benchmarks.students.question import Box, Design, Parameter, Part, Question, Stage, Values
from benchmarks.students.statics import Statics
from benchmarks.students.structure import Load, Structure
from qgen.exact.evaluation import Measure, Scope
from qgen.exact.number import Number, rational
from qgen.exact.parsing import Call, Tree, parse_unit
from qgen.exact.trees import comparisons, names_in
from qgen.exam.record import IssuedItem, IssuedVariant
from qgen.questions.case import Case
from qgen.questions.template import Template
from qgen.questions.variant import Variant
from qgen.structure.derived import call_text
from qgen.structure.parameters import in_unit
from qgen.structure.writing import structure_mapping

_NAMES = ("node", "member", "support")
_PLACES = ("at", "from", "to")
_QUALIFIERS = (*_NAMES, *_PLACES, "projected", "eccentricity")


def question_from(template: Template, issued: IssuedVariant) -> Question:
    paper = _Paper(Variant.picked(template, issued.picks), issued)
    return Question(paper.parts, paper.stage, paper.load_parameters(), issued.figures)


def plain_structure(case: Case) -> Structure:
    mapping = structure_mapping(case.structure, float)
    for name, member in case.structure.members.items():
        if member.E is not None:
            mapping["members"][name]["E"] = float(member.E)
    return Structure(mapping)


def plain_loads(case: Case, stages: dict[str, str], stage: str = "") -> Iterator[Load]:
    """A load for each component. `stages` notes the first stage in which each was seen."""
    for entry in case.file.loads:
        written = entry.model_dump(by_alias=True, exclude_defaults=True, exclude_none=True)
        shared = {key: value for key, value in written.items() if key in _QUALIFIERS}
        where = " ".join(f"{key} {shared[key]}" for key in (*_NAMES, *_PLACES) if key in shared)
        for key, size in written.items():
            if key in _QUALIFIERS:
                continue
            name = f"{key} = {'/'.join(dict.fromkeys(map(str, _leaves(size))))} on {where}"
            texts = [x for x in _leaves([size, shared.get("eccentricity")]) if isinstance(x, str)]
            parameters = frozenset().union(*(names_in(case.scope.parse(x)) for x in texts))
            table = {k: _evaluated(k, x, case) for k, x in (shared | {key: size}).items()}
            yield Load(name, table, stages.setdefault(name, stage), parameters)


def _leaves(written: Any) -> list[Any]:
    if isinstance(written, dict):
        written = list(written.values())
    if isinstance(written, list | tuple):
        return [leaf for each in written for leaf in _leaves(each)]
    return [written]


def _evaluated(key: str, written: Any, case: Case) -> Any:
    if isinstance(written, dict):
        return {face: _evaluated(key, value, case) for face, value in written.items()}
    if isinstance(written, list | tuple):
        return [_evaluated(key, value, case) for value in written]
    if key in (*_NAMES, "projected") or (key in _PLACES and written in case.file.nodes):
        return written
    return float(case.scope.measure(written).value)


def exact(value: float) -> Number:
    return rational(*Fraction(f"{value:.14g}").as_integer_ratio())


class _Paper:
    """All that is taken from qgen: the structures, the redundants, the boxes and the conditions."""

    def __init__(self, variant: Variant, issued: IssuedVariant) -> None:
        self._variant = variant
        self._redundants: dict[str, list[Quantity]] = {}
        self._first_stages: dict[str, str] = {}
        self._stage = lru_cache(maxsize=64)(self._new_stage)
        self.parts: list[Part] = []
        for step, items in zip(variant.steps, issued.parts, strict=True):
            stage, design = step.table.stage or "", None
            named = [read_quantity(each.text) for each in step.case.solution.redundants]
            self._redundants.setdefault(stage, named)
            if found := step.design:
                excess = self._excess(stage, found.condition)
                design = Design(found.name, float(found.value), found.signed, excess)
            by_mechanism = step.table.method == "virtual displacements"
            self.parts.append(Part(stage, [_box(item) for item in items], design, by_mechanism))
        for part in self.parts:
            self.stage(part.stage, {})  # in order, so that each load knows its first stage

    def stage(self, name: str, values: Values) -> Stage:
        return self._stage(name, frozenset(values.items()))

    def _case(self, stage: str, values: Values) -> Case:
        ones = dict.fromkeys(self._variant.file.symbols, 1.0)
        numbers = {name: exact(value) for name, value in {**ones, **values}.items()}
        return self._variant.in_stage(stage or None, numbers)

    def _new_stage(self, name: str, values: frozenset[tuple[str, float]]) -> Stage:
        case = self._case(name, dict(values))
        loads = list(plain_loads(case, self._first_stages, name))
        asked = [box.quantity for part in self.parts if part.stage == name for box in part.boxes]
        movements = [quantity for quantity in asked if quantity.name in MOVEMENTS]
        statics = Statics(plain_structure(case), self._redundants[name], loads, movements)
        return Stage(statics, loads)

    def _excess(
        self, stage: str, condition: Tree
    ) -> Callable[[Values, Callable[[Quantity], float]], float]:
        def excess(values: Values, value_of: Callable[[Quantity], float]) -> float:
            def own_value(call: Call) -> Measure:
                # A condition has the signs of the structure file, and a student the paper's.
                sign = -1 if call.name in DOWNWARDS else 1
                return Measure(exact(sign * value_of(read_quantity(call_text(call)))), "unstated")

            scope = Scope(self._case(stage, values).scope.values, own_value)
            beyond_limits = []
            for comparison in comparisons(condition):
                gap = float(scope.gap(comparison))
                if comparison.sign in ("=", "=="):
                    return gap
                beyond_limits.append(gap if "<" in comparison.sign else -gap)
            return max(beyond_limits)

        return excess

    def load_parameters(self) -> dict[str, Parameter]:
        """The drawn parameters that give the size of a load."""
        loads = [load for part in self.parts for load in self.stage(part.stage, {}).loads]
        used = {name for load in loads for name in load.parameters}
        used -= {part.design.name for part in self.parts if part.design}
        return {name: self._parameter(name) for name in self._variant.picks if name in used}

    def _parameter(self, name: str) -> Parameter:
        table, scope = self._variant.file.parameters[name], self._variant.scope
        written = [float(in_unit(x, table.unit, scope).value) for x in table.written()]
        pick = self._variant.picks[name]
        values: Sequence[float] = written
        if not table.choose:
            first, last, step = written
            values = [first + step * n for n in range(int((last - first) / step + 1e-9) + 1)]
        neighbours = [x for n, x in enumerate(values) if abs(n - pick) == 1]
        return Parameter(values[pick], neighbours, [x for n, x in enumerate(values) if n != pick])


def _box(item: IssuedItem) -> Box:
    unit = parse_unit(item.unit)
    return Box(
        label=item.label,
        quantity=read_quantity(item.quantity),
        unit=item.unit,
        unit_size=float(unit.size),
        force_power=int(unit.dimension.force),
        has_convention=bool(item.convention),
        symbols=tuple(item.symbols),
        over=item.over,
    )
