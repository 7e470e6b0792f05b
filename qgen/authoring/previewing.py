"""`qgen preview`: the paper and worked solution of one variant."""

from __future__ import annotations

from pathlib import Path

from qgen.document.latex import to_latex
from qgen.document.pdf import latex_pdf, typst_pdf
from qgen.errors import Located
from qgen.exam.fitness import check_fit_for_a_paper
from qgen.exam.writing import Engine
from qgen.explain.documents import Question, paper_and_solution
from qgen.files import write_whole
from qgen.questions.confirming import confirm_parts
from qgen.questions.variant import Variant


def preview(variant: Variant, label: str, folder: Path, engine: Engine | None) -> list[Path]:
    """Writes `paper` and `solution` in the folder, and returns the files to look at."""
    with Located(variant.template.name):
        check_fit_for_a_paper(variant.template)
        question = Question.of(variant)
        confirm_parts(question.parts)
        documents = paper_and_solution("Preview", "preview", label, [question])
    made = []
    for name, document in zip(("paper", "solution"), documents, strict=True):
        source, pdf = folder / f"{name}.tex", folder / f"{name}.pdf"
        write_whole(source, to_latex(document))
        if engine:
            write_whole(pdf, latex_pdf(source) if engine == "latex" else typst_pdf(document))
        else:
            pdf.unlink(missing_ok=True)  # it would show an earlier preview
        made.append(pdf if engine else source)
    return made
