from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy

from qgen import InputError, solve
from tests.support.helpers import REFERENCE, beam

SOURCE = (REFERENCE / "stayed-cantilever.toml").read_text()
TENSION = sympy.Rational(400, 67)


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("[members]", "[member]", "unknown key 'member'. Did you mean 'members'"),
        ("EA = 16000", "Ea = 16000", r"members\.BC: unknown key 'Ea'. Did you mean 'EA'"),
        ("Fy = -20", "fy = -20", r"loads\[1\]: unknown key 'fy'. Did you mean 'Fy'"),
        ("BC = {", "BX = {", r"members\.BX: unknown node 'X'"),
        ('"cable"', '"cable", ends = ["B", "Z"]', r"members\.BC: unknown node 'Z'"),
        ('"cable"', '"rope"', r"members\.BC\.type: this should be 'beam', 'bar' or 'cable'"),
        ('node = "D"', 'node = "d"', r"loads\[1\]: unknown node 'd'. Did you mean 'D'"),
        ('C = "pin"', 'C = "pinned"', "unknown support 'pinned'. Did you mean 'pin'"),
        ('C = "pin"', 'C = { x = "fix" }', "Did you mean 'fixed'"),
        ('C = "pin"', "C = { x = -5 }", r"supports\.C: x: this must be greater than zero"),
        ('C = "pin"', 'Q = "pin"', r"supports\.Q: unknown node"),
        ("EA = 16000", 'EA = "5 mm"', r"members\.BC: EA: wrong units: this needs kN"),
        ("EA = 16000", "EA = 0", "greater than zero"),
        ("EA = 16000", "EA = nan", "not a finite number"),
        ("EA = 16000", "EA = true", "must be a number"),
        ("EA = 16000", "A = 1", "A is given without E"),
        ("EA = 16000", "EA = 1, E = 1, A = 1", "both given"),
        ("EA = 16000", "EI = 1", "does not bend"),
        (", EA = 16000", "", "needs EA, or E and A"),
        (
            "EI = 8000 }\nDB",
            'EI = 1, centre = [0, 1], turn = "cw" }\nDB',
            "different radii, 1 and 2.23",
        ),
        ("EI = 8000 }\nDB", "EI = 1, centre = [1, 1] }\nDB", "needs both centre"),
        ("EI = 8000 }\nDB", 'EI = 1, hinges = ["B"] }\nDB', "hinge 'B' is not at an end"),
        ("D = [2, 0]", "D = [2]", r"nodes\.D: this must be two values"),
        ("D = [2, 0]", "D = [2, 0]\nZ = [9, 9]", "no member ends at Z"),
        ("D = [2, 0]", "D = [2, 0", "not valid TOML.*line"),
        ('node = "D"', 'member = "AD"\nat = 2.5', "at: 2.5 is off member AD.*between 0 and 2"),
        ('node = "D"', 'member = "AD"\nat = -1', "off member AD"),
        ('node = "D"', 'member = "AD"\nat = "B"', "B is not an end of AD"),
        ('node = "D"', 'member = "AD"', "say where on the member"),
        ('node = "D"', 'member = "BC"\nat = 1', "BC is a cable"),
        ('node = "D"', 'node = "D"\nmember = "AD"', "exactly one of"),
        ('node = "D"', 'node = "D"\nwy = 3', "'wy' does not go with Fy"),
        ('node = "D"', 'node = "C"\nM = 1', "C is a pin joint"),
        ('node = "D"\nFy = -20', 'member = "AD"\nwy = 1\nto = 3', "to: 3 is off member AD"),
        (
            'node = "D"\nFy = -20',
            'member = "AD"\nwy = 1\nfrom = 2\nto = 1',
            "'from' must be nearer",
        ),
        ('node = "D"\nFy = -20', 'member = "AD"\ntemperature = 5', "needs 'expansion'"),
        ('node = "D"\nFy = -20', 'support = "C"\nrot = 1', "leaves rot free"),
        ("[[loads]]", "[loads]", "loads: this must be a list"),
        ("[nodes]", '[parameters]\na = "b"\nb = "a"\n[nodes]', "go round in a circle"),
        (
            "[nodes]",
            "[parameters]\na = { from = 1, to = 2 }\n[nodes]",
            r"parameters\.a: give one of",
        ),
        (
            "[nodes]",
            "[parameters]\na = { from = 2, to = 1, step = 1 }\n[nodes]",
            "'step' must lead",
        ),
        ("[nodes]", "[parameters]\npi = 3\n[nodes]", "'pi' cannot name"),
    ],
)
def test_a_fault_is_named_with_its_file_and_place(tmp_path, old, new, complaint):
    assert old in SOURCE
    path = tmp_path / "frame.toml"
    path.write_text(SOURCE.replace(old, new))
    with pytest.raises(InputError, match=rf"frame\.toml: .*{complaint}"):
        solve(path)


@pytest.mark.parametrize(
    ("quantity", "complaint"),
    [
        ("Dy(B)", "Did you mean 'dy'"),
        ("dy(Q)", "unknown node"),
        ("Ry(B)", "unknown support"),
        ("M(AD)", "say where"),
        ("M(AD, 3)", "off member"),
        ("M(BC, B)", "only a tension"),
        ("dz(B)", "a plane structure has no 'dz'"),
        ("T(AD, A)", "a plane structure has no 'T'"),
        ("rot(C)", "turns by itself"),
        ("deflection", "not a quantity"),
    ],
)
def test_a_faulty_quantity(quantity, complaint):
    with pytest.raises(InputError, match=complaint):
        solve(REFERENCE / "stayed-cantilever.toml")[quantity]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    path = tmp_path / "frame.toml"
    path.write_bytes(f"# 20 °C\n{SOURCE}".replace("\n", line_end).encode(encoding))
    assert solve(path)["N(BC)"] == TENSION


@pytest.mark.parametrize(
    "span",
    [2.1, "2100 mm", Decimal("2.1"), Fraction(21, 10), np.float64(2.1), sympy.Rational(21, 10)],
)
def test_any_kind_of_number_is_exact(span):
    structure = beam({"A": 0, "B": span}, {"A": "fixed"}, [{"node": "B", "Fy": -10}])
    assert solve(structure)["Rm(A)"] == 21


def test_sympys_own_names_are_ordinary():
    structure = {
        "symbols": ["E", "I", "N", "lambda"],
        "parameters": {"S": "2*half", "half": "lambda/2"},
        "nodes": {"N1": [0, 0], "N2": ["S", 0]},
        "members": {"N1N2": {"type": "beam", "E": "E", "I": "I"}},
        "supports": {"N1": "fixed"},
        "loads": [{"node": "N2", "Fy": "N"}],
    }
    modulus, inertia, load, span = sympy.symbols("E I N lambda", positive=True)
    assert solve(structure)["dy(N2)"] == load * span**3 / (3 * modulus * inertia)
    assert solve(structure, values={"lambda": "300 cm", "E": 1, "I": 1})["dy(N2)"] == 9 * load


@pytest.mark.parametrize("slope", [30, "30 deg", "pi/6 rad"])
def test_a_rollers_slope_is_in_degrees_unless_it_has_a_unit(slope):
    loads = [{"node": "B", "Fy": -3}]
    structure = beam({"A": 0, "B": 4}, {"A": "pin", "B": {"roller": slope}}, loads)
    assert solve(structure)["Rx(B)"] == -sympy.sqrt(3)
