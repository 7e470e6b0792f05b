from fractions import Fraction

import pytest

from qgen import InputError
from qgen.marking.expressions import is_equivalent
from qgen.marking.reading import read_answer

SYMBOLS = ["P", "L", "EI", "GAv"]
BENDING, DEEP, CURVED = "P*L**3/(3*EI)", "P*L**3/(3*EI) + P*L/GAv", "(3*pi/4 - 2)*P*L**3/EI"


def passes(typed, key):
    return is_equivalent(typed, key, SYMBOLS, Fraction(1, 100))


@pytest.mark.parametrize(
    ("typed", "key"),
    [
        ("PL^3/3EI", BENDING),
        ("PL³/(3EI)", BENDING),
        ("1/3 PL^3/EI", BENDING),
        ("0,333 P L**3 / EI", BENDING),
        ("pl^3/3ei", BENDING),
        ("L·L·L·P/EI/3", BENDING),
        ("(1/3)(P/EI)L^3", BENDING),
        ("PL^3 EI^-1/3", BENDING),
        ("PL(L^2/3EI + 1/GA_v)", DEEP),
        ("0.356PL^3/EI", CURVED),
        ("(3π − 8)PL³/4EI", CURVED),
        ("−√2 P", "-sqrt(2)*P"),
        ("0.333PL - 0.667PL^3/EI", "P*L/3 - 2*P*L**3/(3*EI)"),
    ],
)
def test_equivalent_forms_pass(typed, key):
    assert passes(typed, key)


@pytest.mark.parametrize(
    ("typed", "key"),
    [
        ("PL^2/3EI", BENDING),
        ("-PL^3/3EI", BENDING),
        ("0.34PL^3/EI", BENDING),
        ("0.333", BENDING),
        ("0", BENDING),
        ("PL^3/3EI", DEEP),
        ("PL^3/3EI + 1.2PL/GAv", DEEP),
        ("PL^3/3EI", "P*L**3/(3*EI) + P*L/(10000*GAv)"),
        ("3π/4 PL^3/EI", CURVED),
        ("sqrt(P - L)", "P"),
    ],
)
def test_other_forms_fail(typed, key):
    assert not passes(typed, key)


@pytest.mark.parametrize(
    "typed",
    [
        "wL^4/8EI",
        "PL3/3EI",
        "PL^3/",
        "P/(L - L)",
        "9**9**9",
        "(P+L+EI)^99",
        "(" * 999,
        "__import__('os')",
    ],
)
def test_what_cannot_be_read_is_not_judged(typed):
    with pytest.raises(InputError):
        passes(typed, BENDING)


@pytest.mark.parametrize(
    "typed",
    [
        "45",
        "45/EI",
        "45 / (EI)",
        "45 kN m^3/EI",
        "45/EI kN m³",
        "90/(2EI)",
        "90/2EI",
        "45*1/ei",
        "45000 N m^3",
    ],
)
def test_a_multiple_of_the_reciprocal_of_ei(typed):
    assert read_answer(typed, "kN m^3", "EI") == 45
