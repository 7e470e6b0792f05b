"""The equations of equilibrium that a person would write, in the order that they would.

`Statics` has found the forces already. This finds free bodies and pivots that show them one at a
time. The order depends only on the geometry, and is worked out in floats.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from qgen.analysis.free_bodies import Body, Link, Parts
from qgen.analysis.resultants import Action, Factor, Ratio, place_on
from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.exact.number import Vector
from qgen.structure.geometry import between
from qgen.structure.kinds import Kind
from qgen.structure.model import Load, Member
from qgen.structure.quantities import MemberQuantity, NodeQuantity, Quantity

_NOTHING = 1e-9
_LARGEST_GROUP = 6


class Balance(NamedTuple):
    """The forces on a body along an axis, or their moments about one."""

    body: Body
    whole: bool
    axis: int
    pivot: str | Link | None
    point: Vector | None
    forces: Sequence[Action]
    """The terms of the reactions and of the forces that were cut, which all systems share."""
    shares: dict[Quantity, float]


class Stage(NamedTuple):
    """Equations that give as many forces, once the earlier stages have given theirs."""

    balances: Sequence[Balance]
    finds: Sequence[Quantity]


class Equilibrium:
    def __init__(self, solution: Solution) -> None:
        self.solution, self.kind = solution, solution.structure.kind
        self.parts = parts = Parts(solution.statics, solution.slack, solution.redundants)
        every = [a for link in parts.links for a in link.actions[0]]
        every = [*(a for each in parts.reactions.values() for a in each), *every]
        forces = dict.fromkeys(action.force for action in every if action.force)
        self.unknowns = [x for x in forces if not parts.is_given(x, solution.redundants)]
        self.balances = [each for pair in self._bodies() for each in self._balances(*pair)]
        self._stages = list(self._ordered())

    def stages(self, system: ForceSystem) -> list[Stage]:
        """Those that lead to a reaction, or to the force in a tie."""
        kept: list[Stage] = []
        needed = {force for force in self.unknowns if not is_inner(force)}
        for stage in reversed(self._stages):
            if needed.intersection(stage.finds):
                kept.append(stage)
                needed |= {x for each in stage.balances for x in each.shares if system.force(x)}
        return kept[::-1]

    def idle(self, system: ForceSystem, loads: Sequence[Load]) -> set[Quantity]:
        """The forces that meet at a pin joint where nothing at all acts."""
        found: set[Quantity] = set()
        for node in self.solution.structure.nodes:
            if self.solution.structure.rigid_members_at(node):
                continue
            joint = Body([node])
            forces = {each.force for each in self.parts.forces_on(joint) if each.force}
            if not any(map(system.force, forces)) and not any(self.parts.loads_on(joint, loads)):
                found |= forces
        return found

    def terms(self, balance: Balance, loads: Sequence[Load]) -> list[Action]:
        """Each with its lever arm as a last factor."""
        body, axis, point = balance.body, balance.axis, balance.point
        loading = self.parts.loads_on(body, loads)
        return [*balance.forces, *_resolved(loading, self.kind, axis, point)]

    def _bodies(self) -> Iterator[tuple[Body, bool]]:
        """From the whole structure down to single joints, each with whether it is the whole."""
        parts, structure = self.parts, self.solution.structure
        ties = {link for link in parts.links if link.at is None}
        cut = {link for link in ties if link.actions[0][0].force not in self.unknowns}
        pieces = parts.bodies(cut)
        large = [body for body in pieces if len(body) > 1]
        found = {body: large == [body] for body in pieces}
        options = [
            {link, *others} for link in parts.links if link not in ties for others in (cut, ties)
        ]
        for node in (n for n in structure.nodes if not structure.rigid_members_at(n)):
            around = {link for link in parts.links if node in link.cells} | cut
            options += [around] * (len(parts.bodies(around)) > len(pieces) + 1)
        for option in (*options, ties, set(parts.links)):
            found |= {body: found.get(body, False) for body in parts.bodies(option)}
        return iter(found.items())

    def _balances(self, body: Body, whole: bool) -> Iterator[Balance]:
        parts, structure = self.parts, self.solution.structure
        pivots: dict[str | Link, Vector] = {}
        for node in sorted(
            structure.supports, key=lambda n: -len(structure.supports[n].restraints)
        ):
            pivots |= {node: structure.nodes[node]} if node in body else {}
        for link in parts.links:
            if (link.cells[0] in body) != (link.cells[1] in body):
                nodes = [cell for cell in link.cells if isinstance(cell, str)]
                pivots |= {node: structure.nodes[node] for node in nodes}
                if link.at is not None and not nodes:
                    pivots[link] = place_on(parts.statics, link.member, link.at)
        pivots |= {node: x for node, x in structure.nodes.items() if whole and node in body}
        if len(body) == 1 and isinstance(joint := next(iter(body)), str):
            pivots = {joint: structure.nodes[joint]} if structure.has_rotation(joint) else {}
        actions = list(parts.forces_on(body))
        ways: list[tuple[int, str | Link | None, Vector | None]]
        ways = [(axis, None, None) for axis in range(self.kind.translations)]
        ways += ((axis, *x) for x in pivots.items() for axis in range(self.kind.translations, 3))
        for axis, pivot, point in ways:
            shares: dict[Quantity, float] = {}
            forces = list(_resolved(actions, self.kind, axis, point))
            for term in (each for each in forces if each.force in self.unknowns):
                assert term.force is not None
                share = term.sign * math.prod(map(_size, term.factors))
                shares[term.force] = shares.get(term.force, 0) + share
            shares = {force: share for force, share in shares.items() if abs(share) > _NOTHING}
            if shares:
                yield Balance(body, whole, axis, pivot, point, forces, shares)

    def _ordered(self) -> Iterator[Stage]:
        waiting, last = dict.fromkeys(self.unknowns), Body()
        while not all(map(is_inner, waiting)):
            left = [(b, [x for x in b.shares if x in waiting]) for b in self.balances]
            left = [pair for pair in left if pair[1]]
            outer = [pair for pair in left if not any(map(is_inner, pair[0].shares))]
            for equations, most in ((outer, 2), (left, _LARGEST_GROUP)):
                if stage := _next_stage(equations, most, last):
                    break
            else:
                stage = _together(left, list(waiting)) or Stage([], list(waiting))
            last = stage.balances[-1].body if stage.balances else last
            yield stage
            waiting = {force: None for force in waiting if force not in stage.finds}


class _Sections:
    """Every system of forces is cut at the same few places."""

    def __init__(self, solution: Solution) -> None:
        self._solution = solution
        self._cuts: dict[Member, list[tuple[Parts, Link, list[Body]]]] = defaultdict(list)

    def at(self, force: MemberQuantity) -> tuple[Parts, Link, list[Body]]:
        """The parts, the link there, and the bodies left when it and every tie are cut."""
        for cut in (cuts := self._cuts[force.member]):
            if cut[1].at == force.at:
                return cut
        parts = Parts(self._solution.statics, self._solution.slack, [force])
        (link,) = (x for x in parts.links if x.member is force.member and x.at == force.at)
        cuts.append((parts, link, parts.bodies({link, *(x for x in parts.links if x.at is None)})))
        return cuts[-1]


_sections_of = lru_cache(maxsize=4)(_Sections)


def across_a_section(
    solution: Solution, system: ForceSystem, loads: Sequence[Load], force: MemberQuantity
) -> tuple[Parts, Body, list[Action]] | None:
    """The side with the fewer forces, and terms that add up to an internal force in a beam.

    None if the beam is part of a closed ring.
    """
    (parts, link, bodies), kind = _sections_of(solution).at(force), solution.structure.kind
    options = []
    for cell, own in zip(link.cells, link.actions, strict=True):
        if set(link.cells) <= (body := next(each for each in bodies if cell in each)):
            return None
        acting = [x for x in parts.forces_on(body, link) if x.force and system.force(x.force)]
        acting += parts.loads_on(body, loads)
        terms = [
            term._replace(sign=-way.sign * term.sign, factors=(*term.factors, *way.factors))
            for way in own
            if way.force and way.force.kind == force.kind
            for term in _resolved(acting, kind, way.axis, way.point)
        ]
        options.append((body, terms))
    return parts, *min(options, key=lambda option: (len(option[1]) or 99, len(option[0])))


def _resolved(
    actions: Iterable[Action], kind: Kind, axis: int, point: Vector | None
) -> Iterator[Action]:
    for action in actions:
        if action.axis == axis:
            yield action
        elif point is not None and kind.turns(axis) and not kind.turns(action.axis):
            dx, dy = between(point, action.point)
            arm = (-dy, dx)[action.axis] if kind.translations == 2 else (dy, -dx)[axis - 1]
            if arm:
                yield Action(
                    action.axis, action.point, action.sign, (*action.factors, arm), action.force
                )


def _size(factor: Factor) -> float:
    return float(factor.top) / float(factor.bottom) if isinstance(factor, Ratio) else float(factor)


def is_inner(force: Quantity) -> bool:
    """A force across a hinge or a release, which is wanted only on the way to another."""
    return isinstance(force, MemberQuantity) and force.member.type == "beam"


def _next_stage(
    left: Sequence[tuple[Balance, list[Quantity]]], most: int, last: Body
) -> Stage | None:
    """One equation if one will do, or else up to `most` together."""
    if singles := [pair for pair in left if len(pair[1]) == 1]:
        balance, finds = min(singles, key=partial(_awkwardness, last))
        return Stage([balance], finds)
    groups = sorted((unknowns for _, unknowns in left if len(unknowns) <= most), key=len)
    return next(filter(None, (_together(left, group) for group in groups)), None)


def _awkwardness(last: Body, pair: tuple[Balance, list[Quantity]]) -> tuple[int, ...]:
    """Beams before joints, one joint finished before the next, and then the simplest."""
    balance, (force,) = pair
    joints = not balance.whole and all(isinstance(cell, str) for cell in balance.body)
    return (
        *(is_inner(force), any(map(is_inner, balance.shares))),
        not (joints and len(balance.shares) == 1 and isinstance(force, NodeQuantity)),
        *(joints, joints and balance.body != last),
        *(len(balance.shares), not balance.whole, balance.pivot is not None),
    )


def _together(
    left: Sequence[tuple[Balance, list[Quantity]]], group: list[Quantity]
) -> Stage | None:
    chosen: list[Balance] = []
    rows: list[list[float]] = []
    for balance, unknowns in left:
        if set(unknowns) <= set(group):
            row = [balance.shares.get(force, 0) for force in group]
            if np.linalg.matrix_rank([*rows, row], _NOTHING) > len(rows):
                chosen.append(balance)
                rows.append(row)
    return Stage(chosen, group) if len(rows) == len(group) else None
