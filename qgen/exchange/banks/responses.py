"""Moodle's download of the responses to a bank, in which a code names each variant drawn."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from qgen.errors import InputError
from qgen.exchange.banks.codes import naming_in
from qgen.exchange.layouts import Found, Layout
from qgen.exchange.people import ROUNDED_ID, people_in
from qgen.exchange.quizzes import BLANKS, gaps_in, numbered_responses, shared_among
from qgen.exchange.roster import Student
from qgen.exchange.systems import System, system_of
from qgen.exchange.tables import Row, StudentTable, TableOptions

_NOT_OURS = "This question has no variant code, so it is not from the bank, and was not marked."
_UNKNOWN = (
    "The record has no variant {code}, so this was not marked. The bank was exported from another "
    "exam, or before this one was reissued."
)
_AGAIN = "The quiz asked question {number} twice, and only the first was marked."


def codes_drawn(table: StudentTable) -> set[str]:
    """Empty unless the table holds the responses to a bank."""
    responses, used = numbered_responses(table)
    if system_of(table) is System.MOODLE:
        found = (naming_in(each.question) for row in table.rows for each in responses(row))
        return {each.code for each in found if each}
    cells = (cell for row in table.rows[:1] for cell in row.cells)
    if (used or system_of(table)) and any(map(naming_in, (*table.headings, *cells))):
        raise InputError(
            "these are responses to an exported bank, and qgen can mark only Moodle's download of "
            "those. Use the marks that your system gave."
        )
    return set()


def lacks_wording(table: StudentTable) -> bool:
    """Whether it is Moodle's download, without the text that would say which variant was drawn."""
    responses, used = numbered_responses(table)
    asked = (each.question for row in table.rows for each in responses(row))
    return bool(used) and system_of(table) is System.MOODLE and not any(asked)


def with_short_questions(table: StudentTable) -> StudentTable:
    """Each cut down to what names it, since a row may be quoted for review."""
    responses, _ = numbered_responses(table)

    def shortened(row: Row) -> Row:
        short = {x.question: str(naming_in(x.question) or x.question[:40]) for x in responses(row)}
        return row._replace(cells=[short.get(cell, cell) for cell in row.cells])

    return replace(table, rows=list(map(shortened, table.rows)))


def bank_layout(table: StudentTable, labels_of: Mapping[str, Sequence[str]]) -> Layout:
    """`labels_of` has the items of each variant that is known, by its code."""
    responses, _ = numbered_responses(table)

    def read(row: Row, student: str) -> Found:
        answers, problems, codes = dict[str, str](), [], dict[int, str]()
        for slot, wording, response in responses(row):
            answer, named = "" if response in BLANKS else response, naming_in(wording)
            if named is None:
                reason = _NOT_OURS * bool(answer)
            elif named.code not in labels_of:
                reason = _UNKNOWN.format(code=named.code)
            elif named.question in codes:
                reason = _AGAIN.format(number=named.question)
            else:
                reason, codes[named.question] = "", named.code
                labels = [each for each in labels_of[named.code] if each not in named.dropped]
                answers |= shared_among(answer, gaps_in(answer), labels)
            problems += [(f"question {slot}", answer, reason)] * bool(reason)
        return Found(answers, problems, codes=codes)

    # Whatever the language, every other column is Moodle's own.
    return Layout(read, set(range(len(table.headings))), set())


def attempters(table: StudentTable, options: TableOptions) -> list[Student]:
    """Whoever is in the download, each by the best id that is theirs alone."""
    people, (responses, _) = people_in(table, options), numbered_responses(table)

    def ids_in(row: Row) -> tuple[str, ...]:
        cells = dict.fromkeys(" ".join(row.cells[each].split()) for each in people.ids)
        return tuple(x for x in cells if any(map(str.isalnum, x)) and not ROUNDED_ID.fullmatch(x))

    # Moodle writes a dash for no attempt, so a row with nothing there is someone's note.
    rows = (row for row in people.rows if any(each.question for each in responses(row)))
    users = dict.fromkeys((ids_in(row), people.name(row)) for row in rows)
    holders = Counter(each.casefold() for ids, _ in users for each in ids)
    found: dict[str, Student] = {}
    for ids, name in users:
        own = [each for each in ids if holders[each.casefold()] == 1]
        if best := own or [*ids[-1:]] or [name] * bool(name):
            found.setdefault(best[0].casefold(), Student(best[0], name, tuple(best[1:])))
    return list(found.values())
