"""The embedded Typst compiler, and what its fonts can print."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple
from xml.etree import ElementTree

import typst

FONTS = '("New Computer Modern", "Libertinus Serif")'
OUTLINE_POINTS = 10
_SVG, _XLINK = "{http://www.w3.org/2000/svg}", "{http://www.w3.org/1999/xlink}"


class Glyph(NamedTuple):
    x: float
    y: float
    path: str
    """In SVG's notation, with y up."""


@cache
def compiler() -> typst.Compiler:
    """One for each process: finding the fonts takes longer than setting a paper."""
    return typst.Compiler(font_paths=typst.Fonts())


def typst_string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def printable(text: str) -> str:
    """The text on one line, with a character that no font has spelled out as [U+738B]."""
    if text.isascii() and text.isprintable():
        return text
    text = re.sub(r"[\0-\x1f\x7f-\x9f\u2028\u2029]", " ", unicodedata.normalize("NFC", text))
    return "".join(each if has_glyph(each) else f"[U+{ord(each):04X}]" for each in text)


@lru_cache(maxsize=65536)
def has_glyph(character: str) -> bool:
    if character < "ſ" or unicodedata.category(character) == "Cf":
        return True
    try:
        # Typst reports a missing glyph only when it is held to an archival standard.
        compiler().compile(_sample(character), pdf_standards=["a-2b"], timestamp=0)
    except typst.TypstError:
        return False
    return True


def font_for(character: str) -> str:
    """The free font that has it. Noto names its fonts after their scripts."""
    if not (name := unicodedata.name(character, "")):
        return "the font in which it was typed" if ord(character) < 0xF900 else "Noto Sans CJK"
    if unicodedata.east_asian_width(character) in "WFH" and ord(character) // 0x1000 != 0x1F:
        return "Noto Sans CJK"
    if script := re.match(r"(.+?) (LETTER|VOWEL|CONSONANT|SYLLABLE|CHARACTER|DIGIT|SIGN) ", name):
        words = re.sub(r" (SMALL|CAPITAL)$|^LATIN.*|^GREEK.*|^CYRILLIC.*", "", script[1])
        return f"Noto Sans {words.title()}".strip()
    if name.startswith("CANADIAN"):
        return "Noto Sans Canadian Aboriginal"
    if unicodedata.category(character)[0] == "M" and not name.startswith("COMBINING"):
        return f"Noto Sans {name.split()[0].title()}"
    return "Noto Emoji" if ord(character) // 0x1000 == 0x1F else "Noto Sans Symbols"


@lru_cache(maxsize=4096)
def outlines(text: str) -> tuple[float, list[Glyph]]:
    """The width and glyphs of a shaped run of text, in points from the start of its baseline."""
    svg = compiler().compile(_sample(text), format="svg")
    assert isinstance(svg, bytes)
    page = ElementTree.fromstring(svg)
    paths = {
        f"#{symbol.get('id')}": "".join(path.get("d", "") for path in symbol.iter(f"{_SVG}path"))
        for symbol in page.iter(f"{_SVG}symbol")
    }
    glyphs = []
    for group in page.iter(f"{_SVG}g"):
        for use in group.findall(f"{_SVG}use"):
            *_, x, y = map(float, re.findall(r"-?[0-9.]+", group.attrib["transform"]))
            x, y = x + float(use.get("x", 0)), OUTLINE_POINTS - y + float(use.get("y", 0))
            glyphs.append(Glyph(x, y, paths.get(use.attrib[f"{_XLINK}href"], "")))
    return float(page.attrib["width"].removesuffix("pt")), glyphs


def _sample(text: str) -> bytes:
    size = f"{OUTLINE_POINTS}pt"
    return (
        "#set page(width: auto, height: auto, margin: 0pt, fill: none)\n"
        f'#set text(font: {FONTS}, size: {size}, top-edge: {size}, bottom-edge: "baseline")\n'
        f"#{typst_string(text)}"
    ).encode()
