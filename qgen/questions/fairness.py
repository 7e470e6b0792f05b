"""The rules that a variant must pass before a student gets it."""

from __future__ import annotations

from collections.abc import Iterator

from qgen.errors import listed
from qgen.questions.attempts import acceptable_draws, unmet
from qgen.questions.rounding import figures_needed
from qgen.questions.survey import share_of_greatest, survey
from qgen.questions.template import Template
from qgen.questions.variant import Variant
from qgen.structure.quantities import MOVEMENTS

GREATEST_MOVEMENT = 1 / 10
"""As a share of the structure's size. A template tightens this with `require`."""
NEARLY_ZERO = 0.02
"""As a share of the greatest value of the same kind, unless the answer is usually that small."""
UNUSUALLY_SMALL = 0.25


def fair_draws(template: Template, seed: str) -> Iterator[Variant]:
    """Distinct fair variants. Raises `NoVariantError` when they run out."""
    if template.file.parts:
        survey(template)  # a fault in the template itself is no reason to draw again
    return acceptable_draws(template, seed, _objection)


def _objection(variant: Variant) -> str | None:
    variant.solution  # noqa: B018
    if broken := variant.broken_requirement(solving=True):
        return unmet(broken)
    # Values that the author fixed are the author's decision.
    return unfairness(variant) if variant.template.varies else None


def unfairness(variant: Variant) -> str | None:
    """Why a variant is unfair, worded to follow a count of draws."""
    if not variant.template.file.parts or variant.structure.symbols:
        return None
    solution, found = variant.solution, survey(variant.template)
    if solution.slack:
        return f"leave {listed(sorted(cable.name for cable in solution.slack))} slack"
    quantities = [variant.quantity(text) for text in found.usual_share]
    moved = variant.stiffness.scales["translation"] / variant.stiffness.size
    if moved > GREATEST_MOVEMENT and any(each.kind in MOVEMENTS for each in quantities):
        return "move by more than a tenth of the structure's size"
    for text, usual in found.usual_share.items():
        if share_of_greatest(variant, text) < min(NEARLY_ZERO, UNUSUALLY_SMALL * usual):
            return f"make {text} nearly zero"
    for quantity, figures in zip(quantities, figures_needed(solution, quantities), strict=True):
        if figures > found.figures:
            return f"give {quantity.text} as too small a difference of large terms"
    return None
