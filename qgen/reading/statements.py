"""What surrounds an answer: a label, a name, working joined by equals signs, and notes."""

from __future__ import annotations

import re
from typing import NamedTuple

from qgen.errors import InputError
from qgen.reading.directions import (
    GAP,
    Directions,
    directions_in_name,
    without_convention,
    without_directions,
)

TWO_ANSWERS = "this looks like more than one answer."
AGREEMENT = 0.005
"""Rounding to three figures parts two forms of one answer by no more than this share."""

_PART = r"[a-h](?:\.[0-9]{1,2})?"
_LABEL = re.compile(
    rf"(?:(?:q|question|part) ?)?"
    rf"(?:(?:[0-9] ?(?=\((?-i:[a-z])))?\((?P<bracketed>{_PART}|i+|iv)\)(?: |:|(?=[0-9]))"
    rf"|(?:[0-9]{{0,2}}(?P<closed>{_PART})|i+|iv|[0-9])\)|\([0-9]{_PART}\) "
    rf"|[0-9]{_PART}(?:\. | ?[:=])|(?P<stopped>[a-h])\. "
    rf"|(?P<bare>[0-9](?!e){_PART}) (?=[0-9]|.*=))",
    re.IGNORECASE,
)
_NOTE = re.compile(
    r"(?:\b(?:correct |rounded )?to )?(?<![\w.])(?:[0-9]|two|three|four) ?(?:s\.? ?f|d\.? ?p"
    r"|sig(?:nificant|\.)? ?(?:fig(?:ure)?|digit)s?|decimals?(?: places?)?)\b\.?"
    r"|\((?:approx(?:\.|imately)?|rounded|exact(?:ly)?|ans(?:wer)?|see [a-z ]{1,20})\)|[✓✔]"
    r"|(?:\bat|@) ?(?:[xs] ?= ?[0-9]+(?:[.,][0-9]+)?(?: ?m)?|[0-9]+(?:[.,][0-9]+)? ?m)\b"
    r"(?: from (?-i:[A-Z])\b)?"
    r"|\bat (?:mid-?span|(?:node |support |joint )?(?-i:[A-Z]))\b(?! ?[=:])"
    r"|\bin (?:member |bar |cable )?(?!kn|mm|mn|cm|km|nm|ft|up)(?-i:[A-Z]{2})\b",
    re.IGNORECASE,
)
_EQUALS = re.compile(
    r"=>|[=~:⇒∴]|\b(?:is|equals|approx(?:imately)?|roughly|therefore|about(?= [-0-9]))\b"
    r"(?!\.[0-9])(?:\.| ?(?<= )equal to)?",
    re.IGNORECASE,
)
_SIGN_WORD = re.compile(r"^(?:minus|negative) (?=[0-9.])", re.IGNORECASE)
_SIGN_AFTER = re.compile(
    r"(?i)^([0-9.,]+(?: ?[km]?(?:n ?m|n|m|rad))?) \(?(?:\+ve|positive|(?P<minus>-ve|negative))\)?$"
)
_LEADING_WORDS = re.compile(
    r"(?i)^(ans(?:wer)?|(?:[a-z]+ ){0,3}(?:force|moment|reaction|deflection|rotation|stress))"
    r"(?: of)? (?=-?[0-9])"
)
_AT_A_NODE = re.compile(r" ?@ ?(?=[A-Z]\b)")
_NAME = re.compile(
    r"[^\W\d](?:[\w'\0↑↓↺↻]|(?:, ?|[-. ])(?=[^\W\d]|\0)| ?\([\w ,.'\0]*\)| ?\[[\w ]*\])*\.?"
)
_NOT_A_NAME = re.compile(r"\b(?:not|or|than|minus|negative|half|twice)\b", re.IGNORECASE)
_MULTIPLE = re.compile(
    r"E[IA][ *·]{0,3}(?:[δθΔφvyw]|delta|theta|d[xyz]?\b)|[δθΔ]\w*(?:[ *·]{0,3}E[IA]| ?/ ?[Ll])$"
)
# A second answer starts after a separator, or with a name after a space.
_NOT_WORKING = re.compile(r"[;&<>!|]|,(?![0-9])|\b(?:and|or)\b|[\w)\0] ?[ \0][^\W\d][\w()]*$")
_ROUND_GAP = re.compile(r"(?:(?<=\S) -|[,;])? ?\0(?:[\0 ;]|[,.](?![0-9]))*")
_GAP_IN_NUMBER = re.compile(r"[0-9][^\0]*\0.*(?<![a-zA-Z^(])(?<!\^\(-)[0-9]|\0,[0-9]")
_GAP_IN_SYMBOLS = re.compile(r"\w[^\0]*\0.*\w")
_EMPTY_BRACKETS = re.compile(r",? ?[(\[] *[)\]]")


class Form(NamedTuple):
    """One side of an equals sign."""

    text: str
    directions: Directions


class Statement(NamedTuple):
    names: list[str]
    working: list[Form]
    answer: Form
    """The last form given."""


def statement(text: str, convention: str, symbols: tuple[str, ...] = ()) -> Statement:
    text, said = _without_label(text, convention, symbols)
    text = _AT_A_NODE.sub(" at ", _LEADING_WORDS.sub(r"\1 = ", text))
    text = _SIGN_AFTER.sub(lambda found: "-" * bool(found["minus"]) + found[1], text)
    text, stated = without_convention(_NOTE.sub(GAP, text), convention)
    said = said.joined(stated)
    sides = [side.strip() for side in _EQUALS.split(text) if side.strip(f" .,(){GAP}")]
    if not sides:
        raise InputError("there is no answer in this.")
    if sides[1:] and not without_directions(sides[-1], convention, symbols)[0].strip(f" .{GAP}"):
        sides[-2:] = [" ".join(sides[-2:])]  # as in -12, therefore compression
    names: list[str] = []
    working: list[str] = []
    for side in sides[:-1]:
        # In M = PL = 2PL, only the first can be told to be a name.
        if _is_name(side) and not (symbols and (names or working) and _spells(side, symbols)):
            names.append(side)
            said = said.joined(directions_in_name(side, convention))
        else:
            working.append(side)
    *earlier, answer = (_form(side, said, convention, symbols) for side in (*working, sides[-1]))
    return Statement(names, earlier, answer)


def check_is_working(text: str, *, is_first: bool) -> None:
    """For a side that has no value: it may be a formula, but not another answer or an equation."""
    is_formula = re.search(r"[*·/^]" if is_first else r"[*·/^]|\S ?[-+]|^[0-9.]+[^\W\d]+$", text)
    if not is_formula or _NOT_WORKING.search(text) or (is_first and "10^" in text):
        raise InputError(TWO_ANSWERS if re.search("[0-9]", text) else "the name is not plain.")


def check_names_the_answer(said: Statement) -> None:
    """`EIδ = 45` and `δ/L = 0.002` do not."""
    if any(map(_MULTIPLE.match, [*said.names, *(form.text for form in said.working[:1])])):
        raise InputError("this gives a multiple of the answer, and not the answer itself.")


def _without_label(text: str, convention: str, symbols: tuple[str, ...]) -> tuple[str, Directions]:
    label = _LABEL.match(text)
    if not label or (symbols and label["bare"] and "=" not in text):
        return text, Directions()
    if text[label.end() :].lstrip().startswith("- ") and not label[0].endswith(("=", ":")):
        raise InputError("the dash after the label could be a minus sign, or not.")
    letter = label["bracketed"] or label["closed"] or label["stopped"] or ""
    if label[0].startswith("(C)") and directions_in_name("C", convention).hint and "=" not in text:
        return text, Directions()
    if symbols and label[0][0] in "(0123456789" and "(" in label[0] and "=" not in text:
        inside = re.sub("[^a-zA-Z]", "", label[0])
        if inside.lower() in map(str.lower, symbols):
            raise InputError(f"'{label[0].strip()}' could be a label or a factor. Leave it out.")
    may_be_direction = label[0].lstrip("(").startswith(letter) and "=" not in text
    hinted = directions_in_name(letter, convention) if may_be_direction else Directions()
    return text[label.end() :], hinted


def _is_name(side: str) -> bool:
    return bool(_NAME.fullmatch(side)) and not _NOT_A_NAME.search(side)


def _spells(side: str, symbols: tuple[str, ...]) -> bool:
    return set(side) <= set("".join(symbols) + " ")


def _form(side: str, said: Directions, convention: str, symbols: tuple[str, ...]) -> Form:
    text, own = without_directions(_SIGN_WORD.sub("-", side), convention, symbols)
    if GAP in text:
        if (_GAP_IN_SYMBOLS if symbols else _GAP_IN_NUMBER).search(text):
            raise InputError(TWO_ANSWERS)
        text = _EMPTY_BRACKETS.sub(" ", _ROUND_GAP.sub(" ", text))
    return Form(" ".join(text.split()).rstrip(" .,;"), said.joined(own))
