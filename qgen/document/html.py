"""A document as one HTML file that needs no script, font or other file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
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
        text_html,
        body=blocks_html(document.blocks),
        plain_title=text_html(blocks.spelled(document.title)),
        logo=f'<img src="{logo.uri}" alt="Logo" style="width: {logo.width:.1f}mm">' if logo else "",
    )


def blocks_html(content: Iterable[blocks.Block]) -> str:
    return "\n".join(map(_block, content))


def text_html(content: Text, *, large: bool = False) -> str:
    if isinstance(content, str):
        return escape(re.sub(r"[\0-\x1f\x7f-\x9f]", " ", content))
    if isinstance(content, Strong):
        return f"<strong>{text_html(content.content, large=large)}</strong>"
    if isinstance(content, Aside):
        margin = f' <span class="margin">{text_html(content.margin)}</span>' * bool(content.margin)
        return f' <span class="aside">{text_html(content.text)}{margin}</span>'
    if isinstance(content, Lines):
        return "<br>".join(map(text_html, content.lines))
    if isinstance(content, Drawing):
        return f'<span class="icon">{to_svg(content)}</span>'
    if isinstance(content, maths.Math):
        return to_mathml(content, large=large)
    return "".join(text_html(each, large=large) for each in content)


def _block(block: blocks.Block) -> str:
    keep = " keep" * getattr(block, "leads_in", False)
    match block:
        case blocks.Heading(level, content):
            return f"<h{level + 1}>{text_html(content)}</h{level + 1}>"
        case blocks.Paragraph(content):
            return f'<p class="prose{keep}">{text_html(content)}</p>'
        case blocks.Display(content):
            return f'<p class="working{keep}">{text_html(content, large=True)}</p>'
        case blocks.Step(reason, content):
            sides = (f"<span>{text_html(each)}</span>" for each in (reason, content))
            return f'<p class="step">{" ".join(sides)}</p>'
        case blocks.Table(columns, header, rows, footer):
            head = f"<thead>{_row(header, columns, 'th')}</thead>"
            body = f"<tbody>{''.join(_row(cells, columns) for cells in rows)}</tbody>"
            foot = f"<tfoot>{_row(footer, columns)}</tfoot>" if footer else ""
            return f'<div class="table{keep}" tabindex="0"><table>{head}{body}{foot}</table></div>'
        case blocks.Figure(panels):
            return f'<div class="panels{keep}">{"".join(map(_panel, panels))}</div>'
        case blocks.AnswerBox(label, before, after, wide):
            return (
                f'<label class="answer{" wide" * wide}{keep}"><b>{text_html(label)}</b> '
                f"<span>{text_html(before)}</span> "
                f'<input name="{text_html(label)}" autocomplete="off"> '
                f"<span>{text_html(after)}</span></label>"
            )
        case blocks.Blank(label, height):
            return f'<div class="blank" style="height: {height:.0f}mm">{text_html(label)}</div>'
        case blocks.PageBreak():
            return '<hr class="page">'


def _row(cells: Sequence[Text], columns: str, tag: str = "td") -> str:
    pairs = zip(cells, columns, strict=True)
    return f"""<tr>{"".join(f'<{tag} class="{k}">{text_html(x)}</{tag}>' for x, k in pairs)}</tr>"""


def _panel(panel: blocks.Panel) -> str:
    caption = f"<figcaption>{text_html(panel.caption)}</figcaption>" if panel.caption else ""
    return f"<figure>{to_svg(panel.drawing)}{caption}</figure>"
