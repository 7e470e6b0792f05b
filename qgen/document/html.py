"""A document as one HTML file that needs no script, font or other file."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape

from qgen.document import blocks, maths
from qgen.document.blocks import Aside, Lines, Strong, Text
from qgen.document.drawing import Drawing
from qgen.document.layouts import filled
from qgen.document.mathml import to_mathml
from qgen.document.svg import to_svg


def to_html(document: blocks.Document) -> str:
    logo = document.front.logo
    return filled(
        "html",
        document,
        _text,
        body="\n".join(map(_block, document.blocks)),
        plain_title=_text(blocks.spelled(document.title)),
        logo=f'<img src="{logo.uri}" alt="Logo" style="width: {logo.width:.1f}mm">' if logo else "",
    )


def _text(content: Text, *, large: bool = False) -> str:
    if isinstance(content, str):
        return escape(re.sub(r"[\0-\x1f\x7f-\x9f]", " ", content))
    if isinstance(content, Strong):
        return f"<strong>{_text(content.content, large=large)}</strong>"
    if isinstance(content, Aside):
        margin = f' <span class="margin">{_text(content.margin)}</span>' * bool(content.margin)
        return f' <span class="aside">{_text(content.text)}{margin}</span>'
    if isinstance(content, Lines):
        return "<br>".join(map(_text, content.lines))
    if isinstance(content, Drawing):
        return f'<span class="icon">{to_svg(content)}</span>'
    if isinstance(content, maths.Math):
        return to_mathml(content, large=large)
    return "".join(_text(each, large=large) for each in content)


def _block(block: blocks.Block) -> str:
    keep = " keep" * getattr(block, "leads_in", False)
    match block:
        case blocks.Heading(level, content):
            return f"<h{level + 1}>{_text(content)}</h{level + 1}>"
        case blocks.Paragraph(content):
            return f'<p class="prose{keep}">{_text(content)}</p>'
        case blocks.Display(content):
            return f'<p class="working{keep}">{_text(content, large=True)}</p>'
        case blocks.Step(reason, content):
            return f'<p class="step"><span>{_text(reason)}</span> <span>{_text(content)}</span></p>'
        case blocks.Table(columns, header, rows, footer):
            head = f"<thead>{_row(header, columns, 'th')}</thead>"
            body = f"<tbody>{''.join(_row(cells, columns) for cells in rows)}</tbody>"
            foot = f"<tfoot>{_row(footer, columns)}</tfoot>" if footer else ""
            return f'<div class="table{keep}" tabindex="0"><table>{head}{body}{foot}</table></div>'
        case blocks.Figure(panels):
            return f'<div class="panels{keep}">{"".join(map(_panel, panels))}</div>'
        case blocks.AnswerBox(label, before, after, wide):
            return (
                f'<label class="answer{" wide" * wide}{keep}"><b>{_text(label)}</b> '
                f'<span>{_text(before)}</span> <input name="{_text(label)}" autocomplete="off"> '
                f"<span>{_text(after)}</span></label>"
            )
        case blocks.Blank(label, height):
            return f'<div class="blank" style="height: {height:.0f}mm">{_text(label)}</div>'
        case blocks.PageBreak():
            return '<hr class="page">'


def _row(cells: Sequence[Text], columns: str, tag: str = "td") -> str:
    pairs = zip(cells, columns, strict=True)
    return f"""<tr>{"".join(f'<{tag} class="{k}">{_text(x)}</{tag}>' for x, k in pairs)}</tr>"""


def _panel(panel: blocks.Panel) -> str:
    caption = f"<figcaption>{_text(panel.caption)}</figcaption>" if panel.caption else ""
    return f"<figure>{to_svg(panel.drawing)}{caption}</figure>"
