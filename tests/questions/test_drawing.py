from contextlib import suppress
from fractions import Fraction

import pytest

from qgen import InputError
from qgen.questions.attempts import NoVariantError
from qgen.questions.fairness import fair_draws
from qgen.questions.survey import survey
from qgen.questions.template import template_from_text
from tests.support.helpers import CANTILEVER, REFERENCE
from tests.support.variants import items_of

STAYED = (REFERENCE / "stayed-cantilever.toml").read_text()


def part(asking, marks=5):
    return f"\n[[parts]]\n{asking}\nmarks = {marks}\n"


def all_variants(text):
    found = []
    with suppress(NoVariantError):
        for variant in fair_draws(template_from_text("t", text), "0"):
            found.append(variant)
    return found


def drawn_values(text, name):
    return sorted({float(each.scope.values[name].value) for each in all_variants(text)})


def test_every_variant_comes_once_with_its_answers_in_the_papers_terms():
    found = [[item.value for item in items_of(each)] for each in all_variants(CANTILEVER)]
    expected = [[P, -P * L, Fraction(P * L**3, 240)] for L in (2, 3, 4) for P in (10, 15, 20, 25)]
    assert sorted([Fraction(str(x)) for x in each] for each in found) == sorted(expected)


def test_a_range_may_depend_on_another_parameter():
    text = CANTILEVER.replace(
        'P = { from = 10, to = 25, step = 5, unit = "kN" }',
        'P = { from = "n", to = 3, step = 1 }\nn = { choose = [1, 3] }',
    )
    pairs = {
        (int(v.scope.values["n"].value), int(v.scope.values["P"].value)) for v in all_variants(text)
    }
    assert pairs == {(1, 1), (1, 2), (1, 3), (3, 3)}


def test_requirements_can_ask_for_answers():
    text = 'require = ["L > 2", "abs(M(AB, 0)) <= 45 kN m"]\n' + CANTILEVER
    assert sorted(-int(each.value("M(AB, A)")) for each in all_variants(text)) == [30, 40, 45]


@pytest.mark.parametrize(
    ("requirement", "complaint"),
    [
        ("L > 9", "no draw meets.*12 fail the requirement 'L > 9'"),
        ("dy(B) > 0", r"no draw meets.*12 fail the requirement 'dy\(B\) > 0'"),
        ("dy(Z) > 0", r"require\[1\].*unknown node 'Z'"),
        ("dy(B) < 2 kN", "wrong units"),
        ("L", "needs a comparison"),
    ],
)
def test_requirements_that_cannot_be_met(requirement, complaint):
    with pytest.raises(InputError, match=complaint):
        next(fair_draws(template_from_text("t", f'require = ["{requirement}"]\n{CANTILEVER}'), "0"))


def stayed(parameter, old, new, asking):
    return STAYED.replace(old, new) + f"\n[parameters]\n{parameter}\n" + part(asking)


def test_draws_that_slacken_a_cable_are_not_used():
    text = stayed("P = { choose = [-20, -10, 10, 20] }", "-20", '"-P"', 'ask = "Ry(A)"')
    assert drawn_values(text, "P") == [10, 20]


def test_draws_that_cannot_be_built_are_not_used():
    text = stayed("x = { choose = [0, 1, 2] }", "D = [2, 0]", 'D = ["x", 0]', 'ask = "Ry(A)"')
    assert drawn_values(text, "x") == [1, 2]


def test_unbelievable_deflections_are_not_used():
    text = stayed("P = { choose = [20, 20000] }", "-20", '"-P"', 'ask = "dy(D)"')
    assert drawn_values(text, "P") == [20]


def test_an_answer_that_is_zero_by_accident_is_not_used_but_one_by_design_is():
    text = CANTILEVER.replace('"M(AB, A)"]', '"M(AB, B)"]').replace(
        'ask = "dy(B)"', 'ask = "Rm(A)"'
    )
    text += '[[loads]]\nnode = "B"\nM = 60\n'
    text = text.replace('"M(AB, B)"', '"Rx(A)"')
    assert sorted(int(each.value("Rm(A)")) for each in all_variants(text)) == [
        -40,
        -30,
        -30,
        -20,
        -20,
        -15,
        -10,
        15,
        20,
        40,
    ]


def test_draws_that_cancel_badly_are_not_used():
    """The stiffer the cable, the more nearly its pull cancels the load's deflection of B."""
    text = stayed("k = { choose = [300, 400, 500, 600, 1e5] }", "16000", '"k"', 'ask = "dy(B)"')
    assert drawn_values(text, "k") == [300, 400, 500, 600]


def test_a_template_that_always_cancels_asks_for_more_figures():
    template = template_from_text("t", STAYED + part('ask = "dy(B)"'))
    assert survey(template).figures == 5


@pytest.mark.parametrize(
    ("drawn", "salient"),
    [
        ("moment", ["M(AD, A)", "M(AD, D)"]),
        ("shear", ["V(AD, A)", "V(DB, D)"]),
        ("axial", ["N(BC)"]),
        ("deflected", ["dy(D)", "dy(B)"]),
    ],
)
def test_a_drawing_is_marked_by_its_salient_values(drawn, salient):
    assert survey(template_from_text("t", STAYED + part(f'draw = "{drawn}"'))).asked == [salient]


@pytest.mark.parametrize(
    ("marks", "shares"), [(8, [3, 2.5, 2.5]), (1, [0.4, 0.3, 0.3]), (1.5, [0.5] * 3)]
)
def test_marks_are_shared_in_round_numbers_that_add_up(marks, shares):
    (variant,) = all_variants(STAYED + part('ask = ["Ry(A)", "Rm(A)", "N(BC)"]', marks))
    assert [(i.label, float(i.marks)) for i in items_of(variant)] == list(
        zip(["1a.1", "1a.2", "1a.3"], shares, strict=True)
    )


@pytest.mark.parametrize(
    ("end", "convention"),
    [
        ('["L", 0]', "sagging positive"),
        ('["-L", 0]', "hogging positive"),
        ('[1, "L"]', "tension on the right positive"),
        ('[1, "-L"]', "tension on the left positive"),
    ],
)
def test_the_convention_for_moments_follows_the_members_direction(end, convention):
    variant = all_variants(CANTILEVER.replace('["L", 0]', end))[0]
    assert [item.convention for item in items_of(variant)] == [
        "upwards positive",
        convention,
        "downwards positive",
    ]
