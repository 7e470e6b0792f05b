"""What holds across the variants of one layout: the numbers asked, and their usual sizes."""

from __future__ import annotations

import statistics
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from qgen.analysis.mechanism import Mechanism
from qgen.errors import Located
from qgen.questions.attempts import NoVariantError, acceptable_draws
from qgen.questions.items import Asked, Item, Place, items_by_place
from qgen.questions.reversals import reversal
from qgen.questions.rounding import FIGURES, figures_needed
from qgen.questions.salient import check_drawable, salient_values
from qgen.questions.scales import share_of_greatest
from qgen.questions.template import Template
from qgen.questions.variant import Variant

_SAMPLE_SIZE = 15


@dataclass(frozen=True)
class Survey:
    asked: Asked
    usual_share: Mapping[Place, float]
    """The median of each answer's `share_of_greatest`."""
    example: Variant
    """One that can be solved, though it may not be fair."""
    figures: int
    """The figures that students are told to carry: four, unless most draws need more."""
    reversals: Sequence[str] = ()
    """A warning for each design part that turns a load round in any draw that was tried."""


@lru_cache(maxsize=256)
def survey(layout: Template) -> Survey:
    sample = _sample(layout)
    asked = _asked(layout, sample)
    items = {variant: items_by_place(variant, asked) for variant in sample}
    shares = [shares_of(each) for each in items.values()]
    usual = {place: statistics.median(each[place] for each in shares) for place in shares[0]}
    figures = statistics.median_low(
        max(figures_needed(*pair).values(), default=FIGURES) for pair in items.items()
    )
    return Survey(asked, usual, sample[0], figures, tuple(_reversals(sample)))


def _asked(layout: Template, sample: Sequence[Variant]) -> Asked:
    """What each part asks, which for a drawing is not what another part asks already."""
    parts, steps = layout.file.parts, sample[0].steps
    asked = [[part.find] if part.find else part.ask for part in parts]
    for place, part in enumerate(parts):
        if asked[place]:
            continue
        taken = [
            text
            for step, texts in zip(steps, asked, strict=True)
            if step.case is steps[place].case and not step.design
            for text in texts
        ]
        cases = [variant.steps[place].case for variant in sample]
        with Located(f"parts[{place + 1}]"):
            asked[place] = salient_values(part.draw, cases, taken, float(part.marks))
    return asked


def _reversals(sample: Sequence[Variant]) -> Iterator[str]:
    for place in range(len(sample[0].steps)):
        designs = [design for variant in sample if (design := variant.steps[place].design)]
        if found := [words for design in designs if (words := reversal(design))]:
            how_often = "in some draws, " if len(found) < len(designs) else ""
            yield f"parts[{place + 1}]: {how_often}{found[0]}"


def shares_of(items: Mapping[Place, Item]) -> dict[Place, float]:
    """An answer in symbols has no size, so it counts as 1 unless it is zero."""
    shares = {}
    for place, item in items.items():
        with item.case.in_numbers():
            shares[place] = 1.0 if item.symbols else share_of_greatest(item.case, item.asked)
    return shares


def _sample(layout: Template) -> Sequence[Variant]:
    """The same few solvable draws every time, with taut cables if there are such."""

    def solvable(variant: Variant) -> None:
        for number, step in enumerate(variant.steps, 1):
            solution = step.case.solution
            with Located(f"parts[{number}]"):
                check_drawable(step.table.draw, solution.structure)
                for text in step.table.ask:
                    step.case.value(text)
                    if step.table.method:
                        Mechanism(solution, step.case.quantity(text))

    draws = acceptable_draws(layout, "survey", solvable)
    sample = [next(draws)]
    with suppress(NoVariantError):
        while len(sample) < _SAMPLE_SIZE:
            sample.append(next(draws))
    taut = [v for v in sample if not any(step.case.solution.slack for step in v.steps)]
    return taut or sample
