import pytest

from qgen.solving import solved_variant
from qgen.stiffness.results import StiffnessSolution
from tests.support.helpers import REFERENCE


@pytest.fixture
def stayed():
    return solved_variant(REFERENCE / "stayed-cantilever.toml", 0, {})


@pytest.mark.parametrize(("text", "true"), [("N(BC)", 400 / 67), ("dy(B)", -1 / 1340)])
def test_an_error_of_one_part_in_100_000_is_caught(stayed, text, true):
    assert stayed.stiffness.confirms(stayed.quantity(text), true)
    assert not stayed.stiffness.confirms(stayed.quantity(text), true * 1.00001)


def test_a_cable_wrongly_taken_as_slack_is_caught(stayed):
    structure = stayed.structure
    assert not StiffnessSolution(structure, [structure.members["BC"]]).confirms_slack()
