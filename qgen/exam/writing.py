"""Writing whichever documents of a record are missing from its folder."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from qgen.document.blocks import Document
from qgen.document.fonts import has_glyph
from qgen.document.latex import to_latex
from qgen.document.pdf import joined_for_duplex, latex_pdf, typst_pdf
from qgen.errors import InputError
from qgen.exam.answer_sheet import write_answer_sheet
from qgen.exam.entries import is_same_key
from qgen.exam.folder import ALL_PAPERS, documents_of
from qgen.exam.key import key_csv, key_document, key_text
from qgen.exam.record import IssuedPaper, IssuedVariant, Record, StoredTemplate
from qgen.exam.workers import Workers
from qgen.explain.documents import Question, paper_and_solution
from qgen.files import write_whole
from qgen.questions.items import parts_of
from qgen.questions.variant import Variant
from qgen.structure.geometry import shown

log = logging.getLogger("qgen")

Engine = Literal["typst", "latex"]


class _Job(NamedTuple):
    title: str
    templates: Sequence[Sequence[StoredTemplate]]
    paper: IssuedPaper
    sources: Sequence[Path]
    engine: Engine | None


def write_documents(folder: Path, record: Record, engine: Engine | None, workers: Workers) -> None:
    """With no `engine`, there are no PDFs."""
    jobs = []
    for paper in record.papers:
        sources = documents_of(folder, paper.student, ".tex")
        if not all(_finished(source, engine) for source in sources):
            jobs.append(_Job(record.title, record.questions, paper, sources, engine))
    _warn_of_missing_fonts(jobs)
    if engine and not all(_finished(job.sources[0], engine) for job in jobs):
        (folder / ALL_PAPERS).unlink(missing_ok=True)
    if not (folder / "key.csv").exists():
        write_whole(folder / "key.csv", key_csv(record))
    write_answer_sheet(folder, record)
    for _ in workers.map(_write_paper, jobs, "Writing papers", least=2 if engine == "latex" else 8):
        pass
    if not _finished(folder / "key.tex", engine):
        _write(key_document(record), folder / "key.tex", engine)
    if engine and not (folder / ALL_PAPERS).exists():
        papers = (documents_of(folder, paper.student, ".pdf")[0] for paper in record.papers)
        write_whole(folder / ALL_PAPERS, joined_for_duplex(papers))


def _finished(source: Path, engine: Engine | None) -> bool:
    pdf = source.with_suffix(".pdf")
    if not source.exists() or (engine and not pdf.exists()):
        return False
    return engine != "latex" or pdf.stat().st_mtime_ns >= source.stat().st_mtime_ns


def _write(document: Document, source: Path, engine: Engine | None) -> None:
    """Never replaces a .tex file, which the lecturer may have edited."""
    if not source.exists():
        write_whole(source, to_latex(document))
    if not _finished(source, engine):
        pdf = latex_pdf(source) if engine == "latex" else typst_pdf(document)
        write_whole(source.with_suffix(".pdf"), pdf)


def _write_paper(job: _Job) -> None:
    pairs = zip(job.templates, job.paper.questions, strict=True)
    questions = [_question(n, templates, issued) for n, (templates, issued) in enumerate(pairs, 1)]
    documents = paper_and_solution(job.title, job.paper.student, job.paper.name, questions)
    for document, source in zip(documents, job.sources, strict=True):
        _write(document, source, job.engine)


def _question(number: int, templates: Sequence[StoredTemplate], issued: IssuedVariant) -> Question:
    """Solves an issued variant again, and makes sure that it is the one in the record."""
    variant = Variant.picked(templates[issued.template].read(), issued.picks)
    parts = parts_of(variant, [[item.quantity for item in part] for part in issued.parts], number)
    for item, stored in zip((i for part in parts for i in part.items), issued.items, strict=True):
        if not is_same_key(item, stored):
            raise InputError(
                f"the record has {key_text(stored)} for item {stored.label}, but its variant gives "
                f"{shown(item.value)}. Restore the record from a backup."
            )
    return Question(variant, parts, issued.figures)


def _warn_of_missing_fonts(jobs: Sequence[_Job]) -> None:
    texts = {f"Student {job.paper.student}": job.paper.student + job.paper.name for job in jobs}
    for job in jobs[:1]:
        texts["The title"] = job.title
        for stored in (each for templates in job.templates for each in templates):
            texts[stored.name] = stored.read().file.model_dump_json(warnings=False)
    for owner, text in texts.items():
        if missing := [each for each in dict.fromkeys(text) if not has_glyph(each)]:
            log.warning(
                f"{owner}: no font here has {' '.join(missing)}, so each is printed as its code, "
                f"such as [U+{ord(missing[0]):04X}]. Install a font for that script (Noto has one "
                "for each), delete the documents concerned, and build again."
            )
