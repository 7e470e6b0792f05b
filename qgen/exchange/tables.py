"""Tables of students as CSV: reading them however they were saved, and writing them safely."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from qgen.errors import InputError
from qgen.files import read_text

if TYPE_CHECKING:
    from _csv import Reader

STUDENT_NUMBER_HEADINGS = (
    *("studentnumber", "studentid", "sisuserid", "idnumber", "studentno", "studentidnumber"),
    *("matriculationnumber", "registrationnumber", "candidatenumber"),
)
ID_HEADINGS = (*STUDENT_NUMBER_HEADINGS, "student", "id", "username", "emailaddress", "email")
"""Best first, for a file that has several."""

_SEPARATORS = ",;\t|"
_LAST_HEADER_LINE = 50
_PADDING = " \t\n\xa0\u200b\u200e\u200f\u202f\u2060\u3000"
_FORMULA_START = re.compile(r"'*\s*[-=+@]")


@dataclass(frozen=True)
class Row:
    line: int
    cells: Sequence[str]
    """As many as there are headings, or more if the row overruns them."""


@dataclass(frozen=True)
class StudentTable:
    headings: Sequence[str]
    rows: Sequence[Row]

    def columns(self, *wanted: str) -> list[int]:
        """The columns with these plain headings, in the order wanted."""
        plain = [plain_heading(heading) for heading in self.headings]
        return [place for each in wanted for place, heading in enumerate(plain) if heading == each]

    def overruns(self, row: Row) -> bool:
        return len(row.cells) > len(self.headings)


def plain_heading(heading: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", heading).casefold())


def read_table(path: Path, encoding: str | None = None) -> StudentTable:
    """The rows under the line that has a heading for students' ids, wherever that is."""
    text = read_text(path, encoding)
    candidates = list(_possible_headers(text))
    if not candidates:
        raise InputError(
            "no column is headed 'student'. Put a row of headings first, such as: student,name"
            if text.strip()
            else "the file is empty. It needs a row of headings, then a row for each student."
        )
    separator, header = max(candidates, key=lambda each: sum(map(bool, each[1].cells)))
    width = len(header.cells)
    rows = (
        Row(row.line, [*row.cells, *[""] * (width - len(row.cells))])
        for row in _rows(text, separator)
        if row.line > header.line
    )
    return StudentTable(header.cells, [row for row in rows if row.cells != header.cells])


def _reader(lines: Iterable[str], separator: str, *, strict: bool = False) -> Reader:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _possible_headers(text: str) -> Iterator[tuple[str, Row]]:
    for line, content in enumerate(text.split("\n")[:_LAST_HEADER_LINE], 1):
        for separator in _SEPARATORS:
            cells = [_cleaned(cell) for cell in next(_reader([content[:100_000]], separator))]
            if any(plain_heading(cell) in ID_HEADINGS for cell in cells):
                yield separator, Row(line, cells)


def _rows(text: str, separator: str) -> Iterator[Row]:
    reader = _reader(io.StringIO(text), separator)
    lines, line = text.split("\n"), 1
    try:
        for raw in reader:
            spanned = lines[line - 1 : reader.line_num]
            if len(spanned) > 1 and _swallows_rows(spanned, separator):
                raise csv.Error("a quotation mark is never closed")
            cells = [_cleaned(cell) for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: {error}. Mend that line.") from None


def _swallows_rows(lines: Sequence[str], separator: str) -> bool:
    try:
        list(_reader([f"{line}\n" for line in lines], separator, strict=True))
    except csv.Error:
        return True
    return False


def _cleaned(cell: str) -> str:
    """Without padding, or the marks that keep a cell as text in a spreadsheet."""
    cell = cell.strip(_PADDING)
    if quoted := re.fullmatch(r'="([^"]*)"', cell):
        return quoted[1]
    marked = cell.startswith("'") and (_FORMULA_START.match(cell) or cell[1:2].isdigit())
    return cell[1:] if marked else cell


def as_text(cell: str) -> str:
    """Marked, if need be, so that no spreadsheet runs it as a formula."""
    return f"'{cell}" if _FORMULA_START.match(cell) else cell


def csv_bytes(rows: Iterable[Sequence[str]]) -> bytes:
    """UTF-8 with no byte-order mark, which a script would read as part of the first heading."""
    file = io.StringIO()
    csv.writer(file).writerows(rows)
    return file.getvalue().encode()
