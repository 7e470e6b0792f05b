"""The printed working, read back as a student with a calculator would."""

import math
import random
import re
import tomllib

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from qgen import InputError
from qgen.document import blocks, maths
from qgen.document.pdf import typst_pdf
from qgen.exact.evaluation import Scope
from qgen.questions.template import Template, TemplateFile, built_in_names
from qgen.questions.variant import Variant
from tests.support.helpers import EVERY_LOAD, REFERENCE, beam
from tests.support.random_structures import random_structure, random_truss
from tests.support.variants import documents_of, fair_variants, items_of


def inlines(text):
    if isinstance(text, list | tuple):
        for each in text:
            yield from inlines(each)
    else:
        yield from inlines(text.content) if isinstance(text, blocks.Strong) else [text]


def spelled(text):
    return "".join(each if isinstance(each, str) else maths.plain(each) for each in inlines(text))


def as_arithmetic(text):
    """Calculator input for a side of an equation, or None if it has a symbol in it."""
    text = re.sub(r" ?(kN m|kN|rad|m)$", "", text).replace(" ", "").replace("−", "-")
    text = text.translate(str.maketrans("[]×", "()*")).replace("√", "§").replace("π", "(π)")
    if not re.fullmatch(r"[-+*/^().0-9§π]+", text):
        return None
    return re.sub(r"(?<=[0-9)])(?=[(§])|(?<=\))(?=[0-9])", "*", text).replace("§", "sqrt")


def assert_equal_as_printed(left, right):
    """Within what rounding each number to five figures can do to the sum of the terms' sizes."""
    a, b = (float(Scope().measure(side).value) for side in (left, right))
    sizes = (float(Scope().measure(re.sub(r"(?<!\^)-", "+", side)).value) for side in (left, right))
    assert abs(a - b) <= 2.5e-4 * max(sizes), f"{left} = {right}"


def bar_products(table):
    """Each NnL/EA of a table of bars, beside the product of the columns that it names."""
    headings = [spelled(heading) for heading in table.header]
    for row in table.rows if "L (m)" in headings else ():
        cells = dict(zip(headings, (f"({spelled(cell)})" for cell in row), strict=True))
        for heading, product in cells.items():
            if named := re.fullmatch(r"(.*)L/EA(?: (.*))?", heading):
                forces = re.findall(r"[Nn](?:\^\d)?", named[1]) * (2 if "(" in named[1] else 1)
                factors = "".join(cells[name] for name in (*forces, "L (m)"))
                yield [f"{factors}/{cells['EA (kN)']}", product + (named[2] or "")]


def check_arithmetic(solution):
    """Returns how many equalities it checked."""
    pairs = []
    for block in solution.blocks:
        if isinstance(block, blocks.Table) and "Working" in block.header:
            pairs += [[spelled(cell) for cell in row[-2:]] for row in block.rows]
            assert all(as_arithmetic(side) for row in pairs[-len(block.rows) :] for side in row)
        elif isinstance(block, blocks.Table) and block.footer:
            pairs += bar_products(block)
            for column, footer in enumerate(block.footer[1:], 1):
                cells = "+".join(f"({spelled(row[column])})" for row in block.rows)
                pairs += [[cells, spelled(footer)]] if footer else []
        elif isinstance(block, blocks.Display | blocks.Paragraph):
            pairs += [
                maths.plain(x).split("=")
                for x in inlines(block.content)
                if isinstance(x, maths.Row)
            ]
    checked = 0
    for sides in pairs:
        first, *rest = [side for side in map(as_arithmetic, sides) if side] or [None]
        for other in rest:
            assert_equal_as_printed(first, other)
            checked += 1
    return checked


def all_text(document):
    return " ".join(
        spelled(block.content) for block in document.blocks if hasattr(block, "content")
    )


@pytest.mark.parametrize("name", [*built_in_names(), EVERY_LOAD])
def test_the_working_is_true_as_printed_and_ends_at_the_key(name):
    for variant in fair_variants(name, 8):
        _, solution = documents_of(variant)
        assert check_arithmetic(solution) >= 10
        assert not re.search(r"\+ ?[−-]|−−", all_text(solution))
        bold = [
            maths.plain(each.content)
            for block in solution.blocks
            if isinstance(block, blocks.Display) and isinstance(block.content, list)
            for each in block.content
            if isinstance(each, blocks.Strong)
        ]
        for printed, item in zip(bold, items_of(variant), strict=True):
            amount = as_arithmetic(printed.removesuffix(f" {item.unit}"))
            assert float(Scope().measure(amount).value) == pytest.approx(
                float(item.value), rel=5e-3
            )


def asking(data, *parts):
    file = TemplateFile.read(data | {"parts": [part | {"marks": 10} for part in parts]})
    return Variant.picked(Template("", file), {})


@settings(max_examples=25)
@given(st.integers(0, 2**32).map(random.Random), st.booleans())
def test_any_structure_can_be_explained_and_typeset(chance, truss):
    data = random_truss(chance, cables=True) if truss else random_structure(chance)
    member = next(iter(data["members"]))
    parts = [
        {
            "ask": ["Ry(A)", f"N({member})", f"Mmax({member})", f"V({member}, 0.5)"],
            "draw": "moment",
        },
        {
            "ask": ["dx(B)", f"rot({member}, {member[0]})"],
            "draw": chance.choice(["axial", "deflected"]),
        },
    ]
    try:
        _, solution = documents_of(asking(data, *parts))
    except InputError as error:
        assert "would be infinite" in str(error)
        reject()
    check_arithmetic(solution)
    assert typst_pdf(solution).startswith(b"%PDF")


def test_the_stayed_cantilever_as_worked_in_a_textbook():
    data = tomllib.loads((REFERENCE / "stayed-cantilever.toml").read_text())
    _, solution = documents_of(asking(data, {"ask": "N(BC)"}, {"draw": "moment"}, {"ask": "dy(D)"}))
    rows = [spelled(row) for b in solution.blocks if isinstance(b, blocks.Table) for row in b.rows]
    assert any(row.endswith("triangle × trapezium(−40)(2(4)+2)(2)/6−133.33") for row in rows)
    text = all_text(solution)
    for line in (
        "Cut cable BC",
        "5.97 kN (tension)",
        "−16.1 kN m (hogging)",
        "1.69 mm (downwards)",
    ):
        assert line in text


def test_an_arc_is_integrated_in_theta():
    data = tomllib.loads((REFERENCE / "tied-quarter-arch.toml").read_text())
    text = all_text(documents_of(asking(data, {"ask": "N(AB)"}))[1])
    assert "m^1=2−2sinθ" in text
    assert f"=6π−16={6 * math.pi - 16:.4f}" in text


def test_the_paper_says_what_the_figure_cannot_and_gives_nothing_away():
    paper, _ = documents_of(fair_variants(EVERY_LOAD, 8)[0])
    text = all_text(paper)
    for fact in (
        "20 000 kN m/rad holds A against rotation",
        "5000 kN/m holds F vertically",
        "under E is at −20°",
        "on BC is per metre of plan",
        "30 °C on its left-hand face and by 10 °C on its right-hand face",
        "kink of 2 mrad at 2 m from D, which opens its left-hand face",
        "support at A moves 5 mm downwards",
    ):
        assert fact in text
    assert not any(isinstance(block, blocks.Display) for block in paper.blocks)


def test_an_authors_text_never_hides_where_a_load_is_on_a_sloping_member():
    data = beam({"A": 0, "B": 3}, {"A": "fixed"}, [{"member": "AB", "at": 1.5, "Fy": -7}])
    data |= {"nodes": {"A": [0, 0], "B": [3, 4]}, "text": "A mast."}
    text = all_text(documents_of(asking(data, {"ask": "Rm(A)"}))[0])
    assert "A mast." in text and "7 kN downwards on AB at 1.5 m from A" in text
