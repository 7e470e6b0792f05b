"""Moment, shear and axial force diagrams, drawn on the structure."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from qgen.analysis.diagrams import Piece
from qgen.analysis.extremes import approximate_roots, turning_points
from qgen.analysis.statics import ForceSystem
from qgen.document.canvas import Spot
from qgen.document.drawing import Pen
from qgen.document.maths import plain
from qgen.errors import InputError
from qgen.explain.figures.view import View
from qgen.explain.numbers import Value, has_symbols, on_figure
from qgen.structure.geometry import Arc
from qgen.structure.model import Member

_SHADE, _EDGE = 0.86, Pen(0.22)
_CURVE_STEPS = 20
_LONGEST_LABEL = 30

Ordinate = tuple[float, float]
"""A distance along a member, and the value there."""


def draw_diagram(view: View, system: ForceSystem, action: str, height: float) -> None:
    """Moments go on the tension side; other positive values go on the top."""
    traces = {
        beam: [_trace(system, beam, piece) for piece in system.diagram(action, beam)]
        for beam in view.structure.beams
    }
    values = [abs(y) for pieces in traces.values() for points, _ in pieces for _, y in points]
    if not (greatest := max(values, default=0)):
        return
    side = (-1 if action == "M" else 1) * height / greatest
    labels: dict[tuple[complex, float], tuple[Value, list[Spot]]] = {}
    for beam, pieces in traces.items():
        ordinates = [each for points, _ in pieces for each in points]
        if not any(y for _, y in ordinates):
            continue
        places = [(*view.along(beam, s), y) for s, y in ordinates]
        base = view.course(beam)
        edge = [
            base[0],
            *(point + view.across(tangent) * side * y for point, tangent, y in places),
            base[-1],
        ]
        view.shade([*edge, *base[-2:0:-1]], _SHADE)
        view.line(edge, _EDGE)
        for s, value in (each for _, salient in pieces for each in salient):
            if abs(y := float(value)) > 1e-9 * greatest:
                point, tangent = view.along(beam, s)
                ordinate = view.across(tangent) * side * y
                tip, out = point + ordinate, ordinate / abs(ordinate)
                inward = tangent if s < float(beam.length) / 2 else -tangent
                view.line([point, tip], Pen(0.12))
                key = complex(round(point.real, 4), round(point.imag, 4)), float(f"{abs(y):.9g}")
                ways = (out, out + inward, out - inward, -inward)
                spots = [*((tip, way) for way in ways), (point, -out), (point, inward - out)]
                labels.setdefault(key, (value, []))[1].extend(spots)
    for value, spots in labels.values():
        view.label(on_figure(value), spots, turn=-1)


def label_ties(view: View, system: ForceSystem) -> None:
    """Writes the force beside each bar and cable that has one."""
    for member in view.structure.members.values():
        if member.type != "beam" and system[member]:
            view.label(on_figure(system.tension(member)), view.beside(member))


def contraflexure(system: ForceSystem, beam: Member) -> Iterator[float]:
    """The distances along a beam at which the moment passes through zero."""
    scale, length = float(system.statics.paths[beam].scale), float(beam.length)
    for start, end, curve in system.diagram("M", beam):
        if _is_symbolic(system, beam, Piece(start, end, curve)):
            continue
        for t in approximate_roots(curve, float(start.t), float(end.t)):
            if 1e-6 < t * scale / length < 1 - 1e-6:
                yield t * scale


def _trace(
    system: ForceSystem, beam: Member, piece: Piece
) -> tuple[list[Ordinate], list[tuple[float, Value]]]:
    """Ordinates that outline a piece, and those of them to label."""
    start, end, curve = float(piece.start.t), float(piece.end.t), piece.curve
    scale = float(system.statics.paths[beam].scale)
    steps = _CURVE_STEPS if curve.degree > 1 or isinstance(beam.shape, Arc) else 1
    places = [start + (end - start) * n / steps for n in range(steps + 1)]
    slope = curve.derivative()
    turns = any((a > 0) != (b > 0) for a, b in pairwise(map(slope.approximately_at, places)))
    roots = approximate_roots(slope, start, end) if turns else ()
    peaks = [t for t in roots if min(t - start, end - t) > 0.08 * (end - start)]
    outline, salient = (
        [(t * scale, curve.approximately_at(t)) for t in each]
        for each in (places, (start, *peaks, end))
    )
    if _is_symbolic(system, beam, piece):
        return outline, list(_in_symbols(system, beam, piece))
    return outline, [*salient]


def _is_symbolic(system: ForceSystem, beam: Member, piece: Piece) -> bool:
    scale = system.statics.paths[beam].scale
    return any(map(has_symbols, (scale, piece.end.t, *piece.curve.terms.values())))


def _in_symbols(system: ForceSystem, beam: Member, piece: Piece) -> Iterator[tuple[float, Value]]:
    """The ordinates that are short enough to write on the figure."""
    stations, path = [piece.start, piece.end], system.statics.paths[beam]
    with suppress(InputError):  # a peak that the symbols leave open
        positive = system.statics.structure.positive
        stations += (
            p.station for side in (1, -1) for p in turning_points(piece, path, side, positive)
        )
    for station in stations:
        if len(plain(on_figure(value := piece.curve.at(station)))) <= _LONGEST_LABEL:
            yield float(station.distance), value
