"""From a structure file to a structure."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from qgen.errors import InputError, Located, unknown
from qgen.exact.evaluation import Scope
from qgen.exact.number import Number, Vector
from qgen.exact.signs import known_sign
from qgen.limits import check_count
from qgen.structure.geometry import cross, heading
from qgen.structure.kinds import KINDS
from qgen.structure.loads import read_loads
from qgen.structure.members import (
    implied_by_order,
    member_ends,
    read_member,
    read_point,
)
from qgen.structure.model import DistributedLoad, Kink, Load, Member, PointLoad, Structure, Tendon
from qgen.structure.schema import StructureFile
from qgen.structure.supports import read_support
from qgen.structure.tendons import equivalent_loads

_USABLE_NAME = re.compile(r"[^\s(),]([^(),\n]*[^\s(),])?")


def read_structure(file: StructureFile, scope: Scope) -> Structure:
    kind = KINDS[file.kind]
    for key in ("nodes", "members"):
        if not (count := len(getattr(file, key))):
            raise InputError(f"{key}: this is missing or empty. Give at least one entry.")
        check_count(key, count)
    for name in (*file.nodes, *file.members):
        if not _USABLE_NAME.fullmatch(name):
            raise InputError(f"'{name}' cannot name a node or member. Leave out ( ) and commas.")
    nodes: dict[str, Vector] = {}
    for name, point in file.nodes.items():
        with Located(f"nodes.{name}"):
            nodes[name] = read_point(point, scope)
    members, positive = _members(file, nodes, scope)
    supports = {}
    for name, table in file.supports.items():
        with Located(f"supports.{name}"):
            if name not in nodes:
                raise unknown("node", name, nodes)
            supports[name] = read_support(name, table, scope, kind)
    symbols = tuple(file.symbols)
    bare = Structure(file.title, nodes, members, supports, (), scope, symbols, positive, kind)
    if bare.is_grid:
        bare = _without_idle_hinges(bare)
    read: list[Load | Tendon] = []
    for number, entry in enumerate(file.loads, 1):
        with Located(f"loads[{number}]"):
            read += read_loads(entry, bare)
    tendons = tuple(each for each in read if isinstance(each, Tendon))
    equivalent = tuple(equivalent_loads(tendons))
    loads = [*(each for each in read if not isinstance(each, Tendon)), *equivalent]
    if file.symbols:
        positive += tuple(x for x in _gaps(loads) if known_sign(x, positive) is None)
    return replace(
        bare, loads=tuple(loads), positive=positive, tendons=tendons, equivalent_loads=equivalent
    )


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
            kind = KINDS[file.kind]
            members[name] = read_member(name, table, ends[name], nodes, scope, positive, kind)
    joined = {node for chain in ends.values() for node in chain}
    for node in nodes:
        if node not in joined:
            raise InputError(
                f"nodes.{node}: no member ends at {node}, so it moves freely, as a mechanism. "
                "Split the member that passes through it, or remove it."
            )
    return members, tuple(positive)


def _without_idle_hinges(grid: Structure) -> Structure:
    """Where every beam in a line is hinged at a node, one of them must keep it from spinning."""
    members = dict(grid.members)
    for node, beams in grid.members_at.items():
        first, *others = (heading(beam.shape, beam.ends.index(node)) for beam in beams)
        held = grid.supports[node].restraints if node in grid.supports else ()
        others += [(r.direction[1], r.direction[2]) for r in held]
        if not grid.rigid_members_at(node) and not any(cross(first, way) for way in others):
            beam = members[beams[0].name]
            members[beam.name] = replace(beam, hinges=beam.hinges - {node})
    return replace(grid, members=members)


def _gaps(loads: list[Load]) -> Iterator[Number]:
    """Lengths that are positive if every load lies on its member."""
    for load in loads:
        if isinstance(load, PointLoad | Kink):
            yield from (load.at, load.member.length - load.at)
        elif isinstance(load, DistributedLoad):
            length = load.member.length
            yield from (load.start, load.end - load.start, length - load.end, length - load.start)
