"""Each student's own link to the site."""

from __future__ import annotations

import secrets

from qgen.exam.record import Record

_LETTERS, _LENGTH = "23456789abcdefghjkmnpqrstuvwxyz", 26
"""128 bits, in characters that can be typed from a printed page."""


def new_token() -> str:
    return "".join(secrets.choice(_LETTERS) for _ in range(_LENGTH))


def link_to(site: str, token: str) -> str:
    return f"{site}/exam/{token}/"


def with_tokens(record: Record, old: Record | None) -> Record:
    """They do not come from the seed, which can be guessed. A student keeps one for good."""
    if not record.look.paper.site:
        return record
    held = {paper.student: paper.token for paper in old.papers} if old else {}
    papers = [
        x.model_copy(update={"token": held.get(x.student) or new_token()}) for x in record.papers
    ]
    return record.model_copy(update={"papers": papers})
