"""Making any text safe to show, without changing what it says."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

_UNSEEN = {"Cc", "Cf", "Cs", "Cn", "Zl", "Zp"}
_JOINER_IN_A_WORD = re.compile(r"(?<=[^\0-\u0590])[\u200c\u200d](?=[^\0-\u0590])")
_MOST_ACCENTS = 3


def code_of(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def visible(text: str, most: int, spell: Callable[[str], str] = str) -> str:
    """On one line, cut at `most` characters, and with the code of each one that cannot be seen.

    `spell` writes each of the others.

    >>> visible("5.3\\u200b", 20), visible("9" * 500, 4)
    ('5.3[U+200B]', '9999… (500 characters)')
    """
    if len(text) <= most and text.isascii() and text.isprintable():
        return text
    shown, accents = "", 0
    composed = unicodedata.normalize("NFC", text[: 4 * most + 4])
    for place, character in enumerate(composed):
        if len(shown) >= most:
            return f"{shown}… ({len(text):,} characters)"
        category = unicodedata.category(character)
        # A tall stack of accents would print over the lines around it.
        accents = accents + 1 if category in ("Mn", "Me") else 0
        unseen = category in _UNSEEN and not _JOINER_IN_A_WORD.match(composed, place)
        if character in "\t\r\n":
            shown += " "
        else:
            shown += code_of(character) if unseen or accents > _MOST_ACCENTS else spell(character)
    return shown
