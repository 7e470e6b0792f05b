"""Columns of a class list that hold ids under a heading that qgen does not know."""

from __future__ import annotations

import re
from collections.abc import Sequence

from qgen.exchange.headings import hints_at_id, is_about_something_else, is_familiar
from qgen.exchange.ids import bare_id, is_email, is_id_number
from qgen.exchange.people import People
from qgen.exchange.systems import bookkeeping_columns
from qgen.exchange.tables import StudentTable


def doubtful_id_columns(table: StudentTable, people: People) -> list[int]:
    """Those whose heading hints at an id come first, and of those the ones that hold numbers."""
    taken = {*people.ids, *people.names, *bookkeeping_columns(table)}
    found = [
        place
        for place, heading in enumerate(table.headings)
        if place not in taken and _holds_ids(heading, place, people)
    ]
    return sorted(
        found, key=lambda c: (not hints_at_id(table.headings[c]), not holds_numbers(people, c))
    )


def holds_numbers(people: People, place: int) -> bool:
    """Whether every row has something there that could be a student number."""
    return all(is_id_number(row.cells[place]) for row in people.rows)


def counts_rows(cells: Sequence[str]) -> bool:
    return list(cells) == [str(number) for number in range(1, len(cells) + 1)]


def _holds_ids(heading: str, place: int, people: People) -> bool:
    if is_familiar(heading) or is_about_something_else(heading):
        return False
    rows = [row for row in people.rows if row.cells[place]]
    cells = [bare_id(row.cells[place]).casefold() for row in rows]
    if not cells or len(set(cells)) < len(cells) or counts_rows(cells):
        return False
    if hints_at_id(heading):
        return all(re.fullmatch(r"\w[\w.@+/-]{2,}", cell) for cell in cells)
    if all(map(is_email, cells)):
        # Under an unknown heading, an address could be a relative's or an adviser's.
        own = sum(map(_is_own_address, cells, map(people.name, rows)))
        return own * 2 > len(cells)
    return all(map(is_id_number, cells))


def _is_own_address(address: str, name: str) -> bool:
    mailbox = address.partition("@")[0]
    return any(word in mailbox for word in re.findall(r"\w{2,}", name.casefold()))
