"""The responses to a quiz, as Moodle, Canvas and Blackboard export them."""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from qgen.errors import counted
from qgen.exchange.headings import plain_heading
from qgen.exchange.labels import Labels, question_named
from qgen.exchange.layouts import Found, Layout, unclear_unit
from qgen.exchange.queries import Query
from qgen.exchange.stated_units import stated_unit, with_unit
from qgen.exchange.systems import MOODLE_RESPONSE, System, system_of
from qgen.exchange.tables import Row, StudentTable
from qgen.marking.labels import question_of

_FIRST_GAP = re.compile(r"([^\W\d]+) 1 ?:")
BLANKS = ("-", "<Unanswered>")
_IN_ORDER = (
    "The quiz's questions do not start with labels such as 1a, so they were taken in the order of "
    "the paper. Check that the quiz has that order."
)
_NO_ITEM = "This answer fits no item, so it was not marked. Start its question with a label, as 1a."


class Response(NamedTuple):
    number: int
    question: str
    answer: str


def quiz_layout(
    table: StudentTable, labels: Sequence[str], labels_of: Callable[[str], Sequence[str]]
) -> Layout | None:
    system = system_of(table)
    if system is System.CANVAS:
        responses, used = _canvas(table)
    elif system is System.BLACKBOARD and table.columns("answer") and table.columns("questionid"):
        responses, used = _blackboard_long(table)
    else:
        responses, used = numbered_responses(table)
    if not used:
        return None
    count = max((each.number for row in table.rows for each in responses(row)), default=0)
    quiz = _Quiz(system, Labels(labels), count, len(set(map(question_of, labels))))

    def read(row: Row, student: str) -> Found:
        return quiz.read(responses(row), labels_of(student))

    long = bool(table.columns("questionid"))
    return Layout(read, used, set(), row_an_item=long, queries=quiz.queries)


_Responses = tuple[Callable[[Row], list[Response]], set[int]]


def numbered_responses(table: StudentTable) -> _Responses:
    """`Response 1` or `Answer 1`, and perhaps its wording under `Question 1`."""
    slots = [
        (number, table.column(f"question{number}", f"frage{number}", f"pregunta{number}"), place)
        for place, heading in enumerate(table.headings)
        if (found := re.fullmatch(rf"{MOODLE_RESPONSE}|answer(\d{{1,3}})", plain_heading(heading)))
        and (number := int(found[1] or found[2]))
        and not re.search(r"\d\D+\d", heading)
    ]
    return (
        lambda row: [
            Response(n, "" if q is None else row.cells[q], row.cells[a]) for n, q, a in slots
        ],
        {place for _, *places in slots for place in places if place is not None},
    )


def _blackboard_long(table: StudentTable) -> _Responses:
    number, answer = table.columns("questionid")[0], table.columns("answer")[0]
    question = table.column("question")

    def responses(row: Row) -> list[Response]:
        digits = re.search(r"\d{1,3}$", row.cells[number])
        wording = row.cells[number if question is None else question]
        return [Response(int(digits[0]) if digits else 0, wording, row.cells[answer])]

    return responses, {number, answer}


def _canvas(table: StudentTable) -> _Responses:
    """Each `812: wording` is followed by its points, and both are blank if it was not drawn."""
    slots = [
        (place, found[1])
        for place, heading in enumerate(table.headings[:-1])
        if (found := re.fullmatch(r"\d+:\s*(.*)", heading, re.S))
    ]
    return (
        lambda row: [
            Response(number, wording, row.cells[place])
            for number, (place, wording) in enumerate(slots, 1)
        ],
        {place + beside for place, _ in slots for beside in (0, 1)},
    )


@dataclass
class _Quiz:
    system: System | None
    labels: Labels
    count: int
    questions: int
    queries: list[Query] = field(default_factory=list)

    def read(self, responses: list[Response], own: Sequence[str]) -> Found:
        answers: dict[str, str] = {}
        problems = []
        for response in responses:
            answer = "" if response.answer in BLANKS else response.answer
            if self.system is System.BLACKBOARD:
                answer = _without_markup(answer)
            placed = self._placed(response.number, _without_markup(response.question), answer, own)
            if answer and not placed:
                problems.append((f"question {response.number}", answer, _NO_ITEM))
            for label, text in placed.items():
                both = text and answers.get(label) and f"{answers[label]} | {text} (two answers)"
                answers[label] = both or text or answers.get(label, "")
        return Found(answers, problems)

    def _placed(self, number: int, wording: str, answer: str, own: Sequence[str]) -> dict[str, str]:
        gaps = gaps_in(answer) if self.system is System.MOODLE else [answer]
        named = self.labels.named(wording)
        if named and len(gaps) == 1 and (answer or self.system is not System.MOODLE):
            if (stated := stated_unit(named.rest)).unclear:
                self._say(unclear_unit(named.label, ""))
            return {named.label: with_unit(gaps[0], stated.unit)}
        question = int(question_of(named.label)) if named else question_named(wording)
        if question is None:
            if self.system is not System.MOODLE or self.count != self.questions:
                self._say(Query("", "", "", _IN_ORDER))
            if self.count == len(own) != self.questions and len(gaps) == 1 and number:
                return {own[number - 1]: gaps[0]}
            if self.count != self.questions and gaps == [answer]:
                return {}
        items = [each for each in own if int(question_of(each)) == (question or number)]
        if self.system is System.CANVAS and len(items) > 1:
            gaps = [each.replace("\\,", ",").strip() for each in re.split(r"(?<!\\),", answer)]
        return shared_among(answer, gaps, items)

    def _say(self, query: Query) -> None:
        if query not in self.queries:
            self.queries.append(query)


def shared_among(answer: str, gaps: list[str], items: Sequence[str]) -> dict[str, str]:
    if len(gaps) == len(items):
        return dict(zip(items, gaps, strict=True))
    # Any guess at which gap is which could mark a right answer wrong, so none reads as a number.
    misfit = f"{answer} (does not fit the question's {counted(len(items), 'item')})"
    return dict.fromkeys(items, misfit if any(gaps) else "")


def gaps_in(response: str) -> list[str]:
    """The answers in `part 1: -36; part 2: 5.4`, in any language."""
    if not (first := _FIRST_GAP.match(response)):
        return [response]
    _, *pieces = re.split(rf"(?:^|;\s*){first[1]} (\d+) ?:", response)
    numbers, gaps = pieces[::2], [each.strip() for each in pieces[1::2]]
    in_order = numbers == [str(each) for each in range(1, len(gaps) + 1)]
    return gaps if in_order else [f"{response} (its parts are out of order)"]


def _without_markup(text: str) -> str:
    if "<" not in text and "&" not in text:
        return text
    text = re.sub(r"<sup>([^<]*)</sup>", r"^(\1)", text)
    text = re.sub(r"</?(?:span|b|i|u|em|strong|sub)\b[^<>]*>", "", text)
    return html.unescape(re.sub(r"</?(?:p|div|br)\b[^<>]*>", "\n", text)).strip()
