"""Where the parts of a structure touch without being joined.

This is a question of what a figure shows, so it is settled in floats, to the width of a line. With
symbols, call it inside a block that gives them values.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from qgen.structure.courses import Course, as_point, course_of, grazing_point, meeting_points
from qgen.structure.model import Member, PointLoad, Structure

_LINE_WIDTH = 0.009
"""A beam's line on the page, as a share of the width of a figure, which is twice its height."""
_OWN_SHARE = 0.04
"""In a very long structure, a gap of this share of the member's own length still counts as one."""

ContactKind = Literal["node", "same point", "overlap", "graze", "loaded crossing", "crossing"]


@dataclass(frozen=True)
class Contact:
    """A member, and a node or another member that touches it with no joint between them."""

    kind: ContactKind
    member: Member
    other: str
    point: complex
    meant: bool
    """Whether the author says so, or it is a plain crossing, which nobody takes for a joint."""
    end: str = ""
    """The member's own node, if `other` is at the same point."""


def contacts(structure: Structure) -> list[Contact]:
    if len(structure.members) == 1:
        return []
    courses = [
        (member, course_of(leg)) for member in structure.members.values() for leg in member.legs
    ]
    corners = [corner for _, course in courses for corner in (course.low, course.high)]
    width = max(x.real for x in corners) - min(x.real for x in corners)
    height = max(x.imag for x in corners) - min(x.imag for x in corners)
    size = max(width, 2 * height)
    legs = [
        _Leg(member, course, min(_LINE_WIDTH * size, _OWN_SHARE * course.length))
        for member, course in courses
    ]
    points = {name: as_point(point) for name, point in structure.nodes.items()}
    found = list(_at_nodes(structure, legs, points))
    at_nodes = tuple(found)
    for first, second in _neighbours(legs):
        found += _between(structure, first, second, points, at_nodes)
    return found


def explained(contact: Contact) -> str:
    """What is wrong with a contact that is not meant, and both of its cures."""
    name, other = contact.member.name, contact.other
    crossing = f'If they only cross, add passes = ["{other}"] to {name}.'
    apart = f'If they are meant to be apart, add passes = ["{other}"] to {name}.'
    match contact.kind:
        case "node":
            join = f"split {name} into two members that end at {other}"
            if contact.member.type == "cable":
                join += f", or list {other} among its ends for a pulley"
            return (
                f"{other} lies on {name} but is not joined to it, though a figure would show a "
                f"joint. To join them, {join}. {crossing}"
            )
        case "same point":
            return (
                f"{other} and {contact.end} are at the same point but are not joined, though a "
                "figure would show one node. To join them, use one name for both, with 'hinges' "
                f"if it is a pin. {crossing}"
            )
        case "overlap":
            return (
                f"{other} lies on top of {name}, so a figure would show one member where two are "
                f"solved. Remove one of them. {apart}"
            )
        case "graze":
            return (
                f"{other} touches {name} but is not joined to it, though a figure would show a "
                f"joint. To join them, split both at a new node there. {crossing}"
            )
    return (
        f"a load on {name} acts where {other} crosses it, and they are not joined, though a figure "
        f"would show it on both. To join them, split both at a new node there. {crossing}"
    )


@dataclass(frozen=True)
class _Leg:
    """One straight or curved run of a member, and how near a point must be to seem to be on it."""

    member: Member
    course: Course
    reach: float

    def touches(self, point: complex) -> bool:
        low, high, reach = self.course.low, self.course.high, self.reach
        return (
            low.real - reach <= point.real <= high.real + reach
            and low.imag - reach <= point.imag <= high.imag + reach
            and self.course.distance_to(point) <= reach
        )


def _at_nodes(
    structure: Structure, legs: Sequence[_Leg], points: dict[str, complex]
) -> Iterator[Contact]:
    seen: set[object] = set()
    for leg in legs:
        member = leg.member
        for node, point in points.items():
            if node in member.ends or not leg.touches(point):
                continue
            end = next((x for x in member.ends if abs(points[x] - point) <= leg.reach), "")
            # A very short member between the two joins them.
            if end and any(end in each.ends for each in structure.members_at[node]):
                continue
            pair = frozenset((node, end)) if end else (node, member)
            if pair in seen:
                continue
            seen.add(pair)
            if end:
                meant = any(_passes_node(structure, x, node) for x in structure.members_at[end])
                meant |= any(_passes_node(structure, x, end) for x in structure.members_at[node])
                yield Contact("same point", member, node, point, meant, end)
            else:
                yield Contact("node", member, node, point, _passes_node(structure, member, node))


def _passes_node(structure: Structure, member: Member, node: str) -> bool:
    return node in member.passes or any(_passes(member, x) for x in structure.members_at[node])


def _passes(first: Member, second: Member) -> bool:
    return second.name in first.passes or first.name in second.passes


def _neighbours(legs: Sequence[_Leg]) -> Iterator[tuple[_Leg, _Leg]]:
    """The legs of different members whose boxes meet, found without trying every pair."""
    in_order = sorted(enumerate(legs), key=lambda each: each[1].course.low.real)
    for place, (rank, first) in enumerate(in_order):
        low, high, reach = first.course.low, first.course.high, first.reach
        for other_rank, second in in_order[place + 1 :]:
            if second.course.low.real > high.real + reach:
                break
            above = second.course.low.imag > high.imag + reach
            below = second.course.high.imag < low.imag - reach
            if not (above or below or first.member is second.member):
                yield (first, second) if rank < other_rank else (second, first)


def _between(
    structure: Structure,
    first: _Leg,
    second: _Leg,
    points: dict[str, complex],
    at_nodes: Sequence[Contact],
) -> Iterator[Contact]:
    a, b = first.member, second.member
    if (shared := first.course.shared_point(second.course)) is not None:
        # To say that a member passes a node is to say that it passes what runs on to that node.
        meant = _passes(a, b) or any(x.meant and _is_between(x, a, b) for x in at_nodes)
        yield Contact("overlap", a, b.name, shared, meant)
        return
    reach = max(first.reach, second.reach)
    ends = [points[node] for node in (*a.ends, *b.ends)]

    def is_on_both(point: complex) -> bool:
        clear = all(abs(point - end) > reach for end in ends)
        return clear and first.touches(point) and second.touches(point)

    graze = grazing_point(first.course, second.course, reach)
    if graze is not None:
        # Two that leave one node on nearly the same tangent do not look joined again beside it.
        if is_on_both(graze) and not set(a.ends) & set(b.ends):
            yield Contact("graze", a, b.name, graze, _passes(a, b))
        return
    for point in filter(is_on_both, meeting_points(first.course, second.course)):
        if _is_loaded_at(structure, first, point):
            yield Contact("loaded crossing", a, b.name, point, _passes(a, b))
        elif _is_loaded_at(structure, second, point):
            yield Contact("loaded crossing", b, a.name, point, _passes(a, b))
        else:
            yield Contact("crossing", a, b.name, point, meant=True)


def _is_between(contact: Contact, a: Member, b: Member) -> bool:
    """Whether a contact at a node is one between these two members."""
    return any(
        contact.other in other.ends and (contact.member is own or contact.end in own.ends)
        for own, other in ((a, b), (b, a))
    )


def _is_loaded_at(structure: Structure, leg: _Leg, point: complex) -> bool:
    return any(
        isinstance(load, PointLoad)
        and load.member is leg.member
        and abs(leg.course.point_at(float(load.at)) - point) <= leg.reach
        for load in structure.loads
    )
