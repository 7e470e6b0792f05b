"""Units as students spell them. Case is free, because the box says what kind of unit is meant."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from qgen.errors import InputError
from qgen.exact import units
from qgen.exact.number import as_fraction
from qgen.exact.parsing import parse_unit
from qgen.exact.units import Dimension


class _Unit(NamedTuple):
    size: Fraction
    dimension: Dimension


_INCH, _POUND = Fraction("0.0254"), Fraction("0.0044482216152605")
_SYMBOLS = {
    name.casefold(): _Unit(as_fraction(unit.size), unit.dimension)
    for name, unit in units.COMMON_UNITS.items()
} | {
    "μm": _Unit(Fraction(1, 10**6), units.LENGTH),
    "μrad": _Unit(Fraction(1, 10**6), units.ANGLE),
    "in": _Unit(_INCH, units.LENGTH),
    "ft": _Unit(12 * _INCH, units.LENGTH),
    "lbf": _Unit(_POUND, units.FORCE),
    "kip": _Unit(1000 * _POUND, units.FORCE),
    "psi": _Unit(_POUND / _INCH**2, units.STRESS),
    "ksi": _Unit(1000 * _POUND / _INCH**2, units.STRESS),
}
_RESPELLINGS = [
    (re.compile(pattern, re.IGNORECASE), spelling)
    for pattern, spelling in {
        r"kilo[- ]?|\bk (?=n)": "k",
        r"mill?i[- ]?|\bm[- ](?=rad)": "m",
        r"mega[- ]?": "M",
        r"giga[- ]?": "G",
        r"centi(?!g)[- ]?": "c",
        r"micro[- ]?|\bu(?=m|rad)": "μ",
        r"newtons?": "N",
        r"met(?:re|er)s?": "m",
        r"microns?|μns?\b": "μm",
        r"pascals?": "Pa",
        r"rad(?:ian)?s?": "rad",
        r"deg(?:ree)?s?": "°",
        r"(?:° ?)?(?:celsius|centigrade)|° c\b": "°C",
        r"(?:° ?)?fahrenheit|° f\b": "°F",
        r"kelvins?": "K",
        r"inch(?:es)?": "in",
        r"f(?:oo|ee)t": "ft",
        r"pounds?|lbs?(?!f)": "lbf",
        r"kips": "kip",
        r"\bper\b": "/",
        r"\bsq(?:uare|\.)? ?([cm]?m|in|ft)": r"\1^2",
        r" ?squared?\b": "^2",
        r" ?cubed\b": "^3",
        r"^in (?=[a-z])|^1 ?(?=/)": "",
        r"кн": "kN",
        r"м": "m",
    }.items()
]
_PIECE = re.compile(
    rf"(?P<symbol>{'|'.join(sorted(_SYMBOLS, key=len, reverse=True))})"
    r"(?: ?\^ ?\(?(?P<raised>-?[1-9])\)?|(?P<level>-[1-9]|[2-9]))?|(?P<stroke>/)|[-*·.()\[\] ]",
    re.IGNORECASE | re.ASCII,
)
_PER_UNIT_LOAD = re.compile(r"(.+)/kN ?m?")


@lru_cache(maxsize=2048)
def scale_of(typed: str, box: str) -> Fraction:
    """How many of the box's unit make one of the typed unit."""
    if typed == box:
        return Fraction(1)
    asked = parse_unit(box)
    wanted = asked.dimension
    try:
        given = _unit(typed, is_temperature=bool(wanted.temperature))
    except InputError:
        if typed.casefold().replace(" ", "") == box.casefold().replace(" ", ""):
            return Fraction(1)  # an author's own unit
        raise
    # The radian is often left out of a compound unit, as in 1/kNm.
    unspoken = any(wanted[:3]) and given.dimension == wanted._replace(angle=0)
    if given.dimension == wanted or unspoken:
        scale = given.size / as_fraction(asked.size)
        return Fraction(1) if abs(scale - 1) < 1e-12 else scale
    # What a unit load causes is as well given in mm as in mm/kN.
    if (per_load := _PER_UNIT_LOAD.fullmatch(box)) and (
        given.dimension == parse_unit(per_load[1]).dimension
    ):
        return scale_of(typed, per_load[1])
    needed = f"is in {box}" if box else "has no unit"
    raise InputError(f"'{typed[:30]}' is the wrong kind of unit: the answer {needed}.")


def is_unit(typed: str) -> bool:
    try:
        return bool(_unit(typed, is_temperature=False))
    except InputError:
        return False


def is_base_unit(typed: str, *dimensions: Dimension) -> bool:
    """Whether it is the unit of one of these in kN, m and rad."""
    try:
        size, dimension = _unit(typed, is_temperature=False)
    except InputError:
        return False
    return size == 1 and dimension in dimensions


@lru_cache(maxsize=2048)
def _unit(typed: str, *, is_temperature: bool) -> _Unit:
    """All that follows a stroke divides, as in mrad/kN m."""
    unknown = InputError(f"{typed[:30]!r} is not a unit or a direction.")
    if len(typed) > 60:
        raise unknown
    text = typed
    for pattern, spelling in _RESPELLINGS:
        text = pattern.sub(spelling, text)
    size, dimension, side, place = Fraction(1), units.PURE, 1, 0
    kinds: set[tuple[Dimension, bool]] = set()
    while place < len(text):
        piece = _PIECE.match(text, place)
        if not piece:
            raise unknown
        place, symbol = piece.end(), piece["symbol"]
        side = -1 if piece["stroke"] else side
        if not symbol:
            continue
        if symbol in ("mN", "mn"):
            raise InputError(f"{symbol} could mean meganewtons or millinewtons. Write MN or kN.")
        unit = _SYMBOLS["°c" if is_temperature and symbol == "°" else symbol.casefold()]
        power = side * int(piece["raised"] or piece["level"] or 1)
        if (unit.dimension, power > 0) in kinds:  # such as `min`, or `m m`
            raise unknown
        kinds.add((unit.dimension, power > 0))
        size, dimension = size * unit.size**power, dimension.times(unit.dimension, power)
    if not kinds:
        raise unknown
    return _Unit(size, dimension)
