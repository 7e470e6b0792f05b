"""The key that a marker has on the desk."""

import re

import pytest

from qgen.document import blocks, maths
from qgen.document.blocks import spelled
from qgen.exam.entries import issued_variant
from qgen.exam.key_sheet import key_document
from qgen.exam.record import IssuedPaper, Record, StoredTemplate
from qgen.explain.documents import Question, Setup
from qgen.explain.follow_through import guide_to
from qgen.marking.examiner import by_the_key
from qgen.marking.rules import Rule
from qgen.questions.template import built_in_names, load_template
from qgen.questions.variant import Variant
from tests.support.helpers import reference
from tests.support.printed import as_arithmetic, calculated, within_rounding
from tests.support.variants import asking, fair_variants


def test_the_formulas_of_the_stayed_cantilever():
    """By hand, δ = (160 − 20α)/(3EI) with EI = 8000, and R = 20 − α."""
    parts = [{"ask": each} for each in ("N(BC)", "M(AD, A)", "dy(D)", "Ry(A)", "Rx(A)")]
    guide = guide_to(Question.of(asking(reference("stayed-cantilever"), *parts)).parts)
    formulas = [maths.plain(each) for each in guide.formulas.values()]
    assert formulas == ["α", "−40+4α", "6.6667−0.83333α", "20−α"]
    assert "α is the force in cable BC (kN, tension positive)" in spelled(guide.redundants)


@pytest.mark.parametrize("name", built_in_names())
def test_formulas_give_the_key_and_ranges_are_those_that_earn_marks(name):
    variant = fair_variants(name, 2)[1]
    parts, issued = Question.of(variant).parts, issued_variant(variant, 1, 0)[0]
    guide = guide_to(parts)
    for item in (item for part in parts for item in part.items if item.label in guide.formulas):
        with item.case.in_numbers():
            values = [float(each) for each in item.case.solution.redundant_values]
            names = ["α"] if len(values) == 1 else [f"α_{n}" for n in range(1, len(values) + 1)]
            known = dict(item.case.sample) | dict(zip(names, values, strict=True))
            formula = as_arithmetic(maths.plain(guide.formulas[item.label]).lstrip("≈"), known)
            assert within_rounding(formula, f"{float(item.value):.20f}")
    stored = StoredTemplate(name=name, built_in=True, text=load_template(name).text)
    paper = IssuedPaper(student="1", name="Ada", questions=[issued])
    record = Record(title="Test", seed=1, questions=[[stored]], papers=[paper])
    table = key_document(record, Setup("Test"), {"1": [guide]}).blocks[-1]
    assert isinstance(table, blocks.Table)
    text = " | ".join(spelled(cell) for row in table.rows for cell in row)
    for item in (each for each in issued.items if not each.expression):
        ends = re.search(rf"{item.label} \| [^|]* \| (\S[^|]*) to ([^|]*)", text).groups()
        for end, outwards in zip(ends, (0.998, 1.002), strict=True):
            value = calculated(as_arithmetic(end.strip(), {}))
            assert by_the_key(item, f"{value:.8g}", Rule()).outcome == "right"
            assert by_the_key(item, f"{value * outwards:.8g}", Rule()).outcome == "wrong"


def test_the_legend_keeps_all_of_a_unit_that_is_over_a_stiffness():
    """A spring of k kN/m sinks 10/k, which turns a span of 4 m by 2.5/k."""
    text = """
        symbols = ["k"]
        nodes = { A = [0, 0], B = [4, 0] }
        members = { AB = { type = "beam", EI = 8000 } }
        supports = { A = "pin", B = { y = "k" } }
        loads = [{ node = "B", Fy = -10 }]
        parts = [{ ask = "rot(A)", marks = 1 }]
    """
    stored = StoredTemplate(name="sprung", built_in=False, text=text)
    variant = Variant.picked(stored.read(), {})
    paper = IssuedPaper(student="1", name="Ada", questions=[issued_variant(variant, 1, 0)[0]])
    record = Record(title="Test", seed=1, questions=[[stored]], papers=[paper])
    key = key_document(record, Setup("Test"), {"1": [guide_to(Question.of(variant).parts)]})
    legend = next(block for block in key.blocks if isinstance(block, blocks.Table))
    assert spelled(legend.rows[0][2]) == "kN/m/k, anticlockwise positive"
