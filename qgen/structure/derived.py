"""What can be asked beyond forces and movements: the steps of the method, and stresses."""

from __future__ import annotations

import re
from dataclasses import dataclass

from qgen.errors import InputError, Located, unknown
from qgen.exact.number import Number
from qgen.exact.parsing import Constant, Name, Operation, Tree, WithUnit
from qgen.structure.loads import distance_along
from qgen.structure.model import Member, Structure
from qgen.structure.quantities import (
    EXTREMES,
    FAMILIES,
    MOVEMENTS,
    Quantity,
    names_in_kind,
    read_quantity,
)

_FORMS = {
    "released": "released(N(AB))",
    "unit": "unit(N(AB)), unit(N(AB), 2) or unit(N(AB), dy(C))",
    "flexibility": "flexibility(1, 0) or flexibility(1, 2)",
    "term": "term(flexibility(1, 0), AB), term(dy(C), AB) or term(dy(C), AB, M)",
    "stress": "stress(AB)",
    "bending_stress": "bending_stress(AB) or bending_stress(AB, A)",
}
_CALL = re.compile(r"\s*(\w+)\s*\((.*)\)\s*")


@dataclass(frozen=True, slots=True, eq=False)
class Degree:
    """Of statical indeterminacy."""

    text: str


@dataclass(frozen=True, slots=True, eq=False)
class SystemForce:
    text: str
    force: Quantity
    system: int | Quantity
    """0 for the released structure, a redundant's number, or the movement of a unit load."""


@dataclass(frozen=True, slots=True, eq=False)
class Flexibility:
    text: str
    row: int
    column: int
    """0 for the gap that the loads open."""


@dataclass(frozen=True, slots=True, eq=False)
class SumTerm:
    """The share of a sum of virtual work that comes from one member or support."""

    text: str
    total: Flexibility | Quantity
    """A flexibility, or a movement, whose unit load stands on the released structure."""
    where: str
    """The name of a member or, if no member has it, of a supported node."""
    action: str | None = None
    """M, N, V or T, to take only that integral of a beam, and none of its imposed strains."""


@dataclass(frozen=True, slots=True, eq=False)
class Stress:
    """Axial, with tension positive, or the size of the bending stress at the faces."""

    text: str
    member: Member
    bending: bool
    at: Number | None
    factor: Number
    """The stress for a unit force or moment."""


Askable = Quantity | Degree | SystemForce | Flexibility | SumTerm | Stress


def read_askable(text: str, structure: Structure) -> Askable:
    if text.strip() == "degree":
        return Degree(text)
    call = _CALL.fullmatch(text)
    with Located(f"'{text}'"):
        if call and call[1] in _FORMS:
            return _derived(text, call[1], _arguments(call[2]), structure)
        if call and call[1] not in FAMILIES:
            raise unknown("quantity", call[1], [*names_in_kind(structure.kind), *_FORMS])
    return read_quantity(text, structure)


def call_text(tree: Tree) -> str:
    """The quantity that a call inside an expression names, or any part of it, as text."""
    match tree:
        case Constant(value):
            return str(value)
        case Name(name):
            return name
        case Operation(sign, left, right):
            return f"({call_text(left)}) {sign} ({call_text(right)})"
        case WithUnit(amount, unit):
            return f"({call_text(amount)}) * ({unit.size}) {unit.dimension}"
    return f"{tree.name}({', '.join(map(call_text, tree.arguments))})"


def _arguments(text: str) -> list[str]:
    arguments, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character == "," and not depth:
            arguments.append("")
        else:
            arguments[-1] += character
    return [each.strip() for each in arguments]


def _derived(text: str, name: str, arguments: list[str], structure: Structure) -> Askable:
    match name, arguments:
        case "released", [force]:
            return SystemForce(text, _force(force, structure), 0)
        case "unit", [force]:
            return SystemForce(text, _force(force, structure), 1)
        case "unit", [force, system] if _count(system):
            return SystemForce(text, _force(force, structure), int(system))
        case "unit", [force, system] if system.partition("(")[0].strip() in MOVEMENTS:
            return SystemForce(text, _force(force, structure), read_quantity(system, structure))
        case "flexibility", [row, column] if _count(row) and _count(column) is not None:
            return Flexibility(text, int(row), int(column))
        case "term", [total, where]:
            if where not in structure.members and where not in structure.supports:
                raise unknown("member or support", where, [*structure.members, *structure.supports])
            return SumTerm(text, _sum(total, structure), where)
        case "term", [total, beam, action]:
            _check_integral(beam, action, structure)
            return SumTerm(text, _sum(total, structure), beam, action)
        case "stress" | "bending_stress", [member, *place] if len(place) <= 1:
            if member not in structure.members:
                raise unknown("member", member, structure.members)
            found = structure.members[member]
            at = distance_along(found, place[0], structure) if place else None
            bending = name != "stress"
            return Stress(text, found, bending, at, _stress_factor(found, bending=bending))
    raise InputError(f"write it like {_FORMS[name]}.")


def _count(text: str) -> int | None:
    return int(text) if re.fullmatch("[0-9]{1,3}", text) else None


def _force(text: str, structure: Structure) -> Quantity:
    quantity = read_quantity(text, structure)
    if quantity.kind in (*MOVEMENTS, *EXTREMES):
        raise InputError(f"{text} is not a reaction, or an internal force at a stated place.")
    return quantity


def _sum(text: str, structure: Structure) -> Flexibility | Quantity:
    total = read_askable(text, structure)
    if isinstance(total, Flexibility) or (isinstance(total, Quantity) and total.kind in MOVEMENTS):
        return total
    raise InputError(f"{text} is not a flexibility or a movement, so it has no terms.")


def _check_integral(beam: str, action: str, structure: Structure) -> None:
    if beam not in structure.members:
        raise unknown("member", beam, structure.members)
    if structure.members[beam].type != "beam":
        raise InputError(f"{beam} is not a beam, so it has one term. Leave out the {action}.")
    if action not in structure.kind.actions:
        raise unknown("internal force", action, structure.kind.actions)


def _stress_factor(member: Member, *, bending: bool) -> Number:
    if bending and member.E and member.EI and member.depth:
        return member.E * member.depth / (2 * member.EI)
    if not bending and member.E and member.EA:
        return member.E / member.EA
    needs = "E, I and depth" if bending else "E and A"
    raise InputError(f"a stress needs {needs} on {member.name}, in place of the products EI or EA.")
