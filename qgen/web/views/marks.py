"""The lecturer's pages for marks: the review queue, overrides, release and downloads."""

from __future__ import annotations

import base64

from django.db.models import F
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from qgen.errors import InputError
from qgen.exam.folder import MARKS
from qgen.exam.links import link_to, new_token
from qgen.exam.overrides import OVERRIDES
from qgen.exam.result_files import DETAILS, REPORT, REVIEW, WORKBOOK
from qgen.marking.rules import per_cent
from qgen.results.marked import OWN_WORK
from qgen.results.outcomes import PENDING
from qgen.web import marking_job, overriding, publishing, results, times
from qgen.web.models import Exam, Result, Sitting
from qgen.web.views.exams import about, site_of
from qgen.web.views.files import download, uploaded
from qgen.web.views.forms import attempted, field
from qgen.web.workshop import LECTURERS

DOWNLOADS = {
    MARKS: "The marks",
    WORKBOOK: "The workbook",
    REPORT: "The class report",
    marking_job.ALL_FEEDBACK: "Every student's feedback",
    DETAILS: "Each answer, with its outcome",
    REVIEW: "What needs a person",
    marking_job.ANSWERS: "The answers, for qgen mark",
    OVERRIDES: "The overrides, for qgen mark",
}
_MOST_QUEUED = 50


def marks(request: HttpRequest, number: int) -> HttpResponse:
    own = get_object_or_404(Exam, pk=number)
    if request.method == "POST" and attempted(request, lambda: _changed(request, own)):
        return redirect("marks", number)
    own.refresh_from_db()
    results.refresh(own, LECTURERS)
    marked = Result.objects.filter(sitting__exam=own).order_by("sitting__place")
    rows = list(marked.values("sitting_id", "sitting__student", "sitting__name", "summary"))
    queue = [
        (row, item)
        for row in rows
        for item in row["summary"]["items"]
        if item["outcome"] in PENDING
    ]
    referred = [(row, each) for row in rows for each in row["summary"].get("referrals", ())]
    context = {
        "rows": rows,
        "queue": queue[:_MOST_QUEUED],
        "queued": len(queue),
        "referred": referred[:_MOST_QUEUED],
        "referrals": len(referred),
        "own_work": OWN_WORK,
        "older_marks": results.has_older_marks(own),
        "lapsed": overriding.lapsed(own),
        "downloads": DOWNLOADS.items(),
        "form": request.POST,
    }
    return render(
        request, "lecturer/marks.html", about(own) | context, status=400 if request.POST else 200
    )


def student(request: HttpRequest, number: int, place: int) -> HttpResponse:
    sitting = get_object_or_404(Sitting.objects.select_related("exam"), exam=number, pk=place)
    own = sitting.exam
    if request.method == "POST" and attempted(request, lambda: _changed_for(request, sitting)):
        return redirect("student", number, place)
    sitting.refresh_from_db()
    results.refresh(own, LECTURERS)
    context = {
        "sitting": sitting,
        "link": link_to(site_of(request, own), sitting.token),
        "extension": times.as_typed(sitting.extension, own.zone) if sitting.extension else "",
        "summary": Result.objects.get(sitting=sitting).summary,
        "cleared": sorted({x.item for x in sitting.override_set.all() if x.item.isdecimal()}),
        "receipts": [
            (x, times.shown(x.time, own.zone, seconds=True))
            for x in sitting.receipt_set.order_by("pk")
        ],
        "overrides": [
            (x, times.shown(x.time, own.zone)) for x in sitting.override_set.order_by("pk")
        ],
        "form": request.POST,
    }
    return render(
        request, "lecturer/student.html", about(own) | context, status=400 if request.POST else 200
    )


def result_file(request: HttpRequest, number: int, name: str) -> HttpResponse:
    own = get_object_or_404(Exam, pk=number)
    if name not in DOWNLOADS:
        raise Http404
    return download(name, LECTURERS.run(marking_job.result_file, results.inputs_of(own), name))


@require_POST
def gradebook(request: HttpRequest, number: int) -> HttpResponse:
    """The file comes on a page with its warnings, so that they are seen before it is uploaded."""
    own, context = get_object_or_404(Exam, pk=number), dict[str, object]()

    def fill() -> str:
        job = results.inputs_of(own), uploaded(request, "gradebook")[1], field(request, "column")
        name, content, said = LECTURERS.run(marking_job.upload_file, *job)
        context.update(file=name, content=base64.b64encode(content).decode(), warnings=said)
        return "The gradebook is filled in."

    if not attempted(request, fill):
        return redirect("marks", number)
    return render(request, "lecturer/gradebook.html", about(own) | context)


def _changed(request: HttpRequest, own: Exam) -> str:
    action, stored = field(request, "action"), Exam.objects.filter(pk=own.pk)
    if action == "override":
        place = field(request, "sitting")
        return _changed_for(
            request, get_object_or_404(Sitting, exam=own, pk=place if place.isdecimal() else 0)
        )
    if action == "release":
        results.refresh(own, LECTURERS)
        publishing.release(own)
        return "The feedback is released. Each student sees theirs at their link."
    if action == "withdraw":
        stored.update(released=False)
        return "The feedback is withdrawn."
    if action != "rules":
        raise InputError("this form is not known.")
    own.tolerance = per_cent(typed) if (typed := field(request, "tolerance")) else None
    own.dropped = field(request, "dropped")
    own.revision += 1  # so that the rehearsal, like the marking, takes no released mark as given
    results.rehearse(own, own.record, LECTURERS)
    stored.update(tolerance=own.tolerance, dropped=own.dropped, revision=F("revision") + 1)
    return "The class has been marked again."


def _changed_for(request: HttpRequest, sitting: Sitting) -> str:
    action = field(request, "action")
    if action == "extend":
        publishing.extend(sitting, field(request, "until"))
        return "The extension is set." if sitting.extension else "There is now no extension."
    if action == "link":
        Sitting.objects.filter(pk=sitting.pk).update(token=new_token())
        return "The old link no longer works. Send the student the new one."
    if action != "override":
        raise InputError("this form is not known.")
    results.refresh(sitting.exam, LECTURERS)
    given = (field(request, name) for name in ("item", "marks", "answer", "reason"))
    overriding.record(sitting, request.user.get_username(), *given)
    return f"Recorded for {sitting.student}."
