"""Which items Canvas draws from. Its groups draw apart, and value all their items alike."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from qgen.exchange.banks.model import BankQuestion
from qgen.marking.labels import part_of

_Marks = Mapping[str, Fraction]


class Group(NamedTuple):
    name: str
    labels: frozenset[str]
    picks: int
    marks: Fraction
    """For each pick."""


def groups_of(question: BankQuestion) -> Iterator[Group]:
    """One for each item or, where the variants ask unlike things, for the part or the question."""
    forms = list({tuple(own.items()): own for own in question.marks.values()}.values())
    parts = [_by_part(form) for form in forms]
    totals = [{name: sum(own.values()) for name, own in each.items()} for each in parts]
    if any(each != totals[0] for each in totals):
        yield _pooled(str(question.number), forms)
        return
    for name, first in parts[0].items():
        if any(each[name] != first for each in parts):
            yield _pooled(name, [each[name] for each in parts])
        else:
            yield from (Group(label, frozenset([label]), 1, x) for label, x in first.items())


def _by_part(form: _Marks) -> dict[str, dict[str, Fraction]]:
    parts: dict[str, dict[str, Fraction]] = {}
    for label, marks in form.items():
        parts.setdefault(part_of(label), {})[label] = marks
    return parts


def _pooled(name: str, forms: Sequence[_Marks]) -> Group:
    """With as many picks as can share the marks in whole hundredths, which Canvas keeps."""
    marks = max(sum(form.values(), Fraction()) for form in forms)
    counts = range(min(map(len, forms)), 0, -1)
    picks = next((count for count in counts if (100 * marks / count).denominator == 1), 1)
    return Group(name, frozenset(label for form in forms for label in form), picks, marks / picks)
