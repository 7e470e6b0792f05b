"""Which of a student's submissions counts."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from qgen.exchange.headings import plain_heading
from qgen.exchange.systems import System, system_of
from qgen.exchange.tables import Row, StudentTable
from qgen.exchange.times import Clock
from qgen.reading.numbers import is_blank

Keep = Literal["last", "first"]

_TIME_HEADINGS = (
    *("completiontime", "completed", "submitted", "submittedat", "submittedon", "submissiontime"),
    *("timestamp", "datesubmitted", "submissiondate", "datetime", "zeitstempel", "horodateur"),
    *("marcatemporal", "beendet", "fertigstellungszeit", "heuredefin", "horadefinalización"),
    "attemptend",
)
_ATTEMPT_HEADINGS = ("attempt", "attemptnumber", "attemptno")
_ABSENT = re.compile(r"(?i)\W*(?:abs(?:ent|ence)?|dn[as]|did not (?:sit|attend)|no.show|excused)\b")
_UNFINISHED = {"inprogress", "overdue", "neversubmitted", "notstarted", "abandoned"}


class Submission(NamedTuple):
    """The answers on one row."""

    row: Row
    answers: dict[str, str]
    doubtful: bool
    bare: Mapping[str, str]
    """As typed, for the answers that a heading gave a unit."""
    codes: Mapping[int, str]

    @property
    def has_answer(self) -> bool:
        return any(not (is_blank(x) or _ABSENT.match(x)) for x in self.answers.values())


class Repeats:
    """Chooses among the rows of one student, by what the table says of their order."""

    def __init__(self, table: StudentTable, keep: Keep) -> None:
        self._table, self._keep = table, keep
        self._time = table.column(*_TIME_HEADINGS)
        self._attempt = table.column(*_ATTEMPT_HEADINGS)
        self._in_moodle = system_of(table) is System.MOODLE
        self._end = table.column("attemptend")
        self._status = table.column("status", "state") if self._in_moodle else None
        self.columns = {each for each in (self._time, self._attempt) if each is not None}

    def attempt(self, row: Row) -> str:
        return "" if self._attempt is None else row.cells[self._attempt]

    def is_unfinished(self, row: Row) -> bool:
        if self._status is not None and plain_heading(row.cells[self._status]) in _UNFINISHED:
            return True
        if self._end is not None:
            return not any(map(str.isdigit, row.cells[self._end]))
        return self._in_moodle and self._time is not None and row.cells[self._time] == "-"

    def choose(self, rivals: Sequence[Submission]) -> tuple[Submission, str]:
        """The one that counts, and the rule that chose it."""
        rule = ""
        for passed_over, reason in (
            (lambda each: not each.has_answer, "a row with answers comes first"),
            (lambda each: each.doubtful, "a row with another student's name comes last"),
            (lambda each: self.is_unfinished(each.row), "a finished attempt comes first"),
        ):
            if 0 < len(kept := [each for each in rivals if not passed_over(each)]) < len(rivals):
                rivals, rule = kept, f"{rule}{reason}; "
        if len(rivals) == 1:
            return rivals[0], rule.removesuffix("; ")
        order, basis = self._order([each.row for each in rivals])
        chosen = rivals[order[-1 if self._keep == "last" else 0]]
        return chosen, f"{rule}the {self._keep} with any answer counts, by {basis}"

    def _order(self, rows: Sequence[Row]) -> tuple[list[int], str]:
        places = list(range(len(rows)))
        attempts = [self.attempt(row) for row in rows]
        if all(map(str.isdecimal, attempts)) and len(set(attempts)) == len(rows):
            return sorted(places, key=lambda each: float(attempts[each])), "attempt number"
        if self._time is None:
            return places, "row order"
        stamps, heading = [row.cells[self._time] for row in rows], self._table.headings[self._time]
        if order := self._clock.order(stamps):
            tied = ", then row order" if len(set(stamps)) < len(stamps) else ""
            return order, f"the time under '{heading}'{tied}"
        return places, f"row order, since the times under '{heading}' are unreadable or ambiguous"

    @cached_property
    def _clock(self) -> Clock:
        return Clock(row.cells[self._time or 0] for row in self._table.rows)
