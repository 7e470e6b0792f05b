import ast
import inspect
from itertools import permutations

import pytest

from qgen import InputError
from qgen.questions import conventions
from qgen.reading.numbers import read_number


def written_pairs():
    """Every pair of phrases in the source of the conventions, so that a new one is not missed."""
    for node in ast.walk(ast.parse(inspect.getsource(conventions))):
        if isinstance(node, ast.Tuple) and len(node.elts) == 2:
            pair = [getattr(each, "value", None) for each in node.elts]
            if all(isinstance(each, str) and len(each) > 2 for each in pair):
                yield tuple(pair)


PAIRS = {*written_pairs(), ("the A side lifting the B2 side", "the B2 side lifting the A side")}


def read(typed, sense, unit="kN"):
    return read_number(typed, unit, convention=sense and f"{sense} positive").value


def test_the_pairs_are_found():
    assert {("sagging", "hogging"), ("sense of the redundant", "against the redundant")} < PAIRS


@pytest.mark.parametrize(
    ("positive", "negative"), sorted(order for pair in PAIRS for order in permutations(pair))
)
def test_every_sense_of_a_paper(positive, negative):
    assert read(f"12 kN {positive}", positive) == 12
    assert read(f"12 kN ({negative})", positive) == -12
    assert read(f"-12 {negative}", positive) == -12
    assert read(f"-12 (kN, {positive} positive)", positive) == -12
    assert read(f"-12 ({negative} positive)", positive) == 12
    with pytest.raises(InputError, match="disagree"):
        read(f"-12 {positive}", positive)


NEGATIVE = {
    "tension": "12 C|12c|12 kN (C)|12kNC|C 12|(C) 12 kN|-12 kN (C)|12 [comp.]|12 kN, compressive"
    "|12 kN in compression|12 kN - compression|Compression: 12|12 (strut)|F_comp = 12|12 (C) kN"
    "|N = -12 = 12 kN (C)|N = 24/2 = 12 C|12 kN (C) (3 s.f.)|12 kN (compression, 2 sf)"
    "|-12 (compression negative)|-12 (-ve means compression)|12 (compression +ve)|T = -12|C = -12"
    "|c) -12|-12 therefore compression|12 kN\ncompression|12 => C"
    "|(c) 12 C|-12 kN (12 kN compression)|-12 kN, i.e. compression|12000 N C.",
    "upwards": "12 down|12 kN downward|12kNdown|↓12|12 ↓|12 kN ⬇️|12 kN acting downwards|-12 D"
    "|12 kN (down) at B|downward force = 12|12 (positive downwards)|12 ↓+|12 down (up = +ve)"
    "|-12 down (taking up as positive)|12 \\downarrow|R_left = -12|12 DOWN ↓",
    "downwards": "R (N, up positive) = 12000|12 kN (kN, up positive)"
    "|12 up|12 U|↑ 12|-12 kN (upwards)|δ↑ = 12|12 up (up positive)",
    "to the right": "12 left|12 kN to the left|12 leftwards|←12|12 <-|12 kN (L)|12 right to left"
    "|left support reaction = -12",
    "anticlockwise": "12 cw|12 CW|12 c.w.|12 ↻|12 clock-wise|12 in a clockwise direction",
    "clockwise": "12 acw|12 ccw|12 ↺|12 anti-clockwise|12 anti clockwise|12 counterclockwise",
    "sagging": "12 hog|12 (hogging)|Hogging moment = 12|12 tension on top|12 top fibre in tension"
    "|12 compression at the bottom",
    "tension on the right": "12 tension left|12 (left face in tension)|12 compression on the right",
    "tension inside the curve": "12 tension outside|12 (closing)|12 outer face in tension",
    "clockwise shear": "12 anticlockwise|12 ↺",
    "right-handed about x": "12 left-handed",
}


@pytest.mark.parametrize(
    ("typed", "sense"), [(x, sense) for sense, row in NEGATIVE.items() for x in row.split("|")]
)
def test_a_direction_stands_for_a_sign(typed, sense):
    assert read(typed, sense) == -12


def test_the_positive_sense_changes_nothing():
    for typed in ("12 T", "12kN(t)", "+12 tension", "T = 12", "Tension in cable = 12", "c) 12 T"):
        assert read(typed, "tension") == 12
    assert read("down .5", "downwards") == 0.5
    assert read("0 kN (slack)", "tension") == read("-0 T", "tension") == 0


REFUSED = {
    "tension": "-12 T|+12 C|12 T C|12 tension or compression|12 down|12 T 5 C|5 (C) 7"
    "|12 not tension"
    "|C = 12|(c) 12|12 compression negative|12 T = 12 C|Tension = 12 (C)|12 (slack)|tension",
    "upwards": "12 C|12 left|12 cw|12 (D)|12 up 500|12 up - 5 up|12 ↑↓|down,5|12 sagging"
    "|12 (tension positive)|-12 down (down positive)",
    "to the right": "R left = 12|12 → 13|12 tension on the left",
    "sagging": "12 clockwise|12 tension|12 down",
    "anticlockwise": "12 hogging|hogging moment = 12",
    "clockwise shear": "12 up",
    "tension on the right": "12 left|12 hogging|12 tension inside",
    "right-handed about x": "12 left-handed about y|12 clockwise",
    "": "12 down|12 C|12 tension",
}


@pytest.mark.parametrize(
    ("typed", "sense"), [(x, sense) for sense, row in REFUSED.items() for x in row.split("|")]
)
def test_a_doubtful_or_foreign_direction_is_refused(typed, sense):
    with pytest.raises(InputError):
        read(typed, sense)
