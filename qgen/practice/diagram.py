"""A bending moment diagram for a student to draw: its outline on the page, and marking it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from operator import truediv
from typing import NamedTuple

from qgen.errors import InputError
from qgen.marking.expressions import values_at
from qgen.marking.judging import as_float
from qgen.marking.scheme import Stored
from qgen.reading.numbers import is_blank, read_number

SHAPES = {"straight": "Straight", "parabola": "Parabola", "cubic": "Cubic", "sine": "Sine curve"}
_OF_ITSELF, _OF_THE_GREATEST = 0.05, 0.02
"""How near is right. A dragged ordinate cannot be as exact as a typed answer."""


class Ordinate(Stored):
    name: str
    """Of its box."""
    place: str
    convention: str


class Length(Stored):
    """Of a beam, over which the diagram has one shape."""

    name: str
    place: str
    start: str
    middle: Ordinate
    end: str
    course: list[tuple[float, float, float, float]]
    """At equal steps: a point of the figure, and where a positive moment of 1 is drawn from it."""


class Outline(Stored):
    """All that the page may know before the diagram is marked."""

    part: str
    is_asked: bool
    """Whether that part asks for it."""
    unit: str
    factor: str = ""
    """The product of symbols of which each ordinate is a multiple."""
    symbols: tuple[str, ...] = ()
    figure: str
    reach: float
    """The greatest moment that fits in the figure."""
    ordinates: list[Ordinate]
    lengths: list[Length]

    @property
    def every_ordinate(self) -> list[Ordinate]:
        return [*self.ordinates, *(each.middle for each in self.lengths)]

    @property
    def fields(self) -> list[str]:
        own = ((each.name, each.middle.name) for each in self.lengths)
        return [*(each.name for each in self.ordinates), *(x for pair in own for x in pair)]


class Remark(NamedTuple):
    right: bool
    text: str


class Diagram(Stored):
    outline: Outline
    values: dict[str, float]
    shapes: dict[str, str]
    curves: dict[str, list[float]]
    """The true moment at each step of each length's course."""

    def marked(self, typed: Mapping[str, str]) -> dict[str, Remark]:
        """By box. A middle ordinate is marked only where the true diagram is curved."""
        drawn = dict(readings(self.outline, typed))
        remarks = {
            x.name: self._ordinate(x.name, drawn.get(x.name)) for x in self.outline.ordinates
        }
        for length in self.outline.lengths:
            true, middle = self.shapes[length.name], length.middle.name
            chosen = typed.get(length.name) or "straight"
            remarks[length.name] = Remark(
                chosen == true, "Right." if chosen == true else _WHY[true]
            )
            if true != "straight":
                remarks[middle] = self._middle(length, drawn if chosen != "straight" else {})
        return remarks

    def _ordinate(self, name: str, given: float | None) -> Remark:
        true = self.values[name]
        if given is not None and self._is_near(given, true):
            return Remark(True, "Right.")
        flipped = given is not None and self._is_near(-given, true)
        lead = "This is on the wrong side. " if flipped else "No value. " * (given is None)
        return Remark(False, f"{lead}It should be {self._written(true)}.")

    def _middle(self, length: Length, drawn: Mapping[str, float]) -> Remark:
        """The right sag below the student's own chord follows through."""
        name, ends = length.middle.name, (length.start, length.end)
        remark = self._ordinate(name, drawn.get(name))
        if not remark.right and all(each in drawn for each in (name, *ends)):
            sag, true = (x[name] - sum(x[end] for end in ends) / 2 for x in (drawn, self.values))
            if sag * true > 0 and self._is_near(sag, true):
                return Remark(True, "Follow-through: the curve is right for your two ends.")
        return remark

    def _is_near(self, given: float, true: float) -> bool:
        greatest = max(abs(y) for curve in self.curves.values() for y in curve)
        return abs(given - true) <= max(_OF_ITSELF * abs(true), _OF_THE_GREATEST * greatest)

    def _written(self, value: float) -> str:
        return f"{float(f'{value:.3g}'):g} {self.outline.unit}".replace("-", "−") if value else "0"


_WHY = {
    "straight": "It should be straight: with no load across it, the shear does not change.",
    "parabola": "It should be a parabola, because the load across it is uniform.",
    "cubic": "It should be a cubic, because the load across it varies linearly.",
    "sine": "It should be a sine curve: round an arc, lever arms vary as sin θ and cos θ.",
}


def readings(outline: Outline, typed: Mapping[str, str]) -> Iterator[tuple[str, float]]:
    """Of each ordinate that can be read. An end that is left blank is drawn, and taken, as zero."""
    for each in outline.every_ordinate:
        if not is_blank(text := typed.get(each.name, "")):
            with suppress(InputError):
                if math.isfinite(value := _read(outline, text, each.convention)):
                    yield each.name, value
        elif each in outline.ordinates:
            yield each.name, 0.0


def _read(outline: Outline, text: str, convention: str) -> float:
    """With symbols, 45 and 45PL are the same."""
    if outline.factor:
        points = [{x: n + base for n, x in enumerate(outline.symbols)} for base in (1.3, 2.9)]
        sizes = values_at(outline.factor, outline.symbols, points)[0]
        for values in values_at(text, outline.symbols, points, convention=convention):
            for first, second in (values, map(truediv, values, sizes)):
                if math.isclose(first, second):
                    return first
        return math.nan
    return as_float(read_number(text, outline.unit, convention=convention).value)
