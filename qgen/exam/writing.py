"""Writing whichever documents of a record are missing from its folder."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

from qgen.document.blocks import Document, prose, spelled
from qgen.document.html import to_html
from qgen.document.joining import joined_for_duplex
from qgen.document.latex import to_latex
from qgen.document.page import LOGO_FILE
from qgen.document.pdf import latex_pdf, typst_pdf
from qgen.exam.answer_sheet import write_answer_sheet
from qgen.exam.entries import drawn_again, parts_again
from qgen.exam.folder import ALL_PAPERS, documents_of, set_aside, version_documents
from qgen.exam.glyphs import warn_of_missing_fonts
from qgen.exam.key import key_csv
from qgen.exam.key_sheet import key_document
from qgen.exam.links import link_to
from qgen.exam.record import IssuedPaper, Record, StoredTemplate
from qgen.exam.workers import Workers
from qgen.explain.documents import Question, Setup, paper_and_solution
from qgen.explain.follow_through import Guide, guide_to
from qgen.explain.style import styled
from qgen.files import write_whole

log = logging.getLogger("qgen")

Engine = Literal["typst", "latex"]


class Formats(NamedTuple):
    """What is written beside each .tex file."""

    engine: Engine | None
    """None for no PDF."""
    html: bool = False


class _Job(NamedTuple):
    setup: Setup
    templates: Sequence[Sequence[StoredTemplate]]
    paper: IssuedPaper
    sources: Sequence[Path]
    """Empty if only the key needs this paper."""
    formats: Formats


def write_documents(
    folder: Path, record: Record, setup: Setup, formats: Formats, workers: Workers
) -> None:
    jobs = [
        job
        for job in _jobs(folder, record, setup, formats)
        if not all(_finished(source, formats) for source in job.sources)
    ]
    _warn_of_missing_fonts(jobs)
    if formats.engine and not all(_finished(job.sources[0], formats) for job in jobs):
        (folder / ALL_PAPERS).unlink(missing_ok=True)
    if not (folder / "key.csv").exists():
        write_whole(folder / "key.csv", key_csv(record))
    write_answer_sheet(folder, record)
    write_logo(folder, setup)
    least = 2 if formats.engine == "latex" else 8
    done = workers.map(_write_paper, jobs, "Writing papers", least=least)
    guides = {job.paper.student: found for job, found in zip(jobs, done, strict=True)}
    if not _finished(folder / "key.tex", formats):
        rest = [paper for paper in record.distinct_papers if paper.student not in guides]
        jobs = [_Job(setup, record.questions, paper, (), formats) for paper in rest]
        done = workers.map(_write_paper, jobs, "Writing the key")
        guides |= {paper.student: found for paper, found in zip(rest, done, strict=True)}
        _write(key_document(record, setup, guides), folder / "key.tex", formats)
    if formats.engine and not (folder / ALL_PAPERS).exists():
        papers = (documents_of(folder, paper.student, ".pdf")[0] for paper in record.papers)
        write_whole(folder / ALL_PAPERS, joined_for_duplex(papers, spelled(prose(record.title))))


def write_logo(folder: Path, setup: Setup) -> None:
    """For the .tex files. The other formats hold their own copy."""
    logo, path = setup.front.logo, folder / LOGO_FILE
    if logo and not (path.exists() and path.read_bytes() == logo.png):
        set_aside(folder, [path])
        write_whole(path, logo.png)


def pdf_of(document: Document, source: Path, engine: Engine) -> bytes:
    """`source` is the document's .tex file."""
    return latex_pdf(source, document.page.layouts) if engine == "latex" else typst_pdf(document)


def _jobs(folder: Path, record: Record, setup: Setup, formats: Formats) -> Iterator[_Job]:
    def job(paper: IssuedPaper, student: str, name: str, sources: list[Path]) -> _Job:
        front = replace(setup.front, student=student, name=name, version=paper.version)
        front = replace(front, code=paper.code, asks_name=not (name or setup.practice))
        page = replace(setup.page, large_print=record.look.is_large_for(student))
        link = link_to(record.look.paper.site, paper.token) if student and paper.token else ""
        own = replace(setup, front=front, page=page, link=link)
        return _Job(own, record.questions, paper, sources, formats)

    for paper in record.papers:
        yield job(paper, paper.student, paper.name, documents_of(folder, paper.student, ".tex"))
    for paper in record.distinct_papers if record.versions else ():
        yield job(paper, "", "", version_documents(folder, paper.version, ".tex"))


def _finished(source: Path, formats: Formats) -> bool:
    page = not formats.html or source.with_suffix(".html").exists()
    return source.exists() and page and _has_pdf(source, formats.engine)


def _has_pdf(source: Path, engine: Engine | None) -> bool:
    pdf = source.with_suffix(".pdf")
    if engine is None or not pdf.exists():
        return engine is None
    return engine != "latex" or pdf.stat().st_mtime_ns >= source.stat().st_mtime_ns


def _write(document: Document, source: Path, formats: Formats) -> None:
    """Never replaces a .tex file, which the lecturer may have edited."""
    if not source.exists():
        write_whole(source, to_latex(document))
    if formats.html and not source.with_suffix(".html").exists():
        write_whole(source.with_suffix(".html"), to_html(document))
    if formats.engine and not _has_pdf(source, formats.engine):
        write_whole(source.with_suffix(".pdf"), pdf_of(document, source, formats.engine))


def _write_paper(job: _Job) -> list[Guide]:
    questions = questions_of(job.templates, job.paper)
    if job.sources:
        documents = paper_and_solution(job.setup, questions)
        for document, source in zip(documents, job.sources, strict=True):
            _write(document, source, job.formats)
    with styled(job.setup.style):
        return [guide_to(question.parts) for question in questions]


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
