"""The points of a graph, each from solving the structure afresh."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from flint import fmpq

from qgen.analysis.derived import value_of
from qgen.analysis.solution import analyse
from qgen.errors import InputError, Located, unknown
from qgen.exact import units
from qgen.exact.number import Number, is_symbolic, rational
from qgen.exact.parsing import parse_unit
from qgen.questions.case import Case
from qgen.questions.conventions import usual_unit
from qgen.questions.items import Item, item_of, item_with_value
from qgen.questions.schema import PlotTable
from qgen.structure.model import Member, PointLoad
from qgen.structure.parameters import in_unit
from qgen.structure.quantities import MOVEMENTS, MemberQuantity
from qgen.structure.supports import along_axis

_STEPS, _STEPS_A_BEAM = 32, 16
_REACH = 100
"""With no range given, a parameter runs from a hundredth of its value to a hundred times it."""
_LOGARITHMIC = 50


@dataclass(frozen=True)
class Plot:
    points: list[tuple[float, float]]
    own: tuple[float, float] | None
    """The point of the question's own values."""
    item: Item
    """An example of what is plotted, for its unit and sign."""
    unit: str
    """Of the horizontal axis."""
    logarithmic: bool = False
    nodes: tuple[tuple[float, str], ...] = ()


def plotted(case: Case, table: PlotTable) -> Plot:
    with Located("plot"):
        plot = _against(case, table) if table.against else _under_a_moving_load(case, table)
        if len(plot.points) < 3:
            raise InputError("the structure cannot be solved over this range. Change it.")
        return plot


def _number(value: Number) -> float:
    if is_symbolic(value):
        raise InputError(f"a graph needs numbers, but this gives {value}. Give the symbols values.")
    return float(value)


def _against(case: Case, table: PlotTable) -> Plot:
    name = str(table.against)
    if name not in case.file.parameters and (
        name not in case.scope.values or name in case.file.symbols
    ):
        raise unknown("parameter", name, case.file.parameters)
    declared = case.file.parameters[name].unit if name in case.file.parameters else None
    dimension = case.dimensions[name]
    unit = declared or ("m" if dimension == units.LENGTH else usual_unit(dimension or units.PURE))
    if table.ratio:
        measured = case.scope.measure(table.ratio).dimension
        unit = str(measured) if isinstance(measured, units.Dimension) else ""

    def point(at: Case) -> tuple[float, float]:
        x = at.scope.measure(table.ratio or name).value / parse_unit(unit).size
        return _number(x), _number(item_of(at, at.asked(table.of)).value)

    own, points = point(case), []
    logarithmic, values = _range(case, table, name, declared)
    for value in values:
        with suppress(InputError):  # a gap at the end of a range is no fault
            points.append(point(case.with_values({name: value})))
    logarithmic = logarithmic and all(x > 0 for x, _ in points)
    inside = points and min(points)[0] <= own[0] <= max(points)[0]
    item = item_of(case, case.asked(table.of))
    return Plot(points, own if inside else None, item, unit, logarithmic)


def _range(case: Case, table: PlotTable, name: str, unit: str | None) -> tuple[bool, list[fmpq]]:
    if table.from_ is None or table.to is None:
        given = _number(case.scope.values[name].value)
        low, high = given / _REACH, given * _REACH
    else:
        low, high = (
            _number(in_unit(each, unit, case.scope).value) for each in (table.from_, table.to)
        )
    if low == high:
        raise InputError(f"{name} has no range to vary over. Give 'from' and 'to'.")
    logarithmic = low * high > 0 and abs(math.log(high / low)) >= math.log(_LOGARITHMIC)
    shares = (step / _STEPS for step in range(_STEPS + 1))
    places = (low * (high / low) ** t if logarithmic else low + (high - low) * t for t in shares)
    # Short decimals keep the exact solves quick.
    return logarithmic, [rational(*Fraction(f"{x:.5g}").as_integer_ratio()) for x in places]


def _under_a_moving_load(case: Case, table: PlotTable) -> Plot:
    structure, kind = case.structure, case.structure.kind
    size = case.scope.number(table.moving or 0, units.FORCE)
    force = along_axis(kind.translations - 1, -size)
    route = list(_route(case, table.along))
    beneath = table.of.strip() in MOVEMENTS
    named = case.asked(f"{table.of}({route[0][0].name}, 0)" if beneath else table.of)
    places, values, nodes = [], [], [(0.0, route[0][0].ends[route[0][1]])]
    for beam, backwards in route:
        for share in (rational(step, _STEPS_A_BEAM) for step in range(_STEPS_A_BEAM + 1)):
            at = beam.length * (1 - share if backwards else share)
            solution = analyse(replace(structure, loads=(PointLoad(beam, at, force),)))
            asked = MemberQuantity("", table.of.strip(), beam, at) if beneath else named
            places.append(nodes[-1][0] + _number(beam.length * share))
            values.append(value_of(solution, asked))
        nodes.append((places[-1], beam.ends[not backwards]))
    item = item_with_value(case, named, max(values, key=lambda value: abs(float(value))))
    points = [(x, _number(value * item.factor)) for x, value in zip(places, values, strict=True)]
    return Plot(points, None, item, "m", nodes=tuple(nodes))


def _route(case: Case, names: list[str]) -> Iterator[tuple[Member, bool]]:
    """Each beam, and whether the load crosses it from its second end."""
    beams = {beam.name: beam for beam in case.structure.beams}
    for name in names:
        if name not in beams:
            raise unknown("beam", name, beams)
    first, *rest = (beams[name] for name in names)
    here = first.ends[bool(rest) and first.ends[1] not in rest[0].ends]
    for beam in (first, *rest):
        if here not in beam.ends:
            raise InputError(f"{beam.name} does not go on from {here}. List the beams in order.")
        yield beam, here == beam.ends[1]
        here = beam.ends[here == beam.ends[0]]
