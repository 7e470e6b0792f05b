"""Making PDFs with the embedded Typst or with the user's pdflatex."""

from __future__ import annotations

import gzip
import hashlib
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path

import typst

from qgen.document.blocks import Document
from qgen.document.fonts import compiler
from qgen.document.layouts import own_layout
from qgen.document.page import LOGO_FILE, Page
from qgen.document.quick_latex import quickened
from qgen.document.typst_markup import blank_pages, to_typst
from qgen.errors import InputError

_LATEX_SECONDS = 600
_LONG_SOURCE = 80_000


def typst_pdf(document: Document, *, header: bool = True, margins: bool = True) -> bytes:
    """Tagged, and declared to be PDF/UA unless a lecturer's layout or text rules that out."""
    source = to_typst(document, header=header, margins=margins).encode()
    return _compiled(source, document.page, is_piece=not margins)


def typst_blank_pages(document: Document, count: int) -> bytes:
    return _compiled(blank_pages(document, count).encode(), document.page)


def _compiled(source: bytes, page: Page, *, is_piece: bool = False) -> bytes:
    """A piece of a long table takes much memory, however short its source."""
    try:
        pdf = compiler().compile(source, format="pdf", pdf_standards=["ua-1"], timestamp=0)
    except typst.TypstError:
        try:
            pdf = compiler().compile(source, format="pdf", timestamp=0)
        except typst.TypstError as error:
            if (own := own_layout(page, "typ")) is None:
                raise
            raise InputError(f"{own}: Typst stopped: {error.message}. Mend the layout.") from None
    assert isinstance(pdf, bytes)
    if is_piece or len(source) > _LONG_SOURCE:
        _forget_layouts()
    return pdf


def _forget_layouts() -> None:
    """Typst keeps 50 MB of a long document for ten more runs, and has no call to drop it."""
    for _ in range(11):
        compiler().compile(b"", format="svg")


def pdflatex() -> str:
    if (program := shutil.which("pdflatex")) is None:
        raise InputError(
            "the latex engine needs pdflatex, which is not on the PATH. Install TeX Live or "
            "MiKTeX, or use --engine typst, which needs nothing."
        )
    return program


def latex_pdf(source: Path, layouts: Path | None = None) -> bytes:
    """Compiles a file as it stands on disk, with any edits that the lecturer has made.

    A package or picture may be in their folder of `layouts`.
    """
    with _beside_logo(source) as folder:
        # Under a fixed name, because TeX would read the file's own name as markup.
        shutil.copyfile(source, folder / "document.tex")
        try:
            run = _run_pdflatex(folder, ["document.tex"], [source.resolve().parent, layouts])
        except subprocess.TimeoutExpired:
            raise InputError(f"{source}: pdflatex did not finish. Look for a loop in it.") from None
        if run.returncode or not (folder / "document.pdf").exists():
            log = run.stdout.decode(errors="replace").splitlines()
            complaint = " ".join(line for line in log if line.startswith(("! ", "l.")))[:400]
            raise InputError(
                f"{source}: pdflatex stopped: {complaint or 'it made no pages.'} Mend the file, "
                "delete it to have it written afresh, or install the package that it names."
            )
        return (folder / "document.pdf").read_bytes()


def quick_latex_pdf(source: Path, text: str, scratch: Path) -> bytes | None:
    """The pages that `latex_pdf` would make of our own unedited `text`, or None on any trouble.

    Each document has a run to itself, so that its PDF can hold nothing of another's. Processes
    share the formats that they dump in `scratch`.
    """
    packages, rest = quickened(text)
    with suppress(OSError, subprocess.TimeoutExpired), _beside_logo(source) as folder:
        if dumped := _format(packages, scratch):
            (folder / "document.tex").write_bytes(rest.encode())
            if not _run_pdflatex(folder, [f"-fmt={dumped}", "document.tex"]).returncode:
                return (folder / "document.pdf").read_bytes()
    return None


@lru_cache(maxsize=8)
def _format(packages: str, scratch: Path) -> Path | None:
    path = scratch / f"{hashlib.sha256(packages.encode()).hexdigest()[:16]}.fmt"
    if not path.exists():
        with tempfile.TemporaryDirectory(dir=scratch) as name:
            made = Path(name, "packages.fmt")
            made.with_suffix(".tex").write_bytes(f"{packages}\\dump".encode())
            if _run_pdflatex(made.parent, ["-ini", "&pdflatex", "packages.tex"]).returncode:
                return None
            # TeX Live reads it either way, and would spend a quarter of each run inflating it.
            with suppress(gzip.BadGzipFile):
                made.write_bytes(gzip.decompress(made.read_bytes()))
            with suppress(PermissionError):  # on Windows, if another's copy is now in use
                made.replace(path)
    return path


@contextmanager
def _beside_logo(source: Path) -> Iterator[Path]:
    """A folder to run in."""
    with tempfile.TemporaryDirectory() as folder:
        for place in source.resolve().parents[:2]:
            if (place / LOGO_FILE).is_file():
                shutil.copyfile(place / LOGO_FILE, Path(folder, LOGO_FILE))
        yield Path(folder)


def _run_pdflatex(
    folder: Path, arguments: Sequence[str], inputs: Sequence[Path | None] = ()
) -> subprocess.CompletedProcess[bytes]:
    options = "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"
    search = [".", *map(str, filter(None, inputs)), os.environ.get("TEXINPUTS", "")]
    return subprocess.run(
        [pdflatex(), *options, *arguments],
        cwd=folder,
        env=os.environ | {"SOURCE_DATE_EPOCH": "0", "TEXINPUTS": os.pathsep.join(search)},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=_LATEX_SECONDS,
    )
