"""Marking a published exam, by writing the files that `qgen mark` reads and running it on them."""

from __future__ import annotations

import io
import logging
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any, NamedTuple

from filelock import FileLock

from qgen.document.html import blocks_html
from qgen.exam.class_marking import Results, mark_class
from qgen.exam.folder import FEEDBACK
from qgen.exam.marking_options import MarkingOptions
from qgen.exam.overrides import OVERRIDES
from qgen.exam.record import IssuedPaper, Record
from qgen.exam.workers import Workers
from qgen.exchange.tables import as_text, as_text_or_number, csv_bytes
from qgen.files import write_whole
from qgen.marking.remarks import unit_text
from qgen.results.drawings import drawings_in_words
from qgen.results.feedback import feedback_document
from qgen.results.marked import MarkedClass, MarkedItem, MarkedPaper, mark_text
from qgen.results.outcomes import PENDING

ANSWERS, ALL_FEEDBACK = "answers.csv", "feedback.zip"


class OverrideRow(NamedTuple):
    student: str
    item: str
    marks: str
    answer: str
    reason: str


class Inputs(NamedTuple):
    folder: Path
    head: Record
    papers: Sequence[str]
    answers: Mapping[str, Mapping[str, str]]
    overrides: Sequence[OverrideRow]
    options: MarkingOptions


class Outcome(NamedTuple):
    summaries: dict[str, dict[str, Any]]
    feedback: dict[str, str]
    notes: list[str]


def outcome(inputs: Inputs) -> Outcome:
    with _marking(inputs) as (marked, _):
        present = [paper for paper in marked.papers if paper.present]
        said = (each for each in marked.queries if not each.holds_a_mark)
        referrals: dict[str, list[dict[str, str]]] = defaultdict(list)
        for student, question, fits in marked.referrals:
            referrals[student].append({"question": question, "fits": fits})
        return Outcome(
            summaries={x.student: _summary(x, referrals[x.student]) for x in marked.papers},
            feedback={paper.student: _feedback(marked, paper) for paper in present},
            notes=[
                *(f"{' '.join(filter(None, x[:2]))}: {x.reason}" for x in said),
                *drawings_in_words(marked.papers),
            ],
        )


def result_file(inputs: Inputs, name: str) -> bytes:
    options = replace(inputs.options, pdf=name == ALL_FEEDBACK)
    with _marking(inputs._replace(options=options)):
        if name != ALL_FEEDBACK:
            return (inputs.folder / name).read_bytes()
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            for path in sorted((inputs.folder / FEEDBACK).glob("*.pdf")):
                archive.writestr(path.name, path.read_bytes())
        return packed.getvalue()


def upload_file(inputs: Inputs, gradebook: bytes, column: str) -> tuple[str, bytes, list[str]]:
    """Its name, its content, and what the lecturer should know of it."""
    path, log = inputs.folder / "gradebook", logging.getLogger("qgen")
    options = replace(inputs.options, gradebook=path, gradebook_column=column or None)
    log.addHandler(warnings := BufferingHandler(1000))
    try:
        with _marking(inputs._replace(options=options), {path: gradebook}) as (_, upload):
            assert upload is not None
            (inputs.folder / upload.file_name).unlink()
    finally:
        log.removeHandler(warnings)
    said = [each.getMessage().replace(str(path), "The gradebook") for each in warnings.buffer]
    return (
        upload.file_name,
        upload.content,
        said + [f"{x.student}: {x.reason}" for x in upload.queries],
    )


@contextmanager
def _marking(inputs: Inputs, more: Mapping[Path, bytes] | None = None) -> Iterator[Results]:
    folder = inputs.folder
    folder.mkdir(parents=True, exist_ok=True)
    papers = list(map(IssuedPaper.model_validate_json, inputs.papers))
    record = inputs.head.model_copy(update={"papers": papers})
    labels = record.labels
    rows = (
        [as_text(student), *(as_text_or_number(own.get(label, "")) for label in labels)]
        for student, own in inputs.answers.items()
    )
    files = {
        folder / ANSWERS: csv_bytes([["student", *labels], *rows]),
        folder / OVERRIDES: csv_bytes(
            [
                OverrideRow._fields,
                *([*map(as_text_or_number, row)] for row in inputs.overrides),
            ]
        ),
    }
    with FileLock(folder / ".site-lock"):
        record.save(folder)
        for path, content in {**files, **(more or {})}.items():
            write_whole(path, content)
        yield mark_class(folder, folder / ANSWERS, inputs.options, Workers())


def _summary(paper: MarkedPaper, referrals: list[dict[str, str]]) -> dict[str, Any]:
    return {
        "total": mark_text(paper.total),
        "out_of": mark_text(paper.out_of),
        "adjustment": mark_text(paper.adjustment or None),
        "pending": sum(item.outcome in PENDING for item in paper.items),
        "items": list(map(_item, paper.items)),
        "referrals": referrals,
    }


def _item(item: MarkedItem) -> dict[str, str]:
    number = "" if item.key is None else f"{item.key:.4g} {unit_text(item.unit, item.over)}"
    return {
        **{
            name: getattr(item, name)
            for name in ("label", "words", "convention", "typed", "outcome", "why")
        },
        "key": item.expression or number,
        "marks": mark_text(item.marks),
        "out_of": mark_text(item.out_of),
    }


def _feedback(marked: MarkedClass, paper: MarkedPaper) -> str:
    return blocks_html(feedback_document(marked.title, marked.front, paper).blocks)
