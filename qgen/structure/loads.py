"""Reading the loads of a structure file."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

from qgen.errors import InputError, Located, listed, unknown
from qgen.exact import units
from qgen.exact.evaluation import Written
from qgen.exact.number import ZERO, Number, Vector
from qgen.exact.signs import known_sign
from qgen.structure import model
from qgen.structure.geometry import nearly_equal, shown
from qgen.structure.model import Load, Member, Structure
from qgen.structure.schema import LoadTable

_POINT = {"Fx", "Fy", "M"}
_DISTRIBUTED = {"wx", "wy", "wn"}
_VALUES = {
    "node": _POINT,
    "member": _POINT | _DISTRIBUTED | {"lack_of_fit", "kink", "temperature"},
    "support": {"dx", "dy", "rot"},
}


def read_loads(table: LoadTable, structure: Structure) -> list[Load]:
    """The loads of one entry, which may hold several kinds."""
    keys = _checked_keys(table)
    if table.node is not None:
        if table.node not in structure.nodes:
            raise unknown("node", table.node, structure.nodes)
        return [_node_load(table, table.node, structure)]
    if table.support is not None:
        return [_movement(table, table.support, structure)]
    if (member := structure.members.get(str(table.member))) is None:
        raise unknown("member", str(table.member), structure.members)
    return [*_forces(table, keys, member, structure), *_strains(table, member, structure)]


def distance_along(member: Member, written: Written, structure: Structure) -> Number:
    """A place on a member, given as an end's name or a distance from the first end."""
    if written in (member.ends[0], member.ends[-1]):
        return ZERO if written == member.ends[0] else member.length
    if written in structure.nodes and written not in structure.scope.values:
        raise InputError(
            f"{written} is not an end of {member.name}. "
            f"Use {member.ends[0]}, {member.ends[-1]} or a distance."
        )
    distance = structure.scope.number(written, units.LENGTH)
    if nearly_equal(distance, member.length):
        return member.length
    if -1 in (known_sign(x, structure.positive) for x in (distance, member.length - distance)):
        raise InputError(
            f"{shown(distance)} is off member {member.name}. Give a distance from "
            f"{member.ends[0]} between 0 and {shown(member.length)}."
        )
    return distance


def _checked_keys(table: LoadTable) -> set[str]:
    keys = table.given()
    targets = keys & _VALUES.keys()
    if len(targets) != 1:
        raise InputError("a load needs exactly one of 'node', 'member' and 'support'.")
    target = targets.pop()
    values = keys & _VALUES[target]
    allowed = values | {target}
    if target == "member" and values & (_POINT | {"kink"}):
        if "at" not in keys:
            raise InputError("say where on the member with 'at': a distance, or an end's name.")
        allowed.add("at")
    if values & _DISTRIBUTED:
        allowed |= {"from", "to", "projected"}
    if not values:
        raise InputError(f"a load on a {target} needs one of {listed(sorted(_VALUES[target]))}.")
    if stray := sorted(keys - allowed):
        raise InputError(f"'{stray[0]}' does not go with {listed(sorted(values))}. Remove it.")
    return keys


def _value(table: LoadTable, key: str, dimension: units.Dimension, structure: Structure) -> Number:
    if (written := getattr(table, key)) is None:
        return ZERO
    with Located(key):
        return structure.scope.number(written, dimension)


def _place(
    key: str, written: Written | None, default: Number, member: Member, structure: Structure
) -> Number:
    if written is None:
        return default
    with Located(key):
        return distance_along(member, written, structure)


def _force_and_couple(table: LoadTable, structure: Structure) -> tuple[Vector, Number]:
    x, y = (_value(table, key, units.FORCE, structure) for key in ("Fx", "Fy"))
    return (x, y), _value(table, "M", units.MOMENT, structure)


def _node_load(table: LoadTable, node: str, structure: Structure) -> model.NodeLoad:
    force, couple = _force_and_couple(table, structure)
    if couple and not structure.has_rotation(node):
        raise InputError(
            f"{node} is a pin joint, so a couple spins it as a mechanism. Put the couple on the "
            f'end of a beam, with member = "..." and at = "{node}".'
        )
    return model.NodeLoad(node, force, couple)


def _movement(table: LoadTable, node: str, structure: Structure) -> model.SupportMovement:
    if node not in structure.supports:
        raise unknown("support", node, structure.supports)
    dx, dy = (_value(table, key, units.LENGTH, structure) for key in ("dx", "dy"))
    movement = dx, dy, _value(table, "rot", units.ANGLE, structure)
    for axis, key in enumerate(("dx", "dy", "rot")):
        held = any(each.direction[axis] for each in structure.supports[node].restraints)
        if movement[axis] and not held:
            raise InputError(
                f"the support at {node} leaves {key} free, so it cannot impose it. "
                f"Remove '{key}', or hold that direction."
            )
    return model.SupportMovement(node, movement)


def _forces(
    table: LoadTable, keys: set[str], member: Member, structure: Structure
) -> Iterator[Load]:
    if member.type != "beam":
        if keys & _POINT and table.at in member.ends:
            yield _node_load(table, str(table.at), structure)
            keys = keys - _POINT
        if keys & (_POINT | _DISTRIBUTED | {"kink"}):
            raise InputError(
                f"{member.name} is a {member.type}, which carries only a force along its length. "
                "Load its nodes, or make it a beam with hinges at both ends."
            )
    if keys & _POINT:
        at = _place("at", table.at, ZERO, member, structure)
        yield model.PointLoad(member, at, *_force_and_couple(table, structure))
    directions: tuple[Literal["x", "y", "n"], ...] = ("x", "y", "n")
    for direction, written in zip(directions, (table.wx, table.wy, table.wn), strict=True):
        if written is None:
            continue
        if table.projected and direction == "n":
            raise InputError("'projected' goes with wx or wy, not wn. Remove it.")
        with Located(f"w{direction}"):
            first, last = (structure.scope.number(x, units.FORCE_PER_LENGTH) for x in written)
        start = _place("from", table.from_, ZERO, member, structure)
        end = _place("to", table.to, member.length, member, structure)
        if known_sign(end - start, structure.positive) in (0, -1):
            raise InputError(f"'from' must be nearer to {member.ends[0]} than 'to' is.")
        yield model.DistributedLoad(member, direction, (first, last), start, end, table.projected)


def _strains(table: LoadTable, member: Member, structure: Structure) -> Iterator[Load]:
    if table.lack_of_fit is not None:
        yield model.LackOfFit(member, _value(table, "lack_of_fit", units.LENGTH, structure))
    if table.kink is not None:
        at = _place("at", table.at, ZERO, member, structure)
        yield model.Kink(member, at, _value(table, "kink", units.ANGLE, structure))
    if table.temperature is not None:
        with Located("temperature"):
            top = structure.scope.number(table.temperature.top, units.TEMPERATURE)
            bottom = structure.scope.number(table.temperature.bottom, units.TEMPERATURE)
        if member.expansion is None:
            raise InputError(f"a change of temperature needs 'expansion' on member {member.name}.")
        if top != bottom and member.type != "beam":
            raise InputError(f"a {member.type} has no top or bottom. Give it one temperature.")
        if top != bottom and member.depth is None:
            raise InputError(f"a temperature gradient needs 'depth' on member {member.name}.")
        yield model.Temperature(member, top, bottom)
