"""Making PDFs with the embedded Typst or with the user's pdflatex, and joining them."""

from __future__ import annotations

import io
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

import pikepdf

from qgen.document.blocks import Document
from qgen.document.fonts import compiler
from qgen.document.typst_markup import to_typst
from qgen.errors import InputError

_LATEX_SECONDS = 600


def typst_pdf(document: Document) -> bytes:
    pdf = compiler().compile(to_typst(document).encode(), format="pdf", timestamp=0)
    assert isinstance(pdf, bytes)
    return pdf


def pdflatex() -> str:
    if (program := shutil.which("pdflatex")) is None:
        raise InputError(
            "the latex engine needs pdflatex, which is not on the PATH. Install TeX Live or "
            "MiKTeX, or use --engine typst, which needs nothing."
        )
    return program


def latex_pdf(source: Path) -> bytes:
    """Compiles a file as it stands on disk, with any edits that the lecturer has made."""
    with tempfile.TemporaryDirectory() as folder:
        # Under a fixed name, because TeX would read the file's own name as markup.
        shutil.copyfile(source, Path(folder, "document.tex"))
        command = [pdflatex(), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
        search = f"{source.parent.resolve()}{os.pathsep}{os.environ.get('TEXINPUTS', '')}"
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


def joined_for_duplex(paths: Iterable[Path]) -> bytes:
    """One PDF in which each of `paths` starts on a new sheet."""
    whole, saved = pikepdf.new(), io.BytesIO()
    for path in paths:
        try:
            with pikepdf.open(io.BytesIO(path.read_bytes())) as part:
                whole.pages.extend(part.pages)
        except pikepdf.PdfError:
            raise InputError(f"{path}: this PDF is damaged. Delete it and build again.") from None
        if len(whole.pages) % 2:
            _, _, width, height = map(float, whole.pages[-1].mediabox.as_list())
            whole.add_blank_page(page_size=(width, height))
    whole.save(saved, deterministic_id=True)
    return saved.getvalue()
