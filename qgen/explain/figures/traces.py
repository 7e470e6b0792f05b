"""The outline of one piece of a diagram, and the places on it that matter."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache

from qgen.analysis.curves import CONSTANT, Approximation
from qgen.analysis.diagrams import Piece
from qgen.analysis.extremes import approximate_roots, turning_points
from qgen.analysis.statics import ForceSystem
from qgen.analysis.table_shapes import needs_its_middle
from qgen.document.maths import plain
from qgen.errors import InputError
from qgen.exact.number import Exact
from qgen.explain.numbers import Value, has_symbols, on_figure
from qgen.structure.geometry import Arc
from qgen.structure.model import Member

_CURVE_STEPS, _LONGEST_LABEL, _MOST_TERMS = 20, 22, 6

Ordinate = tuple[float, float]
"""A distance along a member, and the value there."""
Trace = tuple[list[Ordinate], list[tuple[float, Value]]]


def turns_in(piece: Piece) -> Sequence[float]:
    """Where its slope changes sign."""
    slope = piece.curve.derivative()
    if slope.terms.keys() <= {CONSTANT}:
        return ()
    return _turns(slope.approximated(), float(piece.start.t), float(piece.end.t))


def zeros_in(piece: Piece) -> Sequence[float]:
    """Where it changes sign, unless that depends on symbols."""
    if piece.curve.terms.keys() <= {CONSTANT} or is_symbolic_piece(piece):
        return ()
    return _zeros(piece.curve.approximated(), float(piece.start.t), float(piece.end.t))


# The figure, its caption, its description and the working all ask about the same pieces.
@lru_cache(maxsize=256)
def _turns(slope: Approximation, start: float, end: float) -> Sequence[float]:
    if len({above for _, above in slope.signs(start, end, 40)}) == 1:
        return ()
    roots = approximate_roots(slope, start, end)
    return [t for t in roots if min(t - start, end - t) > 0.01 * (end - start)]


@lru_cache(maxsize=256)
def _zeros(value: Approximation, start: float, end: float) -> Sequence[float]:
    step = 1e-4 * (end - start)
    if len({above for _, above in value.signs(start + step, end - step, 64)}) == 1:
        return ()
    roots = approximate_roots(value, start + step, end - step)
    return [t for t in roots if value(t - step) * value(t + step) < 0]


def trace(system: ForceSystem, beam: Member, piece: Piece, action: str, *, final: bool) -> Trace:
    """Ordinates that outline a piece, and those of them to label."""
    start, end, curve = float(piece.start.t), float(piece.end.t), piece.curve
    scale, on_arc = float(system.statics.paths[beam].scale), isinstance(beam.shape, Arc)
    steps = _CURVE_STEPS if curve.degree > 1 or on_arc else 1
    places = [start + (end - start) * n / steps for n in range(steps + 1)]
    outline = list(zip((t * scale for t in places), map(curve.approximated(), places), strict=True))
    middle, level = (start + end) / 2, action != "M" and not curve.derivative()
    if is_symbolic_piece(piece) or has_symbols(beam.length):
        found = list(_in_symbols(system, beam, piece))
        return outline, [(middle * scale, y) for _, y in found[:1]] if level else found
    simpson = not (final or on_arc) and needs_its_middle(piece)
    shown = [middle] if level else [start, *([middle] if simpson else turns_in(piece)), end]
    noise = 1e-9 * max(abs(y) for _, y in outline)
    values = ((t * scale, curve.approximately_at(t)) for t in shown)
    return outline, [(s, y if abs(y) > noise else 0.0) for s, y in values]


def is_symbolic_piece(piece: Piece) -> bool:
    return any(map(has_symbols, (piece.end.distance, *piece.curve.terms.values())))


def _in_symbols(system: ForceSystem, beam: Member, piece: Piece) -> Iterator[tuple[float, Value]]:
    """The ordinates that are short enough to write on the figure."""
    stations, path = [piece.start, piece.end], system.statics.paths[beam]
    sizes = (len(x.top) + len(x.bottom) for x in piece.curve.terms.values() if isinstance(x, Exact))
    sides = (1, -1) if max(sizes, default=0) <= _MOST_TERMS else ()  # else no peak would be short
    with suppress(InputError):  # a peak that the symbols leave open
        positive = system.statics.structure.positive
        stations += (
            p.station for side in sides for p in turning_points(piece, path, side, positive)
        )
    for station in stations:
        if len(plain(on_figure(value := piece.curve.at(station)))) <= _LONGEST_LABEL:
            yield float(station.distance), value
