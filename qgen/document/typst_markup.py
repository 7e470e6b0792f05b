"""A document as Typst source. Text goes in only as string literals, so it is never markup."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import fields

from qgen.document import blocks, maths
from qgen.document.blocks import Aside, Lines, Strong, Text, flattened, spelled
from qgen.document.drawing import Drawing, Label
from qgen.document.fonts import ACCENT_RULE, fonts, printable, typst_string
from qgen.document.layouts import filled
from qgen.document.linework import linework_svg
from qgen.document.page import Logo
from qgen.document.typst_maths import as_number, formula, label_body, printed_string
from qgen.document.typst_tables import column_widths, is_long, is_plain
from qgen.document.widths import cell_width

_ACCENT = re.compile("[\u0300-\u036f]")
_ONE_LITERAL = re.compile(r'#"(?:[^"\\]|\\.)*+";')
_ALIGNMENTS = {"l": "left", "w": "left", "c": "center", "r": "right"}
_NO_MARGINS = "\n".join(
    f'#show pdf.artifact.where(kind: "{x}"): none' for x in ("header", "footer")
)
_SHORT_DISPLAY, _SHORT_STEP = 118, 100
"""Millimetres of a table's type that leave room on the line, in large print too."""
_BLEED = 5
"""Millimetres round a drawing, since an image is clipped and a stroke may pass the frame."""


def to_typst(document: blocks.Document, *, header: bool = True, margins: bool = True) -> str:
    """A piece of a longer document leaves out the title's `header`, or what is in the `margins`."""
    body = "\n\n".join(map(_block, document.blocks))
    return _laid_out(document, body, header, margins)


def blank_pages(document: blocks.Document, count: int) -> str:
    """With only what is in its margins. A layout may put pages of its own before them."""
    start = "#set page(fill: none, background: none, foreground: none)\n#counter(page).update(1)"
    return _laid_out(document, start + "#box()" + "#pagebreak()" * (count - 1), False, True)


def can_be_in_pieces(document: blocks.Document) -> bool:
    """Unless a lecturer's layout would repeat something in each, or looks at the other pages."""
    first, later = (_laid_out(document, "BODY", header, True) for header in (True, False))
    return first != later and first.rstrip().endswith("BODY") and "query(" not in first


def _laid_out(document: blocks.Document, body: str, header: bool, margins: bool) -> str:
    logo = document.front.logo
    return filled(
        "typ",
        document,
        lambda content: f"[{_text(content)}]" if content else "",
        header,
        body=body,
        plain_title=printed_string(spelled(document.title) or "Document"),
        logo=_logo(logo) if logo else "",
        fonts=fonts(),
        accent_rule=ACCENT_RULE * _may_have_accents(document, body),
        margin_rules="" if margins else _NO_MARGINS,
    )


def _may_have_accents(document: blocks.Document, body: str) -> bool:
    """The rule for them searches all the text, which takes a tenth of Typst's time."""
    facts = (getattr(document.front, each.name) for each in fields(document.front))
    texts = body, spelled(document.title), *(each for each in facts if isinstance(each, str))
    return document.page.layouts is not None or any(map(_ACCENT.search, texts))


def _logo(logo: Logo) -> str:
    """Inside an SVG, because the compiler takes no file that is not text."""
    size = f'width="{logo.pixels[0]}" height="{logo.pixels[1]}"'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" {size}><image {size} href="{logo.uri}"/></svg>'
    return f'image(bytes({typst_string(svg)}), width: {logo.width:.1f} * mm, alt: "Logo")'


def _text(content: Text, *, large: bool = False, one_line: bool = False) -> str:
    """Typst's time goes by the element, so words that follow each other go in one string.

    What is known to fit on `one_line` needs no boxes to steer its breaks.
    """
    written, words = list[str](), ""
    for each in flattened(content):
        if isinstance(each, str):
            words += printable(each)
        elif isinstance(each, maths.Math) and (number := as_number(each)):
            words += number
        else:
            written += _literal(words), _inline(each, large, one_line)
            words = ""
    return "".join(written) + _literal(words)


def _argument(content: Text) -> str:
    """Words alone go as a bare string, which Typst sets only once however often it appears."""
    written = _text(content)
    return written[1:-1] if _ONE_LITERAL.fullmatch(written) else f"[{written}]"


def _literal(words: str) -> str:
    return words and f"#{typst_string(words)};"


def _inline(
    content: Strong | Aside | Lines | Drawing | maths.Math, large: bool, one_line: bool
) -> str:
    if isinstance(content, Strong):
        inner = _text(content.content, large=large, one_line=one_line)
        return f"#{'emphasised' if '$' in inner else 'strong'}[{inner}];"
    if isinstance(content, Aside):
        return f"#aside({printed_string(content.text)}, {printed_string(content.margin)});"
    if isinstance(content, Lines):
        return "#linebreak();".join(map(_text, content.lines))
    if isinstance(content, Drawing):
        return _icon(content)
    return formula(content, large, one_line)


def _flag(value: bool) -> str:
    return str(value).lower()


def _cells(cells: Iterable[Text]) -> str:
    return "(" + "".join(f"{_argument(cell)}, " for cell in cells) + ")"


def _block(block: blocks.Block) -> str:
    match block:
        case blocks.Heading(level, content):
            return f"#heading(level: {level})[{_text(content)}]"
        case blocks.Paragraph(content, leads_in):
            return f"#lead-in[{_text(content)}]" if leads_in else _text(content)
        case blocks.Display(content, leads_in):
            line = _text(content, large=True, one_line=cell_width(content) < _SHORT_DISPLAY)
            return f"#working({_flag(leads_in)})[{line}]"
        case blocks.Step(reason, content, leads_in):
            line = _text(content, one_line=cell_width(content) < _SHORT_STEP)
            return f"#reasoned({_flag(leads_in)}, {_argument(reason)}, [{line}])"
        case blocks.Table(columns, header, rows, footer, leads_in, points):
            widths = "".join(f"{each}, " for each in column_widths(block))
            aligns = "".join(f"{_ALIGNMENTS[letter]}, " for letter in columns)
            body = "".join(f"{_cells(cells)},\n" for cells in rows)
            cells = f"{_cells(header)}, ({body}), {_cells(footer)}"
            flags = ", ".join(map(_flag, (is_long(block), leads_in, is_plain(block))))
            return f"#ruled(({widths}), ({aligns}), {cells}, {flags}, {points})"
        case blocks.Figure(panels, leads_in):
            boxes = (
                f"({_drawing(x.drawing)}, {x.drawing.size.imag:.2f}, {_argument(x.caption)})"
                for x in panels
            )
            height = max(each.drawing.size.imag for each in panels)
            return f"#panels({_flag(leads_in)}, {height:.2f}, {', '.join(boxes)})"
        case blocks.AnswerBox(label, before, after, wide, leads_in):
            sides = f"{_argument(before)}, {_argument(after)}"
            return (
                f"#answer-box({printed_string(label)}, {sides}, {_flag(wide)}, {_flag(leads_in)})"
            )
        case blocks.Blank(label, height):
            return f"#blank({printed_string(label)}, {height:.0f})"
        case blocks.PageBreak():
            return "#pagebreak(weak: true)"


def _icon(drawing: Drawing) -> str:
    if Label in map(type, drawing.shapes):
        return f"#icon({_drawing(drawing)});"
    return f"#bare-icon({_linework(drawing)});"


def _drawing(drawing: Drawing) -> str:
    middle = drawing.corner + drawing.size / 2
    labels = "".join(_label(x, middle) for x in drawing.shapes if isinstance(x, Label))
    return f"drawing({_linework(drawing)}, {{\n{labels}}})"


def _linework(drawing: Drawing) -> str:
    size = f"{drawing.size.real:.2f}mm, {drawing.size.imag:.2f}mm"
    lines = f'"{linework_svg(drawing, _BLEED)}", {_BLEED}mm'
    return f"{size}, {printed_string(drawing.description)}, {lines}"


def _label(label: Label, middle: complex) -> str:
    at = label.centre - middle
    body = label_body(label.content)
    if label.degrees:
        return f"turned({at.real:.2f}mm, {-at.imag:.2f}mm, {-label.degrees}deg, {body})\n"
    return f"place(middle, dx: {at.real:.2f}mm, dy: {-at.imag:.2f}mm, {body})\n"
