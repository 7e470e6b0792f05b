"""The whole figures of a paper and of its solution."""

from __future__ import annotations

import cmath
from collections.abc import Mapping

from qgen.analysis.statics import ForceSystem
from qgen.document import maths
from qgen.document.blocks import spelled
from qgen.document.canvas import arc_points, unit_vector
from qgen.document.drawing import Drawing, Pen
from qgen.errors import listed
from qgen.explain.description import description as in_words
from qgen.explain.description import place_on
from qgen.explain.figures.diagrams import Held, draw_diagram, label_ties, salient_words
from qgen.explain.figures.dimensions import draw_dimensions, draw_dimensions_along, draw_radii
from qgen.explain.figures.fitting import LARGE, MEDIUM, SMALL, fitted
from qgen.explain.figures.grids import draw_grid_dimensions
from qgen.explain.figures.loads import Arrows, draw_tendons
from qgen.explain.figures.points import mark_false_joints, mark_sections
from qgen.explain.figures.supports import draw_support
from qgen.explain.figures.traces import zeros_in
from qgen.explain.figures.view import FAINT, HINGE_RADIUS, OUTLINE, PENS, View, as_complex
from qgen.explain.numbers import datum
from qgen.explain.wording import DIAGRAM_NAMES
from qgen.questions.conventions import WAYS
from qgen.stiffness.results import StiffnessSolution
from qgen.structure.geometry import Arc
from qgen.structure.model import Kink, Member, Structure
from qgen.structure.sections import Section, sections_loaded

_GREY = 0.45
_ROOM_TO_DRAW = 16 + 17j


def problem_figure(
    structure: Structure, *, small: bool = False, points: Mapping[str, Section] | None = None
) -> Drawing:
    """`points` are those that the question asks about, by the letters that mark them."""
    marked = points or {}
    sections = [*sections_loaded(structure), *marked.values()]

    def draw(view: View) -> None:
        arrows = Arrows(view, 13, units=True)
        for node in structure.supports:
            arrows.taken[node] += draw_support(view, node)
        view.draw_members()
        view.draw_joints()
        mark_false_joints(view)
        draw_tendons(view)
        arrows.loads(structure.given_loads)
        arrows.finish()
        _mark_kinks(view)
        mark_sections(view, marked)
        draw_dimensions_along(view, sections)
        (draw_grid_dimensions if structure.is_grid else draw_dimensions)(view, sections)
        draw_radii(view)

    description = f"{_geometry(structure)} {spelled(in_words(structure))}".strip()
    for name, (member, at) in marked.items():
        description += f" {name} is marked on {member.name} at {spelled(place_on(member, at))}."
    return fitted(structure, MEDIUM if small else LARGE, draw, description)


def outline_figure(structure: Structure, *, beams_only: bool) -> Drawing:
    """To draw on."""

    def draw(view: View) -> None:
        for member in view.members:
            view.line(view.course(member), Pen(0.35 if member.type == "beam" else 0.2, _GREY))
        for node in () if beams_only else structure.supports:
            draw_support(view, node)
        for node in (each for each in structure.nodes if view.rays(each)):
            if _is_hinged(structure, node):
                view.circle(view.node(node), HINGE_RADIUS, Pen(0.2, _GREY))
            else:
                view.circle(view.node(node), 0.45, Pen(0.1, _GREY), _GREY)
        view.leave_room(view.low - _ROOM_TO_DRAW, view.high + _ROOM_TO_DRAW)

    members = structure.beams if beams_only else ()
    return fitted(structure, MEDIUM - 8j, draw, "An outline of the structure, to draw on.", members)


def diagram_figure(
    system: ForceSystem, action: str, held: Held | None, *, small: bool = True
) -> Drawing:
    """With no `held`, it is a final diagram."""
    structure = system.statics.structure

    def draw(view: View) -> None:
        draw_diagram(view, system, action, (5.5 if action == "N" else 8) if small else 12, held)
        for member in view.members:
            view.line(view.course(member), Pen(0.5 if member.type == "beam" else 0.22))
        if action == "N":
            label_ties(view, system, held)
        for beam in structure.beams if action == "M" and not held else ():
            for t in (t for piece in system.diagram("M", beam) for t in zeros_in(piece)):
                view.circle(
                    view.along(beam, t * float(system.statics.paths[beam].scale))[0], 0.7, OUTLINE
                )

    description = f"The {DIAGRAM_NAMES[action]} diagram. {salient_words(system, action)}"
    members = () if action == "N" else structure.beams
    return fitted(structure, SMALL if small else MEDIUM, draw, description, members)


def deflected_figure(stiffness: StiffnessSolution, *, small: bool = False) -> Drawing:
    structure, greatest = stiffness.structure, stiffness.scales["translation"]
    scale = (4.5 if small else 7) / (greatest or 1)

    def draw(view: View) -> None:
        shifts = {n: view.shift(x) * scale for n, x in stiffness.response.movements.items()}
        for member in structure.members.values():
            view.line(view.course(member), FAINT)
        for node in structure.supports:
            draw_support(view, node, shifts[node])
        for member in structure.members.values():
            moved = [view.shift(xy) * scale for xy in stiffness.deflections(member)]
            step = float(member.length) / (len(moved) - 1)
            along = [view.along(member, step * n)[0] for n in range(len(moved))]
            points = along if member.type == "beam" else view.course(member)
            view.line([p + d for p, d in zip(points, moved, strict=True)], PENS[member.type])
        for node in (each for each in structure.nodes if _is_hinged(structure, each)):
            view.circle(view.node(node) + shifts[node], HINGE_RADIUS, OUTLINE)

    ways, moves = WAYS[structure.kind][: structure.kind.translations], []
    for node, movement in stiffness.response.movements.items():
        pairs = zip(ways, movement, strict=False)
        if own := [way[int(x < 0)] for way, x in pairs if abs(x) > 0.02 * greatest]:
            moves.append(f" {node} moves {listed(own)}.")
    description = "The deflected shape over the unloaded structure." + "".join(moves)
    return fitted(structure, SMALL if small else MEDIUM, draw, description)


def angle_figure(structure: Structure) -> Drawing:
    """Shows that θ is measured at the centre of each arc, from its first end."""
    arcs = [beam for beam in structure.beams if isinstance(beam.shape, Arc)]

    def draw(view: View) -> None:
        for beam in view.members:
            view.line(view.course(beam), Pen(0.5))
        for beam in arcs:
            _define_angle(view, beam)

    description = f"The angle theta, measured at the centre {angle_starts(structure)}."
    return fitted(structure, 60 + 26j, draw, description, structure.beams)


def angle_starts(structure: Structure) -> str:
    arcs = (beam for beam in structure.beams if isinstance(beam.shape, Arc))
    return listed(f"from {beam.ends[0]} along {beam.name}" for beam in arcs)


def _is_hinged(structure: Structure, node: str) -> bool:
    return any(node in beam.hinges for beam in structure.beams)


def _geometry(structure: Structure) -> str:
    points = listed(
        f"{name} at ({', '.join(maths.plain(datum(each, 'm')) for each in point)})"
        for name, point in structure.nodes.items()
    )
    members = listed(
        f"{m.type} {m.name} from {' to '.join(m.ends)}" for m in structure.members.values()
    )
    return f"The structure and its loads. Its nodes are {points}. Its members are {members}."


def _mark_kinks(view: View) -> None:
    """With the two sides drawn, much exaggerated, beside the member."""
    for kink in view.structure.loads:
        if isinstance(kink, Kink) and kink.angle:
            point, tangent = view.along(kink.member, float(kink.at))
            top = view.across(tangent)
            bend = top * (1.2 if float(kink.angle) > 0 else -1.2)
            options = [
                [
                    middle - 3 * tangent + bend / 2,
                    middle - bend / 2,
                    middle + 3 * tangent + bend / 2,
                ]
                for middle in (point + top * gap for gap in (-3.5, 3.5, -7, 7))
            ]
            line = min(options, key=lambda each: sum(view.near_ink(each, 1.2)))
            view.line(line, Pen(0.3, dashed=True))
            out = unit_vector(line[1] - point)
            view.label(
                maths.Word("kink"), [(line[1], out), (line[0], -tangent), (line[2], tangent)]
            )


def _define_angle(view: View, beam: Member) -> None:
    """A centre that is far off is left out, with the radii pointing to it."""
    assert isinstance(beam.shape, Arc)
    centre, start = (as_complex(p) * view.scale for p in (beam.shape.centre, beam.shape.start))
    sweep = beam.shape.turn * min(0.9, 0.6 * float(beam.shape.sweep.radians))
    radius, near = abs(start - centre), abs(start - centre) < 45
    inner, marked = (0, max(radius / 2.5, 2)) if near else (radius - 16, radius - 11)
    bearing = cmath.phase(start - centre)
    for angle in (bearing, bearing + sweep):
        ends = (centre + cmath.rect(r, angle) for r in (inner, radius))
        view.line([view.project(point) for point in ends], Pen(0.12))
    arc = [view.project(point) for point in arc_points(centre, marked, bearing, sweep, 12)]
    view.arrow(arc, Pen(0.18), 1.3)
    view.label(maths.Letter("θ"), [(arc[6], arc[6] - view.project(centre))], turn=-1)
