"""Drawing many variants of one layout, to count the fair ones and see why the rest are not."""

from __future__ import annotations

import math
import random
import re
import statistics
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from qgen.errors import InputError
from qgen.exact.parsing import NAME
from qgen.questions.attempts import unmet
from qgen.questions.design import DesignError
from qgen.questions.fairness import FALSE_JOINT, objection
from qgen.questions.joining import false_joints
from qgen.questions.template import Template
from qgen.questions.variant import Variant


@dataclass
class Census:
    layout: Template
    complete: bool = False
    """Every possible draw was tried."""
    fair: list[Variant] = field(default_factory=list)
    rejected: Counter[str] = field(default_factory=Counter)
    weights: list[int] = field(default_factory=list)
    """For each draw, how many it stands for if it is fair: the reciprocal of its chance."""
    false_joints: list[str] = field(default_factory=list)
    """From the first draw that was rejected for them."""

    @property
    def count(self) -> float:
        return len(self.fair) if self.complete else statistics.fmean(self.weights)

    @property
    def standard_error(self) -> float:
        return 0 if self.complete else statistics.pstdev(self.weights) / len(self.weights) ** 0.5


@dataclass
class _Draw:
    picks: list[int] = field(default_factory=list)
    counts: list[int] = field(default_factory=list)
    variant: Variant | InputError | None = None


def census(layout: Template, draws: int, seed: str) -> Census:
    every = []
    for draw in _in_order(layout):
        every.append(draw)
        if len(every) > draws or math.prod(draw.counts) > 10 * draws:
            break
    else:
        return _judged(Census(layout, complete=True), every)
    chance = random.Random(seed + layout.layout)
    return _judged(Census(layout), [_drawn(layout, [], chance) for _ in range(draws)])


@lru_cache(maxsize=32)
def unused_parameters(layout: Template) -> list[str]:
    """Those that nothing mentions, and that would only swell the count of variants."""
    file = layout.file
    values = [table.written() for table in file.parameters.values()]
    rest = _strings(file.model_dump(exclude={"parameters", "title", "topics"}, warnings=False))
    mentioned = set(re.findall(NAME, " ".join([*_strings(values), *rest])))
    return [name for name in file.parameters if name not in mentioned]


def _strings(data: object) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, dict | list | tuple):
        for each in data.values() if isinstance(data, dict) else data:
            yield from _strings(each)


def _drawn(layout: Template, leading: list[int], chance: random.Random | None) -> _Draw:
    """With the first picks given, and the rest at random or else at their first values."""
    draw, unused = _Draw(), unused_parameters(layout)

    def choose(name: str, count: int) -> int:
        place, count = len(draw.picks), 1 if name in unused else count
        fresh = chance.randrange(count) if chance else 0
        draw.picks.append(leading[place] if place < len(leading) else fresh)
        draw.counts.append(count)
        return draw.picks[-1]

    try:
        draw.variant = Variant.by_choice(layout, choose)
    except InputError as error:
        draw.variant = error
    return draw


def _in_order(layout: Template) -> Iterator[_Draw]:
    """Every draw, counted like an odometer whose later wheels may depend on the earlier."""
    leading: list[int] = []
    while True:
        yield (draw := _drawn(layout, leading, None))
        turning = [n for n, count in enumerate(draw.counts) if draw.picks[n] + 1 < count]
        if not turning:
            return
        leading = [*draw.picks[: turning[-1]], draw.picks[turning[-1]] + 1]


def _judged(found: Census, draws: list[_Draw]) -> Census:
    for draw in draws:
        reason = _reason(draw.variant)
        found.weights.append(0 if reason else math.prod(draw.counts))
        if reason:
            found.rejected[reason] += 1
            if reason == FALSE_JOINT and isinstance(draw.variant, Variant):
                found.false_joints = found.false_joints or false_joints(draw.variant)
        elif isinstance(draw.variant, Variant):
            found.fair.append(draw.variant)
    return found


def _reason(variant: Variant | InputError | None) -> str | None:
    try:
        if not isinstance(variant, Variant):
            raise InputError(str(variant))
        if broken := variant.broken_requirement(solving=False):
            return unmet(broken)
        if not (reason := objection(variant)):
            variant.steps  # noqa: B018
        return reason
    except DesignError:
        return "have no single value that meets the design condition"
    except InputError as error:
        # Without its numbers, one fault counts as one however it is drawn.
        return "cannot be solved: " + re.sub(r"(?<![\[\w])-?[0-9][0-9./]*", "…", str(error))
