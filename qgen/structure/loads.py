"""Reading the loads of a structure file."""

from __future__ import annotations

from collections.abc import Iterator

from qgen.errors import InputError, Located, listed, unknown
from qgen.exact import units
from qgen.exact.evaluation import Written
from qgen.exact.number import ZERO, Number
from qgen.exact.signs import known_sign
from qgen.structure import model
from qgen.structure.geometry import Arc, nearly_equal, shown
from qgen.structure.kinds import GRID, PLANE, Kind, Triple, wrong_kind
from qgen.structure.model import Load, Member, Structure, Tendon
from qgen.structure.schema import LoadTable

_STRAINS = {
    PLANE: ("lack_of_fit", "kink", "temperature", "prestress"),
    GRID: ("kink", "temperature"),
}


def read_loads(table: LoadTable, structure: Structure) -> list[Load | Tendon]:
    """The loads of one entry, which may hold several kinds."""
    keys = _checked_keys(table, structure.kind)
    if table.node is not None:
        if table.node not in structure.nodes:
            raise unknown("node", table.node, structure.nodes)
        return [_node_load(table, table.node, structure)]
    if table.support is not None:
        return [_movement(table, table.support, structure)]
    if (member := structure.members.get(str(table.member))) is None:
        raise unknown("member", str(table.member), structure.members)
    tendons = [_tendon(table, member, structure)] if table.prestress is not None else []
    return [*_forces(table, keys, member, structure), *_strains(table, member, structure), *tendons]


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


def _value_keys(target: str, kind: Kind) -> tuple[str, ...]:
    if target == "member":
        return *kind.point_loads, *kind.spread_loads, *_STRAINS[kind]
    return kind.point_loads if target == "node" else kind.movements


def _checked_keys(table: LoadTable, kind: Kind) -> set[str]:
    keys = table.given()
    targets = keys & {"node", "member", "support"}
    if len(targets) != 1:
        raise InputError("a load needs exactly one of 'node', 'member' and 'support'.")
    target = targets.pop()
    own = _value_keys(target, kind)
    for key in _value_keys(target, GRID if kind is PLANE else PLANE):
        if key in keys and key not in own:
            raise InputError(wrong_kind(key, kind, own))
    values = keys.intersection(own)
    allowed = values | {target}
    if target == "member" and values & {*kind.point_loads, "kink"}:
        if "at" not in keys:
            raise InputError("say where on the member with 'at': a distance, or an end's name.")
        allowed.add("at")
    if values.intersection(kind.spread_loads):
        allowed |= {"from", "to", "projected"}
    if "prestress" in values:
        allowed.add("eccentricity")
    if not values:
        raise InputError(f"a load on a {target} needs one of {listed(sorted(own))}.")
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


def _components(table: LoadTable, structure: Structure) -> Triple[Number]:
    kind = structure.kind
    a, b, c = (
        _value(table, key, kind.force_dimension(axis), structure)
        for axis, key in enumerate(kind.point_loads)
    )
    return a, b, c


def _node_load(table: LoadTable, node: str, structure: Structure) -> model.NodeLoad:
    components = _components(table, structure)
    if components[2] and not structure.has_rotation(node):
        raise InputError(
            f"{node} is a pin joint, so a couple spins it as a mechanism. Put the couple on the "
            f'end of a beam, with member = "..." and at = "{node}".'
        )
    return model.NodeLoad(node, components)


def _movement(table: LoadTable, node: str, structure: Structure) -> model.SupportMovement:
    if node not in structure.supports:
        raise unknown("support", node, structure.supports)
    kind = structure.kind
    a, b, c = (
        _value(table, key, kind.movement_dimension(axis), structure)
        for axis, key in enumerate(kind.movements)
    )
    movement = a, b, c
    for axis, key in enumerate(kind.movements):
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
    point, spread = set(structure.kind.point_loads), structure.kind.spread_loads
    if member.type != "beam":
        if keys & point and table.at in member.ends:
            yield _node_load(table, str(table.at), structure)
            keys = keys - point
        if keys & {*point, *spread, "kink"}:
            raise InputError(
                f"{member.name} is a {member.type}, which carries only a force along its length. "
                "Load its nodes, or make it a beam with hinges at both ends."
            )
    if keys & point:
        at = _place("at", table.at, ZERO, member, structure)
        yield model.PointLoad(member, at, _components(table, structure))
    for key in spread:
        if (written := getattr(table, key)) is None:
            continue
        direction = key[1]
        if table.projected and direction == "n":
            raise InputError("'projected' goes with wx or wy, not wn. Remove it.")
        with Located(key):
            first, last = (structure.scope.number(x, units.FORCE_PER_LENGTH) for x in written)
        start = _place("from", table.from_, ZERO, member, structure)
        end = _place("to", table.to, member.length, member, structure)
        if known_sign(end - start, structure.positive) in (0, -1):
            raise InputError(f"'from' must be nearer to {member.ends[0]} than 'to' is.")
        projected = table.projected and not structure.is_grid  # a grid is its own plan
        yield model.DistributedLoad(member, direction, (first, last), start, end, projected)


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


def _tendon(table: LoadTable, member: Member, structure: Structure) -> Tendon:
    if member.type != "beam" or isinstance(member.shape, Arc):
        raise InputError("a tendon runs along a straight beam. Prestress a tie by 'lack_of_fit'.")
    if table.eccentricity is None:
        raise InputError("say how far below the axis the tendon runs, with 'eccentricity'.")
    with Located("eccentricity"):
        depths = [structure.scope.number(each, units.LENGTH) for each in table.eccentricity]
    middle = depths[1] if len(depths) == 3 else (depths[0] + depths[-1]) / 2
    force = _value(table, "prestress", units.FORCE, structure)
    if known_sign(force) == -1:
        raise InputError("prestress: a tendon is in tension, so give a positive force.")
    return Tendon(member, force, (depths[0], middle, depths[-1]))
