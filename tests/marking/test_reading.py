from fractions import Fraction

import pytest

from qgen import InputError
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
