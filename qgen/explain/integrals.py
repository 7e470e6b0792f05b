"""One product integral, worked from the table of shapes or by integrating."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from qgen.analysis.curves import Curve, Station
from qgen.analysis.diagrams import Piece
from qgen.analysis.work import IntegralTerm
from qgen.document import maths
from qgen.document.blocks import Block, Display
from qgen.document.maths import Math, row
from qgen.document.notation import tex
from qgen.exact.number import Number
from qgen.explain.expressions import short_exact
from qgen.explain.numbers import Working, has_symbols, on_figure
from qgen.structure.geometry import Arc
from qgen.structure.model import Member

_RANK = {"rectangle": 0, "triangle": 1, "trapezium": 2}


class TableEntry(NamedTuple):
    shapes: str
    formula: Math
    working: Math


def from_table(term: IntegralTerm, show: Working) -> TableEntry | None:
    """None for an arc or a cubic, which the table does not cover."""
    start, end, real = term.real
    if isinstance(term.member.shape, Arc) or real.degree > 2:
        return None
    length = end.t - start.t
    j, k = ((curve.at(start), curve.at(end)) for curve in (real, term.virtual))
    if real.degree == 2:
        middle = Station((start.t + end.t) / 2, (start.t + end.t) / 2)
        pairs = ((j[0], k[0]), (real.at(middle), term.virtual.at(middle)), (j[1], k[1]))
        products = (
            row(*[maths.Digits("4")] * (place == 1), show.product(*pair))
            for place, pair in enumerate(pairs)
            if all(pair)
        )
        return TableEntry(
            f"parabola × {_shape(k)}",
            tex("(j_1k_1+4j_mk_m+j_2k_2)l/6"),
            tex("[#1]#2/6", maths.summed(products), show.factor(length)),
        )
    if _RANK[_shape(j)] > _RANK[_shape(k)]:
        j, k = k, j
    if not j[0] or (j[0] == j[1] and not k[0]):
        j, k = j[::-1], k[::-1]
    formula, working, divisor = _straight_lines(j, k, show)
    over = tex(f"/{divisor}" if divisor > 1 else "")
    shapes = f"{_shape(j)} × {_shape(k)}"
    return TableEntry(shapes, tex(f"{formula}l#1", over), row(working, show.factor(length), over))


def _shape(ends: tuple[Number, Number]) -> str:
    return "rectangle" if ends[0] == ends[1] else "trapezium" if all(ends) else "triangle"


def _straight_lines(
    j: tuple[Number, Number], k: tuple[Number, Number], show: Working
) -> tuple[str, Math, int]:
    """For j no more general than k, and largest at the first end if it is a triangle."""

    def weighted(doubled: int) -> Math:
        terms = (
            tex("2#1", show.factor(x)) if n == doubled else show.number(x, inline=True)
            for n, x in enumerate(k)
        )
        return maths.bracketed(maths.summed(terms))

    match _shape(j), _shape(k):
        case "rectangle", "rectangle":
            return "jk", show.product(j[0], k[0]), 1
        case "rectangle", "triangle":
            return "jk", show.product(j[0], k[0]), 2
        case "rectangle", _:
            return "j(k_1+k_2)", row(show.factor(j[0]), weighted(-1)), 2
        case "triangle", "triangle":
            return "jk", show.product(j[0], k[0] or k[1]), 3 if k[0] else 6
        case "triangle", _:
            return "j(2k_1+k_2)", row(show.factor(j[0]), weighted(0)), 6
    both = maths.summed(row(show.factor(j[n]), weighted(n)) for n in (0, 1))
    return "[j_1(2k_1+k_2)+j_2(k_1+2k_2)]", maths.bracketed(both, "[]"), 6


def variable(member: Member) -> Math:
    return maths.Letter("θ" if isinstance(member.shape, Arc) else "s")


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
        factors = [maths.Script(t, above=maths.Digits(str(k))) if k > 1 else t] * (k > 0)
        if n:
            multiple = [maths.Digits(str(abs(n)))] * (abs(n) > 1)
            factors += maths.Function("cos" if n > 0 else "sin"), *multiple, t
        terms.append(show.scaled(curve.terms[k, n], row(*factors)))
    return maths.summed(terms)


def by_integrating(term: IntegralTerm, name: Math, show: Working) -> Iterator[Block]:
    (start, end, real), t, shape = term.real, variable(term.member), term.member.shape
    integrand = real * term.virtual
    radius = show.factor(shape.radius) if isinstance(shape, Arc) else row()
    low, high = (_limit(station.t, show) for station in (start, end))
    expanded, primitive = (written_out(c, t, show) for c in (integrand, integrand.antiderivative()))
    setup = tex(r"\int #1\,ds=#2\int_#3^#4(#5)\,d#6", name, radius, low, high, expanded, t)
    values = (*filter(None, [short_exact(term.integral)]), show.number(term.integral))
    limits = tex("#1[#2]_#3^#4", radius, primitive, low, high)
    yield Display(setup, leads_in=True)
    yield Display(tex(r"\qquad=#1", maths.equation(limits, *values)))


def _limit(value: Number, show: Working) -> Math:
    exact = row(short_exact(value) or show.number(value, inline=True))
    if len(exact.items) == 1 and isinstance(only := exact.items[0], maths.Quotient):
        return tex("#1/#2", only.top, only.bottom)
    return exact
