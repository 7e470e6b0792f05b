"""One entry of the table of product integrals, misread wherever a shape calls for it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from qgen.analysis.curves import Curve
from qgen.analysis.work import IntegralTerm
from qgen.schemes.slips import Slip

_ENTRIES = {
    "a rectangle and a triangle": ("1/2", ["1/3", "1"]),
    "two triangles": ("1/3", ["1/2", "1/6"]),
    "two triangles that face apart": ("1/6", ["1/3"]),
    "a parabola and a rectangle": ("2/3", ["1/2", "1/3"]),
    "a parabola and a triangle": ("1/3", ["1/2", "1/4", "5/12"]),
    "a rectangle and a spandrel": ("1/3", ["1/2", "2/3"]),
    "a spandrel and a triangle": ("1/4", ["1/3", "1/12"]),
    "a spandrel and a triangle that face apart": ("1/12", ["1/4", "1/6"]),
}
"""Each entry's coefficient, and its neighbours in the table."""
_NEGLIGIBLE = 1e-9


class _Shape(NamedTuple):
    """One of the table's, with the end at which it is tall unless it is symmetrical."""

    name: str
    height: float
    tall_end: int | None = None


def misread_entries(terms: Sequence[IntegralTerm]) -> Iterator[Slip]:
    """`terms` are of bending, along straight members, and none is zero."""
    uses: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for term in terms:
        start, end = float(term.real.start.t), float(term.real.end.t)
        for real in _shapes(term.real.curve, start, end):
            for virtual in _shapes(term.virtual, start, end):
                product = real.height * virtual.height * (end - start)
                uses[_entry_for(real, virtual)][id(term)] += product / float(term.integral)
    for entry, (right, neighbours) in _ENTRIES.items():
        for wrong in neighbours:
            change = float(Fraction(wrong) - Fraction(right))
            factors = {name: round(1 + change * share, 9) for name, share in uses[entry].items()}
            yield Slip("coefficient", f"{wrong} in place of {right} for {entry}", factors, True)


def _entry_for(first: _Shape, second: _Shape) -> str:
    one, other = sorted([first.name, second.name])
    entry = f"two {one}s" if one == other else f"a {one} and a {other}"
    return f"{entry} that face apart" if {first.tall_end, second.tall_end} == {0, 1} else entry


def _shapes(curve: Curve, start: float, end: float) -> list[_Shape]:
    """As a student splits it: one shape if it is the table's, else triangles and a parabola."""
    if curve.degree > 2:
        return []
    first, middle, last = map(curve.approximated(), (start, (start + end) / 2, end))
    least = _NEGLIGIBLE * max(abs(first), abs(middle), abs(last))
    if not curve.degree:
        return [_Shape("rectangle", first)]
    for tall_end, (tall, low) in enumerate(((first, last), (last, first))):
        if abs(low) <= least and abs(middle - tall / 4) <= least:
            return [_Shape("spandrel", tall, tall_end)]
    rise = middle - (first + last) / 2
    shapes = _Shape("triangle", first, 0), _Shape("triangle", last, 1), _Shape("parabola", rise)
    return [shape for shape in shapes if abs(shape.height) > least]
