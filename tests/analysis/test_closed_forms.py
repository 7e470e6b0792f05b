"""Textbook results for the features that the reference problems leave out."""

import math

import pytest
from sympy import Rational, atan, pi, simplify, sqrt, symbols

from qgen import InputError, solve
from tests.support.helpers import beam

a, L, R, P, w, EI = symbols("a L R P w EI", positive=True)
SIMPLE = {"A": "pin", "B": "roller"}


def in_symbols(structure):
    for member in structure["members"].values():
        member["EI"] = "EI"
    return solve(structure | {"symbols": ["a", "b", "L", "R", "P", "w", "EI"]})


def half_ring(supports, load):
    arc = {"centre": [0, 0], "turn": "cw"}
    return in_symbols(beam({"A": "-R", "B": "R"}, supports, [{"member": "AB", **load}], AB=arc))


def test_a_triangular_load():
    solution = in_symbols(beam({"A": 0, "B": "L"}, SIMPLE, [{"member": "AB", "wy": [0, "-w"]}]))
    assert solution["Mmax(AB)"] == w * L**2 / (9 * sqrt(3))
    assert solution["rot(A)"] == -7 * w * L**3 / (360 * EI)


def test_a_partial_load_between_fixed_ends():
    load = {"member": "AB", "wy": "-w", "to": "L/2"}
    solution = in_symbols(beam({"A": 0, "B": "L"}, {"A": "fixed", "B": "fixed"}, [load]))
    assert solution["M(AB, A)"] == -11 * w * L**2 / 192
    assert solution["M(AB, B)"] == -5 * w * L**2 / 192


@pytest.mark.parametrize(
    ("places", "load"),
    [
        ({"A": 0, "C": "a", "B": "L"}, {"node": "C"}),
        ({"A": 0, "B": "L"}, {"member": "AB", "at": "a"}),
    ],
)
def test_a_place_named_apart_from_the_span_is_taken_to_be_on_it(places, load):
    solution = in_symbols(beam(places, SIMPLE, [load | {"Fy": "-P"}]))
    assert simplify(solution["rot(B)"] - P * a * (L**2 - a**2) / (6 * EI * L)) == 0


def test_places_whose_order_is_unknown_are_refused():
    loads = [{"member": "AB", "at": at, "Fy": "-P"} for at in "ab"]
    with pytest.raises(InputError, match="depends on the values of the symbols"):
        in_symbols(beam({"A": 0, "B": "L"}, SIMPLE, loads))


@pytest.mark.parametrize(
    ("load", "thrust"),
    [
        ({"at": "pi*R/2", "Fy": "-P"}, P / pi),
        ({"wy": "-w", "projected": True}, 4 * w * R / (3 * pi)),
        ({"wy": "-w"}, w * R / 2),
        ({"wn": "-w"}, 0),
    ],
)
def test_the_thrust_of_a_two_pinned_semicircle(load, thrust):
    assert half_ring({"A": "pin", "B": "pin"}, load)["Rx(A)"] == thrust


def test_peak_moments_on_an_arc():
    pinned = {"A": "pin", "B": "pin"}
    assert simplify(
        half_ring(pinned, {"at": "pi*R/2", "Fy": "-P"})["Mmin(AB)"]
        - P * R * (Rational(1, 2) - sqrt(Rational(1, 4) + 1 / pi**2))
    ).equals(0)
    snow = half_ring(pinned, {"wy": "-w", "projected": True})
    assert simplify(snow["Mmax(AB)"] - w * R**2 * (Rational(1, 2) - 4 / (3 * pi))) == 0
    assert float(snow["Mmin(AB)"] / (w * R**2)) == pytest.approx(-8 / (9 * math.pi**2), rel=1e-12)


def test_a_closed_ring_squeezed_across_a_diameter():
    arc = {"type": "beam", "centre": [0, 0], "turn": "cw"}
    solution = in_symbols(
        {
            "nodes": {"A": [0, "-R"], "B": [0, "R"]},
            "members": {"AB": dict(arc), "BA": dict(arc)},
            "supports": {"A": "fixed"},
            "loads": [{"node": "B", "Fy": "-P"}],
        }
    )
    assert solution["M(AB, B)"] == P * R / pi
    assert simplify(solution["dy(B)"] + (pi / 4 - 2 / pi) * P * R**3 / EI) == 0


def test_an_arc_through_an_awkward_angle():
    arc = {"centre": [0, 0], "turn": "ccw"}
    structure = beam({"A": 5, "B": 4}, {"A": "fixed"}, [{"node": "B", "M": 8000}], AB=arc)
    structure["nodes"]["B"] = [4, 3]
    assert solve(structure)["rot(B)"] == 5 * atan(Rational(3, 4))


def test_a_rigid_beam_between_pins_shares_an_axial_load_by_length():
    pins = {"A": "pin", "C": "pin"}
    solution = solve(beam({"A": 0, "B": 2, "C": 8}, pins, [{"node": "B", "Fx": 12}]))
    assert [solution["N(AB)"], solution["N(BC)"], solution["dx(B)"]] == [9, -3, 0]


def test_a_heated_beam_between_pins_needs_its_ea():
    def heated(**more):
        load = {"member": "AB", "temperature": 20}
        return beam(
            {"A": 0, "B": 6}, {"A": "pin", "B": "pin"}, [load], AB={"expansion": 1e-5, **more}
        )

    assert solve(heated(EA=500_000))["N(AB)"] == -100
    with pytest.raises(InputError, match=r"stop AB from changing length.*Give EA"):
        solve(heated())


def cable_braced_panel(*loads):
    bars = {name: {"type": "bar", "EA": 100_000} for name in ("AB", "BC", "CD")}
    return {
        "nodes": {"A": [0, 0], "B": [0, 4], "C": [3, 4], "D": [3, 0]},
        "members": bars | {name: {"type": "cable", "EA": 20_000} for name in ("AC", "BD")},
        "supports": {"A": "pin", "D": "pin"},
        "loads": list(loads),
    }


@pytest.mark.parametrize(("push", "tensions"), [(30, [50, 0]), (-30, [0, 50])])
def test_the_compressed_diagonal_goes_slack(push, tensions):
    solution = solve(cable_braced_panel({"node": "B", "Fx": push}) | {"redundants": ["N(BD)"]})
    assert [solution["N(AC)"], solution["N(BD)"]] == tensions


def test_pushing_both_cables_slack_does_not_hide_the_one_that_pulls():
    loads = [{"node": "B", "Fx": 3, "Fy": -500}, {"node": "C", "Fy": -500}]
    solution = solve(cable_braced_panel(*loads))
    assert [solution["N(AC)"], solution["N(BD)"]] == [5, 0]


def test_a_structure_that_needs_a_cable_to_push_is_refused():
    structure = cable_braced_panel({"node": "B", "Fx": -30})
    del structure["members"]["BD"]
    with pytest.raises(InputError, match=r"with AC slack .* nodes B and C can move"):
        solve(structure)


@pytest.mark.parametrize(
    ("redundants", "complaint"),
    [
        (["Rx(A)"], r"releasing Rx\(A\) leaves a mechanism"),
        (["Ry(B)", "Rm(A)"], "has 1 redundant, but 2 are listed"),
        (["dy(B)"], "not a reaction or an internal force"),
    ],
)
def test_impossible_redundants(redundants, complaint):
    propped = beam({"A": 0, "B": 4}, {"A": "fixed", "B": "roller"}, [])
    with pytest.raises(InputError, match=complaint):
        solve(propped | {"redundants": redundants})
