import math

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qgen import InputError
from qgen.exact.dense import solve_dense
from qgen.exact.evaluation import Measure, Scope
from qgen.exact.export import sympy_text, to_sympy
from qgen.exact.functions import Angle, sqrt
from qgen.exact.number import PI, dot, rational, symbol
from qgen.exact.signs import known_sign

SCOPE = Scope({name: Measure(symbol(name), "unstated") for name in ("a", "b", "E", "lambda")})


def value(text):
    return SCOPE.measure(text).value


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("0.1 + 0.2", "3/10"),
        ("sqrt(8)*sqrt(3)", "2*sqrt(6)"),
        ("1/(sqrt(2) + sqrt(3))", "sqrt(3) - sqrt(2)"),
        ("sqrt(7 + 4*sqrt(3))", "2 + sqrt(3)"),
        ("sqrt(5 + 2*sqrt(2))*sqrt(20 + 8*sqrt(2))", "10 + 4*sqrt(2)"),
        ("cos(pi/12)", "(sqrt(6) + sqrt(2))/4"),
        ("4*cos(pi/9)^3 - 3*cos(pi/9)", "1/2"),
        ("sin(2)", "2*sin(1)*cos(1)"),
        ("tan(-pi/3)", "-sqrt(3)"),
        ("sqrt(8*(a + b)^2)", "2*sqrt(2)*(a + b)"),
        ("(a^2 - b^2)/(a + b)", "a - b"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("27^(2/3)", "9"),
    ],
)
def test_identities(left, right):
    assert value(left) == value(right)
    assert value(left) != value(f"{right} + 1e-60")


LEAVES = st.sampled_from(["2", "7/3", "sqrt(2)", "sqrt(15)", "pi", "sin(1)", "cos(1)", "cos(pi/5)"])
EXPRESSIONS = st.recursive(
    LEAVES,
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*"), inner)
        | st.builds("({}/(1 + ({})**2))".format, inner, inner)
        | st.builds("sqrt(1 + ({})**2)".format, inner)
    ),
    max_leaves=4,
)


@given(EXPRESSIONS)
def test_arithmetic_agrees_with_sympy(text):
    expected = float(sympy.sympify(text).evalf(40))
    assert float(value(text)) == pytest.approx(expected, rel=1e-13, abs=1e-25)
    assert float(to_sympy(value(text)).evalf(40)) == pytest.approx(expected, rel=1e-13, abs=1e-25)


def test_a_root_of_a_number_whose_ring_has_a_spare_atom():
    padded = value("(1 - cos(1)*cos(2)) + sqrt(3) - sqrt(3)")
    assert float(1 / sqrt(padded)) == pytest.approx((1 - math.cos(1) * math.cos(2)) ** -0.5)


def test_angles_of_vectors():
    assert Angle.towards(value("-1/2"), value("-sqrt(3)/2")).radians == 4 * PI / 3
    assert Angle.towards(value("cos(pi/9)"), value("sin(pi/9)")).radians == PI / 9
    assert float(Angle.towards(rational(-3, 5), rational(4, 5)).radians) == math.atan2(4, -3)


def test_signs_with_symbols():
    assert known_sign(value("(8 - 3*pi)*a/(a + b)")) == -1
    assert known_sign(value("a - b")) is None
    assert known_sign(value("2*a - b"), [value("a - b")]) == 1
    assert known_sign(value("a - 2*b"), [value("a - b")]) is None
    with pytest.raises(InputError, match="depends on the values"):
        value("abs(a - b)")


def test_sympy_reads_names_that_it_would_take_for_its_own():
    expression = sympy.sympify(sympy_text(value("E*lambda/a")))
    assert {each.name for each in expression.free_symbols} == {"E", "lambda", "a"}


def test_a_dense_system_with_mixed_surds_and_a_zero_pivot():
    rows = [["0", "sqrt(2)", "1/a"], ["sqrt(3)", "pi", "2"], ["1", "sqrt(5)", "1/(1 + pi)"]]
    matrix = [[value(entry) for entry in row] for row in rows]
    unknowns = [value(each) for each in ("sqrt(7)", "a", "-3")]
    assert solve_dense(matrix, [dot(row, unknowns) for row in matrix]) == unknowns
