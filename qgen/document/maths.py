"""Maths as a small tree that each writer prints."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context
from functools import lru_cache
from math import isfinite
from typing import SupportsFloat


@dataclass(frozen=True, slots=True)
class Digits:
    text: str


@dataclass(frozen=True, slots=True)
class Letter:
    """One italic Latin letter, or a Greek one."""

    character: str


@dataclass(frozen=True, slots=True)
class Sign:
    """An operator, a relation, a bracket or a mark of punctuation."""

    character: str


@dataclass(frozen=True, slots=True)
class Word:
    """Upright text, printed literally."""

    text: str


@dataclass(frozen=True, slots=True)
class Function:
    name: str


@dataclass(frozen=True, slots=True)
class Space:
    ems: float


@dataclass(frozen=True, slots=True)
class Row:
    items: tuple[Math, ...]


@dataclass(frozen=True, slots=True)
class Quotient:
    top: Math
    bottom: Math


@dataclass(frozen=True, slots=True)
class Script:
    base: Math
    below: Math | None = None
    above: Math | None = None


@dataclass(frozen=True, slots=True)
class Root:
    body: Math


@dataclass(frozen=True, slots=True)
class Styled:
    """`style` is "bold", "upright", or an accent: "bar", "hat", "tilde", "dot" or "vec"."""

    style: str
    body: Math


@dataclass(frozen=True, slots=True)
class Matrix:
    rows: tuple[tuple[Math, ...], ...]


Math = (
    Digits
    | Letter
    | Sign
    | Word
    | Function
    | Space
    | Row
    | Quotient
    | Script
    | Root
    | Styled
    | Matrix
)

_sign = lru_cache(maxsize=16)(Sign)

THIN = Space(1 / 6)
MINUS, PLUS, EQUALS, TIMES = Sign("−"), Sign("+"), Sign("="), Sign("×")
OPENING, CLOSING = (_sign("("), _sign("[")), (_sign(")"), _sign("]"))


def row(*items: Math) -> Row:
    flat: list[Math] = []
    for item in items:
        if type(item) is Row:
            flat += item.items
        else:
            flat.append(item)
    return Row(tuple(flat))


def items_of(content: Math) -> tuple[Math, ...]:
    return content.items if type(content) is Row else (content,)


def bracketed(body: Math, pair: str = "()") -> Row:
    return Row((_sign(pair[0]), *items_of(body), _sign(pair[1])))


def tall_brackets(items: Sequence[Math]) -> set[int]:
    """The places of the brackets that enclose a built-up fraction."""
    tall: set[int] = set()
    opened: list[int] = []
    fraction = -1
    for place, item in enumerate(items):
        if isinstance(item, Quotient):
            fraction = place
        elif item in OPENING:
            opened.append(place)
        elif opened and (item.base if isinstance(item, Script) else item) in CLOSING:
            start = opened.pop()
            tall |= {start, place} if fraction > start else set()
    return tall


def is_in_a_number(items: Sequence[Math], place: int) -> bool:
    """Whether it is the × before a power of ten, where no line may break."""
    after = items[place + 1] if place + 1 < len(items) else None
    return items[place] == TIMES and isinstance(after, Script) and after.base == Digits("10")


@lru_cache(maxsize=1024)
def name(text: str) -> Math:
    """A user's name for something, in italics if it is made of plain letters and digits."""
    if not (text.isascii() and text.isalnum()):
        return Word(text)
    return row(*(Digits(each) if each.isdigit() else Letter(each) for each in text))


def number(value: SupportsFloat, figures: int, *, padded: bool = False) -> Row:
    """Rounded half up, in powers of 1000 if very large or small. `padded` keeps final zeros."""
    return _number(float(value), figures, padded)


@lru_cache(maxsize=4096)
def _number(value: float, figures: int, padded: bool) -> Row:
    if not value:
        return row(Digits("0"))
    if not isfinite(value):
        raise OverflowError(f"{value} cannot be printed")
    exact = _rounding(figures).create_decimal(f"{abs(value):.14e}")
    exponent = 0 if -2 <= exact.adjusted() < 6 else 3 * (exact.adjusted() // 3)
    mantissa = exact.scaleb(-exponent)
    text = f"{mantissa if padded else mantissa.normalize():f}"
    parts: list[Math] = [MINUS] if value < 0 else []
    if len(whole := text.partition(".")[0]) > 4:
        text = f"{whole[:-3]} {text[len(whole) - 3 :]}"
    parts.append(Digits(text))
    if exponent:
        parts += TIMES, Script(Digits("10"), above=number(exponent, 3))
    return row(*parts)


@lru_cache(maxsize=32)
def _rounding(figures: int) -> Context:
    return Context(figures, ROUND_HALF_UP)


@lru_cache(maxsize=256)
def unit(text: str) -> Row:
    """A unit such as `kN m^2`."""
    parts: list[Math] = []
    for factor in text.split():
        base, _, power = factor.partition("^")
        parts += THIN, Script(Word(base), above=Digits(power)) if power else Word(base)
    return row(*parts[1:])


def with_unit(amount: Math, text: str) -> Row:
    return row(amount, THIN, unit(text)) if text else row(amount)


def summed(terms: Iterable[Math]) -> Row:
    """Joins terms with +, except where a term brings its own minus sign."""
    parts: list[Math] = []
    for term in terms:
        items = items_of(term)
        parts += items if not parts or items[0] == MINUS else (PLUS, *items)
    return Row(tuple(parts)) if parts else row(Digits("0"))


def is_a_sum(content: Row) -> bool:
    """Whether a + or − stands anywhere but at its start."""
    return any(type(item) is Sign and item in (PLUS, MINUS) for item in content.items[1:])


def equation(*sides: Math) -> Row:
    """Sides joined by =, leaving out any that only repeats the one before."""
    parts: list[Math] = []
    for side in map(row, sides):
        if not parts or side != parts[-1]:
            parts += EQUALS, side
    return row(*parts[1:])


def plain(math: Math | None) -> str:
    """A one-line spelling, for text descriptions."""
    match math:
        case Row(items):
            return "".join([plain(item) for item in items])
        case Digits() | Word():
            return math.text
        case Letter() | Sign():
            return math.character
        case Function():
            return math.name
        case Space():
            return " "
        case Quotient(top, bottom):
            return f"({plain(top)})/({plain(bottom)})"
        case Script(base, below, above):
            scripts = (f"{mark}{plain(x)}" for mark, x in (("_", below), ("^", above)) if x)
            return plain(base) + "".join(scripts)
        case Root(body):
            return f"√({plain(body)})"
        case Styled(_, body):
            return plain(body)
        case Matrix(rows):
            return "[" + "; ".join(", ".join(map(plain, cells)) for cells in rows) + "]"
    return ""
