"""Making PDFs with the embedded Typst or with the user's pdflatex."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import typst

from qgen.document.blocks import Document
from qgen.document.fonts import compiler
from qgen.document.layouts import own_layout
from qgen.document.page import LOGO_FILE
from qgen.document.typst_markup import to_typst
from qgen.errors import InputError

_LATEX_SECONDS = 600
_LONG_SOURCE = 80_000


def typst_pdf(document: Document) -> bytes:
    """Tagged, and declared to be PDF/UA unless a lecturer's layout or text rules that out."""
    source = to_typst(document).encode()
    try:
        pdf = compiler().compile(source, format="pdf", pdf_standards=["ua-1"], timestamp=0)
    except typst.TypstError:
        try:
            pdf = compiler().compile(source, format="pdf", timestamp=0)
        except typst.TypstError as error:
            if (own := own_layout(document.page, "typ")) is None:
                raise
            raise InputError(f"{own}: Typst stopped: {error.message}. Mend the layout.") from None
    assert isinstance(pdf, bytes)
    if len(source) > _LONG_SOURCE:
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
    with tempfile.TemporaryDirectory() as folder:
        # Under a fixed name, because TeX would read the file's own name as markup.
        shutil.copyfile(source, Path(folder, "document.tex"))
        command = [pdflatex(), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
        beside = map(str, filter(None, (source.resolve().parent, layouts)))
        for place in source.resolve().parents[:2]:
            if (place / LOGO_FILE).is_file():
                shutil.copyfile(place / LOGO_FILE, Path(folder, LOGO_FILE))
        search = os.pathsep.join([*beside, os.environ.get("TEXINPUTS", "")])
        try:
            run = subprocess.run(
                [*command, "document.tex"],
                cwd=folder,
                env=os.environ | {"SOURCE_DATE_EPOCH": "0", "TEXINPUTS": f".{os.pathsep}{search}"},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_LATEX_SECONDS,
            )
        except subprocess.TimeoutExpired:
            raise InputError(f"{source}: pdflatex did not finish. Look for a loop in it.") from None
        if run.returncode or not Path(folder, "document.pdf").exists():
            log = run.stdout.decode(errors="replace").splitlines()
            complaint = " ".join(line for line in log if line.startswith(("! ", "l.")))[:400]
            raise InputError(
                f"{source}: pdflatex stopped: {complaint or 'it made no pages.'} Mend the file, "
                "delete it to have it written afresh, or install the package that it names."
            )
        return Path(folder, "document.pdf").read_bytes()
