"""Moment, shear and axial force diagrams, drawn on the structure."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby, pairwise
from typing import NamedTuple

from qgen.analysis.diagrams import Piece
from qgen.analysis.extremes import approximate_roots, turning_points
from qgen.analysis.statics import ForceSystem
from qgen.analysis.table_shapes import fitted
from qgen.document.drawing import Pen
from qgen.document.maths import PLUS, Math, Space, Word, number, plain, row
from qgen.document.placing import Spot
from qgen.errors import InputError
from qgen.explain.figures.view import View
from qgen.explain.numbers import Value, has_symbols, on_figure
from qgen.explain.style import style
from qgen.questions.rounding import ANSWER_FIGURES
from qgen.structure.geometry import Arc
from qgen.structure.model import Member

_SHADE, _EDGE = 0.86, Pen(0.22)
_CURVE_STEPS = 20
_LONGEST_LABEL, _LEAST_MIDDLE = 22, 0.06
CUT_AT = 0.62
"""How far along a tie a cut is drawn."""

Ordinate = tuple[float, float]
"""A distance along a member, and the value there."""
Held = Callable[[Value], Value]
"""From an exact value to the one that the working has."""


class _Wanted(NamedTuple):
    value: Value
    beam: str
    reach: list[complex]
    """The points of the structure that it is the value at."""
    tips: list[tuple[complex, complex, complex]]
    """The tip of each ordinate, the ordinate, and the way into its own length."""


def draw_diagram(
    view: View, system: ForceSystem, action: str, height: float, held: Held | None
) -> None:
    """With `held`, it is part of the working. Otherwise it is final, with its peaks labelled."""
    traces = {
        beam: [
            _trace(system, beam, x, action, final=not held) for x in system.diagram(action, beam)
        ]
        for beam in view.structure.beams
    }
    values = [abs(y) for pieces in traces.values() for points, _ in pieces for _, y in points]
    if not (greatest := max(values, default=0)):
        return
    scale = (-1 if action == "M" and style().moments == "tension" else 1) * height / greatest
    labels: list[_Wanted] = []
    for beam, pieces in traces.items():
        ordinates = [each for points, _ in pieces for each in points]
        if not any(y for _, y in ordinates):
            continue
        side = scale * (1 if action == "M" else _outwards(view, beam))
        places, base = [(*view.along(beam, s), y) for s, y in ordinates], view.course(beam)
        edge = [point + view.across(tangent) * side * y for point, tangent, y in places]
        view.shade([base[0], *edge, *base[:0:-1]], _SHADE)
        view.line([base[0], *edge, base[-1]], _EDGE)
        for points, salient in pieces:
            ends = points[0][0], points[-1][0]
            for s, value in salient:
                inside = min(abs(s - end) for end in ends) > 1e-9
                if abs(y := float(value)) > (_LEAST_MIDDLE if held and inside else 1e-9) * greatest:
                    point, tangent = view.along(beam, s)
                    ordinate = view.across(tangent) * side * y
                    if action == "M" or not inside:
                        view.line([point, point + ordinate], Pen(0.12))
                    level = len(salient) == 1
                    reach = [view.along(beam, end)[0] for end in ends] if level else [point]
                    inward = 0 if inside else tangent * (1 if s < sum(ends) / 2 else -1)
                    _want(
                        labels,
                        _Wanted(value, beam.name, reach, [(point + ordinate, ordinate, inward)]),
                    )
    for wanted in labels:
        text = _written(wanted.value, held)
        if action == "M" and sum(_meet(wanted, other) for other in labels) > 2:
            text = row(Word(f"{wanted.beam}:"), Space(1 / 3), text)
        view.label(text, _spots(wanted, labels), turn=-1)


def _want(labels: list[_Wanted], new: _Wanted) -> None:
    """Equal values that meet at a point share a label."""
    for old in labels:
        if _meet(old, new) and math.isclose(float(old.value), float(new.value), rel_tol=1e-9):
            old.reach.extend(new.reach)
            old.tips.extend(new.tips)
            return
    labels.append(new)


def _meet(a: _Wanted, b: _Wanted) -> bool:
    return any(abs(p - q) < 1e-4 for p in a.reach for q in b.reach)


def _spots(wanted: _Wanted, every: Sequence[_Wanted]) -> Iterator[Spot]:
    """Beyond the tip of its ordinate or, where two values meet, leaning towards its own side."""
    shared = any(other is not wanted and _meet(other, wanted) for other in every)
    for tip, ordinate, inward in wanted.tips:
        out = ordinate / abs(ordinate)
        if shared and inward:
            yield from ((tip + inward * shift, out + inward) for shift in (0, 1.5, 3.5))
            yield from ((tip + inward * shift, out) for shift in (5, 7))
        else:
            yield from ((tip, way) for way in (out, out + inward, out - inward, -inward or out))
        if abs(ordinate) > 5:
            yield tip, (inward or out * 1j) - out


def _outwards(view: View, beam: Member) -> int:
    """Shear and axial force do not depend on the way a member runs, so their side must not."""
    if view.structure.is_grid:
        return 1
    if isinstance(beam.shape, Arc):
        return -beam.shape.turn
    x, y = map(float, beam.shape.chord)
    return 1 if (x or y) > 0 else -1


def label_ties(view: View, system: ForceSystem, held: Held | None) -> None:
    """Writes the force beside each bar and cable that has one."""
    for member in view.structure.members.values():
        if member.type != "beam" and system[member]:
            place = view.label_along if all(member.shape.chord) else view.label
            force = _written(system.tension(member), held)
            # On a slope, a lone 1 would look like a stroke.
            place(row(PLUS, force) if plain(force) == "1" else force, view.beside(member))


def salient_words(system: ForceSystem, action: str) -> str:
    sentences = []
    for member in system.statics.structure.members.values():
        values: list[Value] = []
        if member.type == "beam":
            pieces = system.diagram(action, member)
            for piece in pieces if any(piece.curve for piece in pieces) else ():
                values += (y for _, y in _trace(system, member, piece, action, final=True)[1])
        elif action == "N" and system[member]:
            values = [system.tension(member)]
        if words := [text for text, _ in groupby(plain(on_figure(y)) for y in values)]:
            sentences.append(f"Along {member.name}: {', then '.join(words)}.")
    return " ".join(sentences)


def _written(value: Value, held: Held | None) -> Math:
    """A final value has the figures of an answer, so that the two are seen to agree."""
    if held or has_symbols(value):
        return on_figure(held(value) if held else value)
    exact = number(value, ANSWER_FIGURES) == number(value, 9)
    return number(value, ANSWER_FIGURES, padded=not exact)


def turns_in(piece: Piece) -> list[float]:
    """Where its slope changes sign."""
    start, end, slope = float(piece.start.t), float(piece.end.t), piece.curve.derivative()
    slopes = map(slope.approximated(), (start + (end - start) * n / 40 for n in range(41)))
    turns = any((a > 0) != (b > 0) for a, b in pairwise(slopes))
    roots = approximate_roots(slope, start, end) if turns else ()
    return [t for t in roots if min(t - start, end - t) > 0.01 * (end - start)]


def zeros_in(piece: Piece) -> list[float]:
    """Where it changes sign, unless that depends on symbols."""
    if is_symbolic_piece(piece):
        return []
    start, end, value = float(piece.start.t), float(piece.end.t), piece.curve.approximated()
    step = 1e-4 * (end - start)
    places = (start + step + (end - start - 2 * step) * n / 64 for n in range(65))
    if len({value(t) > 0 for t in places}) == 1:
        return []
    roots = approximate_roots(piece.curve, start + step, end - step)
    return [t for t in roots if value(t - step) * value(t + step) < 0]


def _trace(
    system: ForceSystem, beam: Member, piece: Piece, action: str, *, final: bool
) -> tuple[list[Ordinate], list[tuple[float, Value]]]:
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
    simpson = not (final or on_arc) and curve.degree == 2
    simpson = simpson and (not (fit := fitted(piece)) or fit.name == "parabola")
    shown = [middle] if level else [start, *([middle] if simpson else turns_in(piece)), end]
    noise = 1e-9 * max(abs(y) for _, y in outline)
    values = ((t * scale, curve.approximately_at(t)) for t in shown)
    return outline, [(s, y if abs(y) > noise else 0.0) for s, y in values]


def is_symbolic_piece(piece: Piece) -> bool:
    return any(map(has_symbols, (piece.end.distance, *piece.curve.terms.values())))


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
