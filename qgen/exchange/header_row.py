"""Which row of a file has the headings, and which are only titles above them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from qgen.exchange.headings import (
    ID_HEADINGS,
    hints_at_id,
    id_rank,
    is_about_students,
    is_familiar,
    plain_heading,
)
from qgen.exchange.ids import is_email, is_id_number
from qgen.exchange.roles import ROLE_HEADINGS, Role, role_of

Header = tuple[int, Sequence[str]]
"""Its line and its cells."""

_ROWS_SEARCHED = 50


def header_among(rows: Iterable[Header], id_column: str | None) -> Header | None:
    top = list(islice((row for row in rows if row[1]), _ROWS_SEARCHED))
    if id_column:
        wanted = plain_heading(id_column)
        return _best(top, lambda cell: bool(cell) and plain_heading(cell) == wanted)
    candidates = [row for place, row in enumerate(top) if not _is_a_person(top, place)]
    # The surest sign first. With only the labels of items, the cells must show which are the ids.
    for sign in (is_about_students, hints_at_id, is_familiar):
        if best := _best(candidates, sign):
            return best
    return None


def _best(rows: Sequence[Header], names_students: Callable[[str], bool]) -> Header | None:
    best: Header | None = None
    for line, cells in rows:
        if any(map(names_students, cells)) and (best is None or _supersedes(cells, best[1])):
            best = line, cells
    return best


def _is_a_person(rows: Sequence[Header], place: int) -> bool:
    """A person's row can have a heading's word in it: the role Student, or the name Sid."""
    cells = rows[place][1]
    above = rows[place - 1][1] if place else []
    below = rows[place + 1][1] if rows[place + 1 :] else []
    if sum(map(is_familiar, cells)) > 2:
        return False
    for cell, heading in zip(cells, above, strict=False):
        if plain_heading(heading) in ROLE_HEADINGS and role_of(cell) is Role.STUDENT:
            return True
    if above and not below and any(is_email(cell) or is_id_number(cell) for cell in cells):
        return True
    return _is_like(cells, above) or _is_like(cells, below)


def _is_like(cells: Sequence[str], neighbour: Sequence[str]) -> bool:
    """Whether two rows have values of one kind in a column, as a heading and its cell have not."""
    if neighbour == cells or len(neighbour) < 2:
        return False
    for place, pair in enumerate(zip(cells, neighbour, strict=False)):
        if all(map(is_email, pair)) or all(map(is_id_number, pair)):
            return True
        are_roles = all(x.isalpha() and role_of(x) is not Role.UNCLEAR for x in pair)
        if place and are_roles and plain_heading(pair[0]) == "student":
            return True
    return False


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
