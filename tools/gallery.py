"""Writes docs/gallery.md, with a picture of each layout of each built-in template."""

import re
import shutil
from pathlib import Path
from typing import get_args

from PIL import Image

from qgen.document.blocks import Document, Figure
from qgen.document.typst_markup import to_typst
from qgen.explain.documents import Question
from qgen.explain.statement import statement
from qgen.questions.fairness import fair_draws
from qgen.questions.schema import Difficulty
from qgen.questions.template import Template, built_in_names, load_template
from tools.pictures import page_picture

DOCS = Path(__file__).parents[1] / "docs"
_PIXELS_AN_INCH = 110
_INTRODUCTION = """\
# Gallery

Every built-in template carries 25 marks. `qgen preview NAME` makes a paper and solution of one, and
`qgen new NAME` copies it for editing. `make docs` writes this page.
"""


def page() -> str:
    templates = [load_template(name) for name in built_in_names()]
    sections = [_INTRODUCTION]
    for difficulty in get_args(Difficulty):
        sections.append(f"## {difficulty.capitalize()}\n")
        sections += (_entry(each) for each in templates if each.file.difficulty == difficulty)
    return "\n".join(sections)


def _entry(template: Template) -> str:
    summary = template.text.partition("\n")[0].removeprefix("# ")
    layouts = ", ".join(template.file.layouts)
    facts = f"Topics: {', '.join(template.file.topics)}." + f" Layouts: {layouts}." * bool(layouts)
    pictures = (f"![{each.file.title}](gallery/{_file_name(each)})" for each in template.layouts)
    return f"### `{template.name}`\n\n{summary}\n{facts}\n\n" + "\n".join(pictures) + "\n"


def _file_name(layout: Template) -> str:
    return ".".join(filter(None, (layout.name, layout.layout, "png")))


def _picture(layout: Template) -> Image.Image:
    question = Question.of(next(fair_draws(layout, "gallery")))
    opening, _ = statement(question.variant, question.parts)
    figure = next(block for block in opening if isinstance(block, Figure))
    width = figure.panels[0].drawing.size.real + 6
    source = re.sub(r"(?ms)^#\{$.*?^\}$", "", to_typst(Document("", [figure])))  # no header
    cropped = f"#set page(width: {width:.1f}mm, height: auto, margin: 2mm, footer: none)\n#panels("
    return page_picture(cropped.join(source.rsplit("#panels(", 1)), _PIXELS_AN_INCH)


def main() -> None:
    folder = DOCS / "gallery"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for name in built_in_names():
        for layout in load_template(name).layouts:
            _picture(layout).save(folder / _file_name(layout), optimize=True)
    (DOCS / "gallery.md").write_text(page(), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
