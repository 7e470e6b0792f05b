from fractions import Fraction

import pytest

from qgen import InputError
from qgen.marking.judging import DEFAULT_TOLERANCE, is_correct
from qgen.marking.reading import read_answer


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        *((f"{dash}36", "-36") for dash in "-−–—‐‒﹣－"),
        ("5.333\u200b", "5.333"),
        ("5,4", "5.4"),
        ("0,234", "0.234"),
        ("12,3456", "12.3456"),
        (".823", "0.823"),
        *(
            (typed, "1200")
            for typed in ("1.2 e3", "1.2E+03", "1.2x10^3", "1.2×10³", "1 200", "1,200.0")
        ),
        ("400/67", "400/67"),
        ("0.005 m", "5"),
        ("+5mm", "5"),
    ],
)
def test_reading(typed, expected):
    assert read_answer(typed, "mm") == Fraction(expected)


@pytest.mark.parametrize(
    "typed", ["1,234", "(407)", "5 kN", "five", "3^2 \\ {%", "9**9**9", "nan", "1 2", "=1+1", "-"]
)
def test_what_is_not_certain_is_not_guessed(typed):
    with pytest.raises(InputError):
        read_answer(typed, "mm")


def passes(given, key, tolerance=DEFAULT_TOLERANCE):
    return is_correct(Fraction(given), Fraction(key), Fraction(20), Fraction(tolerance))


def test_the_edge_of_the_tolerance_passes_on_both_sides():
    assert passes("0.707", "0.7") and passes("0.693", "0.7")
    assert not passes("0.7070000000000000001", "0.7") and not passes("0.6929999999999999999", "0.7")
    assert not passes("-0.7", "0.7")


def test_a_key_of_zero_has_a_floor():
    assert passes("0", "0") and passes("-0.001", "0")
    assert not passes("0.5", "0")


def test_the_key_to_three_figures_passes_however_tight_the_tolerance():
    assert passes("1.01", "1.005", tolerance=0)
    assert not passes("1.02", "1.005", tolerance=0)
