"""A formula as numbers, signs and names, with runs of letters split into symbols."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from qgen.errors import InputError, listed
from qgen.exact.parsing import MOST_DECADES, MOST_OPERATIONS
from qgen.exact.trees import FUNCTIONS
from qgen.reading.characters import tidied
from qgen.reading.numerals import NUMERAL

_SPELLINGS = {name: name for name in (*FUNCTIONS, "pi")} | {"π": "pi", "√": "sqrt", "root": "sqrt"}
_SIGNS = str.maketrans("·[]", "*()", "_")


class Token(NamedTuple):
    meaning: Fraction | str
    spaced: bool
    """Whether a space comes before it."""


def tokens_of(text: str, symbols: tuple[str, ...]) -> list[Token]:
    pattern, exact, folded = _vocabulary(symbols)
    tokens = []
    for space, name, number, power, other in pattern.findall(text.translate(_SIGNS)):
        meaning: Fraction | str | None = other
        if number:
            if abs(int(power or 0)) > MOST_DECADES:
                raise InputError(f"powers of ten stop at ±{MOST_DECADES}.")
            written = f"{number}e{power or 0}"
            meaning = Fraction(int(number) if number.isdigit() and not power else written)
        elif name:
            name = name.replace("*", "").replace(" ", "")
            meaning = exact.get(name) or folded.get(name.casefold())
        if meaning is None or other.isalpha():
            known = f"one of the symbols {listed(symbols)}" if symbols else "part of a number"
            raise InputError(f"'{name or other}' is not {known}.")
        tokens.append(Token(meaning, bool(space)))
    if len(tokens) > 2 * MOST_OPERATIONS:
        raise InputError("this is too long to be one answer.")
    return [*tokens, Token("", False)]


@lru_cache(maxsize=256)
def _vocabulary(symbols: tuple[str, ...]) -> tuple[re.Pattern[str], dict[str, str], dict[str, str]]:
    """Names match longest first, and case matters only between those that differ by no more."""
    own = {tidied(name).replace("_", ""): name for name in symbols}
    letters = {spelling.casefold() for spelling in own}
    exact = _SPELLINGS | {other: name for name in symbols for other in _other_spellings(name)}
    exact |= ({} if "x" in letters else {"x": "*"}) | own
    meanings: dict[str, set[str]] = {}
    for spelling, name in exact.items():
        meanings.setdefault(spelling.casefold(), set()).add(name)
    folded = {spelling: min(names) for spelling, names in meanings.items() if len(names) == 1}

    def pattern(spelling: str) -> str:
        # EI may be written E*I, unless both letters are symbols themselves.
        is_product = spelling in own and spelling[:2].isupper() and spelling.isalpha()
        parts = is_product and not letters.issuperset(spelling.casefold())
        written = (" ?\\*? ?" if parts else "").join(map(re.escape, spelling))
        if spelling == "pi" and own.keys() >= {"P", "I"}:
            return "(?!PI)(?i:pi)"
        # Ea is E times a where those are symbols, though EA is one too.
        return written if len(spelling) > 1 and own.keys() >= set(spelling) else f"(?i:{written})"

    names = "|".join(map(pattern, sorted(exact, key=len, reverse=True)))
    # Where E is a symbol, 2E+3P is a sum, but 1e-05 is still a number.
    exponent = "e(?=[-+][0-9]{2})" if "e" in letters else "[eE]"
    number = rf"({NUMERAL})(?:{exponent}([-+]?[0-9]+))?"
    return re.compile(rf"( ?)(?:({names})|{number}|(\S))"), exact, folded


def _other_spellings(name: str) -> list[str]:
    """α for `alpha` and the reverse, and ω for the `w` of a distributed load."""
    spelled = unicodedata.name(name[0], "").replace("LAMDA", "LAMBDA").split()
    if len(name) == 1:
        return [spelled[-1].lower()] if spelled[:1] == ["GREEK"] else ["ω"] * (name == "w")
    try:
        letter = name.upper().replace("LAMBDA", "LAMDA")
        return [unicodedata.lookup(f"GREEK SMALL LETTER {letter}")]
    except KeyError:
        return []
