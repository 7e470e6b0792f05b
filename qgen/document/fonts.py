"""The embedded Typst compiler, and what its fonts can print."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache

import typst

_DEVANAGARI = (
    *("Noto Serif Devanagari", "Noto Sans Devanagari", "Lohit Devanagari", "Nirmala UI", "Mangal"),
    *("Kohinoor Devanagari", "Devanagari Sangam MN"),
)
"""Computer Modern has these letters but joins them wrongly, so one of these must be installed."""
ACCENT_RULE = (
    '#show regex("[\\\\p{Latin}\\\\p{Greek}\\\\p{Cyrillic}][\\\\u0300-\\\\u036f]+"): '
    'set text(font: ("Noto Serif", "Libertinus Serif"))'
)
"""Computer Modern sets some combining accents, as in ɔ̃, on top of their letter."""
SAMPLE_POINTS = 10
_FONTS_BY_NAME = {
    "CJK|HIRAGANA|KATAKANA|HANGUL|BOPOMOFO|HALFWIDTH|FULLWIDTH|IDEOGRAPHIC": "Noto Sans CJK",
    "LATIN|GREEK|CYRILLIC|COMBINING|MODIFIER": "Noto Sans",
    "CANADIAN": "Noto Sans Canadian Aboriginal",
    "TIBETAN": "Noto Serif Tibetan",
}
_SCRIPT = re.compile(
    "(.+?) (SMALL|CAPITAL|INDEPENDENT|SUBJOINED|LETTER|VOWEL|CONSONANT|SYLLABLE|CHARACTER|DIGIT"
    "|SIGN|MARK|POINT|TONE) "
)


@cache
def compiler() -> typst.Compiler:
    """One for each process: finding the fonts takes longer than setting a paper."""
    return typst.Compiler(font_paths=_installed())


@cache
def _installed() -> typst.Fonts:
    return typst.Fonts()


@cache
def _devanagari_font() -> str | None:
    families = _installed().families()
    return next((name for name in _DEVANAGARI if name in families), None)


def fonts() -> str:
    """In Typst's notation, in order of preference."""
    first = f'(name: "{_devanagari_font()}", covers: regex("[\u0900-\u097f]")), '
    return f'({first * bool(_devanagari_font())}"New Computer Modern", "Libertinus Serif")'


def typst_string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def printable(text: str) -> str:
    """The text on one line, with a character that no font has spelled out as [U+738B]."""
    if text.isascii() and text.isprintable():
        return text
    return _with_glyphs(text)


@lru_cache(maxsize=4096)
def _with_glyphs(text: str) -> str:
    text = re.sub(r"[\0-\x1f\x7f-\x9f\u2028\u2029]", " ", unicodedata.normalize("NFC", text))
    return "".join(each if has_glyph(each) else f"[U+{ord(each):04X}]" for each in text)


@lru_cache(maxsize=65536)
def has_glyph(character: str) -> bool:
    if character < "ſ" or unicodedata.category(character) == "Cf":
        return True
    if "\u0900" <= character <= "\u097f":
        return _devanagari_font() is not None
    try:
        # Typst reports a missing glyph only when it is held to an archival standard.
        compiler().compile(sample(character), pdf_standards=["a-2b"], timestamp=0)
    except typst.TypstError:
        return False
    return True


def font_for(character: str) -> str:
    """The free font that has it. Noto names its fonts after their scripts."""
    name = unicodedata.name(character, "")
    if not name:
        return "the font in which it was typed"
    for pattern, font in _FONTS_BY_NAME.items():
        if re.match(pattern, name):
            return font
    if script := _SCRIPT.match(name):
        return f"Noto Sans {script[1].title()}"
    return "Noto Emoji" if ord(character) // 0x1000 == 0x1F else "Noto Sans Symbols"


def sample(text: str) -> bytes:
    size = f"{SAMPLE_POINTS}pt"
    return (
        "#set page(width: auto, height: auto, margin: 0pt, fill: none)\n"
        f'#set text(font: {fonts()}, size: {size}, top-edge: {size}, bottom-edge: "baseline")\n'
        f"{ACCENT_RULE}\n#{typst_string(text)}"
    ).encode()
