"""Giving each declared name its value."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter

from flint import fmpq

from qgen.errors import InputError, Located
from qgen.exact.evaluation import Measure, Scope, Written
from qgen.exact.number import Number, is_symbolic, symbol
from qgen.exact.parsing import NAME, parse_unit
from qgen.exact.trees import FUNCTIONS, names_in
from qgen.exact.units import Dimension
from qgen.structure.schema import ParameterTable, StructureFile

Picker = Callable[[str, int], int]
"""Given a parameter's name and how many values it can take, says which (from 0)."""

_RESERVED = {"pi", "and", "or", *FUNCTIONS}
_FORMS = ({"value"}, {"choose"}, {"from", "to", "step"})


def declared_scope(file: StructureFile, pick: Picker) -> Scope:
    values: dict[str, Measure] = {}
    for name in (*file.symbols, *file.parameters):
        if name in _RESERVED or not NAME.fullmatch(name):
            raise InputError(
                f"'{name}' cannot name a parameter or symbol. Use letters, digits and _, starting "
                f"with a letter, and none of {', '.join(sorted(_RESERVED))}."
            )
        if name in values:
            raise InputError(f"'{name}' is declared twice among symbols and parameters. Keep one.")
        values[name] = Measure(symbol(name), "unstated")
    scope = Scope(values)
    for name in _in_order_of_need(file.parameters, scope):
        with Located(f"parameters.{name}"):
            values[name] = _picked(name, file.parameters[name], scope, pick)
    return scope


def rescoped(file: StructureFile, scope: Scope, changes: Mapping[str, Number]) -> Scope:
    """With new values for some names. Drawn parameters keep theirs, and the rest follow."""
    values = dict(scope.values)
    values |= {name: values[name]._replace(value=value) for name, value in changes.items()}
    changed, result = set(changes), Scope(values)
    for name in _in_order_of_need(file.parameters, scope):
        table = file.parameters[name]
        if isinstance(table.value, str) and name not in changes:
            with Located(f"parameters.{name}"):
                if names_in(scope.parse(table.value)) & changed:
                    values[name] = in_unit(table.value, table.unit, result)
                    changed.add(name)
    return result


def _picked(name: str, table: ParameterTable, scope: Scope, pick: Picker) -> Measure:
    if table.given() - {"unit"} not in _FORMS:
        raise InputError("give one of: a value; 'from', 'to' and 'step'; or 'choose'.")
    written = table.written()
    if table.value is not None or table.choose is not None:
        chosen = written[pick(name, len(written)) if table.choose else 0]
        return in_unit(chosen, table.unit, scope)
    measures = [in_unit(each, table.unit, scope) for each in written]
    dimension = next((m.dimension for m in measures if isinstance(m.dimension, Dimension)), None)
    first, last, step = (m.expect(dimension) if dimension else m.value for m in measures)
    if not step or is_symbolic(steps := (last - first) / step) or float(steps) < 0:
        raise InputError("'step' must lead from 'from' to 'to' in a known number of steps.")
    count = 1 + (int(steps.floor()) if isinstance(steps, fmpq) else math.floor(float(steps)))
    return Measure(first + step * pick(name, count), dimension or "unstated")


def in_unit(value: Written, unit: str | None, scope: Scope) -> Measure:
    """`unit` scales a bare number, and checks a value that has a unit of its own."""
    return _in_unit(scope.measure(value), unit) if isinstance(value, str) else _bare(value, unit)


@lru_cache(maxsize=1024, typed=True)
def _bare(value: Written, unit: str | None) -> Measure:
    """Every draw reads the same limits and steps."""
    return _in_unit(Scope().measure(value), unit)


def _in_unit(measure: Measure, unit: str | None) -> Measure:
    if unit is None:
        return Measure(measure.value, "unstated") if measure.dimension == "literal" else measure
    stated = parse_unit(unit)
    if isinstance(measure.dimension, Dimension) and any(measure.dimension):
        return Measure(measure.expect(stated.dimension), stated.dimension)
    return measure.in_unit(stated)


def _in_order_of_need(parameters: Mapping[str, ParameterTable], scope: Scope) -> list[str]:
    needs: dict[str, list[str]] = {}
    for name, table in parameters.items():
        with Located(f"parameters.{name}"):
            texts = (x for x in table.written() if isinstance(x, str))
            used = {each for text in texts for each in names_in(scope.parse(text))}
        needs[name] = [other for other in parameters if other in used] if used else []
    if not any(needs.values()):
        return list(needs)
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        circle = " → ".join(error.args[1])
        raise InputError(f"parameters: {circle} go round in a circle. Give one a value.") from None
