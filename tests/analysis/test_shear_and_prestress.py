import pytest

import qgen
from tests.support.helpers import assert_same, beam

SYMBOLS = {"symbols": ["w", "P", "F", "e", "a", "L", "EI", "GAv"]}
SIMPLE = {"A": "pin", "B": "roller"}


def span(supports, *loads, **keys):
    return qgen.solve(
        beam({"A": 0, "B": "L"}, supports, list(loads), AB={"EI": "EI"} | keys) | SYMBOLS
    )


def test_shear_adds_to_the_sag_of_a_span():
    solution = span(SIMPLE, {"member": "AB", "wy": "-w"}, GAv="GAv")
    assert_same(solution["dy(AB, L/2)"], "-5*w*L**4/(384*EI) - w*L**2/(8*GAv)")
    assert_same(solution["rot(A)"], "-w*L**3/(24*EI)")


def test_shear_changes_the_force_in_a_prop():
    solution = span({"A": "fixed", "B": "roller"}, {"member": "AB", "wy": "-w"}, GAv="GAv")
    assert_same(solution["Ry(B)"], "(w*L**4/(8*EI) + w*L**2/(2*GAv))/(L**3/(3*EI) + L/GAv)")


def test_shear_in_a_quarter_circle():
    arc = {"type": "beam", "EI": "EI", "GAv": "GAv", "centre": [0, 0], "turn": "cw"}
    data = {"nodes": {"A": [0, "L"], "B": ["L", 0]}, "members": {"AB": arc}} | SYMBOLS
    solution = qgen.solve(data | {"supports": {"A": "fixed"}, "loads": [{"node": "B", "Fx": "P"}]})
    assert_same(solution["dx(B)"], "pi*P*L**3/(4*EI) + pi*P*L/(4*GAv)")


def test_movements_inside_a_member():
    solution = span(SIMPLE, {"member": "AB", "at": "a", "Fy": "-P"})
    assert_same(solution["dy(AB, a)"], "-P*a**2*(L - a)**2/(3*EI*L)")
    assert_same(solution["rot(AB, a)"], "-P*a*(L - a)*(L - 2*a)/(3*EI*L)")


@pytest.mark.parametrize(
    ("eccentricity", "moment", "camber"),
    [
        ([0, "e", 0], "-3*F*e/4", "5*F*e*L**2/(48*EI)"),
        ("e", "-F*e", "F*e*L**2/(8*EI)"),
        ([0, "e"], "-F*e/4", "F*e*L**2/(16*EI)"),
    ],
)
@pytest.mark.parametrize("hinges", [[], ["A", "B"]])
def test_a_tendon_bends_a_determinate_beam_by_its_eccentricity(
    eccentricity, moment, camber, hinges
):
    tendon = {"member": "AB", "prestress": "F", "eccentricity": eccentricity}
    solution = span(SIMPLE, tendon, hinges=hinges)
    assert (solution["Ry(A)"], solution["Ry(B)"], solution["Rx(A)"]) == (0, 0, 0)
    assert_same(solution["N(AB, L/4)"], "-F")
    assert_same(solution["M(AB, L/4)"], moment)
    assert_same(solution["dy(AB, L/2)"], camber)


def test_a_tendon_in_a_sloping_beam_needs_no_support():
    data = beam(
        {"A": 0, "B": 3},
        {"A": "fixed"},
        [{"member": "AB", "prestress": 100, "eccentricity": [0.1, 0.3, -0.1]}],
    )
    solution = qgen.solve(data | {"nodes": {"A": [0, 0], "B": [-3, 4]}})
    assert [solution[text] for text in ("Rx(A)", "Ry(A)", "Rm(A)", "M(AB, 2.5)")] == [0, 0, 0, -30]


def test_the_secondary_moment_of_a_straight_tendon_over_two_spans():
    tendons = [{"member": name, "prestress": "F", "eccentricity": "e"} for name in ("AB", "BC")]
    data = beam({"A": 0, "B": "L", "C": "2*L"}, SIMPLE | {"C": "roller"}, tendons) | SYMBOLS
    solution = qgen.solve(data)
    assert_same(solution["M(AB, B)"], "F*e/2")
    assert_same(solution["Ry(B)"], "-3*F*e/L")
