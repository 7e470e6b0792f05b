"""What holds across the variants of a template: the numbers asked, and their usual sizes."""

from __future__ import annotations

import math
import statistics
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from qgen.errors import InputError, Located
from qgen.exact.number import is_symbolic
from qgen.questions.attempts import NoVariantError, acceptable_draws
from qgen.questions.rounding import FIGURES, figures_needed
from qgen.questions.template import DIAGRAM_ACTIONS, Drawn, Template
from qgen.questions.variant import Variant
from qgen.structure.quantities import EXTREMES, FAMILIES, MemberQuantity, at_end

_SAMPLE_SIZE = 15
_VISIBLE_SHARE = 0.05

Asked = Sequence[Sequence[str]]
"""The quantities of each part."""


@dataclass(frozen=True)
class Survey:
    asked: Asked
    usual_share: Mapping[str, float]
    """The median of each quantity's `share_of_greatest`."""
    figures: int = FIGURES
    """The figures that students are told to carry: four, unless most draws need more."""


@lru_cache(maxsize=256)
def survey(template: Template) -> Survey:
    sample = _sample(template)
    asked = []
    for number, part in enumerate(template.file.parts, 1):
        with Located(f"parts[{number}]"):
            asked.append(part.ask or _salient(part.draw, sample))
    if template.file.symbols:
        return Survey(asked, {})
    usual = {
        text: statistics.median(share_of_greatest(variant, text) for variant in sample)
        for part in asked
        for text in part
    }
    figures = statistics.median_low(
        max(figures_needed(each.solution, [*map(each.quantity, usual)]), default=FIGURES)
        for each in sample
    )
    return Survey(asked, usual, figures)


def share_of_greatest(variant: Variant, text: str) -> float:
    """An answer's size beside the greatest value of its kind in the structure."""
    value = abs(float(variant.value(text)))
    greatest = variant.stiffness.scales[FAMILIES[variant.quantity(text).kind]]
    return value and value / max(value, greatest)


def _sample(template: Template) -> list[Variant]:
    """The same few solvable draws every time, with taut cables if there are such."""

    def solvable(variant: Variant) -> None:
        variant.solution  # noqa: B018
        for number, part in enumerate(template.file.parts, 1):
            with Located(f"parts[{number}]"):
                for text in part.ask:
                    variant.quantity(text)

    draws = acceptable_draws(template, "survey", solvable)
    sample = [next(draws)]
    with suppress(NoVariantError):
        while len(sample) < _SAMPLE_SIZE:
            sample.append(next(draws))
    return [variant for variant in sample if not variant.solution.slack] or sample


def _salient(drawn: Drawn | None, sample: Sequence[Variant]) -> list[str]:
    """The values that fix a diagram, less those that are usually tiny or always repeat another."""
    kept: list[str] = []
    for text in _candidates(drawn, sample[0]):
        with suppress(InputError):  # an extreme that symbols leave open
            if _shows(text, sample) and not any(_repeats(text, other, sample) for other in kept):
                kept.append(text)
    if not kept:
        raise InputError(
            f"the {drawn} diagram has no value to mark. Add 'ask' to say what to give."
        )
    movements = [text for text in kept if not text.startswith("rot")]
    return movements or kept


def _candidates(drawn: Drawn | None, variant: Variant) -> Iterator[str]:
    structure = variant.structure
    if drawn == "deflected":
        yield from (f"{kind}({node})" for node in structure.nodes for kind in ("dx", "dy"))
        yield from (f"rot({node})" for node in structure.nodes if structure.rigid_members_at(node))
        return
    kind = DIAGRAM_ACTIONS[str(drawn)]
    for beam in structure.beams:
        yield at_end(kind, beam, beam.ends[0]).text
        for load in variant.template.file.loads if kind == "M" else ():
            if load.member == beam.name and load.M is None and load.given() & {"Fx", "Fy"}:
                yield f"M({beam.name}, {load.at})"
        yield at_end(kind, beam, beam.ends[1]).text
    if kind == "M":
        yield from (f"{extreme}({beam.name})" for beam in structure.beams for extreme in EXTREMES)
    elif kind == "N":
        yield from (f"N({m.name})" for m in structure.members.values() if m.type != "beam")


def _shows(text: str, sample: Sequence[Variant]) -> bool:
    """Whether it is a feature of the diagram in most variants."""

    def shows(variant: Variant) -> bool:
        quantity = variant.quantity(text)
        if (
            isinstance(quantity, MemberQuantity)
            and quantity.kind in EXTREMES
            and not variant.solution.peak(quantity).stationary
        ):
            return False
        if variant.structure.symbols:
            return bool(variant.value(text))
        return share_of_greatest(variant, text) >= _VISIBLE_SHARE

    return 2 * sum(map(shows, sample)) >= len(sample)


def _repeats(text: str, other: str, sample: Sequence[Variant]) -> bool:
    def same_size(variant: Variant) -> bool:
        a, b = variant.value(text), variant.value(other)
        if is_symbolic(a) or is_symbolic(b):
            return a in (b, -b)
        return math.isclose(abs(float(a)), abs(float(b)))

    return all(map(same_size, sample))
