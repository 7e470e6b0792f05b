"""Picking the boxes of one layout from the values that its working passes through."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from qgen.questions.steps.candidates import ORDINATE, Chain, Pool, in_order_of_working
from qgen.questions.steps.sample import Sample
from qgen.questions.template import Template
from qgen.structure.derived import Degree, Flexibility, SumTerm, SystemForce

HEAVY = Fraction(1, 5)
"""A part is heavy if each of its answers carries more than this share of the question's marks."""
_USUAL_SHARE = 0.08
"""Of the question's marks, what an item of a heavy part should carry."""
_FEWEST_BOXES, _MOST_BOXES = 3, 6
_ANSWER, _DESIGN, _UNBOXED = 2.0, 4.0, 1.5
"""The work in a part's last lines, and that which it keeps for each box that is not taken."""
_MOST_COPIED = 0.2
"""The chance that a neighbour has the same value, above which a box is not asked."""
_MOST_COPIED_AT_A_PINCH = 0.35
"""The same, for a part that would otherwise have no box."""
_COPYING_DELAY, _RANK_DELAY = 10, 0.3
"""What that chance, and each place down its pool, add to a box's priority."""
_SHORT_LIST = 3


class Chosen(NamedTuple):
    """An item of a part, before the part's marks are shared out."""

    text: str
    work: float
    is_step: bool


class _Standard(NamedTuple):
    """What a value must meet, beyond being fair, to be worth a box."""

    most_copied: float
    may_be_given: bool = False
    """Whether it may equal a length or a load on the paper, as a cantilever's lever arm does."""


@dataclass
class _Offer:
    """A pool, with the answer that it leads to and the boxes taken from it."""

    pool: Pool
    answer: str
    taken: list[str] = field(default_factory=list)

    @property
    def priority(self) -> float:
        return self.pool.priority + self.pool.spacing * len(self.taken)


class Chooser:
    """Takes boxes part by part, so that none repeats an item that is already in the question."""

    def __init__(self, layout: Template, sample: Sample) -> None:
        self._layout, self._sample = layout, sample
        self._steps = sample.variants[0].steps
        self._answers = [list(texts) for texts in sample.survey.asked]
        self._asked = [(n, text) for n, texts in enumerate(self._answers) for text in texts]

    def items(self, limits: dict[int, int]) -> list[list[Chosen]]:
        """Of each part. `limits` has the most boxes that some may take, by their places."""
        self._replace_degrees()
        chain, found = Chain(), []
        for number, (step, answers) in enumerate(zip(self._steps, self._answers, strict=True)):
            offers = [_Offer(pool, text) for text in answers for pool in chain.pools(step, text)]
            wanted = self._boxes_wanted(number)
            # A box need not vary more than the answer that it takes its marks from.
            most_copied = max(_MOST_COPIED, *(self._sample.copied((number, x)) for x in answers))
            limit = limits.get(number, wanted)
            taken = self._take(limit, number, offers, _Standard(most_copied))
            if not taken:
                most_copied = max(most_copied, _MOST_COPIED_AT_A_PINCH)
                taken = self._take(limit, number, offers, _Standard(most_copied, may_be_given=True))
            found.append(self._in_order(number, offers, wanted - taken))
        return found

    def _boxes_wanted(self, number: int) -> int:
        share = self._steps[number].table.marks / self._layout.marks
        count = len(self._answers[number])
        if share / count <= HEAVY:
            return 0
        return min(max(round(share / _USUAL_SHARE) - count, _FEWEST_BOXES), _MOST_BOXES)

    def _take(self, limit: int, number: int, offers: Sequence[_Offer], standard: _Standard) -> int:
        """Returns how many boxes it took."""
        taken = 0
        while taken < limit and self._take_best(number, offers, standard):
            taken += 1
        return taken

    def _take_best(self, number: int, offers: Sequence[_Offer], standard: _Standard) -> bool:
        """False if nothing is left to take."""
        best: tuple[float, _Offer, str] | None = None
        for offer in sorted(offers, key=lambda each: each.priority):
            if best and offer.priority >= best[0]:
                break
            for rank, text in enumerate(self._short_list(number, offer.pool, standard)):
                delay = _RANK_DELAY * rank + _COPYING_DELAY * self._sample.copied((number, text))
                if best is None or offer.priority + delay < best[0]:
                    best = offer.priority + delay, offer, text
        if best is None:
            return False
        _, offer, text = best
        offer.taken.append(text)
        self._asked.append((number, text))
        return True

    def _short_list(self, number: int, pool: Pool, standard: _Standard) -> list[str]:
        """The first few of a pool that could be asked now."""
        sample, found = self._sample, list[str]()
        for text in pool.texts:
            place = number, text
            if not sample.can_be_asked(place) or sample.copied(place) > standard.most_copied:
                continue
            if sample.is_given(place) and not standard.may_be_given:
                continue
            if not any(sample.repeats(place, other) for other in self._asked):
                found.append(text)
            if len(found) == _SHORT_LIST:
                break
        return found

    def _in_order(self, number: int, offers: Sequence[_Offer], missing: int) -> list[Chosen]:
        """Each answer after the boxes that lead to it."""
        step, answers = self._steps[number], self._answers[number]
        own_work = (_DESIGN if step.design else _ANSWER) + _UNBOXED * missing / len(answers)
        items: list[Chosen] = []
        for answer in answers:
            for offer in (each for each in offers if each.answer == answer):
                texts = in_order_of_working(step.case, offer.taken)
                items += (Chosen(text, offer.pool.work, is_step=True) for text in texts)
            items.append(Chosen(answer, own_work, is_step=False))
        return items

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
            if texts := self._short_list(number, pool, _Standard(most_copied=1)):
                text = min(texts, key=lambda each: self._sample.copied((number, each)))
                self._asked.append((number, text))
                return [text]
        return []
