"""A student's own page of an exam. The link is their only credential, so it needs no cookie."""

from __future__ import annotations

import secrets
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST, require_safe

from qgen.practice.screens import Screen
from qgen.web import publishing, results, times
from qgen.web.guards import ENGINE_WORK, REQUESTS, SUBMISSIONS, WRONG_LINKS, Refused, address, limit
from qgen.web.models import Receipt, Result, Sitting
from qgen.web.turns import in_turn
from qgen.web.typing_in import echoes, filled, newer, posted
from qgen.web.views.files import download
from qgen.web.workshop import EXAMS


@login_not_required
@require_safe
def paper(request: HttpRequest, token: str) -> HttpResponse:
    sitting = _sitting(request, token)
    context = _about(sitting)
    if context["state"] == "released":
        results.refresh(sitting.exam, EXAMS)
        context["feedback"] = Result.objects.get(sitting=sitting).feedback
    elif context["state"] != "waiting":
        context |= _questions(sitting)
    return render(request, "sitting.html", context)


@login_not_required
@csrf_exempt
@require_POST
@in_turn()
def save(request: HttpRequest, token: str) -> HttpResponse:
    sitting = _sitting(request, token)
    _save(request, sitting)
    read = echoes(sitting.unschemed.items, sitting.answers, sitting.exam.record.marking.decimal)
    return JsonResponse({"boxes": read, "seconds": _seconds_left(sitting)})


@login_not_required
@csrf_exempt
@require_POST
@in_turn()
def submit(request: HttpRequest, token: str) -> HttpResponse:
    """Under a limit of its own, so that fast typing cannot stop a submission."""
    sitting = _sitting(request, token, submitting=True)
    _save(request, sitting)
    code = "-".join(secrets.token_hex(2).upper() for _ in range(3))
    Receipt.objects.create(sitting=sitting, code=code, answers=sitting.answers)
    return redirect("receipt", token)


@login_not_required
@require_safe
@in_turn()
def receipt(request: HttpRequest, token: str) -> HttpResponse:
    sitting = _sitting(request, token)
    context = _about(sitting)
    if (last := context["receipt"]) is None:
        return redirect("sitting", token)
    items = sitting.unschemed.items
    read = echoes(items, last.answers, sitting.exam.record.marking.decimal)
    rows = [(x.label, last.answers.get(x.label, "").strip(), read.get(x.label)) for x in items]
    return render(request, "receipt.html", context | {"rows": rows})


@login_not_required
@require_safe
def solution(request: HttpRequest, token: str, pdf: bool = False) -> HttpResponse:
    sitting = _sitting(request, token)
    if sitting.state != "released":
        raise Refused(403, "Not yet", "The solution has not been released.")
    limit(ENGINE_WORK, "engine", token)
    worked = publishing.page_of(sitting, "pdf" if pdf else "solution", EXAMS)
    if pdf:
        return download("solution.pdf", worked, inline=True)
    context = {"title": sitting.exam.title, "solution": worked.decode(), "exam": True}
    return render(request, "solution.html", context)


def _sitting(request: HttpRequest, token: str, *, submitting: bool = False) -> Sitting:
    if (sitting := Sitting.with_token(token)) is None:
        limit(WRONG_LINKS, "wrong links", address(request))
        raise Http404
    limit(SUBMISSIONS if submitting else REQUESTS, "sitting", token)
    return sitting


def _save(request: HttpRequest, sitting: Sitting) -> None:
    """Committed before any reply is sent."""
    if (state := sitting.state) != "open":
        when = "has not opened" if state == "waiting" else "has closed"
        raise Refused(403, "Not saved", f"The exam {when}, so this was not saved.")
    typed = posted(request, [item.label for item in sitting.unschemed.items])
    # The row is not locked. If another worker's save comes between, this one starts again.
    while changes := newer(request, typed, sitting.stamps):
        sitting.answers |= changes
        unchanged = Sitting.objects.filter(pk=sitting.pk, saves=sitting.saves)
        if unchanged.update(
            answers=sitting.answers,
            stamps=sitting.stamps,
            saves=sitting.saves + 1,
            saved=timezone.now(),
        ):
            return
        sitting.refresh_from_db(fields=["answers", "stamps", "saves"])


def _about(sitting: Sitting) -> dict[str, Any]:
    """Names each thing that a template may use, so that none can reach the paper's keys."""
    exam, last = sitting.exam, sitting.receipt_set.order_by("-pk").first()
    return {
        "exam": True,
        "title": exam.title,
        "student": sitting.student,
        "name": sitting.name,
        "token": sitting.token,
        "code": sitting.unschemed.code,
        "large_print": exam.record.look.is_large_for(sitting.student),
        "state": sitting.state,
        "zone": exam.zone,
        "opens": times.shown(exam.opens, exam.zone),
        "closes": times.shown(sitting.closes, exam.zone),
        "extended": sitting.closes > exam.closes,
        "seconds": _seconds_left(sitting),
        "receipt": last,
        "submitted": last and times.shown(last.time, exam.zone, seconds=True),
        "changed": last and last.answers != sitting.answers,
    }


def _seconds_left(sitting: Sitting) -> int:
    """Until it opens, or else until it closes."""
    now, opens = timezone.now(), sitting.exam.opens
    return max(int(((opens if now < opens else sitting.closes) - now).total_seconds()), 0)


def _questions(sitting: Sitting) -> dict[str, Any]:
    screen = Screen.model_validate_json(publishing.page_of(sitting, "screen", EXAMS))
    typed = sitting.answers
    read = echoes(sitting.unschemed.items, typed, sitting.exam.record.marking.decimal)
    questions = [
        {
            "screen": own,
            "number": number,
            "parts": [{"part": x, "boxes": filled(x.boxes, typed, read)} for x in own.parts],
        }
        for number, own in enumerate(screen.questions, 1)
    ]
    return {"screen": screen, "questions": questions}
