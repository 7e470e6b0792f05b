"""Cases that other solvers have got wrong."""

import pytest
from sympy import Rational

from qgen import InputError, solve
from tests.support.helpers import beam


def answers(structure, *quantities):
    solution = solve(structure)
    return [solution[quantity] for quantity in quantities]


@pytest.mark.parametrize("hinged", [["AB"], ["BC"], ["AB", "BC"]])
def test_a_hinge_on_either_member_or_both(hinged):
    structure = beam(
        {"A": 0, "B": 5, "C": 10},
        {"A": "fixed", "C": "fixed"},
        [{"member": name, "wy": -9} for name in ("AB", "BC")],
        **{name: {"hinges": ["B"]} for name in hinged},
    )
    found = answers(structure, "dy(B)", "rot(AB, B)", "rot(BC, B)", "Ry(A)", "Ry(C)")
    assert found == [Rational(-45, 512), Rational(-3, 128), Rational(3, 128), 45, 45]


def test_an_inclined_roller():
    supports = {"A": "pin", "B": {"roller": 45}}
    structure = beam({"A": 0, "B": 10}, supports, [{"member": "AB", "wy": -1}])
    assert answers(structure, "Rx(A)", "Ry(A)", "Rx(B)", "Ry(B)", "N(AB)") == [5, 5, -5, 5, -5]


def test_two_loads_on_an_inclined_member():
    loads = [{"member": "AB", "wy": -2}, {"member": "AB", "wn": -1}]
    structure = beam({"A": 0, "B": 3}, {"A": "pin", "B": "roller"}, loads)
    structure["nodes"]["B"] = [3, 4]
    assert answers(structure, "Rx(A)", "Ry(A)", "Ry(B)") == [-4, Rational(23, 6), Rational(55, 6)]


def test_a_load_on_a_hinge():
    structure = beam(
        {"A": 0, "B": 2, "C": 4, "D": 6},
        {"A": "pin", "B": "roller", "D": "roller"},
        [{"node": "C", "Fy": -10}],
        BC={"hinges": ["C"]},
    )
    assert answers(structure, "Ry(A)", "Ry(B)", "Ry(D)") == [-10, 20, 0]


def test_a_couple_in_the_span():
    loads = [{"member": "AB", "at": 2.5, "M": 10}]
    structure = beam({"A": 0, "B": 5}, {"A": "pin", "B": "roller"}, loads)
    assert answers(structure, "Ry(A)", "Ry(B)", "Mmax(AB)", "Mmin(AB)") == [2, -2, 5, -5]


def test_floats_are_read_as_decimals():
    structure = beam(
        {"A": 0.0, "B": 5.0, "C": 7.0, "D": 10.0},
        {"A": "pin", "B": "roller", "C": "roller"},
        [{"member": "AB", "at": 4.0, "Fy": -32}],
    )
    expected = [Rational(544, 175), Rational(928, 25), Rational(-288, 35)]
    assert answers(structure, "Ry(A)", "Ry(B)", "Ry(C)") == expected


@pytest.mark.parametrize(
    ("supports", "hinges", "moving"),
    [
        ({"A": "pin", "C": "roller"}, ["B"], "node B can"),
        ({"A": "pin", "C": "pin"}, ["B"], "node B can"),
        ({"A": "pin"}, [], "nodes B and C can"),
        ({"A": "roller", "B": "roller", "C": "roller"}, [], "nodes A, B and C can"),
        ({}, [], "nodes A, B and C can"),
    ],
)
def test_a_mechanism_names_the_nodes_that_move(supports, hinges, moving):
    with pytest.raises(InputError, match=f"mechanism: {moving}"):
        solve(beam({"A": 0, "B": 5, "C": 10}, supports, [], AB={"hinges": hinges}))


def test_a_mechanism_hidden_by_trigonometry():
    structure = beam({"A": 0, "B": 1}, {"A": "pin", "B": {"roller": -50}}, [])
    structure["nodes"]["B"] = ["2*cos(20 deg)^2 - 1", "2*sin(20 deg)*cos(20 deg)"]
    with pytest.raises(InputError, match="mechanism: node B"):
        solve(structure)


def test_a_member_of_zero_length():
    with pytest.raises(InputError, match=r"members\.BC: it has zero length"):
        solve(beam({"A": 0, "B": 5, "C": 5}, {"A": "fixed"}, []))
