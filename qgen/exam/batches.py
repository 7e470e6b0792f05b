"""Marking a large class in batches, so that every core has a share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from qgen.exam.overrides import Overrides
from qgen.exam.paper_marking import PaperMarker
from qgen.exam.record import IssuedPaper, Record
from qgen.exam.record_stream import UnreadPaper
from qgen.exam.sittings import Sitting
from qgen.exam.workers import Workers
from qgen.exchange.answers import Sheet
from qgen.exchange.queries import Query
from qgen.marking.rules import Marking, Rule
from qgen.results.marked import MarkedPaper

_PAPERS_A_BATCH, _FEWEST_BATCHES = 100, 6
"""A smaller class would not repay the starting of processes."""


class MarkedPapers(NamedTuple):
    """Some of a class, or all of it."""

    papers: list[MarkedPaper]
    queries: list[Query]
    rules: dict[str, list[Rule]]
    """Each that has held for a label."""


class _Batch(NamedTuple):
    head: Record
    marking: Marking
    overrides: Overrides
    scripts: Iterable[tuple[IssuedPaper | UnreadPaper, Sheet | None]]


def marked_papers(
    head: Record, sitting: Sitting, marking: Marking, overrides: Overrides, workers: Workers
) -> MarkedPapers:
    papers = iter(sitting.papers)
    first = next(papers)
    scripts = ((paper, sitting.sheets.pop(paper.student, None)) for paper in chain([first], papers))
    head = head.without_papers()
    if isinstance(first, IssuedPaper):  # to hand these out would be to hold them all at once
        return _marked(_Batch(head, marking, overrides, scripts))
    batches = []
    while own := list(islice(scripts, _PAPERS_A_BATCH)):
        batches.append(_Batch(head, marking, overrides, own))
    if len(batches) < _FEWEST_BATCHES:  # too quick to need a progress bar, either
        return _joined(map(_marked, batches))
    return _joined(workers.map(_marked, batches, "Marking", least=1))


def _marked(batch: _Batch) -> MarkedPapers:
    marker, papers = PaperMarker(batch.head, batch.marking, batch.overrides), []
    for paper, sheet in batch.scripts:
        papers.append(
            marker.marked(paper.read() if isinstance(paper, UnreadPaper) else paper, sheet)
        )
    rules = {label: list(own.values()) for label, own in marker.rules.items()}
    return MarkedPapers(papers, marker.queries, rules)


def _joined(batches: Iterator[MarkedPapers]) -> MarkedPapers:
    whole = MarkedPapers([], [], {})
    for papers, queries, rules in batches:
        whole.papers.extend(papers)
        whole.queries.extend(queries)
        for label, own in rules.items():
            known = whole.rules.setdefault(label, [])
            known += [rule for rule in own if rule not in known]
    # Every batch reports a heading that differs from the paper.
    return whole._replace(queries=list(dict.fromkeys(whole.queries)))
