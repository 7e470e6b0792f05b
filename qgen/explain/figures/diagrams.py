"""Moment, shear and axial force diagrams, drawn on the structure."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from qgen.analysis.statics import ForceSystem
from qgen.document.canvas import alignment, owned
from qgen.document.drawing import Pen
from qgen.document.maths import Digits, Math, number, plain
from qgen.document.placing import Spot
from qgen.explain.figures.traces import Trace, trace
from qgen.explain.figures.view import View
from qgen.explain.numbers import Value, has_symbols, on_figure
from qgen.explain.style import style
from qgen.marking.judging import ANSWER_FIGURES
from qgen.structure.geometry import Arc
from qgen.structure.model import Member

_SHADE, _EDGE = 0.86, Pen(0.22)
_LEAST_MIDDLE = 0.06

Held = Callable[[Value], Value]
"""From an exact value to the one that the working has."""


class _Wanted(NamedTuple):
    value: Value
    beams: list[Member]
    reach: list[complex]
    """The points of the structure that it is the value at."""
    tips: list[tuple[complex, complex, complex]]
    """The tip of each ordinate, the ordinate, and the way into its own length."""


def draw_diagram(
    view: View, system: ForceSystem, action: str, height: float, held: Held | None
) -> None:
    """With `held`, it is part of the working. Otherwise it is final, with its peaks labelled."""
    traces = {
        beam: [trace(system, beam, x, action, final=not held) for x in system.diagram(action, beam)]
        for beam in view.structure.beams
    }
    values = [abs(y) for pieces in traces.values() for points, _ in pieces for _, y in points]
    if not (greatest := max(values, default=0)):
        return
    scale = (-1 if action == "M" and style().moments == "tension" else 1) * height / greatest
    scale *= _away_from_ties(view, traces) if action == "N" else 1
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
                    if not (level := len(salient) == 1 and action != "M"):
                        view.line([point, point + ordinate], Pen(0.12))
                    reach = [view.along(beam, end)[0] for end in ends] if level else [point]
                    inward = 0 if inside else tangent * (1 if s < sum(ends) / 2 else -1)
                    _want(
                        labels,
                        _Wanted(value, [beam], reach, [(point + ordinate, ordinate, inward)]),
                    )
    for wanted in labels:
        text = _written(wanted.value, held)
        if len(wanted.beams) == 1 and _could_be_anothers(view, wanted, labels, action):
            text = owned(wanted.beams[0].name, text)
        view.label(text, _spots(wanted, labels), turn=-1)


def _want(labels: list[_Wanted], new: _Wanted) -> None:
    """Equal values that meet at a point share a label."""
    for old in labels:
        if _meet(old, new) and math.isclose(float(old.value), float(new.value), rel_tol=1e-9):
            old.beams.extend(each for each in new.beams if each not in old.beams)
            old.reach.extend(new.reach)
            old.tips.extend(new.tips)
            return
    labels.append(new)


def _could_be_anothers(view: View, wanted: _Wanted, every: Sequence[_Wanted], action: str) -> bool:
    """At a junction, at a corner that has two values, and among the forces of ties."""
    structure, beam = view.structure, wanted.beams[0]
    if action == "N" and len(structure.beams) < len(structure.members):
        return True
    nodes = [
        n
        for n in beam.ends
        if len(wanted.reach) == 1 and abs(view.node(n) - wanted.reach[0]) < 1e-4
    ]
    for node in nodes:
        rays = view.rays(node)
        corner = len(rays) == 2 and abs(rays[0] + rays[1]) > 0.1
        if len(rays) > 2 or (corner and sum(_meet(wanted, other) for other in every) > 1):
            return True
    return False


def _meet(a: _Wanted, b: _Wanted) -> bool:
    return any(abs(p - q) < 1e-4 for p in a.reach for q in b.reach)


def _spots(wanted: _Wanted, every: Sequence[_Wanted]) -> Iterator[Spot]:
    """Beyond the tip of its ordinate or, where two values meet, leaning towards its own side."""
    shared = any(other is not wanted and _meet(other, wanted) for other in every)
    for tip, ordinate, inward in wanted.tips:
        out = ordinate / abs(ordinate)
        if shared and inward:
            yield from ((tip + inward * shift, out + inward) for shift in (0, 1.5))
        else:
            yield from ((tip, way) for way in (out, out + inward, out - inward, -inward or out))
        if abs(ordinate) > 5:
            yield tip, (inward or out * 1j) - out


def _away_from_ties(view: View, traces: Mapping[Member, list[Trace]]) -> int:
    """The labels give the sign of an axial force, so its diagram can go where there is room."""
    ties = [view.along(x, float(x.shape.length) / 2)[0] for x in view.members if x.type != "beam"]
    towards = 0.0
    for beam, pieces in traces.items():
        point, tangent = view.along(beam, float(beam.length) / 2)
        ordinate = view.across(tangent) * _outwards(view, beam) * pieces[0][0][0][1]
        towards += sum(alignment(ordinate, tie - point) for tie in ties) * float(beam.length)
    return -1 if towards > 0 else 1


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
            force = _written(system.tension(member), held)
            if all(member.shape.chord):  # where a lone 1 would look like a stroke
                force = Digits("1.0") if plain(force) == "1" else force
                view.label_along(force, view.beside(member), member.name)
            else:
                view.label(force, view.beside(member))


def salient_words(system: ForceSystem, action: str) -> str:
    sentences = []
    for member in system.statics.structure.members.values():
        values: list[Value] = []
        if member.type == "beam":
            for piece in system.diagram(action, member) if system.carries(action, member) else ():
                values += (y for _, y in trace(system, member, piece, action, final=True)[1])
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
