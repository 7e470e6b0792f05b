"""A unit that a table states beside an answer, in a heading or a column of its own."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_NAME = (
    r"(?:(?i:(?:kilo)?newtons?|(?:milli|centi)?met(?:re|er)s?|(?:milli)?radians?|degrees?|deg"
    r"|kn[ .·]?mm?|kn|nmm?|[cm]m|m?rad|[kmg]pa|kips?|lbf|ft|inch(?:es)?)"
    r"|M?N|MNm|k?m|Pa|[µμ](?:m|rad)|°C?)(?:\^?-?[1-4]|[²³⁴])?"
)
_UNIT = rf"{_NAME}(?:[ ]?[ ./·⋅*-][ ]?{_NAME}){{0,3}}(?: ?/ ?(?:EI|EA|GJ))?"
_ONLY = re.compile(rf"[\s,:/_-]*[(\[]?(?:in )?({_UNIT})(?:[,;][^()\[\]]*)?[)\]]?[\s.:*]*")
_IN_TITLE = re.compile(
    rf"[(\[] ?({_UNIT}) ?[,;)\]]|(?:\bin|\bunits?:) ({_UNIT})(?![\w/^])|[,/] ({_UNIT})[.?]?$"
)
_MENTION = re.compile(rf"(?<![^\W\d])(?:{_NAME})(?!\w)")
_SCALED = re.compile(r"[x×*] ?10|10 ?\^|10[-−]\d|\b1e-?\d|thousands", re.I)
_ALSO_A_NAME = ("N", "MN")
"""In a title, these may be the axial force and a member."""

_DIRECTION = (
    r"\(?(?:[←-↓↺↻⟲⟳]|[TC]|(?i:a?c?cw|(?:to the )?"
    r"(?:up|down|left|right|tens|comp|clock|anti|counter|hog|sag)[a-z -]{0,12}))\)?"
)
_NUMBER = r"(?:[^\w=←-↓↺↻⟲⟳]|[\dπ]|[eEx](?=\W{0,3}\d)|sqrt|pi)+"
_USUAL = re.compile(r"-?[0-9][0-9.,]{0,30}(?:e0)?")
_PROSE = re.compile(r"\b(?!sqrt)[A-Za-z][a-z]{3}")
_WITHOUT_UNIT = re.compile(rf"((?:.*=|{_DIRECTION})?{_NUMBER}?)({_DIRECTION})?")
_SHORT_HEADING, _LONGEST_ANSWER = 80, 300


class Stated(NamedTuple):
    unit: str = ""
    unclear: bool = False
    """There seems to be a unit or a scale, but it cannot be trusted."""


def is_only_unit(text: str) -> bool:
    return bool(_ONLY.fullmatch(text))


@lru_cache(maxsize=1024)
def stated_unit(words: str) -> Stated:
    """The unit in what follows a heading's label."""
    if _SCALED.search(words) and len(words) < _SHORT_HEADING:
        return Stated(unclear=True)
    if only := _ONLY.fullmatch(words):
        return Stated(only[1])
    units = {match[match.lastindex or 0] for match in _IN_TITLE.finditer(words)}
    if len(units) == 1 and units.isdisjoint(_ALSO_A_NAME):
        return Stated(units.pop())
    ending = re.search(r"[(\[][^()\[\]]*[)\]]\W*$", words)
    return Stated(unclear=bool(units or (ending and _MENTION.search(ending[0]))))


def with_unit(answer: str, unit: str) -> str:
    """An answer with a unit of its own, or in symbols, is left as it is."""
    if unit and _USUAL.fullmatch(answer):
        return f"{answer} {unit}"
    if not unit or len(answer) > _LONGEST_ANSWER or not re.search(r"[\dπ½¼¾]|pi", answer):
        return answer
    plain = unicodedata.normalize("NFKC", answer)
    if _MENTION.search(plain.rpartition("=")[2]):
        return answer
    if bare := _WITHOUT_UNIT.fullmatch(plain):
        words = bare[2] or ""
        number = answer.removesuffix(words).rstrip()
        return f"{number} {unit} {words}".rstrip()
    # Among other words the unit may make the answer unreadable, which is better than losing it.
    return f"{answer} {unit}" if _PROSE.search(plain) else answer
