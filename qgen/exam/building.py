"""`qgen build`.

The order of steps is what makes an interruption safe: stale documents leave the folder, then the
record is replaced in one step, and then whatever is missing is written.
"""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from qgen.document.pdf import pdflatex
from qgen.errors import Located, listed
from qgen.exam.exam_file import read_exam
from qgen.exam.folder import (
    ALL_PAPERS,
    CLASS_FILES,
    MARKS,
    SUFFIXES,
    VERSIONS,
    documents_of,
    exclusively,
    set_aside,
    version_documents,
)
from qgen.exam.formats import Engine, Formats
from qgen.exam.issuing import issue
from qgen.exam.latecomers import asking_as_issued
from qgen.exam.links import with_tokens
from qgen.exam.plan import plan_build
from qgen.exam.record import RECORD, Record
from qgen.exam.record_stream import load_packed
from qgen.exam.trial import check_layouts
from qgen.exam.versions import issue_in_versions
from qgen.exam.vetting import check_new_papers, warn_of_rare_reversals
from qgen.exam.workers import Workers
from qgen.exam.writing import write_documents
from qgen.exchange.roster import Student
from qgen.files import write_whole

_USES_LATEX, _HAS_HTML = ".engine-latex", ".with-html"
log = logging.getLogger("qgen")


class Built(NamedTuple):
    folder: Path
    papers: int
    changed: int
    """How many papers are new, or have new questions."""


def build_exam(
    path: Path,
    students: Sequence[Student],
    *,
    folder: Path | None,
    engine: Engine | None,
    pdf: bool,
    reissue: bool,
    workers: Workers,
    html: bool = False,
) -> Built:
    """With no `engine`, the folder keeps the one that made its PDFs. It keeps `html` too."""
    folder = folder or Path("output", path.stem)
    exam = read_exam(path, issued_in=folder)
    for warning in exam.warnings:
        log.warning(warning)
    before: Engine = "latex" if (folder / _USES_LATEX).exists() else "typst"
    engine = (engine or before) if pdf else None
    if engine == "latex":
        pdflatex()
    check_layouts(exam.setup, engine)
    with exclusively(folder), workers:
        old = load_packed(folder) if (folder / RECORD).exists() else None
        with Located(folder):
            plan = plan_build(exam, students, old, reissue=reissue)
        with Located(path):
            check_new_papers(exam, plan)
            issuing = issue_in_versions if plan.versions else issue
            record = issuing(asking_as_issued(plan), workers, pack=True)
        record = record.model_copy(update={"questions": [list(each) for each in plan.questions]})
        record = with_tokens(record, old)
        _warn_of_strangers(record)
        warn_of_rare_reversals(exam, record)
        changed = _changed_students(record, old)
        if record != old:
            stale = [*_stale(folder, changed), *_stale_versions(folder, record, old)]
            set_aside(folder, dict.fromkeys([*stale, *_stale_solutions(folder, record, old)]))
            record.save(folder)
            _warn_of_old_marks(folder, record, old)
        if engine not in (None, before):
            _change_engine(folder, record, engine)
        if html:
            write_whole(folder / _HAS_HTML, "")
        formats = Formats(engine, (folder / _HAS_HTML).exists())
        write_documents(folder, record, exam.setup, formats, workers)
    return Built(folder, len(record.papers), sum(p.student in changed for p in record.papers))


def _changed_students(record: Record, old: Record | None) -> set[str]:
    def printed(each: Record) -> dict[str, object]:
        return {p.student: (p.name, p.version, p.token, p.questions) for p in each.papers}

    now, before = printed(record), printed(old) if old else {}
    everyone = now.keys() | before.keys()
    if old is None or _on_every_paper(old) != _on_every_paper(record):
        return everyone
    return {
        student
        for student in everyone
        if now.get(student) != before.get(student)
        or record.look.as_seen_by(student).differences(old.look.as_seen_by(student))
    }


def _on_every_paper(record: Record) -> object:
    return record.title, record.questions, record.marking.printed


def _stale(folder: Path, students: set[str]) -> Iterator[Path]:
    yield from (folder / name for name in CLASS_FILES)
    for student in students:
        yield from (path for suffix in SUFFIXES for path in documents_of(folder, student, suffix))


def _stale_versions(folder: Path, record: Record, old: Record | None) -> Iterator[Path]:
    def contents(each: Record) -> dict[str, object]:
        common = _on_every_paper(each), each.look.as_seen_by("").model_dump()
        return {p.version: (common, p.questions) for p in each.distinct_papers if p.version}

    now = contents(record)
    for version, before in (contents(old) if old else {}).items():
        for suffix in SUFFIXES if now.get(version) != before else ():
            yield from version_documents(folder, version, suffix)


def _stale_solutions(folder: Path, record: Record, old: Record | None) -> Iterator[Path]:
    """Marks kept for a sketch leave the papers as they were, but show in a solution's margin."""

    def sketches(each: Record) -> dict[str, float]:
        return {name: x.sketch for name, x in each.marking.parts.items() if x.sketch is not None}

    if old is None or sketches(old) == sketches(record):
        return
    for suffix in SUFFIXES:
        for paper in old.papers:
            yield documents_of(folder, paper.student, suffix)[1]
            if paper.version:
                yield version_documents(folder, paper.version, suffix)[1]


def _warn_of_old_marks(folder: Path, record: Record, old: Record | None) -> None:
    now = {paper.student: paper.questions for paper in record.papers}
    papers = old.papers if old and (folder / MARKS).exists() else []
    if any(now.get(x.student, x.questions)[: len(x.questions)] != x.questions for x in papers):
        log.warning(
            f"{MARKS}, the feedback and any overrides in {folder} are for papers that have now "
            "been replaced. Check the overrides, and mark again."
        )


def _warn_of_strangers(record: Record) -> None:
    if isinstance(wanted := record.look.paper.large_print, list):
        issued = {paper.student for paper in record.papers}
        if strangers := [student for student in wanted if student not in issued]:
            log.warning(f"paper.large_print names {listed(strangers)}, who is not in the class.")


def _change_engine(folder: Path, record: Record, engine: Engine | None) -> None:
    pdfs = [path for each in record.papers for path in documents_of(folder, each.student, ".pdf")]
    pdfs += (folder / VERSIONS).glob("*.pdf")
    set_aside(folder, [folder / ALL_PAPERS, folder / "key.pdf", *pdfs])
    if engine == "latex":
        write_whole(folder / _USES_LATEX, "")
    else:
        (folder / _USES_LATEX).unlink()
