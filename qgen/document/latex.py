"""A document as a LaTeX file."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from pylatex import NoEscape, Tabular, Tabularx

from qgen.document import blocks, maths
from qgen.document.blocks import Aside, Lines, Strong, Text
from qgen.document.drawing import Circle, Drawing, Label, Line, Pen, coordinates
from qgen.document.latex_text import literal, math
from qgen.document.layouts import filled
from qgen.document.page import LOGO_FILE
from qgen.document.widths import breakable, is_short, lines_in

# A longtable needs a second pass to settle its widths, so long tables go in page-sized pieces.
_LINES_AT_ONCE, _LARGE_LINES_AT_ONCE = 40, 16
_HEADINGS = {1: "section*", 2: "subsection*"}
_KEEP = r"\keep"


def to_latex(document: blocks.Document) -> str:
    return latex_file(document, latex_body(document))


def latex_body(document: blocks.Document) -> str:
    most = _LARGE_LINES_AT_ONCE if document.page.large_print else _LINES_AT_ONCE
    return "\n\n".join(_block(block, most) for block in document.blocks)


def latex_file(document: blocks.Document, body: str) -> str:
    """With `body` in place of the document's blocks."""
    title = blocks.spelled(document.title)
    logo = document.front.logo
    return filled(
        "tex",
        document,
        text,
        body=body,
        plain_title=literal(title),
        pdf_title=f"<FEFF{title.encode('utf-16-be', 'replace').hex().upper()}>",
        logo=rf"\logo{{{logo.width:.1f}mm}}{{{LOGO_FILE}}}" if logo else "",
    )


def text(content: Text) -> str:
    if isinstance(content, str):
        return literal(content)
    if isinstance(content, Strong):
        return rf"{{\bfseries\boldmath {text(content.content)}}}"
    if isinstance(content, Aside):
        return rf"\aside{{{literal(content.text)}}}{{{literal(content.margin)}}}"
    if isinstance(content, Lines):
        return r"\newline ".join(map(text, content.lines))
    if isinstance(content, Drawing):
        return f"\\icon{{{_tikz(content)}}}"
    if isinstance(content, maths.Math):
        return _formula(content)
    return "".join(map(text, content))


@lru_cache(maxsize=4096)  # half of a solution's maths is the same for every student
def _formula(content: maths.Math) -> str:
    written = math(breakable(content))
    return f"${{{written}}}$" if is_short(content) or not written else f"${written}$"


def _block(block: blocks.Block, most_lines: int) -> str:
    match block:
        case blocks.Heading(level, content):
            return rf"\{_HEADINGS[level]}{{{text(content)}}}"
        case blocks.Paragraph(content, leads_in):
            return rf"\leadin{{{text(content)}}}" if leads_in else text(content)
        case blocks.Display(content, leads_in):
            return rf"\working{{{text(content)}}}" + _KEEP * leads_in
        case blocks.Step(reason, content, leads_in):
            return rf"\reasoned{{{text(reason)}}}{{{text(content)}}}" + _KEEP * leads_in
        case blocks.Table():
            pieces = (_centred(_table(x), x.leads_in) for x in _pieces(block, most_lines))
            return "\n\n".join(pieces)
        case blocks.Figure(panels, leads_in):
            width = f"{0.995 / len(panels):.3f}"
            height = max(panel.drawing.size.imag for panel in panels)
            boxes = (
                f"\\panel{{{width}}}{{{height:.1f}mm}}{{%\n{_tikz(x.drawing)}}}{{{text(x.caption)}}}"
                for x in panels
            )
            return _centred("%\n".join(boxes), leads_in)
        case blocks.AnswerBox(label, before, after, wide, leads_in):
            arguments = f"{{{literal(label)}}}{{{text(before)}}}{{{text(after)}}}"
            return rf"\{'wide' * wide}answerbox{arguments}" + _KEEP * leads_in
        case blocks.Blank(label, height):
            return rf"\blank{{{literal(label)}}}{{{height:.0f}mm}}"
        case blocks.PageBreak():
            return r"\newpage"


def _centred(content: str, leads_in: bool) -> str:
    return f"\\begin{{centred}}{f'[{_KEEP}]' * leads_in}%\n{content}\n\\end{{centred}}"


def _pieces(table: blocks.Table, most_lines: int) -> Iterator[blocks.Table]:
    rows: list[Sequence[Text]] = []
    used = 0
    for cells, lines in zip(table.rows, lines_in(table), strict=True):
        if rows and used + lines > most_lines:
            yield replace(table, rows=rows, footer=(), leads_in=False)
            rows, used = [], 0
        rows.append(cells)
        used += lines
    yield replace(table, rows=rows)


def _table(block: blocks.Table) -> str:
    width = len(block.columns)
    if "w" in block.columns:
        table = Tabularx(block.columns.replace("w", "Y"), width=width, booktabs=True)
    else:
        table = Tabular(block.columns, booktabs=True)
    groups = [[block.header], block.rows, *([[block.footer]] if block.footer else [])]
    for rows in groups:
        if rows is not groups[0]:
            table.append(NoEscape(r"\midrule"))
        for cells in rows:
            table.add_row([NoEscape(_cell(*x)) for x in zip(cells, block.columns, strict=True)])
            if rows is block.rows and any(isinstance(cell, Lines) for cell in cells):
                table.append(NoEscape(r"\addlinespace[3pt]"))
    return f"\\tablesize[{block.points}]\n{table.dumps()}"


def _cell(content: Text, column: str) -> str:
    if isinstance(content, Lines) and column != "w":
        lines = r"\\{}".join(map(text, content.lines))
        return rf"\stacked{{{column}}}{{{lines}}}"
    written = text(content)
    # After a row's \\, LaTeX would take a leading * as part of that command.
    return "{}" * written.startswith("*") + written


def _tikz(drawing: Drawing) -> str:
    frame = f"{_point(drawing.corner)} rectangle {_point(drawing.corner + drawing.size)}"
    lines = rf"\useasboundingbox {frame};", *map(_shape, drawing.shapes)
    return "%\n".join([r"\begin{tikzpicture}[figure]", *lines, r"\end{tikzpicture}"])


def _shape(shape: Line | Circle | Label) -> str:
    match shape:
        case Line(points, pen, fill):
            path = ") -- (".join(map(coordinates, points))
            return rf"\path[{_style(pen, fill)}] ({path}){'' if fill is None else ' -- cycle'};"
        case Circle(centre, radius, pen, fill):
            return rf"\path[{_style(pen, fill)}] {_point(centre)} circle ({radius:.2f});"
        case Label(centre, _, content, degrees):
            turned = f"[rotate={degrees}]" * bool(degrees)
            return rf"\node{turned} at {_point(centre)} {{{text(content)}}};"


@lru_cache(maxsize=256)
def _style(pen: Pen | None, fill: float | None) -> str:
    options = [] if fill is None else [f"fill={_grey(fill)}"]
    if pen:
        options += f"draw={_grey(pen.grey)}", f"line width={pen.width}mm"
        options += ["densely dashed"] * pen.dashed
    return ",".join(options)


def _grey(level: float) -> str:
    return f"black!{100 * (1 - level):.0f}" if level else "black"


def _point(point: complex) -> str:
    return f"({coordinates(point)})"
