"""A template's file as a layout or a stage leaves it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgen.errors import InputError, Located, unknown
from qgen.questions.schema import Changes, LayoutTable, TemplateFile
from qgen.structure.members import member_ends
from qgen.structure.schema import MemberTable


def in_layout(file: TemplateFile, layout: LayoutTable) -> TemplateFile:
    parameters = file.parameters | layout.parameters
    update = _changed(file, layout) | {
        "title": file.title if layout.title is None else layout.title,
        "text": file.text if layout.text is None else layout.text,
        "parameters": parameters,
        "symbols": [name for name in file.symbols if name not in layout.parameters],
        "require": [*file.require, *layout.require],
        "stages": file.stages | layout.stages,
        "parts": layout.parts or file.parts,
        "layouts": {},
    }
    if "redundants" not in layout.given():
        update["redundants"] = file.redundants
    return file.model_copy(update=update)


def in_stage(file: TemplateFile, name: str | None, within: tuple[str, ...] = ()) -> TemplateFile:
    if name is None:
        return file
    if name not in file.stages:
        raise unknown("stage", name, file.stages)
    if name in within:
        raise InputError(f"stages {' and '.join(within)} follow each other in a circle.")
    stage = file.stages[name]
    with Located(f"stages.{name}"):
        before = in_stage(file, stage.after, (*within, name))
        return before.model_copy(update=_changed(before, stage))


def _changed(file: TemplateFile, changes: Changes) -> dict[str, Any]:
    """What is removed takes with it the loads, nodes and supports that are left with no place."""
    for name in changes.remove:
        if name not in file.members and name not in file.supports:
            with Located("remove"):
                raise unknown("member or support", name, [*file.members, *file.supports])
    nodes = file.nodes | changes.nodes
    members = {n: m for n, m in file.members.items() if n not in changes.remove} | changes.members
    loose = _ends(file.members, nodes) - _ends(members, nodes) if changes.remove else set()
    gone = {*loose, *(name for name in changes.remove if name not in file.members)}
    supports = {n: s for n, s in file.supports.items() if n not in gone} | changes.supports
    loads = [
        load
        for load in file.loads
        if changes.keep_loads
        and load.node not in loose
        and (load.member not in changes.remove or load.member in members)
        and (load.support not in gone or load.support in supports)
    ]
    same_releases = not changes.given() & {"members", "supports", "remove", "redundants"}
    return {
        "nodes": {name: point for name, point in nodes.items() if name not in loose},
        "members": members,
        "supports": supports,
        "loads": [*loads, *changes.loads],
        "redundants": file.redundants if same_releases else changes.redundants,
    }


def _ends(members: Mapping[str, MemberTable], nodes: Mapping[str, object]) -> set[str]:
    ends: set[str] = set()
    for name, table in members.items():
        with Located(f"members.{name}"):
            ends.update(member_ends(name, table, nodes))
    return ends
