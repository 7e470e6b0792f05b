"""The ways in which one number of a structure's working can be varied by some amount.

Each names its subject in text, so that it serves for the same structure with other values.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from qgen.schemes.entries import System
from qgen.schemes.loadings import PieceName


class LoadVaried(NamedTuple):
    """These pieces of load are 1 + amount times their size."""

    pieces: frozenset[PieceName]


class ResultantMoved(NamedTuple):
    """A distributed load keeps its shape, but acts further along by amount times its length.

    On an arc it acts further out from the chord, in proportion to the amount.
    """

    load: PieceName


class LoadLumped(NamedTuple):
    """A distributed load becomes one force, amount times its length beyond its middle."""

    load: PieceName


class OrdinateVaried(NamedTuple):
    """One ordinate of one system is 1 + amount times its size, and the diagram runs through it."""

    system: System
    force: str


class BowVaried(NamedTuple):
    """Along an arc, what the pull on its chord adds to a moment is 1 + amount times its size."""

    system: System
    member: str


class DiagramVaried(NamedTuple):
    """One action, all along one member, is 1 + amount times its size."""

    system: System
    member: str
    action: str


class SagVaried(NamedTuple):
    """A distributed load's free moment diagram, such as wL²/8, is 1 + amount times its size."""

    load: PieceName


class TermVaried(NamedTuple):
    """A member's term of one flexibility, or of one gap, is 1 + amount times its size."""

    row: int
    column: int
    source: str


class ComplianceVaried(NamedTuple):
    """The 1/EI of these beams, or the L/EA of these ties, is 1 + amount times its size."""

    members: Sequence[str]


Variation = (
    LoadVaried
    | ResultantMoved
    | LoadLumped
    | OrdinateVaried
    | BowVaried
    | DiagramVaried
    | SagVaried
    | TermVaried
    | ComplianceVaried
)


class Trial(NamedTuple):
    """A slip as it bears on one structure, with each amount at which to work it through."""

    variations: Sequence[Variation]
    amounts: Sequence[float]
