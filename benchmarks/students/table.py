"""The table of product integrals, and the entries that a student looks up in it."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from benchmarks.students.diagrams import END, NOISE, START, STATIONS, is_constant, rise
from benchmarks.students.structure import Array
from benchmarks.students.sums import Product


class Entry(NamedTuple):
    """A coefficient of the table, and those near it that are taken for it."""

    right: Fraction
    wrong: tuple[Fraction, ...]


def _entry(right: str, *wrong: str) -> Entry:
    return Entry(Fraction(right), tuple(map(Fraction, wrong)))


TABLE = {
    "rectangle by triangle": _entry("1/2", "1/3", "1"),
    "triangle by triangle": _entry("1/3", "1/2", "1/6"),
    "triangle by triangle, opposed": _entry("1/6", "1/3"),
    "parabola by rectangle": _entry("2/3", "1/2", "1/3"),
    "parabola by triangle": _entry("1/3", "1/4", "5/12"),
    "rectangle by spandrel": _entry("1/3", "1/2", "2/3"),
    "spandrel by triangle": _entry("1/4", "1/3", "1/12"),
    "spandrel by triangle, opposed": _entry("1/12", "1/4"),
}


class Shape(NamedTuple):
    """A standard shape, with the end at which it is tallest if it is not symmetrical."""

    name: str
    height: float
    tall_end: int | None = None


def entries_used(product: Product) -> Iterator[tuple[str, float]]:
    """Each entry's name, with what its coefficient multiplies."""
    if product.action != "M" or product.piece.member.radius is not None:
        return
    for virtual in _shapes(product.virtual):
        for real in _shapes(product.real):
            name = " by ".join(sorted([virtual.name, real.name]))
            if {virtual.tall_end, real.tall_end} == {START, END}:
                name += ", opposed"
            if name in TABLE:
                yield name, virtual.height * real.height * product.piece.length / product.stiffness


def _shapes(diagram: Array) -> list[Shape]:
    if is_constant(diagram):
        return [Shape("rectangle", diagram[START])]
    size = np.abs(diagram).max()
    for end, outline in ((START, (1 - STATIONS) ** 2), (END, STATIONS**2)):
        # Rounded ordinates leave it a little off the true curve.
        if np.abs(diagram - diagram[end] * outline).max() < 2e-3 * size:
            return [Shape("spandrel", diagram[end], end)]
    shapes = [
        Shape("triangle", diagram[START], START),
        Shape("triangle", diagram[END], END),
        Shape("parabola", float(rise(diagram))),
    ]
    return [shape for shape in shapes if abs(shape.height) > NOISE * size]
