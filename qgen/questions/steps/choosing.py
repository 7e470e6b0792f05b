"""Which boxes a layout's heavy parts get, and what every item is then worth."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from qgen.questions.items import Part, Place, Request, item_at, parts_of, parts_requested
from qgen.questions.marks import weighted_marks
from qgen.questions.steps.candidates import ORDINATE, Chain, Pool, in_order_of_working
from qgen.questions.steps.sample import Sample, flaw
from qgen.questions.survey import survey
from qgen.questions.template import Template
from qgen.questions.variant import Variant
from qgen.structure.derived import Degree, Flexibility, SumTerm, SystemForce

HEAVY = Fraction(1, 5)
"""A part is heavy if each of its answers carries more than this share of the question's marks."""
_USUAL_SHARE = 0.08
"""Of the question's marks, what an item of a heavy part should carry."""
_FEWEST_BOXES, _MOST_BOXES = 3, 6
_ANSWER, _DESIGN, _UNBOXED = 2.0, 4.0, 1.5
"""The work in a part's last lines, and that which it keeps for each box that is not found."""
_MOST_FOR_WORK = Fraction(2, 25)
"""Of the question's marks, the most that each unit of work may carry."""
_MOST_COPIED = 0.2
"""The chance that a neighbour has the same value, above which a box is not asked."""
_COPYING_DELAY = 10
"""What that chance adds to a box's priority."""


@dataclass
class _Offer:
    """A pool, with the answer that it leads to and the boxes taken from it."""

    pool: Pool
    answer: str
    taken: list[str] = field(default_factory=list)


def parts_set(variant: Variant, question: int) -> list[Part]:
    """As a paper sets them: with boxes for the working, if the template is to have them."""
    if variant.template.steps:
        return parts_requested(variant, requests_with_boxes(variant.template), question)
    return parts_of(variant, survey(variant.template).asked, question)


def unfair_box(variant: Variant) -> str | None:
    """Why an item that the template does not ask is unfair, worded to follow a count of draws."""
    found = survey(variant.template)
    for number, requests in enumerate(requests_with_boxes(variant.template)):
        for place in ((number, x.text) for x in requests if x.text not in found.asked[number]):
            if reason := flaw(variant, place, item_at(variant, place), found.figures):
                return reason
    return None


@lru_cache(maxsize=256)
def requests_with_boxes(layout: Template) -> Sequence[Sequence[Request]]:
    """Each part's items, which are the same for every variant of the layout."""
    return _Chooser(layout).requests()


class _Chooser:
    """Takes boxes part by part, so that none repeats an item that is already in the question."""

    def __init__(self, layout: Template) -> None:
        self._layout, self._sample = layout, Sample(layout)
        self._steps = self._sample.variants[0].steps
        self._answers = [list(texts) for texts in self._sample.survey.asked]
        self._asked = [(n, text) for n, texts in enumerate(self._answers) for text in texts]

    def requests(self) -> list[list[Request]]:
        self._replace_degrees()
        chain, found = Chain(), []
        for number, (step, answers) in enumerate(zip(self._steps, self._answers, strict=True)):
            offers = [_Offer(pool, text) for text in answers for pool in chain.pools(step, text)]
            wanted = self._boxes_wanted(number)
            most_copied = max(_MOST_COPIED, *(self._sample.copied((number, x)) for x in answers))
            taken = 0
            while taken < wanted and self._take_best(number, offers, most_copied):
                taken += 1
            found.append(self._with_marks(number, offers, wanted - taken))
        return found

    def _boxes_wanted(self, number: int) -> int:
        share, count = (
            self._steps[number].table.marks / self._layout.marks,
            len(self._answers[number]),
        )
        if share / count <= HEAVY:
            return 0
        return min(max(round(share / _USUAL_SHARE) - count, _FEWEST_BOXES), _MOST_BOXES)

    def _take_best(self, number: int, offers: Sequence[_Offer], most_copied: float) -> bool:
        best: tuple[float, _Offer, str] | None = None
        for offer in sorted(offers, key=_priority):
            if best and _priority(offer) >= best[0]:
                break
            for rank, text in enumerate(self._open(number, offer.pool, most_copied)):
                priority = _priority(offer) + rank * 0.3
                priority += _COPYING_DELAY * self._sample.copied((number, text))
                if best is None or priority < best[0]:
                    best = priority, offer, text
        if best is None:
            return False
        _, offer, text = best
        offer.taken.append(text)
        self._asked.append((number, text))
        return True

    def _open(self, number: int, pool: Pool, most_copied: float) -> list[str]:
        """The first few of a pool that could be asked now."""
        found: list[str] = []
        for text in pool.texts:
            place = number, text
            usable = self._sample.can_be_asked(place) and self._sample.copied(place) <= most_copied
            if usable and not self._repeats(place):
                found.append(text)
            if len(found) == 3:
                break
        return found

    def _repeats(self, place: Place) -> bool:
        return any(self._sample.repeats(place, other) for other in self._asked)

    def _with_marks(self, number: int, offers: Sequence[_Offer], missing: int) -> list[Request]:
        step, answers = self._steps[number], self._answers[number]
        own_work = (_DESIGN if step.design else _ANSWER) + _UNBOXED * missing / len(answers)
        items: list[tuple[str, float]] = []
        for answer in answers:
            for offer in (each for each in offers if each.answer == answer):
                texts = in_order_of_working(step.case, offer.taken)
                items += ((text, offer.pool.work) for text in texts)
            items.append((answer, own_work))
        weights = [work for _, work in items]
        if len(items) == len(answers):
            shares = weighted_marks(step.table.marks, weights)
        else:
            # So that a lone ordinate does not take the marks of work that has no box.
            most = [self._layout.marks * min(HEAVY, _MOST_FOR_WORK * Fraction(x)) for x in weights]
            shares = weighted_marks(step.table.marks, weights, most)
        return [
            Request(text, marks, is_step=text not in answers)
            for (text, _), marks in zip(items, shares, strict=True)
        ]

    def _replace_degrees(self) -> None:
        """Naming the redundants gives their number away, so an ordinate is asked in its place.

        The part keeps its letter and its marks, to which other parts' words may refer.
        """
        if not self._names_redundants():
            return
        for number, (step, answers) in enumerate(zip(self._steps, self._answers, strict=True)):
            if step.design or not step.case.solution.redundants:
                continue
            others = [x for x in answers if not isinstance(step.case.asked(x), Degree)]
            self._answers[number] = others or self._in_place_of_degree(number) or answers

    def _names_redundants(self) -> bool:
        for number, (step, answers) in enumerate(zip(self._steps, self._answers, strict=True)):
            asked = [] if step.design else [step.case.asked(text) for text in answers]
            of_systems = any(isinstance(x, SystemForce | Flexibility | SumTerm) for x in asked)
            if step.case.solution.redundants and (of_systems or self._boxes_wanted(number)):
                return True
        return False

    def _in_place_of_degree(self, number: int) -> list[str]:
        step = self._steps[number]
        pools = Chain().pools(step, step.case.solution.redundants[0].text)
        for pool in sorted(pools, key=lambda each: each.work != ORDINATE):
            if texts := self._open(number, pool, most_copied=1):
                text = min(texts, key=lambda each: self._sample.copied((number, each)))
                self._asked.append((number, text))
                return [text]
        return []


def _priority(offer: _Offer) -> float:
    return offer.pool.priority + offer.pool.spacing * len(offer.taken)
