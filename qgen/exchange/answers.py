"""Tables of answers: which student each row is for, and which item each column holds."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable

from qgen.errors import InputError
from qgen.exchange.tables import ID_HEADINGS, StudentTable, plain_heading


class Register:
    """Finds a student by an id, even one that has lost its case or its leading zeros."""

    def __init__(self, ids: Iterable[str]) -> None:
        self._exact = set(ids)
        self._loose: dict[str, list[str]] = defaultdict(list)
        for each in sorted(self._exact):
            self._loose[_loosely(each)].append(each)

    def matches(self, written: str) -> list[str]:
        return [written] if written in self._exact else self._loose.get(_loosely(written), [])

    def id_column(self, table: StudentTable) -> int:
        """Of the columns of ids, the one that names the most students."""
        return max(
            table.columns(*ID_HEADINGS),
            key=lambda column: sum(bool(self.matches(row.cells[column])) for row in table.rows),
        )


def _loosely(written: str) -> str:
    digits = re.fullmatch(r"([0-9]+)(?:[.,]0+)?", written)
    return digits[1].lstrip("0") or "0" if digits else " ".join(written.casefold().split())


def item_columns(table: StudentTable, labels: Collection[str]) -> dict[str, int]:
    """The column of each item that has one. `Q1(b).2` and `1b.2 (kN m)` both head item 1b.2."""
    by_plain = {plain_heading(label): label for label in labels}
    columns: dict[str, int] = {}
    for place, heading in enumerate(table.headings):
        without_unit = re.sub(r"\s*[(\[](?:kN|mm|mrad)[^)\]]*[)\]]$", "", heading)
        if label := by_plain.get(re.sub("^(?:question|q)", "", plain_heading(without_unit))):
            if label in columns:
                raise InputError(f"two columns are headed {label}. Remove or rename one.")
            columns[label] = place
    return columns
