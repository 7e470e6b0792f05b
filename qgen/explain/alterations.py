"""What has changed between one part of a question and the next, in words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from qgen.document.blocks import Block, Figure, Panel, Paragraph, Text, joined, paragraphs, phrase
from qgen.document.maths import Math
from qgen.errors import listed
from qgen.explain import data
from qgen.explain.description import carried, loads_beyond_the_figure, support_words
from qgen.explain.figures.pictures import problem_figure
from qgen.explain.marked_points import MarkedPoints
from qgen.explain.notes import neglected, notes
from qgen.explain.numbers import datum
from qgen.explain.views import Shown
from qgen.explain.wording import capitalised, named
from qgen.structure import model
from qgen.structure.model import Member, Structure
from qgen.structure.writing import exactly, structure_mapping

_IMPOSED = {
    model.LackOfFit: "lack of fit",
    model.Kink: "kink",
    model.Temperature: "change of temperature",
    model.SupportMovement: "movement",
}
_DRAWN_KEYS = ("type", "ends", "hinges", "centre", "turn")


def alterations(
    before: Shown,
    after: Shown,
    lead: list[Text],
    text: str | None,
    marked: MarkedPoints,
    *,
    stiff: bool,
) -> list[Block]:
    """`text` is the author's, and `stiff` says whether the question needs the properties."""
    if after is before:
        return []
    old, new = before.structure, after.structure
    was, now = (structure_mapping(each, exactly) for each in (old, new))
    with before.in_numbers():
        known, old_forces = [*notes(old), neglected(old)], carried(old)
    with after.in_numbers():
        story = [*_members(old, new, was, now), *_supports(old, new)]
        story += ["The dimensions are now as shown. "] * _moved(was, now)
        reloaded = carried(new) != old_forces
        kinked = any("kink" in load and load not in was["loads"] for load in now["loads"])
        points, named_points = marked.on_figure_of(after)
        redrawn = bool(story or kinked or named_points or (reloaded and carried(new)))
        story += [carried(new, "now carries") or "The loads are taken off. "] * reloaded
        facts = [loads_beyond_the_figure(new, "now carries")] if text and reloaded else []
        facts += _properties(old, new)
        facts += _earlier_strains(old, new, was, now) if before.stage != after.stage else []
        current = [*notes(new), neglected(new) * stiff]
        facts += ([note, " "] for note in current if note and note not in known)
        facts += named_points
        lines = paragraphs(text, after.values()) if text else [story]
        lines[0] = [*lead, *lines[0]]
        lines[-1] = [*lines[-1], " " * bool(text), *facts]
        blocks: list[Block] = [Paragraph(line, leads_in=True) for line in lines if any(line)]
        if redrawn:
            figure = problem_figure(new, small=True, points=points)
            blocks.append(Figure([Panel(figure)], leads_in=True))
        added = [member for name, member in new.members.items() if name not in old.members]
        return blocks + [replace(data.properties(added), leads_in=True)] * bool(added and stiff)


def _members(old: Structure, new: Structure, was: Any, now: Any) -> Iterator[Text]:
    gone = [member for name, member in old.members.items() if name not in new.members]
    added = [member for name, member in new.members.items() if name not in old.members]
    for members, verb in ((gone, "removed"), (added, "added, before any load is put on")):
        if members:
            subject = capitalised(_with_type(members))
            yield f"{subject} {'is' if len(members) == 1 else 'are'} now {verb}. "
    for name, member in new.members.items():
        earlier, later = was["members"].get(name), now["members"][name]
        if earlier and any(earlier.get(key) != later.get(key) for key in _DRAWN_KEYS):
            joints = ", with no hinge" * bool(earlier.get("hinges") and not member.hinges)
            yield f"{name} is now the {member.type} shown{joints}. "


def _with_type(members: list[Member]) -> str:
    types = {member.type for member in members}
    noun = (types.pop() if len(types) == 1 else "member") + "s" * (len(members) > 1)
    return f"{noun} {named(members)}"


def _supports(old: Structure, new: Structure) -> Iterator[Text]:
    def form(support: model.Support | None) -> object:
        return support and (
            support.slope,
            [(r.axis, bool(r.stiffness)) for r in support.restraints],
        )

    for node in old.supports:
        if node in new.nodes and not (node in new.supports and new.supports[node].restraints):
            yield f"The support at {node} is now removed. "
    for node, support in new.supports.items():
        if support.restraints and form(old.supports.get(node)) != form(support):
            yield f"The structure is now {support_words(support)} at {node}. "


def _moved(was: Any, now: Any) -> bool:
    return any(was["nodes"].get(name, point) != point for name, point in now["nodes"].items())


def _properties(old: Structure, new: Structure) -> Iterator[Text]:
    groups: dict[tuple[tuple[str, Math], ...], list[Member]] = defaultdict(list)
    for name, member in new.members.items():
        earlier = data.given(old.members.get(name, member))
        changed = (pair for pair in data.given(member).items() if earlier.get(pair[0]) != pair[1])
        groups[tuple((key, datum(value, data.UNITS[key])) for key, value in changed)].append(member)
    for changes, members in groups.items():
        if changes:
            values = [phrase("the #1 as #2", data.WORDS[key], value) for key, value in changes]
            yield phrase("For #1, now take #2. ", _with_type(members), joined(values))


def _earlier_strains(old: Structure, new: Structure, was: Any, now: Any) -> Iterator[Text]:
    """Which of them still act, since no figure shows it."""
    groups: dict[tuple[bool, str], dict[str, None]] = defaultdict(dict)
    for load, table in zip(old.loads, was["loads"], strict=True):
        if isinstance(load, model.Imposed) and _still_there(table, new):
            subject = table.get("member") or table["support"]
            groups[table in now["loads"], _IMPOSED[type(load)]][subject] = None
    for tendon in (each for each in old.tendons if each.member.name in new.members):
        stays = any(repr(each.depths) == repr(tendon.depths) for each in new.tendons)
        groups[stays, "prestress"][tendon.member.name] = None
    for (stays, what), subjects in groups.items():
        earlier = f"earlier {what} of {listed(subjects)}"
        yield f"The {earlier} still acts. " if stays else f"Disregard the {earlier}. "


def _still_there(table: dict[str, Any], structure: Structure) -> bool:
    """Whether it was a real strain, on something that the structure still has."""
    sizes = (value for key, value in table.items() if key not in ("member", "support", "at"))
    present = table.get("member") in structure.members or table.get("support") in structure.supports
    return present and any(sizes)
