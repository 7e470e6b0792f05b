"""A mechanism, drawn over the structure that it came from."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qgen.analysis.mechanism import Link, Mechanism
from qgen.document import maths
from qgen.document.drawing import Drawing, Pen
from qgen.document.placing import COMPASS
from qgen.errors import listed
from qgen.exact.number import Number
from qgen.explain.figures.fitting import MEDIUM, fitted
from qgen.explain.figures.supports import draw_support
from qgen.explain.figures.view import FAINT, HINGE_RADIUS, OUTLINE, PENS, View
from qgen.explain.numbers import on_figure, size_of
from qgen.explain.wording import described
from qgen.structure.geometry import Arc
from qgen.structure.model import NodeLoad, PointLoad
from qgen.structure.quantities import MemberQuantity, NodeQuantity, axis_of

_GREATEST = 10.0
_THREAD = Pen(0.15)

Moved = tuple[complex, complex]
"""A point on the page, and its movement before that is scaled."""


def mechanism_figure(mechanism: Mechanism) -> Drawing:
    structure, quantity = mechanism.structure, mechanism.quantity
    nodes = {name: mechanism.at_node(name) for name in structure.nodes}
    links, cut = list(mechanism.links()), mechanism.cut

    def draw(view: View) -> None:
        at_node = {n: (view.node(n), view.shift(each)) for n, each in nodes.items()}
        bodies = [(link.member, _trace(view, link)) for link in links]
        bodies += [(tie, [at_node[end] for end in tie.ends]) for tie in structure.ties]
        greatest = max(abs(shift) for _, body in bodies for _, shift in body)
        scale = min(_GREATEST, abs(view.high - view.low) / 9) / (greatest or 1)
        for node in structure.supports:
            if node != getattr(quantity, "node", None):
                draw_support(view, node, at_node[node][1] * scale)
        for member in structure.members.values():
            view.line(view.course(member), FAINT)
        for member, body in bodies:
            points = [point + shift * scale for point, shift in body]
            for line in _halves(points) if member is cut and member.type != "beam" else [points]:
                view.line(line, PENS[member.type])
        if isinstance(quantity, MemberQuantity) and quantity.kind in ("N", "V"):
            ends = [
                (p + d * scale, p) for m, body in bodies if m is cut for p, d in (body[0], body[-1])
            ]
            place = view.along(quantity.member, float(quantity.at))[0]
            gap = [
                moved
                for moved, p in ends
                if abs(p - place) < 1e-6 or quantity.member.type != "beam"
            ]
            middle = (gap[0] + gap[-1]) / 2
            view.label(
                maths.Word("gap 1" if quantity.kind == "N" else "slip 1"),
                [(middle, way) for way in COMPASS],
            )
        for point, shift in _pins(view, mechanism, at_node, links):
            view.circle(point + shift * scale, HINGE_RADIUS, OUTLINE)
        for point, way, size in _measured(view, mechanism):
            tip = point + way * float(size) * scale
            view.line([point, tip], _THREAD)
            out = way * (1 if float(size) > 0 else -1)
            spots = [(tip, out), ((point + tip) / 2, out * 1j), ((point + tip) / 2, out * -1j)]
            view.label(on_figure(size_of(size)), [*spots, (point, -out)], turn=-1)

    still = [
        name for name, movement in nodes.items() if not any(movement[: structure.kind.translations])
    ]
    description = f"The mechanism for the {described(quantity, structure)}, over the structure."
    description += f" It does not move at {listed(still)}." if still else ""
    return fitted(structure, MEDIUM, draw, description)


def _trace(view: View, link: Link) -> list[Moved]:
    steps = 16 if isinstance(link.member.shape, Arc) else 1
    start, end = float(link.start), float(link.end)
    anchor = view.in_plan(link.member, float(link.anchor))[0]
    first, second, third = map(float, link.movement)
    moved = []
    for s in (start + (end - start) * n / steps for n in range(steps + 1)):
        arm = view.in_plan(link.member, s)[0] - anchor
        if view.structure.is_grid:
            shift = 1j * (first + second * arm.imag - third * arm.real)
        else:
            shift = complex(first, second) + 1j * third * arm
        moved.append((view.along(link.member, s)[0], shift))
    return moved


def _halves(points: Sequence[complex]) -> list[list[complex]]:
    """A line with a gap in its first leg."""
    run = points[1] - points[0]
    return [[points[0], points[0] + 0.42 * run], [points[0] + 0.58 * run, *points[1:]]]


def _pins(
    view: View, mechanism: Mechanism, at_node: dict[str, Moved], links: Sequence[Link]
) -> Iterator[Moved]:
    structure, quantity = mechanism.structure, mechanism.quantity
    for node, members in structure.members_at.items():
        if len(structure.rigid_members_at(node)) < len(members):
            yield at_node[node]
    if isinstance(quantity, MemberQuantity) and quantity.kind == "M":
        for link in (each for each in links if each.member is quantity.member):
            body = _trace(view, link)
            yield from (body[n] for n, at in ((0, link.start), (-1, link.end)) if at == quantity.at)


def _measured(view: View, mechanism: Mechanism) -> Iterator[tuple[complex, complex, Number]]:
    """Where the released support, each point force and each hinge move, the way, and how far."""
    structure, quantity, seen = mechanism.structure, mechanism.quantity, set()
    wanted: list[tuple[complex, int, Number]] = []
    if isinstance(quantity, NodeQuantity):
        axis = axis_of(quantity)
        wanted.append((view.node(quantity.node), axis, mechanism.at_node(quantity.node)[axis]))
    for load, axis_loaded, _, movement in mechanism.terms:
        if isinstance(load, NodeLoad):
            wanted.append((view.node(load.node), axis_loaded or 0, movement))
        elif isinstance(load, PointLoad):
            wanted.append((view.along(load.member, float(load.at))[0], axis_loaded or 0, movement))
    vertical = structure.kind.translations - 1
    for node in sorted({node for beam in structure.beams for node in beam.hinges}):
        wanted.append((view.node(node), vertical, mechanism.at_node(node)[vertical]))
    for point, axis, movement in wanted:
        if movement and not structure.kind.turns(axis) and (point, axis) not in seen:
            seen.add((point, axis))
            yield point, view.direction(axis), movement
