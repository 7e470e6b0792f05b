"""The two kinds of structure, and what each calls the three freedoms of a node."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeVar

from qgen.exact import units

_Each = TypeVar("_Each")
Triple = tuple[_Each, _Each, _Each]


@dataclass(frozen=True, slots=True, eq=False)
class Kind:
    name: str
    axes: Triple[str]
    translations: int
    """How many of the axes, from the first, are not rotations."""
    point_loads: Triple[str]
    spread_loads: tuple[str, ...]
    reactions: Triple[str]
    movements: Triple[str]
    actions: Triple[str]
    """The internal forces of a beam."""
    named_supports: dict[str, tuple[str, ...]]

    def turns(self, axis: int) -> bool:
        return axis >= self.translations

    def force_dimension(self, axis: int) -> units.Dimension:
        return units.MOMENT if self.turns(axis) else units.FORCE

    def movement_dimension(self, axis: int) -> units.Dimension:
        return units.ANGLE if self.turns(axis) else units.LENGTH


PLANE = Kind(
    name="plane",
    axes=("x", "y", "rot"),
    translations=2,
    point_loads=("Fx", "Fy", "M"),
    spread_loads=("wx", "wy", "wn"),
    reactions=("Rx", "Ry", "Rm"),
    movements=("dx", "dy", "rot"),
    actions=("N", "V", "M"),
    named_supports={"fixed": ("x", "y", "rot"), "pin": ("x", "y"), "roller": ("y",)},
)
GRID = Kind(
    name="grid",
    axes=("z", "rotx", "roty"),
    translations=1,
    point_loads=("Fz", "Mx", "My"),
    spread_loads=("wz",),
    reactions=("Rz", "Rmx", "Rmy"),
    movements=("dz", "rotx", "roty"),
    actions=("T", "V", "M"),
    named_supports={"fixed": ("z", "rotx", "roty"), "pin": ("z",), "roller": ("z",)},
)
KINDS = {kind.name: kind for kind in (PLANE, GRID)}


def wrong_kind(key: str, kind: Kind, instead: tuple[str, ...]) -> str:
    """The message for a name that belongs to the other kind of structure."""
    mend = ', or set kind = "grid"' if kind is PLANE else ""
    where = "a plane structure" if kind is PLANE else "a grid"
    return f"{where} has no '{key}'. Use {', '.join(instead)}{mend}."
