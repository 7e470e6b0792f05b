"""What goes to `review.csv`."""

from __future__ import annotations

from typing import NamedTuple


class Query(NamedTuple):
    """Something that a person should look at."""

    student: str
    item: str
    answer: str
    reason: str
    line: int | None = None
    holds_a_mark: bool = False
    """An item waits for it, and shows as much."""
