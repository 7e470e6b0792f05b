"""Which boxes for the working a question gets."""

from fractions import Fraction
from itertools import combinations, islice

import pytest

from qgen.exam.copying import MOST_COPIED, copied_share
from qgen.exam.entries import issued_variant
from qgen.explain.documents import Question
from qgen.explain.wording import described
from qgen.questions.fairness import fair_draws, objection
from qgen.questions.marks import beside_a_sketch
from qgen.questions.template import built_in_names, template_from_text
from qgen.questions.variant import Variant
from tests.support.helpers import CANTILEVER, PROPPED
from tests.support.printed import all_text
from tests.support.variants import documents_of, fair_variants, items_of


def variant_of(text):
    return next(fair_draws(template_from_text("", text, steps=True), "tests"))


def keys_of(variant):
    return {item.asked.text: float(item.value) for item in items_of(variant)}


def test_the_boxes_of_a_propped_cantilever_have_their_closed_forms():
    variant = variant_of(PROPPED)
    a, b, P, EI = (float(variant.scope.values[name].value) for name in ("a", "b", "P", "EI"))
    gap = -P * a**2 * (3 * (a + b) - a) / (6 * EI)
    prop = -gap * 3 * EI / (a + b) ** 3
    expected = {
        "released(M(AB, A))": -P * a,
        "flexibility(1, 0)": 1000 * gap,
        "flexibility(1, 1)": 1000 * (a + b) ** 3 / (3 * EI),
        "Ry(C)": prop,
        "M(AB, B)": prop * b,
        "Ry(A)": P - prop,
    }
    assert list(keys_of(variant)) == list(expected)
    assert keys_of(variant) == pytest.approx(expected)
    assert [item.is_step for item in items_of(variant)] == [True] * 3 + [False] * 3
    paper = all_text(documents_of(variant)[0])
    assert "Release the vertical reaction at C" in paper
    assert "(a) Find the vertical reaction at C." in paper


@pytest.mark.parametrize("name", built_in_names())
def test_every_template_keeps_its_marks_and_gives_no_number_twice(name):
    variants = fair_variants(name, 12, steps=True)
    forms, marks = {}, set()
    for variant in variants:
        parts = Question.of(variant).parts
        assert all(sum(x.marks for x in part.items) == part.table.marks for part in parts)
        assert not any(part.items[-1].is_step for part in parts)
        items = items_of(variant)
        form = [(item.label, item.asked.text, item.unit) for item in items]
        assert forms.setdefault(variant.template.layout, form) == form
        marks.add(tuple((item.label, item.marks) for item in items))
        for first, second in combinations(items, 2):
            if first.is_step or second.is_step:
                assert first.value - second.value and first.value + second.value
    assert len(marks) == 1
    assert all(share.denominator == 1 for _, share in marks.pop())
    for columns in zip(*(items_of(x) for x in variants[:: len(forms)]), strict=True):
        if columns[0].is_step:
            assert len({str(item.value) for item in columns}) > 1
    issued = [issued_variant(variant, 1, 0)[0] for variant in variants]
    assert copied_share(issued) <= MOST_COPIED


def lone_beam(stiffness):
    """A cantilever of one member, whose tip load drops it by PL³/3EI, and by PL/GA in shear."""
    structure = CANTILEVER.partition("[[parts]]")[0].replace("EI = 80000", stiffness)
    # A box is asked only if it varies enough between students.
    structure = structure.replace("choose = [2, 3, 4]", "from = 2, to = 6, step = 0.25")
    structure = structure.replace("from = 10, to = 25, step = 5", "from = 20, to = 60, step = 1")
    return variant_of(structure + '[[parts]]\nask = "dy(B)"\nmarks = 10\n')


def test_a_sum_with_one_member_is_asked_by_its_integrals():
    variant = lone_beam("EI = 90000, GAv = 30000")
    L, P = (float(variant.scope.values[name].value) for name in "LP")
    keys = keys_of(variant)
    assert keys["term(dy(B), AB, M)"] == pytest.approx(1000 * P * L**3 / 270000)
    assert keys["term(dy(B), AB, V)"] == pytest.approx(1000 * P * L / 30000)
    worded = [described(item.asked, item.case.structure) for item in items_of(variant)]
    assert any("contribution of bending in AB" in words for words in worded)


def test_a_sum_of_one_integral_is_not_asked_twice():
    assert list(keys_of(lone_beam("EI = 90000"))) == ["M(AB, A)", "dy(B)"]


def test_a_light_part_has_no_boxes():
    """Three marks of fifteen are just a fifth."""
    light = PROPPED.replace("marks = 12", "marks = 3").replace('"Ry(A)"', '["Ry(A)", "Rm(A)"]')
    light += '[[parts]]\nask = ["dy(B)", "rot(C)"]\nmarks = 6\n'
    assert not any(item.is_step for item in items_of(variant_of(light)))
    heavier = light.replace("marks = 3", "marks = 3.5", 1)
    assert any(item.is_step for item in items_of(variant_of(heavier)))


def test_a_variant_is_refused_for_a_box_that_is_nearly_zero():
    """With Pa = −Q(a + b + 1), the released structure has no moment at A."""
    text = PROPPED.replace("[nodes]", "Q = { from = -20, to = 40, step = 1 }\n[nodes]")
    text = text.replace('C = ["a + b", 0]', 'C = ["a + b", 0]\nD = ["a + b + 1", 0]')
    text = text.replace("[supports]", 'CD = { type = "beam", EI = "EI" }\n[supports]')
    text += '[[loads]]\nnode = "D"\nFy = "-Q"\n'
    assert "released(M(AB, A))" in keys_of(variant_of(text))
    picks = {"a": 0, "b": 0, "P": 0, "EI": 0, "Q": 10}  # 2 m, 1 m, 20 kN and -10 kN
    plain, stepped = (template_from_text("", text, steps=x) for x in (False, True))
    assert objection(Variant.picked(plain, picks)) is None
    assert objection(Variant.picked(stepped, picks)) == "make released(M(AB, A)) nearly zero"


def test_steps_draw_the_same_variants_where_those_are_fair():
    plain, stepped = (template_from_text("", PROPPED, steps=x) for x in (False, True))
    with_steps = [x.picks for x in islice(fair_draws(stepped, "s"), 10)]
    without = [x.picks for x in islice(fair_draws(plain, "s"), 20)]
    assert [picks for picks in without if picks in with_steps] == with_steps


def test_the_degree_is_not_asked_of_a_paper_that_names_the_redundants():
    degree = '[[parts]]\nask = "degree"\nmarks = 1\ntext = "How many redundants?"\n\n[[parts]]'
    variant = variant_of(PROPPED.replace("[[parts]]", degree, 1))
    first = items_of(variant)[0]
    assert (first.label, first.asked.text, first.marks) == ("1a", "released(M(AB, A))", 1)
    assert "degree" not in keys_of(variant)
    paper = all_text(documents_of(variant)[0])
    assert "How many" not in paper and "(a) Find the bending moment at A in the released" in paper


def test_a_determinate_structure_keeps_its_degree():
    text = PROPPED.replace('redundants = ["Ry(C)"]', "").replace('C = "roller"', "")
    text = text.replace('"Ry(C)"', '"dy(C)"').replace('"M(AB, B)"', '"degree"')
    assert keys_of(variant_of(text))["degree"] == 0


def test_a_design_has_only_boxes_that_are_free_of_its_unknown():
    design = 'find = "P"\nsuch_that = "Ry(C) = 7"'
    variant = variant_of(PROPPED.replace('ask = "Ry(C)"', design))
    assert list(keys_of(variant))[:2] == ["flexibility(1, 1)", "P"]


def test_a_mechanism_is_asked_for_its_movements_in_a_stated_sense():
    """An overhang's tip rises by (a + b)/a with the roller, and by b/a when the far end drops."""
    text = PROPPED.replace('redundants = ["Ry(C)"]', "").partition("[[parts]]")[0]
    text = text.replace('"fixed"\nC = "roller"', '"pin"\nB = "roller"')
    text = text.replace('node = "B"', 'node = "C"')
    for force in ("Ry(B)", "V(AB, A)"):
        text += f'[[parts]]\nask = "{force}"\nmarks = 5\nmethod = "virtual displacements"\n'
    variant = variant_of(text)
    a, b = (float(variant.scope.values[name].value) for name in "ab")
    risen, _, dropped, _ = items_of(variant)
    assert (float(risen.value), risen.convention) == (pytest.approx(1 + b / a), "upwards positive")
    assert (float(dropped.value), dropped.convention) == (
        pytest.approx(-b / a),
        "downwards positive",
    )
    paper = all_text(documents_of(variant)[0])
    assert "move the support upwards by 1" in paper and "right-hand side drop by 1" in paper


@pytest.mark.parametrize(
    ("shares", "sketch", "left"),
    [(["2.5", "2.5"], 2, ["1.5", "1.5"]), ([2, 4, 6], 6, [1, 2, 3]), ([1, 1, 4], 0, [1, 1, 4])],
)
def test_the_items_share_what_a_sketch_leaves(shares, sketch, left):
    assert beside_a_sketch([*map(Fraction, shares)], Fraction(sketch)) == [*map(Fraction, left)]
