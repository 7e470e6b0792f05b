import math

import pytest
import sympy

import qgen
from tests.support.helpers import assert_same, beam, reference

SIMPLE = {"A": "pin", "B": "roller"}
TRAVELLING = beam({"A": 0, "B": 8}, SIMPLE, [{"member": "AB", "at": "a", "Fy": -10}]) | {
    "parameters": {"a": 1}
}
SECTION = {"EI": None, "E": 200e6, "I": 1e-4, "A": 0.001, "depth": 0.3}
STRESSED = beam(
    {"A": 0, "B": 4},
    SIMPLE,
    [{"member": "AB", "wy": "-w"}, {"node": "B", "Fx": "-5*w"}],
    AB=SECTION,
) | {"parameters": {"w": 1}}


def found(data, name, condition, **values):
    return qgen.solve(data, values=values, find=name, such_that=condition)[name]


@pytest.mark.parametrize(
    ("problem", "name", "condition", "formula"),
    [
        ("spring-two-span", "k", "M(AB, B) = 0", "24*EI/l**3"),
        ("spring-two-span", "k", "Ry(B) = w*l/2", "4*EI/l**3"),
        ("point-load-span", "a", "Ry(A) = P/4", "3*b"),
        ("quarter-circle-bar", "R", "dx(B) = -1/100", "(EI/(50*P))**(1/3)"),
        # The moments are equal when the cable carries (4 - 2√2)wl, with l the half span.
        (
            "stayed-span",
            "EA",
            "Mmax(AD) = -M(AD, D)",
            "2*(40 - 20*sqrt(2))*6000/(20*sqrt(2) - 55/2)",
        ),
    ],
)
def test_closed_forms(problem, name, condition, formula):
    assert_same(found(reference(problem), name, condition), formula)


def test_the_structure_takes_the_value_found():
    solution = qgen.solve(reference("square-panel"), find="misfit", such_that="dx(C) = 0")
    assert solution["dx(C)"] == 0


def test_a_negative_value_is_found_when_only_that_will_do():
    assert found(STRESSED, "w", "Ry(A) = -6") == -3


def test_of_two_signs_the_given_one_is_kept_and_the_other_reported(caplog):
    assert found(STRESSED, "w", "abs(Ry(A)) = 6") == 3
    assert "w = -3 does too" in caplog.text


@pytest.mark.parametrize(("axial", "greatest"), [(150, 30), (400, 55)])
def test_the_greatest_load_is_set_by_whichever_stress_governs(axial, greatest):
    limits = f"abs(stress(AB)) <= {axial} N/mm^2 and bending_stress(AB) <= 165 N/mm^2"
    assert found(STRESSED, "w", limits) == greatest
    either = f"max(abs(stress(AB))/({axial} MPa), bending_stress(AB)/(165 MPa)) = 1"
    assert found(STRESSED, "w", either) == greatest


def test_the_least_stiffness_for_a_limit_on_deflection():
    data = beam({"A": 0, "B": 3}, {"A": "fixed"}, [{"node": "B", "Fy": -10}], AB={"EI": "EI"})
    assert found(data | {"symbols": ["EI"]}, "EI", "abs(dy(B)) <= 9 mm") == 10_000


def test_two_roots_on_either_side_of_a_section_are_both_named():
    with pytest.raises(qgen.InputError, match=r"several values of a .*: 2 and 6\. Add a limit"):
        found(TRAVELLING, "a", "M(AB, 4) = 10")
    assert found(TRAVELLING, "a", "M(AB, 4) = 10 and a > 4") == 6


def test_roots_a_millimetre_apart_are_told_apart():
    with pytest.raises(qgen.InputError, match=r"several values of a .*: 3\.9995 and 4\.0005"):
        found(TRAVELLING, "a", "Mmax(AB) = 10*3.9995*4.0005/8")


@pytest.mark.parametrize("condition", ["Mmax(AB) = 20", "M(AB, 4) = 20"])
def test_a_root_that_only_touches(condition):
    assert found(TRAVELLING, "a", condition) == 4


def test_a_root_is_sought_on_the_right_side_of_a_cable_going_slack():
    data = reference("stayed-cantilever", parameters={"e": 0})
    data["loads"].append({"member": "BC", "lack_of_fit": "e"})
    # With no tension, B hangs 1/60 m; the cable can only lift it from there.
    assert found(data, "e", "dy(B) = 0") == sympy.Rational(-1, 1280)
    with pytest.raises(qgen.InputError, match="no admissible value of e"):
        found(data, "e", "dy(B) = -0.02")
    with pytest.raises(qgen.InputError, match=r"several values .* from 0\.0166667 to inf"):
        found(data, "e", "N(BC) = 0")


def test_a_length_under_a_square_root():
    data = {
        "parameters": {"h": 1},
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [0, "h"]},
        "members": {name: {"type": "bar", "EA": 1000} for name in ("AB", "BC")},
        "supports": {"A": "pin", "C": "pin"},
        "loads": [{"node": "B", "Fy": -30}],
    }
    assert found(data, "h", "N(BC) = 50") == 3
    h = float(found(data, "h", "N(BC) + Rx(A) = 70.5"))
    assert 30 * (math.hypot(4, h) + 4) / h == pytest.approx(70.5, rel=1e-12)


def test_a_node_does_not_pass_its_neighbour():
    data = beam({"A": 0, "B": "a", "C": 8}, {"A": "pin", "C": "roller"}, [{"node": "B", "Fy": -10}])
    with pytest.raises(qgen.InputError, match="The root 12 does not fit the structure"):
        found(data | {"parameters": {"a": 3}}, "a", "Ry(C) = 15")


@pytest.mark.parametrize(
    ("name", "condition", "complaint"),
    [
        ("EA", "N(CD) = 100", "no admissible value of EA.*is not positive"),
        ("EA", "N(CD) = 12.5", "no admissible value of EA"),
        ("EA", "N(CD) = 0", "no admissible value of EA"),
        ("EA", "N(CD) < 13", "the limit is never reached"),
        ("EA", "5 < N(CD) < 10", "several values of EA"),
        ("EA", "Rx(A) = 0", "does not depend on EA, so every value"),
        ("EA", "N(CD)", "such_that: a condition needs a comparison"),
        ("EA", "N(XY) = 1", "such_that: .*unknown member 'XY'"),
        ("EA", "N(CD) = 5 mm", "wrong units"),
        ("EA", "N(CD) = 9**9**9", "a power must be"),
        ("ea", "N(CD) = 5", "Did you mean 'EA'"),
    ],
)
def test_what_has_no_single_answer_says_so(name, condition, complaint):
    with pytest.raises(qgen.InputError, match=complaint):
        found(reference("stayed-span"), name, condition)


@pytest.mark.parametrize("place", ["a/2", "a/2 + 100 cm - 1", "sqrt(a^2/4)"])
def test_the_place_asked_can_move_with_the_unknown(place):
    assert found(TRAVELLING, "a", f"M(AB, {place}) = 7.5 and a < 4") == 2
