"""The lines and discs of a drawing, without its labels, in forms that cost a typesetter little."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from qgen.document.drawing import Circle, Drawing, Label, Line, Pen, coordinates

_DASHES = "1.058 0.706"
"""3 pt and 2 pt, in millimetres."""


def linework_svg(drawing: Drawing, margin: float) -> str:
    """With no double quote or backslash, so that it can stand in a string."""
    corner, size = drawing.corner - margin * (1 + 1j), drawing.size + 2 * margin * (1 + 1j)
    box = f"{corner.real:.2f} {-corner.imag - size.imag:.2f} {size.real:.2f} {size.imag:.2f}"
    return (
        f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='{box}' fill='none' "
        "stroke-linecap='round' stroke-linejoin='round'>"
        f"<g transform='scale(1 -1)'>{''.join(map(_svg, _runs(drawing)))}</g></svg>"
    )


def _runs(drawing: Drawing) -> Iterator[list[Line] | Circle]:
    """Open lines that follow each other with one pen can be one path."""
    run: list[Line] = []
    for shape in drawing.shapes:
        if isinstance(shape, Label):
            continue
        if run and not (shape.fill is None and run[0].fill is None and shape.pen == run[0].pen):
            yield run
            run = []
        if isinstance(shape, Circle):
            yield shape
        else:
            run.append(shape)
    if run:
        yield run


def _svg(run: list[Line] | Circle) -> str:
    if isinstance(run, Circle):
        centre = f"cx='{run.centre.real:.2f}' cy='{run.centre.imag:.2f}'"
        return f"<circle {centre} r='{run.radius:.2f}'{_svg_paint(run.pen, run.fill)}/>"
    path = "".join(["M" + " ".join(map(coordinates, line.points)) for line in run])
    closing = "" if run[0].fill is None else "Z"
    return f"<path d='{path}{closing}'{_svg_paint(run[0].pen, run[0].fill)}/>"


@lru_cache(maxsize=256)
def _svg_paint(pen: Pen | None, fill: float | None) -> str:
    def grey(level: float) -> str:
        return "#" + f"{round(255 * level):02x}" * 3

    paint = "" if fill is None else f" fill='{grey(fill)}'"
    if pen:
        paint += f" stroke='{grey(pen.grey)}' stroke-width='{pen.width}'"
        paint += f" stroke-dasharray='{_DASHES}'" * pen.dashed
    return paint
