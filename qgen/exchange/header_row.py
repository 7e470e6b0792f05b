"""Which row of a file has the headings, and which are only titles above them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import islice

from qgen.exchange.headings import (
    ID_HEADINGS,
    id_rank,
    is_about_students,
    is_familiar,
    plain_heading,
)

Header = tuple[int, Sequence[str]]
"""Its line and its cells."""

_ROWS_SEARCHED = 50


def header_among(rows: Iterable[Header], id_column: str | None) -> Header | None:
    def names_students(cell: str) -> bool:
        if id_column:
            return bool(cell) and plain_heading(cell) == plain_heading(id_column)
        return is_about_students(cell)

    best: Header | None = None
    for line, cells in islice((row for row in rows if row[1]), _ROWS_SEARCHED):
        if any(map(names_students, cells)) and (best is None or _supersedes(cells, best[1])):
            best = line, cells
    return best


def likeness(cells: Sequence[str]) -> tuple[bool, int]:
    return any(plain_heading(each) in ID_HEADINGS for each in cells), sum(map(bool, cells))


def _supersedes(later: Sequence[str], earlier: Sequence[str]) -> bool:
    """Taking a row of data or a second table for the headings would lose every row above it."""
    under_ids = (cell for above, cell in zip(earlier, later, strict=False) if _is_id(above))
    if any(re.search(r"[\d@]", cell) and not is_familiar(cell) for cell in under_ids):
        return False
    familiar = sum(map(is_familiar, earlier))
    if (later[0] == earlier[0] and familiar > 1) or sum(map(is_familiar, later)) < familiar:
        return False
    return likeness(later) > likeness(earlier)


def _is_id(heading: str) -> bool:
    return id_rank(heading) is not None
