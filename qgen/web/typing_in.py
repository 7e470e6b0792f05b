"""What a page posts as a student types, and the boxes that show it again."""

from __future__ import annotations

import re
import time
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from django.http import HttpRequest

from qgen.document.html import text_html
from qgen.marking.examiner import Verdict
from qgen.marking.scheme import Key
from qgen.practice.echo import Echo, echo
from qgen.practice.screens import Box
from qgen.reading.numbers import DecimalMark
from qgen.web.guards import Refused

MOST_CHARACTERS = 1000
_STAMP = re.compile(r"([a-z0-9]{1,24})-([0-9]{1,9})-([0-9]{1,15})")
"""The page, its count of changes, and the milliseconds since this one."""
_FRESH_SECONDS = 2


def posted(request: HttpRequest, names: Collection[str]) -> dict[str, str]:
    """Only the boxes that were sent, so that a second window undoes nothing."""
    typed = {name: str(request.POST[name]) for name in names if name in request.POST}
    if any(len(text) > MOST_CHARACTERS for text in typed.values()):
        message = (
            f"An answer can have at most {MOST_CHARACTERS:,} characters, so this was not saved."
        )
        raise Refused(413, "Too long", message)
    return {name: re.sub(r"[\0-\x1f]", " ", text) for name, text in typed.items()}


def newer(request: HttpRequest, typed: Mapping[str, str], stamps: dict[str, Any]) -> dict[str, str]:
    """Leaves out what was held up and has been overtaken, and stamps the rest.

    A page's own count orders its changes. Between pages, one that has waited gives way to any made
    since. Only ages are sent, because a student's clock may be wrong.
    """
    now, kept = time.time(), {}
    for name, text in typed.items():
        sent = _STAMP.fullmatch(request.POST.get(f"when {name}", ""))
        page, turn, age = (sent[1], int(sent[2]), int(sent[3]) / 1000) if sent else ("", 0, 0)
        last_page, last_turn, last_time = stamps.get(name, ("", 0, 0))
        if page == last_page:
            overtaken = turn < last_turn
        else:
            overtaken = age > _FRESH_SECONDS and now - age < last_time
        if not overtaken:
            kept[name], stamps[name] = text, (page, turn, now - age)
    return kept


def echoes(
    keys: Iterable[Key], typed: Mapping[str, str], decimal: DecimalMark | None = None
) -> dict[str, dict[str, Any]]:
    return {
        key.label: shown(typed[key.label], echo(key, typed[key.label], decimal))
        for key in keys
        if key.label in typed
    }


def shown(value: str, said: Echo) -> dict[str, Any]:
    return {"value": value, "readable": said.readable, "html": text_html(said.text)}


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
