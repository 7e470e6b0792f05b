"""A plane structure of straight members, solved by PyNite. The tests use it as a peer too."""

from typing import Any

from Pynite import FEModel3D

from benchmarks.problems import Answers, Problem

CASE = "Combo 1"
_HELD = {"fixed": ("x", "y", "rot"), "pin": ("x", "y"), "roller": ("y",)}
_FREEDOMS = {"x": "DX", "y": "DY", "rot": "RZ"}
_FORCES = {"Fx": "FX", "Fy": "FY", "M": "MZ"}
_NEARLY_RIGID = 1e13


def solve(problem: Problem) -> Answers:
    nodes = solve_with_pynite(problem.structure).nodes
    return nodes[problem.support].RxnFY[CASE], nodes[problem.node].DY[CASE]


def solve_with_pynite(structure: dict[str, Any]) -> FEModel3D:
    model = FEModel3D()
    model.add_material("unit", E=1, G=1, nu=0.3, rho=0)
    for name, (x, y) in structure["nodes"].items():
        model.add_node(name, x, y, 0)
    turning = set()
    for name, member in structure["members"].items():
        EI = member.get("EI", 1)
        model.add_section(name, A=member.get("EA", _NEARLY_RIGID), Iy=EI, Iz=EI, J=1)
        ends = member.get("ends", name)
        model.add_member(name, *ends, "unit", name)
        hinges = member.get("hinges", "") if member["type"] == "beam" else ends
        if hinges:
            model.def_releases(name, Rzi=ends[0] in hinges, Rzj=ends[1] in hinges)
        turning |= set(ends) - set(hinges)
    for name in structure["nodes"]:
        _support(model, name, structure["supports"].get(name, {}), turns=name in turning)
    for load in structure["loads"]:
        _load(model, load)
    # The dense solver without the stability check is PyNite's fastest way at this size.
    model.analyze_linear(check_stability=False, sparse=False)
    return model


def _support(model: FEModel3D, node: str, support: str | dict[str, Any], *, turns: bool) -> None:
    held = dict.fromkeys(_HELD[support], "fixed") if isinstance(support, str) else support
    x, y, rot = (held.get(axis) == "fixed" for axis in _FREEDOMS)
    model.def_support(node, x, y, True, True, True, rot or not turns)
    for axis, stiffness in held.items():
        if stiffness != "fixed":
            model.def_support_spring(node, _FREEDOMS[axis], stiffness)


def _load(model: FEModel3D, load: dict[str, Any]) -> None:
    for key, direction in _FORCES.items():
        if key in load and "node" in load:
            model.add_node_load(load["node"], direction, load[key])
        elif key in load:
            model.add_member_pt_load(load["member"], direction, load[key], load["at"])
    for key, direction in (("wx", "FX"), ("wy", "FY")):
        if key in load:
            first, last = load[key] if isinstance(load[key], list) else (load[key],) * 2
            limits = load.get("from"), load.get("to")
            model.add_member_dist_load(load["member"], direction, first, last, *limits)
