"""Each paper's guides for the key, kept so that a late student has nobody else solved again.

A line is trusted only if its seal matches, and is found only by all that its guides follow from,
qgen's own code included. Anything else is ignored, and worked out afresh.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import fields
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, get_args

import qgen
from qgen.document.blocks import Text
from qgen.document.maths import Math
from qgen.exam.record import IssuedPaper, Record
from qgen.explain.follow_through import Guide
from qgen.explain.style import Style
from qgen.files import writing_whole

_FILE = ".key-guides"
_NODES = {kind.__name__: kind for kind in get_args(Math)}


class GuideCache:
    def __init__(self, folder: Path, record: Record, style: Style) -> None:
        self._path, self._papers = folder / _FILE, record.distinct_papers
        templates = [[each.text for each in question] for question in record.questions]
        self._common = _digest(repr((_program(), style, templates)).encode())
        self._held: dict[bytes, bytes] = {}
        with suppress(OSError), self._path.open("rb") as file:
            for line in file:
                seal, _, entry = line.rstrip().partition(b" ")
                if seal == _digest(entry):
                    name, _, guides = entry.partition(b" ")
                    self._held[name] = guides

    def lacking(self) -> list[IssuedPaper]:
        return [paper for paper in self._papers if self._name(paper) not in self._held]

    def put(self, paper: IssuedPaper, guides: bytes) -> None:
        """As `encoded` gives them."""
        self._held[self._name(paper)] = guides

    def by_student(self) -> dict[str, list[Guide]]:
        return {paper.student: _decoded(self._held[self._name(paper)]) for paper in self._papers}

    def save(self) -> None:
        with writing_whole(self._path) as file:
            for name in filter(self._held.__contains__, map(self._name, self._papers)):
                entry = b"%s %s" % (name, self._held[name])
                file.write(b"%s %s\n" % (_digest(entry), entry))

    def _name(self, paper: IssuedPaper) -> bytes:
        variants = [
            (x.template, sorted(x.picks.items()), [(i.label, i.quantity) for i in x.items])
            for x in paper.questions
        ]
        return _digest(self._common + repr(variants).encode())


def encoded(guides: Sequence[Guide]) -> bytes:
    def tagged(node: Math) -> dict[str, list[object]]:
        return {type(node).__name__: [getattr(node, each.name) for each in fields(node)]}

    listed = [[[*x.words.items()], [*x.formulas.items()], x.redundants] for x in guides]
    return json.dumps(listed, default=tagged, separators=(",", ":")).encode()


def _decoded(text: bytes) -> list[Guide]:
    listed = json.loads(text, object_hook=lambda tagged: _node(*_frozen([*tagged.popitem()])))
    return [
        Guide(_words(_frozen(words)), dict(formulas), list(_shared(_frozen(meanings))))
        for words, formulas, meanings in listed
    ]


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


# Most of a guide is the same for the whole class, and is held once.
@lru_cache(maxsize=1024)
def _node(kind: str, values: tuple[Any, ...]) -> Any:
    return _NODES[kind](*values)


@lru_cache(maxsize=256)
def _words(pairs: tuple[tuple[str, str], ...]) -> dict[str, str]:
    return dict(pairs)


@lru_cache(maxsize=256)
def _shared(meanings: tuple[Text, ...]) -> tuple[Text, ...]:
    return meanings


@cache
def _program() -> bytes:
    """A version number would not tell two installs from git apart."""
    sources = sorted(Path(qgen.__file__).parent.rglob("*.py"))
    return _digest(b"".join(_digest(path.read_bytes()) for path in sources))


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest()[:24].encode()
