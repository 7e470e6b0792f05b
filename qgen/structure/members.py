"""Reading the members of a structure file."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from qgen.errors import InputError, Located, unknown
from qgen.exact import units
from qgen.exact.evaluation import Scope, Written
from qgen.exact.number import Number, Vector, total
from qgen.exact.signs import known_sign
from qgen.structure import geometry
from qgen.structure.kinds import GRID, Kind
from qgen.structure.model import Member
from qgen.structure.schema import MemberTable


def member_ends(name: str, table: MemberTable, nodes: Collection[str]) -> tuple[str, ...]:
    ends = tuple(table.ends) if table.ends is not None else _spelled_ends(name, nodes)
    for end in ends:
        if end not in nodes:
            raise unknown("node", end, nodes)
    if len(ends) < 2 or (len(ends) > 2 and table.type != "cable"):
        raise InputError(
            'a member has two ends, as in ends = ["A", "B"]. Only a cable over pulleys has more.'
        )
    return ends


def _spelled_ends(name: str, nodes: Collection[str]) -> tuple[str, ...]:
    if all(letter in nodes for letter in name):
        return tuple(name)
    splits = [(name[:cut], name[cut:]) for cut in range(1, len(name))]
    fitting = [pair for pair in splits if pair[0] in nodes and pair[1] in nodes]
    if len(fitting) == 1:
        return fitting[0]
    missing = next(letter for letter in name if letter not in nodes)
    raise InputError(
        f"unknown node '{missing}' in the member's name. Add it to [nodes], or name the ends, "
        'as in ends = ["A", "B"].'
    )


def read_member(
    name: str,
    table: MemberTable,
    ends: tuple[str, ...],
    nodes: Mapping[str, Vector],
    scope: Scope,
    positive: Sequence[Number],
    kind: Kind,
) -> Member:
    if kind is GRID and table.type != "beam":
        raise InputError(f"a {table.type} carries no load across a grid. Use a beam or a spring.")
    if kind is not GRID and table.GJ is not None:
        raise InputError('nothing twists in a plane structure. Remove GJ, or set kind = "grid".')
    if table.type != "beam":
        for key in sorted(table.given() & {"EI", "I", "GAv", "centre", "turn"}):
            raise InputError(f"a {table.type} does not bend. Remove '{key}', or make it a beam.")
    for hinge in table.hinges:
        if hinge not in ends:
            raise InputError(f"the hinge '{hinge}' is not at an end. Use {' or '.join(ends)}.")
    modulus = positive_value("E", table.E, units.STRESS, scope)
    bending = _rigidity("I", table.EI, table.I, modulus, scope)
    axial = _rigidity("A", table.EA, table.A, modulus, scope)
    if (bending if table.type == "beam" else axial) is None:
        letter = "I" if table.type == "beam" else "A"
        raise InputError(f"a {table.type} needs E{letter}, or E and {letter}.")
    expansion = None
    if table.expansion is not None:
        with Located("expansion"):
            expansion = scope.number(table.expansion, units.EXPANSION)
    legs = _legs(table, [nodes[end] for end in ends], scope, positive)
    return Member(
        name,
        table.type,
        ends,
        legs,
        length=total(leg.length for leg in legs),
        EI=bending,
        EA=None if kind is GRID else axial,
        GAv=positive_value("GAv", table.GAv, units.FORCE, scope),
        GJ=positive_value("GJ", table.GJ, units.RIGIDITY, scope),
        hinges=frozenset(table.hinges),
        expansion=expansion,
        depth=positive_value("depth", table.depth, units.LENGTH, scope),
        E=modulus if table.EI is None and table.EA is None else None,
        in_grid=kind is GRID,
        passes=tuple(table.passes),
    )


def positive_value(
    key: str, written: Written | None, dimension: units.Dimension, scope: Scope
) -> Number | None:
    if written is None:
        return None
    with Located(key):
        value = scope.number(written, dimension)
        if known_sign(value) in (0, -1):
            raise InputError(f"this must be greater than zero, not {geometry.shown(value)}.")
    return value


def read_point(written: tuple[Written, Written], scope: Scope) -> Vector:
    return scope.number(written[0], units.LENGTH), scope.number(written[1], units.LENGTH)


def _rigidity(
    letter: str, product: Written | None, factor: Written | None, E: Number | None, scope: Scope
) -> Number | None:
    whole, part = (
        (units.RIGIDITY, units.SECOND_MOMENT) if letter == "I" else (units.FORCE, units.AREA)
    )
    section = positive_value(letter, factor, part, scope)
    if section is None:
        return positive_value(f"E{letter}", product, whole, scope)
    if product is not None:
        raise InputError(f"E{letter} and {letter} are both given. Keep one.")
    if E is None:
        raise InputError(f"{letter} is given without E. Add E.")
    return E * section


def _legs(
    table: MemberTable, points: list[Vector], scope: Scope, positive: Sequence[Number]
) -> tuple[geometry.Shape, ...]:
    if table.centre is None and table.turn is None:
        return tuple(geometry.straight(a, b, positive) for a, b in pairwise(points))
    if table.centre is None or table.turn is None:
        raise InputError('an arc needs both centre = [x, y] and turn = "cw" or "ccw".')
    with Located("centre"):
        centre = read_point(table.centre, scope)
    return (geometry.arc(points[0], points[1], centre, 1 if table.turn == "ccw" else -1),)


def implied_by_order(ends: Sequence[tuple[str, ...]], nodes: Mapping[str, Vector]) -> list[Number]:
    """Facts that follow from members in line not doubling back: from 0 to a to L, L - a > 0."""
    rays: dict[str, list[Vector]] = {node: [] for node in nodes}
    for chain in ends:
        for a, b in pairwise(chain):
            rays[a].append(geometry.between(nodes[a], nodes[b]))
            rays[b].append(geometry.between(nodes[b], nodes[a]))
    pairs = [
        (u[axis], v[axis])
        for here in rays.values()
        for u in here
        for v in here
        for axis in (0, 1)
        if u is not v and not geometry.cross(u, v)
    ]
    facts: list[Number] = []
    known = -1
    while known < len(facts) < len(pairs):
        known = len(facts)
        for behind, ahead in pairs:
            if known_sign(ahead, facts) is None and (side := known_sign(behind, facts)):
                facts.append(-side * ahead)
    return facts
