"""What can be asked of a structure: `Ry(A)`, `dy(B)`, `M(AB, 2)` and the like."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from qgen.errors import InputError, Located, unknown
from qgen.exact import units
from qgen.exact.number import ZERO, Number
from qgen.exact.parsing import Call, Constant, Name
from qgen.structure.loads import distance_along
from qgen.structure.model import Member, Structure

Family = Literal["force", "moment", "translation", "rotation"]

FAMILIES: dict[str, Family] = {
    "Rx": "force",
    "Ry": "force",
    "Rm": "moment",
    "dx": "translation",
    "dy": "translation",
    "rot": "rotation",
    "N": "force",
    "V": "force",
    "M": "moment",
    "Mmax": "moment",
    "Mmin": "moment",
}
DIMENSIONS: dict[Family, units.Dimension] = {
    "force": units.FORCE,
    "moment": units.MOMENT,
    "translation": units.LENGTH,
    "rotation": units.ANGLE,
}
REACTIONS = ("Rx", "Ry", "Rm")
MOVEMENTS = ("dx", "dy", "rot")
EXTREMES = ("Mmax", "Mmin")

_CALL = re.compile(r"\s*(\w+)\s*\(\s*([^,]*?)\s*(?:,\s*(.*?)\s*)?\)\s*")


@dataclass(frozen=True, slots=True, eq=False)
class NodeQuantity:
    """A reaction, or a movement of a node."""

    text: str
    kind: str
    node: str

    @property
    def axis(self) -> int:
        """Its place in (x, y, rotation)."""
        return (REACTIONS if self.kind in REACTIONS else MOVEMENTS).index(self.kind)


@dataclass(frozen=True, slots=True, eq=False)
class MemberQuantity:
    """An internal force, an extreme moment, or the rotation of a member's end."""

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


def at_end(kind: str, member: Member, end: str) -> MemberQuantity:
    at = ZERO if end == member.ends[0] else member.length
    return MemberQuantity(f"{kind}({member.name}, {end})", kind, member, at)


def axial_force(member: Member) -> MemberQuantity:
    return MemberQuantity(f"N({member.name})", "N", member)


def at_node(kind: str, node: str) -> NodeQuantity:
    return NodeQuantity(f"{kind}({node})", kind, node)


def reactions(structure: Structure) -> list[NodeQuantity]:
    return [
        at_node(kind, node)
        for node, support in structure.supports.items()
        for axis, kind in enumerate(REACTIONS)
        if any(each.direction[axis] for each in support.restraints)
    ]


def read_quantity(text: str, structure: Structure) -> Quantity:
    with Located(f"'{text}'"):
        if not (call := _CALL.fullmatch(text)):
            raise InputError("this is not a quantity. Write it like Ry(A), dy(B) or M(AB, 2).")
        return _quantity(text, call[1], call[2], call[3], structure)


def quantity_in_condition(call: Call, structure: Structure) -> Quantity:
    """The quantity that a call inside an expression names."""
    words = [
        x.name
        if isinstance(x, Name)
        else str(x.value if isinstance(x, Constant) else structure.scope.evaluate(x).value)
        for x in call.arguments
    ]
    return read_quantity(f"{call.name}({', '.join(words)})", structure)


def _quantity(
    text: str, kind: str, subject: str, place: str | None, structure: Structure
) -> Quantity:
    if kind not in FAMILIES:
        raise unknown("quantity", kind, FAMILIES)
    if place is not None and kind not in ("N", "V", "M", "rot"):
        raise InputError(f"{kind} takes one name. Write {kind}({subject}).")
    if kind in REACTIONS:
        if subject not in structure.supports:
            raise unknown("support", subject, structure.supports)
        return NodeQuantity(text, kind, subject)
    if kind in MOVEMENTS and place is None:
        if subject not in structure.nodes:
            raise unknown("node", subject, structure.nodes)
        if kind == "rot" and not structure.has_rotation(subject):
            example = f"rot({structure.members_at[subject][0].name}, {subject})"
            raise InputError(
                f"each member turns by itself at the pin {subject}. Ask for {example}."
            )
        return NodeQuantity(text, kind, subject)
    if subject not in structure.members:
        raise unknown("member", subject, structure.members)
    member = structure.members[subject]
    if member.type == "cable" and kind != "N":
        raise InputError(f"a cable has only a tension. Ask for N({subject}).")
    if place is None and kind in ("V", "M"):
        raise InputError(f"say where, as in {kind}({subject}, {member.ends[0]}).")
    if place is None or place in member.ends[1:-1]:
        return MemberQuantity(text, kind, member)
    quantity = MemberQuantity(text, kind, member, distance_along(member, place, structure))
    if kind == "rot" and quantity.end is None:
        raise InputError("a rotation is found at a member's end. Put a node there, and ask for it.")
    return quantity
