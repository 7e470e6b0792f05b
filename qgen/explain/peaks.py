"""The working for the greatest or least moment in a member."""

from __future__ import annotations

from qgen.analysis.solution import Solution
from qgen.document import maths
from qgen.document.blocks import Block, Display, Paragraph, Text, phrase
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.explain.arcs import angle_sketch, built_up, lever_arms
from qgen.explain.integrals import extent, substituted, variable, written_out
from qgen.explain.notation import redundant_symbols, superposed_in
from qgen.explain.numbers import has_symbols
from qgen.explain.working import Working
from qgen.structure.geometry import Arc
from qgen.structure.quantities import MemberQuantity


def peak_found(
    solution: Solution, quantity: MemberQuantity, show: Working
) -> tuple[list[Block], list[Math]]:
    """The lines that find its place, and the sum that gives its value there."""
    peak, member = solution.peak(quantity), quantity.member
    t, curve, place = variable(member), peak.piece.curve, peak.station.t
    sides = [tex("M"), *_added(solution, quantity, show), written_out(curve, t, show)]
    arms: Text = ""
    if isinstance(member.shape, Arc) and not solution.redundants:
        arms = [" ", lever_arms(solution.final, member, show)]
        sides.insert(1, built_up(solution.final, "M", member, curve, show))
    opening = phrase("In #1, measure #2 from #3.", extent(member, peak.piece), t, member.ends[0])
    lines: list[Block] = [
        *(angle_sketch(solution.structure, show) if isinstance(member.shape, Arc) else ())
    ]
    lines += [Paragraph([opening, arms or " Then"], leads_in=True), Display(maths.equation(*sides))]
    slope, on_arc = curve.derivative(), isinstance(member.shape, Arc)
    steps: list[Math] = []
    numeric = not (show.exact or any(map(has_symbols, curve.terms.values())))
    if peak.stationary and numeric and not on_arc and slope.degree == 1 and (0, 0) in slope.terms:
        ratio = (slope.terms[0, 0], -slope.terms[1, 0])
        steps = [maths.Quotient(*(show.number(each, inline=True) for each in ratio))]
        show.settle(place, steps[0])
    where = maths.equation(t, *steps, show.amount(place, "rad" if on_arc else "m"))
    if peak.stationary:
        level = tex(r"\frac{dM}{d#1}=#2=0", t, written_out(slope, t, show))
        lines.append(Paragraph("It has a peak where its slope is zero:", leads_in=True))
        lines.append(Display([level, ", so ", where], leads_in=True))
    else:
        words = phrase("The extreme is at an end of this length, where #1.", where)
        lines.append(Paragraph(words, leads_in=True))
    numeric = numeric and bool(place) and not has_symbols(place)
    return lines, [substituted(curve, show.number(place, inline=True), show)] if numeric else []


def _added(solution: Solution, quantity: MemberQuantity, show: Working) -> list[Math]:
    """The released and unit systems over the length that has the peak."""
    if not solution.redundants:
        return []
    member, piece = quantity.member, solution.peak(quantity).piece
    t, place = variable(member), solution.final.diagram("M", member).index(piece)
    base = solution.released.diagram("M", member)[place].curve
    terms, sums = (
        [written_out(base, t, show)] * bool(base),
        {k: [show.number(x)] for k, x in base.terms.items()},
    )
    values = solution.redundant_values
    for value, letter, unit in zip(
        values, redundant_symbols(len(values)), solution.unit_systems, strict=True
    ):
        if value and (own := unit.diagram("M", member)[0].curve):
            weight = letter if has_symbols(value) else show.factor(value)
            terms.append(tex("#1(#2)", weight, written_out(own, t, show)))
            for key, coefficient in own.terms.items():
                sums.setdefault(key, []).append(maths.row(*map(show.factor, (value, coefficient))))
    for key, coefficient in piece.curve.terms.items():
        show.settle(coefficient, maths.summed(sums[key]))
    return [superposed_in("M", len(solution.redundants)), maths.summed(terms)]
