"""Dimension chains and radii."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise

from qgen.document.canvas import THIN, alignment, unit_vector
from qgen.document.drawing import Pen
from qgen.document.notation import tex
from qgen.exact.number import ZERO, Number, Vector
from qgen.explain.figures.view import View, as_complex
from qgen.explain.numbers import DATA_FIGURES, datum, has_symbols
from qgen.structure.geometry import Arc, is_along_an_axis
from qgen.structure.model import DistributedLoad, Member, Structure
from qgen.structure.sections import Section

WITNESS = Pen(0.12, grey=0.45)
_LONG_WITNESS = Pen(0.12, grey=0.45, dashed=True)
"""A full line across the structure could be taken for a cable."""
_GAPS = (7.0, 10.0, 14.0)
"""In millimetres, between a member and a chain that follows it."""
_STATIONS = 24


def draw_dimensions(view: View, sections: Sequence[Section]) -> None:
    """One chain under the structure and one beside it, clear of all that is drawn so far."""
    located = located_points(view.structure, sections)
    points = {as_complex(each) * view.scale: each for each in located}
    low, high = view.extent()
    left, right = (
        len({round(p.imag, 6) for p in points if abs(p.real - edge.real) < 1e-6})
        for edge in (view.low, view.high)
    )
    _chain(view, points, 1, -1j, -low.imag + 7)
    if left > right and view.low.real - low.real < 6:
        _chain(view, points, 1j, -1, -low.real + 7)
    else:
        _chain(view, points, 1j, 1, high.real + 8)


def draw_radii(view: View) -> None:
    for beam in view.structure.beams:
        if isinstance(beam.shape, Arc):
            centre = view.project(as_complex(beam.shape.centre)) * view.scale
            # The label of a spread load takes the middle.
            spread = any(
                isinstance(x, DistributedLoad) and x.member is beam for x in view.structure.loads
            )
            shares = (0.2, 0.8) if spread else (0.5, 0.35, 0.65, 0.2, 0.8)
            rims = [view.along(beam, float(beam.length) * x)[0] for x in shares]
            rim = min(rims, key=lambda each: sum(view.near_ink(_steps(centre, each), 2)))
            way, middle = unit_vector(rim - centre), view.along(beam, float(beam.length) / 2)[0]
            grid = view.structure.is_grid
            tail = centre if abs(rim - centre) < (80 if grid else 45) else rim - 18 * way
            if grid and tail == centre:  # an ellipse does not show its centre by itself
                view.line([view.node(beam.ends[0]), centre, view.node(beam.ends[1])], WITNESS)
            view.arrow([tail, rim - 0.5 * way], THIN, 1.8)
            spots = [
                (tail + share * (rim - tail), way * side)
                for share in (0.4, 0.15)
                for side in sorted(
                    (-1j, 1j), key=lambda x: round(alignment(way * x, middle - rim), 3)
                )
            ]
            radius = datum(beam.shape.radius, "m")
            # R may be a symbol of the question's own.
            label = tex(r"\text{radius}\ #1" if has_symbols(beam.shape.radius) else "R=#1", radius)
            view.label(label, [*spots, (tail, -way)])


def _steps(centre: complex, rim: complex) -> list[complex]:
    return [rim + unit_vector(centre - rim) * n for n in range(4, 19)]


def located_points(structure: Structure, sections: Sequence[Section]) -> Iterator[Vector]:
    """Those that the level and upright chains measure."""
    yield from structure.nodes.values()
    for member, at in sections:
        if is_along_an_axis(shape := member.shape):
            (x, y), (dx, dy) = shape.start, shape.chord
            yield x + dx * at / shape.length, y + dy * at / shape.length


def draw_dimensions_along(view: View, sections: Sequence[Section]) -> None:
    """A chain beside each sloping or curved member, from its first end to its last section."""
    for member in view.structure.beams:
        places = {float(at): at for own, at in sections if own is member}
        if places and not is_along_an_axis(member.shape):
            _chain_along(view, member, [ZERO, *(places[key] for key in sorted(places))])


def _chain_along(view: View, member: Member, places: Sequence[Number]) -> None:
    def beside(distance: float, gap: float) -> complex:
        """`gap` millimetres towards the member's top."""
        point, tangent = view.in_plan(member, distance)
        normal = unit_vector(view.project(1j * tangent))
        return view.project(point) * view.scale + normal * gap

    stations = [float(places[-1]) * n / _STATIONS for n in range(_STATIONS + 1)]
    gaps = [side * gap for gap in _GAPS for side in (-1, 1)]
    if isinstance(member.shape, Arc):  # a chain inside a tight curve would turn inside out
        radius, inwards = float(member.shape.radius) * view.scale, member.shape.turn
        gaps = [gap for gap in gaps if gap * inwards < radius / 2]
    # The strip between the chain and the member counts too, so that it keeps off a loaded side.
    strips = (([beside(s, x) for x in (gap, gap / 2) for s in stations], gap) for gap in gaps)
    _, gap = view.clearest(strips, 1.5)
    line = [beside(s, gap) for s in stations]
    view.line(line if isinstance(member.shape, Arc) else [line[0], line[-1]])
    for at in map(float, places):
        tick, foot = beside(at, gap), beside(at, 0)
        out = unit_vector(tick - foot)
        view.line([tick - out * (0.7 + 0.7j), tick + out * (0.7 + 0.7j)], Pen(0.3))
        draw_witness(view, tick + 1.2 * out, foot + 2 * out)
    for first, second in pairwise(places):
        label = datum(second - first, "m", DATA_FIGURES - 1)
        if isinstance(member.shape, Arc):
            label = tex(r"#1\ \text{of arc}", label)
        spots = []
        for share in (0.5, 0.35, 0.65):
            at = float(first) + share * float(second - first)
            spots.append((beside(at, gap), unit_vector(beside(at, gap) - beside(at, 0))))
        view.label(label, [*spots, *((point, -out) for point, out in spots)], turn=0)


def draw_witness(view: View, start: complex, end: complex) -> None:
    """All the way to its point, but broken where it would run into anything else."""
    count = max(2, round(abs(end - start)))
    points = [start + (end - start) * n / count for n in range(count + 1)]
    clear = [n < 3 or not near for n, near in enumerate(view.near_ink(points, 0.9))]
    for free, run in groupby(zip(clear, points, strict=True), key=lambda pair: pair[0]):
        if free and len(stretch := [point for _, point in run]) > 2:
            view.line([stretch[0], stretch[-1]], WITNESS if count < 22 else _LONG_WITNESS)


def _chain(
    view: View, points: Mapping[complex, Vector], along: complex, out: complex, level: float
) -> None:
    """Measures `along` one axis, on a line `level` from the origin in the direction `out`."""
    reach: dict[float, float] = {}
    exact = {}
    for point, coordinates in points.items():
        place = round(alignment(point, along), 7)
        reach[place] = max(reach.get(place, -1e9), alignment(point, out))
        exact[place] = coordinates[along != 1]
    if len(reach) < 2:
        return
    ticks = {place: place * along + level * out for place in sorted(reach)}
    view.line([ticks[min(ticks)], ticks[max(ticks)]])
    for place, tick in ticks.items():
        view.line([tick - (0.7 + 0.7j), tick + (0.7 + 0.7j)], Pen(0.3))
        draw_witness(view, tick + 1.2 * out, tick - out * max(level - reach[place] - 5, 2))
    for (a, first), (b, second) in pairwise(ticks.items()):
        label = datum(exact[b] - exact[a], "m", DATA_FIGURES - 1)
        sides = (-out, out) if along == 1 else (out, -out)
        view.label(label, [((first + second) / 2, side) for side in sides], turn=0)
