"""The virtual work in one member or support, by quadrature of the stiffness solver's forces."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from qgen.stiffness.beam import INSIDE, Array, M, N, V
from qgen.stiffness.results import StiffnessSolution
from qgen.structure import model

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(20)


@dataclass(frozen=True)
class Combination:
    """A system of forces, as a weighted sum of solved cases. Members are known by name."""

    cases: Sequence[tuple[float, StiffnessSolution]]

    def plus(self, weight: float, other: Combination) -> Combination:
        return Combination([*self.cases, *((weight * size, case) for size, case in other.cases)])

    def states(self, name: str, s: Array) -> Array:
        found = np.zeros((len(s), 7))
        for weight, case in self.cases:
            beam, start = case.response.beams[case.structure.members[name]]
            found += weight * beam.states(start, s)
        return found

    def limits(self, name: str) -> set[float]:
        """The places along a beam between which its forces are smooth."""
        beams = (case.response.beams[case.structure.members[name]][0] for _, case in self.cases)
        return {place for beam in beams for place in beam.smooth_between()}

    def tension(self, name: str) -> float:
        found = 0.0
        for weight, case in self.cases:
            member = case.structure.members[name]
            if member not in case.response.slack:
                found += weight * case.response.taut_tensions[member]
        return found

    def reaction(self, restraint: model.Restraint) -> float:
        direction = [float(x) for x in restraint.direction]
        return sum(
            weight * float(case.response.reactions[restraint.node] @ direction)
            for weight, case in self.cases
        )


def work_in(
    structure: model.Structure,
    where: str,
    virtual: Combination,
    real: Combination,
    loads: Sequence[model.Load],
) -> float:
    """`loads` supplies any strains and movements that are imposed beside those of `real`."""
    if where not in structure.members:
        return _at_support(structure.supports[where], virtual, real, loads)
    member = structure.members[where]
    own = [load for load in loads if getattr(load, "member", None) is member]
    if member.type == "beam":
        return _in_beam(member, virtual, real, own)
    strain = real.tension(where) / float(member.EA or 1) + _free_strain(member, own)
    return virtual.tension(where) * strain * float(member.length)


def integral_in(
    member: model.Member, action: str, virtual: Combination, real: Combination
) -> float:
    """The work of one of a beam's internal forces on the strain that the same force causes."""
    column = {"M": M, "N": N, "T": N, "V": V}[action]
    return _in_beam(member, virtual, real, (), columns=[column])


def _at_support(
    support: model.Support, virtual: Combination, real: Combination, loads: Sequence[model.Load]
) -> float:
    work = 0.0
    for restraint in support.restraints:
        r = virtual.reaction(restraint)
        if restraint.stiffness is not None:
            work += r * real.reaction(restraint) / float(restraint.stiffness)
        for load in loads:
            if isinstance(load, model.SupportMovement) and load.node == restraint.node:
                pairs = zip(restraint.direction, load.movement, strict=True)
                work -= r * sum(float(a) * float(b) for a, b in pairs)
    return work


def _in_beam(
    member: model.Member,
    virtual: Combination,
    real: Combination,
    loads: Sequence[model.Load],
    columns: Sequence[int] = (M, N, V),
) -> float:
    name, work = member.name, 0.0
    # In a grid the solver's N is the torque.
    stiffnesses = {M: member.EI, N: member.GJ if member.in_grid else member.EA, V: member.GAv}
    for low, high in pairwise(sorted(virtual.limits(name) | real.limits(name))):
        half = (high - low) / 2
        s = low + half * (1 + _POINTS)
        forces, strains = real.states(name, s), np.zeros((len(s), 7))
        for action, stiffness in stiffnesses.items():
            if stiffness is not None and action in columns:
                strains[:, action] = forces[:, action] / float(stiffness)
        strains[:, N] += _free_strain(member, loads)
        strains[:, M] += _free_curvature(member, loads)
        work += half * float(_WEIGHTS @ (virtual.states(name, s) * strains).sum(axis=1))
    for load in loads:
        if isinstance(load, model.Kink):
            behind = np.array([float(load.at) - INSIDE * float(member.length)])
            work += float(virtual.states(name, behind)[0, M]) * float(load.angle)
    return work


def _free_strain(member: model.Member, loads: Sequence[model.Load]) -> float:
    strain = 0.0
    for load in loads:
        if isinstance(load, model.LackOfFit):
            strain += float(load.excess) / float(member.length)
        elif isinstance(load, model.Temperature) and not member.in_grid:
            strain += float(member.expansion or 0) * (float(load.top) + float(load.bottom)) / 2
    return strain


def _free_curvature(member: model.Member, loads: Sequence[model.Load]) -> float:
    heated = (load for load in loads if isinstance(load, model.Temperature))
    difference = sum(float(load.bottom) - float(load.top) for load in heated)
    return float(member.expansion or 0) * difference / float(member.depth or 1)
