"""Practising on one variant."""

from __future__ import annotations

from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from qgen.practice.exercises import Exercise
from qgen.web import jobs, stock
from qgen.web.guards import ENGINE_WORK, Refused, limit
from qgen.web.jobs import PracticePage
from qgen.web.models import Attempt, Variant
from qgen.web.practice_page import boxes_of, context_of, read_back
from qgen.web.shelf import card_of, everything, shelf
from qgen.web.typing_in import newer, posted
from qgen.web.views.files import download
from qgen.web.visitors import for_visitors
from qgen.web.workshop import PRACTICE


@for_visitors
@require_safe
def fresh(request: HttpRequest, visitor: str, name: str) -> HttpResponse:
    if (shelved := shelf().get(name)) is None:
        raise Http404
    limit(ENGINE_WORK, "engine", visitor)
    if not shelved.template.built_in and card_of(shelved, PRACTICE).fault:
        raise Refused(409, "Not available", stock.FAULTY)
    variant = stock.fresh(shelved, visitor)
    Attempt.objects.get_or_create(visitor=visitor, variant=variant)
    return redirect("variant", name, variant.code)


@for_visitors
@require_http_methods(["GET", "HEAD", "POST"])
def question(request: HttpRequest, visitor: str, name: str, code: str) -> HttpResponse:
    variant, page = _variant(name, code)
    if request.method == "POST":
        with transaction.atomic():
            attempt = _typed_in(request, visitor, variant, page)
            before = attempt.checked
            place = _acted_on(request.POST.get("action", "check"), attempt, page)
            attempt.save()
        if attempt.checked != before:
            _score(attempt, page.exercise)
        return redirect(f"{request.path}#{place}")
    attempt = Attempt.objects.filter(visitor=visitor, variant=variant).first() or Attempt()
    link = request.build_absolute_uri(request.path)
    context = {"name": name, "link": link, "offered": name in everything()}
    return render(request, "practice.html", context | context_of(page, attempt))


@for_visitors
@require_POST
def save(request: HttpRequest, visitor: str, name: str, code: str) -> HttpResponse:
    variant, page = _variant(name, code)
    with transaction.atomic():
        (attempt := _typed_in(request, visitor, variant, page)).save()
    sent = {box: text for box, text in attempt.typed.items() if box in request.POST}
    return JsonResponse({"boxes": read_back(page, sent)})


@for_visitors
@require_safe
def solution(
    request: HttpRequest, visitor: str, name: str, code: str, pdf: bool = False
) -> HttpResponse:
    variant, page = _variant(name, code)
    limit(ENGINE_WORK, "engine", visitor)
    worked = PRACTICE.run(jobs.practice_solution, page.exercise, pdf=pdf)
    Attempt.objects.update_or_create({"saw_solution": True}, visitor=visitor, variant=variant)
    if pdf:
        return download(f"{name}-{code}.pdf", worked, inline=True)
    title = page.exercise.setup.title
    return render(
        request, "solution.html", {"title": title, "solution": worked.decode(), "name": name}
    )


def _variant(name: str, code: str) -> tuple[Variant, PracticePage]:
    """Checked on every request, because an exam may be published after a variant was drawn."""
    variant = get_object_or_404(Variant, name=name, code=code)
    if stock.is_reserved(variant.fingerprint):
        raise Refused(409, "Not available", stock.HELD_BACK)
    return variant, PracticePage.unpacked(bytes(variant.page))


def _typed_in(request: HttpRequest, visitor: str, variant: Variant, page: PracticePage) -> Attempt:
    typed = posted(request, boxes_of(page))
    attempt, _ = Attempt.objects.select_for_update().get_or_create(visitor=visitor, variant=variant)
    attempt.typed |= newer(request, typed, attempt.stamps)
    return attempt


def _acted_on(action: str, attempt: Attempt, page: PracticePage) -> str:
    """Returns the id of the place on the page that shows the result."""
    verb, _, letter = action.partition("-")
    if verb == "diagram" and page.diagram:
        attempt.drawn = attempt.typed
        return "diagram-result"
    if verb == "hint":
        due = (n for n, x in enumerate(page.steps) if x.letter == letter and n not in attempt.hints)
        if (step := next(due, None)) is not None:
            attempt.hints = [*attempt.hints, step]
            return f"step-{step}"
    attempt.checked = attempt.typed
    return f"part-1{letter}" if letter.isalpha() and len(letter) == 1 else "score"


def _score(attempt: Attempt, exercise: Exercise) -> None:
    """Outside any transaction: a wrong design is solved again, and SQLite has one writer."""
    if attempt.saw_solution:
        return
    verdicts = exercise.verdicts(attempt.checked)
    if any(each.outcome != "blank" for each in verdicts):
        earned, out_of = exercise.marks(verdicts)
        Attempt.objects.filter(pk=attempt.pk).update(score=float(earned / out_of))
