"""The documents of a whole class: the key, and all the papers in one PDF."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from qgen.document.blocks import Document, prose, spelled
from qgen.document.html import to_html
from qgen.document.joining import join_for_duplex, join_pieces, page_count
from qgen.document.latex import latex_body, latex_file
from qgen.document.pdf import latex_pdf, typst_blank_pages, typst_pdf
from qgen.document.typst_markup import can_be_in_pieces
from qgen.exam.folder import ALL_PAPERS
from qgen.exam.formats import Formats, has_pdf
from qgen.exam.key_sheet import Guides, KeyPiece, key_document, key_frame, key_pieces
from qgen.exam.record import Record
from qgen.exam.workers import Workers
from qgen.explain.documents import Setup
from qgen.files import write_whole, writing_whole

_ITEMS_IN_A_PIECE = 760
"""Typst takes 0.14 MB for each."""


class _Job(NamedTuple):
    piece: KeyPiece
    place: int
    pdf: Path | None
    is_alone: bool


def write_key(
    source: Path,
    record: Record,
    setup: Setup,
    guides: Guides,
    formats: Formats,
    workers: Workers,
    scratch: Path,
) -> None:
    """Never replaces the .tex file."""
    frame, pdf = key_frame(record, setup), source.with_suffix(".pdf")
    by_typst = formats.engine == "typst" and not pdf.exists()
    most = len(record.papers)
    if not by_typst or can_be_in_pieces(frame):
        most = max(_ITEMS_IN_A_PIECE // len(record.papers[0].items), 1)
    pieces = key_pieces(record, setup, guides, most)
    paths = [scratch / f"key-{place}.pdf" for place in range(len(pieces))]
    jobs = [
        _Job(piece, place, paths[place] if by_typst else None, len(pieces) == 1)
        for place, piece in enumerate(pieces)
    ]
    bodies = list(workers.map(_set_piece, jobs, "Writing the key", least=3))
    workers.dismiss()  # joining the key is the peak of a large build's memory
    if not source.exists():
        write_whole(source, latex_file(frame, "\n\n".join(bodies)))
    if formats.html and not source.with_suffix(".html").exists():
        write_whole(source.with_suffix(".html"), to_html(key_document(record, setup, guides)))
    if by_typst:
        _join_key(paths, frame, pdf)
    elif not has_pdf(source, formats.engine):
        write_whole(pdf, latex_pdf(source, setup.page.layouts))


def join_papers(folder: Path, record: Record, papers: Iterable[Path]) -> None:
    with writing_whole(folder / ALL_PAPERS) as file:
        join_for_duplex(papers, spelled(prose(record.title)), file)


def _set_piece(job: _Job) -> str:
    """Returns its LaTeX."""
    document = job.piece.document()
    if job.pdf:
        pdf = typst_pdf(document, margins=job.is_alone, header=job.place == 0)
        job.pdf.write_bytes(pdf)
    return latex_body(document)


def _join_key(pieces: Sequence[Path], frame: Document, path: Path) -> None:
    """A piece cannot know its page numbers, so they come from as many blank pages."""
    if len(pieces) == 1:
        write_whole(path, pieces[0].read_bytes())
        return
    margins = typst_blank_pages(frame, page_count(pieces))
    with writing_whole(path) as file:
        join_pieces(pieces, margins, spelled(frame.title), file)
