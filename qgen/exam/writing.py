"""Writing whichever documents of a record are missing from its folder."""

from __future__ import annotations

import tempfile
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from qgen.document.blocks import Document
from qgen.document.html import to_html
from qgen.document.latex import to_latex
from qgen.document.page import LOGO_FILE
from qgen.document.pdf import latex_pdf, quick_latex_pdf, typst_pdf
from qgen.exam.answer_sheet import write_answer_sheet
from qgen.exam.class_files import join_papers, write_key
from qgen.exam.entries import drawn_again, parts_again
from qgen.exam.folder import ALL_PAPERS, documents_of, set_aside, version_documents
from qgen.exam.formats import Engine, has_pdf, is_finished
from qgen.exam.formats import Formats as Formats
from qgen.exam.glyphs import warn_of_missing_fonts
from qgen.exam.guide_cache import GuideCache, encoded
from qgen.exam.key import key_csv
from qgen.exam.links import link_to
from qgen.exam.record import IssuedPaper, Record, StoredTemplate
from qgen.exam.workers import Workers
from qgen.explain.documents import Question, Setup, paper_and_solution
from qgen.explain.follow_through import guide_to
from qgen.explain.style import styled
from qgen.files import write_whole


class _Job(NamedTuple):
    setup: Setup
    templates: Sequence[Sequence[StoredTemplate]]
    paper: IssuedPaper
    sources: Sequence[Path]
    """Empty if only the key needs this paper."""
    formats: Formats
    scratch: Path


def write_documents(
    folder: Path, record: Record, setup: Setup, formats: Formats, workers: Workers
) -> None:
    if not (folder / "key.csv").exists():
        write_whole(folder / "key.csv", key_csv(record))
    write_answer_sheet(folder, record)
    write_logo(folder, setup)
    guides, key = GuideCache(folder, record, setup.style), folder / "key.tex"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        jobs = [
            job
            for job in _jobs(folder, record, setup, formats, scratch)
            if not all(is_finished(source, formats) for source in job.sources)
        ]
        _warn_of_missing_fonts(jobs)
        if formats.engine and not all(is_finished(job.sources[0], formats) for job in jobs):
            (folder / ALL_PAPERS).unlink(missing_ok=True)
        least = 2 if formats.engine == "latex" else 8
        written = _run(jobs, guides, workers, "Writing papers", least=least)
        if formats.engine and not (folder / ALL_PAPERS).exists():
            join_papers(folder, record, _as_they_appear(folder, record, jobs, written))
        deque(written, maxlen=0)
        if not is_finished(key, formats):
            jobs = [
                _Job(setup, record.questions, x, (), formats, scratch) for x in guides.lacking()
            ]
            deque(_run(jobs, guides, workers, "Solving for the key", least=60), maxlen=0)
            write_key(key, record, setup, guides.by_student(), formats, workers, scratch)


def _run(
    jobs: Sequence[_Job], guides: GuideCache, workers: Workers, stage: str, *, least: int
) -> Iterator[_Job]:
    """Each job, once it is done."""
    for job, found in zip(jobs, workers.map(_write_paper, jobs, stage, least=least), strict=True):
        guides.put(job.paper, found)
        yield job
    if jobs:
        guides.save()


def _as_they_appear(
    folder: Path, record: Record, jobs: Sequence[_Job], written: Iterator[_Job]
) -> Iterator[Path]:
    """Each paper's PDF, so that joining them leaves no core idle at the end."""
    awaited = {job.sources[0] for job in jobs}
    for paper in record.papers:
        source = documents_of(folder, paper.student, ".tex")[0]
        while source in awaited:
            awaited.remove(next(written).sources[0])
        yield source.with_suffix(".pdf")


def write_logo(folder: Path, setup: Setup) -> None:
    """For the .tex files. The other formats hold their own copy."""
    logo, path = setup.front.logo, folder / LOGO_FILE
    if logo and not (path.exists() and path.read_bytes() == logo.png):
        set_aside(folder, [path])
        write_whole(path, logo.png)


def pdf_of(document: Document, source: Path, engine: Engine) -> bytes:
    """`source` is the document's .tex file."""
    return latex_pdf(source, document.page.layouts) if engine == "latex" else typst_pdf(document)


def _jobs(
    folder: Path, record: Record, setup: Setup, formats: Formats, scratch: Path
) -> Iterator[_Job]:
    def job(paper: IssuedPaper, student: str, name: str, sources: list[Path]) -> _Job:
        front = replace(setup.front, student=student, name=name, version=paper.version)
        front = replace(front, code=paper.code, asks_name=not (name or setup.practice))
        page = replace(setup.page, large_print=record.look.is_large_for(student))
        link = link_to(record.look.paper.site, paper.token) if student and paper.token else ""
        own = replace(setup, front=front, page=page, link=link)
        return _Job(own, record.questions, paper, sources, formats, scratch)

    for paper in record.papers:
        yield job(paper, paper.student, paper.name, documents_of(folder, paper.student, ".tex"))
    for paper in record.distinct_papers if record.versions else ():
        yield job(paper, "", "", version_documents(folder, paper.version, ".tex"))


def _write(document: Document, source: Path, job: _Job) -> None:
    """Never replaces a .tex file, which the lecturer may have edited."""
    text, (engine, html) = to_latex(document), job.formats
    if not source.exists():
        write_whole(source, text)
    if html and not source.with_suffix(".html").exists():
        write_whole(source.with_suffix(".html"), to_html(document))
    if engine and not has_pdf(source, engine):
        pdf = None
        if engine == "latex" and not document.page.layouts and source.read_bytes() == text.encode():
            pdf = quick_latex_pdf(source, text, job.scratch)
        write_whole(source.with_suffix(".pdf"), pdf or pdf_of(document, source, engine))


def _write_paper(job: _Job) -> bytes:
    """Returns its guides for the key."""
    questions = questions_of(job.templates, job.paper)
    if job.sources:
        documents = paper_and_solution(job.setup, questions)
        for document, source in zip(documents, job.sources, strict=True):
            _write(document, source, job)
    with styled(job.setup.style):
        return encoded([guide_to(question.parts) for question in questions])


def questions_of(
    templates: Sequence[Sequence[StoredTemplate]], paper: IssuedPaper
) -> list[Question]:
    questions = []
    for number, (own, issued) in enumerate(zip(templates, paper.questions, strict=True), 1):
        variant = drawn_again(own, issued)
        questions.append(Question(variant, parts_again(variant, issued, number), issued.figures))
    return questions


def _warn_of_missing_fonts(jobs: Sequence[_Job]) -> None:
    texts = {f"Student {job.paper.student}": job.paper.student + job.paper.name for job in jobs}
    for job in jobs[:1]:
        texts["The exam file"] = job.setup.wording
        for stored in (each for templates in job.templates for each in templates):
            texts[stored.name] = stored.read().file.model_dump_json(warnings=False)
    warn_of_missing_fonts(texts)
