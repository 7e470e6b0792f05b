"""Quantities from the stiffness solver, and whether they confirm another answer."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property
from itertools import pairwise

import numpy as np

from qgen.stiffness.beam import INSIDE, PHI, Array, Dislocation, M, N, U, V, W
from qgen.stiffness.solver import respond
from qgen.structure.model import Member, Structure
from qgen.structure.quantities import (
    EXTREMES,
    FAMILIES,
    MOVEMENTS,
    REACTIONS,
    Family,
    MemberQuantity,
    NodeQuantity,
    Quantity,
    axis_of,
    side_of,
)

AGREEMENT, LOOSEST_AGREEMENT = 1e-7, 1e-4
"""As shares of the greatest value of the same kind in the structure. Very unequal stiffnesses
cost a floating-point solver figures, and move the demand from the first towards the second."""
_ROUNDING = 1e-14
# Where nothing is strained, or nothing moves, there is only rounding noise to compare.
_LEAST_FORCE, _LEAST_ROTATION = 1e-7, 1e-15
_STATE = {"N": N, "T": N, "V": V, "M": M}
_SAMPLES = 25


class StiffnessSolution:
    def __init__(
        self,
        structure: Structure,
        slack: Collection[Member] = (),
        dislocations: Collection[Dislocation] = (),
    ) -> None:
        self.structure, self.response = structure, respond(structure, slack, dislocations)

    def value(self, quantity: Quantity) -> float:
        response = self.response
        if isinstance(quantity, NodeQuantity):
            source = response.reactions if quantity.kind in REACTIONS else response.movements
            return float(source[quantity.node][axis_of(quantity)])
        member = quantity.member
        if member.type != "beam":
            if FAMILIES[quantity.kind] == "translation":
                return float(response.movements[str(quantity.end)][axis_of(quantity)])
            return self._tie_value(quantity.kind, member)
        if quantity.kind in EXTREMES:
            return self._extreme(member, side_of(quantity))
        s = min(float(quantity.at), float(member.length) * (1 - INSIDE))
        (state,) = self._states(member, np.array([s]))
        if quantity.kind in MOVEMENTS:
            return float(response.beams[member][0].movement(state, s)[axis_of(quantity)])
        return float(state[_STATE[quantity.kind]])

    def greatest_moment(self, quantity: MemberQuantity) -> float:
        """Its size or, for an extreme, the greatest size of either sign in the member."""
        if quantity.kind not in EXTREMES:
            return abs(self.value(quantity))
        return max(abs(self._extreme(quantity.member, side)) for side in (1, -1))

    def confirms_slack(self) -> bool:
        """Whether the slack cables are loose and the others pull, which fixes the solution."""
        return all(
            (-tension if member in self.response.slack else tension) >= -self.allowance("force")
            for member, tension in self.response.taut_tensions.items()
            if member.type == "cable"
        )

    def deflections(self, member: Member) -> Array:
        """The translations at even steps along a beam, or at each end of a bar or cable."""
        if member.type != "beam":
            moved = [self.response.movements[end] for end in member.ends]
        else:
            beam = self.response.beams[member][0]
            moved = [beam.movement(z, s) for s, z in zip(*self._sampled[member], strict=True)]
        return np.array(moved)[:, : self.structure.kind.translations]

    @cached_property
    def size(self) -> float:
        """The structure's greater overall dimension."""
        points = [[float(x) for x in point] for point in self.structure.nodes.values()]
        return float(np.ptp(points, axis=0).max())

    @cached_property
    def scales(self) -> dict[Family, float]:
        """The greatest value of each kind anywhere in the structure."""
        response = self.response
        z = np.abs(np.vstack([np.zeros(7), *(z for _, z in self._sampled.values())])).max(axis=0)
        moved = np.abs(list(response.movements.values())).max(axis=0)
        held = np.abs(list(response.reactions.values())).max(axis=0)
        ties = [abs(self._tie_value("N", member)) for member in response.taut_tensions]
        split, grid = self.structure.kind.translations, self.structure.is_grid
        forces, moments = ([V], [M, N]) if grid else ([V, N], [M])
        shifts, turns = ([W], [PHI, U]) if grid else ([W, U], [PHI])
        translation = float(max(*z[shifts], *moved[:split]))
        return {
            "force": float(max(*z[forces], *held[:split], *ties)),
            "moment": float(max(*z[moments], *held[split:])),
            "translation": translation,
            "rotation": float(max(*z[turns], *moved[split:], translation / self.size)),
        }

    def allowance(self, family: Family) -> float:
        """How far another method's answer of this kind may be from this solver's."""
        size = self.size
        force = max(self.scales["force"], self.scales["moment"] / size, _LEAST_FORCE)
        noise = _ROUNDING * self.response.locked_force / force
        share = min(max(AGREEMENT, noise), LOOSEST_AGREEMENT)
        if family in ("translation", "rotation"):
            allowed = share * self.scales["rotation"] + _LEAST_ROTATION
        else:
            allowed = share * force + _LEAST_FORCE
        return allowed * (size if family in ("translation", "moment") else 1)

    @cached_property
    def _sampled(self) -> dict[Member, tuple[Array, Array]]:
        steps = np.linspace(0, 1 - INSIDE, _SAMPLES)
        places = {member: steps * float(member.length) for member in self.response.beams}
        return {member: (s, self._states(member, s)) for member, s in places.items()}

    def _states(self, member: Member, s: Array) -> Array:
        beam, start = self.response.beams[member]
        return beam.states(start, s)

    def _tie_value(self, kind: str, member: Member) -> float:
        if kind == "rot":
            (x, y), (first, second) = map(float, member.shape.chord), self.deflections(member)
            return float(np.dot([-y, x], second - first)) / (x * x + y * y)
        carries = kind == "N" and member not in self.response.slack
        return self.response.taut_tensions[member] if carries else 0.0

    def _extreme(self, member: Member, side: int) -> float:
        beam, best = self.response.beams[member][0], -np.inf
        windows = [(a, b - INSIDE * beam.length, 0) for a, b in pairwise(beam.breaks())]
        while windows:
            low, high, zoom = windows.pop()
            s = np.linspace(low, high, 65)
            moments = side * self._states(member, s)[:, M]
            best = max(best, moments.max())
            padded = np.r_[-np.inf, moments, -np.inf]
            crests = np.flatnonzero((moments > padded[:-2]) & (moments >= padded[2:]))
            for n in crests[:4] if zoom == 0 else [int(moments.argmax())] * (zoom < 3):
                windows.append((s[max(n - 1, 0)], s[min(n + 1, 64)], zoom + 1))
        return float(side * best)
