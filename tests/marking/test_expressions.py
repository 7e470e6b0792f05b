import math
from fractions import Fraction

import pytest

from qgen import InputError
from qgen.marking.expressions import is_equivalent, is_right, values_at

SYMBOLS = ["P", "L", "EI", "GAv"]
BENDING, DEEP, CURVED = "P*L**3/(3*EI)", "P*L**3/(3*EI) + P*L/GAv", "(3*pi/4 - 2)*P*L**3/EI"


def passes(typed, key, symbols=SYMBOLS, **settings):
    return is_equivalent(typed, key, symbols, Fraction(1, 100), **settings)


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
        ("δ_B = PL^3/3EI.", BENDING),
        ("1a) δ = 2PL^3/6EI ≈ 0.333PL^3/EI (3 s.f.)", BENDING),
        ("δ = ∫Mm/EI = PL^3/3EI", BENDING),
        (r"$\delta = \frac{P L^{3}}{3\,E I}$", BENDING),
        (r"\frac{1}{3}\cdot\frac{PL^3}{EI}", BENDING),
        ("⅓ 𝑃𝐿³/𝐸𝐼", BENDING),
        ("P x L^3/(3*E*I)", BENDING),
        ("P.L^3/3.E.I", BENDING),
        ("1/EI (PL^3/3)", BENDING),
        ("PL^3/3EI m", BENDING),
        ("1/2 π P", "pi*P/2"),
        ("1½P", "3*P/2"),
        ("P cos 30°", "sqrt(3)*P/2"),
        ("(P+L)^3 - P^3 - 3P^2L - 3PL^2", "L**3"),
        ("0.333P/(L - 0.333EI)", "P/(3*L - EI)"),
        ("abs(L - P)", "Abs(P - L)"),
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
        ("P/2π", "pi*P/2"),
        ("P^2 + 2.1PL + L^2", "(P + L)**2"),
        ("0.15P + L", "pi*P - 3*P + L"),
        ("1e30P - 1e30P", "P"),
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
        "PL^3/3EI or PL^3/8EI",
        "PL^3/8EI = PL^3/3EI",
        "PL^3/3EI, PL^2/2EI",
        "EIδ = PL^3/3",
        "PL^3/3EI mm",
        "PL^3/(2·3EI)",
        "P cos(30)",
        "P^L",
        "δ EI = PL^3/3",
        "M/PL = 1/8",
        "PL/2\nPL/3",
        "PL/2 (PL/3)",
        "P +- L",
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
    ("typed", "key", "sense"),
    [
        ("PL^3/3EI downwards", BENDING, "downwards"),
        ("↑ PL^3/3EI", f"-{BENDING}", "downwards"),
        ("-PL/8 (hogging)", "-P*L/8", "sagging"),
        ("M = -PL/8 = PL/8 hogging", "-P*L/8", "sagging"),
        ("√2 P (C)", "-sqrt(2)*P", "tension"),
        ("(2 - π)P compression", "(2 - pi)*P", "tension"),
        ("P - L up", "L - P", "downwards"),
        ("-P (up positive)", "P", "downwards"),
        ("P L", "P*L", "to the right"),
    ],
)
def test_a_direction_stands_for_a_sign(typed, key, sense):
    assert passes(typed, key, convention=f"{sense} positive")
    assert not passes(typed, f"-({key})", convention=f"{sense} positive")


@pytest.mark.parametrize("typed", ["-P down", "P left", "P down + L down", "-P + L up"])
def test_a_doubtful_direction_is_refused(typed):
    with pytest.raises(InputError):
        passes(typed, "P", convention="downwards positive")


@pytest.mark.parametrize(
    ("typed", "key", "symbols"),
    [
        ("2a + b", "2*a + b", "a b"),
        ("P a tension", "P*a", "P a"),
        ("3cw/2", "3*c*w/2", "c w"),
        ("w t", "w*t", "w t"),
        ("w (T)", "w", "w t"),
        ("C₀a", "C0*a", "C0 a"),
        ("2E+3P", "2*E + 3*P", "E P"),
        ("αωℓ", "alpha*w*l", "alpha w l"),
        ("pL/l", "P*L/l", "P L l"),
        ("3.75w kN", "15*w/4", "w"),
        ("3.75*w*kN*m", "15*w/4", "w"),
        ("PI/A", "I*P/A", "P I A"),
        ("pi PI", "pi*I*P", "P I"),
    ],
)
def test_symbols_that_look_like_something_else(typed, key, symbols):
    assert passes(typed, key, symbols.split(), convention="tension positive")


def test_the_decimal_mark():
    assert passes("1,125P", "9*P/8", decimal="comma")
    assert not passes("1,125P", "9*P/8", decimal="point")


def test_the_values_of_each_reading():
    points = [{"P": 3.0, "L": 2.0, "other": 9.0}, {"P": 3.0, "L": 0.0}]
    tight, loose = values_at("P/2L up", ["P", "L"], points, convention="downwards positive")
    assert tight[0] == -0.75 and math.isnan(tight[1])
    assert loose == [-3, 0]


def judged(typed, symbols, key="P*L**3/(3*E*I)"):
    key = key.replace("E*I", "EI") if "EI" in symbols else key
    return is_right(typed, key, symbols.split(), Fraction(1, 100))


@pytest.mark.parametrize("symbols", ["P L E I", "P L EI"])
@pytest.mark.parametrize(
    ("typed", "slip"),
    [
        ("PL^3/(3El)", "a small L was typed for I"),
        ("pl^3/3el", "a small L was typed for I"),
        ("-PL^3/8El", "a small L was typed for I"),
        ("PL^3/(3E1)", "the digit 1 was typed for I"),
        ("PL^3/3E|", "a vertical bar was typed for I"),
        ("P1^3/3EI", "the digit 1 was typed for L"),
        ("PI^3/3EI", "a capital I was typed for L"),
        ("l/3 PL^3/EI", "a small L was typed for 1"),
        ("\u0420L^3/3EI", "the Cyrillic letter \u0420 was typed for P"),
    ],
)
def test_a_lookalike_is_named_and_not_marked_wrong(typed, symbols, slip):
    with pytest.raises(InputError, match=slip):
        judged(typed, symbols)


@pytest.mark.parametrize(
    ("typed", "key", "symbols", "slip"),
    [
        ("MO L/EI", "M0*L/EI", "M0 L EI", "a capital O was typed for 0"),
        ("WL/2 + W", "w*L/2 + W", "w W L", "a capital W was typed for w"),
        ("aTL", "α*T*L", "α T L a", "a small A was typed for α"),
    ],
)
def test_other_lookalikes(typed, key, symbols, slip):
    with pytest.raises(InputError, match=slip):
        judged(typed, symbols, key)


@pytest.mark.parametrize(
    ("typed", "right"),
    [
        *((each, True) for each in ("PL^3/3EI", "Pl^3/3EI", "pl^3/3ei")),
        *((each, False) for each in ("PL^3/12EI", "Pl^3/8EI", "Pl^3/3E", "1/3 PL^3/E", "PL/EI")),
    ],
)
def test_an_answer_that_reads_one_way_is_judged(typed, right):
    assert judged(typed, "P L E I") is right


def test_a_figure_of_a_decimal_is_not_taken_for_a_letter():
    assert not is_right("4.41*P*L^2/EI", "22*P*L^3/(5*EI)", ["P", "L", "EI"], Fraction(1, 100))
