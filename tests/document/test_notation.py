"""A source is read once, and its holes are filled afresh each time."""

import pytest

from qgen.document.notation import tex


@pytest.mark.parametrize(
    "source", ["#1=0", "#1^2", "#1_a", "#1_a^b", r"\frac{#1}{2#1}", r"\sqrt#1", r"\bar{#1}_{#1}"]
)
def test_a_hole_reads_as_if_its_value_were_written_there(source):
    for value in ("x", "y", "7"):
        (item,) = tex(value).items
        assert tex(source, item) == tex(source.replace("#1", f" {value}"))


def test_a_script_joins_that_of_a_value_only_if_its_place_is_free():
    (moment,) = tex("M_A").items
    assert tex("#1^2", moment) == tex("M_A^2")
    assert tex("#1_B", moment).items[0].base == moment
