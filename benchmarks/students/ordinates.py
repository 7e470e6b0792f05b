"""The numbers that a student writes on a system's diagrams."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from benchmarks.students.diagrams import END, MIDDLE, NOISE, START, is_constant, rise
from benchmarks.students.notebook import Drawing
from benchmarks.students.slips import Ordinate
from benchmarks.students.statics import Piece, Statics


class Label(NamedTuple):
    """One number, and all the ordinates that it stands for, as on both sides of a joint."""

    description: str
    ordinates: tuple[Ordinate, ...]


class _End(NamedTuple):
    """The ordinate at one end of a piece."""

    ordinate: Ordinate
    piece: Piece
    distance: float
    size: float
    constant: bool


def labels_of(drawing: Drawing, strains: Collection[tuple[str, str]]) -> Iterator[Label]:
    """Moments, torques, bar forces, and any other force whose strain counts.

    Zeros are left out, and so are the redundants, which are 0 or 1 by definition.
    """
    statics, ends = drawing.statics, []
    for piece, diagrams in zip(statics.pieces, drawing.system.diagrams, strict=True):
        member = piece.member
        for action, diagram in zip(statics.structure.actions, diagrams, strict=True):
            if member.is_beam and action in "NV" and (member.name, action) not in strains:
                continue
            if member.radius is None and abs(rise(diagram)) > NOISE * np.abs(diagram).max():
                middle = Ordinate(member.name, piece.number, action, MIDDLE)
                yield Label(f"the rise of the parabola of {action} in {member.name}", (middle,))
            for station, distance in ((START, piece.start), (END, piece.end)):
                if size := abs(diagram[station]):
                    ordinate = Ordinate(member.name, piece.number, action, station)
                    ends.append(_End(ordinate, piece, distance, size, is_constant(diagram)))
    for group in _grouped(ends):
        if not any(_is_redundant(end, statics) for end in group):
            description = " = ".join(dict.fromkeys(map(_described, group)))
            yield Label(description, tuple(end.ordinate for end in group))


def _grouped(ends: list[_End]) -> list[list[_End]]:
    groups: list[list[_End]] = []
    for end in ends:
        joined = [group for group in groups if any(_one_number(end, other) for other in group)]
        groups = [group for group in groups if group not in joined]
        groups.append([*(other for group in joined for other in group), end])
    return groups


def _one_number(first: _End, second: _End) -> bool:
    if first.ordinate.action != second.ordinate.action:
        return False
    if first.piece == second.piece:
        return first.constant
    if not (first.piece.member.is_beam and second.piece.member.is_beam):
        return False
    if abs(first.size - second.size) > NOISE * first.size:
        return False
    here, there = (end.piece.member.point(end.distance) for end in (first, second))
    return bool(np.abs(here - there).max() < NOISE)


def _is_redundant(end: _End, statics: Statics) -> bool:
    member = end.piece.member
    return any(
        (redundant.name, redundant.subject) == (end.ordinate.action, member.name)
        and abs(member.distance(redundant.place) - end.distance) < NOISE
        for redundant in statics.redundants
    )


def _described(end: _End) -> str:
    member, action = end.piece.member, end.ordinate.action
    if not member.is_beam:
        return f"{action}({member.name})"
    names = {0.0: member.ends[0], member.length: member.ends[-1]}
    return f"{action}({member.name}, {names.get(end.distance, f'{end.distance:g}')})"
