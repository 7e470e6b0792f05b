"""From prestressing tendons to their equivalent loads."""

from __future__ import annotations

from collections.abc import Iterator

from qgen.document import maths
from qgen.document.blocks import Block, Paragraph, Step, Text, phrase
from qgen.document.maths import Math, row
from qgen.document.notation import tex
from qgen.explain.description import faces
from qgen.explain.numbers import size_of
from qgen.explain.working import Working
from qgen.structure.model import Structure, Tendon

_RULE = (
    "Replace the tendon by the loads that it puts on the beam. With a force $F$, a parabola of sag "
    "$f$ below its chord pushes on a length $l$ with $8Ff/l^2$ per metre. At each end of that "
    "length it presses along its own line, which gives a thrust $F$, a force across the beam of "
    "$F$ times its slope, and a couple $Fe$ for an eccentricity $e$. Where one length meets the "
    "next, their thrusts and couples cancel, and their forces across the beam add."
)


def tendon_loads(structure: Structure, show: Working) -> Iterator[Block]:
    if structure.tendons:
        yield Paragraph(phrase(_RULE), leads_in=True)
        for tendon in structure.tendons:
            yield from _along(tendon, show)
            yield from (step for end in (0, 1) for step in _at_end(tendon, end, structure, show))


def _along(tendon: Tendon, show: Working) -> Iterator[Step]:
    if tendon.sag:
        member, (first, middle, last) = tendon.member, tendon.depths
        ends = [show.number(depth, inline=True) for depth in (first, last) if depth]
        chord = [tex("-(#1)/2", maths.summed(ends))] * bool(ends)
        sag = maths.summed([*[show.number(middle)] * bool(middle), *chord])
        yield Step(f"Sag in {member.name}", show.outcome(tex("f"), sag, tendon.sag, "m"))
        factors = map(show.factor, (tendon.force, size_of(tendon.sag), member.length))
        push = tex("8#1#2/#3^2", *factors)
        line = maths.equation(push, show.result(size_of(tendon.lift), push, "kN/m"))
        yield Step(f"Load on {member.name}", [line, _way(tendon, upwards=float(tendon.sag) > 0)])


def _at_end(tendon: Tendon, end: int, structure: Structure, show: Working) -> Iterator[Step]:
    member, node, sense = tendon.member, tendon.member.ends[end], 1 - 2 * end
    near, far = tendon.depths[2 * end], tendon.depths[2 - 2 * end]
    if force := tendon.force * tendon.slope(end) * sense:
        terms: list[Math] = [show.number(x, inline=True) for x in (far, -near) if x]
        terms += [tex("4#1", show.factor(tendon.sag))] * bool(tendon.sag)
        working = tex(
            "#1[#2]/#3", show.factor(tendon.force), maths.summed(terms), show.factor(member.length)
        )
        line = maths.equation(working, show.result(force, working, "kN"))
        yield Step(f"Force at {node} from {member.name}", [line, _way(tendon, upwards=False)])
    if near and sum(node in each.member.ends for each in structure.tendons) == 1:
        working = row(*map(show.factor, (tendon.force, size_of(near))))
        couple = show.result(tendon.force * size_of(near), working, "kN m")
        yield Step(f"Couple at {node}", maths.equation(tex("Fe"), working, couple))


def _way(tendon: Tendon, *, upwards: bool) -> Text:
    face = faces(tendon.member)[not upwards]
    return {"top": " upwards", "bottom": " downwards"}.get(face, f" towards the {face} face")
