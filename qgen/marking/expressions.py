"""Answers in symbols: reading one as people write it, and judging it by equivalence."""

from __future__ import annotations

import math
import random
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import chain, combinations

from qgen.errors import InputError, listed
from qgen.exact.evaluation import Measure, Scope
from qgen.exact.number import Exact, Number, denominator, from_float, symbol
from qgen.exact.parsing import MOST_CHARACTERS
from qgen.exact.sampling import sampled
from qgen.exact.terms import monomial, symbolic_terms
from qgen.exact.trees import FUNCTIONS
from qgen.marking.reading import DecimalMark, tidied

_POINTS, _DECADES = 60, 3
_MOST_DOUBTS = 4
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_SIGNS = str.maketrans({"×": "*", "·": "*", "⋅": "*", "π": " pi ", "[": "(", "]": ")", "_": None})


def read_expression(typed: str, symbols: Sequence[str]) -> Number:
    """Factors may stand side by side, and then bind tighter than a stroke, as in PL³/3EI."""
    return _readings(typed, tuple(symbols))[0]


def _readings(typed: str, symbols: tuple[str, ...]) -> list[Number]:
    """Also with such as `3/8 wL` taken for (3/8)wL. Only one can have the right dimension."""
    if len(typed) > MOST_CHARACTERS:
        raise InputError("the expression is too long.")
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda m: f"^({m[0].translate(_SUPERSCRIPTS)})", tidied(typed))
    text = re.sub(rf"√ ?({_NUMBER})", r" sqrt(\1)", text).replace("√", " sqrt")
    tokens = list(_tokens(text.translate(_SIGNS), symbols))
    doubtful = [
        place + 2
        for place, (a, b, c) in enumerate(zip(tokens, tokens[1:], tokens[2:], strict=False))
        if a == "/" and b[0].isdigit() and c in symbols
    ][:_MOST_DOUBTS]
    scope = Scope({name: Measure(symbol(name)) for name in symbols})
    found = []
    for loose in chain(*(combinations(doubtful, n) for n in range(len(doubtful) + 1))):
        signed = [each for n, token in enumerate(tokens) for each in ["*"] * (n in loose) + [token]]
        written = _explicit(signed, {*symbols, "pi"})
        try:
            found.append(scope.measure(written).value)
        except InputError:
            raise InputError(f"this is not an expression in {listed(symbols)}.") from None
    return found


def values_at(
    typed: str,
    symbols: Sequence[str],
    points: Sequence[Mapping[str, float]],
    *,
    convention: str = "",
    decimal: DecimalMark | None = None,
) -> list[list[float]]:
    """For each possible reading, its value at each point."""

    def value(reading: Number, point: Mapping[str, float]) -> float:
        with sampled({name: from_float(point[name]) for name in symbols}):
            return float(reading)

    return [[value(each, point) for point in points] for each in _readings(typed, tuple(symbols))]


def is_equivalent(
    typed: str,
    key: str,
    symbols: Sequence[str],
    tolerance: Fraction,
    *,
    convention: str = "",
    decimal: DecimalMark | None = None,
) -> bool:
    """Whether they agree at many values of the symbols, each spread over six decades.

    The spread lets every term have its turn to be the largest. The tolerance is taken of the sum
    of the sizes of the key's terms, so that a rounded coefficient passes where terms cancel.
    """
    wanted, allowed = _profiles(key, tuple(symbols))[0], float(tolerance) + 1e-12
    real = [place for place, (value, _) in enumerate(wanted) if math.isfinite(value)]
    return bool(real) and any(
        all(abs(given[n][0] - wanted[n][0]) <= allowed * wanted[n][1] for n in real)
        for given in _profiles(typed, tuple(symbols))
    )


@lru_cache(maxsize=1024)
def _profiles(text: str, symbols: tuple[str, ...]) -> list[list[tuple[float, float]]]:
    """For each reading, its value and the size of its terms at each of the same points."""
    chance, meanings = random.Random(0), [_terms(each) for each in _readings(text, symbols)]
    profiles: list[list[tuple[float, float]]] = [[] for _ in meanings]
    for _ in range(_POINTS):
        with sampled({n: from_float(10 ** chance.uniform(-_DECADES, _DECADES)) for n in symbols}):
            for profile, terms in zip(profiles, meanings, strict=True):
                values = [float(term) for term in terms]
                profile.append((sum(values), sum(map(abs, values))))
    return profiles


def _terms(x: Number) -> list[Number]:
    if not isinstance(x, Exact):
        return [x]
    below = denominator(x)
    return [c * monomial(powers) / below for c, powers in symbolic_terms(x.ring, x.top)]


def _tokens(text: str, symbols: Sequence[str]) -> Iterator[str]:
    """Splits a run of letters into names, longest first. Case matters only where it has to."""
    spellings = {name.replace("_", ""): name for name in (*FUNCTIONS, "pi", *symbols)}
    for spelling, name in list(spellings.items()):
        if sum(other.casefold() == spelling.casefold() for other in spellings) == 1:
            spellings |= dict.fromkeys((spelling.lower(), spelling.upper()), name)
    names = "|".join(map(re.escape, sorted(spellings, key=len, reverse=True)))
    for token in re.findall(rf"{names}|{_NUMBER}|\*\*|\S", text):
        if token not in spellings and token.isalpha():
            raise InputError(f"'{token}' is not one of the symbols {listed(symbols)}.")
        yield spellings.get(token, "^" if token == "**" else token)


def _explicit(tokens: Sequence[str], names: set[str]) -> str:
    """With a * between factors that stand side by side, and brackets round each such run."""

    def is_value(token: str) -> bool:
        return token in names or token[-1:].isdigit() or token[:1].isdigit()

    written, previous = ["("], ""
    for token in tokens:
        after_value = is_value(previous) or previous == ")"
        if after_value and (is_value(token) or token in ("(", *FUNCTIONS)):
            if token[0].isdigit():  # L3 may be a lost superscript
                raise InputError("a number follows a factor with no sign between them.")
            written.append("*")
        if token in ("(", ")"):
            written.append(token * 2)
        else:
            written.append(f"){token}(" if after_value and token in ("+", "-", "*", "/") else token)
        previous = token
    return " ".join([*written, ")"])
