"""The students of a class, and finding one by any of their ids or by name."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from qgen.exchange.ids import bare_id

_BESIDE_A_NAME = re.compile(r"[^\d@<(\[]+[<(\[]([^\s<>()\[\]]+)[>)\]]")
"""As in `Ada Example <ada@example.edu>` and `Ada Example (00101)`."""


class Student(NamedTuple):
    """Someone to whom a paper is issued."""

    id: str
    name: str
    aliases: tuple[str, ...] = ()
    """Other ids that the class list gives, such as an email address."""


class Register:
    """Finds students by any of their ids, even one that has lost its case or its leading zeros."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._ids: set[str] = set()
        self._aliases: dict[str, list[str]] = defaultdict(list)
        self._loose_ids: dict[str, list[str]] = defaultdict(list)
        self._loose_aliases: dict[str, list[str]] = defaultdict(list)
        self._names: dict[str, list[str]] = defaultdict(list)
        for student in sorted(students):
            self._ids.add(student.id)
            self._loose_ids[_loosely(student.id)].append(student.id)
            for alias in {bare_id(each).casefold() for each in student.aliases}:
                self._aliases[alias].append(student.id)
            for alias in set(map(_loosely, student.aliases)):
                self._loose_aliases[alias].append(student.id)
            # A class list of nothing but names has them as its ids.
            if name := name_key(student.name or (student.id if " " in student.id else "")):
                self._names[name].append(student.id)

    def matches(self, written: str) -> list[str]:
        """The ids of the students whom this could mean."""
        if written in self._ids:
            return [written]
        if beside := _BESIDE_A_NAME.fullmatch(written):
            written = beside[1]
        if (written := bare_id(written)) in self._ids:
            return [written]
        loose = _loosely(written)
        found = {*self._loose_ids.get(loose, ()), *self.with_alias(written)}
        mailbox, at, _ = loose.partition("@")
        return sorted(
            found or self._loose_aliases.get(loose) or (at and self._loose_ids.get(mailbox)) or ()
        )

    def with_alias(self, written: str) -> list[str]:
        return self._aliases.get(bare_id(written).casefold(), [])

    def with_name(self, name: str) -> list[str]:
        return self._names.get(name_key(name), [])


def _loosely(written: str) -> str:
    text = bare_id(unicodedata.normalize("NFKC", written)).casefold()
    if re.fullmatch(r"[0-9]{1,3}(?:[ ,.'][0-9]{3})+", text) and not text.endswith(".000"):
        text = re.sub(r"\D", "", text)
    digits = re.fullmatch(r"([0-9]+)(?:[.,]0+)?", text)
    return digits[1].lstrip("0") or "0" if digits else text


def name_key(name: str) -> str:
    """The same for `O'Neil, Zoë` as for `zoe o’neil`."""
    letters = re.sub(r"[\u0300-\u036f'’]", "", unicodedata.normalize("NFKD", name).casefold())
    return " ".join(sorted(re.sub(r"[-,.]", " ", letters).split()))
