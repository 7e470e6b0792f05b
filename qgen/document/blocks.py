"""A document as blocks of text, maths, tables and drawings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, zip_longest

from qgen.document.drawing import Drawing
from qgen.document.maths import Math, items_of, plain
from qgen.document.notation import tex
from qgen.document.page import Front, Page
from qgen.errors import InputError

_MATHS = re.compile(r"(?<!\\)\$\$?((?:[^$\\]|\\.)+)\$\$?(?![0-9])", re.DOTALL)
_QUOTE = re.compile(r"\{\{([^{}]*)\}\}")


@dataclass(frozen=True, slots=True)
class Strong:
    content: Text


@dataclass(frozen=True, slots=True)
class Aside:
    """Ends its line, with `text` against the right margin and `margin` beyond it."""

    text: str = ""
    margin: str = ""


@dataclass(frozen=True, slots=True)
class Lines:
    """A cell of a table, on more than one line."""

    lines: Sequence[Text]


_Leaf = str | Math | Aside | Drawing
Inline = _Leaf | Strong | Lines
Text = Inline | Sequence["Text"]
"""A `str` is always printed literally."""


@dataclass(frozen=True, slots=True)
class Heading:
    level: int
    """1 or 2."""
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
class Step:
    """A small line of working, beside its reason."""

    reason: Text
    content: Text
    leads_in: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    columns: str
    """A letter each: l, c or r for alignment, or w for one that wraps in the room left."""
    header: Sequence[Text]
    rows: Sequence[Sequence[Text]]
    footer: Sequence[Text] = ()
    leads_in: bool = False
    points: float = 10
    """The size of its type."""
    keep_whole: bool = False
    """Its rows mean nothing without the heading above, so it breaks only if no page holds it."""


@dataclass(frozen=True, slots=True)
class Panel:
    drawing: Drawing
    caption: Text = ""


@dataclass(frozen=True, slots=True)
class Figure:
    """Panels side by side."""

    panels: Sequence[Panel]
    leads_in: bool = False


@dataclass(frozen=True, slots=True)
class AnswerBox:
    label: str
    before: Text
    after: Text
    wide: bool = False
    """Room for an expression."""
    leads_in: bool = False


@dataclass(frozen=True, slots=True)
class Blank:
    """A frame to write in, so many millimetres high."""

    label: str
    height: float


@dataclass(frozen=True, slots=True)
class PageBreak:
    pass


Block = Heading | Paragraph | Display | Step | Table | Figure | AnswerBox | Blank | PageBreak


@dataclass(frozen=True, slots=True)
class Document:
    title: Text
    blocks: Sequence[Block]
    front: Front = field(default_factory=Front)
    page: Page = field(default_factory=Page)


def flattened(content: Text) -> Iterator[Inline]:
    """Without the lists that it is nested in."""
    if isinstance(content, Inline):
        yield content
    else:
        for each in content:
            yield from flattened(each)


def inlines(text: Text) -> Iterator[_Leaf]:
    if isinstance(text, Strong):
        yield from inlines(text.content)
    elif isinstance(text, Lines):
        yield from inlines(joined_by(text.lines, " "))
    elif isinstance(text, _Leaf):
        yield text
    else:
        for each in text:
            yield from inlines(each)


def spelled(text: Text) -> str:
    """Its words and maths as plain characters."""
    return "".join(
        each if isinstance(each, str) else plain(each)
        for each in inlines(text)
        if not isinstance(each, Aside | Drawing)
    )


def joined_by(items: Sequence[Text], separator: Text) -> list[Text]:
    return [each for item in items for each in (separator, item)][1:]


def prose(text: str, values: Mapping[str, Math] | None = None) -> list[Text]:
    r"""An author's text, with maths between dollars. A lone `$`, or `\$`, is a dollar sign.

    `{{name}}` stands for one of `values`, and is left as typed if there is none.
    """
    found: list[Text] = []
    for place, piece in enumerate(_MATHS.split(text)):
        parts, holes = _split_at_values(piece, {} if values is None else values)
        if place % 2:
            found.append(_maths_with_values(parts, holes))
        else:
            words = (part.replace(r"\$", "$") for part in parts)
            found += filter(None, chain(*zip_longest(words, holes)))
    return found


def _split_at_values(text: str, values: Mapping[str, Math]) -> tuple[list[str], list[Math]]:
    parts, holes, start = list[str](), list[Math](), 0
    for quote in _QUOTE.finditer(text):
        with suppress(KeyError):
            holes.append(values[quote[1].strip()])
            parts.append(text[start : quote.start()])
            start = quote.end()
    return [*parts, text[start:]], holes


def _maths_with_values(parts: Sequence[str], holes: Sequence[Math]) -> Math:
    if len(holes) > 9:
        raise InputError("one piece of maths can hold at most nine values. Split it.")
    source = parts[0]
    for number, (hole, after) in enumerate(zip(holes, parts[1:], strict=True), 1):
        mark = f"#{number}"
        if re.search(r"\\text(?:rm)?\s*\{[^{}]*$", source):
            mark = rf"}}{mark}\text{{"  # words are not searched for values
        elif after.lstrip().startswith("^") and len(items_of(hole)) > 1:
            mark = f"({mark})"  # the square of 4 m is not 4 m²
        source += mark + after
    return tex(source, *holes)


def has_open_quote(text: str) -> bool:
    """Whether a `{{` or `}}` in its words lacks a partner. In maths, they may be plain groups."""
    words = _MATHS.split(_QUOTE.sub("", text))[::2]
    return any("{{" in each or "}}" in each for each in words)


def phrase(source: str, *holes: Text) -> list[Text]:
    """Our own wording, with maths between dollars, and `#1`, `#2`... standing for `holes`."""
    return [holes[x] if isinstance(x, int) else x for x in _pieces_of(source)]


@lru_cache(maxsize=1024)
def _pieces_of(source: str) -> Sequence[str | Math | int]:
    pieces = filter(None, re.split(r"(\$[^$]*\$|#[0-9])", source))
    return [tex(x[1:-1]) if x[0] == "$" else int(x[1]) - 1 if x[0] == "#" else x for x in pieces]


def paragraphs(text: str, values: Mapping[str, Math] | None = None) -> list[list[Text]]:
    return [prose(" ".join(each.split()), values) for each in re.split(r"\n\s*\n", text.strip())]


def joined(items: Sequence[Text], last: str = " and ") -> list[Text]:
    """`A`, `A and B`, or `A, B and C`."""
    separators = [*[", "] * (len(items) - 2), last, ""][-len(items) :]
    return [[item, separator] for item, separator in zip(items, separators, strict=False)]
