"""What a page posts as a student types, and the boxes that show it again."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from django.http import HttpRequest

from qgen.document.html import text_html
from qgen.marking.examiner import Verdict
from qgen.marking.scheme import Key
from qgen.practice.echo import echo
from qgen.practice.screens import Box
from qgen.reading.numbers import DecimalMark
from qgen.web.guards import Refused

MOST_CHARACTERS = 1000
_SAVE = re.compile(r"([a-z0-9]{1,24})-([0-9]{1,9})")


def posted(request: HttpRequest, names: Collection[str]) -> dict[str, str]:
    """Only the boxes that were sent, so that a second window undoes nothing."""
    typed = {name: str(request.POST[name]) for name in names if name in request.POST}
    if any(len(text) > MOST_CHARACTERS for text in typed.values()):
        message = (
            f"An answer can have at most {MOST_CHARACTERS:,} characters, so this was not saved."
        )
        raise Refused(413, "Too long", message)
    return {name: re.sub(r"[\0-\x1f]", " ", text) for name, text in typed.items()}


def in_turn(request: HttpRequest, last: str) -> str | None:
    """The name of this save, or None if it was held up and a later one has overtaken it."""
    now, before = _SAVE.fullmatch(request.POST.get("save", "")), _SAVE.fullmatch(last)
    if now and before and now[1] == before[1] and int(now[2]) < int(before[2]):
        return None
    return now[0] if now else last


def echoes(
    keys: Iterable[Key], typed: Mapping[str, str], decimal: DecimalMark | None = None
) -> dict[str, dict[str, Any]]:
    said = {key.label: echo(key, typed[key.label], decimal) for key in keys if key.label in typed}
    return {label: {"readable": x.readable, "html": text_html(x.text)} for label, x in said.items()}


def filled(
    boxes: Iterable[Box],
    typed: Mapping[str, str],
    read: Mapping[str, Any],
    verdicts: Mapping[str, Verdict] | None = None,
) -> list[dict[str, Any]]:
    return [
        {
            "box": x,
            "value": typed.get(x.label, ""),
            "echo": read.get(x.label),
            "verdict": (verdicts or {}).get(x.label),
        }
        for x in boxes
    ]
