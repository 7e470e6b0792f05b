"""How each item behaved. Only marks that were given count: nothing is taken for a zero."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from qgen.marking.verdicts import MISTAKES, Outcome
from qgen.results.marked import MarkedClass, MarkedItem

_FEWEST_TO_CORRELATE, _FEWEST_TO_FLAG = 3, 10
_LEAST_FACILITY, _MOST_ALIKE, _MOST_UNREADABLE = 0.15, 0.5, 0.2
_CONFIDENT = NormalDist().inv_cdf(0.975)
_ROUNDING = 1e-9


@dataclass(frozen=True)
class ItemStatistics:
    label: str
    quantities: Sequence[str]
    """What it asks on any paper, commonest first."""
    out_of: tuple[float, float]
    """The least and the most."""
    marked: int
    facility: float | None
    discrimination: float | None
    outcomes: Counter[Outcome]
    mistakes: Counter[str]

    @property
    def flags(self) -> list[str]:
        """Why it may be faulty, a sentence each."""
        return list(self._flags())

    def _flags(self) -> Iterator[str]:
        sat = self.outcomes.total()
        if sat >= _FEWEST_TO_FLAG and self.outcomes["unreadable"] >= _MOST_UNREADABLE * sat:
            yield "Many answers could not be read. Check what the box asks for."
        if self.marked < _FEWEST_TO_FLAG or self.facility is None:
            return
        if self.outcomes["blank"] > _MOST_ALIKE * self.marked:
            yield "Most left it blank. Check the time allowed, and its column in the answers."
        elif self.facility < _LEAST_FACILITY:
            yield "Hardly anyone earned it. Check the wording and the key."
        for kind, count in self.mistakes.most_common(1):
            if count > _MOST_ALIKE * self.marked:
                yield f"Most made one mistake ({MISTAKES.get(kind, kind)}). Check the wording."
        # By Fisher's transformation, so that a small class's noise raises no flag.
        bound = -math.tanh(_CONFIDENT / math.sqrt(self.marked - 3))
        if self.discrimination is not None and self.discrimination < bound:
            yield "Stronger students did worse on it. Check the wording and the key."


def item_statistics(marked: MarkedClass) -> list[ItemStatistics]:
    present = [paper for paper in marked.papers if paper.present]
    columns = {label: column for column, label in enumerate(marked.labels)}
    earned, offered = np.zeros((2, len(present), len(columns)))
    sat: list[list[MarkedItem]] = [[] for _ in columns]
    for row, paper in enumerate(present):
        for item in paper.items:
            sat[column := columns[item.label]].append(item)
            if item.marks is not None and item.out_of:
                earned[row, column], offered[row, column] = float(item.marks), float(item.out_of)
    all_earned, all_offered = earned.sum(axis=1), offered.sum(axis=1)

    def statistics(label: str, column: int) -> ItemStatistics:
        own, worth = earned[:, column], offered[:, column]
        counts = worth > 0
        shares = own[counts] / worth[counts]
        rest, rest_worth = (all_earned - own)[counts], (all_offered - worth)[counts]
        paired = rest_worth > _ROUNDING
        items = sat[column] or [i for p in marked.papers for i in p.items if i.label == label]
        worths = [float(item.out_of) for item in items] or [0.0]
        return ItemStatistics(
            label,
            [words for words, _ in Counter(item.words for item in items).most_common()],
            (min(worths), max(worths)),
            len(shares),
            float(shares.mean()) if len(shares) else None,
            _correlation(shares[paired], rest[paired] / rest_worth[paired]),
            Counter(item.outcome for item in sat[column]),
            Counter(item.mistake for item in sat[column] if item.outcome == "mistake"),
        )

    return [statistics(label, column) for label, column in columns.items()]


def _correlation(first: NDArray[np.float64], second: NDArray[np.float64]) -> float | None:
    if len(first) < _FEWEST_TO_CORRELATE or min(np.ptp(first), np.ptp(second)) < _ROUNDING:
        return None
    return float(np.corrcoef(first, second)[0, 1])
