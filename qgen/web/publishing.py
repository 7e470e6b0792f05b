"""Putting a built exam on the site, and changing when it can be sat."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from datetime import datetime
from functools import partial

from django.db import transaction
from django.db.models import F, Max
from django.utils import timezone

from qgen.document.blocks import prose, spelled
from qgen.errors import InputError, counted
from qgen.exam.links import link_to, new_token
from qgen.exam.record import IssuedPaper, Record
from qgen.exam.workers import Workers
from qgen.exchange.tables import as_text, csv_bytes
from qgen.practice.exercises import fingerprint
from qgen.web import jobs, times
from qgen.web.models import Exam, Reserved, Sitting, SittingPage
from qgen.web.site import Site
from qgen.web.workshop import Lane


@transaction.atomic
def publish(record: Record, opens: str, closes: str, zone: str) -> Exam:
    exam = Exam()
    set_times(exam, opens, closes, zone)
    if exam.closes <= timezone.now():
        raise InputError("the closing time has passed already. Give a later one.")
    add_papers(exam, record)
    return exam


def publish_with_pages(
    record: Record, opens: str, closes: str, zone: str, workers: Workers
) -> Exam:
    """Sets every paper first, which the server otherwise does in the background."""
    with transaction.atomic():  # so that a fault is found before the long wait
        publish(record, opens, closes, zone)
        transaction.set_rollback(True)
    setting = partial(jobs.exam_page, record.without_papers(), kind="screen")
    pages = list(workers.map(setting, record.papers, "Setting papers", least=8))
    with transaction.atomic():
        exam = publish(record, opens, closes, zone)
        SittingPage.objects.bulk_create(
            SittingPage(sitting_id=pk, kind="screen", content=page)
            for pk, page in zip(exam.sitting_set.values_list("pk", flat=True), pages, strict=True)
        )
    return exam


def set_times(exam: Exam, opens: str, closes: str, zone: str) -> None:
    _check_unreleased(exam)
    exam.zone = times.zone_named(zone)
    exam.opens, exam.closes = times.moment(opens, exam.zone), times.moment(closes, exam.zone)
    if exam.closes <= exam.opens:
        raise InputError("the exam must close after it opens.")
    exam.save(update_fields=["zone", "opens", "closes"] if exam.pk else None)


@transaction.atomic
def move(exam: Exam, opens: str, closes: str, zone: str) -> str:
    """An extension keeps its length if the exam closes later, and is never cut short."""
    before, extended = exam.closes, exam.sitting_set.filter(extension__gt=exam.closes)
    set_times(exam, opens, closes, zone)
    if exam.closes == before or not (count := extended.count()):
        return "The times are changed."
    if exam.closes < before:
        return f"The times are changed. Check the {counted(count, 'extension')}, left as before."
    extended.update(extension=F("extension") + (exam.closes - before))
    return f"The times are changed, and {counted(count, 'extension')} moved as far."


@transaction.atomic
def add_papers(exam: Exam, record: Record) -> int:
    """From a first or a later build. Returns how many students are new."""
    _check_unreleased(exam)
    sittings = {each.student: each for each in exam.sitting_set.all()}
    _check_continues(exam, record, sittings)
    if sittings and (exam.record.look, exam.record.marking) != (record.look, record.marking):
        SittingPage.objects.filter(sitting__exam=exam).delete()
    exam.title, exam.revision = spelled(prose(record.title)), exam.revision + 1
    exam.head = record.without_papers().model_dump_json()
    exam.save(update_fields=["title", "head", "revision"])
    for paper in (x for x in record.papers if x.student in sittings):
        if (own := sittings[paper.student]).issued != paper:
            Sitting.objects.filter(pk=own.pk).update(name=paper.name, paper=_stored(paper))
            own.sittingpage_set.exclude(kind="screen").delete()
    late = [paper for paper in record.papers if paper.student not in sittings]
    check_unpublished([x.token for x in late if x.token], "these papers' links")
    Sitting.objects.bulk_create(
        Sitting(
            exam=exam,
            place=place,
            student=x.student,
            name=x.name,
            token=x.token or new_token(),
            paper=_stored(x),
        )
        for place, x in enumerate(late, len(sittings))
    )
    prints = {fingerprint(variant) for paper in late for variant in paper.questions}
    Reserved.objects.bulk_create(Reserved(exam=exam, fingerprint=each) for each in prints)
    return len(late)


def check_unpublished(tokens: Sequence[str], what: str) -> None:
    if taken := Sitting.objects.filter(token__in=tokens[:500]).first():
        raise InputError(
            f"{what} belong to the published exam '{taken.exam.title}'. To change its times or "
            "add students, open it on the site, at /lecturer/."
        )


def _stored(paper: IssuedPaper) -> str:
    return paper.model_dump_json(exclude_defaults=True)


def _check_continues(exam: Exam, record: Record, sittings: dict[str, Sitting]) -> None:
    if not record.papers or len({x.student for x in record.papers}) < len(record.papers):
        raise InputError("the record is damaged: it must have one paper for each student.")
    if not sittings:
        return
    papers = {paper.student: paper for paper in record.papers}
    changed = [
        s
        for s, x in sittings.items()
        if s not in papers or papers[s].questions != x.issued.questions
    ]
    if changed or record.marking.printed != exam.record.marking.printed:
        whose = f" of {changed[0]}" if changed else ""
        raise InputError(
            f"this record does not have the paper{whose} as published. Publish it as a new exam."
        )
    if any(papers[s].token not in (x.issued.token, x.token, "") for s, x in sittings.items()):
        raise InputError(
            "this record prints other links than those published. Publish it as a new exam."
        )


def extend(sitting: Sitting, until: str) -> None:
    """An empty time takes the extension away."""
    exam = sitting.exam
    _check_unreleased(exam)
    sitting.extension = times.moment(until, exam.zone) if until.strip() else None
    if sitting.extension and sitting.extension <= exam.closes:
        raise InputError(f"an extension must end after {times.shown(exam.closes, exam.zone)}.")
    sitting.save(update_fields=["extension"])


def last_closing(exam: Exam) -> datetime:
    latest: datetime | None = exam.sitting_set.aggregate(last=Max("extension"))["last"]
    return max(latest or exam.closes, exam.closes)


def release(exam: Exam) -> None:
    if (last := last_closing(exam)) > timezone.now():
        raise InputError(f"somebody can still answer until {times.shown(last, exam.zone)}.")
    Exam.objects.filter(pk=exam.pk).update(released=True)


def remove(exam: Exam) -> None:
    if count := exam.sitting_set.filter(saves__gt=0).count():
        raise InputError(
            f"{counted(count, 'student')} saved answers, so the exam cannot be removed."
        )
    exam.delete()


def _check_unreleased(exam: Exam) -> None:
    if exam.released:
        raise InputError("the feedback is released. Withdraw it first.")


def address_of(exam: Exam, otherwise: str) -> str:
    return Site.current().public_url or exam.record.look.paper.site or otherwise


def links_csv(exam: Exam, site: str) -> bytes:
    rows = (
        [
            as_text(x.student),
            as_text(x.name),
            as_text(next((a for a in x.issued.aliases if "@" in a), "")),
            link_to(site, x.token),
        ]
        for x in exam.sitting_set.all()
    )
    return csv_bytes([["student", "name", "email", "link"], *rows])


def page_of(sitting: Sitting, kind: str, lane: Lane) -> bytes:
    """Made on first use, if it has not been made ahead."""
    page = SittingPage.objects.filter(sitting=sitting, kind=kind).first()
    if page is None:
        content = lane.run(jobs.exam_page, sitting.exam.record, sitting.issued, kind)
        page, _ = SittingPage.objects.get_or_create(
            sitting=sitting, kind=kind, defaults={"content": content}
        )
    return zlib.decompress(page.content)
