"""Numbers in a template that have lost their units, and units that no engineer writes."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from pydantic import BaseModel

from qgen.errors import InputError, Located
from qgen.exact import units
from qgen.exact.evaluation import Measure, Scope
from qgen.exact.number import is_symbolic, rational
from qgen.exact.parsing import Call, Tree, parse_unit, strange_units
from qgen.exact.trees import comparisons, names_in, other_calls
from qgen.exact.units import Dimension, unknown_unit
from qgen.questions.case import Case
from qgen.questions.schema import TemplateFile
from qgen.questions.variant import Variant
from qgen.structure.derived import Degree, Stress
from qgen.structure.quantities import (
    FAMILIES,
    MOVEMENTS,
    MemberQuantity,
    NodeQuantity,
    dimension_of_kind,
)
from qgen.structure.sizes import odd_sizes, scale_of_structure

_HOLDS_EXPRESSIONS = {
    *("parameters", "nodes", "members", "supports", "loads", "redundants", "require"),
    *("ask", "such_that", "plot"),
}
_HOLDS_TABLES = {"stages", "layouts", "parts"}
_HOLDS_NAMES = {"node", "member", "support", "ends", "hinges", "passes", "along", "type"}
_LEAST_STRESS, _GREATEST_STRESS = 2500, 5e6
"""In kN/m². The first is over any strength in N/mm², and the second under any in Pa."""


def check_units(template: TemplateFile) -> None:
    """Refuses a unit that is read only for the sake of old records, such as the barns of `2 b`."""
    names, nodes = {*template.symbols, *template.parameters}, set(template.nodes)
    for layout in template.layouts.values():
        names.update(layout.parameters)
        nodes.update(layout.nodes)
    for place, text in _expressions(template, ""):
        if text not in nodes:
            with Located(place):
                check_expression(f"1 {text}" if place.endswith(".unit") else text, names)


def check_expression(text: str, names: Iterable[str]) -> None:
    for name in strange_units(text, frozenset(names)):
        raise unknown_unit(name)


def _expressions(table: BaseModel, place: str) -> Iterator[tuple[str, str]]:
    for key in sorted(table.model_fields_set & _HOLDS_EXPRESSIONS):
        yield from _strings(getattr(table, key), place + key)
    for key in sorted(table.model_fields_set & _HOLDS_TABLES):
        for name, each in _entries(getattr(table, key), place + key):
            yield from _expressions(each, f"{name}.")


def _entries(collection: object, place: str) -> Iterator[tuple[str, BaseModel]]:
    if isinstance(collection, dict):
        yield from ((f"{place}.{name}", each) for name, each in collection.items())
    elif isinstance(collection, list):
        yield from ((f"{place}[{number}]", each) for number, each in enumerate(collection, 1))
    elif isinstance(collection, tuple):
        yield from ((place, each) for each in collection)


def _strings(value: object, place: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        yield place, value
        return
    if isinstance(value, BaseModel):
        keys = sorted(value.model_fields_set - _HOLDS_NAMES)
        entries = [(f"{place}.{key.rstrip('_')}", getattr(value, key)) for key in keys]
    else:
        entries = list(_entries(value, place))
    for name, each in entries:
        if not isinstance(each, int | float):
            yield from _strings(each, name)


def odd_sizes_in(variant: Variant) -> dict[object, str]:
    """Warnings, keyed alike in every draw. Nothing is solved."""
    parts, found = variant.template.file.parts, dict[object, str]()
    # The paper never shows the value of what its first part designs, so any will do.
    unseen = parts[0].find if parts else None
    stiffness = _needs_stiffness(variant)
    for stage in dict.fromkeys([None, *(part.stage for part in parts)]):
        with suppress(InputError):  # whatever solves the stage will say what is wrong with it
            case = variant.in_stage(stage, {})
            where = f"in the stage '{stage}', " if stage else ""
            for key, written, words in odd_sizes(
                case.file, case.structure, with_stiffness=stiffness
            ):
                if unseen not in re.findall(r"\w+", str(written)):
                    found.setdefault((key, written), where + words)
    return found


def _needs_stiffness(variant: Variant) -> bool:
    """False for a question in pure statics, whose paper leaves out the members' properties."""
    file = variant.template.file
    if not file.parts or file.require:
        return True
    for part in file.parts:
        if part.find or part.plot or part.require or part.draw == "deflected":
            return True
        try:
            case = variant.in_stage(part.stage, {})
            forces, reactions, equations = case.structure.counts()
            asked = [case.asked(text) for text in part.ask]
        except InputError:
            return True
        if forces + reactions > equations or not all(map(_is_static, asked)):
            return True
    return False


def _is_static(asked: object) -> bool:
    if isinstance(asked, NodeQuantity | MemberQuantity):
        return asked.kind not in MOVEMENTS
    return isinstance(asked, Degree)


def bare_limits_in(variant: Variant) -> Iterator[str]:
    """Warnings of conditions whose numbers were meant in some other unit. Nothing is solved."""
    file = variant.template.file
    for number, condition in enumerate(file.require, 1):
        yield from (f"require[{number}]: {words}" for words in bare_limits(condition, variant))
    for number, part in enumerate(file.parts, 1):
        conditions = [("require", each) for each in part.require]
        if part.such_that:
            conditions.append(("such_that", part.such_that))
        for key, condition in conditions:
            with suppress(InputError):
                for words in bare_limits(condition, variant.in_stage(part.stage, {})):
                    yield f"parts[{number}].{key}: {words}"


def bare_limits(condition: str, case: Case) -> Iterator[str]:
    """A bare number is in kN and m, which is right in `dy(B) = -0.001` but not in `dy(B) = -1`."""
    with suppress(InputError):  # whatever evaluates it will say what is wrong
        for comparison in comparisons(case.scope.parse(condition)):
            for subject, limit in (
                (comparison.left, comparison.right),
                (comparison.right, comparison.left),
            ):
                if words := _bare_limit(subject, limit, case):
                    yield f"in '{condition}', {words}"


def _bare_limit(subject: Tree, limit: Tree, case: Case) -> str | None:
    if other_calls(limit):
        return None
    value, own = case.scope.evaluate(limit)
    if isinstance(own, Dimension) or is_symbolic(value) or not value:
        return None
    size, dimension = abs(float(value)), _dimension_of(subject, case)
    if dimension is None:
        return None
    if other_calls(subject):
        unit = _unit_of_a_result(size, dimension, subject, case)
    else:
        unit = _unit_of_a_parameter(size, dimension, subject, case)
    if unit is None:
        return None
    amount, names = f"{float(value):g}", sorted(names_in(limit) - {"pi"})
    cure = f"give {names[0]} its unit" if names else f"write {amount} {unit}"
    return (
        f"the limit {amount} has no unit, so it is read as {amount} {dimension}. If it is in "
        f"{unit}, {cure}."
    )


def _dimension_of(subject: Tree, case: Case) -> Dimension | None:
    calls = other_calls(subject)

    def stand_in(call: Call) -> Measure:
        """Each has a value of its own, so that a difference of two can divide."""
        asked, value = case.named_by(call), rational(3) ** calls.index(call)
        if isinstance(asked, NodeQuantity | MemberQuantity):
            return Measure(value, dimension_of_kind(asked.kind))
        return Measure(value, units.STRESS if isinstance(asked, Stress) else "unstated")

    dimension = Scope(case.scope.values, stand_in).evaluate(subject).dimension
    return dimension if isinstance(dimension, Dimension) else None


def _unit_of_a_result(size: float, dimension: Dimension, subject: Tree, case: Case) -> str | None:
    """The unit that was probably meant, if no structure could reach the limit in base units."""
    scale = scale_of_structure(case.structure)
    length, force = scale.size or 10, scale.force or math.inf
    families = {FAMILIES.get(call.name) for call in other_calls(subject)}
    if dimension == units.LENGTH and "translation" in families and size > length / 20:
        return "mm"
    if dimension == units.ANGLE and size > 0.1:
        return "mrad"
    if dimension == units.STRESS and size < _LEAST_STRESS:
        return "N/mm^2"
    if dimension == units.STRESS and size > _GREATEST_STRESS:
        return "Pa"
    if dimension == units.FORCE and size > 100 * force:
        return "N"
    if dimension == units.MOMENT and size > 30 * force * length:
        return "N mm" if size > 3e4 * force * length else "N m"
    return None


def _unit_of_a_parameter(
    size: float, dimension: Dimension, subject: Tree, case: Case
) -> str | None:
    """The unit that it was declared in, if the limit is much nearer its value in that unit."""
    value = case.scope.evaluate(subject).value
    if is_symbolic(value) or not value:
        return None
    for name, table in case.file.parameters.items():
        if name in names_in(subject) and table.unit:
            unit = parse_unit(table.unit)
            as_read = size / abs(float(value))
            as_meant = as_read * float(unit.size)
            if unit.dimension == dimension and 2 * abs(math.log(as_meant)) < abs(math.log(as_read)):
                return table.unit
    return None
