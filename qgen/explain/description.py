"""A structure and its loads, in words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from qgen.document.blocks import Text, joined, phrase
from qgen.errors import listed
from qgen.exact.number import Number
from qgen.explain.numbers import datum, size_of
from qgen.explain.wording import measured_from, named
from qgen.questions.conventions import WAYS, bending_senses
from qgen.structure import model
from qgen.structure.geometry import Arc, is_along_an_axis
from qgen.structure.kinds import GRID, PLANE, Kind
from qgen.structure.model import Member, Structure

HELD = {
    "x": "horizontally",
    "y": "vertically",
    "z": "vertically",
    "rot": "against rotation",
    "rotx": "against rotation about x",
    "roty": "against rotation about y",
}
_NAMED_SUPPORTS = {
    **dict.fromkeys(("xyrot", "zrotxroty"), "fixed"),
    **{"xy": "pinned", "y": "on a roller", "z": "propped"},
}
_FACES = {
    "sagging": "bottom",
    "hogging": "top",
    "tension on the right": "right-hand",
    "tension on the left": "left-hand",
    "tension inside the curve": "inner",
    "tension outside the curve": "outer",
}


def description(structure: Structure) -> list[Text]:
    """The supports and forces, which the figure shows too."""
    places: dict[str, list[str]] = defaultdict(list)
    for node, support in structure.supports.items():
        if support.restraints:
            places[support_words(support)].append(node)
    held = listed(
        f"{words.replace('a roller', 'rollers') if nodes[1:] else words} at {listed(nodes)}"
        for words, nodes in places.items()
    )
    what = (
        "structure shown lies in a horizontal plane, and"
        if structure.is_grid
        else "structure shown"
    )
    return [f"The {what} is {held}. ", carried(structure)]


def loads_beyond_the_figure(structure: Structure, verb: str = "carries") -> Text:
    """The sentence of forces, if one needs words to say how it is measured along its member."""
    for load in structure.loads:
        if isinstance(load, model.PointLoad | model.DistributedLoad):
            inside = any(at and at != load.member.length for at in load.places)
            if inside and not is_along_an_axis(load.member.shape):
                return carried(structure, verb)
        if isinstance(load, model.DistributedLoad) and isinstance(load.member.shape, Arc):
            first, last = load.intensity
            if first != last:
                return carried(structure, verb)
    return ""


def carried(structure: Structure, verb: str = "carries") -> Text:
    each = list(_forces(structure))
    last = ", and " if len(each) > 2 else " and "
    return phrase(f"It {verb} #1. ", joined(each, last)) if each else ""


def support_words(support: model.Support) -> str:
    axes = [each.axis for each in support.restraints if each.stiffness is None]
    if len(axes) < len(support.restraints):
        rigid = _NAMED_SUPPORTS.get("".join(axes)) or (
            axes and f"held {listed(HELD.get(a, 'on a slope') for a in axes)}"
        )
        return f"{rigid} and elastically restrained" if rigid else "elastically supported"
    if support.slope is not None:
        return "on an inclined roller" if len(axes) == 1 else "in an inclined guide"
    return _NAMED_SUPPORTS.get("".join(axes)) or f"held only {listed(HELD[a] for a in axes)}"


def faces(member: Member) -> tuple[str, str]:
    """The names of its top and its bottom, as they look on the page."""
    bottom, top = bending_senses(member)
    return _FACES[top], _FACES[bottom]


def directed(value: Number, unit: str, ways: tuple[str, str]) -> Text:
    return [datum(size_of(value), unit), " ", ways[float(value) < 0]] if value else "zero"


def place_on(member: Member, at: Number) -> Text:
    if not at or at == member.length:
        return member.ends[-1] if at else member.ends[0]
    return [datum(at, "m"), f" {measured_from(member)}"]


def _forces(structure: Structure) -> Iterator[Text]:
    uniform: dict[tuple[tuple[str, str], str], list[model.DistributedLoad]] = defaultdict(list)
    for load in structure.given_loads:
        if isinstance(load, model.NodeLoad):
            yield from _point_forces(load, f"at {load.node}", structure.kind)
        elif isinstance(load, model.PointLoad):
            where = phrase("on #1 at #2", load.member.name, place_on(load.member, load.at))
            yield from _point_forces(load, where, structure.kind)
        elif isinstance(load, model.DistributedLoad) and any(load.intensity):
            first, last = load.intensity
            if first == last and not load.start and load.end == load.member.length:
                uniform[load_ways(load), repr(first)].append(load)
            else:
                yield _part_load(load)
    for (ways, _), loads in uniform.items():
        size = directed(loads[0].intensity[0], "kN/m", ways)
        yield phrase("#1 along #2", size, named(load.member for load in loads))


def _point_forces(
    load: model.NodeLoad | model.PointLoad, where: Text, kind: Kind
) -> Iterator[Text]:
    for axis, value in enumerate(load.components):
        if value:
            yield [directed(value, str(kind.force_dimension(axis)), WAYS[kind][axis]), " ", where]


def load_ways(load: model.DistributedLoad) -> tuple[str, str]:
    if load.direction != "n":
        return WAYS[GRID][0] if load.direction == "z" else WAYS[PLANE]["xy".index(load.direction)]
    top, bottom = faces(load.member)
    return f"pressing on the {bottom} face", f"pressing on the {top} face"


def _part_load(load: model.DistributedLoad) -> Text:
    first, last = (directed(w, "kN/m", load_ways(load)) for w in load.intensity)
    start, end = (place_on(load.member, at) for at in (load.start, load.end))
    inside = load.start and load.end != load.member.length
    if first == last and inside and not is_along_an_axis(load.member.shape):
        start = datum(load.start, "m")  # the end's words say how both are measured
    if first == last:
        wording = "#2 along #1 between #4 and #5"
    elif isinstance(load.member.shape, Arc):
        wording = "a load on #1 that varies linearly with length of arc, from #2 at #4 to #3 at #5"
    else:
        wording = "a load on #1 that varies linearly from #2 at #4 to #3 at #5"
    return phrase(wording, load.member.name, first, last, start, end)
