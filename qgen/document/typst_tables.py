"""What can be known of a table beforehand, so that Typst need not work it out."""

from __future__ import annotations

from qgen.document import maths
from qgen.document.blocks import Inline, Lines, Table, Text, flattened
from qgen.document.page import TEXT_WIDTH
from qgen.document.typst_maths import as_number
from qgen.document.widths import CELL_PADDING, cell_width, lines_in

_LONGEST_UNBROKEN_TABLE = 22
_ALLOWANCE = 1.05
"""For a cell that could wrap, since some letters are wider than estimated."""


def column_widths(table: Table) -> list[str]:
    """Typst sets every cell once more to measure it, which our own estimate saves."""
    if "w" not in table.columns and _is_in_known_type(table):
        rows = table.header, *table.rows, *[table.footer] * bool(table.footer)
        widths = [max(map(_room, cells)) * table.points / 10 for cells in zip(*rows, strict=True)]
        if sum(widths) + len(widths) * CELL_PADDING <= TEXT_WIDTH:
            return [f"{width:.2f} * mm" for width in widths]
    return ["1fr" if letter == "w" else "auto" for letter in table.columns]


def _room(cell: Text) -> float:
    return (cell_width(cell) - CELL_PADDING) * (1 if _is_word_or_number(cell) else _ALLOWANCE)


def _is_in_known_type(table: Table) -> bool:
    """Bold, algebra, and the letters of other fonts, can be far wider than estimated."""

    def is_known(content: Inline, in_header: bool) -> bool:
        if isinstance(content, Lines):
            return all(is_known(each, in_header) for each in flattened(content.lines))
        if not isinstance(content, maths.Math):
            return isinstance(content, str) and (content.isascii() or content == "–")
        if in_header:
            return maths.Function not in map(type, maths.items_of(content))
        return not any(map(str.isalpha, maths.plain(content)))

    parts = (table.header, True), ([table.rows, table.footer], False)
    return all(is_known(each, in_header) for part, in_header in parts for each in flattened(part))


def is_long(table: Table) -> bool:
    return sum(lines_in(table)) > _LONGEST_UNBROKEN_TABLE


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
