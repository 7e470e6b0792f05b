"""A document as blocks of text, maths, tables and drawings."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, zip_longest

from qgen.document.drawing import Drawing
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.errors import InputError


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
    wide: bool = False
    """Room for an expression."""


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


def prose(text: str, values: Mapping[str, Math] | None = None) -> list[Text]:
    r"""An author's text, with maths between dollars. A lone `$`, or `\$`, is a dollar sign.

    `{{name}}` stands for one of `values`.
    """
    pieces = re.split(r"(?<!\\)\$\$?((?:[^$\\]|\\.)+)\$\$?(?![0-9])", text, flags=re.DOTALL)
    found: list[Text] = []
    for place, piece in enumerate(pieces):
        parts, holes = _split_at_values(piece, values or {})
        if place % 2:
            if len(holes) > 9:
                raise InputError("one piece of maths can hold at most nine values. Split it.")
            marks = (f"#{number}" for number in range(1, len(holes) + 1))
            found.append(tex("".join(chain(*zip_longest(parts, marks, fillvalue=""))), *holes))
        else:
            words = (part.replace(r"\$", "$") for part in parts)
            found += filter(None, chain(*zip_longest(words, holes)))
    return found


def _split_at_values(text: str, values: Mapping[str, Math]) -> tuple[list[str], list[Math]]:
    names = "|".join(map(re.escape, values)) or "(?!)"
    pieces = re.split(rf"\{{\{{ *({names}) *\}}\}}", text)
    return pieces[::2], [values[name] for name in pieces[1::2]]


def phrase(source: str, *holes: Text) -> list[Text]:
    """Our own wording, with maths between dollars, and `#1`, `#2`... standing for `holes`."""
    pieces = filter(None, re.split(r"(\$[^$]*\$|#[0-9])", source))
    return [
        tex(x[1:-1]) if x[0] == "$" else holes[int(x[1]) - 1] if x[0] == "#" else x for x in pieces
    ]


def paragraphs(text: str, values: Mapping[str, Math] | None = None) -> list[list[Text]]:
    return [prose(" ".join(each.split()), values) for each in re.split(r"\n\s*\n", text.strip())]


def joined(items: Sequence[Text], last: str = " and ") -> list[Text]:
    """`A`, `A and B`, or `A, B and C`."""
    separators = [*[", "] * (len(items) - 2), last, ""][-len(items) :]
    return [[item, separator] for item, separator in zip(items, separators, strict=False)]
