"""The points inside members at which a quantity is asked, or a load acts."""

from __future__ import annotations

from typing import NamedTuple

from qgen.exact.number import Number
from qgen.structure.derived import Askable, Stress, SumTerm, SystemForce
from qgen.structure.model import DistributedLoad, Kink, Member, PointLoad, Structure
from qgen.structure.quantities import MemberQuantity


class Section(NamedTuple):
    """A point of a member, `at` a distance along it from its first end."""

    member: Member
    at: Number

    @property
    def is_inside(self) -> bool:
        return bool(self.at) and self.at != self.member.length


def sections_loaded(structure: Structure) -> list[Section]:
    """Where a load or a kink lies, starts or ends, other than at a node."""
    found = []
    for load in structure.given_loads:
        if isinstance(load, PointLoad | DistributedLoad):
            found += [Section(load.member, at) for at in load.places]
        elif isinstance(load, Kink) and load.angle:
            found.append(Section(load.member, load.at))
    return [section for section in found if section.is_inside]


def sections_of(asked: Askable) -> list[Section]:
    """Those that are not at a node."""
    if isinstance(asked, SumTerm):
        return sections_of(asked.total)
    if isinstance(asked, SystemForce):
        unit_load = [] if isinstance(asked.system, int) else sections_of(asked.system)
        return [*sections_of(asked.force), *unit_load]
    if isinstance(asked, MemberQuantity | Stress) and asked.at is not None:
        section = Section(asked.member, asked.at)
        return [section] if section.is_inside else []
    return []
