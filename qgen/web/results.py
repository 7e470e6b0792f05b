"""Keeping each sitting's result up to date with its answers and overrides."""

from __future__ import annotations

import os

from django.db import transaction
from django.db.models import Max, Sum

from qgen.errors import InputError
from qgen.exam.marking_options import MarkingOptions
from qgen.exam.overrides import marks_written
from qgen.exam.record import Record
from qgen.marking.labels import question_of
from qgen.marking.scheme import EDITION
from qgen.results.standing import Standing, StandingMark
from qgen.web import marking_job, overriding
from qgen.web.models import Exam, Override, Result
from qgen.web.site import Site
from qgen.web.workshop import Lane


def _options_of(exam: Exam) -> MarkingOptions:
    dropped = exam.dropped.replace(",", " ").split()
    return MarkingOptions(exam.tolerance, dropped, pdf=False, standing=_released_marks(exam))


def _released_marks(exam: Exam) -> Standing:
    """Those that students have seen, less any question that a lecturer has since had marked again.

    They are given to the marker, so that upgrading qgen changes no page and no download by itself.
    """
    if not (exam.released and exam.marked):
        return {}
    revision, _, last_override, *_ = exam.marked.split()
    if int(revision) != exam.revision:
        return {}
    since = Override.objects.filter(sitting__exam=exam)
    if last_override.isdecimal():
        since = since.filter(pk__gt=int(last_override))
    # A mark changes only its own item, but a new reading carries into later answers.
    reopened = {(x.sitting_id, question_of(x.item)) for x in since if x.answer or not x.marks}
    standing = {}
    results = Result.objects.filter(sitting__exam=exam)
    for sitting, student, summary in results.values_list("sitting", "sitting__student", "summary"):
        standing[student] = {
            item["label"]: StandingMark(item["outcome"], marks_written(item["marks"]), item["why"])
            for item in summary["items"]
            if (sitting, question_of(item["label"])) not in reopened
        }
    return standing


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
    return f"{exam.revision} {saves} {override} {_marker_of(exam)}".strip()


def has_older_marks(exam: Exam) -> bool:
    return _marker_of(exam) != str(EDITION)


def _marker_of(exam: Exam) -> str:
    """The edition that gave its marks. Those that stand after release are still an older one's."""
    revision, _, _, edition = [*exam.marked.split(), "", "", "", ""][:4]
    if exam.released and revision == str(exam.revision):
        return edition
    return str(EDITION)
