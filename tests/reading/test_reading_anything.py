"""No text crashes a reader, and no way of dressing a number changes it."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qgen import InputError
from qgen.marking.expressions import is_equivalent, read_expression, values_at
from qgen.reading.numbers import is_blank, read_number

PIECES = [
    *"0123456789.,' -+*/^()[]{}=~_\\$;:eExPL√π½²⁻·°↓§\0\n\ud800",
    *("10", "999", "1e99", "EI", "kN", "mm", "sqrt", "sin", "pi", "down", " C", "positive"),
    *(r"\frac", r"\sqrt", r"\text", "(3 sf)", "a)", "&#", " per ", " in "),
]
TEXTS = st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join)
SYMBOLS = ["P", "L", "EI"]


def read_every_way(typed):
    is_blank(typed)
    for read in (
        lambda: float(read_number(typed, "mm", convention="downwards positive").value),
        lambda: float(read_number(typed, "kN m^3", over="EI", decimal="comma").value),
        lambda: is_equivalent(typed, "P*L", SYMBOLS, Fraction(0), convention="tension positive"),
        lambda: values_at(typed, SYMBOLS, [{"P": 0.0, "L": -1.0, "EI": 1e300}]),
        lambda: read_expression(typed, SYMBOLS),
    ):
        try:
            read()
        except InputError as error:
            str(error).encode()  # it must be fit to write to a file


@settings(max_examples=500)
@given(TEXTS)
def test_any_text_is_read_or_refused(typed):
    read_every_way(typed)


@settings(max_examples=300)
@given(
    st.sampled_from(["", " ", "R = ", "C=", "up = ", "(c) = ", "δ (m) = "]),
    st.from_regex(r"[-+−]?[0-9]{1,4}([.,][0-9]{1,4})?", fullmatch=True),
    st.sampled_from(["", " m", "mm", " kN", " up", "(D)", "pi", "e", " sf", " m ↓", "/π", "m2"]),
)
def test_the_short_cut_for_plain_decimals_agrees_with_the_full_reading(before, digits, after):
    def outcome(typed):
        try:
            return read_number(typed, "mm", convention="downwards positive")
        except InputError as error:
            return str(error)

    assert outcome(before + digits + after) == outcome(f"\u200b{before}{digits}{after}")


@pytest.mark.parametrize("piece", [*PIECES, "9^", "√(", "(1+", "1 ", "1,", "P/2", "1=", "a ", "ﷺ"])
@pytest.mark.parametrize("count", [30, 140, 10**5], ids=str)
def test_repetition_is_read_or_refused(piece, count):
    read_every_way(piece * count + "2")


@pytest.mark.parametrize(
    "typed",
    [
        *("9**9**9", "((9^99)^99)^99", "1e999999999", "10^999999999", "1e99*1e99", "2^(1/0)"),
        *("0^-1", "(-8)^0.5", "9" * 5000, "__import__('os')", "5 m^99999", "\ud800"),
    ],
    ids=lambda typed: ascii(typed[:20]),
)
def test_what_would_explode_is_refused(typed):
    with pytest.raises(InputError):
        read_number(typed, "mm")
    read_every_way(typed)


def test_roots_of_great_numbers_and_roots_of_roots():
    assert read_number(f"√{10**60}", "mm").value == 10**30
    read_every_way(f"sqrt({(2**127 - 1) * (2**107 - 1)})")
    read_every_way("sqrt(2+" * 30 + "P" + ")" * 30)
    assert read_number("√" * 30 + "1", "mm").value == 1


@given(
    st.integers(-(10**9), 10**9),
    st.sampled_from([("", "."), (",", "."), (" ", ","), (".", ","), ("'", "."), ("", "·")]),
    st.sampled_from(["", "R = ", "1a) ", "≈ ", "δ(B): "]),
    st.sampled_from([("", 1), (" mm", 1), ("m", 1000), (" (cm) up", -10), (" MM ↓ (3 sf).", 1)]),
)
def test_dressing_changes_nothing(hundredths, marks, name, ending):
    (grouping, point), (suffix, scale) = marks, ending
    if "up" in suffix or "↓" in suffix:
        hundredths = abs(hundredths)
    whole, decimals = divmod(abs(hundredths), 100)
    digits = f"{whole:,}".replace(",", grouping) + f"{point}{decimals:02}"
    typed = name + "−" * (hundredths < 0) + digits + suffix
    read = read_number(typed, "mm", convention="downwards positive")
    assert read.value == Fraction(hundredths, 100) * scale
