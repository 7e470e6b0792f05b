"""Trying draws until one will do, and saying why when none does."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress

from qgen.errors import InputError
from qgen.exact.number import Number, TooLongError, is_symbolic
from qgen.exact.parsing import parse_unit
from qgen.exact.trees import comparisons, other_calls
from qgen.exact.units import LENGTH, PURE, Dimension
from qgen.questions.conventions import usual_unit
from qgen.questions.joining import false_joints
from qgen.questions.template import Template
from qgen.questions.unit_slips import bare_limits_in, odd_sizes_in
from qgen.questions.variant import Variant

MOST_DRAWS = 20_000
MOST_SOLVED = 1_000
_UNMET = "fail the requirement"
_HOPELESS = 300
"""If this many draws in a row from the start cannot even be solved, the template is at fault."""


class NoVariantError(InputError):
    """No draw of a template was acceptable."""


def acceptable_draws(
    layout: Template, seed: str, objection: Callable[[Variant], str | None]
) -> Iterator[Variant]:
    """Distinct draws that raise no objection. Raises `NoVariantError` when they run out."""
    chance = random.Random(seed)
    seen: set[tuple[int, ...]] = set()
    objections: Counter[str] = Counter()
    faults: list[InputError] = []
    examples: dict[str, Variant] = {}
    last: Variant | None = None
    drawn = solved = repeats = 0
    # With n draws known, 20n repeats in a row leave about one chance in 10⁸ that another exists.
    while drawn < MOST_DRAWS and solved < MOST_SOLVED and repeats <= 20 * (len(seen) + 1):
        drawn, repeats = drawn + 1, repeats + 1
        try:
            last = variant = Variant.drawn(layout, chance)
            if (key := tuple(variant.picks.values())) in seen:
                continue
            seen.add(key)
            repeats = 0
            if broken := variant.broken_requirement(solving=False):
                objections[unmet(broken)] += 1
                examples.setdefault(unmet(broken), variant)
                continue
            solved += 1
            reason = objection(variant)
        except TooLongError:
            raise
        except InputError as fault:
            faults.append(fault)
            if len(faults) == len(seen) >= _HOPELESS:
                break
            continue
        if reason is None:
            yield variant
            drawn = solved = 0
        else:
            objections[reason] += 1
            examples.setdefault(reason, variant)
    raise _gave_up(objections, faults, examples, last)


def unmet(requirement: str) -> str:
    return f"{_UNMET} '{requirement}'"


def how_it_fails(variant: Variant) -> str:
    """Such as `it compares 12.3 mm with 1 mm`, for the first requirement that a variant fails."""
    broken = variant.broken_requirement(solving=False)
    solving, broken = broken is None, broken or variant.broken_requirement(solving=True)
    case = next(case for _, text, case in variant.requirements(solving=solving) if text == broken)
    scope = case.with_answers
    failed = next(x for x in comparisons(scope.parse(str(broken))) if not scope.holds(x))
    sides = [scope.evaluate(side) for side in (failed.left, failed.right)]
    dimension = next((x.dimension for x in sides if isinstance(x.dimension, Dimension)), PURE)
    # Millimetres suit a movement, but not a span.
    unit = "m" if dimension == LENGTH and not other_calls(failed) else usual_unit(dimension)
    left, right = (_amount(side.value, unit) for side in sides)
    return f"it compares {left} with {right}"


def _amount(value: Number, unit: str) -> str:
    if is_symbolic(value):
        return str(value)
    return f"{float(value / parse_unit(unit).size):.4g} {unit}".strip()


def _gave_up(
    objections: Counter[str],
    faults: list[InputError],
    examples: Mapping[str, Variant],
    last: Variant | None,
) -> NoVariantError:
    causes = _likely_causes(last) if last else ""
    if faults and not objections:
        return NoVariantError(f"{faults[0]} {causes}".strip())
    reasons = []
    for reason, count in objections.most_common(4):
        if reason.startswith(_UNMET):
            reasons.append(f"{count} {reason} (in one, {how_it_fails(examples[reason])})")
        else:
            reasons.append(f"{count} {reason}")
    reasons += [f"{len(faults)} cannot be solved ({fault})" for fault in faults[:1]]
    cure = causes or "Change the ranges in [parameters], or relax 'require'."
    return NoVariantError(
        f"no draw meets the requirements. Of {objections.total() + len(faults)} tried, "
        f"{'; '.join(reasons)}. {cure}"
    )


def _likely_causes(variant: Variant) -> str:
    causes: list[str] = []
    with suppress(InputError):  # what cannot be read or solved is reported as such
        causes += false_joints(variant, designed=False)
        causes += [*odd_sizes_in(variant).values(), *bare_limits_in(variant)]
        causes = causes or false_joints(variant)
    return f"The likely cause: {' Also: '.join(causes[:3])}" if causes else ""
