"""A lecturer's own mark, checked before it is recorded so that marking can always use it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

from qgen.errors import InputError
from qgen.exam.overrides import is_own_work, marks_written
from qgen.marking.labels import question_of
from qgen.practice.echo import echo
from qgen.results.marked import ADJUSTMENT, OWN_WORK, mark_text
from qgen.web.marking_job import OverrideRow
from qgen.web.models import Exam, Override, Result, Sitting

_LONGEST_REASON = 1000


def record(
    sitting: Sitting, lecturer: str, label: str, marks: str, answer: str, reason: str
) -> None:
    """With neither marks nor an answer, it withdraws the overrides of that item."""
    if sitting.state in ("waiting", "open"):
        raise InputError(
            "this student can still change their answers. Wait until their exam closes."
        )
    if not 0 < len(reason) <= _LONGEST_REASON:
        raise InputError(f"give a reason, of at most {_LONGEST_REASON} characters.")
    items = {each["label"]: each for each in Result.objects.get(sitting=sitting).summary["items"]}
    if label in map(question_of, items):
        _record_own_work(sitting, lecturer, label, marks, answer, reason)
        return
    if label not in (*items, ADJUSTMENT):
        raise InputError("choose one of this student's items.")
    amount = marks_written(marks)
    if label in items and items[label]["outcome"] == "dropped":
        raise InputError(f"{label} is dropped.")
    if label in items and amount and not 0 <= amount <= Fraction(items[label]["out_of"]):
        raise InputError(f"{label} is marked from 0 to {items[label]['out_of']}.")
    if answer:
        _check_answer(sitting, label, answer)
    elif amount is None and not sitting.override_set.filter(item=label).exists():
        raise InputError("give the marks, or what the answer should be read as.")
    Override.objects.create(
        sitting=sitting,
        item=label,
        typed=sitting.answers.get(label, ""),
        marks=mark_text(amount),
        answer=answer,
        reason=reason,
        lecturer=lecturer,
    )


def _record_own_work(
    sitting: Sitting, lecturer: str, question: str, marks: str, answer: str, reason: str
) -> None:
    """With no answer, it withdraws that."""
    withdrawing = not answer and sitting.override_set.filter(item=question).exists()
    if marks or not (is_own_work(answer) or withdrawing):
        raise InputError(f"a whole question can only be read as '{OWN_WORK}'. Choose an item.")
    Override.objects.create(
        sitting=sitting, item=question, answer=answer, reason=reason, lecturer=lecturer
    )


def standing(exam: Exam) -> list[OverrideRow]:
    """Adjustments add up. Later marks keep an earlier reading, which other answers may follow."""
    rows: dict[tuple[str, str], list[OverrideRow]] = defaultdict(list)
    for each in _history(exam):
        own = rows[student := each.sitting.student, each.item]
        earlier = own[-1].answer if own else ""
        if each.item != ADJUSTMENT or not each.marks:
            own.clear()
        if (each.marks or each.answer) and not each.has_lapsed:
            own.append(
                OverrideRow(student, each.item, each.marks, each.answer or earlier, each.reason)
            )
    return [row for own in rows.values() for row in own]


def lapsed(exam: Exam) -> list[Override]:
    """Those that nobody has looked at since the answer changed."""
    latest = {(each.sitting_id, each.item): each for each in _history(exam)}
    return [each for each in latest.values() if each.has_lapsed and (each.marks or each.answer)]


def _history(exam: Exam) -> Iterable[Override]:
    own = Override.objects.filter(sitting__exam=exam)
    return own.select_related("sitting").defer("sitting__paper").order_by("pk")


def _check_answer(sitting: Sitting, label: str, answer: str) -> None:
    key = next((item for item in sitting.issued.items if item.label == label), None)
    if key is None:
        raise InputError(f"{label} has no answer to read. Give marks.")
    if not (said := echo(key, answer, sitting.exam.record.marking.decimal)).readable:
        raise InputError(f"'{answer}' cannot be read either. {said.text}")
