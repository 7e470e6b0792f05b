"""`qgen preview`: the paper and worked solution of one variant."""

from __future__ import annotations

import logging
from dataclasses import replace
from pathlib import Path

from qgen.document.html import to_html
from qgen.document.latex import to_latex
from qgen.errors import Located
from qgen.exam.exam_file import Exam
from qgen.exam.fitness import check_fit_for_a_paper
from qgen.exam.glyphs import warn_of_missing_fonts
from qgen.exam.trial import check_layouts
from qgen.exam.writing import Formats, pdf_of, write_logo
from qgen.explain.documents import Question, Setup, paper_and_solution
from qgen.files import write_whole
from qgen.questions.advice import advice_on_template, unmet_requirement
from qgen.questions.confirming import confirm_parts
from qgen.questions.fairness import fair_draws
from qgen.questions.template import Template
from qgen.questions.variant import Variant

log = logging.getLogger("qgen")


def variant_to_preview(template: Template, seed: int) -> Variant:
    """One that a build could issue, with the warnings that a build would give."""
    with Located(template.name):
        check_fit_for_a_paper(template)
        for warning in advice_on_template(template):
            log.warning(warning)
        if template.varies:
            return next(fair_draws(template, str(seed)))
        variant = Variant.by_choice(template, lambda _, __: 0)
        if unmet := unmet_requirement(variant):
            log.warning(unmet)
        return variant


def preview(
    variant: Variant, label: str, folder: Path, formats: Formats, exam: Exam | None
) -> list[Path]:
    """Writes `paper` and `solution` in the folder, and returns the files to look at."""
    setup, template = exam.setup if exam else Setup("Preview"), variant.template
    setup = replace(setup, front=replace(setup.front, student="preview", name=label))
    check_layouts(setup, formats.engine)
    with Located(template.name):
        check_fit_for_a_paper(template)
        question = Question.of(variant)
        confirm_parts(question.parts)
        documents = paper_and_solution(setup, [question])
    wording = template.file.model_dump_json(warnings=False)
    warn_of_missing_fonts({template.name: wording, "The exam file": setup.wording})
    write_logo(folder, setup)
    made = []
    for name, document in zip(("paper", "solution"), documents, strict=True):
        source, pdf, page = (folder / f"{name}.{suffix}" for suffix in ("tex", "pdf", "html"))
        write_whole(source, to_latex(document))
        for earlier in (pdf, page):
            earlier.unlink(missing_ok=True)
        if formats.engine:
            write_whole(pdf, pdf_of(document, source, formats.engine))
        if formats.html:
            write_whole(page, to_html(document))
        made += [pdf if formats.engine else source, *[page] * formats.html]
    return made
