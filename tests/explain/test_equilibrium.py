"""The printed equations of equilibrium lead to the reactions that a textbook gives."""

import pytest

from qgen.document import blocks
from qgen.document.blocks import spelled
from tests.support.helpers import beam
from tests.support.printed import all_text, check_arithmetic
from tests.support.variants import asking, documents_of

BEAM, BAR = {"type": "beam", "EI": 8000}, {"type": "bar", "EA": 8000}


def steps_for(data, ask):
    variant = asking(data, {"ask": ask})
    solution = documents_of(variant)[1]
    assert check_arithmetic(solution, variant) >= 2
    lines = (b for b in solution.blocks if isinstance(b, blocks.Step | blocks.Display))
    return "\n".join(spelled([getattr(b, "reason", ""), ": ", b.content]) for b in lines)


CASES = {
    "a triangular load": (
        beam({"A": 0, "B": 6}, {"A": "pin", "B": "roller"}, [{"member": "AB", "wy": [0, -12]}]),
        "M(AB, 3)",
        ["Moments about A: 6R_B−(1/2)(12)(6)(4)=0, so R_B=24", "R_A=12", "27.0 kN m"],
    ),
    "a roller on a slope": (
        beam({"A": 0, "B": 10}, {"A": "pin", "B": {"roller": 45}}, [{"member": "AB", "wy": -1}]),
        "N(AB)",
        ["R_B=5", "Forces to the right: H_A−5=0, so H_A=5", "−5.00 kN"],
    ),
    "a suspended span": (
        beam(
            {"A": 0, "B": 4, "C": 8, "D": 12},
            {"A": "fixed", "D": "fixed"},
            [{"member": "BC", "wy": -5}],
            BC={"hinges": ["B", "C"]},
        )
        | {"supports": {"A": "fixed", "D": {"y": "fixed", "rot": "fixed"}}},
        "Rm(A)",
        ["BC, moments about", "R_A=10", "C_A=40", "C_D=−40"],
    ),
    "three pins at two levels": (
        {
            "nodes": {"A": [0, 0], "B": [4, 4], "C": [8, 2]},
            "members": {"AB": BEAM | {"hinges": ["B"]}, "BC": BEAM},
            "supports": {"A": "pin", "C": "pin"},
            "loads": [{"node": "B", "Fy": -30}],
        },
        "Rx(A)",
        ["=0, and", "H_A=20", "R_A=20", "R_C=10"],
    ),
    "a joint with two sloping bars": (
        {
            "nodes": {"A": [0, 0], "B": [8, 0], "C": [4, 3]},
            "members": dict.fromkeys(("AB", "AC", "BC"), BAR),
            "supports": {"A": "pin", "B": "roller"},
            "loads": [{"node": "C", "Fy": -60}],
        },
        "N(AB)",
        ["R_B=30", "N_AC=−50", "N_BC=−50", "N_AB=40"],
    ),
    "pressure on an arc": (
        {
            "nodes": {"A": [0, 0], "B": [2, 2]},
            "members": {"AB": BEAM | {"centre": [2, 0], "turn": "cw"}},
            "supports": {"A": "fixed"},
            "loads": [{"member": "AB", "wn": -3}],
        },
        "Rm(A)",
        ["H_A+(3)(2)=0", "R_A−(3)(2)=0", "C_A=12"],
    ),
    "a grid": (
        {
            "kind": "grid",
            "nodes": {"A": [0, 0], "B": [3, 0], "C": [3, 2]},
            "members": dict.fromkeys(("AB", "BC"), BEAM | {"GJ": 4000}),
            "supports": {"A": "fixed"},
            "loads": [{"node": "C", "Fz": -5}],
        },
        "T(AB, 1)",
        ["C_x,A−(5)(2)=0, so C_x,A=10", "C_y,A+(5)(3)=0, so C_y,A=−15", "−10.0 kN m"],
    ),
}


@pytest.mark.parametrize(("data", "ask", "lines"), CASES.values(), ids=CASES)
def test_the_equations(data, ask, lines):
    text = steps_for(data, ask)
    assert [line for line in lines if line not in text] == [], text


def test_a_truss_with_no_simple_joint_is_still_explained():
    """Two triangles joined by three bars: every joint has three unknowns."""
    nodes = {"A": [0, 0], "B": [12, 0], "C": [6, 9], "D": [4, 2], "E": [8, 3], "F": [5, 5]}
    bars = ("AB", "BC", "AC", "DE", "EF", "DF", "AD", "BE", "CF")
    data = {"nodes": nodes, "members": dict.fromkeys(bars, BAR)}
    data |= {"supports": {"A": "pin", "B": "roller"}, "loads": [{"node": "E", "Fy": -30}]}
    variant = asking(data, {"ask": "N(AD)"})
    solution = documents_of(variant)[1]
    text = " ".join(spelled(getattr(block, "content", "")) for block in solution.blocks)
    assert "R_B=20" in text and "forces can be found only together" in text
    assert check_arithmetic(solution, variant) >= 2


def test_a_mechanism_that_sways_gives_its_angles_from_the_slide():
    """A cantilever column propping a pinned one, so its foot takes Ph."""
    members = {"AB": BEAM | {"hinges": ["B"]}, "BC": BEAM | {"hinges": ["C"]}, "CD": BEAM}
    data = {"nodes": {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]}, "members": members}
    data |= {"supports": {"A": "pin", "D": "fixed"}, "loads": [{"node": "B", "Fx": 5}]}
    variant = asking(data, {"ask": "Rm(D)", "method": "virtual displacements"})
    solution = documents_of(variant)[1]
    text = all_text(solution)
    assert "BC slides 4 to the left without turning" in text and "20.0 kN m" in text
    assert check_arithmetic(solution, variant) >= 5
