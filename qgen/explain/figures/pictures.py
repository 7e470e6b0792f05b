"""The whole figures of a paper and of its solution."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Sequence

from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.document import maths
from qgen.document.canvas import arc_points
from qgen.document.drawing import Drawing, Pen
from qgen.errors import listed
from qgen.explain.figures.diagrams import draw_diagram, label_ties
from qgen.explain.figures.dimensions import draw_dimensions, draw_radii
from qgen.explain.figures.grids import draw_grid_dimensions, draw_grid_support
from qgen.explain.figures.loads import Arrows, draw_tendons
from qgen.explain.figures.supports import draw_support
from qgen.explain.figures.view import HINGE_RADIUS, OUTLINE, PENS, View, as_complex
from qgen.explain.numbers import LABEL_FIGURES, datum
from qgen.explain.wording import DIAGRAM_NAMES
from qgen.stiffness.results import StiffnessSolution
from qgen.structure.geometry import Arc
from qgen.structure.model import Load, Member, Structure
from qgen.structure.quantities import MemberQuantity, at_node

FULL_WIDTH, HALF_WIDTH = 166.0, 82.0
_LARGE, MEDIUM, _SMALL = 112 + 56j, 100 + 42j, 60 + 38j
FAINT = Pen(0.25, grey=0.55, dashed=True)


def problem_figure(structure: Structure, *, small: bool = False) -> Drawing:
    grid = structure.is_grid

    def draw(view: View) -> None:
        arrows = Arrows(view, 13, units=True)
        for node in structure.supports:
            arrows.taken[node] += (draw_grid_support if grid else draw_support)(view, node)
        view.draw_members()
        view.draw_joints()
        draw_tendons(view)
        arrows.loads(structure.given_loads)
        (draw_grid_dimensions if grid else draw_dimensions)(view)
        draw_radii(view)

    points = listed(
        f"{name} at ({', '.join(maths.plain(datum(each, 'm')) for each in point)})"
        for name, point in structure.nodes.items()
    )
    description = f"The structure and its loads, with {points}."
    return fitted(structure, MEDIUM if small else _LARGE, draw, description)


def free_body(solution: Solution, system: ForceSystem, loads: Sequence[Load]) -> Drawing:
    """The released structure under `loads`, with its reactions and its bar forces."""
    structure = solution.structure
    releases = [each for each in solution.redundants if isinstance(each, MemberQuantity)]
    cut = [each.member for each in releases if each.member.type != "beam"]

    def draw(view: View) -> None:
        arrows = Arrows(view, 9, units=False)
        view.draw_members(leave_out=[*cut, *solution.slack])
        for member in solution.slack:
            view.line(view.course(member), FAINT)
        for each in releases:
            _draw_release(view, arrows, each, acting=bool(system.force(each)))
        view.draw_joints()
        arrows.loads(loads)
        for node in structure.supports:
            forces = [system.force(at_node(kind, node)) for kind in structure.kind.reactions]
            arrows.at_node(node, forces, LABEL_FIGURES)
        label_ties(view, system)

    return fitted(structure, _SMALL, draw, "The loads, reactions and bar forces of this system.")


def diagram_figure(system: ForceSystem, action: str, *, final: bool = False) -> Drawing:
    structure = system.statics.structure

    def draw(view: View) -> None:
        draw_diagram(view, system, action, 12 if final else 8)
        for member in view.members:
            view.line(view.course(member), Pen(0.5 if member.type == "beam" else 0.22))
        if action == "N":
            label_ties(view, system)
        for beam in () if final else structure.beams:
            _define_angle(view, beam)

    description = f"The {DIAGRAM_NAMES[action]} diagram."
    members = () if action == "N" else structure.beams
    return fitted(structure, MEDIUM if final else _SMALL, draw, description, members)


def deflected_figure(stiffness: StiffnessSolution) -> Drawing:
    structure, greatest = stiffness.structure, stiffness.scales["translation"]

    def draw(view: View) -> None:
        for member in structure.members.values():
            view.line(view.course(member), FAINT)
        for member in structure.members.values():
            moved = [view.shift(xy) * 7 / (greatest or 1) for xy in stiffness.deflections(member)]
            step = float(member.length) / (len(moved) - 1)
            along = [view.along(member, step * n)[0] for n in range(len(moved))]
            points = along if member.type == "beam" else view.course(member)
            view.line([p + d for p, d in zip(points, moved, strict=True)], PENS[member.type])

    return fitted(structure, MEDIUM, draw, "The deflected shape over the unloaded structure.")


def fitted(
    structure: Structure,
    room: complex,
    draw: Callable[[View], None],
    description: str,
    only: Sequence[Member] = (),
) -> Drawing:
    """Draws again, smaller, if arrows and labels make the figure wider than its place."""
    limit = HALF_WIDTH if room == _SMALL else FULL_WIDTH
    for _ in range(4):
        view = View(structure, room, only or structure.members.values())
        draw(view)
        view.name_nodes()
        drawing = view.finish(description)
        if (excess := drawing.size.real - limit) <= 0:
            break
        room = complex(max((view.high - view.low).real - excess - 1, 20), room.imag)
    return drawing


def _draw_release(view: View, arrows: Arrows, release: MemberQuantity, *, acting: bool) -> None:
    """A cut or a hinge, with the pair of unit actions across it if they are `acting`."""
    member = release.member
    if member.type != "beam":
        course = view.course(member)
        point, tangent = view.along(member, float(member.shape.length) * 0.62)
        gap = min(2.8, abs(course[1] - course[0]) / 5) if acting else 1.0
        for side, rest in ((-1, course[:1]), (1, course[1:])):
            path = [*rest[::-1], point + side * tangent * (0.5 if acting else gap)]
            if acting:
                view.arrow(path, PENS[member.type], gap * 0.7)
            else:
                view.line(path, PENS[member.type])
        return
    point, tangent = view.along(member, float(release.at))
    if release.end is not None:
        point += view.hinge_offset(member, release.end)
    if release.kind != "M":
        for shift in (-0.4, 0.4):
            view.line([point + tangent * complex(shift, y) for y in (1.5, -1.5)], OUTLINE)
        return
    view.circle(point, HINGE_RADIUS, OUTLINE)
    if acting:
        arrows.couple(point - tangent, -tangent, 1, maths.Digits("1"))
        arrows.couple(point + tangent, tangent, -1, None)


def _define_angle(view: View, beam: Member) -> None:
    """Shows that θ is measured at the centre of an arc, from its first end."""
    if isinstance(beam.shape, Arc) and float(beam.shape.radius) * view.scale < 40:
        centre, start = (as_complex(p) * view.scale for p in (beam.shape.centre, beam.shape.start))
        sweep = beam.shape.turn * min(0.9, 0.6 * float(beam.shape.sweep.radians))
        legs = [start, centre, centre + (start - centre) * cmath.rect(1, sweep)]
        arc = arc_points(
            centre, min(3.5, abs(start - centre) / 3), cmath.phase(start - centre), sweep
        )
        for line in (legs, arc):
            view.line([view.project(point) for point in line], Pen(0.12))
        middle = arc[len(arc) // 2]
        view.label(maths.Letter("θ"), [(view.project(middle), view.project(middle - centre))])
