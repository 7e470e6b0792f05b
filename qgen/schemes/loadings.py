"""A question's loads and imposed strains, split into the pieces that a student can get wrong."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, assert_never

from qgen.errors import listed
from qgen.exact.number import ZERO, Number, is_symbolic
from qgen.exact.trees import names_in
from qgen.questions.case import Case
from qgen.structure.kinds import Kind, Triple
from qgen.structure.loads import read_loads
from qgen.structure.model import (
    DistributedLoad,
    Kink,
    LackOfFit,
    Load,
    NodeLoad,
    PointLoad,
    SupportMovement,
    Temperature,
    Tendon,
)
from qgen.structure.schema import LoadTable
from qgen.structure.tendons import equivalent_loads

_THOUSANDTHS = {"mm": 1000, "mrad": 1000}


class PieceName(NamedTuple):
    """The same in every stage that has the piece."""

    entry: str
    """All that its `[[loads]]` table says."""
    key: str
    position: int
    """Which of the key's numbers it is, such as the top or bottom temperature."""


class LoadPiece(NamedTuple):
    """The load that one number of a `[[loads]]` table gives. Every answer is linear in it."""

    name: PieceName
    loads: Sequence[Load]
    noun: str
    """Such as `distributed load on`."""
    place: str
    size: Number
    unit: str
    parameters: frozenset[str]
    """The names in that number."""
    part_of: str = ""
    """The noun for all the numbers of its key together, if there are several."""


class Loading(NamedTuple):
    """Pieces that a student may well leave out, reverse or misread together."""

    names: frozenset[PieceName]
    words: str
    parameters: frozenset[str]
    datum: float
    """Their size in `unit`, or 0 if they have no one size."""
    unit: str


class _Number(NamedTuple):
    """One number of a table, as `_numbers` finds it."""

    key: str
    written: object
    loads: Sequence[Load]
    noun: str
    size: Number
    unit: str
    part_of: str = ""


def pieces_of(case: Case) -> list[LoadPiece]:
    """Their loads add up to those of the structure."""
    pieces, seen = [], list[str]()
    for table in case.file.loads:
        entry = table.model_dump_json(exclude_defaults=True, warnings=False)
        while entry in seen:  # two tables can be alike
            entry += "'"
        seen.append(entry)
        place = str(table.node or table.support or table.member)
        counts: dict[str, int] = defaultdict(int)
        for load in read_loads(table, case.structure):
            for each in _numbers(load, table, case.structure.kind):
                name = PieceName(entry, each.key, counts[each.key])
                counts[each.key] += 1
                names = _names_in(each.written, case)
                if each.size:
                    details = each.noun, place, each.size, each.unit, names, each.part_of
                    pieces.append(LoadPiece(name, each.loads, *details))
    return pieces


def spread_loads_of(case: Case, pieces: Sequence[LoadPiece]) -> dict[PieceName, DistributedLoad]:
    """Each distributed load whole, under the name of its first piece."""
    whole: dict[PieceName, DistributedLoad] = {}
    for piece in pieces:
        if piece.name.key in case.structure.kind.spread_loads:
            (load,) = piece.loads
            assert isinstance(load, DistributedLoad)
            name = piece.name._replace(position=0)
            if name in whole:
                load = replace(load, intensity=(whole[name].intensity[0], load.intensity[1]))
            whole[name] = load
    return whole


def loadings_of(pieces: Iterable[LoadPiece]) -> list[Loading]:
    """All that share a parameter or a size, each key of a table, each table, and each piece."""
    groups: dict[object, dict[PieceName, LoadPiece]] = defaultdict(dict)
    for piece in pieces:
        entry, key, _ = piece.name
        sharing: Sequence[object] = sorted(piece.parameters) or [(key, str(piece.size))]
        for name in (*sharing, (entry, key), (entry,), piece.name):
            groups[name][piece.name] = piece
    distinct = {frozenset(group): list(group.values()) for group in groups.values()}
    return [_loading(group) for group in distinct.values()]


def _loading(pieces: Sequence[LoadPiece]) -> Loading:
    places: dict[str, dict[str, None]] = defaultdict(dict)
    keys = [piece.name[:2] for piece in pieces]
    for piece in pieces:
        with_its_fellows = keys.count(piece.name[:2]) > 1
        places[piece.part_of if with_its_fellows else piece.noun][piece.place] = None
    words = listed(f"the {noun} {listed(own)}" for noun, own in places.items())
    datum, unit = 0.0, pieces[0].unit
    if not any(is_symbolic(piece.size) for piece in pieces):
        sizes = {(abs(float(piece.size)), piece.unit) for piece in pieces}
        if len(sizes) == 1:
            datum = abs(float(pieces[0].size)) * _THOUSANDTHS.get(unit, 1)
    parameters = frozenset(name for piece in pieces for name in piece.parameters)
    return Loading(frozenset(piece.name for piece in pieces), words, parameters, datum, unit)


def _names_in(written: object, case: Case) -> frozenset[str]:
    if isinstance(written, str):
        return frozenset(names_in(case.scope.parse(written)) & case.scope.values.keys())
    return frozenset()


def _numbers(load: Load | Tendon, table: LoadTable, kind: Kind) -> Iterator[_Number]:
    match load:
        case NodeLoad() | PointLoad():
            yield from _of_a_point_load(load, table, kind)
        case DistributedLoad():
            yield from _of_a_spread_load(load, table)
        case LackOfFit():
            noun = "lack of fit of"
            yield _Number("lack_of_fit", table.lack_of_fit, [load], noun, load.excess, "mm")
        case Kink():
            yield _Number("kink", table.kink, [load], "error of angle in", load.angle, "mrad")
        case Temperature():
            yield from _of_a_temperature(load, table)
        case SupportMovement():
            for axis, key in enumerate(kind.movements):
                own = replace(load, movement=_only(load.movement, axis))
                unit, size = "mrad" if kind.turns(axis) else "mm", load.movement[axis]
                yield _Number(key, getattr(table, key), [own], "movement of support", size, unit)
        case Tendon():
            yield from _of_a_tendon(load, table)
        case _:
            assert_never(load)


def _of_a_point_load(load: NodeLoad | PointLoad, table: LoadTable, kind: Kind) -> Iterator[_Number]:
    forces = [size for size in load.components[: kind.translations] if size]
    link = "at" if table.node else "on"
    for axis, key in enumerate(kind.point_loads):
        noun, unit = "point load", "kN"
        if kind.turns(axis):
            noun, unit = "couple", "kN m"
        elif len(forces) > 1:
            noun = "vertical load" if axis else "horizontal load"
        own = replace(load, components=_only(load.components, axis))
        size = load.components[axis]
        yield _Number(key, getattr(table, key), [own], f"{noun} {link}", size, unit)


def _of_a_spread_load(load: DistributedLoad, table: LoadTable) -> Iterator[_Number]:
    key, noun = f"w{load.direction}", "distributed load on"
    written, (first, last) = getattr(table, key), load.intensity
    if written[0] == written[1]:
        yield _Number(key, written[0], [load], noun, first, "kN/m")
        return
    for end, intensity in enumerate(((first, ZERO), (ZERO, last))):
        own, words = replace(load, intensity=intensity), noun
        if first and last:
            words = f"{'final' if end else 'initial'} intensity of the {noun}"
        yield _Number(key, written[end], [own], words, intensity[end], "kN/m", noun)


def _of_a_temperature(load: Temperature, table: LoadTable) -> Iterator[_Number]:
    assert table.temperature is not None
    key, noun = "temperature", "change of temperature of"
    top, bottom = table.temperature.top, table.temperature.bottom
    if top == bottom:
        yield _Number(key, top, [load], noun, load.top, "°C")
        return
    above, below = replace(load, bottom=ZERO), replace(load, top=ZERO)
    yield _Number(key, top, [above], f"{noun} the top of", load.top, "°C", noun)
    yield _Number(key, bottom, [below], f"{noun} the bottom of", load.bottom, "°C", noun)


def _of_a_tendon(tendon: Tendon, table: LoadTable) -> Iterator[_Number]:
    """Its loads are linear in the force, and in each eccentricity."""
    key, noun = "prestress", "prestress in"
    central = replace(tendon, depths=(ZERO, ZERO, ZERO))
    force = table.prestress
    axial = list(equivalent_loads([central]))
    yield _Number(key, force, axial, "axial push of the tendon in", tendon.force, "kN", noun)
    depths = table.eccentricity or []
    opposite = replace(central, force=-tendon.force)
    for index, where in enumerate(("start", "middle", "end")):
        loads = list(
            equivalent_loads([replace(tendon, depths=_only(tendon.depths, index)), opposite])
        )
        # Both names, so that the piece goes with the force as well as with its eccentricity.
        written = f"({force})*({depths[index]})" if len(depths) == 3 else force
        words = f"eccentricity at the {where} of"
        yield _Number(key, written, loads, words, tendon.depths[index], "mm", noun)


def _only(values: Triple[Number], axis: int) -> Triple[Number]:
    a, b, c = (value if place == axis else ZERO for place, value in enumerate(values))
    return a, b, c
