"""The code that a bank prints in each variant, by which a download of responses names it."""

from __future__ import annotations

import hashlib
import re

_LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
"""None that can be taken for another."""
_CODE = re.compile(r"\bQ([0-9]{1,3})-[2-9A-Z]{4}-[2-9A-Z]{4}\b")


def letters_for(content: str, half: int) -> str:
    """Two groups of `half` letters, which tell nothing of the content."""
    digest = hashlib.sha256(content.encode()).digest()
    letters = "".join(_LETTERS[byte % len(_LETTERS)] for byte in digest[: 2 * half])
    return f"{letters[:half]}-{letters[half:]}"


def code_for(question: int, content: str) -> str:
    return f"Q{question}-{letters_for(content, 4)}"


def code_in(text: str) -> tuple[int, str] | None:
    """The first, with its question.

    >>> code_in("Variant Q12-7KDM-2XPA. Keep four figures.")
    (12, 'Q12-7KDM-2XPA')
    """
    return (int(found[1]), found[0]) if (found := _CODE.search(text)) else None
