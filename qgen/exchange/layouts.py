"""Where a table keeps its answers: in a column an item, or in a row an item."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import NamedTuple

from qgen.errors import InputError
from qgen.exchange.headings import plain_heading
from qgen.exchange.labels import Labels, Named
from qgen.exchange.queries import Query
from qgen.exchange.stated_units import Stated, is_only_unit, stated_unit, with_unit
from qgen.exchange.tables import Row, StudentTable

_ITEM_HEADINGS = ("item", "label", "itemlabel", "itemid", "itemno", "itemnumber", "questionpart")
_QUESTION_HEADINGS = ("question", "q", "questionno", "questionnumber", "questionid", "qn", "task")
_WORDING_HEADINGS = ("questiontitle", "questiontext", "questionname", "title")
_PART_HEADINGS = ("part", "subquestion", "subpart")
_ANSWER_HEADINGS = (
    *("answer", "response", "studentanswer", "studentsanswer", "studentresponse", "answergiven"),
    *("givenanswer", "submittedanswer", "youranswer", "answers", "ans", "value", "result"),
)
_UNIT_HEADINGS = ("unit", "units")


class Found(NamedTuple):
    """What one row holds."""

    answers: dict[str, str]
    problems: Sequence[tuple[str, str, str]] = ()
    """The item, the text and the reason, for what could not be placed."""
    bare: Mapping[str, str] = {}
    """As typed, for the answers that a heading gave a unit."""
    codes: Mapping[int, str] = {}
    """By question, of the variants that a quiz drew from a bank."""


@dataclass(frozen=True)
class Layout:
    """How the answers are got from the rows of one table."""

    read: Callable[[Row, str], Found]
    """Takes a row and its student."""
    used: set[int]
    labels: set[str]
    """The items that the table has a place for."""
    row_an_item: bool = False
    queries: list[Query] = field(default_factory=list)
    units_row: Row | None = None
    headings: Mapping[str, str] = field(default_factory=dict)


def item_columns(table: StudentTable, labels: Sequence[str]) -> dict[str, int]:
    """The column of each item that has one. A bare label outranks a title that starts with it."""
    columns = {}
    claims: dict[str, list[tuple[int, Named]]] = defaultdict(list)
    for place, named in _named_columns(table, labels):
        if plain_heading(named.rest) not in _UNIT_HEADINGS:
            claims[named.label].append((place, named))
    for label, rivals in claims.items():
        best, *others = [place for place, named in rivals if named.bare] or [p for p, _ in rivals]
        if others:
            raise InputError(
                f"two columns are headed {label} (columns {best + 1} and {others[0] + 1}). "
                "Remove or rename one."
            )
        columns[label] = best
    return columns


def _named_columns(table: StudentTable, labels: Sequence[str]) -> Iterator[tuple[int, Named]]:
    known = Labels(labels)
    return ((c, named) for c, each in enumerate(table.headings) if (named := known.named(each)))


def wide_layout(table: StudentTable, labels: Sequence[str]) -> Layout | None:
    if not (columns := item_columns(table, labels)):
        return None
    named = dict(_named_columns(table, labels))
    stated = {label: stated_unit(named[c].rest) for label, c in columns.items()}
    if units_row := _units_row(table, set(columns.values())):
        below = {label: units_row.cells[c] for label, c in columns.items()}
        stated |= {label: stated_unit(cell) for label, cell in below.items() if cell}
    beside = {
        label: c + 1 for label, c in columns.items() if c + 1 in table.columns(*_UNIT_HEADINGS)
    } | {each.label: c for c, each in named.items() if plain_heading(each.rest) in _UNIT_HEADINGS}
    with_units = [label for label in columns if stated[label].unit or label in beside]

    def read(row: Row, student: str) -> Found:
        answers = {label: row.cells[c] for label, c in columns.items()}
        bare: dict[str, str] = {}
        for label in with_units:
            own, cell = _unit_in(row, beside.get(label)), answers[label]
            answers[label] = with_unit(cell, own or stated[label].unit)
            bare |= {label: cell} if answers[label] != cell and not own else {}
        return Found(answers, bare=bare)

    queries = [
        unclear_unit(label, table.headings[c])
        for label, c in columns.items()
        if stated[label].unclear
    ]
    used = {*columns.values(), *beside.values()}
    headings = {label: table.headings[c] for label, c in columns.items()}
    return Layout(read, used, set(columns), False, queries, units_row, headings)


def _units_row(table: StudentTable, columns: set[int]) -> Row | None:
    """A row of nothing but units, just under the headings."""
    for row in table.rows[:1]:
        own = [c for c, above in enumerate(table.headings) if row.cells[c] not in ("", above)]
        units = [c for c in own if c in columns and is_only_unit(row.cells[c])]
        rest = {plain_heading(row.cells[c]) for c in own if c not in units}
        if units and rest <= {"", *_UNIT_HEADINGS}:
            return row
    return None


def _unit_in(row: Row, column: int | None) -> str:
    return "" if column is None or row.cells[column] in ("-", "–", "—", "1") else row.cells[column]


def unclear_unit(label: str, heading: str) -> Query:
    reason = (
        "The heading seems to state a unit or a scale, but not clearly, so bare numbers were taken "
        f"in the paper's unit. If that is wrong, use a heading such as '{label} (mm)'."
    )
    return Query("", label, heading, reason)


def long_layout(table: StudentTable, labels: Sequence[str]) -> Layout | None:
    known = Labels(labels)
    answer, heading_unit = _answer_column(table)
    # A label in the wording outranks a number, which may be the place in a shuffled order.
    singles = table.columns(
        *_ITEM_HEADINGS, *_WORDING_HEADINGS, *_QUESTION_HEADINGS, *_PART_HEADINGS
    )
    pairs = [(q, p) for q in table.columns(*_QUESTION_HEADINGS) for p in singles if p != q]

    def spellings(columns: tuple[int, ...]) -> dict[object, Named | None]:
        samples = {itemgetter(*columns)(row.cells): row for row in table.rows}
        texts = {key: _joined(row, columns) for key, row in samples.items()}
        return {key: known.named(f"Q{x}" if x.isdigit() else x) for key, x in texts.items()}

    def rows_named(columns: tuple[int, ...]) -> int:
        key = itemgetter(*columns)
        return sum(bool(candidates[columns][key(row.cells)]) for row in table.rows)

    if answer is None or not singles:
        return None
    candidates = {each: spellings(each) for each in (*zip(singles), *pairs)}
    naming = max(candidates, key=rows_named)
    named, key = candidates[naming], itemgetter(*naming)
    if not (items := set(filter(None, named.values()))):
        return None
    stated = {each: stated_unit(each.rest) for each in items}
    unit = table.column(*_UNIT_HEADINGS)

    def read(row: Row, student: str) -> Found:
        cell = row.cells[answer]
        if (which := named[key(row.cells)]) is None:
            reason = "The row names no item of this exam, so it was not marked."
            return Found({}, [(_joined(row, naming), cell, reason)] if cell else [])
        own = _unit_in(row, unit)
        whole = with_unit(cell, own or stated[which].unit or heading_unit.unit)
        return Found(
            {which.label: whole}, bare={which.label: cell} if whole != cell and not own else {}
        )

    used = {answer, *naming, *table.columns(*_UNIT_HEADINGS)[:1]}
    if table.columns("quantity"):  # a copy of key.csv
        used.update(table.columns("quantity", "marks"))
    queries = [
        unclear_unit(each.label, each.rest) for each in sorted(items) if stated[each].unclear
    ]
    return Layout(read, used, {each.label for each in items}, row_an_item=True, queries=queries)


def _joined(row: Row, columns: tuple[int, ...]) -> str:
    return " ".join(row.cells[each] for each in columns).strip()


def _answer_column(table: StudentTable) -> tuple[int | None, Stated]:
    for wanted in _ANSWER_HEADINGS:
        for place, heading in enumerate(table.headings):
            words, bracket, rest = heading.replace("[", "(").partition("(")
            if plain_heading(words) == wanted and (not rest or is_only_unit(bracket + rest)):
                return place, stated_unit(bracket + rest)
    return None, Stated()
