"""A record read one paper at a time, since that of a large class is too big to hold."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from pydantic import BaseModel

from qgen.errors import InputError, Located
from qgen.exam.record import (
    CLOSING,
    OPENING,
    IssuedPaper,
    Record,
    load_record,
    packed,
    record_from,
    record_path,
    whole,
)
from qgen.exchange.roster import Student
from qgen.marking.labels import in_order


class _Item(BaseModel):
    label: str


class _Variant(BaseModel):
    parts: list[list[_Item]]


class _Paper(BaseModel):
    """The little of a paper that is needed before any is marked."""

    student: str
    name: str
    aliases: tuple[str, ...] = ()
    questions: list[_Variant]


class Sitter(NamedTuple):
    student: Student
    labels: tuple[str, ...]


class UnreadPaper(NamedTuple):
    """Where a paper's line is in a record, so that another process can read it."""

    student: str
    path: Path
    offset: int

    def read(self) -> IssuedPaper:
        with self.path.open("rb") as file, Located(self.path), whole():
            file.seek(self.offset)
            return IssuedPaper.model_validate_json(file.readline().strip().removesuffix(b","))


class RecordStream:
    def __init__(self, folder: Path) -> None:
        self._path = record_path(folder)
        try:
            with self._path.open("rb") as file:
                first = file.readline().decode().rstrip()
        except (OSError, UnicodeError):  # `load_record` words these, or decodes it
            first = ""
        self._in_lines = first.startswith('{"format"') and first.endswith(OPENING)
        with Located(self._in_lines and self._path):
            self.head = record_from(first + CLOSING) if self._in_lines else load_record(folder)
            """With no papers, unless they were not saved a line each."""
            self.sitters = {x.student: _sitter(x) for x in self.head.papers}
            self._unread: list[UnreadPaper] = []
            with whole():
                for offset, line in self._lines():
                    paper = _Paper.model_validate_json(line)
                    self.sitters[paper.student] = _sitter(paper)
                    self._unread.append(UnreadPaper(paper.student, self._path, offset))
        self.labels = in_order(label for x in self.sitters.values() for label in x.labels)
        if not self.sitters:
            raise InputError(f"{self._path}: the record holds no papers. Restore it from a backup.")

    def papers(self) -> Iterator[IssuedPaper]:
        yield from self.head.papers
        yield from (each.read() for each in self._unread)

    def unread_papers(self) -> Sequence[IssuedPaper | UnreadPaper]:
        """Unread, unless they were not saved a line each."""
        return self.head.papers or self._unread

    def _lines(self) -> Iterator[tuple[int, bytes]]:
        """Each paper's, after its offset in the file."""
        if not self._in_lines:
            return
        with self._path.open("rb") as file:
            offset = len(file.readline())
            for line in file:
                if line.strip() == CLOSING.encode():
                    return
                if line.strip():
                    yield offset, line.strip().removesuffix(b",")
                offset += len(line)
        raise KeyError("the record ends too soon")


def load_packed(folder: Path) -> Record:
    """The whole record, with each variant `packed`."""
    stream = RecordStream(folder)
    papers = [
        paper.model_copy(update={"questions": [*map(packed, paper.questions)]})
        for paper in stream.papers()
    ]
    return stream.head.model_copy(update={"papers": papers})


def _sitter(paper: _Paper | IssuedPaper) -> Sitter:
    labels = (sys.intern(i.label) for each in paper.questions for part in each.parts for i in part)
    return Sitter(Student(paper.student, paper.name, paper.aliases), tuple(labels))
