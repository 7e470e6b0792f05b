"""The slips. Each changes one step of the working, and all that follows is faultless."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from benchmarks.students.diagrams import END, MIDDLE, START, STATIONS, chord, is_constant
from benchmarks.students.notebook import Line
from benchmarks.students.quantities import Quantity
from benchmarks.students.question import Box, Values
from benchmarks.students.statics import Statics, System
from benchmarks.students.structure import STIFFNESSES, Array, Load
from benchmarks.students.sums import Term
from benchmarks.students.table import TABLE, entries_used


@dataclass(frozen=True)
class Slip:
    """No slip. Each kind overrides the step that it spoils."""

    def __str__(self) -> str:
        return "no slip"

    def misread(self) -> Values:
        return {}

    def load(self, load: Load) -> Load:
        return load

    def system(self, name: str, statics: Statics, system: System) -> System:
        return system

    def term(self, line: Line, term: Term) -> float:
        return term.value

    def redundant(self, value: float) -> float:
        return value

    def written(self, box: Box) -> float:
        """The factor between the student's result and what they put in the box."""
        return 1.0


@dataclass(frozen=True)
class WrongLoads(Slip):
    """Loads left out, with a factor of 0, or reversed, with one of -1."""

    names: tuple[str, ...]
    factor: float

    def __str__(self) -> str:
        return f"{'reversed' if self.factor else 'left out'}: {'; '.join(self.names)}"

    def load(self, load: Load) -> Load:
        if load.name in self.names:
            return replace(load, factor=self.factor)
        return load


@dataclass(frozen=True)
class Misread(Slip):
    """The size of a load is misread, wherever that parameter is used."""

    parameter: str
    given: float
    read: float

    def __str__(self) -> str:
        return f"{self.parameter} = {self.given:g} read as {self.read:g}"

    def misread(self) -> Values:
        return {self.parameter: self.read}


@dataclass(frozen=True)
class MisplacedResultant(Slip):
    """Moments are taken with a distributed load's resultant in the wrong place."""

    name: str
    at: float | str

    def __str__(self) -> str:
        if isinstance(self.at, str):
            return f"the resultant of {self.name} put at the middle of its chord"
        return f"the resultant of {self.name} put {self.at:.2f} of the way along it"

    def load(self, load: Load) -> Load:
        if load.name == self.name:
            return replace(load, resultant_at=self.at)
        return load


class Ordinate(NamedTuple):
    """At an end of a piece, or the rise of its middle above its chord."""

    member: str
    piece: int
    action: str
    station: int


@dataclass(frozen=True)
class WrongOrdinate(Slip):
    """One number of a system is wrong, in every place where the diagram shows that number."""

    system_name: str
    description: str
    ordinates: tuple[Ordinate, ...]
    factor: float

    def __str__(self) -> str:
        return f"{self.description} under {self.system_name}, times {self.factor:.3g}"

    def system(self, name: str, statics: Statics, system: System) -> System:
        if name != self.system_name:
            return system
        diagrams = system.diagrams.copy()
        for ordinate in self.ordinates:
            member = statics.structure.members[ordinate.member]
            index = statics.pieces_of(member)[ordinate.piece]
            row = statics.structure.actions.index(ordinate.action)
            share = _share_of(system.diagrams[index, row], ordinate.station, member.radius)
            diagrams[index, row] += (self.factor - 1) * share
        return System(diagrams, system.reactions)


def _share_of(diagram: Array, station: int, radius: float | None) -> Array:
    """The part of a diagram that is in proportion to one of its ordinates."""
    if station == MIDDLE:
        return diagram - chord(diagram)
    growth = STATIONS
    steps = np.diff(diagram)
    if radius and not is_constant(diagram) and (all(steps >= 0) or all(steps <= 0)):
        # On an arc the student has a formula, not a line, so the error has the diagram's shape.
        growth = (diagram - diagram[START]) / (diagram[END] - diagram[START])
    if station == END:
        return diagram[END] * growth
    return diagram[START] * (1 - growth)


@dataclass(frozen=True)
class WrongTerm(Slip):
    """The arithmetic of one term."""

    line: Line
    factor: float

    def __str__(self) -> str:
        return f"{self.line}, times {self.factor:.3g}"

    def term(self, line: Line, term: Term) -> float:
        if line == self.line:
            return self.factor * term.value
        return term.value


@dataclass(frozen=True)
class WrongRedundant(Slip):
    """The arithmetic of solving for the redundants."""

    factor: float

    def __str__(self) -> str:
        return f"the redundants times {self.factor:.3g}"

    def redundant(self, value: float) -> float:
        return self.factor * value


@dataclass(frozen=True)
class NoStretch(Slip):
    """A cable or bar is taken not to stretch, in every sum."""

    member: str

    def __str__(self) -> str:
        return f"the stretch of {self.member} left out"

    def term(self, line: Line, term: Term) -> float:
        if term.product and term.where == self.member:
            return 0.0
        return term.value


@dataclass(frozen=True)
class NoRadius(Slip):
    """dθ for R dθ, on every arc."""

    def __str__(self) -> str:
        return "dθ for R dθ"

    def term(self, line: Line, term: Term) -> float:
        if term.product and term.product.piece.member.radius:
            return term.value / term.product.piece.member.radius
        return term.value


@dataclass(frozen=True)
class WrongCoefficient(Slip):
    """One entry of the table is wrong every time that it is used."""

    entry: str
    coefficient: Fraction

    def __str__(self) -> str:
        return f"{self.coefficient} for {TABLE[self.entry].right}, for every {self.entry}"

    def term(self, line: Line, term: Term) -> float:
        if not term.product:
            return term.value
        heights = sum(size for entry, size in entries_used(term.product) if entry == self.entry)
        return term.value + float(self.coefficient - TABLE[self.entry].right) * heights


@dataclass(frozen=True)
class WrongStiffness(Slip):
    """A member is given another's EI or EA, in every sum."""

    member: str
    action: str
    other: str
    ratio: float
    """Of its own stiffness to the other's."""

    def __str__(self) -> str:
        return f"{self.member} taken with the {STIFFNESSES[self.action]} of {self.other}"

    def term(self, line: Line, term: Term) -> float:
        if term.product and (term.where, term.product.action) == (self.member, self.action):
            return self.ratio * term.value
        return term.value


def convention_of(quantity: Quantity) -> str | None:
    """The sign convention that a student could have the other way round."""
    if quantity.name in ("released", "unit", "term"):
        return convention_of(quantity.arguments[0])
    if quantity.name == "flexibility":
        # Reversing the redundants' sense changes the gaps, and leaves the other coefficients.
        return "the gaps" if quantity.place == "0" else None
    families = {"Mmax": "M", "Mmin": "M", "stress": "N"}
    return families.get(quantity.name, quantity.name)


@dataclass(frozen=True)
class OppositeConvention(Slip):
    """Every answer of one kind has the opposite sign."""

    convention: str

    def __str__(self) -> str:
        return f"the opposite sign convention for {self.convention}"

    def written(self, box: Box) -> float:
        if box.has_convention and convention_of(box.quantity) == self.convention:
            return -1.0
        return 1.0


@dataclass(frozen=True)
class OppositeSigns(Slip):
    """Every answer that has a sign convention has the opposite sign."""

    def __str__(self) -> str:
        return "every sign opposite"

    def written(self, box: Box) -> float:
        return -1.0 if box.has_convention else 1.0


@dataclass(frozen=True)
class InNewtonsAndMetres(Slip):
    """Bare numbers in N, m and rad, whatever unit the box states."""

    def __str__(self) -> str:
        return "every answer in N, m and rad"

    def written(self, box: Box) -> float:
        return box.unit_size * 1000.0**box.force_power


def is_coefficient(box: Box) -> bool:
    """Whether it holds a flexibility coefficient, or a term of one, as a plain number."""
    whole = box.quantity.arguments[0] if box.quantity.name == "term" else box.quantity
    return whole.name == "flexibility" and not box.over and not box.symbols


@dataclass(frozen=True)
class TimesEI(Slip):
    """Flexibility coefficients and their terms are given times EI, in kN and m."""

    EI: float

    def __str__(self) -> str:
        return f"flexibility coefficients times EI = {self.EI:g} kN m^2"

    def written(self, box: Box) -> float:
        if is_coefficient(box):
            return self.EI * box.unit_size
        return 1.0
