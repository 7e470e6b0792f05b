"""Text to a tree of arithmetic, units and comparisons. Nothing is ever run as code."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from qgen.errors import InputError
from qgen.exact.number import Number, rational
from qgen.exact.units import (
    COMMON_UNITS,
    ENGINEERING_UNITS,
    FORCE,
    LENGTH,
    NO_UNIT,
    RUN_TOGETHER,
    Unit,
    named_unit,
)

MOST_CHARACTERS = 1000
MOST_NESTING = 40
MOST_OPERATIONS = 200
MOST_DECADES = 100
COMPARISONS = ("<", "<=", ">", ">=", "=", "==", "!=")

NAME = re.compile(r"[^\W\d]\w*")
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+(?:_[0-9]+)*\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<name>°[CF]?|{NAME.pattern})|(?P<sign>\*\*|[<>=!]=|[-+*/^(),<>=])|(?P<other>\S))"
)
_SUPERSCRIPT = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_FROM_SUPERSCRIPT = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("×·⋅", "*")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | {"π": "pi", "≤": "<=", "≥": ">=", "º": "°", "℃": "°C"}
)


@dataclass(frozen=True, slots=True)
class Constant:
    value: Number


@dataclass(frozen=True, slots=True)
class Name:
    name: str


@dataclass(frozen=True, slots=True)
class Operation:
    sign: str
    left: Tree
    right: Tree


@dataclass(frozen=True, slots=True)
class Call:
    name: str
    arguments: tuple[Tree, ...]


@dataclass(frozen=True, slots=True)
class WithUnit:
    amount: Tree
    unit: Unit


Tree = Constant | Name | Operation | Call | WithUnit


@lru_cache(maxsize=4096)
def parse(text: str, names: frozenset[str] = frozenset()) -> Tree:
    """`names` are the declared ones, which tell `5 kN/m` from 5 kN divided by a parameter."""
    parser = _Parser(text, names)
    tree = parser.conditions()
    parser.expect("")
    return tree


@lru_cache(maxsize=256)
def parse_unit(text: str) -> Unit:
    parser = _Parser(re.sub(r"^\s*(1\s*/|per\s)", "/", text), frozenset())
    unit = parser.unit() if text.strip() else NO_UNIT
    parser.expect("")
    return unit


@lru_cache(maxsize=4096)
def strange_units(text: str, names: frozenset[str] = frozenset()) -> tuple[str, ...]:
    """The units in an expression that no engineer writes, such as the barns of `2 b`."""
    read: list[str] = []
    with suppress(InputError):  # whatever evaluates it will say what else is wrong
        parser = _Parser(text, names)
        read = parser.units_read
        parser.conditions()
    return tuple(name for name in read if name not in ENGINEERING_UNITS)


def decimal(text: str) -> Number:
    """A decimal, read exactly."""
    if abs(int(text.lower().partition("e")[2] or 0)) > MOST_DECADES or len(text) > MOST_CHARACTERS:
        raise InputError(f"{text[:40]} is out of range: powers of ten stop at ±{MOST_DECADES}.")
    return rational(*Decimal(text).as_integer_ratio())


class _Parser:
    def __init__(self, text: str, names: frozenset[str]) -> None:
        plain = _SUPERSCRIPT.sub(lambda m: "^" + m[0].translate(_FROM_SUPERSCRIPT), text)
        found = _TOKEN.finditer(plain[: MOST_CHARACTERS + 1].translate(_TYPOGRAPHY))
        self.tokens = [(str(m.lastgroup), m[0].strip()) for m in found]
        if len(plain) > MOST_CHARACTERS or len(self.tokens) > 2 * MOST_OPERATIONS:
            raise InputError("the expression is too long. Split it among several parameters.")
        self.tokens += [("end", "")] * 2
        self.text, self.names, self.place, self.depth = text, names, 0, 0
        self.units_read: list[str] = []

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.place + ahead][1]

    def at(self, kind: str) -> bool:
        return self.tokens[self.place][0] == kind

    def take(self) -> str:
        self.place += 1
        return self.tokens[self.place - 1][1]

    def expect(self, token: str) -> None:
        if self.peek() != token:
            raise self.unexpected()
        self.take()

    def unexpected(self) -> InputError:
        problem = f"'{self.peek()}' is out of place" if self.peek() else "it ends too soon"
        mend = {
            ",": "Write decimals with a point, and no separator between thousands.",
            "(": "Write * between factors.",
        }.get(self.peek(), "Use numbers, declared names, + - * / ^ and matching brackets.")
        return InputError(f"cannot read '{self.text}': {problem}. {mend}")

    def conditions(self, joiner: str = "or") -> Tree:
        tree = self.conditions("and") if joiner == "or" else self.comparison()
        if self.peek() == joiner:
            return Operation(self.take(), tree, self.conditions(joiner))
        return tree

    def comparison(self) -> Tree:
        tree = left = self.sum()
        while self.peek() in COMPARISONS:
            link = Operation(self.take(), left, self.sum())
            tree, left = link if tree is left else Operation("and", tree, link), link.right
        return tree

    def sum(self) -> Tree:
        tree = self.product()
        while self.peek() in ("+", "-"):
            tree = Operation(self.take(), tree, self.product())
        return tree

    def product(self) -> Tree:
        """A unit belongs to the whole product before it, so that `3/2 m` is a length."""
        tree = self.signed()
        while True:
            per_degree = self.peek() == "/" and self.peek(1) in ("°C", "°F", "degC", "degF", "K")
            if (per_degree and self.peek(1) not in self.names) or self.at_unit():
                tree = WithUnit(tree, self.unit())
            elif self.peek() in ("*", "/"):
                tree = Operation(self.take(), tree, self.signed())
            elif (self.peek(), self.peek(1)) == ("1", "/"):
                self.take()
                tree = WithUnit(tree, self.unit())
            else:
                return tree

    def signed(self) -> Tree:
        self.depth += 1
        if self.depth > MOST_NESTING:
            raise InputError("the expression is nested too deeply. Split it among parameters.")
        tree: Tree
        if self.peek() in ("+", "-"):
            tree = Operation("*", Constant(rational(int(self.take() + "1"))), self.signed())
        else:
            tree = self.primary()
            if self.peek() in ("^", "**"):
                self.take()
                tree = Operation("^", tree, self.signed())
        self.depth -= 1
        return tree

    def primary(self) -> Tree:
        if self.at("number"):
            return Constant(decimal(self.take()))
        if not self.at("name"):
            self.expect("(")
            inner = self.conditions()
            self.expect(")")
            return inner
        name = self.take()
        if self.peek() != "(":
            return Name(name)
        arguments: list[Tree] = []
        while self.peek() == ("," if arguments else "("):
            self.take()
            arguments.append(self.sum())
        self.expect(")")
        return Call(name, tuple(arguments))

    def at_unit(self) -> bool:
        return self.at("name") and self.peek() not in ("and", "or")

    def unit(self) -> Unit:
        unit = NO_UNIT if self.peek() == "/" else self.unit_factor(1)
        while True:
            joined = self.peek() in ("*", "/") and self.tokens[self.place + 1][0] == "name"
            if joined and self.peek(1) not in {*self.names, "pi", "sqrt", "sin", "cos", "tan"}:
                unit = unit.times(self.unit_factor(1 if self.take() == "*" else -1))
            elif self.at_unit():
                unit = unit.times(self.unit_factor(1))
            elif self.at_hyphen_after(unit):
                self.take()
            elif unit is NO_UNIT:
                raise self.unexpected()
            else:
                return unit

    def at_hyphen_after(self, unit: Unit) -> bool:
        """As in kip-ft and ft-lb. Nobody takes a length from a force, so this is no minus sign."""
        name = self.peek(1).rstrip("0123456789")
        if self.peek() != "-" or self.peek(1) in self.names or name not in ENGINEERING_UNITS:
            return False
        return {unit.dimension, ENGINEERING_UNITS[name].dimension} == {FORCE, LENGTH}

    def unit_factor(self, side: int) -> Unit:
        if not self.at("name"):
            raise self.unexpected()
        written = self.take()
        if (written in self.names and written not in COMMON_UNITS) or written in ("pi", "sqrt"):
            raise InputError(f"cannot read '{self.text}': write * before {written}.")
        name = written.rstrip("0123456789")
        exponent = written[len(name) :] or "1"
        if self.peek() in ("^", "**"):
            self.take()
            exponent = (self.take() if self.peek() == "-" else "") + self.peek()
            self.expect(self.peek() or "a power")
        if not re.fullmatch("-?[0-9]", exponent):
            raise InputError(f"cannot read '{self.text}': a unit's power is a single digit.")
        *first, last = RUN_TOGETHER.get(name, (name,))
        self.units_read.append(last)
        unit = NO_UNIT.times(named_unit(last), int(exponent) * side)
        return unit.times(named_unit(first[0]), side) if first else unit
