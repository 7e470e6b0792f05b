"""From a structure back to the shape of a structure file, in base units."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from flint import fmpq

from qgen.exact.number import Number, is_symbolic
from qgen.structure import model
from qgen.structure.geometry import Arc
from qgen.structure.kinds import Kind

Spelling = Callable[[Number], int | float | str]


def plainly(x: Number) -> int | float | str:
    """A JSON number wherever there is no symbol."""
    if isinstance(x, fmpq) and x.q == 1:
        return int(x.p)
    return str(x) if is_symbolic(x) else float(x)


def exactly(x: Number) -> int | float | str:
    """A value that reads back unchanged."""
    return int(x.p) if isinstance(x, fmpq) and x.q == 1 else str(x)


def structure_mapping(structure: model.Structure, spell: Spelling) -> dict[str, Any]:
    kind = structure.kind
    heading = {
        "title": structure.title,
        "kind": kind.name * structure.is_grid,
        "symbols": list(structure.symbols),
    }
    return {key: value for key, value in heading.items() if value} | {
        "nodes": {name: [spell(x), spell(y)] for name, (x, y) in structure.nodes.items()},
        "members": {name: _member(each, spell) for name, each in structure.members.items()},
        "supports": {name: _support(s, kind, spell) for name, s in structure.supports.items()},
        "loads": [_load(load, kind, spell) for load in structure.loads],
    }


def _member(member: model.Member, spell: Spelling) -> dict[str, Any]:
    table: dict[str, Any] = {"type": member.type, "ends": list(member.ends)}
    for key in ("EI", "EA", "GAv", "GJ", "expansion", "depth"):
        if (value := getattr(member, key)) is not None:
            table[key] = spell(value)
    if member.hinges:
        table["hinges"] = [end for end in member.ends if end in member.hinges]
    if member.passes:
        table["passes"] = list(member.passes)
    if isinstance(member.shape, Arc):
        table["centre"] = [spell(x) for x in member.shape.centre]
        table["turn"] = "ccw" if member.shape.turn > 0 else "cw"
    return table


def _support(support: model.Support, kind: Kind, spell: Spelling) -> str | dict[str, Any]:
    table: dict[str, Any] = {
        each.axis: "fixed" if each.stiffness is None else spell(each.stiffness)
        for each in support.restraints
        if each.axis != "normal"
    }
    if support.slope is not None:
        table["roller"] = spell(support.slope)
    names = (n for n, held in kind.named_supports.items() if dict.fromkeys(held, "fixed") == table)
    return next(names, table)


def _load(load: model.Load, kind: Kind, spell: Spelling) -> dict[str, Any]:
    def components(keys: tuple[str, ...], values: Iterable[Number]) -> dict[str, Any]:
        given = {key: spell(x) for key, x in zip(keys, values, strict=True) if x}
        return given or {keys[kind.translations - 1]: 0}

    if isinstance(load, model.NodeLoad):
        return {"node": load.node} | components(kind.point_loads, load.components)
    if isinstance(load, model.SupportMovement):
        return {"support": load.node} | components(kind.movements, load.movement)
    table: dict[str, Any] = {"member": load.member.name}
    length, last_end = load.member.length, load.member.ends[-1]

    def place(distance: Number) -> int | float | str:
        return last_end if distance == length and not isinstance(length, fmpq) else spell(distance)

    match load:
        case model.PointLoad(_, at, values):
            table |= {"at": place(at)} | components(kind.point_loads, values)
        case model.DistributedLoad(member, direction, (first, last), start, end, projected):
            table[f"w{direction}"] = spell(first) if first == last else [spell(first), spell(last)]
            if start or end != member.length:
                table |= {"from": place(start), "to": place(end)}
            if projected:
                table["projected"] = True
        case model.LackOfFit(_, excess):
            table["lack_of_fit"] = spell(excess)
        case model.Kink(_, at, angle):
            table |= {"at": place(at), "kink": spell(angle)}
        case model.Temperature(_, top, bottom):
            faces = {"top": spell(top), "bottom": spell(bottom)}
            table["temperature"] = spell(top) if top == bottom else faces
    return table
