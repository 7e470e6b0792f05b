"""Drawing a figure at the largest size that fits its place on the page."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qgen.document.drawing import Drawing
from qgen.document.page import TEXT_WIDTH
from qgen.explain.figures.view import View
from qgen.structure.model import Member, Structure

LARGE, MEDIUM, SMALL = 112 + 56j, 100 + 42j, 62 + 40j
"""The room for the members alone, in millimetres."""
_WIDE, _LEAST_MEMBER, _MOST_OVERHANG = 132 + 54j, 7.0, 16.0
_TALLEST = 104.0
"""What a page of large print holds."""


def fitted(
    structure: Structure,
    room: complex,
    draw: Callable[[View], None],
    description: str,
    only: Sequence[Member] = (),
) -> Drawing:
    """Draws again, smaller, if arrows and labels make the figure larger than its place.

    A small one that would be too cramped to read takes the whole width instead.
    """
    limit = TEXT_WIDTH / 2 - 1 if room == SMALL else TEXT_WIDTH - 1
    for _ in range(6):
        view = View(structure, room, only or structure.members.values())
        if room == SMALL and _is_too_fine(view):
            return fitted(structure, _WIDE, draw, description, only)
        draw(view)
        view.name_nodes()
        drawing = view.finish(description)
        if room == SMALL and _is_cramped(view, drawing):
            return fitted(structure, _WIDE, draw, description, only)
        wider, taller = drawing.size.real - limit, drawing.size.imag - _TALLEST
        if wider <= 0 and taller <= 0:
            break
        size = view.high - view.low
        spare = (
            (wider + 1) / max(size.real, 0.4 * drawing.size.real),
            (taller + 1) / max(size.imag, 0.4 * drawing.size.imag),
        )
        room = size * max(1 - max(spare), 0.6) + 0.01 + 0.01j
    return drawing


def _is_too_fine(view: View) -> bool:
    return sum(float(each.length) * view.scale < _LEAST_MEMBER for each in view.members) > 2


def _is_cramped(view: View, drawing: Drawing) -> bool:
    return view.leaders > 2 or drawing.size.real > TEXT_WIDTH / 2 + _MOST_OVERHANG
