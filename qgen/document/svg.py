"""A drawing as SVG, with its labels as plain SVG text so that any viewer shows them."""

from __future__ import annotations

from html import escape

from qgen.document import maths
from qgen.document.drawing import LABEL_POINTS, Circle, Drawing, Label, Line, Pen
from qgen.document.maths import Math

_EM = LABEL_POINTS * 25.4 / 72
_MILLIMETRES_AN_EM = 11 * 25.4 / 72
"""Of the text around it, so that a figure grows with the reader's choice of text size."""
_FONTS = "'Latin Modern Roman', 'New Computer Modern', 'Times New Roman', Times, serif"
_SPACED = (maths.EQUALS, maths.TIMES, maths.PLUS, maths.MINUS)


def to_svg(drawing: Drawing) -> str:
    def point(at: complex) -> tuple[str, str]:
        at -= drawing.corner
        return f"{at.real:.2f}", f"{drawing.size.imag - at.imag:.2f}"

    def shape(each: Line | Circle | Label) -> str:
        match each:
            case Line(points, pen, fill):
                path = " ".join(",".join(point(at)) for at in points)
                tag = "polyline" if fill is None else "polygon"
                return f'<{tag} points="{path}"{_paint(pen, fill)}/>'
            case Circle(centre, radius, pen, fill):
                x, y = point(centre)
                return f'<circle cx="{x}" cy="{y}" r="{radius:.2f}"{_paint(pen, fill)}/>'
            case Label(centre, _, content, degrees):
                x, y = point(centre - 0.33j * _EM)
                turned = f' transform="rotate({-degrees} {" ".join(point(centre))})"'
                return f'<text x="{x}" y="{y}"{turned * bool(degrees)}>{_spans(content)}</text>'

    width, height = drawing.size.real, drawing.size.imag
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.2f} {height:.2f}" '
        f'style="width: {width / _MILLIMETRES_AN_EM:.2f}rem" role="img" '
        f'aria-label="{escape(drawing.description)}" stroke-linecap="round" '
        f'stroke-linejoin="round" font-family="{_FONTS}" font-size="{_EM:.2f}" '
        f'text-anchor="middle">{"".join(map(shape, drawing.shapes))}</svg>'
    )


def _paint(pen: Pen | None, fill: float | None) -> str:
    paint = f' fill="{"none" if fill is None else _grey(fill)}"'
    if pen:
        paint += f' stroke="{_grey(pen.grey)}" stroke-width="{pen.width}"'
        paint += ' stroke-dasharray="1.1 0.8"' * pen.dashed
    return paint


def _grey(level: float) -> str:
    return "#" + f"{round(255 * level):02x}" * 3


def _spans(node: Math) -> str:
    match node:
        case maths.Letter(character):
            return f'<tspan font-style="italic">{character}</tspan>'
        case maths.Space():
            return "&#8201;"
        case maths.Row(items):
            return "".join(
                f"&#8201;{_spans(x)}&#8201;" if n and x in _SPACED else _spans(x)
                for n, x in enumerate(items)
            )
        case maths.Script(base, below, above):
            scripts = (_shifted(x, shift) for x, shift in ((below, 0.2), (above, -0.36)) if x)
            return _spans(base) + "".join(scripts)
        case maths.Root(body):
            return f'√<tspan text-decoration="overline">{_spans(body)}</tspan>'
    return escape(maths.plain(node))


def _shifted(script: Math, ems: float) -> str:
    """Firefox has no baseline-shift, so the line is moved and then moved back."""
    there = f'<tspan dy="{ems * _EM:.2f}" font-size="{0.7 * _EM:.2f}">{_spans(script)}</tspan>'
    return f'{there}<tspan dy="{-ems * _EM:.2f}">&#8203;</tspan>'
