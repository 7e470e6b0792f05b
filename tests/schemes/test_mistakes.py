"""Expected values are closed forms with the mistake made in them."""

import math
from fractions import Fraction

import pytest

from tests.support.examining import question

STAYED = """
nodes = { A = [0, 0], B = [3, 0], C = [3, 4] }
supports = { A = "fixed", C = "pin" }
[members]
AB = { type = "beam", EI = 9000 }
BC = { type = "cable", EA = 8000, expansion = 1e-5 }
[[loads]]
member = "AB"
wy = -16
"""
"""In mm, the load drops the tip 18, and a unit tension lifts it 1 and stretches the cable 0.5."""

STEPPED = """
nodes = { A = [0, 0], B = [2, 0], C = [4, 0] }
members = { AB = { type = "beam", EI = 16000 }, BC = { type = "beam", EI = 8000 } }
supports = { A = "fixed" }
loads = [{ node = "C", Fy = -6 }]
"""
"""∫Mm ds is 112 along AB and 16 along BC, so the tip drops 9 mm."""


@pytest.fixture(scope="module")
def stayed():
    return question(STAYED, "N(BC)", "M(AB, A)", "rot(B)")


def test_sign_and_units(stayed):
    turn = (-16 * 27 / 6 + 12 * 4.5) / 9
    assert stayed(12, -36, turn) == ["right"] * 3
    assert stayed(-12, -36000, turn / 1000) == ["sign", "unit", "follows"]
    assert stayed("12 kN compression", "36 kNm sagging", math.degrees(turn / 1000)) == [
        "sign",
        "follows",
        "unit",
    ]
    assert stayed.shares(12000, "-36000 kN m") == [Fraction(1, 2), 1]
    assert stayed.shares("12 N", "-36 N m") == [0, 1]


def test_the_stretch_of_a_cable_left_out(stayed):
    (verdict,) = stayed.verdicts(18)
    assert (verdict.mistake, verdict.share) == ("stretch", Fraction(1, 2))
    assert "the stretch of cable BC left out" in verdict.why
    assert stayed(18, 3 * 18 - 72) == ["stretch", "follows"]
    assert stayed(None, 3 * 18 - 72) == ["blank", "stretch"]
    assert stayed.shares(18, shares={"stretch": "80%"}) == [Fraction("0.8")]


def test_a_mistake_is_used_only_where_it_can_be_told_from_the_key():
    stiff = question(STAYED.replace("EA = 8000", "EA = 250000"), "N(BC)")
    assert stiff.keys == pytest.approx([18 / 1.016])
    assert stiff(18) == ["wrong"]
    assert stiff(18, tolerance=0.5) == ["stretch"]


def test_the_released_value_as_final(stayed):
    assert stayed(12, -72, -8) == ["right", "released", "released"]
    assert stayed.shares(12, -72) == [1, Fraction(1, 4)]
    assert stayed.shares(0, -72, -8) == [0, 0, 0]
    assert max(stayed.shares(None, -72, -8)) < 1


@pytest.mark.parametrize(
    ("load", "closing"),
    [
        ('member = "BC"\nlack_of_fit = -0.003', 3),
        ('member = "BC"\ntemperature = 100', -4),
        ('support = "C"\ndy = -0.005', -5),
    ],
)
def test_an_imposed_term_dropped_or_reversed(load, closing):
    asked = question(f"{STAYED}[[loads]]\n{load}\n", "N(BC)")
    tensions = ((18 + side * closing) / 1.5 for side in (1, 0, -1))
    assert [asked(each)[0] for each in tensions] == ["right", "dropped", "reversed"]


def test_a_different_ei_missed():
    asked = question(STEPPED, "dy(C)")
    assert [asked(x)[0] for x in (9, 128 / 8, 128 / 16)] == ["right", "stiffness", "stiffness"]
    assert "AB taken with the EI of BC" in asked.verdicts(16)[0].why


def test_a_wrong_coefficient_in_one_answer_is_only_a_guess_and_must_fit_closely():
    asked = question(STEPPED, "dy(C)")
    (verdict,) = asked.verdicts(7 + 2 * 1.5)
    assert (verdict.slip, verdict.certain, verdict.share) == ("coefficient", False, 0)
    assert "1/2 in place of 1/3 along BC, but that may be chance" in verdict.why
    assert asked.verdicts(10.06)[0].slip == ""
    # Trapezia of 24, 12 and 4, 2, with one of them turned round.
    turned = 2 / 6 * (24 * (2 * 2 + 4) + 12 * (2 + 2 * 4)) / 16 + 2
    assert asked.verdicts(turned)[0].slip == "coefficient"


def test_a_wrong_coefficient_is_not_named_against_the_evidence(stayed):
    tension = 18 * 4 / 3 / 1.5  # a third for a quarter
    assert stayed.verdicts(tension)[0].slip == "coefficient"
    assert stayed.verdicts(None, 3 * tension - 72)[1].slip == "coefficient"
    assert stayed.verdicts(12, 3 * tension - 72)[1].slip == ""


def test_d_theta_for_r_d_theta():
    quarter = """
    nodes = { A = [0, 0], B = [3, 3] }
    members = { AB = { type = "beam", EI = 9000, centre = [3, 0], turn = "cw" } }
    supports = { A = "fixed" }
    loads = [{ node = "B", Fy = -4 }]
    """
    asked, drop = question(quarter, "dy(B)"), math.pi * 4 * 27 / 4 / 9
    assert asked(drop) + asked(drop / 3) + asked(drop / 2.5) == ["right", "radius", "wrong"]


def test_a_mistake_in_a_design():
    """For 4 mm at the tip the cable must take 14 kN, so that EA is 14 × 4/0.004."""
    sized = STAYED.replace("EA = 8000", 'EA = "EA"') + "[parameters]\nEA = 8000\nw = 16\n"
    assert question(sized, 'find = "EA"\nsuch_that = "dy(B) = -0.004"')(14000) == ["right"]
    asked = question(
        sized.replace("-16", '"-w"'), 'find = "w"\nsuch_that = "N(BC) = 9"', "M(AB, A)"
    )
    assert asked(12) + asked(8) == ["right", "stretch"]
    assert asked(8, 3 * 6 - 36) == ["stretch", "follows"]
    assert asked(8, 3 * 9 - 36) == ["stretch", "follows"]


def test_zero_and_an_unrelated_number_earn_nothing(stayed):
    assert stayed.shares(0, 0, 0) == stayed.shares(13.37, 91.1, 5.17) == [0, 0, 0]


def test_required_figures():
    asked = question(STEPPED.replace("-6", "-3.62"), "dy(C)")
    assert asked.keys == pytest.approx([5.43])
    said = {x: asked(x, figures=3)[0] for x in ("5.43", "5.4300", "543/100", "5.4", "5", "5.3")}
    assert list(said.values()) == ["right", "right", "right", "figures", "wrong", "wrong"]
    assert asked("5.4") + asked("5") + asked("5", figures=1) == ["right", "wrong", "right"]
    assert question(STEPPED, "dy(C)")("9", figures=3) == ["right"]


def test_a_wider_tolerance_never_costs_marks():
    asked = question(STAYED.replace("EA = 8000", "EA = 80000"), "N(BC)")
    shares = [asked.shares(18, tolerance=each)[0] for each in (1, 2, 3, 4, 4.9, 5.1)]
    assert shares == [*[Fraction(1, 2)] * 5, 1]


def test_a_mistake_with_too_few_figures_earns_no_more_than_a_right_answer_would():
    asked, rules = (
        question(STAYED.replace("-16", "-16.1"), "N(BC)"),
        {"figures": 4, "shares": {"stretch": 0.9}},
    )
    assert asked.shares("18.1", **rules) == asked.shares("12.1", **rules) == [Fraction(1, 2)]


def test_a_count_has_no_sign_to_mistake():
    assert question(STAYED, "degree")(-1) == ["wrong"]
