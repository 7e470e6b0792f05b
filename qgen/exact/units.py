"""Dimensions and units. The base units are kN, m, rad and °C."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

from qgen.errors import InputError, unknown
from qgen.exact.number import ONE, PI, Number, rational


class Dimension(NamedTuple):
    """Powers of the base units. Angle is tracked to tell 0.5 rad from 0.5, and never checked."""

    force: float = 0
    length: float = 0
    temperature: float = 0
    angle: float = 0

    def times(self, other: Dimension, exponent: float = 1) -> Dimension:
        return Dimension(*[a + b * exponent for a, b in zip(self, other, strict=True)])

    def fits(self, other: Dimension) -> bool:
        return self[:3] == other[:3]

    def __str__(self) -> str:
        return _spelled(self)


@lru_cache(maxsize=256)
def _spelled(dimension: Dimension) -> str:
    powers = list(zip(("kN", "m", "°C", "rad"), dimension, strict=True))
    above, below = (
        " ".join(n if p == side else f"{n}^{abs(p):g}" for n, p in powers if p * side > 0)
        for side in (1, -1)
    )
    return f"{above or 1}/{below}" if below else above


PURE = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
ANGLE = Dimension(angle=1)
TEMPERATURE = Dimension(temperature=1)
EXPANSION = Dimension(temperature=-1)
MOMENT = Dimension(force=1, length=1)
FORCE_PER_LENGTH = Dimension(force=1, length=-1)
STRESS = Dimension(force=1, length=-2)
AREA = Dimension(length=2)
SECOND_MOMENT = Dimension(length=4)
RIGIDITY = Dimension(force=1, length=2)


@dataclass(frozen=True, slots=True)
class Unit:
    size: Number
    """In base units."""
    dimension: Dimension

    def times(self, other: Unit, exponent: int = 1) -> Unit:
        return Unit(
            self.size * other.size**exponent, self.dimension.times(other.dimension, exponent)
        )


NO_UNIT = Unit(ONE, PURE)
_FORCES = {"N": -3, "kN": 0, "MN": 3, "GN": 6}
_LENGTHS = {"mm": -3, "cm": -2, "m": 0, "km": 3}
_STRESSES = {"Pa": -3, "kPa": 0, "MPa": 3, "GPa": 6}

COMMON_UNITS: dict[str, Unit] = {
    name: Unit(rational(10) ** decade, dimension)
    for decades, dimension in (
        (_FORCES, FORCE),
        (_LENGTHS, LENGTH),
        (_STRESSES, STRESS),
        ({"rad": 0, "mrad": -3}, ANGLE),
        ({"°C": 0, "degC": 0, "C": 0, "K": 0}, TEMPERATURE),
    )
    for name, decade in decades.items()
} | {
    **dict.fromkeys(("deg", "°", "degree", "degrees"), Unit(PI / 180, ANGLE)),
    **dict.fromkeys(("°F", "degF"), Unit(rational(5, 9), TEMPERATURE)),
}

RUN_TOGETHER = {force + length: (force, length) for force in _FORCES for length in _LENGTHS}
"""Spellings such as kNm, where a power belongs to the length alone."""

_INCH = rational(254, 10_000)
_FOOT = 12 * _INCH
_KILOGRAM_FORCE = rational(980_665, 10**8)
_POUND = rational(45_359_237, 10**8) * _KILOGRAM_FORCE
_KIP = 1000 * _POUND
_WEIGHT_DENSITY = Dimension(force=1, length=-3)
_OTHER_UNITS = {
    "in inch inches": Unit(_INCH, LENGTH),
    "ft foot feet": Unit(_FOOT, LENGTH),
    "yd yard yards": Unit(3 * _FOOT, LENGTH),
    "lb lbs lbf pound pounds pound_force force_pound": Unit(_POUND, FORCE),
    "kip kips klbf": Unit(_KIP, FORCE),
    "plf": Unit(_POUND / _FOOT, FORCE_PER_LENGTH),
    "klf": Unit(_KIP / _FOOT, FORCE_PER_LENGTH),
    "psi": Unit(_POUND / _INCH**2, STRESS),
    "ksi kpsi": Unit(_KIP / _INCH**2, STRESS),
    "Msi Mpsi": Unit(1000 * _KIP / _INCH**2, STRESS),
    "psf": Unit(_POUND / _FOOT**2, STRESS),
    "ksf": Unit(_KIP / _FOOT**2, STRESS),
    "pcf": Unit(_POUND / _FOOT**3, _WEIGHT_DENSITY),
    "kcf": Unit(_KIP / _FOOT**3, _WEIGHT_DENSITY),
    "kgf kilogram_force force_kilogram": Unit(_KILOGRAM_FORCE, FORCE),
    "tf": Unit(1000 * _KILOGRAM_FORCE, FORCE),
    "daN": Unit(rational(1, 100), FORCE),
    "bar": Unit(rational(100), STRESS),
    "dm": Unit(rational(1, 10), LENGTH),
    "µm μm um micron microns": Unit(rational(1, 10**6), LENGTH),
    "µrad μrad urad": Unit(rational(1, 10**6), ANGLE),
}
_PREFIXES = {"m": "milli", "c": "centi", "": "", "k": "kilo", "M": "mega", "G": "giga"}
_FULL_NAMES = {"metre": "m", "meter": "m", "newton": "N", "pascal": "Pa", "radian": "rad"}


def _engineering_units() -> dict[str, Unit]:
    found = dict(COMMON_UNITS)
    for spellings, unit in _OTHER_UNITS.items():
        found |= dict.fromkeys(spellings.split(), unit)
    for name, symbol in _FULL_NAMES.items():
        for letter, prefix in _PREFIXES.items():
            if letter + symbol in COMMON_UNITS:
                found[prefix + name] = found[f"{prefix}{name}s"] = COMMON_UNITS[letter + symbol]
    return found


ENGINEERING_UNITS = _engineering_units()
"""Every unit that an author may write."""


def unknown_unit(name: str) -> InputError:
    known = [*ENGINEERING_UNITS, *RUN_TOGETHER]
    if len(name) > 2 or name.casefold() in map(str.casefold, known):
        return unknown("unit", name, known)
    # A letter or two is near to too many names, and is as likely to be a factor as a unit.
    return InputError(
        f"unknown unit '{name}'. Use one such as m, mm, kN, MPa, ft, in, lb, kip or ksi. If {name} "
        "is a parameter, declare it and write * before it."
    )


@lru_cache(maxsize=256)
def named_unit(name: str) -> Unit:
    if name in ENGINEERING_UNITS:
        return ENGINEERING_UNITS[name]
    # Pint would take a slip of case, such as mpa or MM, for some other unit.
    if name.casefold() in map(str.casefold, COMMON_UNITS):
        raise unknown_unit(name)
    return _from_pint(name)


def _from_pint(name: str) -> Unit:
    """For the templates in records, which may use any of its units. A new one is refused first."""
    import pint  # slow to load

    try:
        size, base = _registry().get_base_units(name)
    except (pint.PintError, ValueError, TypeError):
        raise unknown_unit(name) from None
    powers = dict(base.dimensionality)
    mass, length, time = (int(powers.pop(f"[{x}]", 0)) for x in ("mass", "length", "time"))
    if powers or time != -2 * mass or size is None or not (mass or length):
        raise InputError(f"'{name}' is not a unit of force, length, stress, angle or temperature.")
    exact = Fraction(size) / 1000**mass if mass >= 0 else Fraction(size) * 1000**-mass
    return Unit(rational(exact.numerator, exact.denominator), Dimension(mass, length - mass))


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(non_int_type=Fraction)
