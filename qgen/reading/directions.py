"""Direction words in an answer, and the sign that they give it."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from qgen.errors import InputError
from qgen.reading.sense_words import LETTERS, Sense, vocabulary

GAP = "\0"
"""Marks where words were taken out, so that what stood either side is not run together."""

_LEAD_IN = (
    r"(?:\b(?:i\.?e\.?|so|hence|acting|acts|pointing|moves|vertically|horizontally|to|towards?"
    r"|the|in an?|in(?= (?:the|tens|comp|sag|hog))),? ){0,4}"
)
_TAIL = r"(?: (?:direction|sense|force|moment|deflection|rotation)\b)?"
_POSITIVE, _NEGATIVE = r"\b(?:positive|pos)\b|\+ ?ve\b", r"\b(?:negative|neg)\b|- ?ve\b"
_MAY_STATE = re.compile(r"pos|neg|ve\b|\+", re.IGNORECASE)
_POSITION = re.compile(r"[- ](?:hand|support|end|span|side|column|of)\b", re.IGNORECASE)
_LETTER = re.compile(
    r"^([(\[]?[a-z][)\]]?) ?(?=[-+]?[0-9])"
    r"|(?:(?<![^\W\d])|(?<=kN|Pa))([a-z])(?=[\0 ,.()\[\]]*$|\) ?k?N\b)",
    re.I,
)
_LETTER_AFTER_SYMBOLS = re.compile(r" ?[(\[][TC][)\]](?=[\0 .()]*$)| [TC](?=[\0 .()]*$)")


class Directions(NamedTuple):
    """Each is 1 or -1 in the box's convention, or 0 if there is none."""

    word: int = 0
    """The way that the answer is said to act."""
    stated: int = 0
    """The way that the student says is positive."""
    hint: int = 0
    """What may be a direction, or may only be a name, as the C of `C = 12` may."""

    def joined(self, other: Directions) -> Directions:
        if self.word * other.word < 0 or self.stated * other.stated < 0:
            raise InputError("this gives two opposite directions.")
        return Directions(*(mine or theirs for mine, theirs in zip(self, other, strict=True)))

    def factor(self, sign: int, *, has_plus: bool = False) -> int:
        """What brings a value, typed with this sign, to the box's convention."""
        frame = self.stated or 1
        if not sign:
            return 1
        if self.word:
            if (sign < 0 or has_plus) and sign * frame != self.word:
                raise InputError("the sign and the direction disagree. Give one or the other.")
            return sign * self.word
        if self.hint and sign > 0 and self.hint != frame:
            raise InputError("it is not certain which way this acts. Give a sign or a full word.")
        return frame


class _Patterns(NamedTuple):
    word: re.Pattern[str]
    statement: re.Pattern[str]


@lru_cache(maxsize=256)
def _patterns(convention: str) -> _Patterns:
    sense = vocabulary(convention).pattern
    verb = r" ?(?:(?:is|as|taken|being|means|for|=) ?){0,3}"
    sign = rf"{_POSITIVE}|{_NEGATIVE}"
    return _Patterns(
        re.compile(rf"{_LEAD_IN}{sense}{_TAIL}", re.IGNORECASE),
        re.compile(
            rf"(?:\b(?:taking|with|where|assuming) )?(?:(?P<before>{sign}|(?<![^ (])\+){verb})?"
            rf"{_LEAD_IN}{sense}(?(before)|{verb}(?P<after>{sign}|\+))",
            re.IGNORECASE,
        ),
    )


def without_convention(text: str, convention: str) -> tuple[str, Directions]:
    """Takes out such as `downwards positive`."""
    said = Directions()
    if not _MAY_STATE.search(text):
        return text, said
    pattern = _patterns(convention).statement
    for found in pattern.finditer(text):
        sign = _sign(vocabulary(convention).sense_in(found), found[0], convention)
        if (found["before"] or found["after"])[0] in "-nN":
            # `12 compression negative` may describe this answer, and not the convention.
            said = said.joined(Directions(stated=-sign, hint=sign))
        else:
            said = said.joined(Directions(stated=sign))
    return (pattern.sub(GAP, text) if said.stated else text), said


def without_directions(
    text: str, convention: str, symbols: tuple[str, ...] = ()
) -> tuple[str, Directions]:
    known, said = vocabulary(convention), Directions()

    def take_word(found: re.Match[str]) -> str:
        nonlocal said
        before = text[: found.start()]
        if found[0] in symbols or set(found[0]) <= set(symbols):  # cw may be c times w
            if before.endswith(" ") and found.end() == len(text):
                raise InputError(f"'{found[0]}' could be symbols or a direction.")
            if not before.endswith((" (", " [")):
                return found[0]
        said = said.joined(Directions(_sign(known.sense_in(found), found[0], convention)))
        return GAP

    def take_letter(found: re.Match[str]) -> str:
        nonlocal said
        letter = found[0].strip(" ()[]").lower()
        is_symbol = letter in map(str.lower, symbols) and found[0][:2] not in (" (", " [")
        if letter not in letters or is_symbol or (symbols and not found.start()):
            return found[0]
        sign = known.sign_of(Sense(axis, letters[letter]))
        # D and H are as likely to be nodes, and R12 to be a name.
        is_certain = letter in "tc" or (letter not in "dh" and found.start() > 0)
        said = said.joined(Directions(sign) if is_certain else Directions(hint=sign))
        return GAP

    axis = known.positive.axis if known.positive else ""
    letters = LETTERS.get(axis, {})
    text = _patterns(convention).word.sub(take_word, text)
    if letters:
        text = (_LETTER_AFTER_SYMBOLS if symbols else _LETTER).sub(take_letter, text)
    return text, said


def directions_in_name(name: str, convention: str) -> Directions:
    """As in `hogging moment = 12`. Left and right may only say where, and C may be a node."""
    known, said = vocabulary(convention), Directions()
    if re.search(r"^\(?c\)?$|\(c\)$", name, re.IGNORECASE):
        return Directions(hint=known.sign_of(Sense("axial", -1)))
    for found in _patterns(convention).word.finditer(name):
        sense = known.sense_in(found)
        if not re.search(r"(?i)(left|right)(?!ward)", found[0]) or sense.axis != "horizontal":
            said = said.joined(Directions(_sign(sense, found[0], convention)))
        elif not _POSITION.match(name, found.end()):
            said = said.joined(Directions(hint=known.sign_of(sense)))
    return said


def _sign(sense: Sense, words: str, convention: str) -> int:
    if sign := vocabulary(convention).sign_of(sense):
        return sign
    asked = f"takes {convention}" if convention else "has no direction"
    raise InputError(f"'{words.strip()}' does not give the sign of this answer, which {asked}.")
