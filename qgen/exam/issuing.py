"""Giving each student a fair, checked variant of each question that nobody else has."""

from __future__ import annotations

import hashlib
import logging
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from qgen.errors import Located, counted
from qgen.exam.copying import MOST_COPIED, copied_share
from qgen.exam.entries import issued_variant
from qgen.exam.plan import Plan
from qgen.exam.record import (
    IssuedPaper,
    IssuedVariant,
    Record,
    StoredTemplate,
    packed,
    structure_json,
)
from qgen.exam.schemes import with_scheme
from qgen.exam.workers import Workers
from qgen.questions.attempts import NoVariantError
from qgen.questions.fairness import fair_draws
from qgen.questions.rounding import FIGURES
from qgen.questions.variant import Variant

log = logging.getLogger("qgen")

_MOST_REDRAWS = 1000
_SMALL_CLASS = 10
"""Up to this size, one chance match would set off the warning about copying."""


class _Request(NamedTuple):
    student: str
    question: int
    place: int
    template: StoredTemplate
    seed: str
    pack: bool


def issue(plan: Plan, workers: Workers, *, pack: bool = False) -> Record:
    """Each student draws from a stream of their own, so that drawing can run in parallel.

    With `pack`, each new variant is held `packed`.
    """
    requests = [
        _request(plan, student.id, question, pack)
        for question in range(1, len(plan.questions) + 1)
        for student in plan.students
        if (student.id, question) not in plan.kept
    ]
    stock = _Stock(plan)
    firsts = workers.map(_first_choice, requests, "Drawing variants")
    for request, first in zip(requests, firsts, strict=True):
        with Located(f"question {request.question}: {request.template.name}"):
            stock.give(request, first)
    numbers = range(1, len(plan.questions) + 1)
    papers = [
        IssuedPaper(
            student=id_,
            name=name,
            aliases=aliases,
            questions=[stock.given[id_, n] for n in numbers],
        )
        for id_, name, aliases in plan.students
    ]
    for question in dict.fromkeys(request.question for request in requests):
        _warn_about(question, [paper.questions[question - 1] for paper in papers], stock)
    questions = [list(templates) for templates in plan.questions]
    return Record(
        title=plan.title,
        seed=plan.seed,
        questions=questions,
        papers=papers,
        versions=plan.versions,
        look=plan.look,
        marking=plan.marking,
    )


def _request(plan: Plan, student: str, question: int, pack: bool) -> _Request:
    seed, templates = f"{plan.seed}/{question}/{student}", plan.questions[question - 1]
    place = random.Random(f"{seed}/template").randrange(len(templates))
    return _Request(student, question, place, templates[place], seed, pack)


def _first_choice(request: _Request) -> IssuedVariant | NoVariantError:
    try:
        return next(_choices(request))
    except NoVariantError as error:
        return error


def _choices(request: _Request) -> Iterator[IssuedVariant]:
    variants = fair_draws(request.template.read(), request.seed)
    return (_checked(variant, request) for variant in variants)


def _checked(variant: Variant, request: _Request) -> IssuedVariant:
    with Located(request.template.name):
        issued = issued_variant(variant, request.question, request.place)[0]
        issued = with_scheme(issued, variant, request.question)
        return packed(issued) if request.pack else issued


def _identity(variant: IssuedVariant) -> str:
    """Draws that differ only in a parameter that nothing uses are one variant."""
    answers = [(x.name, x.expression or str(x.value)) for x in variant.items if not x.is_step]
    return hashlib.sha256(f"{structure_json(variant)}{answers}".encode()).hexdigest()


def _source(template: StoredTemplate) -> tuple[str, bool]:
    """All that decides which variants are fair."""
    return template.text, template.steps


class _Stock:
    """Who has which variant."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.given: dict[tuple[str, int], IssuedVariant] = {}
        self.uses: Counter[str] = Counter()
        self._uses_in: Counter[tuple[int, str]] = Counter()
        self._known: dict[tuple[str, bool], dict[str, IssuedVariant]] = {}
        self._used_up: set[tuple[str, bool]] = set()
        students = {student.id for student in plan.students}
        for (student, question), variant in plan.kept.items():
            if student in students:
                self._note(student, question, variant)

    def give(self, request: _Request, first: IssuedVariant | NoVariantError) -> None:
        if isinstance(first, NoVariantError) and _source(request.template) not in self._known:
            raise first
        if isinstance(first, NoVariantError) or self.uses[_identity(first)]:
            first = self._unused(request) or self._least_used(request)
        self._note(request.student, request.question, first)

    def _unused(self, request: _Request) -> IssuedVariant | None:
        """From the student's template, or failing that from another that the question offers."""
        for option in self._options(request):
            if _source(option.template) not in self._used_up:
                with suppress(NoVariantError):
                    for variant in islice(_choices(option), _MOST_REDRAWS):
                        if not self.uses[_identity(variant)]:
                            return variant
                self._used_up.add(_source(option.template))
        return None

    def _options(self, request: _Request) -> list[_Request]:
        templates = enumerate(self.plan.questions[request.question - 1])
        others = (request._replace(place=n, template=t) for n, t in templates if n != request.place)
        return [request, *others]

    def _least_used(self, request: _Request) -> IssuedVariant:
        numbers = range(1, len(self.plan.questions) + 1)
        own = {_identity(v) for n in numbers if (v := self.given.get((request.student, n)))}
        known = (
            (option, identity, variant)
            for option in self._options(request)
            for identity, variant in self._known.get(_source(option.template), {}).items()
        )

        def wear(entry: tuple[_Request, str, IssuedVariant]) -> tuple[bool, int, int]:
            return entry[1] in own, self._uses_in[request.question, entry[1]], self.uses[entry[1]]

        option, _, variant = min(known, key=wear)
        return _checked(Variant.picked(option.template.read(), variant.picks), option)

    def _note(self, student: str, question: int, variant: IssuedVariant) -> None:
        identity = _identity(variant)
        self.given[student, question] = variant
        self.uses[identity] += 1
        self._uses_in[question, identity] += 1
        source = _source(self.plan.questions[question - 1][variant.template])
        self._known.setdefault(source, {})[identity] = variant


def _warn_about(question: int, variants: Sequence[IssuedVariant], stock: _Stock) -> None:
    holder = "version" if stock.plan.versions else "student"
    identities = {_identity(variant) for variant in variants}
    if any(stock.uses[identity] > 1 for identity in identities):
        log.warning(
            f"Question {question} has too few fair variants: {len(identities)} for "
            f"{counted(len(variants), holder)}. They are reused evenly. Widen its ranges."
        )
    elif len(variants) > _SMALL_CLASS and (share := copied_share(variants)) > MOST_COPIED:
        log.warning(f"Copying another student's answers earns {share:.0%} of question {question}.")
    if (figures := max(variant.figures for variant in variants)) > FIGURES:
        log.warning(
            f"Question {question} has an answer that is a small difference of large terms, so the "
            f"papers tell students to keep {figures} significant figures."
        )
