"""Moodle's download of the responses to a bank, in which a code names each variant drawn."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from qgen.errors import InputError
from qgen.exchange.banks.codes import code_in
from qgen.exchange.layouts import Found, Layout
from qgen.exchange.people import ROUNDED_ID, people_in
from qgen.exchange.quizzes import BLANKS, gaps_in, numbered_responses, shared_among
from qgen.exchange.roster import Student, without_shared_aliases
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
        found = (code_in(each.question) for row in table.rows for each in responses(row))
        return {each[1] for each in found if each}
    cells = (cell for row in table.rows[:1] for cell in row.cells)
    if (used or system_of(table)) and any(map(code_in, (*table.headings, *cells))):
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


def bank_layout(table: StudentTable, gaps_of: Callable[[str, int], Sequence[str] | None]) -> Layout:
    """`gaps_of` labels the gaps of a code's variant, given how many there are, if it is known."""
    responses, used = numbered_responses(table)

    def read(row: Row, student: str) -> Found:
        answers, problems, codes = dict[str, str](), [], dict[int, str]()
        for slot, wording, response in responses(row):
            answer = "" if response in BLANKS else response
            number, code = code_in(wording) or (0, "")
            gaps = gaps_in(answer)
            labels = gaps_of(code, len(gaps) * bool(answer))
            if labels is not None and number not in codes:
                codes[number] = code
                answers |= shared_among(answer, gaps, labels)
            elif code or answer:
                reason = _NOT_OURS if not code else _UNKNOWN if labels is None else _AGAIN
                problems.append(
                    (f"question {slot}", answer, reason.format(code=code, number=number))
                )
        return Found(answers, problems, codes=codes)

    return Layout(read, used, set())


def attempters(table: StudentTable, options: TableOptions) -> list[Student]:
    """Whoever is in the download, each by the best id that they have."""
    people, found = people_in(table, options), dict[str, Student]()

    def ids_in(row: Row) -> Iterator[str]:
        cells = (" ".join(row.cells[each].split()) for each in people.ids)
        yield from (x for x in cells if any(map(str.isalnum, x)) and not ROUNDED_ID.fullmatch(x))

    responses = numbered_responses(table)[0]
    # Moodle writes a dash for no attempt, so a row with nothing there is someone's note.
    for row in (x for x in people.rows if any(each.question for each in responses(x))):
        if ids := list(dict.fromkeys(ids_in(row))) or [*filter(None, [people.name(row)])]:
            found.setdefault(ids[0].casefold(), Student(ids[0], people.name(row), tuple(ids[1:])))
    return without_shared_aliases(list(found.values()))
