import pytest

from qgen.solving import solved_variant
from qgen.stiffness.results import StiffnessSolution
from tests.support.helpers import REFERENCE, beam
from tests.support.variants import agrees


@pytest.fixture
def stayed():
    return solved_variant(REFERENCE / "stayed-cantilever.toml", 0, {})


@pytest.mark.parametrize(("text", "true"), [("N(BC)", 400 / 67), ("dy(B)", -1 / 1340)])
def test_an_error_of_one_part_in_100_000_is_caught(stayed, text, true):
    assert agrees(stayed, stayed.quantity(text), true)
    assert not agrees(stayed, stayed.quantity(text), true * 1.00001)


def test_a_cable_wrongly_taken_as_slack_is_caught(stayed):
    structure = stayed.structure
    assert not StiffnessSolution(structure, [structure.members["BC"]]).confirms_slack()


@pytest.mark.parametrize("rigidity", [1e12, 1e15])
def test_a_nearly_rigid_beam_is_still_checked(rigidity):
    """A rigid beam hung from two equal bars at 2 m and 4 m shares the load as 1 to 2."""
    data = beam({"A": 0, "B": 2, "C": 4}, {"A": "pin"}, [{"node": "C", "Fy": -10}])
    for member in data["members"].values():
        member["EI"] = rigidity
    data["nodes"] |= {"D": [2, 3], "E": [4, 3]}
    data["members"] |= {name: {"type": "bar", "EA": 20_000} for name in ("BD", "CE")}
    data["supports"] |= {"D": "pin", "E": "pin"}
    variant = solved_variant(data, 0, {})
    assert agrees(variant, variant.quantity("N(CE)"), 8)
    assert not agrees(variant, variant.quantity("N(CE)"), 8.002)
