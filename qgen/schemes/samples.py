"""A structure's force systems as vectors of floats, in which virtual work is a dot product."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from qgen.analysis.diagrams import Diagram
from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.analysis.work import imposed_by
from qgen.schemes.loadings import LoadPiece
from qgen.schemes.virtual_systems import Array
from qgen.structure.geometry import Arc
from qgen.structure.model import Imposed, Member, SupportMovement
from qgen.structure.quantities import MemberQuantity, Quantity

_GAUSS = {count: np.polynomial.legendre.leggauss(count) for count in (3, 8)}
"""Three points are exact for a straight beam's products, and eight are near enough on an arc."""
_STEPS_TO_A_PEAK = 6
_NEARLY_RIGID = 1e-9
_SAME_PLACE = 1e-9


class _Strain(NamedTuple):
    """One action of one beam that does work, and the places at which it is sampled."""

    action: str
    member: Member
    panels: list[list[float]]


class Source(NamedTuple):
    """What one product of a sum of work comes from."""

    where: str
    """A member or a support."""
    action: str | None
    """None for a spring or an imposed strain."""


class Samples:
    """Lays out one vector, and fills it for any force system. For use while symbols have values.

    The vector holds the system's internal forces at Gauss points, its work on each imposed strain,
    how much of each imposed strain it has, the `forces` asked, and the moments along `peaked`.
    `cuts` are places on members, besides the structure's own, at which a diagram may have a kink.
    """

    def __init__(
        self,
        solution: Solution,
        pieces: Sequence[LoadPiece],
        forces: Sequence[Quantity],
        peaked: Sequence[Member],
        cuts: Sequence[tuple[Member, float]],
    ) -> None:
        structure = solution.structure
        self._forces, self._strains = forces, list[_Strain]()
        self._ties = structure.ties
        self._springs = [each for each in structure.restraints if each.stiffness is not None]
        self._imposed = {
            piece.name: load
            for piece in pieces
            for load in piece.loads
            if isinstance(load, Imposed)
        }
        compliances: list[float] = []
        self.sources: list[Source] = []
        for beam in structure.beams:
            panels = _panels(solution, beam, cuts)
            places, weights = _GAUSS[8 if isinstance(beam.shape, Arc) else 3]
            points = [((a + b + (b - a) * places) / 2).tolist() for a, b in panels]
            scale = float(solution.statics.paths[beam].scale)
            lengths = np.concatenate([(b - a) / 2 * scale * weights for a, b in panels])
            for action, compliance in _compliances(solution, beam):
                self._strains.append(_Strain(action, beam, points))
                compliances += (lengths * compliance).tolist()
                self.sources += [Source(beam.name, action)] * len(lengths)
        for tie in self._ties:
            compliances.append(float(tie.length) / float(tie.EA or np.inf))
            self.sources.append(Source(tie.name, "N"))
        for spring in self._springs:
            compliances.append(1 / float(spring.stiffness or np.inf))
            self.sources.append(Source(spring.node, None))
        self.compliances = np.array(compliances)
        for load in self._imposed.values():
            where = load.node if isinstance(load, SupportMovement) else load.member.name
            self.sources.append(Source(where, None))
        self._peaked = {
            member: [
                np.linspace(a, b, _STEPS_TO_A_PEAK + 1).tolist()
                for a, b in _panels(solution, member, cuts)
            ]
            for member in peaked
        }
        self._first_force = len(self.sources) + len(self._imposed)

    def virtual(self, system: ForceSystem) -> Array:
        """Of a system that may do work on imposed strains, and has none of its own."""
        works = [
            sum(float(term.value) for term in imposed_by(load, system))
            for load in self._imposed.values()
        ]
        return self._vector(system, works, [0.0] * len(works))

    def real(self, system: ForceSystem, pieces: Sequence[LoadPiece] = ()) -> Array:
        """Of the system that carries these pieces, with any imposed strains among them."""
        names = {piece.name for piece in pieces}
        amounts = [float(name in names) for name in self._imposed]
        return self._vector(system, [0.0] * len(amounts), amounts)

    def virtual_forces(self, vectors: Array) -> Array:
        """What multiplies each of the `deformations`."""
        return vectors[..., : len(self.sources)]

    def deformations(self, vectors: Array, compliances: Array) -> Array:
        elastic = vectors[..., : len(self.compliances)] * compliances
        return np.concatenate([elastic, vectors[..., len(self.sources) : self._first_force]], -1)

    def force(self, vectors: Array, force: Quantity) -> Array:
        return vectors[..., self._first_force + self._forces.index(force)]

    def moments(self, vectors: Array, member: Member) -> Array:
        """With two more axes: the panels of the member, and equal steps along each."""
        start = self._first_force + len(self._forces)
        for other, panels in self._peaked.items():
            end = start + len(panels) * len(panels[0])
            if other is member:
                return vectors[..., start:end].reshape(*vectors.shape[:-1], len(panels), -1)
            start = end
        raise KeyError(member.name)

    def places_of(self, member: str, action: str) -> list[int]:
        """Where the vector samples one action of a member for its sums."""
        return [place for place, own in enumerate(self.sources) if own == (member, action)]

    def forces_of(self, member: str, action: str) -> list[int]:
        """Where it holds those of the `forces` that are of that action."""
        return [
            self._first_force + place
            for place, force in enumerate(self._forces)
            if isinstance(force, MemberQuantity)
            and (force.member.name, force.kind) == (member, action)
        ]

    def _vector(self, system: ForceSystem, works: list[float], amounts: list[float]) -> Array:
        values: list[float] = []
        for action, member, panels in self._strains:
            values += _ordinates(system.diagram(action, member), panels)
        values += (float(system.tension(tie)) for tie in self._ties)
        values += (float(system[spring]) for spring in self._springs)
        values += works + amounts
        values += (float(system.force(force)) for force in self._forces)
        for member, panels in self._peaked.items():
            values += _ordinates(system.diagram("M", member), panels)
        return np.array(values)


def _compliances(solution: Solution, beam: Member) -> Iterator[tuple[str, float]]:
    """For each action that strains a beam, the strain that a unit of it causes."""
    for action, stiffness in (("M", beam.EI), ("N", beam.EA), ("V", beam.GAv), ("T", beam.GJ)):
        if stiffness is not None and action in solution.structure.kind.actions:
            yield action, 1 / float(stiffness)
    if beam.EA is None and any(equation.rigid for equation in solution.equations):
        # The solution takes the limit of an equal, growing EA, so the same here for every beam.
        first = solution.structure.beams[0]
        yield "N", _NEARLY_RIGID * float(first.length) ** 2 / float(first.EI or np.inf)


def _panels(
    solution: Solution, member: Member, cuts: Sequence[tuple[Member, float]]
) -> list[tuple[float, float]]:
    """The stretches over which every diagram is smooth."""
    path = solution.statics.paths[member]
    places = [0.0, *(float(piece.end.t) for piece in solution.released.diagram("M", member))]
    places += (distance / float(path.scale) for own, distance in cuts if own is member)
    end = float(path.end.t)
    return [(a, b) for a, b in pairwise(sorted(places)) if b - a > _SAME_PLACE * end]


def _ordinates(diagram: Diagram, panels: Sequence[Sequence[float]]) -> Iterator[float]:
    pieces = [(float(piece.end.t), piece.curve.approximated()) for piece in diagram]
    for places in panels:
        middle = (places[0] + places[-1]) / 2
        curve = next((curve for end, curve in pieces if middle <= end), pieces[-1][1])
        yield from map(curve, places)
