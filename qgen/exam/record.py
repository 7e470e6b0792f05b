"""`record.json`: what was issued. Marking needs nothing else."""

from __future__ import annotations

import hashlib
import json
from fractions import Fraction
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from qgen.errors import InputError, Located
from qgen.exam.look import Look
from qgen.files import read_text, write_whole
from qgen.questions.template import Template, template_from_text

FORMAT = 3
"""The newest. 2 adds the fields of an item that have defaults, and 3 the look and the versions."""
_CODE_LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
"""None that can be taken for another."""
RECORD = "record.json"


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True)


class IssuedItem(_Stored):
    label: str
    quantity: str
    value: Fraction
    """In the paper's unit and convention: exact if rational, otherwise to 17 figures.

    For an expression, its value at the numbers at which it was checked.
    """
    unit: str
    convention: str
    marks: Fraction
    scale: float
    """The greatest value of its kind in the structure, in the same unit."""
    stage: str = ""
    over: str = ""
    """The stiffness, if the value is a multiple of its reciprocal."""
    expression: str = ""
    """The key, if it is in symbols."""
    symbols: list[str] = Field(default_factory=list)

    @property
    def name(self) -> str:
        return f"{self.quantity} @ {self.stage}" if self.stage else self.quantity

    @property
    def full_unit(self) -> str:
        return f"{self.unit}/{self.over}" if self.over else self.unit


class IssuedVariant(_Stored):
    template: int
    """Its place among the question's templates."""
    picks: dict[str, int]
    figures: int
    structure: dict[str, Any]
    parts: list[list[IssuedItem]]

    @property
    def items(self) -> list[IssuedItem]:
        return [item for part in self.parts for item in part]


class IssuedPaper(_Stored):
    student: str
    name: str
    questions: list[IssuedVariant]
    version: str = ""
    aliases: tuple[str, ...] = ()
    """Other ids by which a table of answers may know the student."""

    @property
    def code(self) -> str:
        """Follows from the values that the paper prints, so it gives nothing away."""
        drawn = [(each.template, sorted(each.picks.items())) for each in self.questions]
        digest = hashlib.sha256(json.dumps([self.version or self.student, drawn]).encode()).digest()
        letters = "".join(_CODE_LETTERS[byte % len(_CODE_LETTERS)] for byte in digest[:6])
        return f"{letters[:3]}-{letters[3:]}"

    @property
    def items(self) -> list[IssuedItem]:
        return [item for question in self.questions for item in question.items]


class StoredTemplate(_Stored):
    name: str
    built_in: bool
    text: str

    def read(self) -> Template:
        return template_from_text(self.name, self.text)


class Record(_Stored):
    title: str
    seed: int
    questions: list[list[StoredTemplate]]
    papers: list[IssuedPaper]
    versions: int = 0
    look: Look = Look()

    @property
    def distinct_papers(self) -> list[IssuedPaper]:
        """Every paper, or one of each version."""
        if not self.versions:
            return self.papers
        firsts = {paper.version: paper for paper in reversed(self.papers)}
        return [firsts[version] for version in sorted(firsts)]

    @property
    def labels(self) -> list[str]:
        """Every item that any paper has, in order."""
        places = {
            item.label: (question, part, number)
            for paper in self.papers
            for question, variant in enumerate(paper.questions)
            for part, items in enumerate(variant.parts)
            for number, item in enumerate(items, len(items) > 1)
        }
        return sorted(places, key=places.__getitem__)

    def save(self, folder: Path) -> None:
        """In the oldest format that holds it, so that an older qgen can still mark it."""
        items = (item for paper in self.papers for item in paper.items)
        version = 2 if any(i.stage or i.over or i.expression for i in items) else 1
        version = FORMAT if self.versions or self.look.differences(Look()) else version
        fields = self.model_dump_json(indent=1, exclude_defaults=True).removeprefix("{")
        write_whole(folder / RECORD, f'{{\n "format": {version},{fields}\n', durable=True)


def load_record(folder: Path) -> Record:
    path = folder / RECORD
    if not path.is_file():
        raise InputError(
            f"{folder}: there is no {RECORD} here. Name a folder that `qgen build` made."
        )
    with Located(path):
        text = read_text(path)
        try:
            data = json.loads(text)
            if (version := data["format"]) > FORMAT:
                raise InputError(
                    f"it has format {version}, from a newer qgen. Upgrade qgen to open it."
                )
            return Record.model_validate(data)
        except (json.JSONDecodeError, ValidationError, KeyError, TypeError, ZeroDivisionError):
            raise InputError(
                "the record is damaged, and has been left as it is. Restore it from a backup."
            ) from None
