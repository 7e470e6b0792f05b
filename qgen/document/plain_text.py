"""Blocks as lines for a terminal. A figure is told by its description."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator

from qgen.document import blocks
from qgen.document.blocks import spelled

_WIDTH = 88


def plain_text(content: Iterable[blocks.Block]) -> str:
    return "\n".join(line for block in content for line in _lines(block)).strip("\n")


def _lines(block: blocks.Block) -> Iterator[str]:
    match block:
        case blocks.Heading(_, content) | blocks.Paragraph(content):
            yield from ("", *textwrap.wrap(spelled(content), _WIDTH))
        case blocks.Display(content):
            yield _indented(spelled(content))
        case blocks.Step(reason, content):
            yield _indented(f"{spelled(reason)}: {spelled(content)}")
        case blocks.Table(_, header, rows, footer):
            cells = [[*map(spelled, row)] for row in (header, *rows, footer) if row]
            widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
            yield ""
            yield from ("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)
        case blocks.Figure(panels):
            for panel in panels:
                yield from ("", _indented(f"[Figure] {panel.drawing.description}"))


def _indented(text: str) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent="  ", subsequent_indent="    ")
