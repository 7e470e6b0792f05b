"""From a structure file to a structure."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from qgen.errors import InputError, Located, unknown
from qgen.exact import units
from qgen.exact.evaluation import Scope
from qgen.exact.functions import Angle
from qgen.exact.number import ONE, PI, ZERO, Number, Vector
from qgen.exact.signs import known_sign
from qgen.structure.loads import read_loads
from qgen.structure.members import (
    implied_by_order,
    member_ends,
    positive_value,
    read_member,
    read_point,
)
from qgen.structure.model import (
    DistributedLoad,
    Kink,
    Load,
    Member,
    PointLoad,
    Restraint,
    Structure,
    Support,
)
from qgen.structure.schema import StructureFile, SupportTable

_AXES: dict[Literal["x", "y", "rot"], tuple[Number, Number, Number]] = {
    "x": (ONE, ZERO, ZERO),
    "y": (ZERO, ONE, ZERO),
    "rot": (ZERO, ZERO, ONE),
}
_USABLE_NAME = re.compile(r"[^\s(),]([^(),\n]*[^\s(),])?")


def read_structure(file: StructureFile, scope: Scope) -> Structure:
    for name in (*file.nodes, *file.members):
        if not _USABLE_NAME.fullmatch(name):
            raise InputError(f"'{name}' cannot name a node or member. Leave out ( ) and commas.")
    nodes: dict[str, Vector] = {}
    for name, point in file.nodes.items():
        with Located(f"nodes.{name}"):
            nodes[name] = read_point(point, scope)
    members, positive = _members(file, nodes, scope)
    supports: dict[str, Support] = {}
    for name, table in file.supports.items():
        with Located(f"supports.{name}"):
            if name not in nodes:
                raise unknown("node", name, nodes)
            supports[name] = _support(name, table, scope)
    bare = Structure(file.title, nodes, members, supports, (), scope, tuple(file.symbols), positive)
    loads: list[Load] = []
    for number, entry in enumerate(file.loads, 1):
        with Located(f"loads[{number}]"):
            loads += read_loads(entry, bare)
    if file.symbols:
        positive += tuple(x for x in _gaps(loads) if known_sign(x, positive) is None)
    return replace(bare, loads=tuple(loads), positive=positive)


def _members(
    file: StructureFile, nodes: dict[str, Vector], scope: Scope
) -> tuple[dict[str, Member], tuple[Number, ...]]:
    ends, members = {}, {}
    for name, table in file.members.items():
        with Located(f"members.{name}"):
            ends[name] = member_ends(name, table, nodes)
    positive = implied_by_order(list(ends.values()), nodes) if file.symbols else []
    for name, table in file.members.items():
        with Located(f"members.{name}"):
            members[name] = read_member(name, table, ends[name], nodes, scope, positive)
    for node in nodes:
        if not any(node in chain for chain in ends.values()):
            raise InputError(
                f"nodes.{node}: no member ends at {node}, so it moves freely, as a mechanism. "
                "Split the member that passes through it, or remove it."
            )
    return members, tuple(positive)


def _support(node: str, table: SupportTable, scope: Scope) -> Support:
    restraints: list[Restraint] = []
    slope = None
    if table.roller is not None:
        if table.given() & {"x", "y"}:
            raise InputError("'roller' sets the direction held, so remove 'x' and 'y'.")
        with Located("roller"):
            measure = scope.measure(table.roller)
            slope = measure.expect(units.ANGLE)
        if measure.dimension == units.ANGLE:
            slope = slope * 180 / PI
        angle = Angle.of(slope * PI / 180)
        restraints.append(Restraint(node, "normal", (-angle.sin, angle.cos, ZERO)))
    for axis, direction in _AXES.items():
        written = getattr(table, axis)
        if written == "fixed":
            restraints.append(Restraint(node, axis, direction))
        elif written != "free":
            if isinstance(written, str) and written.isalpha() and written not in scope.values:
                with Located(axis):
                    raise unknown("name", written, ["fixed", "free", *scope.values])
            dimension = units.MOMENT if axis == "rot" else units.FORCE_PER_LENGTH
            stiffness = positive_value(axis, written, dimension, scope)
            restraints.append(Restraint(node, axis, direction, stiffness))
    return Support(tuple(restraints), slope)


def _gaps(loads: list[Load]) -> Iterator[Number]:
    """Lengths that are positive if every load lies on its member."""
    for load in loads:
        if isinstance(load, PointLoad | Kink):
            yield from (load.at, load.member.length - load.at)
        elif isinstance(load, DistributedLoad):
            length = load.member.length
            yield from (load.start, load.end - load.start, length - load.end, length - load.start)
