"""The responses to a quiz, as Moodle, Canvas, Blackboard and Brightspace export them."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from qgen.exchange.brightspace import Attempts, is_attempts
from qgen.exchange.headings import is_about_students, plain_heading
from qgen.exchange.labels import Labels, question_named
from qgen.exchange.layouts import Found, Layout
from qgen.exchange.quiz_answers import QuizAnswer, without_markup
from qgen.exchange.quiz_answers import shared_among as shared_among
from qgen.exchange.quiz_items import LabelsOf, QuizItems, WordsOf
from qgen.exchange.systems import MOODLE_RESPONSE, System, system_of
from qgen.exchange.tables import Row, StudentTable
from qgen.marking.labels import question_of

_FIRST_GAP = re.compile(r"([^\W\d]+) 1 ?:")
BLANKS = ("-", "<Unanswered>")


class Response(NamedTuple):
    """The cells of one question in a row, as the system wrote them."""

    number: int
    question: str
    answer: str


_Responses = tuple[Callable[[Row], list[Response]], set[int]]


def no_words(student: str) -> dict[str, str]:
    return {}


def quiz_layout(
    table: StudentTable, labels: Sequence[str], labels_of: LabelsOf, words_of: WordsOf = no_words
) -> Layout | None:
    system = system_of(table)
    if system is System.BRIGHTSPACE and is_attempts(table):
        export, is_long = Attempts(table, Labels(labels)), True
        given, used = {row.line: export.answers_in(row) for row in table.rows}, export.used
    else:
        (responses, used), is_long = _responses(table, system), bool(table.columns("questionid"))
        if not used:
            return None
        given = {row.line: [_answer(x, system) for x in responses(row)] for row in table.rows}
    if _counts_items([each for answers in given.values() for each in answers], labels):
        given = {line: list(map(_renumbered, answers)) for line, answers in given.items()}
    attempts, attempt_on = _attempts(table, given, is_long)
    quiz = QuizItems(system, attempts, labels, labels_of, words_of)

    def read(row: Row, student: str) -> Found:
        return quiz.read(given[row.line], attempt_on[row.line], student)

    return Layout(read, used, set(), row_an_item=is_long, queries=quiz.queries)


def _responses(table: StudentTable, system: System | None) -> _Responses:
    if system is System.CANVAS:
        return _canvas(table)
    if system is System.BLACKBOARD and table.columns("answer") and table.columns("questionid"):
        return _blackboard_long(table)
    return numbered_responses(table)


def _answer(response: Response, system: System | None) -> QuizAnswer:
    text = "" if response.answer in BLANKS else response.answer
    if system is System.BLACKBOARD:
        text = without_markup(text)
    gaps = gaps_in(text) if system is System.MOODLE else [text]
    return QuizAnswer(response.number, without_markup(response.question), text, gaps)


def _counts_items(answers: Sequence[QuizAnswer], labels: Sequence[str]) -> bool:
    """Whether `Question 3` is the third item, as in a quiz that has one question for each."""
    if len(labels) == len(set(map(question_of, labels))) or any(x.gaps[1:] for x in answers):
        return False
    numbers = set(map(question_named, {each.wording for each in answers}))
    return numbers == set(range(1, len(labels) + 1))


def _renumbered(answer: QuizAnswer) -> QuizAnswer:
    rest = re.sub(r"\D*\d+[\s.:)-]*", "", answer.wording, count=1)
    return answer._replace(number=question_named(answer.wording) or 0, wording=rest)


def _attempts(
    table: StudentTable, given: dict[int, list[QuizAnswer]], is_long: bool
) -> tuple[list[list[QuizAnswer]], dict[int, int]]:
    """The answers of each attempt, and the index of the attempt that each line belongs to."""
    whose = [place for place, each in enumerate(table.headings) if is_about_students(each)]
    whose += table.columns("attempt")
    attempts: list[list[QuizAnswer]] = []
    latest: dict[tuple[str, ...], int] = {}
    attempt_on = {}
    for row in table.rows:
        key = tuple(row.cells[place] for place in whose)
        so_far = attempts[latest[key]] if is_long and key in latest else None
        # Blackboard does not number attempts, so a question that comes again starts another.
        if so_far is None or {x.number for x in so_far} & {x.number for x in given[row.line]}:
            latest[key] = len(attempts)
            attempts.append([])
        attempts[latest[key]] += given[row.line]
        attempt_on[row.line] = latest[key]
    return attempts, attempt_on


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


def gaps_in(response: str) -> list[str]:
    """The answers in `part 1: -36; part 2: 5.4`, in any language."""
    if not (first := _FIRST_GAP.match(response)):
        return [response]
    _, *pieces = re.split(rf"(?:^|;\s*){first[1]} (\d+) ?:", response)
    numbers, gaps = pieces[::2], [each.strip() for each in pieces[1::2]]
    in_order = numbers == [str(each) for each in range(1, len(gaps) + 1)]
    return gaps if in_order else [f"{response} (its parts are out of order)"]
