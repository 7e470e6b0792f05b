"""Writes the README's pictures: a page of a paper and of its solution, from the example exam."""

from dataclasses import replace
from pathlib import Path

from PIL import ImageOps

from qgen.document.typst_markup import to_typst
from qgen.exam.exam_file import read_exam
from qgen.explain.documents import Question, paper_and_solution
from qgen.questions.fairness import fair_draws
from tools.pictures import page_picture

ROOT = Path(__file__).parents[1]
PAGES = {"paper.png": 0, "solution.png": 2}
_PIXELS_AN_INCH = 96


def main(folder: Path = ROOT / "docs" / "pages") -> None:
    exam = read_exam(ROOT / "examples" / "end-of-term.toml")
    variants = (next(fair_draws(templates[0].read(), "README")) for templates in exam.questions)
    questions = [Question.of(variant, number) for number, variant in enumerate(variants, 1)]
    front = replace(exam.setup.front, student="00101", name="Ada Example", version="A")
    documents = paper_and_solution(replace(exam.setup, front=front), questions)
    folder.mkdir(exist_ok=True)
    for (name, number), document in zip(PAGES.items(), documents, strict=True):
        page = page_picture(to_typst(document), _PIXELS_AN_INCH, number)
        ImageOps.expand(page, 1, fill=160).save(folder / name, optimize=True)


if __name__ == "__main__":
    main()
