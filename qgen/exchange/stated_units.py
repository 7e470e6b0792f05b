"""A unit that a table states beside an answer, in a heading or a column of its own."""

from __future__ import annotations

import re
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
_NUMBER = (
    r"(?:[\d\s.,'’/*^()+×·√π⁰¹²³⁴-⁹⁺⁻\u2010-\u2015−\u200b-\u200f-]|[eEx](?=\W{0,3}\d)|sqrt|pi)+"
)
_WITHOUT_UNIT = re.compile(rf"((?:[^=]{{1,20}}=|{_DIRECTION})?{_NUMBER}?)\s*({_DIRECTION})?")
_LONGEST_NUMBER = 80


class Stated(NamedTuple):
    unit: str = ""
    unclear: bool = False
    """There seems to be a unit or a scale, but it cannot be trusted."""


def is_only_unit(text: str) -> bool:
    return bool(_ONLY.fullmatch(text))


def stated_unit(words: str) -> Stated:
    """The unit in what follows a heading's label."""
    if _SCALED.search(words) and len(words) < _LONGEST_NUMBER:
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
    if not unit or len(answer) > _LONGEST_NUMBER:
        return answer
    bare = _WITHOUT_UNIT.fullmatch(answer)
    if not (bare and re.search(r"[\dπ]|pi", bare[1])):
        return answer
    return " ".join(filter(None, (bare[1].rstrip(), unit, bare[2])))
