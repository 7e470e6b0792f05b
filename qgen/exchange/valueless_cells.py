"""Errors, and formulas that were never calculated. Calamine gives both as blank cells."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

Cells = dict[tuple[int, int], str]
"""Text by row and column, both counted from 0."""

_UNCALCULATED = "#UNCALCULATED!"
_FORMULA_OR_ERROR = re.compile(rb"""[<:]f[ >/]|t=["']e["']""")


def valueless_cells(data: bytes) -> dict[str, Cells] | None:
    """By sheet, or None for .xlsb, which cannot be searched."""
    if not data.startswith(b"PK"):
        return _old_excel_sheets(data)
    with ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" in archive.namelist():
            return dict(_excel_sheets(archive))
        if "content.xml" in archive.namelist():
            tables = fromstring(archive.read("content.xml")).iterfind(".//{*}table")
            return {_attribute(each, "name"): _open_document_cells(each) for each in tables}
    return None


def _old_excel_sheets(data: bytes) -> dict[str, Cells]:
    import xlrd  # type: ignore[import-untyped]

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)
    return {
        sheet.name: {
            (row, column): xlrd.error_text_from_code.get(cell.value, "#ERROR!")
            for row, cells in enumerate(sheet.get_rows())
            for column, cell in enumerate(cells)
            if cell.ctype == xlrd.XL_CELL_ERROR
        }
        for sheet in book.sheets()
    }


def _attribute(element: Element, name: str) -> str:
    return next((v for key, v in element.items() if key.rpartition("}")[2] == name), "")


def _excel_sheets(archive: ZipFile) -> Iterator[tuple[str, Cells]]:
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {each.get("Id"): each.get("Target", "") for each in links}
    book = fromstring(archive.read("xl/workbook.xml"))
    # Programs that cannot calculate store 0 for each formula, and ask for it to be redone.
    stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    for sheet in book.iterfind(".//{*}sheet"):
        target = targets[_attribute(sheet, "id")]
        content = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
        if _FORMULA_OR_ERROR.search(content):
            yield sheet.get("name", ""), _excel_cells(fromstring(content), stale)


def _excel_cells(sheet: Element, stale: bool) -> Cells:
    cells: Cells = {}
    row = -1
    space = sheet.tag.removesuffix("worksheet")
    for line in sheet.iter(f"{space}row"):
        row, column = int(line.get("r", row + 2)) - 1, -1
        for cell in line:
            column = _column(cell.get("r", "")) if cell.get("r") else column + 1
            formula, value = cell.findtext(f"{space}f"), cell.findtext(f"{space}v")
            shown = f" (the formula is {formula})" if formula else ""
            if cell.get("t") == "e":
                cells[row, column] = f"{value or '#ERROR!'}{shown}"
            elif formula is not None and (
                (stale and value == "0") or (not value and (stale or cell.get("t") != "str"))
            ):
                cells[row, column] = _UNCALCULATED + shown
    return cells


def _column(reference: str) -> int:
    number = 0
    for letter in filter(str.isalpha, reference.upper()):
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def _open_document_cells(table: Element) -> Cells:
    cells: Cells = {}
    row = 0
    for line in table.iterfind(".//{*}table-row"):
        height, column = int(_attribute(line, "number-rows-repeated") or 1), 0
        for cell in line:
            width = int(_attribute(cell, "number-columns-repeated") or 1)
            if text := _open_document_fault(cell):
                cells |= {(row + r, column + c): text for r in range(height) for c in range(width)}
            column += width
        row += height
    return cells


def _open_document_fault(cell: Element) -> str:
    kinds = [value for key, value in cell.items() if key.endswith("}value-type")]
    shown = "".join(cell.itertext()).strip()
    if "error" in kinds:
        return shown if shown.startswith("#") else f"#ERROR! {shown}"
    uncalculated = _attribute(cell, "formula") and not kinds and (shown or len(cell) == 0)
    return _UNCALCULATED if uncalculated else ""
