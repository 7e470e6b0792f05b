import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qgen import InputError
from qgen.exact import units
from qgen.exact.evaluation import Measure, Scope
from qgen.exact.number import PI, rational

SCOPE = Scope(
    {"L": Measure(rational(6), units.LENGTH), "N": Measure(rational(3), "unstated")},
)


@pytest.mark.parametrize(
    ("text", "dimension", "expected"),
    [
        ("200 kN/mm^2", units.STRESS, 200_000_000),
        ("200 GPa", units.STRESS, 200_000_000),
        ("5 N/mm²", units.STRESS, 5000),
        ("5mm", units.LENGTH, rational(1, 200)),
        ("3/2 m", units.LENGTH, rational(3, 2)),
        ("L/2 + 500 mm", units.LENGTH, rational(7, 2)),
        ("L + 1", units.LENGTH, 7),
        ("2 kNm^2", units.RIGIDITY, 2),
        ("4e8 mm4", units.SECOND_MOMENT, rational(1, 2500)),
        ("10 kN m", units.MOMENT, 10),
        ("10 kN/m * L", units.FORCE, 60),
        ("12 kN/N", units.FORCE, 4),
        ("N*L", units.MOMENT, 18),
        ("1.2e-5 /°C", units.EXPANSION, rational(12, 10**6)),
        ("12e-6 1/K", units.EXPANSION, rational(12, 10**6)),
        ("30 deg", units.ANGLE, PI / 6),
        ("10 ft", units.LENGTH, rational(3048, 1000)),
        ("1 kip", units.FORCE, rational(44482216152605, 10**13)),
        ("−2 × 3", units.FORCE, -6),
    ],
)
def test_values_with_units(text, dimension, expected):
    assert SCOPE.number(text, dimension) == expected


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("5 kN", "needs m, but the value is in kN"),
        ("L*L", r"in m\^2"),
        ("L + 2 kN", "wrong units"),
        ("5 rad", "wrong units"),
        ("5 MM", "Did you mean 'mm'"),
        ("5 kg", "not a unit of force"),
        ("2 L", r"write \* before L"),
        ("l", "Did you mean 'L'"),
        ("1,5", "decimals with a point"),
        ("(1", "ends too soon"),
        ("1/0", "divides by zero"),
        ("tan(pi/2)", "divides by zero"),
        ("sqrt(-1)", "not real"),
        ("9**9**9", "power must be"),
        ("(10^100)^100", "too large"),
        ("(1 + pi + sqrt(2))^99", "too large"),
        ("1e999999999", "out of range"),
        ("(" * 100 + "1" + ")" * 100, "nested too deeply"),
        ("1+" * 400 + "1", "too long"),
        ("L < 2", "makes a condition"),
        ("__import__('os')", "cannot read"),
        ("open(1)", "unknown function"),
        ("L.real", "cannot read"),
    ],
)
def test_refusals(text, complaint):
    with pytest.raises(InputError, match=complaint):
        SCOPE.number(text, units.LENGTH)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("5 < L <= 6", True),
        ("5 < L < 6", False),
        ("L = 6000 mm and N != 2", True),
        ("L > 7 or N >= 3", True),
        ("L > 7 or N > 3 and L > 1", False),
    ],
)
def test_conditions(text, holds):
    assert SCOPE.holds(SCOPE.parse(text)) is holds


PIECES = [*"0129.+-*/^(),<= ", "L", "N", "m", "kN", "°", "e", "sqrt", "sin", "pi", "²", " and "]


@settings(max_examples=1500)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_gives_a_value_or_a_clear_error(text):
    try:
        assert isinstance(float(SCOPE.measure(text).value), float)
    except InputError as error:
        assert str(error).endswith((".", "?"))
