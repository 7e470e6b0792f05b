"""The lecturer's pages for publishing exams and watching them being sat."""

from __future__ import annotations

from pathlib import Path

from django.db.models import Count, Max, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from qgen.errors import InputError, Located, counted
from qgen.exam.record import Record, record_from
from qgen.files import plain_text
from qgen.web import jobs, publishing, results, times
from qgen.web.models import Exam
from qgen.web.views.files import download, uploaded
from qgen.web.views.forms import attempted, field
from qgen.web.workshop import LECTURERS


def exams(request: HttpRequest) -> HttpResponse:
    def publish() -> str:
        when = (field(request, name) for name in ("opens", "closes", "zone"))
        made.append(publishing.publish(_record(request), *when))
        return "The exam is published. Send each student their link."

    made: list[Exam] = []
    if request.method == "POST" and attempted(request, publish):
        return redirect("exam", made[0].pk)
    listed = Exam.objects.defer("head", "notes").order_by("-opens")
    counts = listed.annotate(
        size=Count("sitting"), started=Count("sitting", filter=Q(sitting__saves__gt=0))
    )
    rows = [(each, times.shown(each.opens, each.zone), _stage(each)) for each in counts]
    context = {"rows": rows, "zones": times.zones(), "form": request.POST}
    return render(request, "lecturer/exams.html", context, status=400 if request.POST else 200)


def exam(request: HttpRequest, number: int) -> HttpResponse:
    own = get_object_or_404(Exam, pk=number)
    action = field(request, "action")
    if request.method == "POST":
        if attempted(request, lambda: _changed(request, own, action)):
            return redirect("exams") if action == "remove" else redirect("exam", number)
        own = get_object_or_404(Exam, pk=number)
    sittings = (
        own.sitting_set.defer("paper").annotate(submitted=Max("receipt__time")).order_by("place")
    )
    rows = [
        {
            "sitting": each,
            "answered": sum(bool(text.strip()) for text in each.answers.values()),
            **{
                name: time and times.shown(time, own.zone)
                for name, time in (
                    ("submitted", each.submitted),
                    ("extension", each.extension),
                    ("saved", each.saved),
                )
            },
        }
        for each in sittings
    ]
    typed = {name: times.as_typed(getattr(own, name), own.zone) for name in ("opens", "closes")}
    context = {
        "rows": rows,
        "submitted": sum(bool(row["submitted"]) for row in rows),
        "started": sum(bool(row["answered"]) for row in rows),
        "zones": times.zones(),
        "form": request.POST if action == "times" else typed | {"zone": own.zone},
    }
    return render(
        request, "lecturer/exam.html", about(own) | context, status=400 if request.POST else 200
    )


def links(request: HttpRequest, number: int) -> HttpResponse:
    own = get_object_or_404(Exam, pk=number)
    return download("links.csv", publishing.links_csv(own, site_of(request, own)))


def site_of(request: HttpRequest, own: Exam) -> str:
    return publishing.address_of(own, request.build_absolute_uri("/").rstrip("/"))


def about(own: Exam) -> dict[str, object]:
    """For the head of each of an exam's pages."""
    window = [times.shown(each, own.zone) for each in (own.opens, own.closes)]
    return {"own": own, "stage": _stage(own), "window": window}


def _stage(own: Exam) -> str:
    if own.released or (now := timezone.now()) < own.opens:
        return "Feedback released" if own.released else "Not open yet"
    if now < own.closes:
        return "Open"
    return "Open for extensions" if now < publishing.last_closing(own) else "Closed"


def _changed(request: HttpRequest, own: Exam, action: str) -> str:
    if action == "times":
        return publishing.move(own, *(field(request, name) for name in ("opens", "closes", "zone")))
    if action == "papers":
        if (record := _record(request)).marking != own.record.marking:
            results.rehearse(own, record, LECTURERS)
        added = counted(publishing.add_papers(own, record), "student")
        return f"{added} added. The names, instructions and rules are now those of this record."
    if action == "remove":
        publishing.remove(own)
        return "The exam is removed."
    raise InputError("this form is not known.")


def _record(request: HttpRequest) -> Record:
    name, content = uploaded(request, "record")
    with Located(name):
        record = record_from(plain_text(content, None, Path(name)))
        for paper in record.papers[:1]:  # so that one that cannot be shown is refused now
            LECTURERS.run(jobs.exam_page, record.without_papers(), paper, "screen")
    return record
