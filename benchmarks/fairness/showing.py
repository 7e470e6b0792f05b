"""The worst marked sheets, in full."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from benchmarks.fairness.report import is_honest, odd_ones_out
from benchmarks.fairness.sheets import FAULTLESS, SAME_SLIP
from benchmarks.fairness.sitting import Script


def worst_sheets(scripts: Sequence[Script], count: int) -> Iterator[str]:
    """Up to `count` for each way of being unfair."""
    by_share = sorted(scripts, key=lambda script: script.share)
    honest = [script for script in by_share if is_honest(script)]
    selections = {
        "Faultless, and short of marks": [
            x for x in honest if x.sheet.kind == FAULTLESS and x.share < 1 - 1e-9
        ],
        "Lowest with one slip": [x for x in honest if x.sheet.slip_kind],
        "Highest without work": [x for x in reversed(by_share) if not is_honest(x)],
        "False diagnoses": [x for x in scripts if not all(x.diagnoses.values())],
        "Unlike the rest": odd_ones_out(x for x in scripts if x.sheet.kind == SAME_SLIP),
        "Honest, and sent to review": [x for x in honest if x.reviews],
    }
    for heading, selected in selections.items():
        if selected:
            yield f"-- {heading}"
        for script in selected[:count]:
            yield from _in_full(script)


def _in_full(script: Script) -> Iterator[str]:
    sheet = script.sheet
    yield (
        f"{script.template}, variant {sheet.paper + 1}, student {script.student}: "
        f"{script.share:.0%} for {sheet.kind}: {sheet.story}"
    )
    for row in script.rows:
        named = row.get("slip") or row.get("mistake", "")
        if named and row.get("certain") == "no":
            named += "?"
        elif script.diagnoses.get(named) is False:
            named += " (false)"
        yield (
            f"  {row['item']:6}{row['quantity']:28} key {row['key']:>11}  typed {row['answer']:>9}"
            f"  {row['marks'] or '-':>5}/{row['out_of']:<5}{row['outcome']} {named}"
        )
        if row["outcome"] != "right":
            yield f"        {row['feedback']}"
    for reason in script.reviews:
        yield f"  review: {reason}"
    yield ""
