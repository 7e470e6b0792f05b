"""Sizes that no structure has, which nearly always mean that a unit was left out.

The bounds are wide enough for a laboratory model and for a long bridge. Where they can, they scale
with the structure and its loads: 150 m⁴ suits a box girder, but not a beam of 6 m.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from qgen.errors import listed
from qgen.exact import units
from qgen.exact.evaluation import Scope, Written
from qgen.exact.number import Number, is_symbolic
from qgen.exact.parsing import parse_unit
from qgen.exact.trees import names_in
from qgen.structure.model import DistributedLoad, Member, NodeLoad, PointLoad, Structure
from qgen.structure.schema import LoadTable, MemberTable, StructureFile, SupportTable

_STEEL = 2.1e8
_LONGEST_MEMBER, _LONGEST_CABLE = 300, 3000
_GREATEST_STRAIN = 0.05
_GREATEST_ANGLE = 0.2
_ORDINARY_LOAD = 5
"""In kN/m, assumed of a structure that has no forces on it."""


@dataclass(frozen=True, eq=False)
class _Kind:
    """A kind of value, its ordinary range, and the units it is quoted in, the likeliest first."""

    noun: str
    dimension: units.Dimension
    ordinary: tuple[float, float]
    quoted_in: tuple[str, ...]


_COORDINATE = _Kind("a coordinate", units.LENGTH, (0.1, 100), ("mm", "cm"))
_MODULUS = _Kind("a modulus", units.STRESS, (1e6, 1e9), ("GPa", "N/mm^2", "Pa", "kN/cm^2"))
_SECOND_MOMENT = _Kind(
    "a second moment of area", units.SECOND_MOMENT, (3e-7, 1), ("mm^4", "cm^4", "in^4")
)
_AREA = _Kind("an area", units.AREA, (2e-5, 2), ("mm^2", "cm^2", "in^2"))
_BENDING = _Kind(
    "a stiffness", units.RIGIDITY, (100, 1e6), ("N mm^2", "kN mm^2", "N m^2", "MN m^2")
)
_AXIAL = _Kind("a stiffness", units.FORCE, (2e3, 1e8), ("N", "MN"))
_DEPTH = _Kind("a depth", units.LENGTH, (0.05, 3), ("mm", "cm"))
_EXPANSION = _Kind("a coefficient of expansion", units.EXPANSION, (1e-6, 1e-4), ())
_SPRING = _Kind("a spring", units.FORCE_PER_LENGTH, (100, 1e7), ("kN/mm", "N/m"))
_COIL = _Kind(
    "a spring", units.MOMENT.times(units.ANGLE, -1), (100, 1e7), ("kN m/mrad", "N mm/rad")
)
_MISFIT = _Kind("a lack of fit", units.LENGTH, (1e-4, 0.2), ("mm",))
_SETTLEMENT = _Kind("a support's movement", units.LENGTH, (1e-4, 0.5), ("mm",))
_ECCENTRICITY = _Kind("an eccentricity", units.LENGTH, (0.005, 3), ("mm",))
_ANGLE = _Kind("a small angle", units.ANGLE, (1e-3, 0.05), ("mrad", "deg"))
_TEMPERATURE = _Kind("a change of temperature", units.TEMPERATURE, (1, 100), ())
_FORCE = _Kind("a force", units.FORCE, (1, 1e4), ("N",))
_COUPLE = _Kind("a couple", units.MOMENT, (1, 1e4), ("N mm", "N m"))
_INTENSITY = _Kind("a distributed load", units.FORCE_PER_LENGTH, (0.1, 500), ("N/m",))


class _Given(NamedTuple):
    """A value as the file has it, and the least and greatest sizes that it could really have."""

    place: str
    key: str
    written: Written | None
    kind: _Kind
    least: float
    greatest: float


@dataclass(frozen=True)
class Scale:
    """A structure's greater overall dimension and its greatest force. None if they are symbolic."""

    size: float | None
    force: float | None


def scale_of_structure(structure: Structure) -> Scale:
    coordinates = list(zip(*structure.nodes.values(), strict=True))
    lengths = [member.shape.length for member in structure.members.values()]
    if any(is_symbolic(x) for values in (*coordinates, lengths) for x in values):
        return Scale(None, None)
    # The ends of a ring are close together, so its length is the better measure.
    size = max(float(length) for length in lengths) / math.pi
    for along in coordinates:
        size = max(size, max(map(float, along)) - min(map(float, along)))
    forces = list(_forces(structure, size))
    if None in forces:
        return Scale(size, None)
    return Scale(size, max(filter(None, forces), default=_ORDINARY_LOAD * size * min(size, 1) ** 3))


def odd_sizes(
    file: StructureFile, structure: Structure, *, with_stiffness: bool = True
) -> Iterator[tuple[str, Written, str]]:
    """The key, the written value and a warning, for the first odd value under each key."""
    scope, scale = structure.scope, scale_of_structure(structure)
    if coordinate := _odd_coordinate(file, structure):
        yield coordinate
        scale = Scale(None, None)  # or everything else would seem odd beside it
    givens: list[_Given] = []
    for name, member in structure.members.items():
        givens += _of_member(file.members[name], member, scale, with_stiffness=with_stiffness)
    for node, support in file.supports.items():
        if isinstance(support, SupportTable):
            givens += _of_support(f"supports.{node}", support, scale)
    for number, load in enumerate(file.loads, 1):
        givens += _of_load(f"loads[{number}]", load, structure, scale)
    said, tried = set(), set()
    for given in givens:
        # Most members share their properties, and need not each be judged.
        if given.written is None or given.key in said or given[1:] in tried:
            continue
        tried.add(given[1:])
        if warning := _warning(given, given.written, scope):
            said.add(given.key)
            yield given.key, given.written, warning


def _size(value: Number) -> float | None:
    return None if is_symbolic(value) else abs(float(value))


def _forces(structure: Structure, size: float) -> Iterator[float | None]:
    for load in structure.loads:
        if isinstance(load, NodeLoad | PointLoad):
            for axis, value in enumerate(load.components):
                force = _size(value)
                yield force / size if force and structure.kind.turns(axis) else force
        elif isinstance(load, DistributedLoad):
            yield from (_size(w * (load.end - load.start)) for w in load.intensity)


def _odd_coordinate(file: StructureFile, structure: Structure) -> tuple[str, Written, str] | None:
    for member in structure.members.values():
        longest = _LONGEST_CABLE if member.type == "cable" else _LONGEST_MEMBER
        if (_size(member.length) or 0) <= longest:
            continue
        places = [(node, axis) for node in member.ends for axis in (0, 1)]
        node, axis = max(places, key=lambda at: _size(structure.nodes[at[0]][at[1]]) or 0)
        written = file.nodes[node][axis]
        given = _Given(f"nodes.{node}", "xy"[axis], written, _COORDINATE, 0, longest / 2)
        if warning := _warning(given, written, structure.scope):
            return "nodes", written, warning
    return None


def _of_member(
    table: MemberTable, member: Member, scale: Scale, *, with_stiffness: bool
) -> Iterator[_Given]:
    place, size = f"members.{member.name}", scale.size or math.inf
    yield _Given(place, "expansion", table.expansion, _EXPANSION, 1e-8, 1e-3)
    yield _Given(place, "depth", table.depth, _DEPTH, (scale.size or 0) / 3000, min(size, 20))
    if not with_stiffness:
        return
    # At the least, the greatest load would bend it through a radian or stretch it by a tenth. It
    # may carry little of that load, so a stiffness that is ordinary in itself is let pass.
    force, length = scale.force or 0, _size(member.length) or 0
    least_bending, least_axial = min(force * length**2 / 12, 1000), min(10 * force, 2000)
    # At the greatest, its section would be about as large as the whole structure.
    most_bending, most_axial = min(size**4 / 30, 1000), min(size**2 / 2, 50)
    yield _Given(place, "EI", table.EI, _BENDING, least_bending, _STEEL * most_bending)
    # An open section can be a thousand times as easy to twist as to bend.
    yield _Given(place, "GJ", table.GJ, _BENDING, least_bending / 1000, _STEEL * most_bending)
    for key in ("EA", "GAv"):
        yield _Given(place, key, getattr(table, key), _AXIAL, least_axial, _STEEL * most_axial)
    yield _Given(place, "E", table.E, _MODULUS, 5e5, 1.5e9)
    yield _Given(place, "I", table.I, _SECOND_MOMENT, least_bending / _STEEL, most_bending)
    # A number of cm² or in² is seldom under 1, and a short stocky member's area seldom over.
    most_area = min(most_axial, max(size**2 / 10, 1))
    yield _Given(place, "A", table.A, _AREA, least_axial / _STEEL, most_area)


def _of_support(place: str, table: SupportTable, scale: Scale) -> Iterator[_Given]:
    force, size = scale.force or 0, scale.size or 1
    for key in ("x", "y", "z", "rot", "rotx", "roty"):
        if (written := getattr(table, key)) in ("fixed", "free"):
            continue
        if key.startswith("rot"):
            yield _Given(place, key, written, _COIL, min(force * size / 8, 100), 1e10)
        else:
            yield _Given(place, key, written, _SPRING, min(4 * force / size, 100), 1e10)


def _of_load(place: str, table: LoadTable, structure: Structure, scale: Scale) -> Iterator[_Given]:
    size = scale.size or 10
    member = structure.members.get(table.member or "")
    length = (_size(member.length) if member and scale.size else None) or size
    limits = {
        "lack_of_fit": (_MISFIT, _GREATEST_STRAIN * length),
        "eccentricity": (_ECCENTRICITY, length / 4),
        **dict.fromkeys(("dx", "dy", "dz"), (_SETTLEMENT, _GREATEST_STRAIN * size)),
        **dict.fromkeys(("kink", "rot", "rotx", "roty"), (_ANGLE, _GREATEST_ANGLE)),
        **dict.fromkeys(("Fx", "Fy", "Fz", "prestress"), (_FORCE, max(2000 * size, 9000))),
        **dict.fromkeys(("M", "Mx", "My"), (_COUPLE, max(1000 * size**2, 9000))),
        **dict.fromkeys(("wx", "wy", "wn", "wz"), (_INTENSITY, max(100 * size, 1900))),
    }
    for key, (kind, greatest) in limits.items():
        if (written := getattr(table, key)) is None:
            continue
        for each in written if isinstance(written, list | tuple) else [written]:
            yield _Given(place, key, each, kind, 0, greatest)
    if table.temperature is not None:
        for change in (table.temperature.top, table.temperature.bottom):
            yield _Given(place, "temperature", change, _TEMPERATURE, 0, 1200)


def _warning(given: _Given, written: Written, scope: Scope) -> str | None:
    value, dimension = scope.measure(written)
    size, kind = _size(value), given.kind
    if not size or given.least <= size <= given.greatest:
        return None
    extreme = f"far too {'large' if size > given.greatest else 'small'} for {kind.noun} here"
    amount = f"{float(value):g}"
    if isinstance(dimension, units.Dimension):
        return (
            f'{given.place}: {given.key} = "{written}" comes to {amount} {kind.dimension}, which '
            f"is {extreme}. Check the number, its power of ten and its unit."
        )
    return (
        f"{given.place}: {given.key} = {amount} has no unit, so it is read in {kind.dimension}, "
        f"which makes it {extreme}. {_cure(given, written, float(value), scope)}"
    )


def _cure(given: _Given, written: Written, value: float, scope: Scope) -> str:
    if given.kind is _EXPANSION:
        return "Check its power of ten: that of steel is 12e-6."
    names = sorted(names_in(scope.parse(written)) - {"pi"}) if isinstance(written, str) else []
    bare = [name for name in names if scope.values[name].dimension == "unstated"]
    unit = _likely_unit(given, abs(value))
    if len(bare) > 1 or (bare and unit is None):
        return f"Give {listed(bare)} a 'unit' in [parameters]."
    if unit is None:
        return "Check the number, and write its unit after it."
    if bare:
        return f'If it is in {unit}, add unit = "{unit}" to the parameter {bare[0]}.'
    return f'If it is in {unit}, write "{value:g} {unit}".'


def _likely_unit(given: _Given, size: float) -> str | None:
    """The first in which the number would be ordinary, or else at least possible."""
    sizes = {unit: size * float(parse_unit(unit).size) for unit in given.kind.quoted_in}
    possible = [unit for unit, x in sizes.items() if given.least <= x <= given.greatest]
    low, high = given.kind.ordinary
    ordinary = [unit for unit in possible if low <= sizes[unit] <= high]
    return next(iter(ordinary or possible), None)
