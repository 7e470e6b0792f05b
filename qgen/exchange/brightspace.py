"""Brightspace's export of a quiz's attempts, which has a row for each blank or choice."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence

from qgen.errors import InputError
from qgen.exchange.headings import is_about_students, plain_heading
from qgen.exchange.labels import Labels, question_named
from qgen.exchange.quiz_answers import QuizAnswer, without_markup
from qgen.exchange.tables import Row, StudentTable

_BLANK = re.compile(r"(?:[^\W\d]+ )*[^\W\d]+ ?# ?(\d{1,2})")
"""As `Answer for blank # 1`, beside which is what the student typed."""
_CHOSEN, _NOT_CHOSEN = "checked", "unchecked"
_WRITTEN = ("wr", "la")
"""A written response, once called a long answer."""


def is_attempts(table: StudentTable) -> bool:
    return bool(table.columns("answer") and table.columns("qtext", "qtitle", "answermatch"))


class Attempts:
    """Gathers the rows of each question into one answer, which goes with the first of them."""

    def __init__(self, table: StudentTable, labels: Labels) -> None:
        self._labels = labels
        names = ("attempt", "section", "q", "qtype", "qtitle", "qtext", "answer", "answermatch")
        self._columns = {name: table.column(name) for name in names}
        self.used = {place for place in self._columns.values() if place is not None}
        person = [place for place, each in enumerate(table.headings) if is_about_students(each)]
        attempts: dict[object, dict[tuple[str, ...], list[Row]]]
        attempts = defaultdict(lambda: defaultdict(list))
        for row in filter(self._is_a_question, table.rows):
            attempt = (*(row.cells[place] for place in person), self._cell(row, "attempt"))
            question = tuple(self._cell(row, name) for name in ("q", "section", "qtitle", "qtext"))
            attempts[attempt][question].append(row)
        self._answers: dict[int, QuizAnswer] = {}
        for questions in attempts.values():
            numbers = _numbers([question[0] for question in questions])
            for number, rows in zip(numbers, questions.values(), strict=True):
                gaps = self._gaps(rows)
                text = " | ".join(gaps) if any(gaps) else ""
                self._answers[rows[0].line] = QuizAnswer(number, self._wording(rows[0]), text, gaps)

    def answers_in(self, row: Row) -> list[QuizAnswer]:
        return [self._answers[row.line]] if row.line in self._answers else []

    def _cell(self, row: Row, name: str) -> str:
        place = self._columns[name]
        return "" if place is None else row.cells[place]

    def _is_a_question(self, row: Row) -> bool:
        """A section's heading has a row too."""
        return any(self._cell(row, name) for name in ("q", "qtype", "answer", "answermatch"))

    def _gaps(self, rows: Sequence[Row]) -> list[str]:
        cells = [(self._cell(row, "answer"), self._cell(row, "answermatch")) for row in rows]
        if all(match.casefold() in (_CHOSEN, _NOT_CHOSEN) for _, match in cells):
            chosen = [answer for answer, match in cells if match.casefold() == _CHOSEN]
            return [without_markup(" or ".join(chosen))]
        blanks = [(int(x[1]), match) for answer, match in cells if (x := _BLANK.fullmatch(answer))]
        if len(blanks) == len(cells):
            return [typed for _, typed in sorted(blanks, key=lambda blank: blank[0])]
        is_written = plain_heading(self._cell(rows[0], "qtype")) in _WRITTEN
        return [_typed(answer, match, is_written) for answer, match in cells]

    def _wording(self, row: Row) -> str:
        """The title and the text together, starting with whichever has a label."""
        title, text = (without_markup(self._cell(row, name)) for name in ("qtitle", "qtext"))
        of_title, of_text = self._labels.label_in(title), self._labels.label_in(text)
        if of_title and of_text and not _is_within(of_text, of_title):
            if _is_within(of_title, of_text):
                return title
            if question_named(title) is None:  # such a title may only count the questions
                raise InputError(
                    f"line {row.line}: the question's title says {of_title}, and its text says "
                    f"{of_text}. Correct one of them in the file."
                )
        if of_text or (question_named(text) and not of_title):
            return text
        return ": ".join(filter(None, (title, text)))


def _numbers(written: Sequence[str]) -> Sequence[int]:
    """Where each section numbers its questions afresh, the rows give their order."""
    if all(re.fullmatch(r"[0-9]{1,3}", x) for x in written) and len(set(written)) == len(written):
        return [int(each) for each in written]
    return range(1, len(written) + 1)


def _typed(answer: str, match: str, is_written: bool) -> str:
    """For a kind of question whose rows do not say which of the two cells the student filled in."""
    if is_written or not match or match == answer:
        return without_markup(answer)
    if not answer:
        return match
    # One of them may be the quiz's own key, so a person must choose.
    return f"{answer} or {match} (under Answer and Answer Match)"


def _is_within(label: str, other: str) -> bool:
    return label == other or label.startswith(f"{other}.")
