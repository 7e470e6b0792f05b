"""The code that a bank prints in each variant, by which a download of responses names it."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Sequence
from typing import NamedTuple

_LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
"""None that can be taken for another."""
_NAMING = re.compile(r"\b(Q[0-9]{1,3}-[2-9A-Z]{4}-[2-9A-Z]{4})\b(?:\s+\(without\s([^)]*)\))?")


def letters_for(content: str, half: int) -> str:
    """Two groups of `half` letters, which tell nothing of the content."""
    digest = hashlib.sha256(content.encode()).digest()
    letters = "".join(_LETTERS[byte % len(_LETTERS)] for byte in digest[: 2 * half])
    return f"{letters[:half]}-{letters[half:]}"


def code_for(question: int, content: str) -> str:
    return f"Q{question}-{letters_for(content, 4)}"


class Naming(NamedTuple):
    code: str
    dropped: Sequence[str] = ()
    """The items that had no gap. What the exam drops may have changed since."""

    @property
    def question(self) -> int:
        return int(self.code[1:].partition("-")[0])

    def __str__(self) -> str:
        without = f" (without {', '.join(self.dropped)})" * bool(self.dropped)
        return f"Variant {self.code}{without}."


def naming_in(text: str) -> Naming | None:
    """
    >>> naming_in("Variant Q12-7KDM-2XPA (without 12b.1, 12c). Keep four figures.")
    Naming(code='Q12-7KDM-2XPA', dropped=['12b.1', '12c'])
    """
    found = _NAMING.search(text)
    return Naming(found[1], re.findall(r"[\w.]+", found[2] or "")) if found else None
