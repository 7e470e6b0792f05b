"""How many of a class's drawings nobody has looked at."""

from __future__ import annotations

from collections.abc import Sequence

from qgen.errors import listed
from qgen.marking.labels import in_order, part_of, sketch_of
from qgen.results.marked import MarkedPaper


def drawings_in_words(papers: Sequence[MarkedPaper]) -> list[str]:
    """A sentence on those that still need marks, and one on those that carry none."""
    awaited: list[str] = []
    by_values: list[str] = []
    for paper in papers:
        if not (paper.present and paper.drawings):
            continue
        outcomes = {item.label: item.outcome for item in paper.items}
        counting = {part_of(label) for label, outcome in outcomes.items() if outcome != "dropped"}
        for part in paper.drawings:
            sketch = outcomes.get(sketch_of(part))
            if sketch == "awaited":
                awaited.append(part)
            elif sketch is None and part in counting:
                by_values.append(part)
    sentences = []
    if awaited:
        verb = "carries" if len(awaited) == 1 else "carry"
        sentences.append(f"{_drawings(awaited)} {verb} marks that nobody has given yet.")
    if len(by_values) == 1:
        sentences.append(f"{_drawings(by_values)} was asked for, and marked by its values alone.")
    elif by_values:
        sentences.append(
            f"{_drawings(by_values)} were asked for, and marked by their values alone."
        )
    return sentences


def _drawings(parts: Sequence[str]) -> str:
    """Such as `12 drawings (1c and 2b)`."""
    noun = "drawing" if len(parts) == 1 else "drawings"
    return f"{len(parts):,} {noun} ({listed(in_order(parts))})"
