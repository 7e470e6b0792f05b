"""The terms of a virtual work sum."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from benchmarks.students.diagrams import NOISE, WEIGHTS
from benchmarks.students.statics import Piece, Statics, System
from benchmarks.students.structure import Array, Load, Member

_SUPPORT_MOVEMENTS = {"dx": 0, "dy": 1, "rot": 2, "dz": 0, "rotx": 1, "roty": 2}


class Product(NamedTuple):
    """Two diagrams of one action, which are multiplied along a piece."""

    piece: Piece
    action: str
    virtual: Array
    real: Array
    stiffness: float


class Term(NamedTuple):
    """One line of a sum."""

    where: str
    """A member, or the node of a support."""
    name: str
    value: float
    product: Product | None = None
    """None for a spring, or for a strain that no force caused."""


def elastic_terms(statics: Statics, virtual: System, real: System) -> Iterator[Term]:
    structure = statics.structure
    means = (virtual.diagrams * real.diagrams) @ WEIGHTS
    noise = NOISE * np.abs(means).max()
    for index, row in zip(*np.nonzero(np.abs(means) > noise), strict=True):
        piece, action = statics.pieces[index], structure.actions[row]
        member = piece.member
        stiffness = member.stiffness(action)
        if stiffness is None:
            continue
        name = f"{action} in {member.name}"
        if piece.length < member.length:
            name += f", piece {piece.number + 1}"
        diagrams = virtual.diagrams[index, row], real.diagrams[index, row]
        value = means[index, row] * piece.length / stiffness
        yield Term(member.name, name, value, Product(piece, action, *diagrams, stiffness))
    for index, restraint in enumerate(structure.restraints):
        work = virtual.reactions[index] * real.reactions[index]
        if restraint.stiffness is not None and work:
            name = f"the {restraint.axis} spring at {restraint.node}"
            yield Term(restraint.node, name, work / restraint.stiffness)


def imposed_terms(statics: Statics, virtual: System, loads: Iterable[Load]) -> Iterator[Term]:
    for load in loads:
        if value := load.factor * _imposed_work(statics, virtual, load):
            where = load.table.get("support") or load.table["member"]
            yield Term(where, load.name, value)


def _imposed_work(statics: Statics, virtual: System, load: Load) -> float:
    table, structure = load.table, statics.structure
    if "support" in table:
        movement = np.zeros(3)
        for key, axis in _SUPPORT_MOVEMENTS.items():
            movement[axis] += table.get(key, 0)
        # A reaction works on the outside, so it changes sign on joining the internal work.
        return -sum(
            reaction * restraint.direction @ movement
            for restraint, reaction in zip(structure.restraints, virtual.reactions, strict=True)
            if restraint.node == table["support"]
        )
    if "member" not in table:
        return 0.0
    member = structure.members[table["member"]]
    if "kink" in table:
        moment = statics.ordinate(virtual, "M", member, member.distance(table["at"]))
        return float(moment) * table["kink"]
    if "lack_of_fit" in table:
        return _area(statics, virtual, "N", member) / member.length * table["lack_of_fit"]
    if "temperature" in table:
        top, bottom = table["temperature"]["top"], table["temperature"]["bottom"]
        work = _area(statics, virtual, "N", member) * (top + bottom) / 2
        if top != bottom:
            work += _area(statics, virtual, "M", member) * (bottom - top) / member.table["depth"]
        return work * member.table["expansion"]
    return 0.0


def _area(statics: Statics, system: System, action: str, member: Member) -> float:
    if action not in statics.structure.actions:
        return 0.0
    row = statics.structure.actions.index(action)
    return sum(
        statics.pieces[index].length * system.diagrams[index, row] @ WEIGHTS
        for index in statics.pieces_of(member)
    )
