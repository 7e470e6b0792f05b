"""What equilibrium needs to know about a member, in a plane structure or in a grid."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from qgen.analysis.curves import NOTHING, Curve, Station
from qgen.analysis.diagrams import Diagram, Path
from qgen.exact.number import ZERO, Number
from qgen.structure.kinds import Triple
from qgen.structure.model import DistributedLoad, Member, PointLoad, Restraint


class EndMoment(NamedTuple):
    member: Member
    node: str


Unknown = Member | EndMoment | Restraint
"""A member stands for its own pull or, in a grid, its own twist."""

Share = tuple[str | EndMoment, int, Number]
"""A term in the equation for one freedom of a node, or for a hinge."""


class EndForces(NamedTuple):
    """The values of a member's three unknowns."""

    own: Number
    first: Number
    second: Number


class Stretch(NamedTuple):
    """A length over which the loading does not change its form."""

    start: Station
    end: Station
    behind: Triple[Curve]


class Loading(NamedTuple):
    """The three resultants, at each section of a member, of the loads behind it."""

    stretches: tuple[Stretch, ...]
    whole: Triple[Number] = (ZERO, ZERO, ZERO)
    """Those of all the loads, at the second end."""


def unloaded(path: Path) -> Loading:
    return Loading((Stretch(path.start, path.end, (NOTHING, NOTHING, NOTHING)),))


class Mechanics(Protocol):
    def taken(self, unknown: Member | EndMoment, path: Path) -> Iterator[Share]:
        """What a unit value of the unknown takes from each node."""

    def passed_on(self, member: Member, path: Path, loads: Loading) -> Iterator[Share]:
        """What a member's loads put on its nodes while its unknowns are zero."""

    def loading(
        self, path: Path, loads: Sequence[PointLoad | DistributedLoad], positive: Sequence[Number]
    ) -> Loading: ...

    def diagram(self, action: str, path: Path, loads: Loading, ends: EndForces) -> Diagram: ...

    def end_moment(self, end: int, path: Path, loads: Loading, ends: EndForces) -> Number:
        """The bending moment between the node and the member, at end 0 or 1."""
