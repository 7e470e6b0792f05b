"""A document as a LaTeX file."""

from __future__ import annotations

from pylatex import NoEscape, Tabular, Tabularx, TikZ, TikZOptions

from qgen.document import blocks
from qgen.document.drawing import Circle, Drawing, Label, Line, Pen
from qgen.document.latex_text import literal, text
from qgen.document.layouts import layout

# A longtable needs a second pass to settle its widths, so long tables go in page-sized pieces.
_ROWS_AT_ONCE = 36
_WRAPPED_ROWS_AT_ONCE = 14
_HEADINGS = ("papertitle", "section*", "subsection*")


def to_latex(document: blocks.Document) -> str:
    body = "\n\n".join(map(_block, document.blocks))
    fields = {"title": literal(document.title), "owner": literal(document.owner)}
    return layout("document.tex.j2").render(body=body, **fields)


def _block(block: blocks.Block) -> str:
    match block:
        case blocks.Heading(level, content):
            return rf"\{_HEADINGS[level]}{{{text(content)}}}"
        case blocks.Paragraph(content, leads_in):
            return rf"\leadin{{{text(content)}}}" if leads_in else text(content)
        case blocks.Display(content, leads_in):
            return rf"\working{{{text(content)}}}" + r"\nopagebreak" * leads_in
        case blocks.Table():
            step = _WRAPPED_ROWS_AT_ONCE if "w" in block.columns else _ROWS_AT_ONCE
            return "\n\n".join(_table(block, n, n + step) for n in range(0, len(block.rows), step))
        case blocks.Figure(panels):
            width = f"{0.99 / len(panels):.3f}"
            boxes = (
                f"\\panel{{{width}}}{{%\n{_tikz(panel.drawing)}}}{{{text(panel.caption)}}}"
                for panel in panels
            )
            return "\\begin{centred}\n" + "%\n".join(boxes) + "\n\\end{centred}"
        case blocks.AnswerBox(label, before, after, wide):
            return (
                rf"\{'wide' * wide}answerbox{{{literal(label)}}}{{{text(before)}}}{{{text(after)}}}"
            )
        case blocks.PageBreak():
            return r"\newpage"


def _table(block: blocks.Table, start: int, stop: int) -> str:
    width = len(block.columns)
    if "w" in block.columns:
        table = Tabularx(block.columns.replace("w", "Y"), width=width, booktabs=True)
    else:
        table = Tabular(block.columns, booktabs=True)
    last = stop >= len(block.rows) and block.footer
    groups = [[block.header], block.rows[start:stop], *([[block.footer]] if last else [])]
    for rows in groups:
        if rows is not groups[0]:
            table.append(NoEscape(r"\midrule"))
        for cells in rows:
            # After a row's \\, LaTeX would take a leading * as part of that command.
            written = [text(cell) for cell in cells]
            table.add_row([NoEscape("{}" * x.startswith("*") + x) for x in written])
    return f"\\begin{{centred}}\\small\n{table.dumps()}\n\\end{{centred}}"


def _tikz(drawing: Drawing) -> str:
    picture = TikZ(options=TikZOptions("figure"))
    frame = f"{_point(drawing.corner)} rectangle {_point(drawing.corner + drawing.size)}"
    picture.append(NoEscape(rf"\useasboundingbox {frame};"))
    picture.extend(NoEscape(_shape(shape)) for shape in drawing.shapes)
    return str(picture.dumps())


def _shape(shape: Line | Circle | Label) -> str:
    match shape:
        case Line(points, pen, fill):
            path = " -- ".join(map(_point, points)) + ("" if fill is None else " -- cycle")
            return rf"\path[{_style(pen, fill)}] {path};"
        case Circle(centre, radius, pen, fill):
            return rf"\path[{_style(pen, fill)}] {_point(centre)} circle ({radius:.2f});"
        case Label(centre, _, content):
            return rf"\node at {_point(centre)} {{{text(content)}}};"


def _style(pen: Pen | None, fill: float | None) -> str:
    options = [] if fill is None else [f"fill={_grey(fill)}"]
    if pen:
        options += f"draw={_grey(pen.grey)}", f"line width={pen.width}mm"
        options += ["densely dashed"] * pen.dashed
    return ",".join(options)


def _grey(level: float) -> str:
    return f"black!{100 * (1 - level):.0f}" if level else "black"


def _point(point: complex) -> str:
    return f"({point.real:z.2f},{point.imag:z.2f})"
