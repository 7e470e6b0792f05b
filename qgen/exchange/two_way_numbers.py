"""A number such as 1.234, among answers that are written with decimal commas."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from qgen.reading.numerals import DecimalMark

_POINT_OR_THOUSANDS = re.compile(r"[^0-9.,]*[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9eE.,])\D*[234]?")
_DECIMAL_MARK = re.compile(r"(?<![0-9.,])0([.,])[0-9]|[0-9]([.,])(?:[0-9]{1,2}|[0-9]{4,})(?![0-9])")
_REASON = (
    "This was marked with its point as a decimal point, but {evidence}, so it may mark thousands. "
    "If it does, retype the answer in the overrides."
)


def two_way_numbers(
    answers: Mapping[str, Mapping[str, str]], decimal: DecimalMark | None
) -> Iterator[tuple[str, str, str]]:
    """The student, the item and the reason. `answers` are by student and item."""
    marks = {student: _decimal_marks(own.values()) for student, own in answers.items()}
    in_class = Counter(mark for own in marks.values() for mark in own)
    for student, own in answers.items():
        # A student's own habit counts for more than that of the class.
        if "." in marks[student]:
            continue
        if marks[student]:
            evidence = "this student's other answers have decimal commas"
        elif decimal == "comma":
            evidence = "the exam's decimal mark is a comma"
        elif decimal is None and in_class[","] > in_class["."]:
            evidence = "most of the class writes decimal commas"
        else:
            continue
        for label, typed in own.items():
            if _POINT_OR_THOUSANDS.fullmatch(typed):
                yield student, label, _REASON.format(evidence=evidence)


def _decimal_marks(answers: Iterable[str]) -> set[str]:
    """Those that cannot be marks of thousands."""
    return {x[1] or x[2] for x in _DECIMAL_MARK.finditer(" ".join(answers))}
