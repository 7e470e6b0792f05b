"""What can be asked of a structure: `Ry(A)`, `dy(B)`, `M(AB, 2)` and the like."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from qgen.errors import InputError, Located, unknown
from qgen.exact import units
from qgen.exact.number import ZERO, Number
from qgen.structure.kinds import GRID, PLANE, Kind, wrong_kind
from qgen.structure.loads import distance_along
from qgen.structure.model import Member, NodeLoad, PointLoad, Restraint, Structure
from qgen.structure.supports import along_axis

Family = Literal["force", "moment", "translation", "rotation"]

FAMILIES: dict[str, Family] = {
    **dict.fromkeys(("Rx", "Ry", "Rz", "N", "V"), "force"),
    **dict.fromkeys(("Rm", "Rmx", "Rmy", "M", "T", "Mmax", "Mmin"), "moment"),
    **dict.fromkeys(("dx", "dy", "dz"), "translation"),
    **dict.fromkeys(("rot", "rotx", "roty"), "rotation"),
}
DIMENSIONS: dict[Family, units.Dimension] = {
    "force": units.FORCE,
    "moment": units.MOMENT,
    "translation": units.LENGTH,
    "rotation": units.ANGLE,
}
REACTIONS = (*PLANE.reactions, *GRID.reactions)
MOVEMENTS = (*PLANE.movements, *GRID.movements)
EXTREMES = ("Mmax", "Mmin")

_CALL = re.compile(r"\s*(\w+)\s*\(\s*([^,]*?)\s*(?:,\s*(.*?)\s*)?\)\s*")


@dataclass(frozen=True, slots=True, eq=False)
class NodeQuantity:
    """A reaction, or a movement of a node."""

    text: str
    kind: str
    node: str


@dataclass(frozen=True, slots=True, eq=False)
class MemberQuantity:
    """An internal force, an extreme moment, or the movement of a point on a member."""

    text: str
    kind: str
    member: Member
    at: Number = ZERO

    @property
    def end(self) -> str | None:
        """The node that it is at, if any."""
        if not self.at:
            return self.member.ends[0]
        return self.member.ends[-1] if self.at == self.member.length else None


Quantity = NodeQuantity | MemberQuantity


def dimension_of_kind(kind: str) -> units.Dimension:
    return DIMENSIONS[FAMILIES[kind]]


def axis_of(quantity: Quantity) -> int:
    """The place of a reaction or a movement among the freedoms of a node."""
    return (REACTIONS if quantity.kind in REACTIONS else MOVEMENTS).index(quantity.kind) % 3


def side_of(peak: Quantity) -> int:
    return 1 if peak.kind == "Mmax" else -1


def names_in_kind(kind: Kind) -> tuple[str, ...]:
    return *kind.reactions, *kind.movements, *kind.actions, *EXTREMES


def unit_action(movement: Quantity, sense: Number) -> NodeLoad | PointLoad:
    """The force or couple that does work on a movement."""
    components = along_axis(axis_of(movement), sense)
    if isinstance(movement, NodeQuantity):
        return NodeLoad(movement.node, components)
    if movement.member.type != "beam" and FAMILIES[movement.kind] == "translation":
        return NodeLoad(str(movement.end), components)
    return PointLoad(movement.member, movement.at, components)


def at_end(kind: str, member: Member, end: str) -> MemberQuantity:
    at = ZERO if end == member.ends[0] else member.length
    return MemberQuantity(f"{kind}({member.name}, {end})", kind, member, at)


def axial_force(member: Member) -> MemberQuantity:
    return MemberQuantity(f"N({member.name})", "N", member)


def at_node(kind: str, node: str) -> NodeQuantity:
    return NodeQuantity(f"{kind}({node})", kind, node)


def reaction_at(restraint: Restraint, structure: Structure) -> NodeQuantity:
    """The component that stands for it, which on a slope is the vertical one."""
    axis = next(axis for axis in (1, 0, 2) if restraint.direction[axis])
    return at_node(structure.kind.reactions[axis], restraint.node)


def reactions(structure: Structure) -> list[NodeQuantity]:
    return [
        at_node(kind, node)
        for node, support in structure.supports.items()
        for axis, kind in enumerate(structure.kind.reactions)
        if any(each.direction[axis] for each in support.restraints)
    ]


def read_quantity(text: str, structure: Structure) -> Quantity:
    with Located(f"'{text}'"):
        if not (call := _CALL.fullmatch(text)):
            raise InputError("this is not a quantity. Write it like Ry(A), dy(B) or M(AB, 2).")
        return _quantity(text, call[1], call[2], call[3], structure)


def _needs_a_member(kind: str, node: str, structure: Structure) -> InputError:
    members = structure.members_at[node]
    member = next((each for each in members if each.type == "beam"), members[0])
    whole = kind in EXTREMES or (kind == "N" and member.type != "beam")
    example = f"{kind}({member.name})" if whole else f"{kind}({member.name}, {node})"
    return InputError(f"{node} is a node, and a member must be named first. Write {example}.")


def _quantity(
    text: str, kind: str, subject: str, place: str | None, structure: Structure
) -> Quantity:
    own = names_in_kind(structure.kind)
    if kind not in FAMILIES:
        raise unknown("quantity", kind, own)
    if kind not in own:
        raise InputError(wrong_kind(kind, structure.kind, own))
    if place is not None and kind in (*REACTIONS, *EXTREMES):
        raise InputError(f"{kind} takes one name. Write {kind}({subject}).")
    if kind in REACTIONS:
        if subject not in structure.supports:
            raise unknown("support", subject, structure.supports)
        return NodeQuantity(text, kind, subject)
    if kind in MOVEMENTS and place is None:
        if subject in structure.members and subject not in structure.nodes:
            end = structure.members[subject].ends[-1]
            raise InputError(f"{subject} is a member. Say where, as in {kind}({subject}, {end}).")
        if subject not in structure.nodes:
            raise unknown("node", subject, structure.nodes)
        if kind == "rot" and not structure.has_rotation(subject):
            example = f"rot({structure.members_at[subject][0].name}, {subject})"
            raise InputError(
                f"each member turns by itself at the pin {subject}. Ask for {example}."
            )
        return NodeQuantity(text, kind, subject)
    if subject in structure.nodes and subject not in structure.members:
        raise _needs_a_member(kind, subject, structure)
    if subject not in structure.members:
        raise unknown("member", subject, structure.members)
    member = structure.members[subject]
    if member.type == "cable" and kind != "N":
        raise InputError(f"a cable has only a tension. Ask for N({subject}).")
    if place is None and kind in ("V", "M", "T"):
        raise InputError(f"say where, as in {kind}({subject}, {member.ends[0]}).")
    if place is None or place in member.ends[1:-1]:
        return MemberQuantity(text, kind, member)
    quantity = MemberQuantity(text, kind, member, distance_along(member, place, structure))
    if kind in MOVEMENTS and member.type != "beam" and quantity.end is None:
        raise InputError("a bar moves with its ends. Ask about one of those.")
    return quantity
