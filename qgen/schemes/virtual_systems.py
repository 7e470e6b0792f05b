"""The standard ways of releasing a structure, and the virtual system that each gives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.analysis.work import Work, elastic_terms
from qgen.schemes.entries import vector
from qgen.structure.quantities import Quantity, at_end, axial_force, reaction_at

Array = NDArray[np.float64]

MOST_SYSTEMS = 16
_MOST_TRIED = 600
_SINGULAR = 1e8


class Releases(NamedTuple):
    """Sets of forces, with each of which at zero the structure is determinate."""

    forces: list[Quantity]
    units: Array
    """A row for each force, of its value in each unit system."""
    choices: list[list[int]]

    def zeroing(self, system: ForceSystem) -> Iterator[tuple[list[int], Array]]:
        """For each choice, how much of each unit system makes those forces vanish in `system`."""
        own = np.array([float(system.force(force)) for force in self.forces])
        for choice in self.choices:
            yield choice, np.asarray(np.linalg.solve(self.units[choice], -own[choice]))


def standard_releases(solution: Solution) -> Releases:
    """Cutting a tie, freeing a support, or putting a hinge at a node."""
    structure = solution.structure
    actions = "MT" if structure.is_grid else "M"
    candidates = [
        *solution.redundants,
        *(axial_force(tie) for tie in structure.ties),
        *(reaction_at(each, structure) for each in structure.restraints),
        *(at_end(x, beam, end) for beam in structure.beams for end in beam.ends for x in actions),
    ]
    rows = {
        force.text: (force, row)
        for force in candidates
        if any(row := [float(unit.force(force)) for unit in solution.unit_systems])
    }
    units = np.array([row for _, row in rows.values()])
    scaled = units / np.abs(units).max(axis=1, keepdims=True)
    tried = np.array([*islice(combinations(range(len(rows)), units.shape[1]), _MOST_TRIED)])
    sizes = np.linalg.svd(scaled[tried], compute_uv=False)
    choices = tried[sizes[:, -1] * _SINGULAR > sizes[:, 0]]
    return Releases([force for force, _ in rows.values()], units, choices.tolist())


def movement_slopes(solution: Solution, movement: Quantity, releases: Releases) -> list[Array]:
    """The rate of a movement with each redundant: by the solution's own system, then the simplest.

    Two virtual systems differ by a self-stress, whose work is the gap that a wrong redundant opens.
    """
    equation = solution.unit_load(movement)
    own = np.array([float(work.total) for work in equation.coefficients])
    flexibilities, base = _flexibilities(solution), _values(equation.virtual)
    units = np.array([_values(unit) for unit in solution.unit_systems])
    found: dict[tuple[float, ...], tuple[int, Array]] = {}
    for _, weights in releases.zeroing(equation.virtual):
        loaded = np.count_nonzero(vector([*(base + weights @ units), *base])[: len(base)])
        slopes = own + weights @ flexibilities
        name = tuple(vector([*slopes, *own]))
        found.setdefault(name, (int(loaded) if found else -1, slopes))
    return [slopes for _, slopes in sorted(found.values(), key=lambda x: x[0])[:MOST_SYSTEMS]]


def _values(system: ForceSystem) -> Array:
    return np.array([float(value) for value in system.values])


def _flexibilities(solution: Solution) -> Array:
    """The true ones, even where an equation stands for the limit of rigid members."""
    rows: list[Sequence[Work]] = [
        [Work.of(elastic_terms(unit, other)) for other in solution.unit_systems]
        if equation.rigid
        else equation.coefficients
        for unit, equation in zip(solution.unit_systems, solution.equations, strict=True)
    ]
    return np.array([[float(work.total) for work in row] for row in rows])
