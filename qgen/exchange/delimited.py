"""Text with separators between its cells: reading its rows, and changing cells in place."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from qgen.errors import InputError
from qgen.files import LINE_END

if TYPE_CHECKING:
    from _csv import Reader

SEPARATORS = ",;\t|"
_LONGEST_CELL = 2**31 - 1


def _reader(lines: Iterable[str], separator: str, *, strict: bool = False) -> Reader:
    csv.field_size_limit(_LONGEST_CELL)  # or one student's long paste would stop the whole class
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def records(text: str, separator: str, *, checked: bool = True) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row, with the line that it starts on."""
    reader = _reader(io.StringIO(text), separator)
    lines, line = text.split("\n") if checked else [], 1
    for cells in reader:
        if reader.line_num > line and _swallows_rows(lines[line - 1 : reader.line_num], separator):
            raise InputError(f"line {line}: a quotation mark is never closed. Mend that line.")
        yield line, cells
        line = reader.line_num + 1


def _swallows_rows(lines: Sequence[str], separator: str) -> bool:
    try:
        list(_reader([f"{line}\n" for line in lines], separator, strict=True))
    except csv.Error:
        return True
    return False


def with_cells(text: str, separator: str, column: int, cells: Mapping[int, str]) -> str:
    """The text with a new cell in one column of the rows that start on the given lines."""
    starts = [0, *(end.end() for end in LINE_END.finditer(text))]
    field = re.compile(rf'\ufeff?(?: *"(?:[^"]++|"")*+"|(?! *"))[^{separator}\r\n]*')
    pieces, done = [], 0
    for line, cell in sorted(cells.items()):
        start, end, lacking = _span(text, starts[line - 1], field, separator, column)
        quoted = separator in cell or text.startswith('"', start, end)
        pieces += [text[done:start], separator * lacking, f'"{cell}"' if quoted else cell]
        done = end
    return "".join([*pieces, text[done:]])


def _span(
    text: str, start: int, field: re.Pattern[str], separator: str, column: int
) -> tuple[int, int, int]:
    """Where a cell starts and ends, and how many separators a short row lacks to reach it."""
    while True:
        if not (cell := field.match(text, start)):
            raise InputError("it stops in the middle of a cell. Download it again.")
        end = cell.end()
        if column == 0:
            return start, end, 0
        if not text.startswith(separator, end):
            return end, end, column
        start, column = end + 1, column - 1
