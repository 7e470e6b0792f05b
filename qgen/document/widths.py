"""How much room text and maths will take, known before any typesetter has seen them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

from qgen.document import maths
from qgen.document.blocks import Aside, Lines, Table, Text, inlines
from qgen.document.drawing import Drawing
from qgen.document.maths import Math
from qgen.document.page import TEXT_WIDTH

_TABLE_EM, CELL_PADDING = 10 * 25.4 / 72, 2.9
_LEAST_WRAPPED, _SHORT = 22, 7.5
_WIDEST_FRACTION = 36
"""In ems. A line of working has room for 38."""
_WIDTHS = {".,:[]il": 0.29, " fjI": 0.35, "()rst": 0.41, "ceJ": 0.48, "/–": 0.52, "w": 0.74}
_WIDTHS |= {"m": 0.86, "EFLPST": 0.71, "M": 0.97, "W": 1.05}
_SPACED = {"=": 0.56, "×": 0.45, "+": 0.45, "−": 0.45}


def ems(content: Math | None) -> float:
    """A slightly generous width in Computer Modern."""
    match content:
        case maths.Row():
            return _row_ems(content.items)
        case maths.Digits() | maths.Word():
            return _text_ems(content.text)
        case maths.Letter():  # italics lean out of their box
            return _character_ems(content.character) + 0.05
        case None:
            return 0
        case maths.Script():
            return ems(content.base) + 0.05 + 0.78 * max(ems(content.below), ems(content.above))
        case maths.Quotient(top, bottom):
            return max(ems(top), ems(bottom)) + 0.25
        case maths.Matrix(rows):
            return 1.2 + sum(max(map(ems, column)) + 1 for column in zip(*rows, strict=True))
        case maths.Root(body):
            return 0.9 + ems(body)
        case maths.Space(width):
            return width
    return _text_ems(maths.plain(content))


def _row_ems(items: Sequence[Math]) -> float:
    width = gaps = 0.0
    for item in items:
        if type(item) is maths.Sign:
            gaps += _SPACED.get(item.character, 0.0) if width else 0.0
            width += _text_ems(item.character)
        else:
            width += ems(item)
    return width + gaps


@lru_cache(maxsize=1024)
def _text_ems(text: str) -> float:
    return sum(map(_character_ems, text))


@lru_cache(maxsize=1024)
def _character_ems(character: str) -> float:
    if ord(character) > 0x2E80:
        return 1.04
    usual = 0.51 if character.isdigit() else 0.54 if character.islower() else 0.78
    return next((width for group, width in _WIDTHS.items() if character in group), usual)


def is_short(content: Math) -> bool:
    """Whether it has an operator, yet would look wrong broken there."""
    items = maths.items_of(content)
    signs = (item.character for item in items[1:-1] if isinstance(item, maths.Sign))
    return len(items) < 2 * _SHORT and any(x in _SPACED for x in signs) and ems(content) < _SHORT


def breakable(content: Math) -> Math:
    """With any fraction that is wider than a line written out with a stroke."""
    items = maths.items_of(content)
    if not any(isinstance(x, maths.Quotient) and ems(x) > _WIDEST_FRACTION for x in items):
        return content

    def opened(item: Math) -> Math:
        if not isinstance(item, maths.Quotient) or ems(item) <= _WIDEST_FRACTION:
            return item
        top, bottom = (maths.bracketed(breakable(x), "[]") for x in (item.top, item.bottom))
        return maths.row(top, maths.Sign("/"), bottom)

    return maths.row(*map(opened, items))


def cell_width(content: Text) -> float:
    """In millimetres, with its padding, if it does not wrap."""
    if isinstance(content, str):
        return CELL_PADDING + _TABLE_EM * _text_ems(content)
    if isinstance(content, Lines):
        return max(map(cell_width, content.lines))
    width = CELL_PADDING
    for each in inlines(content):
        if isinstance(each, Drawing):
            width += each.size.real
        elif not isinstance(each, Aside):
            width += _TABLE_EM * (_text_ems(each) if isinstance(each, str) else ems(each))
    return width


def fits(table: Table) -> bool:
    """Whether the page is wide enough, with a little for each column that wraps."""
    columns = zip(table.columns, table.header, *table.rows, strict=True)
    widths = (_LEAST_WRAPPED if k == "w" else max(map(cell_width, cells)) for k, *cells in columns)
    return sum(widths) * table.points / 10 <= TEXT_WIDTH


def lines_in(table: Table) -> list[int]:
    """How many lines each row takes."""
    room = TEXT_WIDTH * 10 / table.points
    if wrapping := table.columns.count("w"):
        columns = zip(table.columns, table.header, *table.rows, strict=True)
        room -= sum(max(map(cell_width, cells)) for kind, *cells in columns if kind != "w")
        room = max(room / wrapping, _LEAST_WRAPPED)

    def lines(cell: Text, kind: str) -> int:
        each = cell.lines if isinstance(cell, Lines) else [cell]
        return sum(math.ceil(cell_width(x) / room) for x in each) if kind == "w" else len(each)

    return [max(map(lines, cells, table.columns)) for cells in table.rows]
