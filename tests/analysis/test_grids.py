import random

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from Pynite import FEModel3D

import qgen
from qgen.solving import solved_variant
from tests.support.helpers import assert_same, reference
from tests.support.random_structures import random_grid

BEAM = {"type": "beam", "EI": "EI", "GJ": "GJ"}


def grid(nodes, members, supports, *loads):
    symbols = ["P", "w", "a", "b", "R", "EI", "GJ"]
    pieces = {"nodes": nodes, "members": members, "supports": supports, "loads": list(loads)}
    return {"kind": "grid", "symbols": symbols} | pieces


def test_signs_in_the_bent_cantilever():
    solution = qgen.solve(reference("bent-cantilever-grid"), values={"w": 0})
    for text, formula in {
        "Rz(C)": "P",
        "Rmx(C)": "P*a",
        "Rmy(C)": "-P*b",
        "M(CB, C)": "-P*b",
        "V(CB, C)": "P",
        "T(CB, C)": "-P*a",
        "T(BA, B)": "0",
        "rotx(B)": "-P*a*b/GJ",
        "roty(B)": "P*b**2/(2*EI)",
    }.items():
        assert_same(solution[text], formula)


@pytest.mark.parametrize(("name", "turn"), [("AB", "ccw"), ("BA", "cw")])
def test_a_quarter_circle_loaded_at_its_tip(name, turn):
    arc = {name: BEAM | {"centre": [0, 0], "turn": turn}}
    data = grid({"A": ["R", 0], "B": [0, "R"]}, arc, {"A": "fixed"}, {"node": "B", "Fz": "-P"})
    solution = qgen.solve(data)
    assert_same(solution["dz(B)"], "-P*R**3*(pi/(4*EI) + (3*pi/4 - 2)/GJ)")
    assert_same(solution[f"M({name}, A)"], "-P*R")
    assert_same(solution[f"T({name}, A)"], "-P*R")


def test_a_semicircular_balcony_fixed_at_both_ends():
    arc = {"AB": BEAM | {"centre": [0, 0], "turn": "ccw"}}
    held = {"A": "fixed", "B": "fixed"}
    solution = qgen.solve(
        grid({"A": ["R", 0], "B": ["-R", 0]}, arc, held, {"member": "AB", "wz": "-w"})
    )
    assert_same(solution["M(AB, A)"], "-w*R**2")
    assert_same(solution["M(AB, pi*R/2)"], "w*R**2*(4/pi - 1)")
    assert_same(solution["T(AB, A)"], "-w*R**2*(pi/2 - 4/pi)")


def test_a_semicircle_hinged_at_both_ends_is_a_mechanism():
    arc = {"AB": BEAM | {"centre": [0, 0], "turn": "ccw", "hinges": ["A", "B"]}}
    with pytest.raises(qgen.InputError, match="beam AB can spin"):
        qgen.solve(grid({"A": ["R", 0], "B": ["-R", 0]}, arc, {"A": "fixed", "B": "fixed"}))


def test_crossing_beams_share_a_load_by_their_stiffness():
    nodes = {"O": [0, 0], "A": ["-a", 0], "B": ["a", 0], "C": [0, "-b"], "D": [0, "b"]}
    members = dict.fromkeys(("AO", "OB", "CO", "OD"), BEAM)
    data = grid(nodes, members, dict.fromkeys("ABCD", "pin"), {"node": "O", "Fz": "-P"})
    assert_same(qgen.solve(data)["Rz(A)"], "P*b**3/(2*(a**3 + b**3))")


@pytest.mark.parametrize("hinged", [["AB"], ["BC"], ["AB", "BC"]])
def test_a_hinge_frees_bending_but_not_torsion(hinged):
    members = {name: BEAM | {"hinges": ["B"] * (name in hinged)} for name in ("AB", "BC")}
    nodes, load = (
        {"A": [0, 0], "B": ["a", 0], "C": ["2*a", 0]},
        {"node": "B", "Fz": "-P", "Mx": "w"},
    )
    solution = qgen.solve(grid(nodes, members, {"A": "fixed", "C": "fixed"}, load))
    assert_same(solution["dz(B)"], "-P*a**3/(6*EI)")
    assert_same(solution["T(AB, A)"], "w/2")


def test_gj_is_needed_only_by_a_member_that_twists():
    data = reference("bent-cantilever-grid")
    del data["members"]["BA"]["GJ"]
    assert qgen.solve(data)["dz(A)"] == qgen.solve(reference("bent-cantilever-grid"))["dz(A)"]
    del data["members"]["CB"]["GJ"]
    with pytest.raises(qgen.InputError, match="CB: it twists, so it needs GJ"):
        qgen.solve(data)["dz(A)"]


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"supports": {"C": "pin"}}, "mechanism: nodes B and A can move"),
        ({"supports": {"C": {"x": "fixed"}}}, "a grid has no 'x'. Use z, rotx, roty"),
        ({"loads": [{"node": "A", "Fy": -1}]}, "a grid has no 'Fy'"),
        ({"loads": [{"member": "BA", "lack_of_fit": 1}]}, "a grid has no 'lack_of_fit'"),
        ({"members": {"CB": BEAM, "BA": {"type": "bar", "EA": 1}}}, "no load across a grid"),
        ({"kind": "plane"}, 'nothing twists in a plane structure.*kind = "grid"'),
        (
            {
                "nodes": {"C": [0, 0], "B": [1, 0], "A": [2, 0]},
                "supports": {"C": "pin", "A": "pin"},
            },
            "can spin",
        ),
    ],
)
def test_refusals(changes, complaint):
    with pytest.raises(qgen.InputError, match=complaint):
        qgen.solve(reference("bent-cantilever-grid", **changes))


def in_pynite(data):
    model = FEModel3D()
    model.add_material("unit", E=1, G=1, nu=0.3, rho=0)
    for name, (x, y) in data["nodes"].items():
        model.add_node(name, x, y, 0)
        given = data["supports"].get(name, {})
        named = {"fixed": ("z", "rotx", "roty"), "pin": ("z",)}
        held = dict.fromkeys(named[given], "fixed") if isinstance(given, str) else given
        z, rx, ry = (held.get(axis) == "fixed" for axis in ("z", "rotx", "roty"))
        model.def_support(name, True, True, z, rx, ry, True)
        for axis, freedom in {"z": "DZ", "roty": "RY"}.items():
            if isinstance(held.get(axis), int):
                model.def_support_spring(name, freedom, held[axis])
    for name, beam in data["members"].items():
        model.add_section(name, A=1, Iy=beam["EI"], Iz=beam["EI"], J=beam["GJ"])
        model.add_member(name, name[0], name[1], "unit", name)
    for load in data["loads"]:
        for key in {"Fz", "Mx", "My"} & load.keys():
            if "node" in load:
                model.add_node_load(load["node"], key.upper(), load[key])
            else:
                model.add_member_pt_load(load["member"], key.upper(), load[key], load["at"])
        if "wz" in load:
            ends = load["wz"] if isinstance(load["wz"], list) else [load["wz"]] * 2
            model.add_member_dist_load(
                load["member"], "FZ", *ends, load.get("from"), load.get("to")
            )
    model.analyze_linear(check_stability=False, sparse=False)
    return model


@given(st.integers(0, 2**32).map(random.Random))
def test_pynite_agrees(chance):
    data = random_grid(chance, plain=True)
    for member in data["members"].values():
        member.pop("hinges", None)
    variant, peer = solved_variant(data, 0, {}), in_pynite(data)
    assume(all(len(member.sub_members) == 1 for member in peer.members.values()))
    for name, node in peer.nodes.items():
        theirs = {"dz": node.DZ, "rotx": node.RX, "roty": node.RY}
        if name == "A":
            theirs |= {"Rz": node.RxnFZ, "Rmx": node.RxnMX, "Rmy": node.RxnMY}
        for kind, values in theirs.items():
            ours = float(variant.value(f"{kind}({name})"))
            assert ours == pytest.approx(values["Combo 1"], rel=1e-7, abs=1e-9), f"{kind}({name})"
