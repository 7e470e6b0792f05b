"""Who sat, what they wrote, and which variants they were really answering."""

from __future__ import annotations

import logging
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from qgen.errors import InputError, Located, counted
from qgen.exam.exporting.variants import SENT_TO_MOODLE, in_numbers, variant_code
from qgen.exam.folder import SUPERSEDED
from qgen.exam.marking_options import MarkingOptions
from qgen.exam.record import IssuedPaper, IssuedVariant
from qgen.exam.record_stream import RecordStream, UnreadPaper
from qgen.exchange.answers import Sheet, answer_table, doubtful_numbers, sheets_in, sheets_of_paper
from qgen.exchange.banks.responses import (
    attempters,
    bank_layout,
    codes_drawn,
    lacks_wording,
    with_short_questions,
)
from qgen.exchange.queries import Query
from qgen.exchange.roster import Student, numbered
from qgen.exchange.tables import StudentTable
from qgen.marking.labels import in_order, question_of

log = logging.getLogger("qgen")

_NOT_DRAWN = "The download has no variant of this question from the record, so it is unmarked."
_NO_GAP = "This was dropped when the bank was exported, so it has no answers."


class Sitting(NamedTuple):
    """A class's answers, with the papers that they are to be marked against."""

    students: Sequence[Student]
    papers: Iterable[IssuedPaper | UnreadPaper]
    """One for each student. To be read once."""
    sheets: dict[str, Sheet]
    queries: list[Query]


def read_sitting(
    folder: Path, record: RecordStream, answers: Path, options: MarkingOptions
) -> Sitting:
    sitting = _read(folder, record, answers, options)
    decimal = options.marking(record.head.marking, record.labels).decimal
    sitting.queries.extend(doubtful_numbers(sitting.sheets, decimal))
    return sitting


def _read(folder: Path, record: RecordStream, answers: Path, options: MarkingOptions) -> Sitting:
    students = [each.student for each in record.sitters.values()]

    def labels_of(student: str) -> Sequence[str]:
        return record.sitters[student].labels

    @cache
    def words() -> dict[str, dict[str, str]]:
        """Read only for a quiz without labels, since it takes another pass through the record."""
        return {paper.student: _words(paper) for paper in record.papers()}

    def words_of(student: str) -> Mapping[str, str]:
        return words()[student]

    with Located(answers):
        table = answer_table(answers, record.labels, labels_of, options.table)
        if codes := codes_drawn(table):
            return _in_moodle(record, students, table, codes, options)
        if _was_sent_to_moodle(folder) and lacks_wording(table):
            raise InputError(
                "this download does not say which variant each student drew. In Moodle's report "
                "of responses, tick 'question text', and download it again."
            )
        sheets, queries = sheets_of_paper(
            table, students, record.labels, labels_of, options.table, options.repeats, words_of
        )
    return Sitting(students, _by_version(record, sheets, queries), sheets, queries)


def _words(paper: IssuedPaper) -> dict[str, str]:
    return {
        item.label: sys.intern(words)
        for variant in paper.questions
        if variant.scheme
        for item, words in zip(variant.items, variant.scheme.words, strict=True)
    }


def _was_sent_to_moodle(folder: Path) -> bool:
    own = folder.resolve()
    return ((own.parents[1] if own.parent.name == SUPERSEDED else own) / SENT_TO_MOODLE).exists()


def _by_version(
    record: RecordStream, sheets: Mapping[str, Sheet], queries: list[Query]
) -> Iterator[IssuedPaper | UnreadPaper]:
    """Copies with no name on them may have been handed out in any order."""
    if not record.head.versions and not any(sheet.version for sheet in sheets.values()):
        yield from record.unread_papers()
        return
    versions = {each.version: each for each in record.papers()} if record.head.versions else {}
    for paper in record.papers():
        sheet = sheets.get(paper.student)
        letter = sheet.version.upper().removeprefix("VERSION").strip() if sheet else ""
        if sheet and letter not in ("", paper.version):
            reason = (
                f"Marked against version {letter}, though {paper.version} was issued."
                if letter in versions
                else "There is no such version, so it was marked as issued."
            )
            queries.append(Query(paper.student, "version", sheet.version, reason, sheet.line))
            sat = versions.get(letter, paper)
            paper = paper.model_copy(update={"questions": sat.questions, "version": sat.version})
        yield paper


def _in_moodle(
    record: RecordStream,
    students: Sequence[Student],
    table: StudentTable,
    codes: set[str],
    options: MarkingOptions,
) -> Sitting:
    """Moodle draws for itself, so each student's paper is put together from the codes."""
    variants, own_papers = _variants_with(codes, record), record.papers()
    if not variants:
        raise InputError(
            f"none of its variants, such as {min(codes)}, is in this record. Name the folder that "
            "the bank was exported from. If that was reissued, the old record is in superseded/."
        )
    if _is_only_numbered(students, comers := attempters(table, options.table)):
        students, first = comers, next(own_papers)
        own_papers = (
            IssuedPaper(student=x.id, name=x.name, questions=first.questions) for x in comers
        )

    if strange := codes - variants.keys():
        log.warning(
            f"The record lacks {counted(len(strange), 'variant')} that the quiz drew, such as "
            f"{min(strange)}, so some totals are incomplete. Was the exam reissued?"
        )
    labels_of = {code: [item.label for item in each.items] for code, each in variants.items()}
    layout = bank_layout(table := with_short_questions(table), labels_of)
    sheets, queries = sheets_in(table, layout, students, options.table, options.repeats)
    queries += _not_asked(sheets, record.labels, labels_of)
    drawn = {student: sheet.codes for student, sheet in sheets.items()}

    def as_sat(paper: IssuedPaper) -> IssuedPaper:
        own = drawn.get(paper.student, {})
        questions = [variants.get(own.get(n, ""), x) for n, x in enumerate(paper.questions, 1)]
        return paper.model_copy(update={"questions": questions, "version": ""})

    return Sitting(students, map(as_sat, own_papers), sheets, queries)


def _variants_with(codes: set[str], record: RecordStream) -> dict[str, IssuedVariant]:
    found: dict[str, IssuedVariant] = {}
    for paper in record.papers():
        for number, variant in enumerate(paper.questions, 1):
            if (code := variant_code(number, variant)) in codes and code not in found:
                found[code] = in_numbers(record.head.questions[number - 1], variant, number)
    return found


def _is_only_numbered(issued: Sequence[Student], comers: Sequence[Student]) -> bool:
    """Papers built with --count were only a stock of variants, and Moodle knows the class."""
    ids = {each.id for each in issued}
    return list(issued) == numbered(len(issued)) and any(x.id not in ids for x in comers)


def _not_asked(
    sheets: Mapping[str, Sheet], labels: Sequence[str], labels_of: Mapping[str, Sequence[str]]
) -> Iterator[Query]:
    for question in dict.fromkeys(map(question_of, labels)):
        lacking = [sheet for sheet in sheets.values() if int(question) not in sheet.codes]
        if lacking and len(lacking) == len(sheets):
            yield Query("", question, "", _NOT_DRAWN)
        else:
            yield from (Query(x.student, question, "", _NOT_DRAWN, x.line) for x in lacking)
    drawn = ((x, labels_of[code]) for x in sheets.values() for code in x.codes.values())
    gapless = {label for sheet, own in drawn for label in own if label not in sheet.answers}
    yield from (Query("", label, "", _NO_GAP) for label in in_order(gapless))
