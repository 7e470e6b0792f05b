"""Drawing the bending moment diagram of a 4 m span, whose moments have closed forms."""

import pytest

from qgen.explain.documents import Question
from qgen.practice.outlining import diagram_of
from tests.support.helpers import beam
from tests.support.variants import asking

SIMPLE = {"A": "pin", "B": "roller"}


def diagram(supports, *loads, nodes=None):
    structure = beam(nodes or {"A": 0, "B": 4}, supports, list(loads))
    return diagram_of(Question.of(asking(structure, {"ask": "Ry(A)"})))


def ordinates(found):
    return {each.place: found.values[each.name] for each in found.outline.ordinates}


@pytest.fixture(scope="module")
def propped():
    """−wL²/8 = −20 at A, and wL²/16 = 10 at the middle."""
    return diagram({"A": "fixed", "B": "roller"}, {"member": "AB", "wy": -10})


@pytest.mark.parametrize(
    "drawn, wrong",
    [
        ({"m1": "-20", "s1": "parabola", "s1m": "10"}, {}),
        ({"m1": "20,5 hogging", "m2": "0.3", "s1": "parabola", "s1m": "9600 N m"}, {}),
        ({"m1": "-21.5", "s1": "parabola", "s1m": "10"}, {"m1": "should be −20 kN m"}),
        ({"m1": "20", "s1": "parabola", "s1m": "10"}, {"m1": "wrong side"}),
        ({"m1": "-20", "m2": "1", "s1": "parabola", "s1m": "10"}, {"m2": "should be 0"}),
        ({"m1": "-20", "s1": "cubic", "s1m": "10"}, {"s1": "load across it is uniform"}),
        ({"m1": "-20", "s1m": "10"}, {"s1": "parabola", "s1m": "No value"}),
        ({"m1": "lots", "s1": "parabola", "s1m": "10"}, {"m1": "No value"}),
        ({"m1": "-30", "s1": "parabola", "s1m": "5"}, {"m1": "−20"}),  # the right sag, wL²/8
        ({"m1": "-30", "s1": "parabola", "s1m": "-35"}, {"m1": "−20", "s1m": "should be 10"}),
    ],
)
def test_marking(propped, drawn, wrong):
    said = {name: x.text for name, x in propped.marked(drawn).items() if not x.right}
    assert said.keys() == wrong.keys()
    assert all(words in said[name] for name, words in wrong.items())


def test_a_point_load_parts_two_lengths_that_share_an_ordinate():
    found = diagram(SIMPLE, {"member": "AB", "at": 1, "Fy": -8})
    assert ordinates(found) == {"At A": 0, "In AB, at 1 m from A": pytest.approx(6), "At B": 0}
    assert list(found.shapes.values()) == ["straight"] * 2


@pytest.mark.parametrize(
    "load, nodes",
    [({"member": "AB", "at": 1, "M": 8}, None), ({"node": "C", "M": 8}, {"A": 0, "C": 1, "B": 4})],
)
def test_a_couple_has_an_ordinate_on_each_side(load, nodes):
    found = ordinates(diagram(SIMPLE, load, nodes=nodes))
    assert list(found.values()) == pytest.approx([0, 2, -6, 0])


def test_a_triangular_load_gives_a_cubic():
    found = diagram(SIMPLE, {"member": "AB", "wy": [0, -12]})
    assert (found.shapes["s1"], found.values["s1m"]) == ("cubic", pytest.approx(12))


def test_sagging_is_drawn_below_the_beam_however_it_is_declared():
    structure = beam({"B": 4, "A": 0}, SIMPLE, [{"member": "BA", "wy": -10}])
    for own in (structure, beam({"A": 0, "B": 4}, SIMPLE, [{"member": "AB", "wy": -10}])):
        found = diagram_of(Question.of(asking(own, {"ask": "Ry(A)"})))
        down_the_page = found.outline.lengths[0].course[0][3]
        assert found.values["s1m"] * down_the_page > 0


def test_there_is_nothing_to_draw_without_bending():
    assert diagram(SIMPLE, {"node": "A", "Fy": -5}) is None


@pytest.mark.parametrize(
    "typed, right", [("-0.5", True), ("-wL^2/2", True), ("wL²/2 hogging", True), ("-wL/2", False)]
)
def test_an_ordinate_in_symbols_is_typed_with_them_or_without(typed, right):
    structure = beam({"A": 0, "B": "L"}, {"A": "fixed"}, [{"member": "AB", "wy": "-w"}])
    found = diagram_of(Question.of(asking(structure | {"symbols": ["w", "L"]}, {"ask": "Ry(A)"})))
    assert found.marked({"m1": typed})["m1"].right == right
