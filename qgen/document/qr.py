"""A QR code as a drawing."""

from __future__ import annotations

from itertools import groupby

import segno

from qgen.document.drawing import BLACK, Drawing, Line

_MODULE, _QUIET = 0.75, 4
_OVERLAP = 0.02
"""Or a viewer shows hairlines between the rows."""


def qr_code(text: str) -> Drawing:
    rows, bars = segno.make_qr(text, error="m").matrix, []
    for down, row in enumerate(rows):
        for dark, run in groupby(enumerate(row), key=lambda cell: bool(cell[1])):
            columns = [column for column, _ in run]
            left, right, top, bottom = columns[0], columns[-1] + 1, -down, -down - 1 - _OVERLAP
            corners = (left, top), (right, top), (right, bottom), (left, bottom)
            bars += [Line([complex(*x) * _MODULE for x in corners], None, BLACK)] * dark
    corner, side = complex(-_QUIET, -len(rows) - _QUIET), len(rows) + 2 * _QUIET
    return Drawing(bars, corner * _MODULE, side * _MODULE * (1 + 1j), "A QR code of the link.")
