"""Many variants of every template, read line by line and figure by figure."""

import json
import os
import re

import pytest
import typst

from qgen.document import blocks, maths
from qgen.document.typst_markup import to_typst
from qgen.explain.numbers import unit_of
from qgen.questions.template import built_in_names
from tests.support.figures import drawings_in, figure_faults, labels_of
from tests.support.helpers import EVERY_LOAD, write
from tests.support.printed import (
    all_text,
    as_arithmetic,
    calculated,
    check_arithmetic,
    margin_of,
    spelled,
)
from tests.support.variants import documents_for, items_of

VARIANTS = int(os.environ.get("QGEN_TEST_VARIANTS", 4))
CLUTTER = (
    r"\+ ?[−-]|−−|\(0\)|× ?0(?![.0-9])|(?<![.0-9])0 ?×|[+−] ?0(?![.0-9])"
    r"|[0-9]e[-+][0-9]{2}\b|nan|inf\b"
)


def bold_answers(solution):
    lines = (block.content for block in solution.blocks if isinstance(block, blocks.Display))
    return [spelled(each) for line in lines for each in strongs(line)]


def strongs(text):
    if isinstance(text, blocks.Strong):
        yield text
    elif isinstance(text, list):
        for each in text:
            yield from strongs(each)


def assert_true_as_printed(solution, variant):
    assert check_arithmetic(solution, variant) >= 10
    for printed, item in zip(bold_answers(solution), items_of(variant), strict=True):
        amount = printed.removesuffix(f" {maths.plain(unit_of(item))}")
        with item.case.in_numbers():
            value = calculated(as_arithmetic(amount, item.case.sample))
            assert value == pytest.approx(float(item.value), rel=5e-3)
    assert_uncluttered(solution)
    assert margin_of(solution) == [(item.label, item.marks) for item in items_of(variant)]


@pytest.mark.parametrize("name", [*built_in_names(), EVERY_LOAD])
def test_the_pages_with_steps_are_true_as_printed(name):
    count = 2 if name == EVERY_LOAD else -(-VARIANTS // 2)
    for variant, (_, solution) in documents_for(name, count, steps=True):
        assert_true_as_printed(solution, variant)


@pytest.mark.parametrize("name", [*built_in_names(), EVERY_LOAD])
def test_the_pages_are_true_as_printed_and_legible(name, tmp_path):
    labels = {}
    for variant, (paper, solution) in documents_for(name, 4 if name == EVERY_LOAD else VARIANTS):
        assert_true_as_printed(solution, variant)
        assert not figure_faults(paper, solution), variant.picks
        for drawing, _ in drawings_in(solution):
            assert drawing.description
            labels |= {label.content: label.size.real for label in labels_of(drawing)}
    some = list(labels)[:: 1 + len(labels) // 60]
    for content, width in zip(some, typeset_widths(some, tmp_path), strict=True):
        assert width <= labels[content] + 0.3, maths.plain(content)  # labels stand 0.55 mm clear


def assert_uncluttered(solution):
    tables = [block for block in solution.blocks if isinstance(block, blocks.Table)]
    cells = " ".join(spelled(cell) for table in tables for row in table.rows for cell in row)
    assert not re.findall(CLUTTER, f"{all_text(solution)} {cells}")
    for table in tables:
        for column in zip(*table.rows, strict=True):
            assert {spelled(cell) for cell in column} - {"0", "–"}


def typeset_widths(contents, folder):
    """In millimetres, as Typst sets them at the size of a label."""
    source = to_typst(blocks.Document("", [blocks.Paragraph([each]) for each in contents]))
    head, *lines = source.rsplit("\n\n", len(contents))
    measured = (
        f"#context [#metadata(measure(text(9pt)[{x.strip()}]).width.mm()) <w>]" for x in lines
    )
    path = write(folder / "labels.typ", "\n".join([head, *measured]))
    return json.loads(typst.query(path, "<w>", field="value", ignore_system_fonts=True))
