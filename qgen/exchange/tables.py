"""Tables of students: reading them however they were saved, and writing them safely."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from qgen.errors import InputError, Located, listed, unknown
from qgen.exchange.delimited import SEPARATORS, records
from qgen.exchange.header_row import Header, header_among, likeness
from qgen.exchange.headings import plain_heading as plain_heading
from qgen.exchange.workbooks import Number, Worksheet, read_workbook
from qgen.files import WORKBOOK_MARKS, plain_text, read_bytes

_PADDING = " \t\r\n\xa0\u200b\u200e\u200f\u202f\u2060\u3000\ufeff"
_FORMULA_START = re.compile(r"'*\s*[-=+@]")
_LIKE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")


@dataclass(frozen=True)
class TableOptions:
    """What settles an ambiguous file: --encoding, --sheet and --id-column."""

    encoding: str | None = None
    sheet: str | None = None
    id_column: str | None = None


NO_OPTIONS = TableOptions()


class Row(NamedTuple):
    line: int
    cells: Sequence[str]
    """As many as there are headings, or more if the row overruns them."""
    raw: Sequence[str] = ()
    """As saved, with any padding."""

    def __str__(self) -> str:
        return " | ".join(self.cells)


@dataclass(frozen=True)
class StudentTable:
    headings: Sequence[str]
    rows: Sequence[Row]
    separator: str = ""
    """Empty for a workbook."""

    def columns(self, *wanted: str) -> list[int]:
        """The columns with these plain headings, in the order wanted."""
        plain = [plain_heading(heading) for heading in self.headings]
        return [place for each in wanted for place, heading in enumerate(plain) if heading == each]

    def column(self, *wanted: str) -> int | None:
        return next(iter(self.columns(*wanted)), None)

    def overruns(self, row: Row) -> bool:
        return len(row.cells) > len(self.headings)


def read_table(
    path: Path,
    options: TableOptions = NO_OPTIONS,
    *,
    fits: Callable[[StudentTable], object] = lambda table: True,
) -> StudentTable:
    """The rows under the headings, wherever those are. `fits` tells a workbook's sheets apart."""
    data = read_bytes(path)
    if data.startswith(WORKBOOK_MARKS):
        return _from_workbook(read_workbook(data, path), options, fits)
    text = plain_text(data, options.encoding, path)
    if not text.strip():
        raise InputError(
            "the file is empty. It needs a row of headings, then a row for each student."
        )
    if re.match(r"\s*<(?:\?xml|!doctype|html|table)", text, re.I):
        raise InputError("this is a web page or XML. Open it in a spreadsheet and save it as CSV.")
    headers = [
        (header, each)
        for each in SEPARATORS
        if (header := _header(records(text, each, checked=False), options))
    ]
    if not headers:
        raise _no_header(options)
    header, separator = max(headers, key=lambda each: likeness(each[0][1]))
    return _table(header, records(text, separator), separator)


def _from_workbook(
    sheets: list[Worksheet], options: TableOptions, fits: Callable[[StudentTable], object]
) -> StudentTable:
    if wanted := options.sheet:
        names = [each.name for each in sheets]
        sheets = [each for each in sheets if each.name.strip().lower() == wanted.strip().lower()]
        if not sheets:
            raise unknown("--sheet", wanted, names)
    tables = [
        (sheet, _table(header, enumerate(sheet.rows, 1), ""))
        for sheet in sheets
        if (header := _header(enumerate(sheet.rows, 1), options))
    ]
    if not tables:
        raise _no_header(options)
    fitting = []
    for sheet, table in tables:
        with Located(f"sheet '{sheet.name}'"):
            if table.rows and fits(table):
                fitting.append((sheet, table))
    if len(fitting) > 1:
        names = [f"'{each.name}'" + " (hidden)" * each.hidden for each, _ in fitting]
        raise InputError(f"the sheets {listed(names)} could each be meant. Name one with --sheet.")
    return (fitting or tables)[0][1]


def _no_header(options: TableOptions) -> InputError:
    return InputError(
        f"no column is headed '{options.id_column}'. Check --id-column against the headings."
        if options.id_column
        else "no column is headed 'student'. Put a row of headings first, such as student,name, "
        "or give the heading of the ids with --id-column."
    )


def _header(rows: Iterable[tuple[int, list[str]]], options: TableOptions) -> Header | None:
    return header_among(((line, _cleaned(raw)) for line, raw in rows), options.id_column)


def _table(header: Header, source: Iterable[tuple[int, list[str]]], separator: str) -> StudentTable:
    header_line, names = header
    body = [(line, _cleaned(raw), raw) for line, raw in source if line > header_line]
    width = len(names)
    if not separator:  # cells cannot slip sideways in a workbook, so a wide row is only a note
        width = max([width, *(len(cells) for _, cells, _ in body)])
    headings = [*names, *[""] * (width - len(names))]
    rows = [
        Row(line, cells if len(cells) >= width else cells + [""] * (width - len(cells)), raw)
        for line, cells, raw in body
        if cells and cells != names
    ]
    return StudentTable(headings, rows, separator)


def _cleaned(raw: Iterable[str]) -> list[str]:
    cells = [_clean(cell) for cell in raw]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _clean(cell: str) -> str:
    """Without padding, or the marks that keep a cell as text in a spreadsheet."""
    if isinstance(cell, Number):
        return f"{cell}e0" if _LIKE_THOUSANDS.fullmatch(cell) else str(cell)
    cell = cell.strip(_PADDING)
    if cell[:1] not in "='":
        return cell
    if quoted := re.fullmatch(r'="([^"]*)"', cell):
        return quoted[1]
    marked = cell.startswith("'") and (_FORMULA_START.match(cell) or cell[1:2].isdigit())
    return cell[1:] if marked else cell


def as_text(cell: str) -> str:
    """Marked, if need be, so that no spreadsheet runs it as a formula."""
    return f"'{cell}" if _FORMULA_START.match(cell) else cell


def as_text_or_number(cell: str) -> str:
    return cell if re.fullmatch(r"-[0-9.,]*", cell) else as_text(cell)


def csv_bytes(rows: Iterable[Sequence[str]]) -> bytes:
    """UTF-8 with no byte-order mark, which a script would read as part of the first heading."""
    encoded = io.BytesIO()  # as text, a large table would take several times the memory
    with io.TextIOWrapper(encoded, encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
        file.flush()
        return encoded.getvalue()
