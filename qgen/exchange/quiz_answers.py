"""An answer to one question of a quiz, which may have several gaps."""

from __future__ import annotations

import html
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from qgen.errors import counted


class QuizAnswer(NamedTuple):
    """What a student gave for one question, in the same form for every system."""

    number: int
    """Its place in the quiz as this student saw it, or 0 if that is not known."""
    wording: str
    text: str
    gaps: list[str]
    """Just the text, if the question has one box."""


def shared_among(answer: str, gaps: list[str], items: Sequence[str]) -> dict[str, str]:
    if len(gaps) == len(items):
        return dict(zip(items, gaps, strict=True))
    # Any guess at which gap is which could mark a right answer wrong, so none reads as a number.
    misfit = f"{answer} (does not fit the question's {counted(len(items), 'item')})"
    return dict.fromkeys(items, misfit if any(gaps) else "")


def grouped(labels: Iterable[str], key: Callable[[str], str]) -> list[list[str]]:
    """The items of each part, or of each question, in order."""
    groups = defaultdict(list)
    for label in labels:
        groups[key(label)].append(label)
    return list(groups.values())


def without_markup(text: str) -> str:
    if "<" not in text and "&" not in text:
        return text
    text = re.sub(r"<sup>([^<]*)</sup>", r"^(\1)", text)
    text = re.sub(r"</?(?:span|b|i|u|em|strong|sub)\b[^<>]*>", "", text)
    return html.unescape(re.sub(r"</?(?:p|div|br|h[1-6])\b[^<>]*>", "\n", text)).strip()
