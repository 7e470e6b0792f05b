"""A document as Typst source. Text goes in only as string literals, so it is never markup."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, pairwise, zip_longest

from qgen.document import blocks, maths
from qgen.document.blocks import Aside, Strong, Text
from qgen.document.drawing import Circle, Drawing, Label, Line, Pen
from qgen.document.fonts import FONTS, printable, typst_string
from qgen.document.layouts import layout

_STYLES = {"bar": "overline", "vec": "arrow"}
_SIGNS = {"/": 'class("normal", \\/)', "|": 'class("normal", "|")', "′": "zws'"}
_ALIGNMENTS = {"l": "left", "w": "left", "c": "center", "r": "right"}


def to_typst(document: blocks.Document) -> str:
    body = "\n\n".join(map(_block, document.blocks))
    fields = {"title": _string(document.title), "owner": _string(document.owner)}
    return layout("document.typ.j2").render(body=body, fonts=FONTS, **fields)


def _string(text: str) -> str:
    return typst_string(printable(text))


def _text(content: Text, *, large: bool = False) -> str:
    if isinstance(content, str):
        return f"#{_string(content)};" if content else ""
    if isinstance(content, Strong):
        return f"#emphasised[{_text(content.content, large=large)}];"
    if isinstance(content, Aside):
        return f"#aside({_string(content.text)});"
    if isinstance(content, maths.Math):
        return f"${_math(content, large)}$"
    return "".join(_text(each, large=large) for each in content)


def _math(node: maths.Math, large: bool = False) -> str:
    """`large` sets fractions and big operators as in a display, yet lets the line break."""
    match node:
        case maths.Digits(digits):
            return digits.replace(" ", " thin ")
        case maths.Letter(character):
            return character
        case maths.Sign(character):
            sign = _SIGNS.get(character, f"\\{character}")
            return f"display({sign})" if large and character in "∫∑" else sign
        case maths.Word(words):
            return f"#word({_string(words)});"
        case maths.Function(name):
            return name
        case maths.Space(ems):
            return f"#h({ems:.3f}em);"
        case maths.Row(items):
            # Typst keeps a space that stands next to text, so there must be none there.
            gaps = ("" if maths.Word in map(type, pair) else " " for pair in pairwise(items))
            pieces = zip_longest((_math(item, large) for item in items), gaps, fillvalue="")
            return "".join(chain.from_iterable(pieces)) or "zws"
        case maths.Quotient(top, bottom):
            fraction = f"frac({_math(top)}, {_math(bottom)})"
            return f"display({fraction})" if large else fraction
        case maths.Script(base, below, above):
            scripts = (f", {key}: {_math(x)}" for key, x in (("b", below), ("t", above)) if x)
            attached = f"attach({_math(base)}{''.join(scripts)})"
            return f"display({attached})" if large and base == maths.Sign("∫") else attached
        case maths.Root(body):
            return f"sqrt({_math(body)})"
        case maths.Styled(style, body):
            return f"{_STYLES.get(style, style)}({_math(body)})"
        case maths.Matrix(rows):
            lines = " ; ".join(" , ".join(map(_math, cells)) for cells in rows)
            return f"display(mat({lines}))"


def _cells(cells: Iterable[Text]) -> str:
    return "(" + "".join(f"[{_text(cell)}], " for cell in cells) + ")"


def _block(block: blocks.Block) -> str:
    match block:
        case blocks.Heading(0, content):
            return f"#paper-title[{_text(content)}]"
        case blocks.Heading(level, content):
            return f"#heading(level: {level})[{_text(content)}]"
        case blocks.Paragraph(content, leads_in):
            return f"#lead-in[{_text(content)}]" if leads_in else _text(content)
        case blocks.Display(content, leads_in):
            return f"#working({str(leads_in).lower()})[{_text(content, large=True)}]"
        case blocks.Table(columns, header, rows, footer):
            widths = "".join("1fr, " if letter == "w" else "auto, " for letter in columns)
            aligns = "".join(f"{_ALIGNMENTS[letter]}, " for letter in columns)
            body = "".join(f"{_cells(cells)},\n" for cells in rows)
            return f"#ruled(({widths}), ({aligns}), {_cells(header)}, ({body}), {_cells(footer)})"
        case blocks.Figure(panels):
            boxes = (f"({_drawing(each.drawing)}, [{_text(each.caption)}])" for each in panels)
            return f"#panels({', '.join(boxes)})"
        case blocks.AnswerBox(label, before, after, wide):
            sides = f"[{_text(before)}], [{_text(after)}]"
            return f"#answer-box({_string(label)}, {sides}, {str(wide).lower()})"
        case blocks.PageBreak():
            return "#pagebreak(weak: true)"


def _drawing(drawing: Drawing) -> str:
    def point(at: complex) -> str:
        at -= drawing.corner
        return f"({at.real:.2f}mm, {drawing.size.imag - at.imag:.2f}mm)"

    def shape(each: Line | Circle | Label) -> str:
        match each:
            case Line(points, pen, fill):
                return f"polyline({_stroke(pen)}, {_grey(fill)}, {', '.join(map(point, points))})"
            case Circle(centre, radius, pen, fill):
                return f"disc({_stroke(pen)}, {_grey(fill)}, {point(centre)}, {radius:.2f}mm)"
            case Label(centre, _, content):
                return f"caption-at({point(centre)}, {_text(content)})"

    size = f"{drawing.size.real:.2f}mm, {drawing.size.imag:.2f}mm"
    shapes = "\n".join(map(shape, drawing.shapes))
    return f"drawing({size}, {_string(drawing.description)}, {{\n{shapes}\n}})"


def _stroke(pen: Pen | None) -> str:
    if pen is None:
        return "none"
    return f"pen({pen.width}mm, {_grey(pen.grey)}, {str(pen.dashed).lower()})"


def _grey(level: float | None) -> str:
    return "none" if level is None else f"luma({100 * level:.0f}%)"
