"""Which items each question of a quiz holds: by its label, by its wording, or by its place."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache

from qgen.errors import InputError
from qgen.exchange.labels import Labels, question_named
from qgen.exchange.layouts import Found, unclear_unit
from qgen.exchange.queries import Query
from qgen.exchange.quiz_answers import QuizAnswer, grouped, shared_among
from qgen.exchange.quiz_wording import items_described, moved_question
from qgen.exchange.stated_units import stated_unit, with_unit
from qgen.exchange.systems import System
from qgen.marking.labels import part_of, question_of

Attempt = Sequence[QuizAnswer]
LabelsOf = Callable[[str], Sequence[str]]
"""Gives one student's own items."""
WordsOf = Callable[[str], Mapping[str, str]]
"""Gives what each of one student's items is, such as `Bending moment at A`, by label."""
_Places = dict[int, list[str]]
"""The items of each question, by its number in the quiz."""

_IN_ORDER = (
    "The quiz's questions do not start with labels such as 1a, so they were taken in the order of "
    "the paper. Check that the quiz has that order."
)
_BY_WORDING = (
    "The quiz's questions do not start with labels such as 1a, and are not always in the order of "
    "the paper, so they were matched by their wording. Check that this is right: {pairs}."
)
_ADD_LABELS = (
    "Start the wording of each with its label, such as {label}. Find and replace will do that in "
    "this file."
)
_NO_ITEM = "This answer fits no item, so it was not marked. Start its question with a label, as 1a."
_PART_ALONE = re.compile(r"(?i:part )\(?([a-z])\b\)?|\(?([a-z])\)")
_LONGEST_QUOTE = 60


class QuizItems:
    """Places the answers of one quiz, and keeps the queries about how it did so."""

    def __init__(
        self,
        system: System | None,
        attempts: Sequence[Attempt],
        labels: Sequence[str],
        labels_of: LabelsOf,
        words_of: WordsOf,
    ) -> None:
        self._system, self._attempts = system, attempts
        self._labels, self._labels_of, self._words_of = Labels(labels), labels_of, words_of
        self._questions = sorted({int(question_of(each)) for each in labels})
        self._count = max((x.number for attempt in attempts for x in attempt), default=0)
        self._places: dict[int, _Places] = {}
        self._said_wording = False
        self.queries: list[Query] = []

    def read(self, given: Sequence[QuizAnswer], attempt: int, student: str) -> Found:
        """`given` are some of the answers of the attempt with that index."""
        answers, bare, problems = dict[str, str](), dict[str, str](), []
        for each in given:
            items = self._by_label(each, self._labels_of(student))
            if items is None:
                if attempt not in self._places:
                    self._places[attempt] = self._unlabelled(self._attempts[attempt], student)
                items = self._places[attempt].get(each.number, [])
            if each.text and not items:
                problems.append((f"question {each.number}", each.text, _NO_ITEM))
            for label, text in shared_among(each.text, self._gaps(each, items), items).items():
                whole = self._with_unit(text, each.wording, label) if len(items) == 1 else text
                if whole != text:
                    bare[label] = text
                if whole and answers.get(label):
                    answers[label] = f"{answers[label]} | {whole} (two answers)"
                    bare.pop(label, None)
                else:
                    answers[label] = whole or answers.get(label, "")
        return Found(answers, problems, bare)

    def _gaps(self, answer: QuizAnswer, items: Sequence[str]) -> list[str]:
        """Canvas joins several blanks with commas, which in a lone answer may be decimal."""
        if self._system is System.CANVAS and len(items) > 1:
            return [x.replace("\\,", ",").strip() for x in re.split(r"(?<!\\),", answer.text)]
        return answer.gaps

    def _with_unit(self, text: str, wording: str, label: str) -> str:
        named = self._labels.named(wording)
        if (stated := stated_unit(named.rest if named else wording)).unclear:
            self._say(unclear_unit(label, ""))
        return with_unit(text, stated.unit)

    def _by_label(self, answer: QuizAnswer, own: Sequence[str]) -> list[str] | None:
        """None if the wording has no label."""
        label = self._labels.label_in(answer.wording) or self._part_alone(answer.wording)
        number = int(question_of(label)) if label else question_named(answer.wording)
        if number is None:
            return None
        whole = _items_of(number, tuple(own))
        if label is None:
            return whole
        items = [each for each in whole if label in (each, part_of(each))] or [label]
        gaps = self._gaps(answer, items)
        # The text of a whole question, with all its gaps, starts with the label of its first.
        fits = len(gaps) in (1, len(items))
        if self._system is System.MOODLE and not (answer.text and fits):
            return whole
        return whole if len(items) < len(gaps) == len(whole) else items

    def _part_alone(self, wording: str) -> str | None:
        """`(b)` is label enough where the exam has one question."""
        if len(self._questions) == 1 and (found := _PART_ALONE.match(wording)):
            letter, rest = found[1] or found[2], wording[found.end() :]
            return self._labels.label_in(f"{self._questions[0]}({letter}){rest}")
        return None

    def _unlabelled(self, attempt: Attempt, student: str) -> _Places:
        own = self._labels_of(student)
        found = [(each, self._by_label(each, own)) for each in attempt]
        labelled = {each.number: items for each, items in found if items}
        rest = [each for each, items in found if items is None]
        free = [x for x in own if not any(x in items for items in labelled.values())]
        in_order, described = self._by_place(attempt, own), self._by_wording(rest, student)
        items = {label for (label,) in described.values()}
        if described and items <= set(free) and len(described) in (len(rest), len(free)):
            if any(in_order.get(number) != items for number, items in described.items()):
                self._say_wording(rest, described)
            return described
        if not in_order:
            return {}
        if labelled:
            is_as_on_paper = all(in_order.get(n) == items for n, items in labelled.items())
            if self._moved or not is_as_on_paper:
                return {}
        else:
            self._check_order(rest, in_order, described, own[0])
        if self._system is not System.MOODLE or self._count != len(self._questions):
            self._say(Query("", "", "", _IN_ORDER))
        return in_order

    def _by_place(self, attempt: Attempt, own: Sequence[str]) -> _Places:
        questions = grouped(own, question_of)
        with_gaps = [each.number for each in attempt if len(each.gaps) > 1]
        if self._count == len(questions):
            return dict(enumerate(questions, 1))
        if self._count == len(own) and not with_gaps:
            return {number: [label] for number, label in enumerate(own, 1)}
        parts = dict(enumerate(grouped(own, part_of), 1))
        if self._count == len(parts) and with_gaps:
            return parts
        # The quiz has other questions too, but only the paper's are written with gaps.
        cloze = [each.number for each in attempt if each.gaps != [each.text]]
        return {n: items for n, items in enumerate(questions, 1) if n in cloze}

    def _by_wording(self, answers: Attempt, student: str) -> _Places:
        """Only where a question holds one item, since a longer text could mention any."""
        worded = [each for each in answers if each.wording and len(each.gaps) == 1]
        uses = [each.wording for each in worded]
        if not worded or self._count < len(self._labels_of(student)):
            return {}
        items = items_described(uses, self._words_of(student))
        return {
            each.number: [items[each.wording]]
            for each in worded
            if each.wording in items and uses.count(each.wording) == 1
        }

    def _check_order(
        self, rest: Attempt, in_order: _Places, described: _Places, first: str
    ) -> None:
        cure = _ADD_LABELS.format(label=first)
        if self._moved:
            wording, one, other = self._moved
            raise InputError(
                f"the quiz shuffled its questions ('{_quoted(wording)}' is number {one} in one "
                f"attempt and {other} in another), and their wording does not say which item each "
                f"is. {cure}"
            )
        for each in rest:
            if (items := described.get(each.number)) and items != in_order.get(each.number):
                raise InputError(
                    f"the quiz does not seem to be in the order of the paper: its question "
                    f"{each.number}, '{_quoted(each.wording)}', reads like item {items[0]}. {cure}"
                )

    @cached_property
    def _moved(self) -> tuple[str, int, int] | None:
        return moved_question(self._attempts)

    def _say_wording(self, answers: Attempt, described: _Places) -> None:
        """Once, though the wording may have other numbers in it for each student."""
        if not self._said_wording:
            self._said_wording = True
            matched = (each for each in answers if each.number in described)
            pairs = sorted(f"{described[x.number][0]} is '{_quoted(x.wording)}'" for x in matched)
            self._say(Query("", "", "", _BY_WORDING.format(pairs="; ".join(pairs))))

    def _say(self, query: Query) -> None:
        if query not in self.queries:
            self.queries.append(query)


@lru_cache(maxsize=1024)
def _items_of(question: int, labels: tuple[str, ...]) -> list[str]:
    return [each for each in labels if int(question_of(each)) == question]


def _quoted(wording: str) -> str:
    text = " ".join(wording.split())
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"
