"""The facts about a structure that its figure cannot be relied on to give."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from qgen.document.blocks import Text, joined, phrase
from qgen.document.maths import Math
from qgen.errors import listed
from qgen.explain.description import HELD, directed, faces, place_on
from qgen.explain.numbers import datum, has_symbols, size_of
from qgen.explain.wording import capitalised, named
from qgen.questions.conventions import WAYS
from qgen.structure import model
from qgen.structure.contacts import Contact, contacts
from qgen.structure.geometry import Arc, cross, heading
from qgen.structure.kinds import Kind
from qgen.structure.model import Member, Structure


def notes(structure: Structure) -> Iterator[Text]:
    """An author's text does not replace these."""
    yield from _arc_notes(structure)
    for member in structure.members.values():
        yield from _member_notes(member)
    for node, support in structure.supports.items():
        yield from _support_notes(node, support)
    for load in structure.given_loads:
        yield from _load_notes(load, structure.kind)
    yield from _temperature_notes(structure)
    yield from _tendon_notes(structure.tendons)
    yield from _joint_notes(structure)


def _joint_notes(structure: Structure) -> Iterator[Text]:
    if not structure.beams:
        yield "All joints are pinned."
    joints: dict[bool, list[str]] = {True: [], False: []}
    for node, members in structure.members_at.items():
        beams = structure.rigid_members_at(node)
        if len(beams) == sum(member.type == "beam" for member in members) > 1:
            ways = [heading(beam.shape, beam.ends.index(node)) for beam in beams]
            joints[len(beams) == 2 and not cross(*ways)].append(node)
    if joints[True]:
        yield f"The beam is continuous at {listed(joints[True])}."
    if joints[False]:
        yield f"The beams are rigidly joined at {listed(joints[False])}."
    misfits = [load.member for load in structure.loads if isinstance(load, model.LackOfFit)]
    cables = [cable for cable in structure.cables if cable not in misfits]
    if cables:
        yield f"Before loading, {named(cables)} {'are' if cables[1:] else 'is'} just taut."
    found = contacts(structure)
    yield from dict.fromkeys(map(_contact_note, found))
    if structure.symbols:  # the figure is drawn for one set of values, at which they may be apart
        touching = {name for contact in found for name in (contact.member.name, contact.other)}
        for member in structure.members.values():
            others = [x for x in member.passes if x in structure.nodes or x in structure.members]
            if others and member.name not in touching:
                yield f"{member.name} is not joined to {listed(others)}."


def _contact_note(contact: Contact) -> str:
    name, other = contact.member.name, contact.other
    match contact.kind:
        case "node":
            return f"{name} passes {other} without being joined there."
        case "same point":
            return f"{other} and {contact.end} are at one point, but are not joined."
        case "overlap":
            return f"{name} and {other} are separate members, which lie side by side."
        case "graze":
            return f"{name} and {other} are not joined where they touch."
        case "loaded crossing":
            return (
                f"{name} and {other} are not joined where they cross. The load there is on {name}."
            )
    return "Members are not joined where they cross."


def neglected(structure: Structure) -> str:
    """The kinds of deformation to leave out."""
    beams = structure.beams
    rigid = [] if structure.is_grid else [beam for beam in beams if beam.EA is None]
    unsheared = [beam for beam in beams if beam.GAv is None]
    if rigid and rigid == unsheared:
        return f"Neglect deformation due to axial force and shear in {named(rigid)}."
    kinds = [
        f"to {kind} in {named(some)}"
        for kind, some in (("axial force", rigid), ("shear", unsheared))
        if some
    ]
    return f"Neglect deformation due {', and '.join(kinds)}." if kinds else ""


def _arc_notes(structure: Structure) -> Iterator[Text]:
    arcs: dict[Math, list[Member]] = defaultdict(list)
    for beam in structure.beams:
        if isinstance(beam.shape, Arc):
            arcs[datum(beam.shape.radius, "m")].append(beam)
    for radius, beams in arcs.items():
        kind = "is a circular arc" if len(beams) == 1 else "are circular arcs"
        yield phrase("#1 #2 of radius #3.", named(beams), kind, radius)


def _temperature_notes(structure: Structure) -> Iterator[Text]:
    alike: dict[str, list[model.Temperature]] = defaultdict(list)
    for load in structure.loads:
        if isinstance(load, model.Temperature) and (load.top or load.bottom):
            sides = faces(load.member) if load.top != load.bottom else None
            alike[repr((load.top, load.bottom, sides))].append(load)
    for loads in alike.values():
        (first, *others), members = loads, named(load.member for load in loads)
        if first.top != first.bottom:
            wording = (
                "The temperature of #1 #2 on the #4 face and #3 on the #5 face, varying linearly "
                "through a symmetrical section."
            )
            changes = (
                [("rises by ", "falls by ")[float(x) < 0], datum(size_of(x), "°C")]
                if x
                else "is unchanged"
                for x in (first.top, first.bottom)
            )
            yield phrase(wording, members, *changes, *faces(first.member))
        else:
            verb = f"{'are' if others else 'is'} {'warmed' if float(first.top) > 0 else 'cooled'}"
            yield phrase("#1 #2 by #3.", members, verb, datum(size_of(first.top), "°C"))


def _member_notes(member: Member) -> Iterator[Text]:
    if pulleys := member.ends[1:-1]:
        wheels = "a frictionless pulley" if len(pulleys) == 1 else "frictionless pulleys"
        yield f"Cable {member.name} runs round {wheels} at {listed(pulleys)}."
    if member.type == "beam" and (hinges := [end for end in member.ends if end in member.hinges]):
        torque = ", but can carry torque there" if member.in_grid else ""
        yield f"{member.name} is hinged at {listed(hinges)}{torque}."


def _support_notes(node: str, support: model.Support) -> Iterator[Text]:
    if support.slope:
        angle = (
            support.slope if has_symbols(support.slope) else (float(support.slope) + 90) % 180 - 90
        )
        slope = datum(angle, "")
        wording = "The surface under #1 is at #2° to the horizontal, measured anticlockwise."
        yield phrase(wording, node, slope)
    for spring in support.restraints:
        if spring.stiffness is not None:
            size = datum(spring.stiffness, "kN m/rad" if spring.turns else "kN/m")
            yield phrase("A spring of stiffness #1 holds #2 #3.", size, node, HELD[spring.axis])


def _load_notes(load: model.Load, kind: Kind) -> Iterator[Text]:
    match load:
        case model.DistributedLoad(member, "x" | "y" as direction, projected=projected):
            if member.shape.chord[direction == "y"] or isinstance(member.shape, Arc):
                way, across = ("vertical", "plan") if direction == "y" else ("horizontal", "height")
                measure = across if projected else "its length"
                size = datum(max(map(size_of, load.intensity), key=float), "kN/m")
                yield phrase(
                    "The #1 load of #2 on #3 is per metre of #4.", way, size, member.name, measure
                )
        case model.LackOfFit(member, excess) if excess:
            fault = directed(excess, "mm", ("too long", "too short"))
            noun = "Member" if member.type == "beam" else capitalised(member.type)
            yield phrase("#1 #2 was made #3.", noun, member.name, fault)
        case model.Kink(member, at, angle) if angle:
            wording = "#1 was built with a kink of #2 at #3, which opens its #4 face#5."
            size, face = datum(size_of(angle), "mrad"), faces(member)[float(angle) > 0]
            like = {"top": " as hogging would", "bottom": " as sagging would"}.get(face, "")
            yield phrase(wording, member.name, size, place_on(member, at), face, like)
        case model.SupportMovement(node, movement) if any(movement):
            units = ["mrad" if kind.turns(axis) else "mm" for axis in range(3)]
            components = zip(movement, units, WAYS[kind], strict=True)
            shifts = joined([directed(*each) for each in components if each[0]])
            yield phrase("The support at #1 moves #2.", node, shifts)


def _tendon_notes(tendons: tuple[model.Tendon, ...]) -> Iterator[Text]:
    for tendon in tendons:
        member, (top, bottom) = tendon.member, faces(tendon.member)
        ways = ("below the axis", "above the axis")
        if bottom != "bottom":
            ways = f"towards the {bottom} face", f"towards the {top} face"
        places = zip(tendon.depths, (member.ends[0], "the middle", member.ends[1]), strict=True)
        heights = [
            [directed(x, "mm", ways) if x else "on the axis", f" at {at}"] for x, at in places
        ]
        shape, given = ("parabolic", heights) if tendon.sag else ("straight", heights[::2])
        wording = "In #1, a #2 tendon with a force of #3 lies #4."
        yield phrase(wording, member.name, shape, datum(tendon.force, "kN"), joined(given))
    if tendons:
        yield (
            "The tendon is shown dashed. Treat its slopes as small, and neglect losses. Moments "
            "are those in the beam itself: primary and secondary together."
        )
