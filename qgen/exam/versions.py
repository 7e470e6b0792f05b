"""A few shared versions, in place of a paper for each student."""

from __future__ import annotations

import logging
from collections import Counter
from dataclasses import replace
from string import ascii_uppercase

from qgen.exam.issuing import issue
from qgen.exam.plan import Plan
from qgen.exam.record import Record
from qgen.exam.workers import Workers
from qgen.exchange.roster import Student

log = logging.getLogger("qgen")


def issue_in_versions(plan: Plan, workers: Workers, *, pack: bool = False) -> Record:
    """Students take the versions in turn, so that neighbours on the list differ."""
    letters = ascii_uppercase[: plan.versions]
    given = {each.id: plan.held[each.id] for each in plan.students if each.id in plan.held}
    uses = Counter(given.values())
    for student in (each for each in plan.students if each.id not in given):
        given[student.id] = min(letters, key=uses.__getitem__)
        uses[given[student.id]] += 1
    kept = {(plan.held[student], n): variant for (student, n), variant in plan.kept.items()}
    sitters = [Student(letter, "") for letter in letters if uses[letter]]
    if len(sitters) < len(letters):
        log.warning(
            f"A version is drawn once a student has it, so there are only {len(sitters)} of the "
            f"{len(letters)}. For all of them, build at least {len(letters)} papers."
        )
    record = issue(replace(plan, students=sitters, kept=kept), workers, pack=pack)
    drawn = {paper.student: paper for paper in record.papers}
    papers = [
        drawn[given[id_]].model_copy(
            update={"student": id_, "name": name, "version": given[id_], "aliases": aliases}
        )
        for id_, name, aliases in plan.students
    ]
    return record.model_copy(update={"papers": papers})
