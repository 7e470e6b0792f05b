"""Records of a class, issued without writing any document, and its table of answers."""

from __future__ import annotations

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path

from qgen.exam.exam_file import read_exam
from qgen.exam.issuing import issue
from qgen.exam.plan import plan_build
from qgen.exam.record import Record
from qgen.exam.workers import Workers
from qgen.exchange.roster import Student, numbered


def issued(exam_file: Path, roster: Sequence[Student], processes: int = 1) -> Record:
    with Workers(processes) as workers:
        return issue(plan_build(read_exam(exam_file), roster, None, reissue=False), workers)


def issued_question(folder: Path, template: str, *, steps: bool, seed: int, count: int) -> Record:
    """An exam of one question, for `count` students."""
    lines = [f"seed = {seed}"]
    if steps:
        lines.append("steps = true")
    lines += ["[[questions]]", f'template = "{template}"', ""]
    exam_file = folder / "exam.toml"
    exam_file.write_text("\n".join(lines), encoding="utf-8")
    return issued(exam_file, numbered(count))


def with_papers(record: Record, places: Sequence[int]) -> Record:
    """A class of any size, in which each student has the paper at that place in `record`."""
    papers = [
        record.papers[place].model_copy(update={"student": student.id})
        for place, student in zip(places, numbered(len(places)), strict=True)
    ]
    return record.model_copy(update={"papers": papers})


def write_answers(path: Path, record: Record, typed: Mapping[str, Mapping[str, str]]) -> None:
    """By student and label. A copied answer with no box on this paper is left out."""
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.DictWriter(file, ["student", *record.labels], lineterminator="\n")
        table.writeheader()
        for paper in record.papers:
            if paper.student in typed:
                own = {x.label: typed[paper.student].get(x.label, "") for x in paper.items}
                table.writerow({"student": paper.student, **own})
