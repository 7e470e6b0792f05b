"""What a build keeps of the record, and what it refuses to change."""

from __future__ import annotations

import logging
import secrets
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qgen.errors import InputError, counted
from qgen.exam.exam_file import Exam
from qgen.exam.look import Look
from qgen.exam.record import IssuedVariant, Record, StoredTemplate
from qgen.exchange.roster import Student, with_issued_ids
from qgen.files import parse_toml
from qgen.marking.rules import Marking

log = logging.getLogger("qgen")


@dataclass(frozen=True)
class Plan:
    title: str
    seed: int
    questions: Sequence[Sequence[StoredTemplate]]
    students: Sequence[Student]
    kept: dict[tuple[str, int], IssuedVariant]
    """By student and question number."""
    look: Look
    versions: int
    held: dict[str, str]
    """The version that each student has already."""
    marking: Marking


def plan_build(exam: Exam, roster: Sequence[Student], old: Record | None, *, reissue: bool) -> Plan:
    if old is None:
        seed = secrets.randbelow(10**12) if exam.seed is None else exam.seed
        return Plan(
            exam.title, seed, exam.questions, roster, {}, exam.look, exam.versions, {}, exam.marking
        )
    if not reissue:
        roster = with_issued_ids(roster, [Student(x.student, x.name) for x in old.papers])
    if not reissue and (changes := list(_changes(exam, roster, old))):
        more = f" (and {len(changes) - 3} more)" if len(changes) > 3 else ""
        raise InputError(
            f"this would change papers that are already issued: {'; '.join(changes[:3])}{more}. "
            "Undo that, build in another folder with --out, or add --reissue to replace them."
        )
    seed = old.seed if exam.seed is None else exam.seed
    questions = list(exam.questions)
    kept: dict[tuple[str, int], IssuedVariant] = {}
    papers = old.papers if exam.versions == old.versions else []
    for place, (now, before) in enumerate(zip(exam.questions, old.questions, strict=False)):
        if seed == old.seed and _same(now, before):
            questions[place] = before
            kept |= {(paper.student, place + 1): paper.questions[place] for paper in papers}
    held = {paper.student: paper.version for paper in papers}
    students = _students(roster, old, drop=reissue)
    return Plan(
        exam.title, seed, questions, students, kept, exam.look, exam.versions, held, exam.marking
    )


def _same(now: Sequence[StoredTemplate], before: Sequence[StoredTemplate]) -> bool:
    return _steps(now) == _steps(before) and _same_templates(now, before)


def _steps(question: Sequence[StoredTemplate]) -> bool:
    return any(template.steps for template in question)


def _same_templates(now: Sequence[StoredTemplate], before: Sequence[StoredTemplate]) -> bool:
    """A built-in template goes on from its stored copy, so that upgrading qgen changes no exam."""
    return len(now) == len(before) and all(
        (a.built_in and b.built_in and a.name == b.name) or parse_toml(a.text) == parse_toml(b.text)
        for a, b in zip(now, before, strict=True)
    )


def _changes(exam: Exam, roster: Sequence[Student], old: Record) -> Iterator[str]:
    if exam.title != old.title:
        yield f"the title was '{old.title}'"
    if exam.seed not in (None, old.seed):
        yield f"the seed was {old.seed}"
    if exam.versions != old.versions:
        yield f"versions was {old.versions or 'not set'}"
    if exam.marking.printed != old.marking.printed:
        yield "[marking] changes the significant figures or the decimal mark that the papers state"
    looks = ((exam.look.as_seen_by(p.student), old.look.as_seen_by(p.student)) for p in old.papers)
    for setting in dict.fromkeys(name for now, before in looks for name in now.differences(before)):
        yield f"{setting} is not as it was"
    for place, before in enumerate(old.questions):
        names = ", ".join(each.name for each in before)
        if place >= len(exam.questions):
            yield f"question {place + 1} ({names}) is gone"
        elif not _same_templates(exam.questions[place], before):
            yield f"question {place + 1} is no longer {names} as it was issued"
        elif _steps(exam.questions[place]) != _steps(before):
            yield f"question {place + 1} was issued with steps = {str(_steps(before)).lower()}"
    issued = {paper.student.casefold(): paper for paper in old.papers}
    for student in roster:
        paper = issued.get(student.id.casefold())
        if paper and (paper.student, paper.name) != (student.id, student.name):
            yield f"student {student.id} was issued as '{paper.student}, {paper.name}'"
    listed = {student.id for student in roster}
    gone = {p.student.lstrip("0"): p.student for p in old.papers if p.student not in listed}
    for student in roster:
        if student.id.casefold() not in issued and (before_id := gone.get(student.id.lstrip("0"))):
            yield f"student {student.id} was issued as {before_id}, with other leading zeros"


def _students(roster: Sequence[Student], old: Record, *, drop: bool) -> list[Student]:
    listed = {student.id for student in roster}
    missing = [paper.student for paper in old.papers if paper.student not in listed]
    if missing:
        fate = "withdrawn" if drop else "kept; --reissue withdraws them"
        log.warning(
            f"The class list lacks {counted(len(missing), 'student')} with an issued paper, such "
            f"as {missing[0]}. Their papers are {fate}."
        )
    if drop or not missing:
        return list(roster)
    issued = (Student(paper.student, paper.name, paper.aliases) for paper in old.papers)
    return list({student.id: student for student in (*issued, *roster)}.values())
