"""Characters that are typed for one another, as a small L is for the I of EI."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_UPRIGHTS = "Il1|"
# Latin letters stand beside their Greek and Cyrillic doubles, which print the same or nearly so.
_FAMILIES = (
    *(f"{_UPRIGHTS}ΙІ", "O0oΟО", "AΑА", "BΒВ", "CС", "EΕЕ", "GԌ", "HΗН", "KΚК", "MΜМ", "NΝ"),
    *("PΡР", "TΤТ", "aαа", "cс", "kκк", "pρр", "uμ", "vν", "nη", "Bβ", "yγу"),
)
_NAMES = {
    "I": "a capital I",
    "l": "a small L",
    "1": "the digit 1",
    "|": "a vertical bar",
    "O": "a capital O",
    "o": "a small O",
    "0": "the digit 0",
}
_DECIMAL = re.compile(r"[0-9]*[.,][0-9]+")
_MOST_PLACES = 6
"""For each character. An answer with more of them is tried only with all of them changed."""


class Respelling(NamedTuple):
    """An answer with one character, in one place or in all, changed to its look-alike."""

    text: str
    typed: str
    meant: str
    is_likely: bool
    """The two are confused so often that it needs no proof from the key."""

    @property
    def slip(self) -> str:
        return f"{_name(self.typed)} was typed for {self.meant}"


def respellings(text: str, symbols: Sequence[str]) -> Iterator[Respelling]:
    letters = set("".join(symbols))
    # The 1 of 4.41 is a figure, though 4.4L might happen to be right.
    in_decimals = {n for found in _DECIMAL.finditer(text) for n in range(*found.span())}
    for typed in dict.fromkeys(text):
        places = [n for n, each in enumerate(text) if each == typed and n not in in_decimals]
        for meant in _doubles(typed, letters):
            is_upright = typed in _UPRIGHTS and meant in "IlL"
            for place in places[:_MOST_PLACES]:
                # A 1 that follows no letter is nearly always the number.
                is_number = typed == "1" and not text[:place][-1:].isalpha()
                changed = text[:place] + meant + text[place + 1 :]
                yield Respelling(changed, typed, meant, is_upright and not is_number)
            if len(places) > 1:
                changed = "".join(meant if n in places else each for n, each in enumerate(text))
                yield Respelling(changed, typed, meant, is_upright and typed != "1")


def _doubles(typed: str, letters: set[str]) -> list[str]:
    """The characters that `typed` may stand for, given the letters of the symbols."""
    alike = {each for family in _FAMILIES if typed in family for each in family}
    if "l" in alike and typed != "l" and "l" not in letters:
        alike.add("L")  # many people write a span as a small L
    if typed in letters:
        alike.add(typed.swapcase())  # otherwise either case is read as the one symbol
    digits = set("01") if typed not in letters else set()
    return sorted((alike - {typed}) & (letters | digits))


def _name(character: str) -> str:
    if character in _NAMES:
        return _NAMES[character]
    if character.isascii():
        return f"a {'capital' if character.isupper() else 'small'} {character.upper()}"
    return f"the {unicodedata.name(character).split()[0].title()} letter {character}"
