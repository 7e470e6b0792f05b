"""`qgen init`: an exam, a class list and answers that build and mark as they stand."""

from __future__ import annotations

import secrets
import tempfile
from collections.abc import Iterator
from pathlib import Path

from qgen.authoring.starting import refuse_to_overwrite
from qgen.exam.exam_file import read_exam
from qgen.exam.issuing import issue
from qgen.exam.plan import plan_build
from qgen.exam.record import IssuedItem, Record
from qgen.exam.workers import Workers
from qgen.exchange.roster import Student
from qgen.exchange.tables import csv_bytes
from qgen.files import read_source, shipped, write_whole

EXAM, CLASS_LIST, ANSWERS = "exam.toml", "class.csv", "answers.csv"
_CLASS = [
    Student("1001", "Ada Example"),
    Student("1002", "Bo Sample"),
    Student("1003", "Cy Placeholder"),
    Student("1004", "Dev Specimen"),
]


def start_exam(folder: Path) -> list[Path]:
    """With a seed of its own, so that no two lecturers set the same papers."""
    refuse_to_overwrite(paths := [folder / name for name in (EXAM, CLASS_LIST, ANSWERS)])
    exam = read_source(shipped("starter-exam.toml")).replace("SEED", str(secrets.randbelow(10**12)))
    roster = [["student", "name"], *([each.id, each.name] for each in _CLASS)]
    contents = exam.encode(), csv_bytes(roster), csv_bytes(_answers(_issued(exam)))
    for path, content in zip(paths, contents, strict=True):
        write_whole(path, content)
    return paths


def _issued(exam: str) -> Record:
    with tempfile.TemporaryDirectory() as folder:
        write_whole(path := Path(folder, EXAM), exam)
        return issue(plan_build(read_exam(path), _CLASS, None, reissue=False), Workers())


def _answers(record: Record) -> Iterator[list[str]]:
    """One sheet is right, one has a wrong sign, one stops early, and one student is absent."""
    right, signed, short, _ = record.papers
    *most, last = signed.items
    sheets = {
        right.student: {item.label: _written(item) for item in right.items},
        signed.student: {item.label: _written(item) for item in most}
        | {last.label: _written(last, sign=-1)},
        short.student: {item.label: _written(item) for item in short.questions[0].items},
    }
    yield ["student", *(labels := record.labels)]
    for student, answers in sheets.items():
        yield [student, *(answers.get(label, "") for label in labels)]


def _written(item: IssuedItem, sign: int = 1) -> str:
    return f"{float(f'{sign * float(item.value):.3g}'):g}"
