"""Keeping each sitting's result up to date with its answers and overrides."""

from __future__ import annotations

import os

from django.db import transaction
from django.db.models import Max, Sum

from qgen.errors import InputError
from qgen.exam.marking_options import MarkingOptions
from qgen.exam.record import Record
from qgen.web import marking_job, overriding
from qgen.web.models import Exam, Override, Result
from qgen.web.site import Site
from qgen.web.workshop import Lane


def _options_of(exam: Exam) -> MarkingOptions:
    return MarkingOptions(exam.tolerance, exam.dropped.replace(",", " ").split(), pdf=False)


def inputs_of(exam: Exam) -> marking_job.Inputs:
    sittings = list(exam.sitting_set.values_list("student", "paper", "answers"))
    return marking_job.Inputs(
        folder=Site.current().data / "marking" / str(exam.pk),
        head=exam.record,
        papers=[paper for _, paper, _ in sittings],
        answers={student: answers for student, _, answers in sittings},
        overrides=overriding.standing(exam),
        options=_options_of(exam),
    )


def rehearse(exam: Exam, head: Record, lane: Lane) -> None:
    """Refuses rules, not yet saved, under which the class could not be marked."""
    inputs = inputs_of(exam)._replace(head=head.without_papers())
    try:
        lane.run(marking_job.outcome, inputs)
    except InputError as error:
        words = str(error).replace(f"{inputs.folder}{os.sep}", "")
        raise InputError(words.removeprefix("--drop: ")) from None


def refresh(exam: Exam, lane: Lane) -> None:
    """Marks the class again, if anything has changed since it was last marked."""
    if (stamp := _stamp(exam)) == exam.marked:
        return
    summaries, feedback, notes = lane.run(marking_job.outcome, inputs_of(exam))
    ids = dict(exam.sitting_set.values_list("student", "pk"))
    with transaction.atomic():
        Exam.objects.select_for_update().get(pk=exam.pk)
        Result.objects.filter(sitting__exam=exam).delete()
        Result.objects.bulk_create(
            Result(sitting_id=ids[student], summary=summary, feedback=feedback.get(student, ""))
            for student, summary in summaries.items()
        )
        Exam.objects.filter(pk=exam.pk).update(marked=stamp, notes=notes)
    exam.marked, exam.notes = stamp, notes


def _stamp(exam: Exam) -> str:
    saves = exam.sitting_set.aggregate(all=Sum("saves"))["all"]
    override = Override.objects.filter(sitting__exam=exam).aggregate(last=Max("pk"))["last"]
    return f"{exam.revision} {saves} {override}"
