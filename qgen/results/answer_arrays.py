"""A class's answers and keys as arrays, with a column for each item and NaN for no number."""

from __future__ import annotations

import math
import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from qgen.errors import InputError
from qgen.exact.number import from_float
from qgen.exact.sampling import sampled
from qgen.marking.expressions import read_expression
from qgen.marking.labels import question_of
from qgen.results.marked import MarkedClass, MarkedItem, MarkedPaper

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Places = NDArray[np.intp]

NEAR = 0.01
"""An answer fits a key within this share of it, whatever tolerance the marking had."""


@dataclass(frozen=True)
class Question:
    number: str
    columns: Places
    variant_of: Places
    """For each distinct paper, which variant of this question it has."""
    keys: Floats
    """A row for each of those variants."""

    @cached_property
    def variety(self) -> Floats:
        """About how many values each key can take, going by how often two variants share one."""
        found = []
        for keys in self.keys.T:
            _, counts = np.unique(keys[~np.isnan(keys)], return_counts=True)
            alike, count = counts @ (counts - 1), counts.sum()
            found.append(count * (count - 1) / alike if alike else math.inf)
        return np.array(found)


@dataclass(frozen=True)
class AnswerArrays:
    keys: Floats
    """A row for each distinct paper."""
    holders: Sequence[Sequence[MarkedPaper]]
    """Who was issued each of those."""
    symbolic: Flags
    """Which of the keys are in symbols."""
    questions: Sequence[Question]
    own: Places
    """For each student, the row of their keys."""
    given: Floats
    """A row for each student, as in the two that follow."""
    foreign: Flags
    """A value, other than zero, that does not fit the student's own key."""
    explained: Flags
    """By follow-through or a named mistake on the student's own paper."""


def fits(given: Floats, keys: Floats) -> Flags:
    return np.abs(given - keys) <= NEAR * np.abs(keys)


def answer_arrays(marked: MarkedClass) -> AnswerArrays:
    columns = {label: column for column, label in enumerate(marked.labels)}
    shape = len(marked.papers), len(columns)
    keys, given = np.full(shape, np.nan), np.full(shape, np.nan)
    right, explained, symbolic = np.zeros((3, *shape), bool)
    for row, paper in enumerate(marked.papers):
        for item in paper.items:
            at = row, columns[item.label]
            if item.expression:
                symbolic[at], keys[at] = True, sampled_value(item.expression, tuple(item.symbols))
            elif item.key is not None:
                keys[at] = item.key
            if paper.present:
                given[at] = _given(item, keys[at])
                right[at] = item.outcome == "right"
                explained[at] = item.outcome in ("follows", "mistake")
    given[np.isinf(given)] = np.nan
    foreign = ~(np.isnan(given) | (given == 0) | right | fits(given, keys))
    first, own = _distinct(keys)
    holders: list[list[MarkedPaper]] = [[] for _ in first]
    for paper, place in zip(marked.papers, own, strict=True):
        holders[place].append(paper)
    questions = _questions(marked.labels, keys[first])
    return AnswerArrays(
        keys[first], holders, symbolic[first], questions, own, given, foreign, explained
    )


def _given(item: MarkedItem, key: float) -> float:
    if not item.expression:
        return math.nan if item.given is None else item.given
    if item.outcome == "right":
        return key
    if item.outcome == "unreadable" or not item.typed:
        return math.nan
    return sampled_value(item.typed, tuple(item.symbols))


@lru_cache(maxsize=4096)
def sampled_value(expression: str, symbols: tuple[str, ...]) -> float:
    """Its value where each symbol has an arbitrary one, the same on every paper."""
    try:
        with sampled({name: from_float(random.Random(name).uniform(1, 3)) for name in symbols}):
            return float(read_expression(expression, symbols))
    except (InputError, ArithmeticError):
        return math.nan


def _questions(labels: Sequence[str], keys: Floats) -> list[Question]:
    grouped: dict[str, list[int]] = defaultdict(list)
    for column, label in enumerate(labels):
        if not np.isnan(keys[:, column]).all():
            grouped[question_of(label)].append(column)
    found = []
    for number, columns in grouped.items():
        first, variant_of = _distinct(keys[:, columns])
        found.append(Question(number, np.array(columns), variant_of, keys[first][:, columns]))
    return found


def _distinct(rows: Floats) -> tuple[Places, Places]:
    """Where each distinct row first is, and which of them every row is."""
    comparable = np.nan_to_num(rows, nan=np.inf)
    _, first, which = np.unique(comparable, return_index=True, return_inverse=True, axis=0)
    return first, which.ravel()
