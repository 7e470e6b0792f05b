import json
import re

import pytest
import sympy

import qgen
from qgen.solving import solved_variant
from tests.support.helpers import REFERENCE

ANSWERS = json.loads((REFERENCE / "answers.json").read_text())
BEYOND_PLANE_BENDING = {"deep-cantilever": "shear deformation", "bent-cantilever-grid": "grids"}
CASES = [
    (name, quantity, expected)
    for name, problem in ANSWERS.items()
    if name not in BEYOND_PLANE_BENDING
    for quantity, expected in problem["ask"].items()
]


@pytest.mark.parametrize(("name", "quantity", "expected"), CASES)
def test_engine(name, quantity, expected):
    answer = qgen.solve(REFERENCE / f"{name}.toml")[quantity]
    assert not answer.atoms(sympy.Float)
    if isinstance(expected, str):
        names = set(re.findall(r"[A-Za-z]\w*", expected)) - {"pi", "sqrt"}
        closed_form = sympy.sympify(expected, {x: sympy.Symbol(x, positive=True) for x in names})
        assert sympy.simplify(answer - closed_form) == 0
    else:
        assert float(answer) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize(
    ("name", "quantity", "expected"), [x for x in CASES if type(x[2]) is float]
)
def test_stiffness_solver(name, quantity, expected):
    variant = solved_variant(REFERENCE / f"{name}.toml", 0, {})
    assert variant.stiffness.value(variant.quantity(quantity)) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("name", "feature"), BEYOND_PLANE_BENDING.items())
def test_what_cannot_be_solved_is_refused_by_name(name, feature):
    with pytest.raises(qgen.InputError, match=f"cannot do {feature}"):
        qgen.solve(REFERENCE / f"{name}.toml")


@pytest.mark.parametrize(
    ("name", "redundants"),
    [
        ("stayed-cantilever", {"N(BC)"}),
        ("pulley-trussed-beam", {"N(ADB)"}),
        ("braced-panel", {"N(BD)"}),
        ("three-span-beam", {"M(EB, B)", "M(CG, C)"}),
        ("propped-cantilever", {"Ry(B)"}),
        ("spring-two-span", {"Ry(B)"}),
        ("misbuilt-portal", {"Rx(D)"}),
        ("fixed-portal", {"Rx(D)", "Ry(D)", "Rm(D)"}),
        ("raking-frame", set()),
    ],
)
def test_redundants_are_an_engineers(name, redundants):
    solution = solved_variant(REFERENCE / f"{name}.toml", 0, {}).solution
    assert {each.text for each in solution.redundants} == redundants
