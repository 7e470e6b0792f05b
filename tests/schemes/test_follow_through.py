"""Expected values are closed forms, worked from the wrong earlier answer."""

import math
from fractions import Fraction

import pytest

from tests.support.examining import question

PROPPED = """
nodes = { A = [0, 0], B = [2, 0], C = [4, 0] }
members = { AB = { type = "beam", EI = 8000 }, BC = { type = "beam", EI = 8000 } }
supports = { A = "fixed", C = "roller" }
redundants = ["Ry(C)"]
loads = [{ node = "B", Fy = -32 }]
"""
"""The prop takes 10 kN."""

SPAN = """
nodes = { A = [0, 0], B = [2, 0], C = [6, 0] }
members = { AB = { type = "beam", EI = 8000 }, BC = { type = "beam", EI = 8000 } }
supports = { A = "pin", C = "roller" }
loads = [{ member = "AB", wy = -10 }, { member = "BC", wy = -10 }]
"""

BRACKET = """
nodes = { A = [0, 0], B = [4, 0], C = [0, 3] }
members = { AB = { type = "bar", EA = 20000 }, BC = { type = "bar", EA = 10000 } }
supports = { A = "pin", C = "pin" }
loads = [{ node = "B", Fy = -30 }]
"""
"""AB takes -40 kN and BC 50 kN."""


@pytest.fixture(scope="module")
def propped():
    return question(PROPPED, "Ry(C)", "M(AB, A)", "M(AB, B)", "dy(B)")


def moments(prop):
    return 4 * prop - 64, 2 * prop


def deflections(prop):
    """In mm, with the unit load on the cantilever, and on the simple span."""
    at_a, at_b = moments(prop)
    cantilever = -2 / 6 * 2 * (2 * at_a + at_b)
    simple = 2 / 6 * (at_a + 2 * at_b) + 2 / 3 * at_b
    return cantilever / 8, simple / 8


def test_the_key_comes_first(propped):
    assert propped(12, *moments(10), deflections(10)[0]) == ["wrong", "right", "right", "right"]


@pytest.mark.parametrize("prop", [12.3, 7.1, 35])
def test_a_wrong_redundant_is_paid_for_once_by_either_virtual_system(propped, prop):
    for deflection in deflections(prop):
        assert propped.shares(prop, *moments(prop), deflection) == [0, 1, 1, 1]
    assert propped(prop, *moments(prop), 1.17 * deflections(prop)[0])[3] == "wrong"


def test_what_is_said(propped):
    assert propped.verdicts(12.3, moments(12.3)[0])[1].why == (
        "Follow-through: this is worked correctly from your answer to 1a, which leads to −14.80 kN "
        "m. It earns full marks."
    )


def test_any_earlier_force_can_stand_for_the_redundant(propped):
    for first in (None, "see sheet", 10):
        assert propped(first, *moments(12.3), deflections(12.3)[1])[2:] == ["follows"] * 2


def test_a_movement_goes_on_from_a_second_wrong_redundant_only_if_that_is_borne_out(propped):
    at_a, at_b = moments(7.1)
    assert propped(12.3, at_a, at_b, deflections(7.1)[1])[2:] == ["follows"] * 2
    assert propped(12.3, at_a, None, deflections(7.1)[1])[3] == "wrong"


def test_a_later_answer_carries_nothing_back(propped):
    assert propped(None, moments(12.3)[0], moments(12.3)[1])[1] == "wrong"


@pytest.mark.parametrize("prop", [0, 1e-4, 0.2, 5e3, -1e9])
def test_a_zero_or_absurd_redundant_carries_nothing_even_at_second_hand(propped, prop):
    for deflection in deflections(prop):
        assert propped.shares(prop, *moments(prop), deflection) == [0, 0, 0, 0]


def test_a_redundant_that_a_slip_makes_small_is_still_carried(propped):
    assert propped.shares(0.3, *moments(0.3), deflections(0.3)[0]) == [0, 1, 1, 1]


def test_a_wrong_sign_is_named_and_then_carried(propped):
    assert propped(-10, *moments(-10), deflections(-10)[0]) == ["sign", *["follows"] * 3]


def test_a_slip_of_sign_or_unit_on_top_of_follow_through(propped):
    at_a, at_b = moments(7.1)
    answers = 7.1, -at_a, at_b, deflections(7.1)[0] / 1000
    assert propped(*answers) == ["wrong", "sign", "follows", "unit"]
    assert propped.shares(*answers, shares={"follow_through": 0.8}) == [
        0,
        Fraction("0.4"),
        Fraction("0.8"),
        Fraction("0.4"),
    ]


def test_going_on_with_more_figures_than_were_written(propped):
    """The moment is a small difference, so 14.549 and 14.5 give moments 3% apart."""
    assert propped("14.5", moments(14.549)[0])[1] == "follows"
    assert propped("14.500", moments(14.549)[0])[1] == "wrong"


def test_the_key_rounded_is_carried_but_widens_nothing():
    """The prop takes 10.0375 kN, and rounding it puts the deflection out by 1.3%."""
    asked, drop = (
        question(PROPPED.replace("-32", "-32.12"), "Ry(C)", "dy(B)"),
        (2 * 24.24 - 20) / 12,
    )
    assert asked.shares("10.0", drop, shares={"follow_through": 0}) == [1, 1]
    assert asked("10.0", drop * 1.007) == ["right", "wrong"]


def test_a_redundant_from_the_students_own_flexibilities():
    asked = question(PROPPED, "flexibility(1, 0)", "flexibility(1, 1)", "Ry(C)", "M(AB, A)")
    assert asked.keys[:2] == pytest.approx([-80 / 3, 8 / 3])
    assert asked(-31, 2.3, 31 / 2.3, moments(31 / 2.3)[0])[2:] == ["follows"] * 2
    assert asked(-31, None, None, moments(31 * 3 / 8)[0])[3] == "follows"
    assert asked.shares(0, 8 / 3, 0, -64) == [0, 1, 0, 0]


def test_a_gap_from_the_students_own_ordinates():
    asked = question(PROPPED, "released(M(AB, A))", "unit(M(AB, A))", "flexibility(1, 0)")
    assert asked(-70, 4.6, 2 / 6 * -70 * (2 * 4.6 + 2) / 8) == ["wrong", "wrong", "follows"]


def test_two_redundants_of_which_one_is_asked():
    """With equal spans of 4 m, 4 M₁ + M₂ and M₁ + 4 M₂ are both -80."""
    three_spans = """
    nodes = { A = [0, 0], B = [4, 0], C = [8, 0], D = [12, 0] }
    supports = { A = "pin", B = "roller", C = "roller", D = "roller" }
    loads = [{ member = "AB", wy = -10 }, { member = "BC", wy = -10 }, { member = "CD", wy = -10 }]
    [members]
    AB = { type = "beam", EI = 8000 }
    BC = { type = "beam", EI = 8000 }
    CD = { type = "beam", EI = 8000 }
    """
    asked = question(three_spans, "M(AB, B)", "Ry(A)", "M(BC, C)")
    assert asked(-23, 20 - 23 / 4, (-80 + 23) / 4) == ["wrong", "follows", "follows"]
    assert asked(-23, 20 - 23 / 4, -23.5) == ["wrong", "follows", "wrong"]


def test_statics_and_a_peak_from_a_wrong_reaction():
    asked = question(SPAN, "Ry(A)", "Ry(C)", "M(AB, B)", "Mmax(BC)")
    assert asked(38, 22, 2 * 38 - 20, 38**2 / 20) == ["wrong", *["follows"] * 3]
    assert asked(38, 22, 4 * 22 - 80, 22**2 / 20) == ["wrong", *["follows"] * 3]
    assert asked(38, 25, 61, 64) == ["wrong"] * 4


def test_a_peak_moves_with_a_wrong_redundant():
    loaded = PROPPED.replace('{ node = "B", Fy = -32 }', '{ member = "BC", wy = -40 }')
    assert question(loaded, "Ry(C)", "Mmax(BC)")(70, 70**2 / 80) == ["wrong", "follows"]


def test_a_deflection_from_the_students_own_bar_forces():
    asked = question(BRACKET, "N(BC)", "N(AB)", "unit(N(BC), dy(B))", "dy(B)")

    def deflection(tie, strut, unit):
        return 1000 * (tie * unit * 5 / 10000 + strut * -4 / 3 * 4 / 20000)

    assert asked(57, -45.6, 5 / 3, deflection(57, -45.6, 5 / 3))[1::2] == ["follows"] * 2
    assert asked(57, -40, 1.9, deflection(57, -40, 1.9))[3] == "follows"


def test_a_stress_from_its_force():
    steel = BRACKET.replace("EA = 10000", 'E = "200 kN/mm^2", A = "500 mm^2"')
    assert question(steel, "N(BC)", "stress(BC)")(57, 114) == ["wrong", "follows"]


CANTILEVER = """
nodes = { A = [0, 0], B = [3, 0] }
members = { AB = { type = "beam", EI = "EI" } }
supports = { A = "fixed" }
loads = [{ member = "AB", wy = "-w" }]
parameters = { EI = 9000, w = 8 }
[stages.loaded]
loads = [{ node = "B", Fy = -6 }]
[stages.propped]
supports.B = "roller"
"""
"""Its tip drops 9 mm, and 1 mm for each kN there."""


def test_later_stages_go_on_from_an_earlier_one():
    later = 'stage = "loaded"\nask = "dy(B)"', 'stage = "propped"\nask = "Ry(B)"'
    asked = question(CANTILEVER, "dy(B)", *later)
    assert asked(10.7, 16.7, 10.7) == ["wrong", "follows", "follows"]
    assert asked(10.7, 18.3, 11.9) == ["wrong"] * 3


def test_a_design_in_proportion_to_an_earlier_answer():
    asked = question(CANTILEVER, "dy(B)", 'find = "EI"\nsuch_that = "dy(B) = -0.005"')
    assert asked(10.7, 9000 * 10.7 / 5) == ["wrong", "follows"]


def test_later_parts_use_the_students_own_design():
    design = 'find = "w"\nsuch_that = "dy(B) = -0.018"'
    asked = question(CANTILEVER, design, "M(AB, A)", 'stage = "propped"\nask = ["Ry(B)", "Ry(A)"]')
    assert asked.keys[0] == pytest.approx(16)
    assert asked(19, -4.5 * 19, 9 / 8 * 19, 15 / 8 * 19) == ["wrong", *["follows"] * 3]
    assert asked(19, -4.5 * 19, 24.4, 3 * 19 - 24.4) == ["wrong", "follows", "wrong", "follows"]
    assert asked.shares(1900, -4.5 * 1900) == [0, 0]


def test_in_symbols():
    in_symbols = 'symbols = ["P", "L", "EI"]' + PROPPED.replace("8000", '"EI"').replace(
        "-32", '"-P"'
    ).replace("[2, 0]", '["L/2", 0]').replace("[4, 0]", '["L", 0]')
    asked = question(in_symbols, "Ry(C)", "M(AB, A)", "dy(B)")
    assert asked("5P/16", "-3PL/16", "7PL^3/768EI") == ["right"] * 3
    assert asked("3P/8", "-PL/8", "PL^3/(384EI)") == ["wrong", "follows", "follows"]
    assert asked("3P/8", "-PL^2/8", "PL^2/(384EI)") == ["wrong"] * 3
    assert asked("-5P/16", "3PL/16") == ["sign", "follows"]
    assert asked.shares("0", "-PL/2", "PL^3/24EI") == [0, 0, 0]


def test_an_answer_too_large_for_a_float_harms_nothing(propped):
    huge = "9" * 99 + "e99"
    assert propped(huge, f"({huge})^2", 20, -math.pi)[2:] == ["right", "wrong"]


SPRUNG = CANTILEVER.replace(
    'supports = { A = "fixed" }', 'supports = { A = "fixed", B = { y = 2000 } }'
)
"""The spring gives 0.5 mm for each kN, so it takes 6 kN."""


def test_a_value_that_follows_may_be_zero_and_is_then_no_slip_of_unit():
    asked = question(SPRUNG, "Ry(B)", "dy(B)")
    assert asked("9.00", "0") == ["stretch", "follows"]
    assert asked.shares("9.00", "-4")[1] == asked.shares("7.3", "0")[1] == 0


def test_a_force_from_the_students_own_movement():
    assert question(SPRUNG, "dy(B)", "Ry(B)")(3.8, 7.6) == ["wrong", "follows"]


def test_a_wrong_gap_is_used_again_in_a_stage_of_another_stiffness():
    asked = question(SPRUNG, 'stage = "propped"\nask = "Ry(B)"', "Ry(B)")
    assert asked(10.7, 10.7 / 1.5) == ["wrong", "follows"]


def test_an_answer_in_another_unit_carries_what_it_comes_to():
    asked = question(PROPPED, "flexibility(1, 0)", "flexibility(1, 1)", "Ry(C)", "M(AB, A)")
    answers = -0.031, 0.002667, 31 * 3 / 8, moments(31 * 3 / 8)[0]
    assert asked(*answers) == ["wrong", "unit", "follows", "follows"]


def test_a_nearly_right_redundant_carries_as_much_as_a_wrong_one():
    asked = question(SPRUNG.replace("2000", "20000"), "Ry(B)", "dy(B)")
    assert asked("8.63", 9 - 8.634) == ["right", "follows"]


def test_ignoring_the_fixing_moment_carries_nothing(propped):
    assert propped.verdicts(16, 0, 32, 32 * 64 / 48 / 8)[0].slip == "released"
    assert propped.shares(16, 0, 32, 32 * 64 / 48 / 8)[1:] == [0, 0, 0]


def test_a_design_of_zero_carries_nothing_even_at_second_hand():
    sunk = CANTILEVER.replace("w = 8", "w = 8, P = 1").replace(
        '"-w" }', '"-w" }, { node = "B", Fy = "P" }'
    )
    asked = question(sunk, 'find = "P"\nsuch_that = "dy(B) = 0"', "Ry(A)", "V(AB, A)")
    assert asked(9, 15, 15) == ["right"] * 3
    assert asked.shares(0, 24, 24) == [0, 0, 0]
