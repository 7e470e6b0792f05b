"""`record.json`: what was issued. Marking needs nothing else."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError

from qgen.errors import InputError, Located
from qgen.exam.look import Look
from qgen.exchange.banks.codes import letters_for
from qgen.files import read_text, writing_whole
from qgen.marking.labels import in_order
from qgen.marking.rules import Marking, PartRules
from qgen.marking.scheme import Key, Scheme, Stored
from qgen.questions.template import Template, template_from_text

FORMAT = 6
"""The newest. 2 adds stages and symbols, 3 look and versions, 4 rules for marking, 5 links,
and 6 boxes for the working.

A scheme or an alias needs no format of its own, because a record is whole without them.
"""
RECORD = "record.json"
_PACKED = "packed structure"
OPENING, CLOSING = '"papers":[', "]}"
"""The ends of the first line and of the last. Each line between holds one paper."""


class IssuedItem(Key):
    quantity: str
    marks: Fraction
    stage: str = ""
    is_step: bool = False
    """Whether it is a box for the working, which the template does not ask."""

    @property
    def name(self) -> str:
        return f"{self.quantity} @ {self.stage}" if self.stage else self.quantity

    @property
    def full_unit(self) -> str:
        return f"{self.unit}/{self.over}" if self.over else self.unit


class IssuedVariant(Stored):
    template: int
    """Its place among the question's templates."""
    picks: dict[str, int]
    figures: int
    structure: dict[str, Any]
    parts: list[list[IssuedItem]]
    rules: dict[int, PartRules] = Field(default_factory=dict)
    """What its template sets for marking, by the place of the part."""
    scheme: Scheme | None = None

    @property
    def items(self) -> list[IssuedItem]:
        return [item for part in self.parts for item in part]


class IssuedPaper(Stored):
    student: str
    name: str
    questions: list[IssuedVariant]
    version: str = ""
    aliases: tuple[str, ...] = ()
    """Other ids by which a table of answers may know the student."""
    token: str = ""
    """The secret part of the link that is printed on it, if one is."""

    @property
    def code(self) -> str:
        """Follows from the values that the paper prints, so it gives nothing away."""
        drawn = [(each.template, sorted(each.picks.items())) for each in self.questions]
        return letters_for(json.dumps([self.version or self.student, drawn]), 3)

    @property
    def items(self) -> list[IssuedItem]:
        return [item for question in self.questions for item in question.items]


class StoredTemplate(Stored):
    name: str
    built_in: bool
    text: str
    steps: bool = False

    def read(self) -> Template:
        return template_from_text(self.name, self.text, steps=self.steps)


class Record(Stored):
    title: str
    seed: int
    questions: list[list[StoredTemplate]]
    papers: list[IssuedPaper]
    versions: int = 0
    look: Look = Look()
    marking: Marking = Marking()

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
        return in_order(item.label for paper in self.papers for item in paper.items)

    def without_papers(self) -> Record:
        return self.model_copy(update={"papers": []})

    def save(self, folder: Path) -> None:
        """In the oldest format that holds it, so that an older qgen can still mark it."""
        items = (item for paper in self.papers for item in paper.items)
        version = 2 if any(i.stage or i.over or i.expression for i in items) else 1
        version = 3 if self.versions or self.look.differences(Look()) else version
        ruled = any(variant.rules for paper in self.papers for variant in paper.questions)
        version = 4 if ruled or self.marking.model_dump(exclude_defaults=True) else version
        version = 5 if self.look.paper.site else version
        version = 6 if any(x.steps for question in self.questions for x in question) else version
        head = self.model_dump_json(exclude={"papers"}, exclude_defaults=True)[1:-1]
        with writing_whole(folder / RECORD, durable=True) as file:
            file.write(f'{{"format":{version},{head},{OPENING}\n'.encode())
            for place, paper in enumerate(self.papers):
                line = _unpacked(paper).model_dump_json(exclude_defaults=True)
                file.write(b",\n" * bool(place) + line.encode())
            file.write(f"\n{CLOSING}\n".encode())


def packed(variant: IssuedVariant) -> IssuedVariant:
    """In a third of the memory, for a build, which only compares and saves what is packed."""
    scheme = variant.scheme and variant.scheme.model_dump_json(exclude_defaults=True)
    texts = {_PACKED: structure_json(variant), "scheme": scheme}
    return variant.model_copy(update={"structure": texts, "scheme": None})


def structure_json(variant: IssuedVariant) -> str:
    """The same whether or not it is packed."""
    return str(variant.structure.get(_PACKED) or json.dumps(variant.structure))


def _unpacked(paper: IssuedPaper) -> IssuedPaper:
    def opened(variant: IssuedVariant) -> IssuedVariant:
        if _PACKED not in (texts := variant.structure):
            return variant
        scheme = texts["scheme"] and Scheme.model_validate_json(texts["scheme"])
        return variant.model_copy(
            update={"structure": json.loads(texts[_PACKED]), "scheme": scheme}
        )

    return paper.model_copy(update={"questions": [*map(opened, paper.questions)]})


def record_path(folder: Path) -> Path:
    if not (folder / RECORD).is_file():
        raise InputError(
            f"{folder}: there is no {RECORD} here. Name a folder that `qgen build` made."
        )
    return folder / RECORD


def load_record(folder: Path) -> Record:
    with Located(path := record_path(folder)):
        return record_from(read_text(path))


def record_from(text: str) -> Record:
    with whole():
        data = json.loads(text)
        if (version := data["format"]) > FORMAT:
            raise InputError(
                f"it has format {version}, from a newer qgen. Upgrade qgen to open it."
            )
        return Record.model_validate(data)


@contextmanager
def whole() -> Iterator[None]:
    """A block that reads some of a record."""
    try:
        yield
    except (json.JSONDecodeError, ValidationError, KeyError, TypeError, ZeroDivisionError):
        raise InputError(
            "the record is damaged, and has been left as it is. Restore it from a backup."
        ) from None
