"""One sheet of a workbook, written a row at a time. Text in it is only ever text."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from qgen.results.lettering import code_of

MOST_ROWS = 1_048_576
_MOST_IN_A_CELL = 32_767
_LINE_POINTS, _MOST_LINES = 15, 12
_ORDINARY = re.compile("[ -;=-^a-~]{1,999}")
"""Most text, which needs none of the care below."""
_UNSTORABLE = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_INSIDE_MARKUP = re.compile(r"(?<=_)(?=x[0-9a-fA-F]{4})|(?<=^<)(?=r>)")
"""Excel decodes `_x000D_`, and some releases of XlsxWriter take `<r>…</r>` for their own XML."""
_HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#2B3A4A", "valign": "vcenter"}

Format = Any
Cell = tuple[str | float | None, Format]


class Column(NamedTuple):
    heading: str
    width: float
    align: str = "left"
    wraps: bool = False


class Sheet:
    def __init__(
        self,
        book: Workbook,
        name: str,
        columns: Sequence[Column],
        *,
        frozen: int = 0,
        filtered: bool = True,
    ) -> None:
        """`frozen` columns stay in view, as the headings do."""
        self._sheet, self._rows, self._plain = book.add_worksheet(name), 0, book.add_format()
        self._last_column, self._filtered = len(columns) - 1, filtered
        self._wrapping = {place: x.width for place, x in enumerate(columns) if x.wraps}
        for place, column in enumerate(columns):
            # The button of a filter covers the end of its heading.
            self._sheet.set_column(place, place, max(column.width, len(column.heading) + 5))
        self._sheet.freeze_panes(1, frozen)
        self._sheet.set_row(0, 22)
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)
        self._sheet.repeat_rows(0)
        self._sheet.set_footer("&L&A&RPage &P of &N")
        self._sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{MOST_ROWS}"})
        self._add((x.heading, book.add_format(_HEADING | {"align": x.align})) for x in columns)

    def fill(self, rows: Iterable[Iterable[Cell]]) -> None:
        for cells in rows:
            if self._rows == MOST_ROWS - 1:
                self._add([("A sheet holds no more. The CSV file has every row.", self._plain)])
                break
            self._add(cells)
        if self._filtered:
            self._sheet.autofilter(0, 0, self._rows - 1, self._last_column)

    def _add(self, cells: Iterable[Cell]) -> None:
        lines = 1
        for column, (value, style) in enumerate(cells):
            if value is None or value == "":
                self._sheet.write_blank(self._rows, column, None, style)
            elif isinstance(value, str):
                self._write_text(column, value, style)
                if width := self._wrapping.get(column):
                    lines = max(lines, math.ceil(len(value) / width))
            else:
                self._sheet.write_number(self._rows, column, value, style)
        if lines > 1:  # not every program fits a row to its text
            self._sheet.set_row(self._rows, _LINE_POINTS * min(lines, _MOST_LINES))
        self._rows += 1

    def _write_text(self, column: int, text: str, style: Format) -> None:
        runs = [text] if _ORDINARY.fullmatch(text) else _INSIDE_MARKUP.split(_storable(text))
        if len(runs) == 1:
            self._sheet.write_string(self._rows, column, runs[0], style)
        else:  # cut in two, markup is plain text to every reader
            self._sheet.write_rich_string(self._rows, column, self._plain, *runs, style)


def _storable(text: str) -> str:
    kept = _UNSTORABLE.sub(lambda found: code_of(found[0]), text[: _MOST_IN_A_CELL + 1])
    # Excel counts in UTF-16.
    if 2 * len(kept) <= _MOST_IN_A_CELL or len(kept.encode("utf-16-le")) <= 2 * _MOST_IN_A_CELL:
        return kept
    note = f"… ({len(text):,} characters)"
    room = 2 * (_MOST_IN_A_CELL - len(note))
    return kept.encode("utf-16-le")[:room].decode("utf-16-le", "ignore") + note
