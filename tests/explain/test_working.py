"""The printed working, read back as a student with a calculator would."""

import math
import random
import re

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from qgen import InputError
from qgen.document import blocks, maths
from qgen.document.pdf import typst_pdf
from qgen.explain.numbers import unit_of
from qgen.questions.template import built_in_names
from tests.support.helpers import ANSWERS, EVERY_LOAD, beam, reference
from tests.support.printed import all_text, as_arithmetic, calculated, check_arithmetic, spelled
from tests.support.random_structures import random_grid, random_structure, random_truss
from tests.support.variants import asking, documents_for, documents_of, fair_variants, items_of


@pytest.mark.parametrize("name", [*built_in_names(), EVERY_LOAD])
def test_the_working_is_true_as_printed_and_ends_at_the_key(name):
    for variant, (_, solution) in documents_for(name):
        assert check_arithmetic(solution, variant) >= 5
        assert not re.search(r"\+ ?[−-]|−−", all_text(solution))
        bold = [
            maths.plain(each.content)
            for block in solution.blocks
            if isinstance(block, blocks.Display) and isinstance(block.content, list)
            for each in block.content
            if isinstance(each, blocks.Strong)
        ]
        for printed, item in zip(bold, items_of(variant), strict=True):
            amount = printed.removesuffix(f" {maths.plain(unit_of(item))}")
            with item.case.in_numbers():
                value = calculated(as_arithmetic(amount, item.case.sample))
                assert value == pytest.approx(float(item.value), rel=5e-3)


@settings(max_examples=12)
@given(st.integers(0, 2**32).map(random.Random))
def test_any_grid_can_be_explained_and_typeset(chance):
    data = random_grid(chance)
    member = next(iter(data["members"]))
    variant = asking(
        data,
        {"ask": ["Rz(A)", f"T({member}, 0.5)", "Rmx(A)"], "draw": "torsion"},
        {"ask": ["dz(B)", "roty(B)"], "draw": "deflected"},
    )
    paper, solution = documents_of(variant)
    check_arithmetic(solution, variant)
    assert "horizontal plane" in all_text(paper)
    assert typst_pdf(solution).startswith(b"%PDF")


@pytest.mark.parametrize("name", [name for name in ANSWERS if "symbols" in reference(name)])
def test_a_reference_problem_in_symbols_is_worked_truly(name):
    variant = asking(reference(name), *({"ask": text} for text in ANSWERS[name]["ask"]))
    paper, solution = documents_of(variant)
    assert check_arithmetic(solution, variant) >= 2
    assert "Give the answer in terms of" in all_text(paper)
    assert typst_pdf(solution).startswith(b"%PDF")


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
        _, solution = documents_of(variant := asking(data, *parts))
    except InputError as error:
        assert "would be infinite" in str(error)
        reject()
    check_arithmetic(solution, variant)
    assert typst_pdf(solution).startswith(b"%PDF")


def test_the_stayed_cantilever_as_worked_in_a_textbook():
    data = reference("stayed-cantilever")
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
    data = reference("tied-quarter-arch")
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
        "rises by 30 °C on the left-hand face and rises by 10 °C on the right-hand face",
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
