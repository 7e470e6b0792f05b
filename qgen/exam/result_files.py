"""Writing a marked class to its folder. A result that is in the folder is current."""

from __future__ import annotations

import hashlib
import logging
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from pydantic import BaseModel, Field, ValidationError

from qgen.document.page import Front
from qgen.document.pdf import typst_pdf
from qgen.errors import listed
from qgen.exam.folder import FEEDBACK, MARKS, file_stem, set_aside
from qgen.exam.glyphs import warn_of_missing_fonts
from qgen.exam.workers import Workers
from qgen.exchange.gradebooks import Upload
from qgen.files import write_whole
from qgen.results.feedback import feedback_document
from qgen.results.marked import MarkedClass, MarkedPaper
from qgen.results.report import report_html
from qgen.results.tables import changes_csv, details_csv, marks_csv, review_csv
from qgen.results.workbook import workbook_bytes

log = logging.getLogger("qgen")

WORKBOOK, REPORT = "marks.xlsx", "report.html"
REVIEW, CHANGES, DETAILS = "review.csv", "changes.csv", "details.csv"
RESULTS = (MARKS, WORKBOOK, REPORT, REVIEW, CHANGES, DETAILS)
_EDITABLE = (MARKS, WORKBOOK, REVIEW)
_LEDGER = ".marked.json"


class _Ledger(BaseModel):
    """Digests, by file name."""

    written: dict[str, list[str]] = Field(default_factory=dict)
    """Of a table and of the one before it, which is still there if writing failed."""
    feedback: dict[str, str] = Field(default_factory=dict)
    """Of what each PDF says."""
    totals: str = ""


class _Feedback(NamedTuple):
    title: str
    front: Front
    paper: MarkedPaper
    path: Path


def write_results(
    folder: Path, marked: MarkedClass, upload: Upload | None, workers: Workers, *, pdf: bool
) -> None:
    old = _read_ledger(folder)
    tables = dict(_tables(folder, marked))
    jobs = [
        _Feedback(marked.title, marked.front, x, folder / FEEDBACK / f"{file_stem(x.student)}.pdf")
        for x in (marked.papers if pdf or old.feedback else ())
        if x.present
    ]
    ledger = _Ledger(
        written={name: [_digest(tables[name]), *_keep(folder, name, old)] for name in _EDITABLE},
        feedback={job.path.name: _digest(job[:-1]) for job in jobs},
        totals=_digest(
            [(each.student, each.total, each.out_of) for each in marked.papers if each.present]
        ),
    )
    _clear_stale(folder, old, ledger, upload)
    write_whole(folder / _LEDGER, ledger.model_dump_json())
    for name, content in tables.items():
        write_whole(folder / name, content)
    if upload:
        write_whole(folder / upload.file_name, upload.content)
    missing = [job for job in jobs if pdf and not job.path.exists()]
    warn_of_missing_fonts({f"Student {x.paper.student}": x.paper.name for x in missing})
    for _ in workers.map(_write_feedback, missing, "Writing feedback", least=40):
        pass


def _tables(folder: Path, marked: MarkedClass) -> Iterator[tuple[str, bytes]]:
    """The marks come last, so that a run that fails lists the same changes next time."""
    yield WORKBOOK, workbook_bytes(marked)
    yield REPORT, report_html(marked).encode()
    yield DETAILS, details_csv(marked)
    yield REVIEW, review_csv(marked)
    if (folder / MARKS).exists() or (folder / CHANGES).exists():
        yield CHANGES, changes_csv(marked)
    yield MARKS, marks_csv(marked)


def _read_ledger(folder: Path) -> _Ledger:
    with suppress(OSError, ValidationError):
        return _Ledger.model_validate_json((folder / _LEDGER).read_bytes())
    return _Ledger()


def _keep(folder: Path, name: str, old: _Ledger) -> list[str]:
    """The digest of a file that is about to be replaced, after copying it if it is not ours."""
    if not (path := folder / name).is_file():
        return []
    if (digest := _digest(path.read_bytes())) not in old.written.get(name, ()):
        set_aside(folder, [path], copying=True)
        log.warning(
            f"{name} may have been edited, so a copy is kept under superseded/. To change a mark "
            "for good, put it in overrides.csv."
        )
    return [digest]


def _clear_stale(folder: Path, old: _Ledger, new: _Ledger, upload: Upload | None) -> None:
    for name, digest in old.feedback.items():
        if new.feedback.get(name) != digest:
            (folder / FEEDBACK / Path(name).name).unlink(missing_ok=True)
    unknown = (x for x in (folder / FEEDBACK).glob("*.pdf") if x.name not in old.feedback)
    set_aside(folder, [path for path in unknown if path.name in new.feedback])
    others = [x for x in folder.glob("upload-*") if not (upload and x.name == upload.file_name)]
    if others and new.totals != old.totals:
        set_aside(folder, others)
        log.warning(
            f"The totals have changed, which puts {listed(x.name for x in others)} under "
            "superseded/. Mark with --gradebook to make an upload."
        )


def _write_feedback(job: _Feedback) -> None:
    write_whole(job.path, typst_pdf(feedback_document(job.title, job.front, job.paper)))


def _digest(content: object) -> str:
    data = content if isinstance(content, bytes) else repr(content).encode(errors="replace")
    return hashlib.sha256(data).hexdigest()[:20]
