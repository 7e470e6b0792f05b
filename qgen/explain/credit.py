"""Sharing a part's marks among the steps of its working."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from qgen.document.blocks import Aside, Block, Display, Paragraph, Step
from qgen.document.maths import Math
from qgen.questions.items import Item

_Line = Paragraph | Display | Step


@dataclass(frozen=True)
class Credit:
    """Stands after a step of working, with that step's claim on the marks."""

    weight: int
    item: Item | None = None
    """If the step is an answer."""


Told = Block | Credit
SYSTEM, SUMS, SOLVING, DIAGRAM = Credit(3), Credit(6), Credit(3), Credit(4)


class Worked(NamedTuple):
    blocks: Sequence[Told]
    steps: Sequence[Math]
    """The sides of the equation that ends in the answer."""
    weight: int | None = None
    """Its claim on the marks, if its own line holds more than a short sum."""


def without_marks(told: Iterable[Told]) -> list[Block]:
    return [each for each in told if not isinstance(each, Credit)]


def with_marks(told: Sequence[Told], marks: Fraction) -> list[Block]:
    """Puts each step's share in the margin of its last line."""
    blocks: list[Block] = []
    credits: dict[int, Credit] = {}
    line_at = None
    for each in told:
        if not isinstance(each, Credit):
            blocks.append(each)
            line_at = len(blocks) - 1 if isinstance(each, _Line) else line_at
        elif line_at is not None:
            earlier = credits.get(line_at, Credit(0))
            credits[line_at] = replace(each, weight=each.weight + earlier.weight)
    shares = _shares(marks, list(credits.values()))
    for (place, credit), share in zip(credits.items(), shares, strict=True):
        if share and isinstance(line := blocks[place], _Line):
            note = Aside(credit.item.label if credit.item else "", f"[{float(share):g}]")
            blocks[place] = replace(line, content=[line.content, note])
    return blocks


def _shares(marks: Fraction, credits: Sequence[Credit]) -> list[Fraction]:
    """Every answer has some, and answers of equal weight have the same."""
    step = Fraction(1) if marks >= 1.6 * len(credits) and not marks % 1 else Fraction(1, 2)
    counts = [int(each.item is not None) for each in credits]
    if all(counts) or marks < step * sum(counts) or marks % step:
        return [each.item.marks if each.item else Fraction() for each in credits]
    groups: dict[object, list[int]] = defaultdict(list)
    for place, each in enumerate(credits):
        groups[(each.weight,) if each.item else place].append(place)
    steps = int(marks / step)
    while spare := steps - sum(counts):
        fitting = (group for group in groups.values() if len(group) <= spare)
        for place in max(fitting, key=lambda x: credits[x[0]].weight / (counts[x[0]] + 0.4)):
            counts[place] += 1
    return [step * count for count in counts]
