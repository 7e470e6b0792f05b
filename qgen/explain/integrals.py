"""One product integral, worked by integrating."""

from __future__ import annotations

from collections.abc import Iterator

from qgen.analysis.curves import Curve
from qgen.analysis.diagrams import Piece
from qgen.analysis.work import IntegralTerm
from qgen.document import maths
from qgen.document.blocks import Block, Display
from qgen.document.maths import Math, row
from qgen.document.notation import tex
from qgen.exact.number import Number
from qgen.explain.expressions import raised, short_exact
from qgen.explain.notation import free_letters
from qgen.explain.numbers import has_symbols, on_figure
from qgen.explain.working import Working
from qgen.structure.geometry import Arc
from qgen.structure.model import Member


def variable(member: Member) -> Math:
    return maths.Letter("θ" if isinstance(member.shape, Arc) else free_letters("s", "x", "z"))


def extent(member: Member, piece: Piece) -> str:
    start, end = piece.start.distance, piece.end.distance
    if not start and end == member.length:
        return member.name
    low, high = (maths.plain(on_figure(each)) for each in (start, end))
    if has_symbols(start) or has_symbols(end):
        return f"{member.name}, {low} to {high}"
    return f"{member.name}, {low}–{high} m"


def written_out(curve: Curve, t: Math, show: Working) -> Math:
    terms = []
    for k, n in sorted(curve.terms, key=lambda key: (abs(key[1]), key[1] < 0, key[0])):
        factors = [raised(t, k)] * (k > 0)
        if n:
            multiple = [maths.Digits(str(abs(n)))] * (abs(n) > 1)
            factors += maths.Function("cos" if n > 0 else "sin"), *multiple, t
        terms.append(show.scaled(curve.terms[k, n], row(*factors)))
    return maths.summed(terms)


def by_integrating(term: IntegralTerm, name: Math, show: Working) -> Iterator[Block]:
    (start, end, real), t, shape = term.real, variable(term.member), term.member.shape
    integrand = real * term.virtual
    area = integrand.antiderivative()
    radius = show.factor(shape.radius) if isinstance(shape, Arc) else row()
    low, high = (_limit(station.t, show) for station in (start, end))
    expanded, primitive = (written_out(c, t, show) for c in (integrand, area))
    setup = tex(r"\int #1\,ds=#2\int_#3^#4(#5)\,d#6", name, radius, low, high, expanded, t)
    exact = None if show.exact else short_exact(term.integral)
    values: list[Math] = [exact] if exact else []
    if exact:
        show.settle(term.integral, exact)
    else:
        places = (end, high), (start, low)
        ends = [area.at(station) for station, _ in places]
        for value, (_, place) in zip(ends, places, strict=True):
            show.settle(value, substituted(area, place, show))
        if all(ends):
            values = [tex("#1[#2-#3]", radius, *map(show.factor, ends))]
        whole = tex("#1[#2-(#3)]", radius, *(substituted(area, x, show) for _, x in places))
        show.settle(term.integral, values[0] if values else whole)
    limits = tex("#1[#2]_#3^#4", radius, primitive, low, high)
    yield Display(setup, leads_in=True)
    yield Display(tex(r"\qquad=#1", maths.equation(limits, *values, show.number(term.integral))))


def substituted(curve: Curve, place: Math, show: Working) -> Math:
    return written_out(curve, maths.bracketed(place), show)


def _limit(value: Number, show: Working) -> Math:
    exact = row(short_exact(value) or show.number(value, inline=True))
    if len(exact.items) == 1 and isinstance(only := exact.items[0], maths.Quotient):
        return tex("#1/#2", only.top, only.bottom)
    return exact
