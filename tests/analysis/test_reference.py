import pytest
import sympy

import qgen
from qgen.solving import solved_variant
from tests.support.helpers import ANSWERS, REFERENCE, assert_same

CASES = [
    (name, quantity, expected)
    for name, problem in ANSWERS.items()
    for quantity, expected in problem["ask"].items()
]


@pytest.mark.parametrize(("name", "quantity", "expected"), CASES)
def test_engine(name, quantity, expected):
    answer = qgen.solve(REFERENCE / f"{name}.toml")[quantity]
    assert not answer.atoms(sympy.Float)
    if isinstance(expected, str):
        assert_same(answer, expected)
    else:
        assert float(answer) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize(
    ("name", "quantity", "expected"), [x for x in CASES if type(x[2]) is float]
)
def test_stiffness_solver(name, quantity, expected):
    variant = solved_variant(REFERENCE / f"{name}.toml", 0, {})
    assert variant.stiffness.value(variant.quantity(quantity)) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("name", [name for name in ANSWERS if "find" in ANSWERS[name]])
def test_design(name):
    goal = ANSWERS[name]["find"]
    solution = qgen.solve(
        REFERENCE / f"{name}.toml", find=goal["name"], such_that=goal["such_that"]
    )
    assert not solution[goal["name"]].atoms(sympy.Float)
    assert float(solution[goal["name"]]) == pytest.approx(goal["value"], rel=1e-11)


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
