"""Functions along a member, whose products integrate in closed form.

The variable t is the distance s on a straight member and the angle θ on an arc.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from qgen.exact.number import ONE, ZERO, Number, rational
from qgen.exact.sampling import CURRENT, Sample

Key = tuple[int, int]
"""(k, n) stands for t^k times: cos nt if n > 0, sin |n|t if n < 0, and 1 if n = 0."""

CONSTANT, LINEAR, COS, SIN = (0, 0), (1, 0), (0, 1), (0, -1)
_HALF = rational(1, 2)


class Station(NamedTuple):
    """A place on a member. On an arc it carries the cosine and sine of t."""

    distance: Number
    t: Number
    cos: Number = ONE
    sin: Number = ZERO

    def wave(self, n: int) -> Number:
        cos, sin = self.cos, self.sin
        for _ in range(abs(n) - 1):
            cos, sin = cos * self.cos - sin * self.sin, sin * self.cos + cos * self.sin
        return cos if n > 0 else sin


@dataclass(frozen=True, slots=True)
class Approximation:
    """A curve in floats, as (c, k, n) for each term."""

    terms: tuple[tuple[float, int, int], ...]

    def __call__(self, t: float) -> float:
        result = 0.0
        for value, k, n in self.terms:
            term = value * t**k if k else value
            result += term * (math.cos(n * t) if n > 0 else math.sin(-n * t)) if n else term
        return result

    def signs(self, start: float, end: float, steps: int) -> list[tuple[float, bool]]:
        """Whether it is positive at even steps. A straight line needs only its ends."""
        if all(k <= 1 and not n for _, k, n in self.terms):
            steps = 1
        places = [start + (end - start) * n / steps for n in range(steps + 1)]
        return [(t, self(t) > 0) for t in places]


class Curve:
    """A sum of terms c·t^k, c·t^k·cos nt and c·t^k·sin nt."""

    __slots__ = ("_approximated", "_derivative", "terms")

    def __init__(self, terms: Mapping[Key, Number]) -> None:
        self.terms = {key: value for key, value in terms.items() if value}
        self._derivative: Curve | None = None
        self._approximated: tuple[Sample | None, Approximation] | None = None

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Curve | Number) -> Curve:
        if not other:
            return self
        if not self.terms and isinstance(other, Curve):
            return other
        terms = dict(self.terms)
        for key, value in other.terms.items() if isinstance(other, Curve) else [(CONSTANT, other)]:
            terms[key] = terms[key] + value if key in terms else value
        return Curve(terms)

    def __sub__(self, other: Curve | Number) -> Curve:
        return self + other * -ONE

    def __mul__(self, other: Curve | Number) -> Curve:
        if not (self.terms and other):
            return NOTHING
        if not isinstance(other, Curve):
            return Curve({key: value * other for key, value in self.terms.items()})
        terms: dict[Key, Number] = {}
        for (j, m), a in self.terms.items():
            for (k, n), b in other.terms.items():
                if m and n:
                    for wave, share in _wave_product(m, n):
                        terms[j + k, wave] = terms.get((j + k, wave), ZERO) + a * b * share
                else:
                    terms[j + k, m + n] = terms.get((j + k, m + n), ZERO) + a * b
        return Curve(terms)

    def derivative(self) -> Curve:
        if self._derivative is None:
            self._derivative = self._differentiated()
        return self._derivative

    def _differentiated(self) -> Curve:
        terms: dict[Key, Number] = {}
        for (k, n), value in self.terms.items():
            if k:
                terms[k - 1, n] = terms.get((k - 1, n), ZERO) + value * k
            if n:
                terms[k, -n] = terms.get((k, -n), ZERO) - value * n
        return Curve(terms)

    def antiderivative(self) -> Curve:
        terms: dict[Key, Number] = {}
        for (k, n), value in self.terms.items():
            if not n:
                terms[k + 1, 0] = value / (k + 1)
                continue
            for power in range(k, -1, -1):  # by parts, once for each power of t
                value, n = value / n, -n
                terms[power, n] = terms.get((power, n), ZERO) + value
                value = value * -power
        return Curve(terms)

    def at(self, station: Station) -> Number:
        if not station.t:
            return sum((v for (k, n), v in self.terms.items() if not k and n >= 0), ZERO)
        result: Number = ZERO
        for (k, n), value in self.terms.items():
            if k:
                value = value * (station.t if k == 1 else station.t**k)
            result = result + (value * station.wave(n) if n else value)
        return result

    def approximately_at(self, t: float) -> float:
        return self.approximated()(t)

    def approximated(self) -> Approximation:
        """Kept for as long as any symbols are lent the same values."""
        sample = CURRENT.get()
        if self._approximated is None or self._approximated[0] is not sample:
            terms = tuple([(float(value), *key) for key, value in self.terms.items()])
            self._approximated = sample, Approximation(terms)
        return self._approximated[1]

    def integral(self, start: Station, end: Station) -> Number:
        """∫ dt between two stations."""
        primitive = self.antiderivative()
        return primitive.at(end) - primitive.at(start)

    def product_integral(self, other: Curve, start: Station, end: Station) -> Number:
        """∫ self × other dt, which for two polynomials needs no curve in between."""
        powers: dict[int, Number] = {}
        for (j, m), a in self.terms.items():
            for (k, n), b in other.terms.items():
                if m or n:
                    return (self * other).integral(start, end)
                power = j + k + 1
                powers[power] = powers[power] + a * b if power in powers else a * b
        area: Number = ZERO
        for power, value in powers.items():
            span = end.t**power - start.t**power if start.t else end.t**power
            area = value / power * span + area
        return area

    @property
    def degree(self) -> int:
        return max(self.terms)[0] if self.terms else 0


NOTHING = Curve({})


def _wave_product(m: int, n: int) -> Iterator[tuple[int, Number]]:
    """The product of two waves, as a sum of waves."""
    if (m > 0) == (n > 0):
        yield abs(m - n), _HALF
        yield abs(m + n), _HALF if m > 0 else -_HALF
    else:
        cos, sin = max(m, n), -min(m, n)
        yield -(sin + cos), _HALF
        if sin != cos:
            yield -abs(sin - cos), _HALF if sin > cos else -_HALF
