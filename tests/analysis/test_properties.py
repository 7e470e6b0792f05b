"""What must hold for any structure."""

import random
import re
from itertools import combinations

import numpy as np
import pytest
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st

from benchmarks.pynite_model import CASE, solve_with_pynite
from qgen import InputError
from qgen.analysis.solution import Solution, analyse
from qgen.exact.number import total
from qgen.solving import solved_variant
from qgen.structure import model
from qgen.structure.geometry import Arc
from qgen.structure.quantities import REACTIONS, reactions
from qgen.structure.writing import exactly, plainly, structure_mapping
from tests.support.random_structures import (
    every_quantity,
    random_grid,
    random_structure,
    random_truss,
)
from tests.support.variants import agrees

CHANCES = st.integers(0, 2**32).map(random.Random)
FRAMES = CHANCES.map(random_structure)
ANY = FRAMES | CHANCES.map(random_truss) | CHANCES.map(lambda c: random_truss(c, cables=True))
GRIDS = CHANCES.map(random_grid)


def solved(data):
    try:
        return solved_variant(data, 0, {})
    except InputError as error:
        if not re.search("would be infinite|can spin", str(error)):
            raise
        reject()


@settings(max_examples=100)
@given(ANY | GRIDS)
def test_the_stiffness_solver_agrees(data):
    variant = solved(data)
    assert variant.stiffness.confirms_slack()
    for text in every_quantity(variant.structure):
        assert agrees(variant, variant.quantity(text), float(variant.value(text))), text


def point_on(member, s):
    """As complex numbers, with the tangent there."""
    shape = member.shape
    start, chord = (complex(*map(float, vector)) for vector in (shape.start, shape.chord))
    if not isinstance(shape, Arc):
        return start + chord / abs(chord) * s, chord / abs(chord) + 0 * s
    centre = complex(*map(float, shape.centre))
    radial = (start - centre) * np.exp(1j * shape.turn * s / abs(start - centre))
    return centre + radial, 1j * shape.turn * radial / abs(radial)


def applied_forces(structure):
    """(point, force, couple), with distributed loads cut into many small forces."""
    for load in structure.loads:
        if isinstance(load, model.DistributedLoad):
            start, end, count = float(load.start), float(load.end), 20_000
            share = (np.arange(count) + 0.5) / count
            point, tangent = point_on(load.member, start + (end - start) * share)
            way = {"x": 1, "y": 1j, "n": 1j * tangent}[load.direction]
            w = np.interp(share, [0, 1], [float(each) for each in load.intensity])
            across = abs((tangent / way).imag) if load.projected else 1
            yield point, w * way * across * (end - start) / count, 0
        elif isinstance(load, model.NodeLoad | model.PointLoad):
            point = (
                complex(*map(float, structure.nodes[load.node]))
                if isinstance(load, model.NodeLoad)
                else point_on(load.member, float(load.at))[0]
            )
            yield point, complex(*map(float, load.components[:2])), float(load.components[2])


@given(ANY)
def test_the_reactions_balance_the_loads(data):
    variant = solved(data)
    forces = list(applied_forces(variant.structure))
    for node in data["supports"]:
        x, y, couple = (float(variant.value(f"{kind}({node})")) for kind in ("Rx", "Ry", "Rm"))
        forces.append((complex(*data["nodes"][node]), complex(x, y), couple))
    size = 1e-9 + sum(np.abs(force).sum() + abs(couple) for _, force, couple in forces)
    assert abs(sum(np.sum(force) for _, force, _ in forces)) < 1e-7 * size
    assert abs(sum(np.sum((np.conj(p) * f).imag) + c for p, f, c in forces)) < 1e-6 * size


@given(CHANCES)
def test_maxwells_reciprocity_holds_exactly(chance):
    data = random_structure(chance, linear=True)
    freedoms = [
        (node, *pair)
        for node in data["nodes"]
        for pair in (("Fx", "dx"), ("Fy", "dy"), ("M", "rot"))
    ]
    first, second = chance.sample(freedoms, 2)

    def movement(at, under):
        return solved(data | {"loads": [{"node": under[0], under[1]: 1}]}).value(
            f"{at[2]}({at[0]})"
        )

    assert movement(first, second) == movement(second, first)


@given(ANY | GRIDS, CHANCES)
def test_any_choice_of_redundants_gives_exactly_the_same_answers(data, chance):
    variant = solved(data)
    usual, structure = variant.solution, variant.structure
    assume(0 < len(usual.redundants) <= 4)
    quantities = [variant.quantity(text) for text in every_quantity(structure)]
    forces = [each for each in quantities if each.kind in (*REACTIONS, *"NVMT")]
    chance.shuffle(forces)
    chosen = []
    for candidate in forces:
        if len(chosen) < len(usual.redundants):
            rows = [[float(u.force(q)) for u in usual.unit_systems] for q in (*chosen, candidate)]
            chosen += [candidate] * int(np.linalg.matrix_rank(rows, tol=1e-6) > len(chosen))
    other = Solution(structure, chosen, usual.slack)
    assert list(other.redundants) == chosen
    for quantity in chance.sample([q for q in quantities if q.kind not in ("Mmax", "Mmin")], 8):
        assert other.value(quantity) == usual.value(quantity), quantity.text


@given(CHANCES.map(lambda c: random_structure(c, plain=True)) | CHANCES.map(random_truss))
def test_pynite_agrees_on_straight_members(data):
    data["loads"] = [load for load in data["loads"] if "lack_of_fit" not in load]
    variant, peer = solved(data), solve_with_pynite(data)
    # PyNite joins a member to any node that it passes through.
    assume(all(len(member.sub_members) == 1 for member in peer.members.values()))
    for name, node in peer.nodes.items():
        theirs = {"dx": node.DX, "dy": node.DY}
        if name in data["supports"]:
            theirs |= {"Rx": node.RxnFX, "Ry": node.RxnFY, "Rm": node.RxnMZ}
        for kind, values in theirs.items():
            ours = float(variant.value(f"{kind}({name})"))
            assert ours == pytest.approx(values[CASE], rel=1e-7, abs=1e-8), f"{kind}({name})"


@given(CHANCES.map(lambda c: random_truss(c, cables=True)))
def test_no_other_set_of_slack_cables_would_do(data):
    structure = solved(data).structure
    cables = [member for member in structure.members.values() if member.type == "cable"]
    found = analyse(structure)
    for count in range(len(cables) + 1):
        for slack in map(frozenset, combinations(cables, count)):
            trial = Solution(structure, (), slack)
            if all(float(trial.cable_margin(cable)) >= 0 for cable in cables):
                assert not total(
                    (a - b) ** 2
                    for a, b in zip(trial.final.values, found.final.values, strict=True)
                )


@given(FRAMES | GRIDS)
def test_a_structure_written_out_reads_back_the_same(data):
    variant = solved(data)
    exact, rounded = (
        solved(structure_mapping(variant.structure, how)) for how in (exactly, plainly)
    )
    for text in (each.text for each in reactions(variant.structure)):
        assert exact.value(text) == variant.value(text)
        assert float(rounded.value(text)) == pytest.approx(float(variant.value(text)), abs=1e-9)
