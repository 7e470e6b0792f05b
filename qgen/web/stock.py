"""Variants to practise on, drawn ahead so that nobody waits for one."""

from __future__ import annotations

import logging
import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db import close_old_connections
from django.db.models import Count, QuerySet

from qgen.errors import InputError
from qgen.practice.exercises import fingerprint
from qgen.web import jobs, publishing
from qgen.web.guards import Refused
from qgen.web.models import Card, Reserved, Sitting, Variant
from qgen.web.shelf import Shelved, card_of, shelf
from qgen.web.site import Site
from qgen.web.workshop import PRACTICE, Busy, Lane

_MOST_DRAWS, _IDLE_SECONDS = 6, 1.0
_AHEAD = Lane(1)
FAULTY = "This question cannot be set. Tell your lecturer."
HELD_BACK = (
    "An exam is using this question, so it cannot be practised until the exam's feedback is out."
)


def reserved() -> QuerySet[Reserved, dict[str, str]]:
    return Reserved.objects.filter(exam__released=False).values("fingerprint")  # type: ignore[return-value]


def is_reserved(own: str) -> bool:
    return reserved().filter(fingerprint=own).exists()


def fresh(shelved: Shelved, visitor: str) -> Variant:
    """One that nobody has had or, in a rush, one that this visitor has not."""
    free = (
        Variant.objects.filter(digest=shelved.digest)
        .exclude(fingerprint__in=reserved())
        .defer("page")
    )
    for variant in free.filter(spare=True)[:5]:
        if Variant.objects.filter(pk=variant.pk, spare=True).update(spare=False):
            return variant
    try:
        return _drawn(shelved, PRACTICE, spare=False)
    except Busy:
        recent = list(free.exclude(attempt__visitor=visitor).order_by("-pk")[:50])
        if not recent:
            raise
        return secrets.choice(recent)


def _drawn(shelved: Shelved, lane: Lane, *, spare: bool) -> Variant:
    """The seed is the server's own, so nobody can choose the values."""
    for _ in range(_MOST_DRAWS):
        try:
            page = lane.run(jobs.practice_page, shelved.template, secrets.token_hex(16))
        except InputError:
            raise Refused(409, "Not available", FAULTY) from None
        if not is_reserved(own := fingerprint(page.exercise.issued)):
            return Variant.objects.create(
                code=secrets.token_hex(6),
                name=shelved.template.name,
                digest=shelved.digest,
                fingerprint=own,
                spare=spare,
                page=page.packed(),
            )
    raise Refused(409, "Not available", HELD_BACK)


def keep_stocked() -> None:
    threading.Thread(target=_work_ahead, name="stock", daemon=True).start()


def _work_ahead() -> None:
    """One job at a time, which leaves a process free for whoever is waiting."""
    failed: set[object] = set()
    while True:
        try:
            close_old_connections()
            if not _next_job(failed):
                time.sleep(_IDLE_SECONDS)
        except Exception:
            logging.getLogger("django").exception("Working ahead failed.")
            time.sleep(10 * _IDLE_SECONDS)


def _next_job(failed: set[object]) -> bool:
    """Exam papers first, then figures, then variants. Whatever fails is left to be asked for."""
    unmade = Sitting.objects.filter(exam__released=False).exclude(sittingpage__kind="screen")
    for pk in unmade.order_by("exam__opens", "pk").values_list("pk", flat=True)[: len(failed) + 1]:
        if pk not in failed:
            with _trying(pk, failed):
                publishing.page_of(Sitting.objects.get(pk=pk), "screen", _AHEAD)
            return True
    if not (wanted := Site.current().stock):
        return False
    offered = [each for each in shelf().values() if each.digest not in failed]
    carded = set(Card.objects.values_list("digest", flat=True))
    counts = dict(Variant.objects.filter(spare=True).values_list("digest").annotate(Count("pk")))
    neediest = min(
        offered, key=lambda x: (x.digest in carded, counts.get(x.digest, 0)), default=None
    )
    if neediest is None or (neediest.digest in carded and counts.get(neediest.digest, 0) >= wanted):
        return False
    with _trying(neediest.digest, failed):
        if neediest.digest in carded:
            _drawn(neediest, _AHEAD, spare=True)
        else:
            card_of(neediest, _AHEAD)
    return True


@contextmanager
def _trying(what: object, failed: set[object]) -> Iterator[None]:
    failed.add(what)
    with suppress(InputError, Refused):
        with suppress(Busy):
            yield
        failed.discard(what)
