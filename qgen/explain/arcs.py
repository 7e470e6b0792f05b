"""What an arc adds to the working: its angle, its lever arms, and the resultant of its load."""

from __future__ import annotations

import cmath
from collections.abc import Iterator

from qgen.analysis.curves import CONSTANT, COS, LINEAR, NOTHING, SIN, Curve
from qgen.analysis.diagrams import Path
from qgen.analysis.statics import ForceSystem
from qgen.document import maths
from qgen.document.blocks import Block, Figure, Panel, Paragraph, Text, phrase
from qgen.document.maths import Math, row
from qgen.document.notation import tex
from qgen.exact.number import ONE, Number
from qgen.explain.calculator import calculated
from qgen.explain.expressions import raised
from qgen.explain.figures.pictures import angle_figure, angle_starts
from qgen.explain.figures.view import as_complex
from qgen.explain.integrals import written_out
from qgen.explain.numbers import size_of
from qgen.explain.working import Working
from qgen.structure.geometry import Arc
from qgen.structure.model import DistributedLoad, Member, Structure

_THETA = maths.Letter("θ")
_SIN, _COS = Curve({SIN: ONE}), Curve({COS: ONE})
_VERSINE, _LAG = Curve({CONSTANT: ONE}) - _COS, Curve({LINEAR: ONE}) - _SIN
_FORMS = ((_VERSINE, CONSTANT, r"(1-\cos\theta)"), (_LAG, LINEAR, r"(\theta-\sin\theta)"))
_IN_A_PLANE = (
    "A section lies #1 #4 #3 and #2 #5 it, which are the lever arms of the "
    "vertical and the horizontal force at #3. With the moment at #3 and that of any load between,"
)
_IN_A_GRID = (
    "Any moment and torque at #3 turn with the section. The vertical force at #3 has the lever "
    "arm #1 for bending, and #2 for twisting. "
)
_LOAD_IN_A_GRID = (
    r"Integrating those arms, a uniform load $w$ on the radius $R$ gives $wR^2(1-\cos\theta)$ and "
    r"$wR^2(\theta-\sin\theta)$. "
)
_CENTROID = (
    "The load on #1 is spread over #2 of arc, so it comes to #3. It acts at the centroid of the "
    "arc, which for a half-angle of #4 lies on the middle radius, #5 from the centre. That is #6 "
    "along $x$ and #7 along $y$ from #8."
)


def angle_sketch(structure: Structure, show: Working) -> Iterator[Block]:
    if show.first_time((_THETA, structure)) and show.first_time(drawing := angle_figure(structure)):
        caption = phrase(r"The angle $\theta$, measured #1", angle_starts(structure))
        yield Figure([Panel(drawing, caption)])


def arc_loads(structure: Structure, show: Working) -> Iterator[Block]:
    """Where the resultant of a load along an arc comes from."""
    for load in (each for each in structure.loads if isinstance(each, DistributedLoad)):
        (w, last), shape, name = load.intensity, load.member.shape, load.member.name
        if not isinstance(shape, Arc) or not (w or last) or (load.direction == "n" and w == last):
            continue
        length = load.end - load.start
        half = length / shape.radius / 2
        reach = tex(r"#1\sin#2/#2", show.factor(shape.radius), show.factor(half))
        if w != last or load.projected or not (distance := calculated(reach)):
            yield Paragraph(f"The load on {name} is replaced by its resultant, on its centroid.")
            continue
        force = show.product(size_of(w), length)
        whole = maths.equation(force, show.result(size_of(w) * length, force, "kN"))
        lever = maths.equation(reach, maths.with_unit(maths.number(distance, show.figures), "m"))
        sizes = show.amount(length, "m"), whole, show.amount(half, "rad"), lever
        centre, middle = as_complex(shape.centre), float(load.start + load.end) / 2
        radial = (as_complex(shape.start) - centre) / float(shape.radius)
        centroid = centre + distance * radial * cmath.rect(
            1, shape.turn * middle / float(shape.radius)
        )
        origin = max(structure.supports, key=lambda node: len(structure.supports[node].restraints))
        offset = centroid - as_complex(structure.nodes[origin])
        arms = (
            maths.with_unit(maths.number(round(x, 9), 4), "m") for x in (offset.real, offset.imag)
        )
        yield Paragraph(phrase(_CENTROID, name, *sizes, *arms, origin))


def lever_arms(system: ForceSystem, arc: Member, show: Working) -> Text:
    """The sentence that leads to `built_up`."""
    path = system.statics.paths[arc]
    arms = (_SIN * path.scale, _VERSINE * path.scale) if arc.in_grid else path.position
    signs = [_side(each, path) for each in arms]
    first, second = (_arm(each * sign, show) for each, sign in zip(arms, signs, strict=True))
    ways = (
        "to the right of" if signs[0] == 1 else "to the left of",
        "above" if signs[1] == 1 else "below",
    )
    loaded = any(
        isinstance(x, DistributedLoad) and x.member is arc for x in system.statics.structure.loads
    )
    wording = f"{_IN_A_GRID}{_LOAD_IN_A_GRID * loaded}So" if arc.in_grid else _IN_A_PLANE
    return phrase(wording, first, second, arc.ends[0], *ways)


def built_up(system: ForceSystem, action: str, arc: Member, curve: Curve, show: Working) -> Math:
    """An internal force, as each force at the first end times its lever arm or direction cosine."""
    terms, rest = list[Math](), curve
    for size, shape in _from_the_first_end(system, action, arc):
        if size and shape:
            rest, lone = rest - shape * size, shape.terms == {CONSTANT: ONE}
            arm = _arm(shape, show)
            terms.append(show.number(size) if lone else tex("#1(#2)", show.factor(size), arm))
    if rest:
        terms.append(_of_the_load(rest, system.statics.paths[arc].scale, show))
    return maths.summed(terms)


def _from_the_first_end(
    system: ForceSystem, action: str, arc: Member
) -> list[tuple[Number, Curve]]:
    assert isinstance(arc.shape, Arc)
    path, turn = system.statics.paths[arc], ONE * arc.shape.turn
    own, V, M = (
        system.diagram(x, arc)[0].curve.at(path.start)
        for x in system.statics.structure.kind.actions
    )
    if arc.in_grid:
        return {
            "M": [(M, _COS), (own * turn, _SIN), (V, _SIN * path.scale)],
            "T": [(own, _COS), (-M * turn, _SIN), (-V * turn, _VERSINE * path.scale)],
        }.get(action, [(V, Curve({CONSTANT: ONE}))])
    if action != "M":
        across = (V * turn, _SIN * -ONE) if action == "N" else (own * turn, _SIN)
        return [(own if action == "N" else V, _COS), across]
    (tx, ty), (x, y) = (each.at(path.start) for each in path.tangent), path.position
    arms = ((V * tx - own * ty, x), (V * ty + own * tx, y))
    return [
        (M, NOTHING + ONE),
        *((F * _side(arm, path), arm * _side(arm, path)) for F, arm in arms),
    ]


def _side(arm: Curve, path: Path) -> Number:
    """Its sign half-way round."""
    return ONE if arm.approximately_at(float(path.end.t) / 2) >= 0 else -ONE


def _of_the_load(curve: Curve, radius: Number, show: Working) -> Math:
    """As wR² times its shape, for a uniform load across the arc."""
    if found := _textbook_form(curve):
        size, form = found
        return tex(f"#1#2{form}", show.factor(size / radius**2), raised(show.factor(radius), 2))
    return maths.bracketed(written_out(curve, _THETA, show), "[]")


def _arm(curve: Curve, show: Working) -> Math:
    """With 1 − cos θ or θ − sin θ kept whole, as a textbook has them."""
    if found := _textbook_form(curve):
        return show.scaled(found[0], tex(found[1]))
    return row(written_out(curve, _THETA, show))


def _textbook_form(curve: Curve) -> tuple[Number, str] | None:
    """The multiple of one of `_FORMS` that it is, and how that is written."""
    for shape, key, form in _FORMS:
        if key in curve.terms and not curve - shape * curve.terms[key]:
            return curve.terms[key], form
    return None
