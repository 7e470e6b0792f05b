"""Trying draws until one will do, and saying why when none does."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Callable, Iterator

from qgen.errors import InputError
from qgen.exact.number import TooLongError
from qgen.questions.template import Template
from qgen.questions.variant import Variant

MOST_DRAWS = 20_000
MOST_SOLVED = 1_000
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
    drawn = solved = repeats = 0
    # With n draws known, 20n repeats in a row leave about one chance in 10⁸ that another exists.
    while drawn < MOST_DRAWS and solved < MOST_SOLVED and repeats <= 20 * (len(seen) + 1):
        drawn, repeats = drawn + 1, repeats + 1
        try:
            variant = Variant.drawn(layout, chance)
            if (key := tuple(variant.picks.values())) in seen:
                continue
            seen.add(key)
            repeats = 0
            if broken := variant.broken_requirement(solving=False):
                objections[unmet(broken)] += 1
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
    raise _gave_up(objections, faults)


def unmet(requirement: str) -> str:
    return f"fail the requirement '{requirement}'"


def _gave_up(objections: Counter[str], faults: list[InputError]) -> NoVariantError:
    if faults and not objections:
        return NoVariantError(str(faults[0]))
    reasons = [f"{count} {reason}" for reason, count in objections.most_common(4)]
    reasons += [f"{len(faults)} cannot be solved ({fault})" for fault in faults[:1]]
    return NoVariantError(
        f"no draw meets the requirements. Of {objections.total() + len(faults)} tried, "
        f"{'; '.join(reasons)}. Change the ranges in [parameters], or relax 'require'."
    )
