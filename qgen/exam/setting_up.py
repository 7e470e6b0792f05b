"""From the look that an exam file asks for to what its documents need: its logo and layouts."""

from __future__ import annotations

import hashlib
from pathlib import Path

from qgen.document.blocks import paragraphs
from qgen.document.layouts import LAYOUT_FILES
from qgen.document.logos import read_logo
from qgen.document.page import Front, Logo, Page
from qgen.errors import InputError, Located, listed
from qgen.exam.look import Look
from qgen.explain.documents import Setup
from qgen.explain.style import Style
from qgen.files import read_source


def read_look(title: str, written: Look, folder: Path) -> tuple[Look, Setup]:
    """Paths are from `folder`."""
    paper, logo, layouts, digests = written.paper, None, None, {}
    with Located("paper.instructions"):
        paragraphs(paper.instructions)
    if paper.logo:
        with Located("paper.logo"):
            logo = read_logo(path := _path(folder, paper.logo))
        digests["logo"] = _digest(path.read_bytes())
    if paper.layouts:
        with Located("paper.layouts"):
            digests["layouts"] = _layouts_digest(layouts := _path(folder, paper.layouts))
    setup = setup_of(title, written, logo, layouts)
    return written.model_copy(update={"paper": paper.model_copy(update=digests)}), setup


def setup_of(
    title: str, look: Look, logo: Logo | None = None, layouts: Path | None = None
) -> Setup:
    paper = look.paper
    facts = paper.institution, paper.course, paper.date, paper.duration
    return Setup(
        title,
        Front("paper", *facts, cover=paper.cover, logo=logo),
        Page(paper.size, paper.large_print is True, layouts),
        Style(**look.notation.model_dump()),
        paper.instructions,
        paper.working_space,
        paper.formula_sheet,
        look.practice,
    )


def _path(folder: Path, written: str) -> Path:
    if "\0" in written:
        raise InputError("this is not a path.")
    return (folder / written.replace("\\", "/")).resolve()


def _layouts_digest(folder: Path) -> str:
    if not any((folder / name).is_file() for name in LAYOUT_FILES.values()):
        raise InputError(
            f"{folder}: there is no {listed(LAYOUT_FILES.values()).replace(' and ', ' or ')} here. "
            "`qgen layouts FOLDER` writes them."
        )
    texts: list[str] = []
    for path in sorted(each for each in folder.glob("[!.]*.j2") if each.is_file()):
        with Located(path):
            texts += path.name, read_source(path)
    return _digest(repr(texts).encode())


def _digest(content: bytes) -> str:
    return f"sha256:{hashlib.sha256(content).hexdigest()[:16]}"
