"""What can be known of a table beforehand, so that Typst need not work it out."""

from __future__ import annotations

from collections.abc import Sequence

from qgen.document import maths
from qgen.document.blocks import Inline, Lines, Table, Text, flattened
from qgen.document.drawing import Drawing
from qgen.document.page import TEXT_WIDTH
from qgen.document.typst_maths import as_number
from qgen.document.widths import CELL_PADDING, cell_width, lines_in

_LONGEST_UNBROKEN_TABLE, _LINES_ON_A_PAGE = 22, 40
_ALLOWANCE = 1.05
"""For a cell that could wrap, since some letters are wider than estimated."""


def column_widths(table: Table) -> list[str]:
    """Typst sets every cell once more to measure it, which our own estimate saves.

    Estimates are generous, so they are used only where they leave no column short of room.
    """
    rows = table.header, *table.rows, *[table.footer] * bool(table.footer)
    measured, estimated, needed = list[str](), list[str](), 0.0
    for kind, *cells in zip(table.columns, *rows, strict=True):
        width = max(map(_room, cells)) * table.points / 10
        measured.append("1fr" if kind == "w" else "auto")
        is_known = kind != "w" and _is_in_known_type(cells)
        estimated.append(f"{width:.2f} * mm" if is_known else measured[-1])
        needed += width + CELL_PADDING
    return estimated if needed <= TEXT_WIDTH else measured


def _room(cell: Text) -> float:
    return (cell_width(cell) - CELL_PADDING) * (1 if _is_word_or_number(cell) else _ALLOWANCE)


def _is_in_known_type(column: Sequence[Text]) -> bool:
    """Bold, algebra, and the letters of other fonts, can be far wider than estimated."""

    def is_known(content: Inline, in_header: bool) -> bool:
        if isinstance(content, Lines):
            return all(is_known(each, in_header) for each in flattened(content.lines))
        if isinstance(content, str):
            return content.replace("×", "").isascii() or content == "–"
        if not isinstance(content, maths.Math):
            return isinstance(content, Drawing)
        if in_header:
            return maths.Function not in map(type, maths.items_of(content))
        return not any(map(str.isalpha, maths.plain(content)))

    parts = (column[0], True), (column[1:], False)
    return all(is_known(each, in_header) for part, in_header in parts for each in flattened(part))


def is_long(table: Table) -> bool:
    most = _LINES_ON_A_PAGE if table.keep_whole else _LONGEST_UNBROKEN_TABLE
    return sum(lines_in(table)) > most


def is_plain(table: Table) -> bool:
    """Whether no cell of its body can take a second line."""
    cells = (cell for row in table.rows for cell in row)
    return "w" not in table.columns and all(map(_is_word_or_number, cells))


def _is_word_or_number(cell: Text) -> bool:
    return all(
        each.isalnum() or each in ("", "–")
        if isinstance(each, str)
        else isinstance(each, maths.Math) and as_number(each)
        for each in flattened(cell)
    )
