"""How the class did as a whole."""

from __future__ import annotations

import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from qgen.marking.verdicts import Outcome
from qgen.results.marked import MarkedItem, MarkedPaper
from qgen.results.outcomes import PENDING

BANDS = 10


class Spread(NamedTuple):
    """Of the totals, each as a share of its own paper's marks."""

    mean: float
    median: float
    deviation: float | None
    lowest: float
    highest: float
    bands: Sequence[int]
    """How many are in each tenth. Full marks, and more, are in the last."""
    out_of: float | None
    """None if the papers differ."""


@dataclass
class Tally:
    """Answers of one kind."""

    students: int = 0
    earned: float = 0.0
    lost: float = 0.0
    labels: Counter[str] = field(default_factory=Counter)

    def add(self, items: Sequence[MarkedItem]) -> None:
        """One student's."""
        earned = sum(float(item.marks or 0) for item in items)
        self.students += 1
        self.earned += earned
        self.lost += sum(float(item.out_of) for item in items) - earned
        self.labels.update(item.label for item in items)


def spread(papers: Sequence[MarkedPaper]) -> Spread | None:
    """None if nobody sat a paper that carries marks."""
    totals = [(p.total, p.out_of) for p in papers if p.total is not None and p.out_of]
    if not totals:
        return None
    bands = Counter(min(BANDS * total // out_of, BANDS - 1) for total, out_of in totals)
    shares = [float(total / out_of) for total, out_of in totals]
    worths: set[Fraction] = {out_of for _, out_of in totals}
    return Spread(
        statistics.fmean(shares),
        statistics.median(shares),
        statistics.stdev(shares) if shares[1:] else None,
        min(shares),
        max(shares),
        [bands[band] for band in range(BANDS)],
        float(worths.pop()) if len(worths) == 1 else None,
    )


def provisional(papers: Sequence[MarkedPaper]) -> int:
    """How many totals may still rise."""
    return sum(p.present and any(item.outcome in PENDING for item in p.items) for p in papers)


def commonest_mistakes(papers: Sequence[MarkedPaper]) -> list[tuple[str, Tally]]:
    tallies: dict[str, Tally] = defaultdict(Tally)
    for paper in papers:
        items = _with(paper, "mistake")
        for kind in {item.mistake for item in items}:
            tallies[kind].add([item for item in items if item.mistake == kind])
    return sorted(tallies.items(), key=lambda x: (-x[1].students, -x[1].labels.total(), x[0]))


def follow_through(papers: Sequence[MarkedPaper]) -> Tally:
    tally = Tally()
    for paper in papers:
        if items := _with(paper, "follows"):
            tally.add(items)
    return tally


def _with(paper: MarkedPaper, outcome: Outcome) -> list[MarkedItem]:
    return [item for item in paper.items if item.outcome == outcome] if paper.present else []
