"""From prestressing tendons to their equivalent loads."""

from __future__ import annotations

from collections.abc import Iterator

from qgen.document import maths
from qgen.document.blocks import Block, Display, Paragraph, phrase
from qgen.document.notation import tex
from qgen.explain.description import faces
from qgen.explain.numbers import Working, size_of
from qgen.structure.model import Structure

_RULE = (
    "Replace the tendon by the loads that it puts on the beam. With a force $F$, a parabola of sag "
    "$f$ below its chord pushes on a length $l$ with $8Ff/l^2$ per metre. At each end it presses "
    "along its own line, which gives a thrust $F$, a force $F$ times its slope across the beam, "
    "and a couple $Fe$ for an eccentricity $e$. Where it runs on, the thrusts and couples cancel."
)


def tendon_loads(structure: Structure, show: Working) -> Iterator[Block]:
    if structure.tendons:
        yield Paragraph(phrase(_RULE))
    for tendon in structure.tendons:
        member, (first, middle, last) = tendon.member, tendon.depths
        if not tendon.sag:
            continue
        chord = [show.number(-depth / 2) for depth in (first, last) if depth]
        sag = maths.equation(
            tex("f"), maths.summed([show.number(middle), *chord]), show.amount(tendon.sag, "m")
        )
        sizes = show.product(tendon.force, size_of(tendon.sag)), show.factor(member.length)
        push = tex(r"\frac{8#1}{#2^2}=#3", *sizes, show.amount(size_of(tendon.lift), "kN/m"))
        face = faces(member)[float(tendon.sag) < 0]
        yield Display(phrase("In #1, #2, so #3 acts towards the #4.", member.name, sag, push, face))
