import pytest

from qgen.document.blocks import spelled
from qgen.practice.echo import echo
from tests.support.examining import question

CANTILEVER = """
nodes = { A = [0, 0], B = [%s, 0] }
members = { AB = { type = "beam", EI = %s } }
supports = { A = "fixed" }
loads = [{ node = "B", Fy = %s }]
"""


def key(*values, head=""):
    return question(head + CANTILEVER % values, "dy(B)").issued.items[0]


@pytest.mark.parametrize(
    "typed, said",
    [
        ("", ""),
        ("n/a", "Read as no answer."),
        ("1,5 cm", "Read as 15 mm"),
        ("3 up", "Read as −3 mm"),
        ("1/3", "Read as 0.3333333 mm"),
    ],
)
def test_a_number(typed, said):
    found = echo(key(2, 8000, -6), typed)
    assert (found.readable, spelled(found.text)) == (True, said)


def test_it_tells_nothing_of_the_key():
    assert echo(key(2, 8000, -6), "2") == echo(key(3, 8000, -7), "2")


def test_a_unit_of_another_kind_is_not_understood():
    found = echo(key(2, 8000, -6), "2 kN")
    assert not found.readable and "kN" in spelled(found.text)


@pytest.mark.parametrize(
    "typed, said",
    [("PL^3/(3EI)", "(P×L^3)/(3×EI)"), ("-(P-2)L", "−(P−2)×L"), ("P-(L+1)", "P−(L+1)")],
)
def test_a_formula_is_shown_as_it_was_parsed(typed, said):
    symbolic = key('"L"', '"EI"', '"-P"', head='symbols = ["L", "EI", "P"]')
    assert spelled(echo(symbolic, typed).text).replace(" ", "") == f"Readas{said}"
