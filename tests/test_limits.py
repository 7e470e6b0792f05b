"""Large problems are solved exactly, and those past a limit are refused by name."""

import random

import pytest
import sympy

import qgen
from benchmarks.problems import surd_truss
from benchmarks.pynite_model import CASE, solve_with_pynite
from qgen.exact.export import sympy_text
from qgen.exact.number import symbol
from qgen.solving import solved_variant
from tests.support.helpers import beam, reference, write


def continuous(spans):
    places = {f"N{n}": 5 * n for n in range(spans + 1)}
    data = beam(places, dict.fromkeys(places, "roller") | {"N0": "pin"}, [])
    return data | {"loads": [{"member": name, "wy": -12} for name in data["members"]]}


def test_fifty_redundants():
    assert float(qgen.solve(continuous(51))["M(N25N26, N26)"]) == pytest.approx(-25, rel=1e-12)


@pytest.mark.parametrize("irregular", [False, True])
def test_a_truss_with_many_surds_has_an_exact_answer(irregular):
    data = surd_truss(random.Random(1), irregular=irregular).structure
    variant = solved_variant(data, 0, {})
    assert (len(data["members"]), len(variant.solution.redundants)) == (30, 4)
    exact = sympy.sympify(sympy_text(variant.value("dy(L3)")))
    assert not exact.atoms(sympy.Float)
    assert float(exact) == pytest.approx(solve_with_pynite(data).nodes["L3"].DY[CASE], rel=1e-9)
    assert variant.value("Rx(L0)") + variant.value("Rx(L7)") == 0


def tangled(bays, ties):
    """A strip of irregular triangles, with long ties that each strain nearly every bar."""
    chance = random.Random(0)
    nodes = {
        f"N{n}": [2 * n + chance.randint(0, 9) / 10, 3 * (n % 2) + chance.randint(0, 9) / 10]
        for n in range(bays + 1)
    }
    pairs = [(n, n + step) for step in (1, 2) for n in range(bays + 1 - step)]
    pairs += [(n % 2, bays - n // 2) for n in range(ties)]
    return {
        "nodes": nodes,
        "members": {
            f"N{a}N{b}": {"type": "bar", "ends": [f"N{a}", f"N{b}"], "EA": 50_000} for a, b in pairs
        },
        "supports": {"N0": "pin", f"N{bays}": "roller"},
        "loads": [{"node": "N5", "Fy": -30}],
    }


@pytest.mark.parametrize("ties", [4, 7])
def test_redundants_that_all_act_on_each_other(ties, caplog):
    data = tangled(14, ties)
    answer = qgen.solve(data)["dy(N5)"]
    assert bool(answer.atoms(sympy.Float)) == (ties > 4) == ("as a decimal" in caplog.text)
    value = solved_variant(data, 0, {}).value("dy(N5)") if ties == 4 else answer
    assert float(value) == pytest.approx(solve_with_pynite(data).nodes["N5"].DY[CASE], rel=1e-9)


def test_many_surds_with_a_load_and_a_stiffness_in_symbols():
    data = surd_truss(random.Random(2), irregular=True).structure
    expected = solve_with_pynite(data).nodes["L3"].DY[CASE]
    for member in data["members"].values():
        member["EA"] = f"{member['EA']}*k"
    for load in data["loads"]:
        load["Fy"] = f"{load['Fy']}*P"
    case = solved_variant(data | {"symbols": ["P", "k"]}, 0, {})
    assert float(case.value("dy(L3)") * symbol("k") / symbol("P")) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("data", "complaint"),
    [
        (continuous(52), "too many redundants: 51, against a limit of 50"),
        (tangled(40, 20), "20 redundants with .* irrational lengths are too many"),
        (tangled(12, 14), "14 redundants that act on each other are too many"),
        (continuous(5000), "too many nodes: 5001, against a limit of 400"),
        (reference("square-truss", loads=[{"node": "A"}] * 1001), "too many loads"),
        (reference("square-truss", parameters={"x": "9**9**9"}), "a power must be"),
        (reference("square-truss", parameters={"x": "(9**99)**99"}), "too large"),
    ],
)
def test_past_a_limit(data, complaint):
    with pytest.raises(qgen.InputError, match=complaint):
        qgen.solve(data)


def test_symbols_that_swell_the_working():
    data = continuous(14)
    for number, member in enumerate(data["members"].values()):
        member["EI"] = f"a{number} + b{number}"
    symbols = [f"{letter}{n}" for letter in "ab" for n in range(14)]
    with pytest.raises(qgen.InputError, match="past the limit of 20,000 terms"):
        qgen.solve(data | {"symbols": symbols})


def test_a_huge_file(tmp_path):
    with pytest.raises(qgen.InputError, match=r"huge\.toml: the file is too large"):
        qgen.solve(write(tmp_path / "huge.toml", "# padding\n" * 60_000))
