"""Single questions whose answers are those of another student's variant."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qgen.results.answer_arrays import NEAR, AnswerArrays, Flags, Floats, Places, Question, fits

_HAND_ERROR = 0.003
_CHANCE_OF_A_MATCH = 0.01
"""That an unrelated number of the right order matches a given one to three figures."""
_FALSE_ALARMS = 0.01
"""Allowed for a question with wrong answers, if each of them were an unrelated number."""
_ANSWERS_A_MISFIT = 4
"""One answer in so many may differ, since it can be copied wrongly or be the student's own."""
_BATCH = 200_000


class QuestionFit(NamedTuple):
    """`student` and `other` are places among the papers of the class."""

    student: int
    question: str
    other: int
    by_key: bool
    """False if they match what the other student wrote, slips and all, rather than the key."""


def matches_needed(candidates: int) -> int:
    """How many wrong answers must match, for it not to be chance among so many variants.

    >>> [matches_needed(count) for count in (30, 300, 30_000)]
    [2, 3, 4]
    """
    needed = math.log(_FALSE_ALARMS / max(candidates, 1), _CHANCE_OF_A_MATCH)
    return max(2, math.ceil(needed - 1e-9))


def surplus_matches(given: Floats, foreign: Flags, others: Floats) -> Places:
    """For each row, the `foreign` answers that match closely, less all those that do not fit."""
    with np.errstate(divide="ignore", invalid="ignore"):  # a key may be zero
        third_figure = 10 ** (np.floor(np.log10(np.abs(others))) - 2)
    close = np.abs(given - others) <= third_figure / 2 + _HAND_ERROR * np.abs(others)
    answered = ~np.isnan(given)
    misfits = (answered & ~fits(given, others)).sum(axis=1)
    surplus = (close & foreign).sum(axis=1) - misfits
    return np.where(misfits * _ANSWERS_A_MISFIT <= answered.sum(axis=1), surplus, 0)


def question_fits(arrays: AnswerArrays, shares: Floats) -> Iterator[QuestionFit]:
    """`shares` has a row for each student, of the share of each question's marks that they earn."""
    for question, earned in zip(arrays.questions, shares.T, strict=True):
        yield from _in_question(arrays, question, earned)


def _in_question(arrays: AnswerArrays, question: Question, earned: Floats) -> Iterator[QuestionFit]:
    given, foreign = arrays.given[:, question.columns], arrays.foreign[:, question.columns]
    variants = question.variant_of[arrays.own]
    _, holders = np.unique(variants, return_index=True)
    # A sheet with a slip is no key, but it still fits its own variant far better than a copy does.
    slipped = np.flatnonzero(foreign.any(axis=1) & (earned > 1 / 3))
    owners = np.concatenate([holders, slipped])
    targets = np.concatenate([question.keys[variants[holders]], given[slipped]])
    is_key = np.arange(len(owners)) < len(holders)
    needed = matches_needed(len(holders) - 1)
    best: dict[int, tuple[int, bool, int]] = {}
    for students, rows in _near_pairs(given, foreign, targets, needed):
        others = owners[rows]
        possible = (variants[students] != variants[others]) & (
            is_key[rows] | (earned[others] > earned[students])
        )
        students, rows = students[possible], rows[possible]
        surplus = surplus_matches(given[students], foreign[students], targets[rows])
        # Two honest students with one slip can agree in their wrong answers more easily.
        for place in np.flatnonzero(surplus >= needed + ~is_key[rows]).tolist():
            student, row = int(students[place]), rows[place]
            found = int(surplus[place]), bool(is_key[row]), int(owners[row])
            best[student] = max(found, best.get(student, found))
    for student, (_, by_key, other) in sorted(best.items()):
        yield QuestionFit(student, question.number, other, by_key)


def _near_pairs(
    given: Floats, foreign: Flags, targets: Floats, needed: int
) -> Iterator[tuple[Places, Places]]:
    """Batches of students, each with a target that fits two of their three rarest wrong answers."""
    students = np.flatnonzero(foreign.sum(axis=1) >= needed)
    if not len(students):
        return
    values, order = given[students], np.argsort(targets, axis=0)
    ranked, reach = np.take_along_axis(targets, order, axis=0), 1.1 * NEAR * np.abs(values)
    starts, ends = (
        np.column_stack([np.searchsorted(*each) for each in zip(ranked.T, edges.T, strict=True)])
        for edges in (values - reach, values + reach)
    )
    counts = np.where(foreign[students], ends - starts, len(targets) + 1)
    rarest = np.argsort(counts, axis=1)[:, :3]
    for column in rarest.T[:2]:
        rows = np.arange(len(students))
        sizes, firsts = counts[rows, column], starts[rows, column]
        for batch in np.array_split(rows, sizes.sum() // _BATCH + 1):
            own = np.repeat(batch, sizes[batch])
            within = np.arange(len(own)) - np.repeat(
                sizes[batch].cumsum() - sizes[batch], sizes[batch]
            )
            found = order[firsts[own] + within, column[own]]
            near = fits(values[own[:, None], rarest[own]], targets[found[:, None], rarest[own]])
            kept = near.sum(axis=1) >= 2
            yield students[own[kept]], found[kept]
