"""The working of a question in small steps, to be shown one at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from qgen.document.blocks import Block, Heading, Paragraph, Strong, Text, phrase, spelled
from qgen.explain.compatibility import Term
from qgen.explain.mechanisms import by_virtual_displacements
from qgen.explain.movements import BY_VIRTUAL_WORK
from qgen.explain.narrator import Narrator, reach_needed
from qgen.explain.notation import delta
from qgen.questions.case import Case
from qgen.questions.design import Design
from qgen.questions.items import Item, Part
from qgen.structure.derived import SystemForce
from qgen.structure.quantities import MOVEMENTS, Quantity

Finds = Literal["releases", "redundants"] | int | Term | Quantity | None
"""A number or a movement stands for the system of forces that it names."""


@dataclass
class Hint:
    title: Text
    case: Case
    finds: Finds = None
    blocks: list[Block] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class _Start(Heading):
    """Stands before the working of a hint."""

    hint: Hint


def hints_for(parts: Sequence[Part], figures: int) -> list[tuple[Part, Hint]]:
    hinter = _Hinter(figures)
    return [(part, hint) for part in parts for hint in hinter.hints(part) if hint.blocks]


class _Hinter(Narrator):
    def hints(self, part: Part) -> list[Hint]:
        hints: list[Hint] = []
        for told in self._told(part):
            if isinstance(told, _Start):
                hints.append(told.hint)
            else:
                hints[-1].blocks.append(_untitled(told))
        return hints

    def _told(self, part: Part) -> list[Block]:
        case, told = part.step.case, list[Block]()
        self._begin(part)
        if design := part.step.design:
            told += _start("The unknown", case)
            told += self._design_worked(design, part)
        with case.in_numbers():
            for item in (each for each in part.items if not isinstance(each.asked, Design)):
                told += self._item(part, item)
        return told

    def _item(self, part: Part, item: Item) -> Iterator[Block]:
        case, asked, show = item.case, item.asked, self._working(item.case)
        assert not isinstance(asked, Design)
        if part.table.method:
            yield from _start(f"The mechanism for {item.label}", case)
            yield from by_virtual_displacements(case, asked.text, show).blocks
            return
        yield from self._method(case, part.table.stage, reach_needed(asked))
        moves = isinstance(asked, Quantity) and asked.kind in MOVEMENTS
        movement = asked.system if isinstance(asked, SystemForce) else asked if moves else None
        yield from _start(f"{'The sum' if moves else 'The working'} for {item.label}", case)
        for told in _ended(self._answers.worked(case, asked, show).blocks):
            if (name := _system_named(told)) and isinstance(movement, Quantity):
                yield from _start(f"{name} for {item.label}", case, movement)
            elif isinstance(told, Paragraph) and told.content == BY_VIRTUAL_WORK:
                yield from _start(f"The sum for {item.label}", case)
            yield told

    def _stage(self, name: str | Term, case: Case, told: Iterable[Block]) -> Iterator[Block]:
        count = len(case.solution.redundants)
        redundants = f"redundant{'s' * (count > 1)}"
        if name == "releases":
            yield from _start(f"The {redundants}" if count else "The method", case, "releases")
        elif name == "solving":
            yield from _start(f"Solving for the {redundants}", case, "redundants")
        elif name in ("quantity", "condition"):
            yield from _start(
                "Meeting the condition" if name == "condition" else "A value in the condition", case
            )
        elif not isinstance(name, str):
            yield from _start(phrase("The integral #1", delta(*name)), case, name)
        system = 0
        for place, each in enumerate(told):
            # A released structure with no load has a sentence, but no heading.
            if name == "systems" and ((heading := _system_named(each)) or not place):
                yield from _start(
                    heading or f"The {'released ' * bool(count)}structure", case, system
                )
                system += 1
            yield each

    def _in_groups(self, sums: list[Term]) -> list[list[Term]]:
        return [[each] for each in sums]


def _start(title: Text, case: Case, finds: Finds = None) -> list[Block]:
    return [_Start(2, title, hint=Hint(title, case, finds))]


def _ended(told: Sequence[Block]) -> Sequence[Block]:
    """In a solution, the last sentence may run on into the answer."""
    last = told[-1] if told else None
    if isinstance(last, Paragraph) and not spelled(last.content).rstrip().endswith("."):
        return [*told[:-1], Paragraph([last.content, " you can now find the answer."])]
    return told


def _system_named(told: Block) -> str:
    """From the bold words with which each system of forces is brought in."""
    content = told.content if isinstance(told, Paragraph) else None
    while isinstance(content, list) and content:
        content = content[0]
    return spelled(content).rstrip(".") if isinstance(content, Strong) else ""


def _untitled(block: Block) -> Block:
    """Without those words, which the hint has for its title."""

    def rest(content: Text) -> Text:
        if isinstance(content, list):
            return [rest(content[0]), *content[1:]]
        return "" if isinstance(content, Strong) else content

    if isinstance(block, Paragraph) and _system_named(block):
        return replace(block, content=rest(block.content))
    return block
