"""One student's sheet against their paper."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache

from qgen.document.page import Page
from qgen.errors import InputError
from qgen.exam.allotting import SKETCH_WORDS, Allotment, Allotter
from qgen.exam.drawings import drawn_parts_of
from qgen.exam.exporting.variants import schemes_of
from qgen.exam.overrides import Override, Overrides
from qgen.exam.record import IssuedPaper, IssuedVariant, Record
from qgen.exam.schemes import IssuedSchemes
from qgen.exchange.answers import Sheet
from qgen.exchange.queries import Query
from qgen.marking.examiner import Verdict, judge_question
from qgen.marking.judging import as_float, marks_for
from qgen.marking.rules import Marking, Rule
from qgen.marking.verdicts import Outcome
from qgen.reading.directions import without_convention
from qgen.reading.numbers import is_blank
from qgen.results.marked import ADJUSTMENT, MarkedItem, MarkedPaper

_DROPPED = "This item was dropped, and counts for nobody."
_AWAITED = "This has not been marked yet."
_OTHER_UNIT = (
    "Bare numbers were taken in the heading's unit, which is not the paper's. If that is wrong, "
    "shorten the heading to the item's label."
)
_OTHER_SIGN = "The heading's sign convention is not the paper's. Signs were taken as on the paper."
_NO_SCHEME = (
    "Follow-through and likely mistakes could not be worked out for this variant, so it was marked "
    "against its keys alone."
)


class PaperMarker:
    def __init__(self, record: Record, marking: Marking, overrides: Overrides) -> None:
        self._record, self._decimal, self._overrides = record, marking.decimal, overrides
        self._allotter = Allotter(marking)
        self._shared: dict[tuple[str, int], IssuedSchemes] = {}
        self._said: set[Query] = set()
        self.queries: list[Query] = []
        self.rules: dict[str, dict[int, Rule]] = {}
        """Each that has held for a label."""

    def marked(self, paper: IssuedPaper, sheet: Sheet | None) -> MarkedPaper:
        """A student with no sheet is absent, unless the overrides give them marks by name."""
        student, look = paper.student, self._record.look
        if sheet is None and self._overrides.items.get(student):
            sheet = Sheet(student, 0, {item.label: "" for item in paper.items}, {})
        overrides = self._overrides.for_items(student) if sheet else {}
        items = [
            item
            for number, variant in enumerate(paper.questions, 1)
            for item in self._question(paper, number, variant, sheet, overrides)
        ]
        self._query_strays(student, {item.label for item in items}, sheet)
        adjustments = self._overrides.for_total(student) if sheet else []
        return MarkedPaper(
            *(student, paper.name, paper.version, paper.code, sheet is not None, items),
            page=Page(look.paper.size, look.is_large_for(student)),
            adjustment=sum((each.marks for each in adjustments if each.marks), Fraction()),
            note=" ".join(each.reason for each in adjustments if each.reason),
            drawings=drawn_parts_of(self._record, paper),
        )

    def _question(
        self,
        paper: IssuedPaper,
        number: int,
        variant: IssuedVariant,
        sheet: Sheet | None,
        overrides: Mapping[str, Override],
    ) -> Iterator[MarkedItem]:
        schemes = self._schemes(paper, number, variant)
        words = {item.label: each for item, each in zip(variant.items, schemes.words, strict=True)}
        allotments = list(self._allotter.of(variant))
        for each in allotments:
            self.rules.setdefault(each.label, {})[id(each.rule)] = each.rule
        items = [_unanswered(each, words.get(each.label, SKETCH_WORDS)) for each in allotments]
        if sheet is None:
            yield from items
            return
        retyped = {label: each.answer for label, each in overrides.items() if each.answer}
        answers = {**sheet.answers, **retyped}
        typed = [answers.get(label, "") for label in words]
        rules = [each.rule for each in allotments if each.item]
        # A slip must not be charged to an item that is dropped, while it shows in one that counts.
        marks = [bare.out_of for each, bare in zip(allotments, items, strict=True) if each.item]
        judged = judge_question(variant.items, typed, rules, schemes, self._decimal, marks)
        if any(each.outcome == "wrong" for each in judged) and schemes.own is None:
            self.queries.append(Query(paper.student, str(number), "", _NO_SCHEME, sheet.line))
        verdicts = {label: x for label, x in zip(words, judged, strict=True) if label in answers}
        for each, bare in zip(allotments, items, strict=True):
            label = each.label
            item = bare._replace(typed=sheet.bare.get(label) or sheet.answers.get(label, ""))
            item = _judged(item, verdicts.get(label), retyped.get(label))
            item = self._settled(item, each, overrides.get(label))
            self._heeding(sheet, item, verdicts.get(label))
            if item.outcome == "unreadable":
                line, why = sheet.lines.get(label, sheet.line), verdicts[label].why
                about = paper.student, label, answers[label]
                self.queries.append(Query(*about, f"Unreadable: {why}", line, holds_a_mark=True))
            yield item

    def _heeding(self, sheet: Sheet, item: MarkedItem, verdict: Verdict | None) -> None:
        """A heading that differs from the paper bears on the whole class, so is reported once."""
        heading, reasons = sheet.headings.get(item.label, ""), []
        if item.label in sheet.bare and verdict and verdict.reading and verdict.reading.other_unit:
            reasons.append(_OTHER_UNIT)
        if _reverses(heading, item.convention):
            reasons.append(_OTHER_SIGN)
        for query in (Query("", item.label, heading, each) for each in reasons):
            self.queries += [query] * (query not in self._said)
            self._said.add(query)

    def _schemes(self, paper: IssuedPaper, number: int, variant: IssuedVariant) -> IssuedSchemes:
        schemes = schemes_of(self._record.questions[number - 1], variant, number)
        if paper.version:  # so that each version is solved only once, if it must be
            return self._shared.setdefault((paper.version, number), schemes)
        return schemes

    def _settled(self, item: MarkedItem, own: Allotment, override: Override | None) -> MarkedItem:
        if own.rule.drop:
            return item._replace(outcome="dropped", mistake="", slip="", marks=None, why=_DROPPED)
        if override is None or override.marks is None:
            return item
        with self._overrides.at(override):
            if not 0 <= override.marks <= own.marks:
                raise InputError(f"{own.label} is marked from 0 to {float(own.marks):g}.")
        why = f"Marked by the examiner{': ' if override.reason else '.'}{override.reason}"
        return item._replace(outcome="by hand", mistake="", slip="", marks=override.marks, why=why)

    def _query_strays(self, student: str, labels: set[str], sheet: Sheet | None) -> None:
        for label, answer in sheet.answers.items() if sheet else ():
            if label not in labels and not is_blank(answer) and sheet:
                line = sheet.lines.get(label, sheet.line)
                self.queries.append(
                    Query(student, label, answer, "This paper has no such item.", line)
                )
        for label, override in self._overrides.items.get(student, {}).items():
            if label not in labels:
                with self._overrides.at(override):
                    raise InputError(f"the paper of {student} has no item {label}.")
        for override in self._overrides.adjustments.get(student, ()) if sheet is None else ():
            reason = (
                f"The student is absent, so line {override.line} of the overrides was not used."
            )
            self.queries.append(Query(student, ADJUSTMENT, "", reason))


def _unanswered(own: Allotment, words: str) -> MarkedItem:
    """Its text is shared, because a large class has much the same on every paper."""
    out_of, item, text = Fraction() if own.rule.drop else own.marks, own.item, sys.intern
    outcome: Outcome = "dropped" if own.rule.drop else "blank"
    if item is None:
        return MarkedItem(text(own.label), words, "", "", "", None, "", (), out_of, outcome=outcome)
    return MarkedItem(
        *(text(own.label), text(words), text(item.unit), item.over, text(item.convention)),
        *(None if item.expression else float(item.value), item.expression, item.symbols, out_of),
        outcome=outcome,
    )


def _judged(item: MarkedItem, verdict: Verdict | None, retyped: str | None) -> MarkedItem:
    if verdict is None:
        return item._replace(outcome="awaited", why=_AWAITED)
    if verdict.outcome == "unreadable":
        why = f"This could not be read, so it has no mark yet: {verdict.why}"
        return item._replace(outcome="unreadable", why=why)
    why = f"The examiner read this as {retyped}. {verdict.why}" if retyped else verdict.why
    given = as_float(verdict.reading.value) if verdict.reading else None
    marks = marks_for(item.out_of, verdict.share)
    return item._replace(
        given=given,
        outcome=verdict.outcome,
        mistake=verdict.mistake,
        marks=marks,
        why=sys.intern(why),
        slip=verdict.slip,
        certain=verdict.certain,
    )


@cache
def _reverses(heading: str, convention: str) -> bool:
    try:
        return without_convention(heading, convention)[1].stated < 0
    except InputError:
        return False
