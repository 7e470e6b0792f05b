"""Drawings small enough to stand in a line of text."""

from __future__ import annotations

from qgen.analysis.diagrams import Piece
from qgen.document import maths
from qgen.document.canvas import Canvas
from qgen.document.drawing import Drawing, Line, Pen

_EDGE, _SHADE = Pen(0.18), 0.8
_STEPS = 12


def _outline(piece: Piece, size: complex) -> list[complex]:
    """Closed along its base, with positive ordinates upwards."""
    start, end, steps = float(piece.start.t), float(piece.end.t), _STEPS ** (piece.curve.degree > 1)
    ys = [piece.curve.approximately_at(start + (end - start) * n / steps) for n in range(steps + 1)]
    scale = size.imag / (max(0, *ys) - min(0, *ys))
    return [0, *(complex(size.real * n / steps, y * scale) for n, y in enumerate(ys)), size.real]


def shape_icon(piece: Piece, name: str) -> Drawing:
    points = _outline(piece, size := 9 + 2.8j)
    corner = complex(-0.2, min(point.imag for point in points) - 0.2)
    return Drawing([Line(points, _EDGE, _SHADE)], corner, size + 0.4 + 0.4j, name)


def labelled_shape(piece: Piece, letter: str, name: str) -> Drawing:
    """With its ordinates named, for the formula sheet."""
    canvas, points = Canvas(), _outline(piece, 11 + 4j)
    canvas.line(points, _EDGE, _SHADE)
    canvas.leave_room(-3.5, 14.5)
    ends = [(point, way) for point, way in ((points[1], -1), (points[-2], 1)) if point.imag > 1e-6]
    both = len(ends) == 2 and name != "rectangle"
    for number, (point, way) in enumerate(ends[: 1 + both], 1):
        own = maths.Letter(letter)
        label = maths.Script(own, maths.Digits(str(number))) if both else own
        canvas.label(label, [(complex(point.real, point.imag / 2), way)])
    if not ends:
        canvas.line([5.5, 5.5 + 4j], _EDGE)
        canvas.label(maths.Letter(letter), [(9 + 3j, 1 + 0.3j)])
    where = (
        "at the middle",
        f"at the {'first' if points[1].imag else 'second'} end",
        "at each end",
    )
    return canvas.finish(f"A {name} with the ordinate {letter} {where[len(ends)]}.")


def shear_icon() -> Drawing:
    canvas = Canvas()
    canvas.line([1.3 + 1.3j, 5.3 + 1.3j, 5.3 + 3.1j, 1.3 + 3.1j], _EDGE, _SHADE)
    canvas.arrow([0, 4.4j], Pen(0.25), 1.5)
    canvas.arrow([6.6 + 4.4j, 6.6], Pen(0.25), 1.5)
    return canvas.finish("Positive shear pushes the left of an element up, and its right down.")
