"""A table of answers as a sheet for each student, and a query for whatever was left out."""

from __future__ import annotations

import logging
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from qgen.errors import InputError
from qgen.exchange.grade_columns import gradebook_system
from qgen.exchange.gradescope import gradescope_layout
from qgen.exchange.headings import hints_at_id, is_about_students, plain_heading
from qgen.exchange.ids import is_email, is_id_number
from qgen.exchange.layouts import Layout, long_layout, wide_layout
from qgen.exchange.owners import Owners
from qgen.exchange.queries import Query
from qgen.exchange.quiz_items import LabelsOf as LabelsOf
from qgen.exchange.quiz_items import WordsOf
from qgen.exchange.quizzes import no_words, quiz_layout
from qgen.exchange.repeats import Keep, Repeats, Submission
from qgen.exchange.roles import ROLE_HEADINGS
from qgen.exchange.roster import Student
from qgen.exchange.systems import System, bookkeeping_columns, system_of
from qgen.exchange.tables import Row, StudentTable, TableOptions, read_table
from qgen.exchange.two_way_numbers import two_way_numbers
from qgen.exchange.unmatched import why_few_match
from qgen.reading.numerals import DecimalMark

log = logging.getLogger("qgen")

_OVERRUN = "The row has more cells than headings (a decimal comma?), so it was not marked."
_SHIFTED = (
    "The row has a separator more than the others. It was marked as it stands: check that no "
    "decimal comma has split an answer in two."
)
_NO_ANSWER = (
    "The row holds no answer, so the student is absent. If they sat, give 0 in the overrides."
)
_VERSION = re.compile(r"(?i)\D{0,30}\bversion\b")
_UNFINISHED = "The attempt was not finished. Its saved answers were marked."


class Sheet(NamedTuple):
    """One student's answers, and where in the file they are."""

    student: str
    line: int
    answers: Mapping[str, str]
    """By item, as typed. An item is missing only if the file has no place for it."""
    lines: Mapping[str, int]
    """For the items that are not on `line`."""
    version: str = ""
    bare: Mapping[str, str] = {}
    """As typed, for the answers that a heading gave a unit."""
    headings: Mapping[str, str] = {}
    codes: Mapping[int, str] = {}
    """By question, of the variants that a quiz drew from a bank."""


def answer_table(
    path: Path, labels: Sequence[str], labels_of: LabelsOf, options: TableOptions
) -> StudentTable:
    """`labels` are all the exam's items. Errors leave it to the caller to name the file."""
    return read_table(path, options, fits=lambda each: layout_of(each, labels, labels_of))


def sheets_of_paper(
    table: StudentTable,
    students: Sequence[Student],
    labels: Sequence[str],
    labels_of: LabelsOf,
    options: TableOptions,
    repeats: Keep,
    words_of: WordsOf = no_words,
) -> tuple[dict[str, Sheet], list[Query]]:
    """For answers to the papers as they were issued."""
    if (layout := layout_of(table, labels, labels_of, words_of)) is None:
        raise _no_items(table, labels)
    return sheets_in(table, layout, students, options, repeats, labels)


def _no_items(table: StudentTable, labels: Sequence[str]) -> InputError:
    if system_of(table) is System.GRADESCOPE:
        return InputError(
            "this is Gradescope's table of scores, and has no answers in it. Export the "
            "submissions of an online assignment, and give their submission_metadata.csv."
        )
    if gradebook_system(table) is System.BRIGHTSPACE and table.columns("endoflineindicator"):
        return InputError(
            "this is Brightspace's export of grades, and has no answers in it. Export the quiz's "
            "attempts as the answers, and give this file with --gradebook."
        )
    return InputError(
        f"no column is headed by an item of this exam ({', '.join(labels[:4])}...). Start "
        "from the exam's answers.csv, or use the columns student, item and answer."
    )


def sheets_in(
    table: StudentTable,
    layout: Layout,
    students: Sequence[Student],
    options: TableOptions,
    repeats: Keep,
    labels: Sequence[str] = (),
) -> tuple[dict[str, Sheet], list[Query]]:
    """`labels` are the items that the table should have a place for."""
    owners = Owners(table, students, options)
    unmatched = why_few_match(table, owners, students, takes_id_column=True)
    if owners.column is None and not owners.people.names:
        raise InputError(
            "no column is headed 'student'. Give the heading of the ids with --id-column."
        )
    if unmatched:
        log.warning(unmatched)
    reading = _Reading(table, layout, owners, Repeats(table, repeats))
    submissions = reading.submissions()
    placed = layout.labels.union(*(s.answers for own in submissions.values() for s in own))
    if labels and submissions and not placed:
        raise InputError(
            "the quiz's questions cannot be matched to this exam's items. Start the wording "
            f"of each with its label ({', '.join(labels[:4])}...)."
        )
    blank = {label: "" for label in labels if label in placed}
    sheets = {
        each.id: sheet
        for each in students
        if (sheet := reading.sheet(each.id, submissions.get(each.id, []), blank))
    }
    missing = "The table has no column for this item, so it is unmarked."
    queries = [
        *(Query("", "", "", remark) for remark in (unmatched, owners.remark) if remark),
        *(Query("", label, "", missing) for label in labels if label not in placed),
        *reading.unused_columns(),
        *layout.queries,
        *sorted(reading.queries, key=lambda query: query.line or 0),
    ]
    return sheets, queries


def doubtful_numbers(sheets: Mapping[str, Sheet], decimal: DecimalMark | None) -> Iterator[Query]:
    """Those that are marked, though they can be read in another way."""
    answers = {student: sheet.answers for student, sheet in sheets.items()}
    for student, label, reason in two_way_numbers(answers, decimal):
        line = sheets[student].lines.get(label, sheets[student].line)
        yield Query(student, label, answers[student][label], reason, line)


def layout_of(
    table: StudentTable, labels: Sequence[str], labels_of: LabelsOf, words_of: WordsOf = no_words
) -> Layout | None:
    quiz = gradescope_layout(table, labels, labels_of) or quiz_layout(
        table, labels, labels_of, words_of
    )
    # A quiz's "Question 1" holds wording, though in any other table it could head item 1a.
    taken = (quiz.used if quiz else set()) | bookkeeping_columns(table)
    headings = ["" if place in taken else each for place, each in enumerate(table.headings)]
    wide = wide_layout(StudentTable(headings, table.rows), labels)
    return wide or quiz or long_layout(table, labels)


class _Reading:
    """One pass over a table, which gathers queries as it goes."""

    def __init__(self, table: StudentTable, layout: Layout, owners: Owners, repeats: Repeats):
        self._table, self._layout, self._owners, self._repeats = table, layout, owners, repeats
        versions = (c for c, each in enumerate(table.headings) if _VERSION.match(each))
        self._version = next(versions, None)
        widths = Counter(len(row.raw) for row in table.rows)
        self._usual_width = max([len(table.headings), *(w for w, _ in widths.most_common(1))])
        self.queries: list[Query] = []

    def submissions(self) -> dict[str, list[Submission]]:
        submissions = defaultdict(list)
        remarked = set()
        for row in self._owners.people.rows:
            if row is self._layout.units_row:
                continue
            student, written, remark, doubtful = self._owners.of(row)
            if student is None or self._table.overruns(row):
                reason = _OVERRUN if student else f"{remark}, so the row was not marked."
                self.queries.append(Query(written, "", str(row), reason, row.line))
                continue
            answers, problems, bare, codes = self._layout.read(row, student)
            self.queries += [Query(student, *each, row.line) for each in problems]
            if remark and any(answers.values()) and (student, remark) not in remarked:
                remarked.add((student, remark))
                self.queries.append(Query(student, "", "", remark, row.line))
            if self._may_be_shifted(row):
                self.queries.append(Query(student, "", str(row), _SHIFTED, row.line))
            submissions[student].append(Submission(row, answers, doubtful, bare, codes))
        return submissions

    def _may_be_shifted(self, row: Row) -> bool:
        """A blank last answer hides the overrun that a bare decimal comma makes."""
        if self._table.separator != "," or len(row.raw) <= self._usual_width:
            return False
        return any(a[-1:].isdigit() and b[:1].isdigit() for a, b in pairwise(row.cells[1:]))

    def sheet(self, student: str, own: list[Submission], blank: dict[str, str]) -> Sheet | None:
        answered = [each for each in own if any(each.answers.values())]
        if not any(each.has_answer for each in answered):
            self.queries += [
                Query(student, "", str(x.row), _NO_ANSWER, x.row.line) for x in answered[:1]
            ]
            return None
        if self._layout.row_an_item:
            counting = self._one_for_each_item(student, answered)
        else:  # an empty row is a submission only where submissions are timed or counted
            counting = [self._chosen(student, "", own if self._repeats.columns else answered)]
        first = min((each.row for each in counting), key=lambda row: row.line)
        if self._repeats.is_unfinished(first):
            self.queries.append(Query(student, "", "", _UNFINISHED, first.line))
        answers = blank | {k: v for each in counting for k, v in each.answers.items()}
        lines = {k: s.row.line for s in counting if s.row is not first for k in s.answers}
        rows = [each.row for each in (own if self._layout.row_an_item else counting)]
        bare = {label: cell for each in counting for label, cell in each.bare.items()}
        version, headings = self._version_in(rows), self._layout.headings
        return Sheet(
            student, first.line, answers, lines, version, bare, headings, counting[0].codes
        )

    def _version_in(self, rows: list[Row]) -> str:
        cells = [] if self._version is None else [row.cells[self._version] for row in rows]
        return " or ".join({cell.casefold(): cell for cell in cells if cell}.values())

    def _one_for_each_item(self, student: str, own: list[Submission]) -> list[Submission]:
        # An attempt is known by its first row with an answer, since an earlier one may say "n/a".
        firsts = sorted(own, key=lambda each: not each.has_answer)
        attempts = {self._repeats.attempt(each.row): each for each in reversed(firsts)}
        if len(attempts) > 1 and "" not in attempts:
            chosen, rule = self._repeats.choose(sorted(attempts.values(), key=lambda s: s.row.line))
            attempt = self._repeats.attempt(chosen.row)
            for each in own:
                if self._repeats.attempt(each.row) != attempt:
                    self._passed_over(student, "", each.row, f"attempt {attempt}", rule)
            own = [each for each in own if self._repeats.attempt(each.row) == attempt]
        by_item = defaultdict(list)
        for each in own:
            by_item[", ".join(each.answers)].append(each)
        return [self._chosen(student, item, rivals) for item, rivals in by_item.items()]

    def _chosen(self, student: str, item: str, rivals: list[Submission]) -> Submission:
        if len(rivals) == 1:
            return rivals[0]
        chosen, rule = self._repeats.choose(rivals)
        for each in rivals:
            if each is not chosen:
                self._passed_over(student, item, each.row, f"line {chosen.row.line}", rule)
        return chosen

    def _passed_over(self, student: str, item: str, row: Row, chosen: str, rule: str) -> None:
        what = "answer" if item else "student"
        reason = f"A repeated {what}: {chosen} was marked in place of this row ({rule})."
        self.queries.append(Query(student, item, str(row), reason, row.line))

    def unused_columns(self) -> Iterator[Query]:
        people = self._owners.people
        used = self._layout.used | self._repeats.columns | bookkeeping_columns(self._table)
        for place, heading in enumerate(self._table.headings):
            if place in used or place in (self._version, *people.ids) or is_about_students(heading):
                continue
            if plain_heading(heading) in ROLE_HEADINGS or self._holds_ids(heading, place):
                continue
            if any(row.cells[place] for row in people.rows):
                reason = f"Column {place + 1} is not an item, and was not marked."
                yield Query("", heading, "", reason)

    def _holds_ids(self, heading: str, place: int) -> bool:
        cells = (row.cells[place] for row in self._owners.people.rows)
        return hints_at_id(heading) and all(is_email(x) or is_id_number(x) for x in cells if x)
