"""The home page, its figures, and a student's progress."""

from __future__ import annotations

from collections import defaultdict

from django.contrib.auth.decorators import login_not_required
from django.db import connection
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from qgen.practice.progress import Offer, by_topic, standings, suggestion
from qgen.web.models import Attempt
from qgen.web.shelf import card_of, shelf
from qgen.web.visitors import for_visitors
from qgen.web.workshop import FIGURES

_RECENT = 10


@for_visitors
@require_safe
def home(request: HttpRequest, visitor: str) -> HttpResponse:
    offers = [each.offer for each in shelf().values()]
    topics, chosen = by_topic(offers), request.GET.get("topic", "")
    # Unless a topic is chosen, each template is shown once, under its first.
    firsts = by_topic([each._replace(topics=each.topics[:1]) for each in offers])
    groups = {chosen: topics[chosen]} if chosen in topics else firsts
    context = {
        "topics": [(topic, _named(topic)) for topic in sorted(topics)],
        "chosen": chosen if chosen in topics else "",
        "groups": [(_named(topic), own) for topic, own in groups.items()],
        "next": suggestion(offers, _scores(visitor)),
    }
    return render(request, "home.html", context)


@for_visitors
@require_safe
def progress(request: HttpRequest, visitor: str) -> HttpResponse:
    offers, scores = {name: each.offer for name, each in shelf().items()}, _scores(visitor)
    attempts = Attempt.objects.filter(visitor=visitor).order_by("-started")
    recent = attempts.values_list("variant__name", "variant__code", "score")[:_RECENT]
    rows = sorted(standings([*offers.values()], scores), key=lambda x: (x.share is None, x.topic))
    context = {
        "standings": [(_named(x.topic), x, _per_cent(x.share)) for x in rows],
        "next": suggestion([*offers.values()], scores),
        "recent": [
            (name, code, offers.get(name, Offer(name, name, (), "")).title, _per_cent(score))
            for name, code, score in recent
        ],
    }
    return render(request, "progress.html", context)


@login_not_required
@require_safe
def figure(request: HttpRequest, name: str) -> HttpResponse:
    if (shelved := shelf().get(name)) is None or (card := card_of(shelved, FIGURES)).fault:
        raise Http404
    return HttpResponse(card.figure, "image/svg+xml", headers={"Cache-Control": "max-age=3600"})


@login_not_required
def robots(request: HttpRequest) -> HttpResponse:
    return HttpResponse("User-agent: *\nAllow: /$\nDisallow: /\n", "text/plain")


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    connection.cursor().execute("SELECT 1")
    return HttpResponse("ok\n", "text/plain")


def _scores(visitor: str) -> dict[str, list[float]]:
    scores: dict[str, list[float]] = defaultdict(list)
    attempts = Attempt.objects.filter(visitor=visitor).order_by("started")
    for name, score in attempts.values_list("variant__name", "score"):
        scores[name] += [] if score is None else [score]
    return scores


def _named(topic: str) -> str:
    return topic[:1].upper() + topic[1:].replace("-", " ")


def _per_cent(share: float | None) -> int | None:
    return None if share is None else round(100 * share)
