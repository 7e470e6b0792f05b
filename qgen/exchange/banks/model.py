"""A bank and its questions, in no system's format."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import BinaryIO, NamedTuple

from qgen.document.blocks import Aside, Block, Paragraph, Strong, Text
from qgen.exchange.banks.codes import Naming

_LONGEST_NAME = 200


class Accepted(NamedTuple):
    """An answer that earns marks or a remark, with all within `room` of it."""

    value: Decimal
    room: Decimal
    share: Fraction
    remark: str = ""


@dataclass(frozen=True)
class Gap:
    label: str
    marks: Fraction
    before: Text
    after: Text
    """The unit and the sign convention."""
    right: Sequence[Accepted]
    """The key comes first."""
    mistaken: Sequence[Accepted]
    """None overlaps a right one. The first that fits counts."""
    otherwise: str


@dataclass(frozen=True)
class BankPart:
    letter: str
    lead: Sequence[Block]
    request: Sequence[Text]
    """A paragraph each."""
    gaps: Sequence[Gap]
    working: Sequence[Block]

    def asked(self, *, with_marks: bool) -> Iterator[Block]:
        lines = list(self.request)
        lines[0] = [Strong(f"({self.letter})"), " ", lines[0]]
        if with_marks and self.gaps:
            lines[-1] = [lines[-1], Aside(f"[{marks_text(sum(x.marks for x in self.gaps))}]")]
        yield from self.lead
        yield from map(Paragraph, lines)


@dataclass(frozen=True)
class BankVariant:
    code: str
    dropped: Sequence[str]
    """The labels that have no gap."""
    title: str
    opening: Sequence[Block]
    instructions: str
    parts: Sequence[BankPart]

    @property
    def name(self) -> str:
        return f"{self.code} {self.title}".strip()[:_LONGEST_NAME]

    @property
    def gaps(self) -> list[Gap]:
        return [gap for part in self.parts for gap in part.gaps]

    @property
    def head(self) -> list[Block]:
        """The code comes first, where a system that shortens the text will keep it."""
        return [Paragraph(f"{Naming(self.code, self.dropped)} {self.instructions}"), *self.opening]

    @property
    def solution(self) -> list[Block]:
        return [block for part in self.parts for block in part.working]


class BankQuestion(NamedTuple):
    number: int
    title: str
    marks: Mapping[str, Mapping[str, Fraction]]
    """By the code of each variant, those of each gap."""

    @property
    def name(self) -> str:
        return f"Q{self.number} {self.title}".strip()[:_LONGEST_NAME]

    @property
    def out_of(self) -> Fraction:
        return max(sum(own.values(), Fraction()) for own in self.marks.values())


@dataclass(frozen=True)
class Bank:
    """All but the variants themselves, which are too many to hold at once."""

    title: str
    identifier: str
    """The same whenever the same variants are exported, so that a system can tell."""
    preface: Sequence[Block]
    practice: bool
    questions: Sequence[BankQuestion]


class Entry(NamedTuple):
    """A variant in a system's format."""

    code: str
    items: Mapping[str, bytes]
    """The XML of each: of the whole variant by its code, or of a gap by its label."""
    pictures: Mapping[str, bytes]


class Target(NamedTuple):
    name: str
    suffix: str
    entry: Callable[[BankVariant], Entry]
    package: Callable[[Bank, Iterable[Iterable[Entry]], BinaryIO], None]
    """Takes the entries of each question in turn."""
    limits: Callable[[Bank], Iterable[str]]
    """What the system cannot do, and what is done instead."""
    gives_part: bool = True
    """Of the marks, for a known wrong answer."""
    step: Fraction = Fraction()
    """To which it rounds what a student types."""


def plain_number(value: Decimal | Fraction | int) -> str:
    """With no exponent, and no zeros that say nothing."""
    exact = value if isinstance(value, Decimal) else Decimal(f"{float(value):.10g}")
    return f"{exact.normalize():zf}"


def marks_text(marks: Fraction | int) -> str:
    return "1 mark" if marks == 1 else f"{plain_number(marks)} marks"
