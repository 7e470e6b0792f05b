"""A document as blocks of text, maths, tables and drawings."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from qgen.document.drawing import Drawing
from qgen.document.maths import Math
from qgen.document.notation import tex


@dataclass(frozen=True, slots=True)
class Strong:
    content: Text


@dataclass(frozen=True, slots=True)
class Aside:
    """Set against the right margin, at the end of its line."""

    text: str


Inline = str | Math | Strong | Aside
Text = Inline | Sequence["Text"]
"""A `str` is always printed literally."""


@dataclass(frozen=True, slots=True)
class Heading:
    level: int
    """0 for the document's title."""
    content: Text


@dataclass(frozen=True, slots=True)
class Paragraph:
    content: Text
    leads_in: bool = False
    """Keep it on the page of what follows."""


@dataclass(frozen=True, slots=True)
class Display:
    """An indented line of working, which breaks at its operators if it is too long."""

    content: Text
    leads_in: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    columns: str
    """A letter each: l, c or r for alignment, or w for one that wraps in the room left."""
    header: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    footer: Sequence[Text] = ()


@dataclass(frozen=True, slots=True)
class Panel:
    drawing: Drawing
    caption: Text = ""


@dataclass(frozen=True, slots=True)
class Figure:
    """Panels side by side."""

    panels: Sequence[Panel]


@dataclass(frozen=True, slots=True)
class AnswerBox:
    label: str
    before: Text
    after: Text


@dataclass(frozen=True, slots=True)
class PageBreak:
    pass


Block = Heading | Paragraph | Display | Table | Figure | AnswerBox | PageBreak


@dataclass(frozen=True, slots=True)
class Document:
    title: str
    owner: str
    """Printed with the title at the foot of every page."""
    blocks: Sequence[Block]


def prose(text: str) -> list[Text]:
    r"""An author's text, with maths between dollars. A lone `$`, or `\$`, is a dollar sign."""
    pieces = re.split(r"(?<!\\)\$\$?((?:[^$\\]|\\.)+)\$\$?(?![0-9])", text, flags=re.DOTALL)
    return [tex(x) if n % 2 else x.replace(r"\$", "$") for n, x in enumerate(pieces) if x]


def phrase(source: str, *holes: Text) -> list[Text]:
    """Our own wording, with maths between dollars, and `#1`, `#2`... standing for `holes`."""
    pieces = filter(None, re.split(r"(\$[^$]*\$|#[0-9])", source))
    return [
        tex(x[1:-1]) if x[0] == "$" else holes[int(x[1]) - 1] if x[0] == "#" else x for x in pieces
    ]


def paragraphs(text: str) -> list[list[Text]]:
    return [prose(" ".join(each.split())) for each in re.split(r"\n\s*\n", text.strip())]


def joined(items: Sequence[Text], last: str = " and ") -> list[Text]:
    """`A`, `A and B`, or `A, B and C`."""
    separators = [*[", "] * (len(items) - 2), last, ""][-len(items) :]
    return [[item, separator] for item, separator in zip(items, separators, strict=False)]
