"""What a student has worked so far, so that a later stage can use it again."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from benchmarks.students.diagrams import NOISE
from benchmarks.students.statics import Statics, System
from benchmarks.students.structure import Array
from benchmarks.students.sums import Term

Role = Literal["real", "virtual"]
SumKind = Literal["gap", "flexibility", "movement"]


class Drawing(NamedTuple):
    """A system as it should have been drawn."""

    role: Role
    statics: Statics
    system: System


class Line(NamedTuple):
    """Names a term: the two systems, in either order, and its place in their sum."""

    systems: frozenset[str]
    term: str

    def __str__(self) -> str:
        return f"the term for {self.term} of {' by '.join(sorted(self.systems))}"


class Notebook:
    """A system that was drawn before keeps its first name, and so keeps any slip made in it."""

    def __init__(self) -> None:
        self.drawings: dict[str, Drawing] = {}
        self.strains: set[tuple[str, str]] = set()
        """Each member and action that has given a term."""
        self.lines: dict[Line, tuple[SumKind, Term]] = {}
        self._first_names: dict[str, str] = {}

    def first_name(self, name: str, drawing: Drawing) -> str:
        if name not in self._first_names:
            same = (old for old, earlier in self.drawings.items() if _same(earlier, drawing))
            self._first_names[name] = next(same, name)
            self.drawings.setdefault(self._first_names[name], drawing)
        return self._first_names[name]

    def note(self, line: Line, kind: SumKind, term: Term) -> None:
        self.lines.setdefault(line, (kind, term))
        if term.product:
            self.strains.add((term.where, term.product.action))


def _same(first: Drawing, second: Drawing) -> bool:
    """But for their sense, and for members that carry nothing."""
    if first.role != second.role:
        return False
    ours, theirs = _loaded_pieces(first), _loaded_pieces(second)
    if not ours or ours.keys() != theirs.keys():
        return False
    a, b = (np.array([pieces[key] for key in ours]) for pieces in (ours, theirs))
    return bool(min(np.abs(a - b).max(), np.abs(a + b).max()) < NOISE * np.abs(a).max())


def _loaded_pieces(drawing: Drawing) -> dict[tuple[str, int], Array]:
    return {
        (piece.member.name, piece.number): diagrams
        for piece, diagrams in zip(drawing.statics.pieces, drawing.system.diagrams, strict=True)
        if diagrams.any()
    }
