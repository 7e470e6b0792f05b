"""The item that a heading names: `1b.2`, `Q1(b) ii`, or a question's title that starts so."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from qgen.exchange.headings import is_form_remark, plain_heading
from qgen.exchange.stated_units import is_only_unit
from qgen.marking.labels import part_of, question_of

_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_PLACE = rf"(\d{{1,2}}|(?a:{'|'.join(reversed(_ROMAN))}))"
_WORD = r"(?:question|problem|exercise|answer|response|item|part|task|ans|qu|qn|q)"
_START = rf"[\W_]*(?:{_WORD}(?:[\W_]|to|for)*){{0,2}}0*(\d{{1,3}})"
_BARE = re.compile(rf"{_START}[\W_]*(?:part[\W_]*)?([a-z])[\W_]*{_PLACE}?[\W_]*", re.I)
# Words may follow only a label that is marked off, since "1. A beam…" is not item 1a.
_PART = re.compile(
    rf"{_START}(?:[._-]?([a-z])(?![a-z])\)?|[ .,]*[(\[]([a-z])[)\]]"
    r"|[ .,]+([a-z])(?:[):]|(?=[.(]))|[ .,]*part \(?([a-z])\b\)?"
    r"| (?-i:([b-z]))\b| (a)(?= *[(\[]| [ivx]+\b))",
    re.I,
)
_PLACE_AFTER = re.compile(
    rf"[._-]?{_PLACE}(?![^\W_]|[.,]\d)\)?|[ .]*[(\[]{_PLACE}[)\]]|[ .]+{_PLACE}(?:[):]|\.(?!\d))"
    rf"|[ .]+(?-i:({'|'.join(reversed(_ROMAN))}))\b| (\d\d?)(?= *[(\[])",
    re.I,
)
_QUESTION = re.compile(
    r"\W*(?:question|q)[\W_]*0*(\d{1,3})(?:$|[\s.:)-]+(?=[^\W\d]|[(\[]|$))", re.I
)
_NUMBERING = re.compile(r"(?i)^\d{1,3}[.)] (?=(?:question ?|q)?\d{1,3} ?\(?[a-z]\b)")
"""A form's own count of its questions, before a title that starts with a label."""
_NOT_AN_ANSWER = re.compile(r"(?:marks?|points?|score|grade|total|feedback|comments?|working)\d*")


class Named(NamedTuple):
    """The item that a text starts by naming."""

    label: str
    rest: str
    """What follows the label."""
    bare: bool
    """Whether the text is the label alone, or with a unit."""


def plain_label(written: str) -> str:
    """
    >>> plain_label("Q1(b).2")
    '1b2'
    """
    return re.sub(r"^(?:question|q)(?=[0-9])", "", plain_heading(written))


def question_named(text: str) -> int | None:
    """1 for `Question 1: a propped cantilever`."""
    return int(found[1]) if (found := _QUESTION.match(text)) else None


class Labels:
    """The labels of an exam, in any of the ways that people write them."""

    def __init__(self, labels: Iterable[str]) -> None:
        self._labels = set(labels)
        self._by_question: dict[int, list[str]] = defaultdict(list)
        for label in self._labels:
            self._by_question[int(question_of(label))].append(label)
        self._known: dict[str, Named | None] = {}

    def named(self, text: str) -> Named | None:
        if text not in self._known:
            plain = " ".join(unicodedata.normalize("NFKC", text).split())
            named = None if is_form_remark(plain) else self._named(_NUMBERING.sub("", plain))
            if named and _NOT_AN_ANSWER.fullmatch(plain_heading(named.rest)):
                named = None
            self._known[text] = named
        return self._known[text]

    def label_in(self, text: str) -> str | None:
        """That of an item, or else of a part that has several, as 1b has 1b.1 and 1b.2."""
        named = self.named(text) or self._parts.named(text)
        return named.label if named else None

    @cached_property
    def _parts(self) -> Labels:
        return Labels(map(part_of, self._labels))

    def _named(self, text: str) -> Named | None:
        if (bare := _BARE.fullmatch(text[:40])) and len(text) <= 40 and "°" not in text:
            label = _label(*bare.groups())
            return Named(label, "", bare=True) if label in self._labels else None
        if part := _PART.match(text[:80]):
            place = _PLACE_AFTER.match(text, part.end())
            label = _label(part[1], _last_group(part), place and _last_group(place))
            rest = text[(place or part).end() :]
            return Named(label, rest, is_only_unit(rest)) if label in self._labels else None
        if (whole := _QUESTION.match(text)) and len(own := self._by_question[int(whole[1])]) == 1:
            return Named(own[0], text[whole.end() :], bare=False)
        return None


def _last_group(match: re.Match[str]) -> str:
    return match[match.lastindex or 0]


def _label(question: str, letter: str, place: str | None) -> str:
    label = f"{int(question)}{letter.lower()}"
    if not place:
        return label
    return f"{label}.{int(place) if place.isdigit() else _ROMAN.index(place.casefold()) + 1}"
