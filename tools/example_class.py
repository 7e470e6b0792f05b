"""Writes the example's class list and answers, which simulated students work out."""

from __future__ import annotations

import csv
import random
from pathlib import Path
from typing import NamedTuple

from benchmarks.fairness.papers import question_from
from benchmarks.fairness.records import issued, write_answers
from benchmarks.fairness.sheets import differ
from benchmarks.students.opportunities import Opportunities
from benchmarks.students.question import Question
from benchmarks.students.slips import OppositeConvention, Slip, WrongRedundant
from benchmarks.students.student import Answer, Student
from benchmarks.students.writing import typed_number, typed_sheet
from qgen.exam.record import IssuedPaper, IssuedVariant, Record
from qgen.exchange import roster

EXAMPLES = Path(__file__).parents[1] / "examples"
FIGURES = 3
_PLAIN_TO_SEE = 0.05


class Candidate(NamedTuple):
    """A made-up student. examples/README.md describes each."""

    id: str
    name: str
    question: int = 0
    """The one with a slip in it."""
    slip: Slip | str = Slip()
    """The slip itself, or its kind."""


TYPES_UNITS = Candidate("00103", "Zoë Placeholder")
WRITES_WORDS = Candidate("00104", "Dev Specimen", 1, "stretch")
ABSENT = Candidate("00106", "Fay O'Fiction")
COPIES = Candidate("00122", "Val Facsimile")
CLASS = (
    Candidate("00101", "Ada Example"),
    Candidate("00102", "Bo Sample", 1, OppositeConvention("dy")),
    TYPES_UNITS,
    WRITES_WORDS,
    Candidate("00105", "Émile Made-Up", 3, WrongRedundant(1.05)),
    ABSENT,
    Candidate("00107", "Gus Imaginary", 1, "dropped"),
    Candidate("00108", "Hana Pretend", 4, "reversed"),
    Candidate("00109", "Ivo Invented", 3, "misread"),
    Candidate("00110", "Jo Notional", 4, "released-ordinate"),
    Candidate("00111", "Kit Stand-In", 3, "unit-ordinate"),
    Candidate("00112", "Lena Mock", 1, "resultant"),
    Candidate("00113", "Max Dummy", 2, "gap-term"),
    Candidate("00114", "Nia Nobody", 4, "flexibility-term"),
    Candidate("00115", "Omar Figment", 2, "movement-term"),
    Candidate("00116", "Pia Pseudonym", 2, "every-sign"),
    Candidate("00117", "Quin Unreal", 3, "newtons"),
    Candidate("00118", "Rae Hypothetical", 1, "times-EI"),
    Candidate("00119", "Sol Simulated", 2, "radius"),
    Candidate("00120", "Tam Make-Believe", 3, "coefficient"),
    Candidate("00121", "Uma Anonymous", 4, "stiffness"),
    COPIES,
)


def main(folder: Path = EXAMPLES) -> None:
    students = [roster.Student(each.id, each.name) for each in CLASS]
    record = issued(EXAMPLES / "class-test.toml", students)
    papers = {paper.student: paper for paper in record.papers}
    sheets = {x.id: _sheet(x, papers[x.id], record) for x in CLASS if x != ABSENT}
    _type_units(sheets[TYPES_UNITS.id], papers[TYPES_UNITS.id])
    for item in papers[TYPES_UNITS.id].questions[3].items:
        sheets[TYPES_UNITS.id][item.label] = ""
    sheets[WRITES_WORDS.id][papers[WRITES_WORDS.id].questions[1].items[-1].label] = "see sheet"
    sheets[COPIES.id] |= _copied(papers[COPIES.id], 2, record)
    write_answers(folder / "answers.csv", record, sheets)
    with (folder / "class.csv").open("w", encoding="utf-8", newline="") as file:
        rows = [("student", "name"), *((each.id, each.name) for each in CLASS)]
        csv.writer(file, lineterminator="\n").writerows(rows)


def _question(record: Record, number: int, variant: IssuedVariant) -> Question:
    return question_from(record.questions[number - 1][variant.template].read(), variant)


def _sheet(candidate: Candidate, paper: IssuedPaper, record: Record) -> dict[str, str]:
    answers = []
    for number, variant in enumerate(paper.questions, 1):
        question = _question(record, number, variant)
        slip = candidate.slip if number == candidate.question else Slip()
        if isinstance(slip, Slip):
            answers += Student(question, slip).answers()
        else:
            answers += _with_a_plain_slip(question, slip, random.Random(candidate.id))
    return typed_sheet(answers, FIGURES)


def _with_a_plain_slip(question: Question, kind: str, chance: random.Random) -> list[Answer]:
    """One that spoils several answers, so that the example shows it being charged once."""
    opportunities = Opportunities(question)
    slips = opportunities.slips(kind, chance)
    for slip in chance.sample(slips, len(slips)):
        answers = Student(question, slip).answers()
        pairs = zip(answers, opportunities.faultless, strict=True)
        if sum(differ([own], [right], _PLAIN_TO_SEE) for own, right in pairs) > 1:
            return answers
    raise ValueError(
        f"No slip of the kind '{kind}' shows in its question. Choose another question."
    )


def _type_units(sheet: dict[str, str], paper: IssuedPaper) -> None:
    """In question 1, with metres in place of millimetres."""
    for item in paper.questions[0].items:
        if item.unit == "mm":
            sheet[item.label] = f"{typed_number(float(sheet[item.label]) / 1000, FIGURES)} m"
        else:
            sheet[item.label] = f"{sheet[item.label]} {item.unit}".strip()


def _copied(paper: IssuedPaper, number: int, record: Record) -> dict[str, str]:
    """The right answers of the first other student who has the same boxes."""

    def boxes(each: IssuedPaper) -> list[str]:
        return [item.name for item in each.questions[number - 1].items]

    neighbour = next(x for x in record.papers if x is not paper and boxes(x) == boxes(paper))
    question = _question(record, number, neighbour.questions[number - 1])
    return typed_sheet(Student(question, Slip()).answers(), FIGURES)


if __name__ == "__main__":
    main()
