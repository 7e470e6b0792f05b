"""Blocks as XHTML for a page that is not ours: with no style sheet, and figures as files."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from html import escape

from qgen.document import blocks, maths
from qgen.document.blocks import Aside, Block, Lines, Panel, Strong, Table, Text
from qgen.document.drawing import Drawing
from qgen.document.mathjax import to_mathjax
from qgen.document.mathml import to_mathml_2
from qgen.document.raster import picture_of

_NOT_IN_XML = re.compile("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_ALIGNMENTS = {"c": "center", "r": "right"}
_STROKE = maths.Sign("/")
_PANEL = "display: inline-block; max-width: 100%; margin: 0.4em; vertical-align: top"


def xml_text(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


@dataclass
class Embedder:
    folder: str
    """What goes before a picture's name in its address."""
    strict: bool = False
    """For a schema: MathML in place of TeX, and no `style` attributes."""
    pictures: dict[str, bytes] = field(default_factory=dict)
    """Those that it has used."""

    def blocks(self, content: Iterable[Block]) -> str:
        return "".join(map(self._block, content))

    def text(self, content: Text, *, large: bool = False) -> str:
        match content:
            case str():
                return self._literal(content)
            case Strong(inner):
                return f"<strong>{self.text(inner, large=large)}</strong>"
            case Aside(words, margin):
                note = self._literal(f"{words} {margin}".strip())
                return f" {self.tag('small', note, 'margin-left: 1em; white-space: nowrap')}"
            case Lines(lines):
                return "<br/>".join(map(self.text, lines))
            case Drawing():
                return self._image(content)
        if not isinstance(content, maths.Math):
            return "".join(self.text(each, large=large) for each in content)
        if _is_an_amount(content):
            return self._amount(content)
        return (to_mathml_2 if self.strict else to_mathjax)(content, large=large)

    def tag(self, name: str, inside: str, style: str = "") -> str:
        styled = f' style="{style}"' if style and not self.strict else ""
        return f"<{name}{styled}>{inside}</{name}>"

    def _literal(self, text: str) -> str:
        """MathJax looks for its delimiters in the finished page, but never across elements."""
        escaped = escape(xml_text(text), quote=False)
        return escaped if self.strict else re.sub(r"[\\$]", r"<span>\g<0></span>", escaped)

    def _amount(self, node: maths.Math) -> str:
        match node:
            case maths.Row(items):
                return "".join(map(self._amount, items))
            case maths.Script(base, _, above) if above:
                return f"{self._amount(base)}<sup>{self._amount(above)}</sup>"
            case maths.Letter(character):
                return f"<i>{character}</i>"
            case maths.Sign("×"):
                return "\xa0×\xa0"
        return self._literal(maths.plain(node).replace(" ", "\xa0"))

    def _image(self, drawing: Drawing) -> str:
        name, self.pictures[name], width = picture_of(drawing)
        style = "" if self.strict else ' style="max-width: 100%; height: auto"'
        words = escape(xml_text(drawing.description))
        return f'<img src="{self.folder}{name}" alt="{words}" width="{width}"{style}/>'

    def _block(self, block: Block) -> str:
        match block:
            case blocks.Heading(level, content):
                return self.tag(f"h{level + 3}", self.text(content), "margin-top: 1em")
            case blocks.Paragraph(content):
                return self.tag("p", self.text(content))
            case blocks.Display(content):
                style = "margin-left: 1.5em; line-height: 2"
                return self.tag("p", self.text(content, large=True), style)
            case blocks.Step(reason, content):
                line = "\u2003".join(filter(None, map(self.text, (reason, content))))
                return self.tag("p", line, "margin: 0.2em 0 0.2em 1.5em")
            case Table():
                return self.tag("div", self._table(block), "overflow-x: auto; margin: 1em 0")
            case blocks.Figure(panels):
                return self.tag("div", "".join(map(self._panel, panels)), "text-align: center")
            case blocks.AnswerBox() | blocks.Blank() | blocks.PageBreak():
                return ""  # these are for paper

    def _table(self, table: Table) -> str:
        def row(cells: Sequence[Text], name: str = "td", rule: str = "") -> str:
            styles = (
                f"padding: 0.2em 0.5em; text-align: {_ALIGNMENTS.get(each, 'left')}{rule}"
                for each in table.columns
            )
            pairs = zip(cells, styles, strict=True)
            return f"<tr>{''.join(self.tag(name, self.text(x), style) for x, style in pairs)}</tr>"

        head = row(table.header, "th", "; border-bottom: 1px solid")
        foot = row(table.footer, rule="; border-top: 1px solid") if table.footer else ""
        rows = f"<thead>{head}</thead><tbody>{''.join(map(row, table.rows))}{foot}</tbody>"
        return self.tag("table", rows, "border-top: 1px solid; border-bottom: 1px solid")

    def _panel(self, panel: Panel) -> str:
        caption = f"<br/>{self.text(panel.caption)}" if panel.caption else ""
        return self.tag("p", self._image(panel.drawing) + caption, _PANEL)


def _is_an_amount(node: maths.Math) -> bool:
    """A number or a unit needs no maths renderer, so it shows at once, and wherever that is off."""
    match node:
        case maths.Row(items) if _STROKE in items:  # as in kN m³/EI
            unit, over = items[: (place := items.index(_STROKE))], items[place + 1 :]
            named = any(isinstance(each, maths.Word) for each in unit)
            letters = all(isinstance(each, maths.Letter) for each in over)
            return named and letters and _is_an_amount(maths.Row(unit))
        case maths.Row(items):
            signs = (x for x in items[1:] if x == maths.MINUS)
            return all(map(_is_an_amount, items)) and not any(signs)
        case maths.Script(base, None, above) if above:
            return _is_an_amount(base) and _is_an_amount(above)
    return isinstance(node, maths.Digits | maths.Word | maths.Space) or node in (
        maths.MINUS,
        maths.TIMES,
    )
