"""The formula sheet, against SymPy's integration of shapes that are defined here afresh."""

import math

import pytest
import sympy

from qgen.document import blocks
from qgen.document.blocks import spelled
from qgen.explain.formula_sheet import formula_sheet
from tests.support.printed import as_arithmetic, calculated

t = sympy.Symbol("t")
J, J1, J2, K, K1, K2, LENGTH = 2, 3, 5, 7, 11, 13, 17
VALUES = {"j": J, "j1": J1, "j2": J2, "k": K, "k1": K1, "k2": K2, "l": LENGTH}
ROWS = {
    "rectangle": J,
    "triangle": J * (1 - t),
    "trapezium": J1 * (1 - t) + J2 * t,
    "parabola": 4 * J * t * (1 - t),
    "half parabola": J * (1 - t**2),
    "spandrel": J * (1 - t) ** 2,
    "cubic spandrel": J * (1 - t) ** 3,
}
COLUMNS = (K, K * (1 - t), K * t, K1 * (1 - t) + K2 * t)
PRODUCTS, ARCS = (block for block in formula_sheet() if isinstance(block, blocks.Table))


def test_the_product_integrals():
    assert [spelled(row[0]).strip() for row in PRODUCTS.rows] == list(ROWS)
    for (_, *formulas), first in zip(PRODUCTS.rows, ROWS.values(), strict=True):
        for formula, second in zip(formulas, COLUMNS, strict=True):
            expected = LENGTH * sympy.integrate(first * second, (t, 0, 1))
            assert calculated(as_arithmetic(spelled(formula), VALUES)) == pytest.approx(expected)


def test_the_integrals_round_an_arc():
    sin, cos = sympy.sin(t), sympy.cos(t)
    integrands = [sin, cos, sin**2, cos**2, sin * cos, (1 - cos) ** 2, (1 - sin) ** 2]
    integrands += (1 - cos) * sin, t * sin, t * cos
    for (_, primitive, *values), integrand in zip(ARCS.rows, integrands, strict=True):
        ends = [f"[{spelled(primitive)}]_0.2^0.9", *map(spelled, values)]
        for text, limits in zip(ends, ((0.2, 0.9), (0, math.pi / 2), (0, math.pi)), strict=True):
            expected = float(sympy.Integral(integrand, (t, *limits)).evalf(chop=True))
            assert calculated(as_arithmetic(text, {})) == pytest.approx(expected, abs=1e-12)
