"""The other units in which an answer may be given: by thousands, in degrees, or with EI outside."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import product

from qgen.errors import InputError
from qgen.exact.parsing import parse_unit
from qgen.marking.diagnosis import THOUSANDS, unit_words
from qgen.marking.expressions import values_at
from qgen.marking.scheme import Key
from qgen.reading.numbers import DecimalMark, Reading, read_number

Stiffnesses = Mapping[str, Sequence[float]]
"""Each value of EI and of EA in a question."""

_MOVEMENT_UNIT = re.compile(r"(mm|mrad)(/kN|/kNm)?")
_STIFFNESS_UNITS = {"EI": "kN m^2", "EA": "kN"}
_OVER_A_STIFFNESS = re.compile(r"[AE] ?[*·]? ?[IAE]")
_BY_THOUSANDS = {factor: unit_words(factor) for factor in THOUSANDS}


def unit_factors(key: Key, stiffnesses: Stiffnesses) -> Mapping[float, str]:
    """What each wrong unit multiplies the key by, with the words for it."""
    if not key.unit:
        return {}
    if not _is_a_movement(key):
        return _BY_THOUSANDS
    factors = dict(_BY_THOUSANDS)
    if key.unit == "mrad":
        factors[math.degrees(1 / 1000)] = "in degrees"
    return factors | stiffness_factors(key, stiffnesses)


def stiffness_factors(key: Key, stiffnesses: Stiffnesses) -> dict[float, str]:
    """The same for a movement or a flexibility from which 1/EI or 1/EA has been left off."""
    factors: dict[float, str] = {}
    if not _is_a_movement(key):
        return factors
    for name, values in stiffnesses.items():
        for value in values:
            # In metres or radians, as the sum gives it, or turned into thousandths all the same.
            factors |= dict.fromkeys((value / 1000, value), f"multiplied by {name}")
    return factors


def may_be_over_a_stiffness(key: Key, typed: str) -> bool:
    return _is_a_movement(key) and bool(_OVER_A_STIFFNESS.search(typed))


def readings_over_a_stiffness(
    key: Key, typed: str, stiffnesses: Stiffnesses, decimal: DecimalMark | None
) -> list[Reading]:
    """What an answer such as `230/EI`, in kN and m, comes to with each member's stiffness."""
    for name, values in stiffnesses.items():
        with suppress(InputError):
            unit = _unit_times(key.unit, name)
            read = read_number(typed, unit, over=name, convention=key.convention, decimal=decimal)
            return [read._replace(value=1000 * read.value / Fraction(value)) for value in values]
    with suppress(InputError):
        return _of_a_formula(key, typed, stiffnesses, decimal)
    return []


def _of_a_formula(
    key: Key, typed: str, stiffnesses: Stiffnesses, decimal: DecimalMark | None
) -> list[Reading]:
    """Such as `230/EI + 5/EA`. It must halve when every stiffness doubles."""
    points = [dict(zip(stiffnesses, each, strict=True)) for each in product(*stiffnesses.values())]
    points.append({name: 2 * value for name, value in points[0].items()})
    names, sense = list(stiffnesses), key.convention
    for *values, doubled in values_at(typed, names, points, convention=sense, decimal=decimal):
        if math.isfinite(sum(values)) and math.isclose(values[0], 2 * doubled):
            return [Reading(Fraction(1000 * value), None, other_unit=False) for value in values]
    return []


def _is_a_movement(key: Key) -> bool:
    """Or a flexibility. A designed length has no sign convention."""
    return bool(key.convention and _MOVEMENT_UNIT.fullmatch(key.unit)) and not key.over


@cache
def _unit_times(unit: str, stiffness: str) -> str:
    movement = parse_unit(unit).dimension._replace(angle=0)
    return str(movement.times(parse_unit(_STIFFNESS_UNITS[stiffness]).dimension))
