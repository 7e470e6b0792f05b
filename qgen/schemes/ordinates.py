"""How an integral changes when a student's own ordinates or bar forces are put into it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from qgen.analysis.mechanics import EndMoment, Unknown
from qgen.analysis.statics import ForceSystem, Statics
from qgen.analysis.work import Term, elastic_terms, imposed_terms
from qgen.errors import InputError
from qgen.exact.number import ONE, ZERO, Number
from qgen.schemes.entries import Force
from qgen.structure.geometry import Arc
from qgen.structure.model import PointLoad
from qgen.structure.quantities import MemberQuantity, Quantity, axis_of

Bumps = list[tuple[ForceSystem, dict[int, float]]]
"""Local changes to a diagram, each with how much of it a unit error at each place calls for."""

_MOST = 30
_SINGULAR = 1e8


def bumps(statics: Statics, forces: Mapping[int, Force]) -> Bumps:
    """What redraws a diagram through wrong ordinates, and leaves the other nodes as they are."""
    kept: dict[int, ForceSystem] = {}
    responses = np.zeros((0, 0))
    for place, force in list(forces.items())[:_MOST]:
        if (bump := bump_at(statics, force.quantity)) is None:
            continue
        trial = kept | {place: bump}
        matrix = np.array(
            [[float(b.force(forces[n].quantity)) for b in trial.values()] for n in trial]
        )
        if matrix[-1, -1] and np.linalg.cond(matrix / np.abs(matrix).max(axis=0)) < _SINGULAR:
            kept, responses = trial, matrix
    rates = np.linalg.inv(responses).round(12)
    return [
        (bump, {n: x / forces[n].factor for n, x in zip(kept, row, strict=True) if x})
        for bump, row in zip(kept.values(), rates.tolist(), strict=True)
    ]


def work_change(
    virtual: ForceSystem,
    virtual_bumps: Bumps,
    real: Sequence[tuple[ForceSystem, float, int | None]],
    real_bumps: Bumps,
    *,
    imposed: bool,
    counts: Callable[[Term], bool],
) -> dict[tuple[int, ...], float]:
    """`real` holds the systems that make up the real one, each with its size and its variable.

    Only the terms that `counts` accepts are added up.
    """
    weights: dict[tuple[int, ...], float] = defaultdict(float)

    def add(work: float, first: Mapping[int, float], *second: Mapping[int, float]) -> None:
        for i, a in first.items() if work else ():
            for j, b in second[0].items() if second else [(None, 1.0)]:
                weights[(i,) if j is None else tuple(sorted((i, j)))] += work * a * b

    def work_of(terms: Iterator[Term]) -> float:
        return _work(filter(counts, terms))

    for bump, rates in real_bumps:
        add(work_of(elastic_terms(virtual, bump)), rates)
    for bump, rates in virtual_bumps:
        add(work_of(imposed_terms(bump)) * imposed, rates)
        for system, size, variable in real:
            work = work_of(elastic_terms(bump, system))
            add(work * size, rates)
            if variable is not None:
                add(work, rates, {variable: 1.0})
        for other, others in real_bumps:
            add(work_of(elastic_terms(bump, other)), rates, others)
    return weights


def _work(terms: Iterator[Term]) -> float:
    try:
        return sum(float(term.value) for term in terms)
    except InputError:  # a bump can twist a member that the real loads do not, and that has no GJ
        return 0.0


def bump_at(statics: Statics, force: Quantity) -> ForceSystem | None:
    """Out of equilibrium, as a diagram with a wrong ordinate is."""
    structure, sizes = statics.structure, dict[Unknown, Number]()
    if not isinstance(force, MemberQuantity):
        held = structure.supports[force.node].restraints
        springs = (r for r in held if r.stiffness is not None and r.direction[axis_of(force)])
        sizes = dict.fromkeys(springs, ONE)
    elif force.member.type != "beam" or force.kind == "T":
        sizes = {force.member: ONE}
    elif force.kind == "M" and force.end is not None:
        sizes = _across_the_node(statics, EndMoment(force.member, force.end))
    elif force.kind == "M" and not isinstance(force.member.shape, Arc):
        x, y = force.member.shape.chord
        across = (ONE, ZERO, ZERO) if structure.is_grid else (-y, x, ZERO)
        loadings = statics.carrying([PointLoad(force.member, force.at, across)]).loadings
        return ForceSystem(statics, [ZERO] * len(statics.unknowns), loadings)
    values = [sizes.get(unknown, ZERO) for unknown in statics.unknowns]
    return ForceSystem(statics, values, {}) if any(values) else None


def _across_the_node(statics: Statics, moment: EndMoment) -> dict[Unknown, Number]:
    """A moment runs on into the next beam, if only that one could take it."""
    structure, (member, node) = statics.structure, moment
    beams = [beam for beam in structure.rigid_members_at(node) if beam is not member]
    held = node in structure.supports and any(r.turns for r in structure.supports[node].restraints)
    if len(beams) != 1 or held or structure.is_grid:
        return {moment: ONE}
    in_line = (member.ends[0] == node) != (beams[0].ends[0] == node)
    return {moment: ONE, EndMoment(beams[0], node): ONE if in_line else -ONE}
