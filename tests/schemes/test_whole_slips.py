"""One slip is charged once. Expected answers are closed forms with the slip made in them."""

import random
from fractions import Fraction

import pytest

from tests.support.examining import question

HALF, QUARTER = Fraction(1, 2), Fraction(1, 4)

PROPPED = """
parameters = { P = 30, w = 8 }
nodes = { A = [0, 0], B = [4, 0], C = [6, 0] }
members = { AB = { type = "beam", EI = 8000 }, BC = { type = "beam", EI = 8000 } }
supports = { A = "fixed", B = "roller" }
redundants = ["Ry(B)"]
loads = [
    { node = "C", Fy = "-P" },
    { member = "AB", wy = "-w" },
    { member = "BC", wy = "-w" },
]
"""
ASKED = "Ry(B)", "M(AB, A)", "M(AB, B)", "dy(C)"


def propped_answers(P=30, span=8, overhang=8, arm=1):
    """The overhang's load acts at `arm` from B. Half of the moment over B carries over to A."""
    hogging = 2 * P + 2 * overhang * arm
    prop = P + 2 * overhang + 1.5 * span + 1.5 * hogging / 4
    turn = hogging * 4 / 4 - span * 4**3 / 48
    bending = P * 8 / 3 + overhang * 2 + 2 * overhang * (arm - 1) * 4 / 3
    return prop, hogging / 2 - 2 * span, -hogging, (2 * turn + bending) / 8


def written(values):
    return [f"{value:.3g}" for value in values]


@pytest.fixture(scope="module")
def propped():
    asked = question(PROPPED, *ASKED)
    assert asked.keys == pytest.approx(propped_answers())
    return asked


@pytest.mark.parametrize(
    ("slip", "kind", "share", "words"),
    [
        ({"overhang": 0}, "dropped", QUARTER, "the distributed load on BC left out"),
        ({"span": 0, "overhang": 0}, "dropped", QUARTER, "load on AB and BC left out"),
        ({"P": -30}, "reversed", HALF, "the point load at C reversed"),
        ({"P": 35}, "misread", HALF, "load at C taken as about 35 kN in place of 30 kN"),
        ({"span": 11, "overhang": 11}, "misread", HALF, "about 11 kN/m in place of 8 kN/m"),
        ({"arm": 2}, "resultant", HALF, "the distributed load on BC"),
    ],
)
def test_a_slip_in_the_loads_is_named_and_charged_once(propped, slip, kind, share, words):
    verdicts = propped.verdicts(*written(propped_answers(**slip)))
    assert sorted(each.share for each in verdicts) == [share, 1, 1, 1]
    (charged,) = (each for each in verdicts if each.mistake)
    assert charged.mistake == kind and words in charged.why


def test_a_slip_is_a_fact_only_with_evidence_to_spare(propped):
    answers = written(propped_answers(overhang=0))
    assert "Your answers show" in propped.verdicts(*answers)[0].why
    (alone,) = propped.verdicts(answers[0])
    assert (alone.share, alone.certain) == (QUARTER, False) and "may have been" in alone.why


def test_one_answer_cannot_both_give_a_misread_load_and_bear_it_out(propped):
    prop, *_ = written(propped_answers(P=35))
    assert propped.shares(prop) == [0]


def test_right_answers_tell_against_a_slip_that_would_have_spoilt_them(propped):
    _, *right = propped_answers()
    assert propped.shares(propped_answers(overhang=0)[0], *right) == [0, 1, 1, 1]


def test_a_second_slip_is_charged_apart(propped):
    *forces, drop = propped_answers(overhang=0)
    assert propped.shares(*forces, -drop) == [QUARTER, 1, 1, HALF]
    assert propped.shares(*forces, 1.37 * drop) == [QUARTER, 1, 1, 0]


def test_a_wrong_ordinate_costs_what_any_wrong_redundant_does(propped):
    """M₀ at B is too hogging by 20, so the gap grows by 20 × 4 × 4/6. The flexibility is 64/3."""
    prop, root, over, drop = propped_answers()
    more = 20 * 16 / 6 / (64 / 3)
    # The unit load at C has moments of -6 at A and -2 at B, on the released structure.
    change = (20 * (4 * (6 + 2 * 2) / 6 + 2 * 2 / 3) - 4 * more * 4 * (2 * 6 + 2) / 6) / 8
    verdicts = propped.verdicts(prop + more, root + 4 * more, over - 20, drop + change)
    assert [each.share for each in verdicts] == [0, 1, 1, 1]
    assert "bending moment at B in the released structure" in verdicts[0].why


@pytest.mark.parametrize("factors", [(-1, -1, -1, -1), (1, -1, -1, 1), (1e3, 1e3, 1e3, 1e-3)])
def test_a_habit_of_sign_or_unit_costs_once(propped, factors):
    answers = [x * y for x, y in zip(propped_answers(), factors, strict=True)]
    assert sorted(propped.shares(*answers)) == [HALF, 1, 1, 1]


@pytest.mark.parametrize("factors", [(-1, -1, -1, -1), (1e3, 1e3, 1e3, 1e-3)])
def test_another_slip_shows_through_such_a_habit(propped, factors):
    answers = [x * y for x, y in zip(propped_answers(P=35), factors, strict=True)]
    assert sum(propped.shares(*written(answers))) == 3 + QUARTER


def test_a_repeated_slip_is_charged_where_it_costs_most():
    parts = 'parts = [{ ask = "M(AB, B)", marks = 2 }, { ask = "dy(C)", marks = 9 }]'
    asked = question(PROPPED + parts)
    _, _, over, drop = propped_answers()
    assert asked.shares(over, -drop) == asked.shares(-over, -drop) == [1, HALF]
    assert "charged once, in 1b" in asked.verdicts(-over, -drop)[0].why


def test_with_no_follow_through_a_repeated_slip_earns_its_share_each_time(propped):
    flipped = [-each for each in propped_answers()]
    assert propped.shares(*flipped, shares={"follow_through": 0}) == [HALF] * 4


def test_coefficients_times_ei_are_a_unit_slip_and_over_ei_are_right():
    asked = question(PROPPED, "flexibility(1, 0)", "flexibility(1, 1)", "Ry(B)")
    prop, flexibility = propped_answers()[0], 64 / 3
    gap = -prop * flexibility
    assert asked.shares(gap, flexibility, prop) == [HALF, 1, 1]
    assert "multiplied by EI" in asked.verdicts(gap)[0].why
    assert asked(f"{gap:.4g}/EI", "64/(3EI)", prop) == ["right"] * 3
    assert asked(f"{gap:.4g} kN m^3/EI", "60/(3EI) + 4/(3EI)") == ["right"] * 2
    assert asked("-1500/EI", "21.3*EI", "86.5/EI") == ["wrong", "unreadable", "unreadable"]


def test_the_same_slip_earns_the_same_whatever_it_happens_to_be_near(propped):
    *forces, drop = propped_answers()
    factors = [1 + n / 200 for n in range(3, 160)]
    verdicts = [propped.verdicts(*forces, drop * factor)[-1] for factor in factors]
    assert any(each.slip for each in verdicts)
    assert not any(each.certain for each in verdicts)
    assert all(each.share == 0 for each in verdicts if each.slip != "released")


def test_stray_numbers_seldom_find_a_slip(propped):
    chance, named = random.Random(0), 0
    for _ in range(400):
        strays = [x * chance.uniform(1.03, 2) ** chance.choice((1, -1)) for x in propped.keys]
        verdicts = propped.verdicts(*written(strays))
        named += any(each.mistake in ("misread", "resultant", "ordinate") for each in verdicts)
    assert named <= 4


def test_leaving_out_the_only_load_earns_nothing():
    alone = PROPPED.replace('"-w"', "0")
    assert question(alone, *ASKED).shares(0, 0, 0, 0) == [0] * 4


def test_no_amount_of_a_slip_pays_for_ignoring_the_redundant():
    """A settlement misread by just the right amount would leave the prop with no force."""
    sunk = PROPPED.replace('{ node = "C"', '{ support = "B", dy = -0.01 }, { node = "C"')
    asked = question(sunk, "Ry(A)", "M(AB, A)", "V(AB, B)")
    assert max(asked.shares(30 + 48, -(180 + 144), 30 + 16)) < HALF


def test_a_term_left_out_is_named_and_its_sum_follows():
    stayed = """
    nodes = { A = [0, 0], B = [3, 0], C = [3, 4] }
    members = { AB = { type = "beam", EI = 9000 }, BC = { type = "cable", EA = 8000 } }
    supports = { A = "fixed", C = "pin" }
    loads = [{ member = "AB", wy = -16 }]
    """
    terms = "term(flexibility(1, 1), AB)", "term(flexibility(1, 1), BC)"
    asked = question(stayed, *terms, "flexibility(1, 1)", "N(BC)")
    assert asked(1, 0.5, 1.5, 12) == ["right"] * 4
    assert asked(1, 0, 1, 18) == ["right", "stretch", "follows", "follows"]
    assert asked(1.3, 0.5, 1.8, 10) == ["wrong", "right", "follows", "follows"]
    assert asked.shares(0, 0, 0, 0) == [0] * 4


def test_a_term_that_is_doubled_by_symmetry_carries_its_slip_twice():
    """Each half gives PL³/96EI to the drop, and L³/96EI to the flexibility of a prop there."""
    span = """
    nodes = { A = [0, 0], B = [3, 0], C = [6, 0] }
    members = { AB = { type = "beam", EI = 9000 }, BC = { type = "beam", EI = 9000 } }
    supports = { A = "pin", C = "roller" }
    loads = [{ node = "B", Fy = -20 }]
    """
    propped = 'redundants = ["Ry(B)"]' + span.replace(
        'C = "roller"', 'B = { y = 4000 }, C = "roller"'
    )
    drop = question(span, "term(dy(B), AB)", "dy(B)")
    assert drop(5, 10) == ["right"] * 2
    assert [drop(6.3, total)[1] for total in (11.3, 12.6, 13.9)] == ["follows", "follows", "wrong"]
    prop = question(propped, "term(flexibility(1, 1), AB)", "flexibility(1, 1)")
    assert prop(0.25, 0.75) == ["right"] * 2
    assert [prop(0.31, total)[1] for total in (0.81, 0.87, 0.93)] == ["follows", "follows", "wrong"]


def test_follow_through_must_be_closer_after_many_stray_numbers():
    """The three lengths give 19, 7 and 1 parts in 27 of PL³/3EI."""
    cantilever = """
    nodes = { A = [0, 0], B = [2, 0], C = [4, 0], D = [6, 0] }
    supports = { A = "fixed" }
    loads = [{ node = "D", Fy = -27 }]
    [members]
    AB = { type = "beam", EI = 8000 }
    BC = { type = "beam", EI = 8000 }
    CD = { type = "beam", EI = 8000 }
    """
    terms = (f"term(dy(D), {name})" for name in ("AB", "BC", "CD"))
    asked = question(cantilever, *terms, "dy(D)")
    assert asked(171, 63, 9, 243) == ["right"] * 4
    assert asked("211.00", "77.00", 9, "299.3")[3] == "follows"
    assert asked("211.00", "77.00", "12.00", "302.3")[3] == "wrong"
    assert asked("211.00", "77.00", "12.00", "301.2")[3] == "follows"


def test_a_sum_follows_its_integrals():
    """The tip drops by PL³/3EI in bending and PL/GA in shear."""
    deep = """
    nodes = { A = [0, 0], B = [3, 0] }
    members = { AB = { type = "beam", EI = 9000, GAv = 12000 } }
    supports = { A = "fixed" }
    loads = [{ node = "B", Fy = -20 }]
    """
    asked = question(deep, "term(dy(B), AB, M)", "term(dy(B), AB, V)", "dy(B)")
    assert asked(20, 5, 25) == ["right"] * 3
    assert asked(23.4, 5, 28.4) == ["wrong", "right", "follows"]
    assert asked(23.4, 5, 31.1) == ["wrong", "right", "wrong"]


def test_a_slip_runs_through_a_design_and_what_follows_it():
    """For no drop at B, a lift R there needs R L³/3 = wL⁴/8 + 5PL³/48, with P at mid-span."""
    lifted = """
    parameters = { R = 10, w = 6, P = 20 }
    nodes = { A = [0, 0], B = [4, 0] }
    members = { AB = { type = "beam", EI = 8000 } }
    supports = { A = "fixed" }
    loads = [
        { member = "AB", wy = "-w" }, { member = "AB", at = 2, Fy = "-P" }, { node = "B", Fy = "R" }
    ]
    """
    asked = question(lifted, 'find = "R"\nsuch_that = "dy(B) = 0"', "M(AB, A)", "rot(B)")

    def answers(P):
        lift = 9 + 5 * P / 16
        return lift, 4 * lift - 48 - 2 * P, (8 * lift - 64 - 2 * P) / 8

    assert asked(*answers(20)) == ["right"] * 3
    assert asked(*answers(0)) == ["dropped", "follows", "follows"]
    assert asked(*answers(28)) == ["misread", "follows", "follows"]


def test_a_load_misread_in_symbols():
    cantilever = """
    symbols = ["P", "w", "L", "EI"]
    nodes = { A = [0, 0], B = ["L", 0] }
    members = { AB = { type = "beam", EI = "EI" } }
    supports = { A = "fixed" }
    loads = [{ node = "B", Fy = "-3*P" }, { member = "AB", wy = "-w" }]
    """
    asked = question(cantilever, "Ry(A)", "M(AB, A)", "dy(B)")
    misread = "2P + wL", "-2PL - wL^2/2", "2PL^3/(3EI) + wL^4/(8EI)"
    assert asked(*misread) == ["misread", "follows", "follows"]
    assert asked("3P", "-3PL", "PL^3/(EI)") == ["dropped", "follows", "follows"]


def test_what_is_said_of_an_answer_with_no_account(propped):
    prop = propped.keys[0]
    assert "it is 2.4% from the right answer" in propped.verdicts(prop * 0.976)[0].why
    assert "it is 1.1% from" in propped.verdicts(prop * 1.0101)[0].why
    assert "not within 1%" in propped.verdicts(prop * 1.73)[0].why
    assert question(PROPPED, "degree").verdicts(2)[0].why == "This is not the right whole number."


def test_follow_through_says_when_it_allows_for_rounding(propped):
    """M at A is 4R - 324, so the last half-figure of R moves it by 0.2."""
    assert "rounding" not in propped.verdicts("83.0", "8.00")[1].why
    (_, verdict) = propped.verdicts("83.0", "8.18")
    assert verdict.share == 1 and "leads to 8.000 kN m" in verdict.why and "rounding" in verdict.why
