"""`qgen mark`: a table of answers against the record."""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from qgen.document.page import Front
from qgen.errors import InputError, counted
from qgen.exam.allotting import SKETCH
from qgen.exam.batches import marked_papers
from qgen.exam.folder import MARKS, exclusively
from qgen.exam.marking_options import MarkingOptions, rules_in_words
from qgen.exam.overrides import NAMES, OVERRIDES, read_overrides, start_overrides
from qgen.exam.record import record_path
from qgen.exam.record_stream import RecordStream
from qgen.exam.result_files import RESULTS, REVIEW, write_results
from qgen.exam.sittings import Sitting, read_sitting
from qgen.exam.workers import Workers, seldom_collecting
from qgen.exchange.gradebooks import Upload, fill_gradebook
from qgen.exchange.queries import Query
from qgen.exchange.roster import Student
from qgen.exchange.tables import TableOptions
from qgen.marking.labels import in_order, part_of
from qgen.marking.rules import Marking
from qgen.results.changes import changes_since
from qgen.results.class_statistics import provisional
from qgen.results.marked import ADJUSTMENT, MarkedClass, MarkedPaper
from qgen.results.referring import referred
from qgen.results.standing import followed_through, with_standing_marks

log = logging.getLogger("qgen")


class Results(NamedTuple):
    marked: MarkedClass
    upload: Upload | None


def mark_class(folder: Path, answers: Path, options: MarkingOptions, workers: Workers) -> Results:
    """Everything is read and marked before anything is written."""
    record_path(folder)
    for path in filter(None, (answers, options.gradebook)):
        if any(path.resolve() == (folder / name).resolve() for name in (*RESULTS, *NAMES)):
            raise InputError(f"{path}: marking would overwrite this file. Give it another name.")
    with exclusively(folder), workers, seldom_collecting():
        record = RecordStream(folder)
        marking = options.marking(record.head.marking, record.labels)
        sitting = read_sitting(folder, record, answers, options)
        marked = _marked_class(folder, record, sitting, marking, options, workers)
        upload = _upload(marked, sitting.students, options)
        marked = replace(
            marked,
            queries=[*marked.queries, *(upload.queries if upload else ())],
            changes=changes_since(folder / MARKS, marked),
        )
        write_results(folder, marked, upload, workers, pdf=options.pdf)
        start_overrides(folder, _sketches(marked.papers))
    return Results(marked, upload)


def _marked_class(
    folder: Path,
    record: RecordStream,
    sitting: Sitting,
    marking: Marking,
    options: MarkingOptions,
    workers: Workers,
) -> MarkedClass:
    head, labels = record.head, record.labels
    sketches = dict.fromkeys(f"{part_of(label)}.{SKETCH}" for label in labels)
    encoding = options.table.encoding
    overrides = read_overrides(folder, sitting.students, [*labels, *sketches], encoding)
    papers, own_queries, used = marked_papers(head, sitting, marking, overrides, workers)
    overrides.check_used(used)
    queries = [x for x in sitting.queries if x.student or not marking.rule(x.item).drop]
    queries += *own_queries, *overrides.queries, *_awaited(papers), *_over_the_top(papers)
    paper = head.look.paper
    marked = MarkedClass(
        title=head.title,
        front=Front("solution", paper.institution, paper.course, paper.date),
        labels=in_order(used),
        papers=papers,
        queries=sorted(queries, key=lambda query: query.line or 0),
        rules=list(rules_in_words(marking, used)),
    )
    cleared = {*overrides.own_work, *followed_through(options.standing)}
    return with_standing_marks(referred(marked, cleared), options.standing)


def _sketches(papers: Sequence[MarkedPaper]) -> Iterator[tuple[str, str]]:
    """Those that are waiting for a mark."""
    for paper in papers:
        for item in paper.items:
            if item.outcome == "awaited" and item.label.endswith(SKETCH):
                yield paper.student, item.label


def _awaited(papers: Sequence[MarkedPaper]) -> Iterator[Query]:
    for label, count in Counter(label for _, label in _sketches(papers)).items():
        reason = f"Not marked yet for {counted(count, 'student')}. Give the marks in {OVERRIDES}."
        yield Query("", label, "", reason, holds_a_mark=True)


def _over_the_top(papers: Sequence[MarkedPaper]) -> Iterator[Query]:
    for paper in papers:
        if paper.adjustment and (paper.total or 0) > paper.out_of:
            yield Query(paper.student, ADJUSTMENT, "", "This takes the total above the maximum.")


def _upload(
    marked: MarkedClass, students: Sequence[Student], options: MarkingOptions
) -> Upload | None:
    if options.gradebook is None:
        return None
    if count := provisional(marked.papers):
        log.warning(
            f"{counted(count, 'total')} in the upload may still rise, because an answer is "
            f"unreadable or not yet marked. Settle {REVIEW} before you upload it."
        )
    if marked.referrals:
        log.warning(
            f"The upload has no follow-through for {counted(len(marked.referrals), 'question')} "
            f"whose answers fit another variant. Settle {REVIEW} before you upload it."
        )
    present = [paper for paper in marked.papers if paper.present] or marked.papers
    out_of = max(paper.out_of for paper in present)
    # Dropping an item can leave papers of different layouts with different maxima.
    totals = {x.student: x.total and x.total * out_of / (x.out_of or out_of) for x in marked.papers}
    table, column = TableOptions(options.table.encoding), options.gradebook_column
    return fill_gradebook(
        options.gradebook, students, totals, out_of, marked.title, table, column=column
    )
