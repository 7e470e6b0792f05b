"""What a folder has issued already, which goes on as it is though qgen would now refuse it."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from qgen.errors import InputError
from qgen.exam.record import RECORD
from qgen.exam.record_stream import RecordStream
from qgen.files import parse_toml

log = logging.getLogger("qgen")


class EarlierIssue:
    """The record in a build's folder, if there is one. It is read only after a refusal."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder

    @cached_property
    def _stream(self) -> RecordStream | None:
        if self._folder is None or not (self._folder / RECORD).exists():
            return None
        return RecordStream(self._folder)

    @property
    def labels(self) -> list[str]:
        return self._stream.labels if self._stream else []

    def has_template(self, number: int, text: str) -> bool:
        """Whether that question was issued from it."""
        questions = self._stream.head.questions if self._stream else []
        stored = questions[number - 1] if number <= len(questions) else []
        return any(parse_toml(each.text) == parse_toml(text) for each in stored)

    @contextmanager
    def excusing(self, wording: str) -> Iterator[None]:
        """A block whose refusal of some of the exam's wording is a warning, if that was issued."""
        try:
            yield
        except InputError as fault:
            head = self._stream.head if self._stream else None
            if head is None or wording not in (head.title, *dict(head.look.paper).values()):
                raise
            log.warning(f"The issued papers keep this fault: {fault}")
