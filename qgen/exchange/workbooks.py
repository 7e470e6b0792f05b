"""The sheets of a workbook, as text."""

from __future__ import annotations

import datetime
import io
import logging
import unicodedata
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from qgen.errors import InputError
from qgen.exchange.valueless_cells import Cells, valueless_cells

log = logging.getLogger("qgen")

_FIGURES_KEPT = 15
_MOST_CELLS = 50_000_000


class Number(str):
    """The text of a cell that held a number, so that its point is surely a decimal point."""


class Worksheet(NamedTuple):
    name: str
    hidden: bool
    rows: list[list[str]]


def read_workbook(data: bytes, path: Path) -> list[Worksheet]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        if (valueless := valueless_cells(data)) is None:
            log.warning(
                f"{path} is in a format whose error cells, such as #NAME?, read as blank. "
                "If it has any, save it as .xlsx."
            )
        return [
            Worksheet(
                each.name,
                each.visible != SheetVisibleEnum.Visible,
                _rows(book.get_sheet_by_name(each.name), (valueless or {}).get(each.name, {})),
            )
            for each in book.sheets_metadata
            if each.typ == SheetTypeEnum.WorkSheet
        ]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise InputError("the workbook has a password. Save a copy without one.") from None
    except BaseException as error:  # damage shows in many ways, and a Rust panic is no Exception
        raise InputError(
            f"this is an archive or a damaged workbook ({error}). Save it as CSV UTF-8 or .xlsx."
        ) from None


def _rows(sheet: CalamineSheet, valueless: Cells) -> list[list[str]]:
    last_row, last_column = sheet.end or (0, 0)
    if last_row * last_column > _MOST_CELLS:
        raise InputError(
            f"sheet '{sheet.name}' reaches row {last_row + 1} and column {last_column + 1}. "
            "Delete the stray cells beyond the table."
        )
    rows = [[_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for (row, column), text in valueless.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    # With a row an item, a student's id is often merged down the side of their rows.
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or []:
        if left == right and top < len(rows) and left < len(rows[top]):
            for cells in rows[top + 1 : bottom + 1]:
                cells += [""] * (left + 1 - len(cells))
                cells[left] = rows[top][left]
    return rows


def _text(value: object) -> str:
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if abs(value) >= 10**_FIGURES_KEPT:  # an id this long has been rounded, and should look it
            return Number(f"{value:.{_FIGURES_KEPT - 1}E}")
        return Number(f"{Decimal(repr(value)):f}".removesuffix(".0"))
    # Bare, 2026-03-01 would read as a subtraction.
    return f"{value} (a {'date' if isinstance(value, datetime.date) else 'time'})"
