"""The printed working, read back as a student with a calculator would."""

import math
import random

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from qgen import InputError
from qgen.document import blocks, maths
from qgen.document.notation import tex
from qgen.document.pdf import typst_pdf
from qgen.explain.documents import Setup
from qgen.explain.style import Style
from tests.support.figures import drawings_in, figure_faults, labels_of
from tests.support.helpers import ANSWERS, EVERY_LOAD, beam, reference
from tests.support.printed import all_text, check_arithmetic, spelled
from tests.support.random_structures import random_grid, random_structure, random_truss
from tests.support.variants import asking, documents_of, fair_variants


def test_the_reader_notices_a_wrong_last_figure():
    def line(text):
        return blocks.Document("", [blocks.Display(tex(text))])

    variant = asking(reference("stayed-cantilever"), {"ask": "N(BC)"})
    assert check_arithmetic(line("(2.7574)(52.201)=143.94"), variant) == 1
    with pytest.raises(AssertionError):
        check_arithmetic(line("(2.7574)(52.201)=143.95"), variant)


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
    assert not figure_faults(paper, solution)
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
    assert not figure_faults(solution)
    assert typst_pdf(solution).startswith(b"%PDF")


def test_the_stayed_cantilever_as_worked_in_a_textbook():
    data = reference("stayed-cantilever")
    _, solution = documents_of(asking(data, {"ask": "N(BC)"}, {"draw": "moment"}, {"ask": "dy(D)"}))
    rows = [spelled(row) for b in solution.blocks if isinstance(b, blocks.Table) for row in b.rows]
    assert any(
        x.endswith("triangle × trapeziumj(2k_1+k_2)l/6 (−40)(2(4)+2)(2)/6−400/3") for x in rows
    )
    assert any(x.endswith("triangle × trianglejkl/3 (4)(4)(4)/364/3") for x in rows)
    text = all_text(solution)
    for line in (
        "C_A^0−(20)(2)=0, so C_A^0=40",
        "=(400)/(67)=5.9701 kN",
        "M_A=−40+4α=−40+4(5.9701)",
        "(5.9701)(1)(2))/(16 000)=746.26×10^−6 m",
        "Cut cable BC",
        "5.97 kN (tension)",
        "−16.1 kN m (hogging)",
        "1.69 mm (downwards)",
    ):
        assert line in text.replace("\xa0", " ")


def test_the_symbols_and_the_side_follow_the_exam():
    variant = asking(reference("stayed-cantilever"), {"draw": "moment", "ask": "M(AD, A)"})
    setups = Setup(""), Setup("", style=Style("X", "δM", "compression"))
    (_, usual), (paper, other) = (documents_of(variant, setup) for setup in setups)
    text = all_text(other)
    assert "M=M^0+X δM^1" in text and "α" not in text and "m^1" not in text
    assert "on the compression side" in all_text(paper) and "tension side" not in text
    assert check_arithmetic(other, variant) == check_arithmetic(usual, variant)
    for solution, above in ((usual, True), (other, False)):  # A hogs, and the beam is at y = 0
        labels = (x for d, _ in drawings_in(solution) for x in labels_of(d))
        (hogging,) = (x for x in labels if maths.plain(x.content) == "−16.1")
        assert (hogging.centre.imag > 0) == above


def test_the_working_keeps_clear_of_the_authors_own_symbols():
    data = beam({"A": 0, "B": "l"}, {"A": "fixed", "B": {"y": "k"}}, [{"member": "AB", "wy": "-s"}])
    variant = asking(data | {"symbols": ["l", "k", "s"]}, {"ask": "Ry(B)"})
    solution = documents_of(variant)[1]
    rows = [spelled(row) for b in solution.blocks if isinstance(b, blocks.Table) for row in b.rows]
    assert any("spandrel × trianglepqb/4" in row for row in rows)
    assert check_arithmetic(solution, variant) >= 5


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
