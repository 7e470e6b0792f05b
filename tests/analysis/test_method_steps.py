"""Intermediate quantities, and virtual displacements."""

import random

import pytest
from hypothesis import assume, given, reject
from hypothesis import strategies as st
from sympy import Rational, pi, simplify

import qgen
from qgen.analysis.mechanism import Mechanism
from qgen.exact.number import rational
from qgen.questions import confirming
from qgen.solving import solved_variant
from qgen.structure.geometry import between, inner
from qgen.structure.quantities import REACTIONS, axis_of
from tests.support.helpers import beam, reference
from tests.support.random_structures import (
    every_quantity,
    random_grid,
    random_structure,
    random_truss,
)
from tests.support.variants import agrees

CHANCES = st.integers(0, 2**32).map(random.Random)
STEPS = {
    "degree": 1,
    "released(M(AD, A))": -40,
    "unit(M(AD, A))": 4,
    "unit(M(AD, D), 1)": 2,
    "unit(Ry(A))": -1,
    "unit(M(AD, A), dy(D))": 2,
    "flexibility(1, 0)": Rational(-400, 3) / 8000,
    "flexibility(1, 1)": Rational(64, 3) / 8000 + Rational(2, 16000),
    "term(flexibility(1, 1), BC)": Rational(2, 16000),
    "term(flexibility(1, 1), DB)": Rational(8, 3) / 8000,
    "term(flexibility(1, 0), AD)": Rational(-400, 3) / 8000,
}


@pytest.mark.parametrize(("text", "value"), STEPS.items())
def test_the_steps_of_the_stayed_cantilever(text, value):
    assert qgen.solve(reference("stayed-cantilever"))[text] == value


@pytest.mark.parametrize("text", STEPS)
def test_a_wrong_step_is_caught_by_the_second_method(monkeypatch, text):
    case = solved_variant(reference("stayed-cantilever"), 0, {})
    asked, true = case.asked(text), confirming.value_of
    confirming.confirm(case, [asked])
    error = rational(10_001, 10_000)
    monkeypatch.setattr(
        confirming, "value_of", lambda s, a: true(s, a) * (error if a is asked else 1)
    )
    with pytest.raises(confirming.DisagreementError):
        confirming.confirm(case, [asked])


def test_stresses():
    section = {"EI": None, "E": 200e6, "I": 1e-4, "A": 0.01, "depth": 0.3}
    loads = [{"member": "AB", "wy": -12}, {"node": "B", "Fx": -50}]
    solution = qgen.solve(beam({"A": 0, "B": 4}, {"A": "fixed", "B": "roller"}, loads, AB=section))
    assert solution["stress(AB)"] == -5000
    assert solution["bending_stress(AB)"] == 24 * 1500  # wL²/8, hogging
    assert solution["bending_stress(AB, 2)"] == 12 * 1500


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("stress(BC)", "needs E and A on BC"),
        ("bending_stress(AD)", "needs E, I and depth"),
        ("flexibility(2, 1)", "1 redundant, so there is no system 2"),
        ("flexibility(0, 1)", "write it like"),
        ("released(dy(B))", "not a reaction"),
        ("unit(Ry(A), Ry(A))", "write it like"),
        ("term(Ry(A), AD)", "not a flexibility or a movement"),
        ("term(dy(D), D)", "member or support 'D'"),
        ("term(dy(D))", "write it like"),
        ("term(dy(D), BC, N)", "BC is not a beam"),
        ("term(dy(D), AD, T)", "internal force 'T'"),
        ("term(dy(D), A, M)", "member 'A'"),
        ("relased(Ry(A))", "Did you mean 'released'"),
    ],
)
def test_refusals(text, complaint):
    with pytest.raises(qgen.InputError, match=complaint):
        qgen.solve(reference("stayed-cantilever"))[text]


def forces_of(case):
    return [
        q
        for q in map(case.quantity, every_quantity(case.structure))
        if q.kind in (*REACTIONS, *"NVMT")
    ]


@given(CHANCES, st.sampled_from([random_structure, random_truss, random_grid]))
def test_the_stiffness_solver_confirms_the_steps_of_any_structure(chance, make):
    try:
        case = solved_variant(make(chance), 0, {})
    except qgen.InputError:
        reject()
    count, movement = len(case.solution.redundants), f"{case.structure.kind.movements[0]}(B)"
    assume(count <= 6)
    texts = ["degree"]
    for force in (each.text for each in chance.sample(forces_of(case), 3)):
        texts += [f"released({force})", f"unit({force}, {movement})"]
        texts += [f"unit({force}, {n})" for n in range(1, count + 1)]
    if not any(equation.rigid for equation in case.solution.equations):
        texts += [f"flexibility({i}, {j})" for i in range(1, count + 1) for j in range(count + 1)]
    assert confirming.confirm(case, map(case.asked, texts)) <= 1e-4


@given(CHANCES, st.sampled_from([random_structure, random_truss, random_grid]))
def test_the_terms_of_any_sum_are_confirmed_and_add_up_to_it(chance, make):
    try:
        case = solved_variant(make(chance), 0, {})
    except qgen.InputError:
        reject()
    count, structure = len(case.solution.redundants), case.structure
    assume(count <= 6)
    sums = [f"{structure.kind.movements[0]}(B)"]
    sums += [f"rot({x.name}, {x.ends[0]})" for x in structure.ties[:1] if x.type == "bar"]
    if count and not any(equation.rigid for equation in case.solution.equations):
        sums += ["flexibility(1, 0)", f"flexibility({count}, 1)"]
    for whole in sums:
        terms = [f"term({whole}, {where})" for where in (*structure.members, *structure.supports)]
        assert confirming.confirm(case, map(case.asked, terms)) <= 1e-4
        assert not sum(map(case.value, terms)) - case.value(whole)
        for member in structure.beams[:2]:
            integrals = [f"term({whole}, {member.name}, {x})" for x in structure.kind.actions]
            assert confirming.confirm(case, map(case.asked, integrals)) <= 1e-4


def test_the_bending_and_torsion_of_a_quarter_circle():
    """A load at the tip gives M = PR sin θ and T = PR(1 − cos θ)."""
    arc = {"type": "beam", "EI": 3000, "GJ": 2000, "centre": [0, 0], "turn": "ccw"}
    solution = qgen.solve(
        {
            "kind": "grid",
            "nodes": {"A": [2, 0], "B": [0, 2]},
            "members": {"AB": arc},
            "supports": {"A": "fixed"},
            "loads": [{"node": "B", "Fz": -10}],
        }
    )
    assert solution["term(dz(B), AB, M)"] == -80 * (pi / 4) / 3000
    assert simplify(solution["term(dz(B), AB, T)"] + 80 * (3 * pi / 4 - 2) / 2000) == 0


def test_the_terms_of_a_deflection_on_a_spring_that_settles():
    supports = {"A": "pin", "C": {"y": 500}}
    loads = [{"node": "B", "Fy": -12}, {"support": "C", "dy": -0.01}]
    solution = qgen.solve(beam({"A": 0, "B": 2, "C": 4}, supports, loads))
    assert solution["term(dy(B), AB)"] == Rational(-12 * 4**3, 48 * 8000) / 2  # half of PL³/48EI
    assert solution["term(dy(B), C)"] == -(Rational(6, 500) + Rational(1, 100)) / 2


def determinate(chance, make):
    data = make(chance)
    if make is random_truss:
        data["members"] = dict(list(data["members"].items())[: 2 * len(data["nodes"]) - 4])
    else:
        data["members"] = dict(list(data["members"].items())[: len(data["nodes"]) - 1])
        data["supports"] = {"A": "fixed"}
    data["loads"] = [x for x in data["loads"] if x.get("member") in (None, *data["members"])]
    try:
        return solved_variant(data, 0, {})
    except qgen.InputError:  # a support that no bar reaches
        reject()


@given(CHANCES, st.sampled_from([random_structure, random_truss, random_grid]))
def test_a_mechanism_strains_nothing_and_gives_the_force(chance, make):
    case = determinate(chance, make)
    structure, quantity = case.structure, chance.choice(forces_of(case))
    assume(
        quantity.kind not in REACTIONS
        or any(r.direction[axis_of(quantity)] for r in structure.supports[quantity.node].restraints)
    )
    mechanism = Mechanism(case.solution, quantity)
    assert agrees(case, quantity, float(mechanism.value))
    for restraint in structure.restraints:
        moved = sum(
            a * b
            for a, b in zip(mechanism.at_node(restraint.node), restraint.direction, strict=True)
        )
        freed = quantity.kind in REACTIONS and quantity.node == restraint.node
        assert moved == (restraint.direction[axis_of(quantity)] if freed else 0)
    for member in structure.members.values():
        cut = member is getattr(quantity, "member", None)
        first, second = (mechanism.at_node(end) for end in member.ends)
        (dx, dy), chord = member.shape.chord, member.shape.chord
        if member.type != "beam":
            assert inner(between(first[:2], second[:2]), chord) == member.length * cut
        elif not cut and structure.is_grid:
            assert second == (first[0] + first[1] * dy - first[2] * dx, *first[1:])
        elif not cut:
            assert second == (first[0] - first[2] * dy, first[1] + first[2] * dx, first[2])


def test_the_mechanism_for_a_moment_in_a_span():
    case = solved_variant(
        beam({"A": 0, "B": 10}, {"A": "pin", "B": "roller"}, [{"member": "AB", "wy": -3}]), 0, {}
    )
    mechanism = Mechanism(case.solution, case.quantity("M(AB, 4)"))
    assert [link.movement[2] for link in mechanism.links()] == [rational(-3, 5), rational(2, 5)]
    assert [(t.size, t.movement) for t in mechanism.terms] == [
        (-12, rational(-6, 5)),
        (-18, rational(-6, 5)),
    ]
    assert mechanism.value == 36


def test_an_indeterminate_structure_has_no_such_mechanism():
    case = solved_variant(reference("stayed-cantilever"), 0, {})
    with pytest.raises(qgen.InputError, match="need a determinate structure"):
        Mechanism(case.solution, case.quantity("Ry(A)"))
