"""Arrows for forces, couples and distributed loads."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence

from qgen.document.canvas import alignment, arc_points
from qgen.document.drawing import Pen
from qgen.document.maths import Digits, Math
from qgen.document.placing import COMPASS, Spot
from qgen.exact.number import Number
from qgen.explain.figures.view import View
from qgen.explain.numbers import DATA_FIGURES, LABEL_FIGURES, Value, datum, on_figure, size_of
from qgen.structure.geometry import Arc
from qgen.structure.kinds import GRID
from qgen.structure.model import DistributedLoad, Load, NodeLoad, PointLoad

_FORCE, _LIGHT = Pen(0.35), Pen(0.18)
_SPACING = 3.4
_FACINGS = COMPASS[::-1]
_IN_THE_WAY = 0.9


class Arrows:
    """Draws loads on a view, and remembers which ways out of each node are taken."""

    def __init__(self, view: View, length: float, *, units: bool) -> None:
        self.view, self.length, self.units = view, length, units
        self.band = 0.36 * length
        self.taken = {node: list(view.rays(node)) for node in view.structure.nodes}
        self._couples: list[tuple[complex, list[complex], float, Math]] = []

    def loads(self, loads: Iterable[Load]) -> None:
        spread = []
        for load in loads:
            if isinstance(load, NodeLoad):
                self._actions(self.view.node(load.node), self.taken[load.node], load.components)
            elif isinstance(load, PointLoad):
                point, tangent = self.view.along(load.member, float(load.at))
                values = load.components
                if (
                    values[2]
                    and not self.view.structure.is_grid
                    and (not load.at or load.at == load.member.length)
                ):
                    point += tangent * (-3 if load.at else 3)  # on the member, not the node
                self._actions(point, [tangent, -tangent], values)
            elif isinstance(load, DistributedLoad) and any(load.intensity):
                spread.append(load)
        self._bands(spread)

    def reactions(self, node: str, values: Sequence[Value]) -> None:
        """The forces and couples along its three freedoms."""
        self._actions(self.view.node(node), self.taken[node], values, reacting=True)

    def finish(self) -> None:
        """Couples come last, so that each can take the side that the forces have left clear."""
        for point, taken, value, label in self._couples:
            ways = sorted(_FACINGS, key=lambda way: _crowding(way, taken))
            self.couple(point, ways, value, label)

    def couple(
        self, point: complex, ways: Sequence[complex], value: float, label: Math | None
    ) -> None:
        """Facing whichever of `ways` lets it cross the least, and as long as it can be there."""
        options = (
            (arc_points(point, size * self.length, cmath.phase(way) - sweep / 2, sweep), way)
            for size, angle in ((0.38, 3.4), (0.42, 2.5), (0.62, 1.15), (0.8, 1.0))
            for way in ways
            for sweep in [math.copysign(angle, value)]
        )
        arc, facing = self.view.clearest(options, 0.55)
        self.view.arrow(arc, _FORCE, 1.7)
        around = sorted(COMPASS, key=lambda way: -round(alignment(way, facing), 2))
        if label:
            self.view.label(label, ((point + abs(arc[0] - point) * way, way) for way in around[:5]))

    def pair_half(self, point: complex, facing: complex, value: float) -> None:
        """One of the unit couples at a hinge, short enough to leave room for a reaction there."""
        sweep = math.copysign(1.5, value)
        arc = arc_points(point, 0.5 * self.length, cmath.phase(facing) - sweep / 2, sweep)
        self.view.arrow(arc, _FORCE, 1.7)
        self.view.label(Digits("1"), [(arc[n], arc[n] - point) for n in (2, 14)])

    def _reach(self, point: complex, side: complex) -> float:
        """An arrow's length. One whose tail ended on a member would look like a hanger."""
        room = self.view.free_run(point, side, self.length + 2)
        if room >= self.length + 2:
            return self.length
        return room - 2 if room - 2 >= self.band + 3.5 else max(self.length, room + 6)

    def _size(self, value: Value, unit: str, figures: int = 5) -> Math:
        return datum(size_of(value), unit) if self.units else on_figure(size_of(value), figures)

    def _actions(
        self,
        point: complex,
        taken: list[complex],
        values: Sequence[Value],
        *,
        reacting: bool = False,
    ) -> None:
        def crowding(way: complex) -> float:
            # A reaction that pointed at another support would run into that one's.
            room = 2 * self.length + 6
            blocked = reacting and self.view.free_run(point, way, room) < room
            return max(_crowding(way, taken), _IN_THE_WAY * 0.99 * blocked)

        figures = LABEL_FIGURES if reacting else 5
        kind = self.view.structure.kind
        for place, value in enumerate(values if kind is GRID else values[:2]):
            if not value:
                continue
            axis = self.view.direction(place)
            way, shift = axis * math.copysign(1, float(value)), 0j
            side, crowded = -way, crowding(-way)
            if crowded >= _IN_THE_WAY * 0.98 and (ahead := crowding(way)) < crowded:
                side, crowded = way, ahead
            if crowded >= _IN_THE_WAY:
                shift = 1.8 * min((1j * way, -1j * way), key=crowding)
            taken.append(side)
            near, far = point + shift + side, point + shift + side * self._reach(point, side)
            tail, tip = (near, far) if side == way else (far, near)
            self.view.arrow([tail, tip], _FORCE, 2.2)
            if kind.turns(place):  # a couple's vector has two heads
                self.view.arrow([tail, tip - 1.9 * way], _FORCE, 2.2)
            spots: list[Spot] = [
                (far, side),
                (far - side * 2, side * 1j),
                (far - side * 2, side * -1j),
            ]
            size = self._size(value, str(kind.force_dimension(place)), figures)
            self.view.label(size, spots[::-1] if axis == 1 else spots)
        if values[2] and kind is not GRID:
            size = self._size(values[2], "kN m", figures)
            self._couples.append((point, taken, float(values[2]), size))

    def _bands(self, loads: Sequence[DistributedLoad]) -> None:
        greatest = max((abs(float(w)) for load in loads for w in load.intensity), default=0)
        labels: dict[object, tuple[Number, list[Spot]]] = {}
        levels: dict[DistributedLoad, int] = {}
        for number, load in enumerate(loads):
            levels[load] = max((n + 1 for o, n in levels.items() if _overlap(o, load)), default=0)
            spots = self._band(load, greatest, 0.7 + levels[load] * (self.band + 5.5))
            first, last = load.intensity
            if first != last:
                labels |= {(number, n): (w, [spots[n]]) for n, w in ((0, first), (-1, last)) if w}
                continue
            run = next((key for key in labels if _runs_on(key, load)), None)
            labels[load] = first, max(labels.pop(run)[1] if run else [], spots, key=len)
        for w, spots in labels.values():
            middle = (spots[0][0] + spots[-1][0]) / 2
            nearest = sorted(spots, key=lambda spot: round(abs(spot[0] - middle), 3))
            self.view.label(datum(size_of(w), "kN/m", DATA_FIGURES if self.units else 5), nearest)

    def _band(self, load: DistributedLoad, greatest: float, gap: float) -> list[Spot]:
        """Draws a row of arrows, and returns places for its label from start to end."""
        view, start, end = self.view, float(load.start), float(load.end)
        first, last = map(float, load.intensity)
        count = max(2, math.ceil((end - start) * view.scale / _SPACING))
        places = [
            view.along(load.member, start + (end - start) * n / count) for n in range(count + 1)
        ]
        leading = max(first, last, key=abs)
        spots, tails = [], []
        for n, (point, tangent) in enumerate(places):
            way = {"x": 1, "n": 1j * tangent}.get(load.direction, 1j) * math.copysign(1, leading)
            w = (first + (last - first) * n / count) / leading
            height = self.band * w * (0.5 + 0.5 * abs(leading) / greatest)
            if abs(alignment(way, tangent)) > 0.97 and not isinstance(load.member.shape, Arc):
                side = point + 1j * tangent * (gap + 0.9)
                if n < count and w:
                    middle = side + tangent * _SPACING / 2
                    view.arrow(
                        [middle + k * way * math.copysign(1.3, w) for k in (-1, 1)], _LIGHT, 1.2
                    )
                spots.append((side, 1j * tangent))
                continue
            if load.projected:
                point -= way * max(alignment(point - other, way) for other, _ in places)
            tip = point - way * gap
            tails.append(tip - way * abs(height))
            if abs(height) > 1.4:
                view.arrow([tails[-1], tip] if w > 0 else [tip, tails[-1]], _LIGHT, 1.3)
            spots.append((tails[-1], -way))
        if tails:
            view.line(tails, _LIGHT)
        return spots


def _crowding(way: complex, taken: Sequence[complex]) -> float:
    return round(max(alignment(way, other) for other in taken), 6)


def _overlap(a: DistributedLoad, b: DistributedLoad) -> bool:
    shared = min(float(a.end), float(b.end)) - max(float(a.start), float(b.start))
    leading = (max(map(float, load.intensity), key=abs) for load in (a, b))
    opposed = a.direction == b.direction and math.prod(leading) < 0
    square = {a.direction, b.direction} == {"x", "y"}
    return a.member is b.member and shared > 0 and not (opposed or square)


def _runs_on(earlier: object, load: DistributedLoad) -> bool:
    """Whether a uniform load carries straight on from an earlier one, and can share its label."""
    if not isinstance(earlier, DistributedLoad):
        return False
    (ax, ay), (bx, by) = earlier.member.shape.chord, load.member.shape.chord
    return (
        (earlier.direction, earlier.intensity) == (load.direction, load.intensity)
        and earlier.projected == load.projected
        and earlier.member.ends[-1] == load.member.ends[0]
        and earlier.end == earlier.member.length
        and not load.start
        and ax * by == ay * bx
    )


def draw_tendons(view: View) -> None:
    """Dashed, with their depths exaggerated."""
    tendons = view.structure.tendons
    deepest = max((abs(float(x)) for tendon in tendons for x in tendon.depths), default=0) or 1
    for tendon in tendons:
        first, _, last = map(float, tendon.depths)
        points = []
        for t in (n / 20 for n in range(21)):
            depth = first + (last - first) * t + 4 * float(tendon.sag) * t * (1 - t)
            point, tangent = view.along(tendon.member, t * float(tendon.member.length))
            points.append(point - 4.5j * tangent * depth / deepest)
        view.line(points, Pen(0.3, dashed=True))
