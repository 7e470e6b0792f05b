"""Trying a lecturer's own layouts, so that a fault in one is found before anything is issued."""

from __future__ import annotations

import logging
import tempfile
from dataclasses import replace
from pathlib import Path

from qgen.document.blocks import Document, Paragraph, prose
from qgen.document.html import to_html
from qgen.document.latex import to_latex
from qgen.document.layouts import own_layout
from qgen.document.pdf import latex_pdf, typst_pdf
from qgen.document.typst_markup import to_typst
from qgen.errors import InputError
from qgen.exam.formats import Engine
from qgen.explain.documents import Setup
from qgen.files import write_whole

log = logging.getLogger("qgen")

_BODY = "The body of a trial page"
_SIGNS_OF_DEFINITIONS = {"tex": r"\working", "typ": "#let working", "html": ".working"}


def check_layouts(setup: Setup, engine: Engine | None) -> None:
    page = setup.page
    if page.layouts is None:
        return
    paper = replace(setup.front, student="1", name="Name")
    for front in (replace(paper, kind="key"), replace(paper, kind="solution"), paper):
        document = Document(prose(setup.title), [Paragraph(_BODY)], front, page)
        for form, write in (("tex", to_latex), ("typ", to_typst), ("html", to_html)):
            for name, sign in (("body", _BODY), ("definitions", _SIGNS_OF_DEFINITIONS[form])):
                if sign not in write(document):
                    raise InputError(f"{own_layout(page, form)}: it needs << {name} >>. Add it.")
        if engine == "typst":
            typst_pdf(document)
    if engine == "latex" and (own := own_layout(page, "tex")):
        with tempfile.TemporaryDirectory() as folder:
            write_whole(source := Path(folder, "trial.tex"), to_latex(document))
            try:
                latex_pdf(source, page.layouts)
            except InputError as error:
                problem = str(error).removeprefix(str(source)).partition(" Mend the file")[0]
                raise InputError(f"{own}{problem} Mend the layout.") from None
    if engine == "typst" and own_layout(page, "tex") and not own_layout(page, "typ"):
        log.warning(
            "The PDFs are made by Typst, which does not read your LaTeX layout. Add --engine "
            "latex, or write document.typ.j2 as well."
        )
