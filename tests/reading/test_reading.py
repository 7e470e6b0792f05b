"""Numbers, and what students write round them."""

import math
from fractions import Fraction

import pytest

from qgen import InputError
from qgen.reading.numbers import is_blank, read_number


def each(table):
    return [(typed, expected) for expected, spellings in table.items() for typed in spellings]


NUMERALS = {
    "-36": [
        *(f"{dash}36" for dash in "-−–—‐‑‒―﹣－➖"),
        *("- 36", "(-36)", "minus 36", "&minus;36", "'-36", "\u200e-36", "-(36)"),
    ],
    "5.333": [
        *(f"5.333{hidden}" for hidden in "\u200b\ufeff\u2060\xa0\xad\x00\n\t\ufe0f"),
        *("5.\u200b333", "５．３３３", "٥٫٣٣٣", "५.३३३", "𝟓.𝟑𝟑𝟑", "5·333", "+5.333", "05.333"),
    ],
    "5.4": [
        "5,4",
        "5,40",
        "5⋅4",
        "5.4.",
        "5.4,",
        '"5.4"',
        "“5.4”",
        "**5.4**",
        "[5.4]",
        "<p>5.4</p>",
    ],
    "0.823": [".823", ",823", "0,823", "823e-3", "8.23x10-1", "8.23×10⁻¹", "8,23·10^-1"],
    "12.3456": ["12,3456", "12.345 6"],
    "1.234": ["1.234"],
    "1200": [
        *("1.2 e3", "1.2E+03", "1.2 E 3", "1.2e^3", "1.2x10^3", "1.2×10³", "1.2 X 10^(3)"),
        *(
            "1.2*10**3",
            "1.2·10³",
            "1.2 10^3",
            "1.200 10^3",
            "1.2 x 10<sup>3</sup>",
            "1,2e3",
            "1.2x10^+3",
        ),
        *("1 200", "1\u2009200", "1\u202f200", "1'200", "1’200", "1,200.0", "1.200,0", "1_200"),
        *(r"$1.2\times10^{3}$", r"1{,}2 \cdot 10^3", r"1\,200", "1200.", "2400/2"),
    ],
    "1234567.5": ["1,234,567.5", "1.234.567,5", "12,34,567.5", "1 234 567,5", "1'234'567.50"],
    "1234567": ["1,234,567", "1.234.567", "12,34,567"],
    "1234.567": ["1 234,567", "1234,567", "1.234,567"],
    "400/67": ["400/67", "400 / 67", "400÷67", "400⁄67", "5 65/67", r"\frac{400}{67}", "(400/67)"],
    "-3/2": ["-1½", "-1 ½", "-1 1/2", "-1¹⁄₂", r"-1\frac12", "3/-2", r"\(-\dfrac{3}{2}\)"],
    "1/2": ["½", "sin 30°", "cos(60°)", "sin(pi/6)", "2^-1"],
    "2/3": ["√8/(3√2)", "sqrt(4/9)", "2x1/3"],
    "0": ["0", "-0.0", "zero", "Nil", "0 mm", "0 km"],
}


@pytest.mark.parametrize(("typed", "expected"), each(NUMERALS))
def test_numerals(typed, expected):
    assert read_number(typed, "mm").value == Fraction(expected)


IRRATIONAL = {
    5 * math.sqrt(2): [
        "5√2",
        "5 sqrt(2)",
        "5*SQRT(2)",
        "5 root 2",
        "10/√2",
        r"5\sqrt{2}",
        "√50 mm",
    ],
    3 * math.pi / 4: ["3π/4", "3pi/4", "3*Pi/4 mm", "¾π", r"\frac{3\pi}{4}", "0.75 x pi"],
    2 * (1 + math.sqrt(3)): ["2(1+√3)", "2 + 2√3", r"2\left(1+\sqrt3\right)"],
}


@pytest.mark.parametrize(("typed", "expected"), each(IRRATIONAL))
def test_surds_and_pi(typed, expected):
    assert float(read_number(typed, "mm").value) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    "typed",
    [
        *("R = 5.97", "M_A =5.97", "δ(B) ≈ 5.97", "δ₁₀ = 5.97", "∆B: 5.97", "N(AB, 2.5) = 5.97"),
        *(
            "1a) 5.97",
            "(b) 5.97",
            "a. 5.97",
            "1b.2: 5.97",
            "Q1a 5.97",
            "1(a) R = 5.97",
            "(ii) 5.97",
        ),
        *("= 5.97", "≈5.97", "~ 5.97", "approx. 5.97", "about 5.97 kN", "∴ R = 5.97", "=> 5.97"),
        *("The answer is 5.97 kN.", "Ans: 5.97", "mid-span reaction = 5.97", "R_A = R_B = 5.97"),
        *("5.97 (3 s.f.)", "5.97 kN to 2 dp", "5.97kN (3sf)", "5.97, to three significant figures"),
        *("5.97 kN (approx)", "5.97 ✓", "5.97 kN at B", "5.97 kN in BC", "5.97 kN at x = 2.5 m"),
        *("X = 400/67 = 5.97 kN", "5970 N = 5.97 kN", "X = 12 - 6.03 = 5.97", "5.9701 ≈ 5.97"),
        *(
            "R = 3wL/8 = 5.97",
            "wL/2 = 5.97",
            "5.97 kN (5970 N)",
            "5.97 (400/67)",
            "R = 5970 = 5.97 kN",
        ),
        *(
            r"$R_{A} \approx 5.97\,\mathrm{kN}$",
            r"\boxed{5.97 \text{ kN}}",
            r"\SI{5.97}{\kilo\newton}",
        ),
        *("R (kN) = 5.97", "R (N) = 5970", "R in N = 5970", "R(M) = 5.97", "R =\n5.97\nkN"),
    ],
)
def test_names_working_and_notes(typed):
    assert read_number(typed, "kN").value == Fraction("5.97")


@pytest.mark.parametrize(
    "typed",
    [
        *("5 or 6", "5, 6", "5; 6", "5 6", "5-6", "5 – 6 kN", "5 to 6", "5 = 6", "5~6", "5 (6)"),
        *("5 kN 6 kN", "5 kN (6 kN)", "5 kN / 6 kN", "5.4,6.2", "100\n200", "100  200", "5\n-6"),
        *("A = 5, B = 6", "A = 5 B = 6", "A = 5 kN B = 6 kN", "A = 10/2 B = 6", "a) 5 b) 6"),
        *("5 (3 sf) 600", "12 = -12", "5 ± 1", "5 +/- 1", "5 +- 1", "±5", "5 = 5000", "1:2"),
    ],
)
def test_two_answers_are_never_picked_from(typed):
    with pytest.raises(InputError):
        read_number(typed, "kN")


@pytest.mark.parametrize(
    "typed",
    [
        *("(407)", "(407) mm", "36-", "--36", "?36", "\x0036", "\xad36", "\x9636", "\uf02d36"),
        *("1.2x103", "1.2x10e3", "1.2^-3", "1.2+03", "1/2x10^3", "1.2.3", "1,23,4", "1,2.5"),
        *(
            "1/2π",
            "1/2√3",
            "1/2·3",
            "2·5·3",
            "12.5/-12.5",
            "1-1/2",
            "1 200/300",
            "1 3/2",
            "sin 30",
            "①5",
            "5₂",
            "5%",
        ),
        *("1/2/2026", "2026-01-02", "02-Jan", "#DIV/0!", "five", "nan", "inf", "R =", "-", ""),
        *(
            "2X = 12",
            "-R = 12",
            "|M| = 12",
            "A + B = 12",
            "EIδ = 45",
            "δ/L = 0.002",
            ">5",
            "R <= 5",
            "R != 5",
        ),
        *("I (x10^6) = 5", "not 5", "5 mm ?", "3^2 \\ {%", "1/0", "sqrt(-1)", r"\sqrt[3]{8}"),
    ],
)
def test_what_is_not_certain_is_not_guessed(typed):
    with pytest.raises(InputError):
        read_number(typed, "mm")


def test_a_comma_that_could_be_either_follows_the_stated_mark():
    assert read_number("1,234", "mm", decimal="point").value == 1234
    assert read_number("-1,234 mm", "mm", decimal="comma").value == Fraction("-1.234")
    with pytest.raises(InputError, match="--decimal point or --decimal comma"):
        read_number("1,234", "mm")


@pytest.mark.parametrize("decimal", ["point", "comma"])
def test_the_stated_mark_changes_nothing_that_is_certain(decimal):
    for typed, expected in {"1.234": "1.234", "5,4": "5.4", "1,234.5": "1234.5"}.items():
        assert read_number(typed, "mm", decimal=decimal).value == Fraction(expected)


FIGURES = {
    1: ["5", "0.005 m", "5e3"],
    2: ["0.050", "5,0", "-12 mm"],
    3: ["1.20×10³", "120", "x = 400/67 = 5.97", "≈ 5.97 mm (3 s.f.)", "5.97 (400/67)"],
    4: ["1200", "1 200", "12.00"],
    None: ["400/67", "5√2", "1½", "0", "0.00"],
}


@pytest.mark.parametrize(("typed", "figures"), each(FIGURES))
def test_figures(typed, figures):
    assert read_number(typed, "mm").figures == figures


def test_blanks():
    for typed in ("", " \t\n", "\u200b\xa0", "-", "—", "--", "?", "N/A", "n.a.", "no answer"):
        assert is_blank(typed), typed
    for typed in ("0", "-0", "zero", "none", "?5", "P", "#N/A", "↓", "5 kN"):
        assert not is_blank(typed), typed


@pytest.mark.parametrize("typed", ["two", "2 degrees", "2°", "2nd degree", "2 redundants"])
def test_a_count(typed):
    assert read_number(typed, "").value == 2


@pytest.mark.parametrize(
    "typed",
    [
        *("ans -36", "Hogging moment of 36 kNm", "M @ B = -36", "-36 kNm @ B", "36 negative"),
        *("-36 kN m (see working)", "(c) -36", "36 kNm (-ve)"),
    ],
)
def test_words_round_a_moment(typed):
    assert read_number(typed, "kN m", convention="sagging positive").value == -36


@pytest.mark.parametrize("typed", ["(c) - 217.2", "d) - 13.4 mm", "1d) – 13.4", "half the force 5"])
def test_what_stands_before_a_number_may_leave_it_in_doubt(typed):
    with pytest.raises(InputError):
        read_number(typed, "mm")
