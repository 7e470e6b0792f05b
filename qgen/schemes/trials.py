"""One structure worked through again for many slips at once, in floats."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple, assert_never

import numpy as np

from qgen.analysis.derived import cause_of
from qgen.analysis.mechanics import EndMoment
from qgen.analysis.statics import ForceSystem
from qgen.exact.number import ZERO
from qgen.marking.scheme import greatest
from qgen.questions.case import Case
from qgen.schemes.entries import System
from qgen.schemes.loadings import LoadPiece, PieceName, pieces_of, spread_loads_of
from qgen.schemes.ordinates import bump_at
from qgen.schemes.resultants import (
    lumped,
    moving_couple,
    places_used,
    resultant_of,
    simply_supported,
)
from qgen.schemes.samples import Samples
from qgen.schemes.variations import (
    BowVaried,
    ComplianceVaried,
    DiagramVaried,
    LoadLumped,
    LoadVaried,
    OrdinateVaried,
    ResultantMoved,
    SagVaried,
    TermVaried,
    Trial,
    Variation,
)
from qgen.schemes.virtual_systems import Array
from qgen.structure.derived import Askable, Degree, Flexibility, Stress, SumTerm, SystemForce
from qgen.structure.geometry import Arc
from qgen.structure.model import Load, Member, Structure
from qgen.structure.quantities import EXTREMES, MOVEMENTS, MemberQuantity, Quantity, side_of

_LEVEL = 1e-6


class _Working(NamedTuple):
    """What a student has before adding up, with a row for each amount of each trial."""

    systems: Array
    """The released and the unit systems, then the unit load of each movement."""
    compliances: Array
    term_factors: Array
    """By the row and column of the equations, and by the source of the term."""


class Trials:
    """For the things `asked` of one case, while any symbols keep the same values."""

    def __init__(self, case: Case, asked: Sequence[Askable]) -> None:
        self.case, self._solution, self.asked = case, case.solution, asked
        self.pieces = pieces_of(case)
        spread = spread_loads_of(case, self.pieces)
        self.spread_loads = {name: load for name, load in spread.items() if resultant_of(load)}
        movements = {each.text: each for each in map(_movement_in, asked) if each}
        self.systems: dict[System, ForceSystem] = dict(enumerate(self._solution.systems))
        for text, movement in movements.items():
            self.systems[text] = self._solution.unit_load(movement).virtual
        self._forces = {each: force for each in asked if (force := self._force_in(each))}
        forces = [each for each in self._forces.values() if each.kind not in EXTREMES]
        peaked = [
            each.member
            for each in self._forces.values()
            if isinstance(each, MemberQuantity) and each.kind in EXTREMES
        ]
        cuts = [
            (x.member, float(x.at)) for x in movements.values() if isinstance(x, MemberQuantity)
        ]
        for load in self.spread_loads.values():
            cuts += ((load.member, float(place)) for place in places_used(load))
        self._samples = Samples(self._solution, self.pieces, forces, peaked, cuts)
        self._sources = list(dict.fromkeys(self._samples.sources))
        self._carrying_piece = cache(self._carrying_piece_afresh)
        self._bump = cache(self._bump_afresh)

    def answers(self, trials: Sequence[Trial]) -> Array:
        """A row for each amount of each trial, and a column for each thing asked, in base units."""
        working = self._varied(trials)
        count = len(self._solution.systems)
        samples, real = self._samples, working.systems[:, :count]
        forces = samples.virtual_forces(working.systems[:, 1:])
        deformations = samples.deformations(real, working.compliances[:, None])
        by_source = np.eye(len(self._sources))[list(map(self._sources.index, samples.sources))]
        terms = (forces[:, :, None] * deformations[:, None]) @ by_source
        terms[:, : count - 1] *= working.term_factors
        sizes = _sizes_of_the_systems(terms[:, : count - 1].sum(axis=-1))
        final = np.einsum("ws,wsc->wc", sizes, real)
        columns = [self._answer(x, working.systems, terms, sizes, final) for x in self.asked]
        return np.column_stack(columns)

    def _answer(
        self, asked: Askable, systems: Array, terms: Array, sizes: Array, final: Array
    ) -> Array:
        """`terms` are by virtual system, real system and source. `sizes` are those in `final`."""

        def by_source(total: Flexibility | Quantity) -> Array:
            if isinstance(total, Flexibility):
                return terms[:, total.row - 1, total.column]
            own = terms[:, self._place_of(total.text) - 1]
            return np.asarray(np.einsum("ws,wsg->wg", sizes, own))

        match asked:
            case Degree():
                return np.full(len(final), float(len(self._solution.redundants)))
            case SystemForce(_, force, system):
                place = self._place_of(system if isinstance(system, int) else system.text)
                return self._samples.force(systems[:, place], force)
            case Flexibility():
                return np.asarray(by_source(asked).sum(axis=1))
            case SumTerm(_, total, where, action):
                return np.asarray(by_source(total)[:, self._terms_of(where, action)].sum(axis=1))
            case Stress(_, member, True, None):
                peaks = [np.abs(self._peaks(final, member, side)) for side in (1, -1)]
                return np.asarray(float(asked.factor) * np.maximum(*peaks))
            case Stress():
                cause = self._samples.force(final, self._forces[asked])
                return float(asked.factor) * (np.abs(cause) if asked.bending else cause)
        if asked.kind in MOVEMENTS:
            return np.asarray(by_source(asked).sum(axis=1))
        if isinstance(asked, MemberQuantity) and asked.kind in EXTREMES:
            return self._peaks(final, asked.member, side_of(asked))
        return self._samples.force(final, asked)

    def _peaks(self, final: Array, member: Member, side: int) -> Array:
        return np.array([greatest(x, side) for x in self._samples.moments(final, member).tolist()])

    def _varied(self, trials: Sequence[Trial]) -> _Working:
        rows, size = sum(len(trial.amounts) for trial in trials), len(self._solution.redundants)
        working = _Working(
            np.tile(self._true_systems, (rows, 1, 1)),
            np.tile(self._samples.compliances, (rows, 1)),
            np.ones((rows, size, size + 1, len(self._sources))),
        )
        start = 0
        for variations, amounts in trials:
            own = _Working(*(each[start : start + len(amounts)] for each in working))
            for variation in variations:
                self._vary(own, variation, np.array(amounts)[:, None])
            start += len(amounts)
        return working

    def _vary(self, working: _Working, variation: Variation, amounts: Array) -> None:
        """Changes the `working` in place. `amounts` is a column."""
        released = working.systems[:, 0]
        match variation:
            case LoadVaried(names):
                for place, piece in enumerate(self.pieces):
                    if piece.name in names:
                        released += amounts * self._carrying_piece(place)
            case ResultantMoved(name):
                released += amounts * self._carrying(moving_couple(self.spread_loads[name]))
            case LoadLumped(name):
                load = self.spread_loads[name]
                for row, amount in zip(released, amounts[:, 0].tolist(), strict=True):
                    row += self._carrying([lumped(load, amount)])
                self._vary(working, LoadVaried(self._pieces_in(name)), -np.ones_like(amounts))
            case SagVaried(name):
                released += amounts * self._carrying(simply_supported(self.spread_loads[name]))
            case OrdinateVaried(system, text):
                working.systems[:, self._place_of(system)] += amounts * self._share_of(system, text)
            case BowVaried(system, name):
                bow = self._bow(system, self.case.structure.members[name])
                working.systems[:, self._place_of(system)] += amounts * bow
            case TermVaried(row, column, source):
                places = self._terms_of(source)
                working.term_factors[:, row - 1, column, places] = 1 + amounts
                if column:
                    working.term_factors[:, column - 1, row, places] = 1 + amounts
            case DiagramVaried(system, name, action):
                places = self._samples.places_of(name, action)
                places += self._samples.forces_of(name, action)
                working.systems[:, self._place_of(system), places] *= 1 + amounts
            case ComplianceVaried(members):
                for member in filter(None, map(self.case.structure.members.get, members)):
                    action = "M" if member.type == "beam" else "N"
                    places = self._samples.places_of(member.name, action)
                    working.compliances[:, places] *= 1 + amounts
            case _:
                assert_never(variation)

    @cached_property
    def _true_systems(self) -> Array:
        released, *virtual = self.systems.values()
        return np.array(
            [self._samples.real(released, self.pieces), *map(self._samples.virtual, virtual)]
        )

    def _place_of(self, system: System) -> int:
        return list(self.systems).index(system)

    def _terms_of(self, where: str, action: str | None = None) -> list[int]:
        """The places among a sum's terms of a member's or support's, or of one action's alone."""
        return [
            place
            for place, source in enumerate(self._sources)
            if source.where == where and action in (None, source.action)
        ]

    def _pieces_in(self, load: PieceName) -> frozenset[PieceName]:
        return frozenset(piece.name for piece in self.pieces if piece.name[:2] == load[:2])

    def _carrying_piece_afresh(self, place: int) -> Array:
        return self._carrying(self.pieces[place].loads, [self.pieces[place]])

    def _carrying(self, loads: Sequence[Load], pieces: Sequence[LoadPiece] = ()) -> Array:
        """The released structure under these loads alone."""
        system = self._solution.release.released(self._solution.statics.carrying(loads))
        return self._samples.real(system, pieces)

    def _share_of(self, system: System, text: str) -> Array:
        """The part of a system that is in proportion to one of its ordinates."""
        forces, ordinate = self.systems[system], self.case.quantity(text)
        share = self._bump(text)
        bump = bump_at(self._solution.statics, ordinate)
        assert bump is not None
        # Along an arc a student has a formula, so an error in it takes the diagram's own shape.
        for arc in _plane_arcs(self.case.structure):
            ends = [EndMoment(arc, end) for end in arc.ends]
            rise, change = (float(each[ends[1]]) - float(each[ends[0]]) for each in (forces, bump))
            slopes = abs(rise) > _LEVEL * abs(float(forces[ends[0]]))
            if change and slopes and arc not in forces.loadings:
                share = share + self._bow(system, arc) * change / float(bump.force(ordinate)) / rise
        return share * float(forces.force(ordinate))

    def _bow(self, system: System, arc: Member) -> Array:
        statics = self._solution.statics
        values = [self.systems[system][arc] if x is arc else ZERO for x in statics.unknowns]
        return self._samples.virtual(ForceSystem(statics, values, {}))

    def _bump_afresh(self, text: str) -> Array:
        """What a diagram gains when this ordinate rises by 1."""
        force = self.case.quantity(text)
        bump = bump_at(self._solution.statics, force)
        assert bump is not None
        return self._samples.virtual(bump) / float(bump.force(force))

    def _force_in(self, asked: Askable) -> Quantity | None:
        """The force or peak moment that it is, or that it is a multiple of."""
        if isinstance(asked, SystemForce):
            return asked.force
        if isinstance(asked, Stress):
            return cause_of(self._solution, asked)
        if isinstance(asked, Quantity) and asked.kind not in MOVEMENTS:
            return asked
        return None


def _plane_arcs(structure: Structure) -> list[Member]:
    """Those that bend in their own plane."""
    return [x for x in structure.beams if isinstance(x.shape, Arc) and not structure.is_grid]


def _movement_in(asked: Askable) -> Quantity | None:
    """That whose unit load it needs."""
    whole: object = asked
    if isinstance(asked, SumTerm):
        whole = asked.total
    elif isinstance(asked, SystemForce):
        whole = asked.system
    return whole if isinstance(whole, Quantity) and whole.kind in MOVEMENTS else None


def _sizes_of_the_systems(equations: Array) -> Array:
    """1 for the released structure, and then the redundants. NaN where they cannot be found."""
    gaps, flexibilities = equations[..., :1], equations[..., 1:].copy()
    singular = ~(np.abs(np.linalg.det(flexibilities)) > 0)
    flexibilities[singular] = np.eye(flexibilities.shape[-1])
    redundants = np.linalg.solve(flexibilities, -gaps)[..., 0]
    redundants[singular] = np.nan
    return np.column_stack([np.ones(len(equations)), redundants])
