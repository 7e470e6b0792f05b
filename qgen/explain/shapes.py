"""A product integral from the table: its shapes, its formula, and the numbers put into that."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import fmpq

from qgen.analysis.curves import Curve
from qgen.analysis.diagrams import Piece
from qgen.analysis.table_shapes import at, fitted, simpson_weights, weights
from qgen.analysis.work import IntegralTerm
from qgen.document import maths
from qgen.document.maths import Math, Script, row
from qgen.document.notation import tex
from qgen.exact.number import Number
from qgen.explain.notation import free_letters
from qgen.explain.working import Working
from qgen.structure.geometry import Arc


class TableEntry(NamedTuple):
    pieces: tuple[Piece, Piece]
    """With the ordinates j, and then k."""
    names: tuple[str, str]
    formula: Math
    working: Math


class Ordinate(NamedTuple):
    """In letters or in numbers: as a factor, and as a term of a sum."""

    factor: Math
    term: Math


Formula = Callable[[Callable[[str], Ordinate]], Math]
"""Given the ordinate or length that each of j, j1, jm, j2, k, k1, km, k2 and l stands for."""


def in_letters(key: str) -> Ordinate:
    letter = maths.Letter(dict(zip("jkl", free_letters("jkl", "pqb", "fgb"), strict=True))[key[0]])
    symbol = Script(letter, maths.name(key[1:])) if key[1:] else letter
    return Ordinate(symbol, symbol)


def from_table(term: IntegralTerm, show: Working) -> TableEntry | None:
    """None for an arc, or for a cubic that the table does not have."""
    if isinstance(term.member.shape, Arc):
        return None
    j, k = term.real, Piece(term.real.start, term.real.end, term.virtual)
    (first, second), values = (fitted(j), fitted(k)), {"l": j.end.t - j.start.t}
    if j.curve.degree < 2 and second and (not first or second.name == "rectangle"):
        j, k, first, second = k, j, second, first
    for letter, (start, end, curve) in (("j", j), ("k", k)):
        places = {"1": start.t, "m": (start.t + end.t) / 2, "2": end.t}
        values |= {letter + key: at(curve, t) for key, t in places.items()}
    other = second.name if second else "trapezium"
    if first:
        if first.backwards:
            values["k1"], values["k2"] = values["k2"], values["k1"]
        values |= {"j": first.height, "k": values["k1"] or values["k2"]}
        formula = named_formula(first.name, other, near=bool(values["k1"]))
        skipping = formula
    elif j.curve.degree > 2:
        return None
    elif j.curve.degree == 2:
        for letter in "jk" if second and second.backwards else ():
            values[f"{letter}1"], values[f"{letter}2"] = values[f"{letter}2"], values[f"{letter}1"]
        formula = simpson("1m2")
        skipping = simpson([n for n in "1m2" if values[f"j{n}"] and values[f"k{n}"]])
    else:
        formula = skipping = _square if _same(j.curve, k.curve) else trapezium_formula("trapezium")

    def in_numbers(key: str) -> Ordinate:
        return Ordinate(show.factor(values[key]), show.number(values[key], inline=True))

    own = first.name if first else "parabola" if j.curve.degree == 2 else "trapezium"
    return TableEntry((j, k), (own, other), formula(in_letters), skipping(in_numbers))


def named_formula(name: str, other: str, *, near: bool = True) -> Formula:
    """`near` says whether a triangle for k is highest at the first end."""
    a, b = weights(name)

    def formula(of: Callable[[str], Ordinate]) -> Math:
        if other == "trapezium":
            inside, share = _weighted([(a, of("k1")), (b, of("k2"))])
            return _times(share, of("j").factor, inside, of("l").factor)
        share = a + b if other == "rectangle" else a if near else b
        return _times(share, of("j").factor, of("k").factor, of("l").factor)

    return formula


def trapezium_formula(other: str, *, near: bool = True) -> Formula:
    """As two triangles."""
    a, b = weights("triangle")

    def formula(of: Callable[[str], Ordinate]) -> Math:
        if other != "trapezium":
            own = (a + b, a + b) if other == "rectangle" else (a, b) if near else (b, a)
            inside, share = _weighted(list(zip(own, (of("j1"), of("j2")), strict=True)))
            return _times(share, inside, of("k").factor, of("l").factor)
        (first, share), (second, _) = (
            _weighted([(x, of("k1")), (y, of("k2"))]) for x, y in ((a, b), (b, a))
        )
        both = tex("[#1#2+#3#4]", of("j1").factor, first, of("j2").factor, second)
        return _times(share, both, of("l").factor)

    return formula


def simpson(places: Sequence[str]) -> Formula:
    shares = dict(zip("1m2", simpson_weights(), strict=True))

    def formula(of: Callable[[str], Ordinate]) -> Math:
        least = shares["1"]
        terms = (_times(shares[n] / least, of(f"j{n}").factor, of(f"k{n}").factor) for n in places)
        return _times(least, maths.bracketed(maths.summed(terms), "[]"), of("l").factor)

    return formula


def _square(of: Callable[[str], Ordinate]) -> Math:
    first, second = of("j1").factor, of("j2").factor
    inside = tex("[#1+#2#3+#4]", _squared(first), first, second, _squared(second))
    return _times(weights("triangle")[0], inside, of("l").factor)


def _squared(factor: Math) -> Math:
    *rest, last = maths.items_of(factor)
    base = last if isinstance(last, Script) else Script(last)
    return row(*rest, Script(base.base, base.below, maths.Digits("2")))


def _same(a: Curve, b: Curve) -> bool:
    return not a - b


def _weighted(pairs: Sequence[tuple[Number, Ordinate]]) -> tuple[Math, Number]:
    """A bracket with whole coefficients, and the fraction that has been taken out of it."""
    shares = [share for share, _ in pairs if isinstance(share, fmpq)]
    common = fmpq(math.gcd(*(int(x.p) for x in shares)), math.lcm(*(int(x.q) for x in shares)))
    terms = (x.term if share == common else _times(share / common, x.factor) for share, x in pairs)
    return maths.bracketed(maths.summed(terms)), common


def _times(share: Number, *factors: Math) -> Math:
    assert isinstance(share, fmpq)
    top = [maths.Digits(str(share.p))] * (share.p != 1)
    return row(*top, *factors, tex(f"/{share.q}" if share.q != 1 else ""))
