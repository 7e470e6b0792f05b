"""A released structure with its loads, its reactions and the forces in its ties."""

from __future__ import annotations

from collections.abc import Sequence

from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.document import maths
from qgen.document.drawing import Drawing, Pen
from qgen.errors import listed
from qgen.explain.figures.diagrams import Held, label_ties
from qgen.explain.figures.fitting import SMALL, fitted
from qgen.explain.figures.loads import Arrows
from qgen.explain.figures.view import FAINT, HINGE_RADIUS, OUTLINE, PENS, View
from qgen.explain.numbers import on_figure
from qgen.explain.wording import described
from qgen.structure.model import Load
from qgen.structure.quantities import MemberQuantity, Quantity, at_node, axial_force, reactions

_CUT_AT = 0.62
"""How far along a tie a cut is drawn."""


def free_body(
    solution: Solution,
    system: ForceSystem,
    loads: Sequence[Load],
    held: Held,
    *,
    whole: bool = False,
) -> Drawing:
    """The released structure, or the `whole` one, under `loads`, with reactions and bar forces."""
    structure = solution.structure
    releases = [each for each in solution.redundants if isinstance(each, MemberQuantity)]
    releases *= not whole
    cut = [each.member for each in releases if each.member.type != "beam"]

    def draw(view: View) -> None:
        arrows = Arrows(view, 9, units=False)
        view.draw_members(leave_out=[*cut, *solution.slack])
        for member in solution.slack:
            view.line(view.course(member), FAINT)
        view.draw_joints(but=[each.end for each in releases if each.kind == "M"])
        for each in releases:
            # At a fixed end, the unit couple is drawn once, as the reaction.
            footing = each.end in structure.supports and len(view.rays(str(each.end))) == 1
            acting = bool(system.force(each)) and not (footing and each.kind == "M")
            _draw_release(view, arrows, each, acting=acting)
        arrows.loads(loads)
        for node in structure.supports:
            forces = [held(system.force(at_node(kind, node))) for kind in structure.kind.reactions]
            arrows.reactions(node, forces)
        arrows.finish()
        label_ties(view, system, held)

    forces: list[Quantity] = [*reactions(structure)]
    forces += (axial_force(m) for m in structure.ties)
    values = [
        f"the {described(each, structure)} is {maths.plain(on_figure(held(value)))}"
        for each in forces
        if (value := system.force(each))
    ]
    description = f"A free body, in which {listed(values or ['there is no reaction'])}."
    return fitted(structure, SMALL, draw, description)


def _draw_release(view: View, arrows: Arrows, release: MemberQuantity, *, acting: bool) -> None:
    """A cut or a hinge, with the pair of unit actions across it if they are `acting`."""
    member = release.member
    if member.type != "beam":
        course = view.course(member)
        point, tangent = view.along(member, float(member.shape.length) * _CUT_AT)
        gap = min(2.8, abs(course[1] - course[0]) / 5) if acting else 1.0
        for side, rest in ((-1, course[:1]), (1, course[1:])):
            path = [*rest[::-1], point + side * tangent * (0.5 if acting else gap)]
            if acting:
                view.arrow(path, PENS[member.type], gap * 0.7)
            else:
                view.line(path, PENS[member.type])
        return
    point, tangent = view.along(member, float(release.at))
    if release.end is not None and (
        release.kind != "M" or len(view.structure.rigid_members_at(release.end)) > 2
    ):
        point += view.hinge_offset(member, release.end)
    if release.kind != "M":
        for shift in (-0.4, 0.4):
            view.line([point + tangent * complex(shift, y) for y in (1.5, -1.5)], OUTLINE)
        if acting and not view.structure.is_grid:
            for side in (-1, 1):  # on the part behind the cut, and on the part ahead
                way = -side * tangent if release.kind == "N" else side * tangent * 1j
                middle = (
                    point + side * tangent * 2.4 + (2.4j * tangent if release.kind == "N" else 0)
                )
                half = way * (1.9 if release.kind == "N" else 3.4)
                view.arrow([middle - half, middle + half], Pen(0.3), 1.5)
            view.label(
                maths.Digits("1"), [(point + 3.5j * tangent * s, 1j * tangent * s) for s in (1, -1)]
            )
        return
    view.circle(point, HINGE_RADIUS, OUTLINE)
    if acting:
        for side in (-1, 1):
            arrows.pair_half(point, side * tangent, -side)
