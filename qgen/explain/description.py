"""A structure and its loads, in words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from qgen.document.blocks import Text, joined, phrase
from qgen.document.maths import number
from qgen.errors import listed
from qgen.exact.number import Number
from qgen.explain.numbers import DATA_FIGURES, datum
from qgen.explain.wording import capitalised, named
from qgen.questions.items import WAYS, bending_senses
from qgen.structure import model
from qgen.structure.geometry import Arc, is_along_an_axis
from qgen.structure.model import Member, Structure

_HELD = {"x": "horizontally", "y": "vertically", "rot": "against rotation"}
_NAMED_SUPPORTS = {"xyrot": "fixed", "xy": "pinned", "y": "on a roller"}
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
            places[_support_words(support)].append(node)
    held = listed(f"{words} at {listed(nodes)}" for words, nodes in places.items())
    return [f"The structure shown is {held}. ", _carried(structure)]


def loads_beyond_the_figure(structure: Structure) -> Text:
    """The sentence of forces, if one is part-way along a member that no dimension follows."""
    for load in structure.loads:
        if isinstance(load, model.PointLoad | model.DistributedLoad):
            inside = any(at and at != load.member.length for at in load.places)
            if inside and not is_along_an_axis(load.member.shape):
                return _carried(structure)
    return ""


def _carried(structure: Structure) -> Text:
    forces = list(_forces(structure))
    last = ", and " if len(forces) > 2 else " and "
    return phrase("It carries #1. ", joined(forces, last)) if forces else ""


def notes(structure: Structure) -> Iterator[Text]:
    """What the figure cannot be relied on to say. An author's text does not replace these."""
    for member in structure.members.values():
        yield from _member_notes(member)
    for node, support in structure.supports.items():
        yield from _support_notes(node, support)
    for load in structure.loads:
        yield from _load_notes(load)
    rigid = [beam for beam in structure.beams if beam.EA is None]
    if not structure.beams:
        yield "All joints are pinned."
    elif len(rigid) == len(structure.beams):
        yield f"Neglect axial and shear deformation in {named(rigid)}."
    elif rigid:
        yield f"Neglect shear deformation, and axial deformation in {named(rigid)}."
    else:
        yield "Neglect shear deformation."


def _support_words(support: model.Support) -> str:
    axes = [each.axis for each in support.restraints]
    if any(each.stiffness is not None for each in support.restraints):
        return "elastically supported"
    if support.slope is not None:
        return "on an inclined roller" if len(axes) == 1 else "in an inclined guide"
    return _NAMED_SUPPORTS.get("".join(axes)) or f"held only {listed(_HELD[a] for a in axes)}"


def _faces(member: Member) -> tuple[str, str]:
    """The names of its top and its bottom, as they look on the page."""
    bottom, top = bending_senses(member)
    return _FACES[top], _FACES[bottom]


def _directed(value: Number, unit: str, ways: tuple[str, str]) -> Text:
    return [datum(abs(float(value)), unit), " ", ways[float(value) < 0]] if value else "zero"


def _place(member: Member, at: Number) -> Text:
    if not at or at == member.length:
        return member.ends[-1] if at else member.ends[0]
    along = " along the arc" if isinstance(member.shape, Arc) else ""
    return [datum(at, "m"), f"{along} from {member.ends[0]}"]


def _forces(structure: Structure) -> Iterator[Text]:
    uniform: dict[tuple[tuple[str, str], float], list[model.DistributedLoad]] = defaultdict(list)
    for load in structure.loads:
        if isinstance(load, model.NodeLoad):
            yield from _point_forces(load, f"at {load.node}")
        elif isinstance(load, model.PointLoad):
            where = phrase("on #1 at #2", load.member.name, _place(load.member, load.at))
            yield from _point_forces(load, where)
        elif isinstance(load, model.DistributedLoad) and any(load.intensity):
            first, last = load.intensity
            if first == last and not load.start and load.end == load.member.length:
                uniform[_ways(load), float(first)].append(load)
            else:
                yield _part_load(load)
    for (ways, _), loads in uniform.items():
        size = _directed(loads[0].intensity[0], "kN/m", ways)
        yield phrase("#1 along #2", size, named(load.member for load in loads))


def _point_forces(load: model.NodeLoad | model.PointLoad, where: Text) -> Iterator[Text]:
    components = zip((*load.force, load.couple), ("kN", "kN", "kN m"), WAYS, strict=True)
    return ([_directed(*each), " ", where] for each in components if each[0])


def _ways(load: model.DistributedLoad) -> tuple[str, str]:
    if load.direction != "n":
        return WAYS["xy".index(load.direction)]
    top, bottom = _faces(load.member)
    return f"pressing on the {bottom} face", f"pressing on the {top} face"


def _part_load(load: model.DistributedLoad) -> Text:
    first, last = (_directed(w, "kN/m", _ways(load)) for w in load.intensity)
    start, end = (_place(load.member, at) for at in (load.start, load.end))
    wording = (
        "#2 along #1 between #4 and #5"
        if first == last
        else "a load on #1 that varies linearly from #2 at #4 to #3 at #5"
    )
    return phrase(wording, load.member.name, first, last, start, end)


def _member_notes(member: Member) -> Iterator[Text]:
    if isinstance(member.shape, Arc):
        radius = datum(member.shape.radius, "m")
        yield phrase("#1 is a circular arc of radius #2.", member.name, radius)
    if pulleys := member.ends[1:-1]:
        wheels = "a frictionless pulley" if len(pulleys) == 1 else "frictionless pulleys"
        yield f"Cable {member.name} runs over {wheels} at {listed(pulleys)}."
    if member.type == "beam" and (hinges := [end for end in member.ends if end in member.hinges]):
        yield f"{member.name} is hinged at {listed(hinges)}."


def _support_notes(node: str, support: model.Support) -> Iterator[Text]:
    if support.slope:
        slope = number((float(support.slope) + 90) % 180 - 90, DATA_FIGURES)
        wording = "The surface under #1 is at #2° to the horizontal, measured anticlockwise."
        yield phrase(wording, node, slope)
    for spring in support.restraints:
        if spring.stiffness is not None:
            size = datum(spring.stiffness, "kN m/rad" if spring.axis == "rot" else "kN/m")
            yield phrase("A spring of stiffness #1 holds #2 #3.", size, node, _HELD[spring.axis])


def _load_notes(load: model.Load) -> Iterator[Text]:
    match load:
        case model.DistributedLoad(member, "x" | "y" as direction, projected=projected):
            if member.shape.chord[direction == "y"] or isinstance(member.shape, Arc):
                kind, across = (
                    ("vertical", "plan") if direction == "y" else ("horizontal", "height")
                )
                measure = across if projected else "its length"
                size = datum(max(abs(float(w)) for w in load.intensity), "kN/m")
                yield phrase(
                    "The #1 load of #2 on #3 is per metre of #4.", kind, size, member.name, measure
                )
        case model.LackOfFit(member, excess) if excess:
            fault = _directed(excess, "mm", ("too long", "too short"))
            yield phrase("#1 #2 was made #3.", capitalised(member.type), member.name, fault)
        case model.Kink(member, at, angle) if angle:
            wording = "#1 was built with a kink of #2 at #3, which opens its #4 face."
            size, face = datum(abs(float(angle)), "mrad"), _faces(member)[float(angle) > 0]
            yield phrase(wording, member.name, size, _place(member, at), face)
        case model.Temperature(member, top, bottom) if top != bottom:
            wording = "The temperature of #1 changes by #2 on its #4 face and by #3 on its #5 face."
            yield phrase(
                wording, member.name, datum(top, "°C"), datum(bottom, "°C"), *_faces(member)
            )
        case model.Temperature(member, change, _) if change:
            verb = "warmed" if float(change) > 0 else "cooled"
            yield phrase("#1 is #2 by #3.", member.name, verb, datum(abs(float(change)), "°C"))
        case model.SupportMovement(node, movement) if any(movement):
            components = zip(movement, ("mm", "mm", "mrad"), WAYS, strict=True)
            shifts = joined([_directed(*each) for each in components if each[0]])
            yield phrase("The support at #1 moves #2.", node, shifts)
