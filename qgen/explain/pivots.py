"""How the parts of a mechanism turn, and the geometry that gives their angles."""

from __future__ import annotations

from collections.abc import Iterator

from qgen.analysis.linkage import Linkage, Rigid
from qgen.analysis.resultants import Action
from qgen.document import maths
from qgen.document.blocks import Block, Paragraph, Step, Text, joined, joined_by, phrase
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.errors import listed
from qgen.exact.number import Vector
from qgen.explain.numbers import size_of
from qgen.explain.terms import term_in
from qgen.explain.working import Working
from qgen.questions.conventions import WAYS
from qgen.structure.geometry import between
from qgen.structure.model import Structure

_PIVOTS = (
    "A point moves square to the line from its pivot. So the pivot of a part lies on the normal to "
    "any roller that it has, and in line with each hinge that it shares and the pivot of the part "
    "across that hinge. Two such lines fix it."
)


def angles_found(linkage: Linkage, show: Working) -> Iterator[Block]:
    structure, turning = linkage.structure, linkage.turning
    names: dict[Rigid, Math] = {
        each: tex(rf"\varphi_{{{n}}}" if turning[1:] else r"\varphi")
        for n, each in enumerate(turning, 1)
    }
    clauses = [_motion(each, names.get(each), structure, show) for each in linkage.rigids]
    sense = " Angles are small, and positive anticlockwise." * bool(turning)
    if any(each.pivot not in structure.nodes.values() for each in turning) and show.first_time(
        _PIVOTS
    ):
        yield Paragraph(_PIVOTS)
    yield Paragraph(phrase("Then #1.#2", joined_by(clauses, "; "), sense), leads_in=bool(turning))
    if not turning:
        return
    for node, axis, *pair in linkage.joints():
        point = structure.nodes[node]
        sides = (
            term_in(names[x], Action(2, point, 1, (x.arm(point, axis),)), show)
            if x.angle
            else show.number(x.motion[axis], inline=True)
            for x in pair
        )
        yield Step(f"{node} moves {('right', 'up')[axis]} by", tex("#1=#2", *sides))
    if len(sides_of_cut := linkage.parallel()) == 2:
        yield Step("The two sides stay parallel", tex("#1=#2", *(names[x] for x in sides_of_cut)))
    if terms := linkage.opening():
        opening = maths.summed(term_in(names[rigid], action, show) for rigid, action in terms)
        yield Step("The release moves by 1", tex("#1=1", opening))
    results = [maths.equation(name, show.amount(x.angle, "rad")) for x, name in names.items()]
    yield Step("So", joined(results))


def _motion(rigid: Rigid, angle: Math | None, structure: Structure, show: Working) -> Text:
    names = [f"the {end} end of {each.name}" if end else each.name for each, end in rigid.members]
    subject, one = listed(names), "s" * (len(names) == 1)
    if angle:
        return phrase(
            "#1 turn#2 through #3 about #4",
            subject,
            one,
            angle,
            _point(rigid.pivot, structure, show),
        )
    ways = zip(rigid.motion, WAYS[structure.kind][:2], strict=False)
    shifts: list[Text] = [
        [show.number(size_of(x), inline=True), " ", way[float(x) < 0]] for x, way in ways if x
    ]
    if shifts:
        return phrase("#1 slide#2 #3 without turning", subject, one, joined(shifts))
    return f"{subject} stay{one} still"


def _point(point: Vector, structure: Structure, show: Working) -> Text:
    """By the node that it is at, or else in line with."""
    gaps = {name: between(place, point) for name, place in structure.nodes.items()}
    node = min(gaps, key=lambda n: (sum(map(bool, gaps[n])), sum(abs(float(x)) for x in gaps[n])))
    ways = (("right of", "left of"), ("above", "below"))
    offsets: list[Text] = [
        [show.amount(size_of(gap), "m"), " ", way[float(gap) < 0]]
        for gap, way in zip(gaps[node], ways, strict=True)
        if gap
    ]
    return phrase("the point #1 #2", joined(offsets), node) if offsets else node
