"""`qgen export`."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from qgen.document.blocks import Block, Paragraph, paragraphs, prose, spelled
from qgen.errors import InputError, Located
from qgen.exam.allotting import Allotter
from qgen.exam.exporting.limits import limits_of
from qgen.exam.exporting.questions import bank_variant, is_exported
from qgen.exam.exporting.variants import SENT_TO_MOODLE, variant_code
from qgen.exam.record import IssuedVariant, Record, StoredTemplate
from qgen.exam.record_stream import RecordStream
from qgen.exam.setting_up import setup_of
from qgen.exam.workers import Workers
from qgen.exchange.banks.canvas import CANVAS
from qgen.exchange.banks.model import Bank, BankQuestion, Entry, Target
from qgen.exchange.banks.moodle import MOODLE
from qgen.exchange.banks.qti21 import QTI_21
from qgen.explain.documents import Setup
from qgen.explain.formula_sheet import formula_sheet
from qgen.explain.style import styled
from qgen.files import writing_whole

TARGETS = {"moodle": MOODLE, "canvas": CANVAS, "qti21": QTI_21}

Variants = dict[str, IssuedVariant]
"""Of one question, by code."""


class Exported(NamedTuple):
    system: str
    questions: int
    variants: int
    limits: list[str]


class _Job(NamedTuple):
    target: Target
    setup: Setup
    templates: Sequence[StoredTemplate]
    variant: IssuedVariant
    number: int


def export_bank(
    folder: Path, system: str, out: Path, workers: Workers, *, most: int | None = None
) -> Exported:
    """With no more than `most` variants of each question."""
    record, target = RecordStream(folder), TARGETS[system]
    _check_place(out, folder, target)
    head = record.head.without_papers()
    setup = replace(setup_of(head.title, head.look), marking=head.marking)
    variants = _distinct_variants(record, most)
    bank = _bank(head, setup, variants)
    jobs = [
        _Job(
            target, setup, head.questions[each.number - 1], variants[each.number][code], each.number
        )
        for each in bank.questions
        for code in each.marks
    ]
    with workers, writing_whole(out) as file, Located(folder):
        entries = workers.map(_entry, jobs, "Writing variants", least=24)
        by_question = (islice(entries, len(each.marks)) for each in bank.questions)
        target.package(bank, by_question, file)
    if target is MOODLE:
        with suppress(OSError):
            (folder / SENT_TO_MOODLE).touch()
    limits = [*target.limits(bank), *limits_of(target, head, variants, out)]
    return Exported(target.name, len(bank.questions), len(jobs), limits)


def _check_place(out: Path, folder: Path, target: Target) -> None:
    if out.is_dir():
        raise InputError(f"{out}: this is a folder. Name a file, such as bank{target.suffix}.")
    ours = out.resolve().is_relative_to(folder.resolve())
    if ours and out.exists() and out.suffix.lower() not in {x.suffix for x in TARGETS.values()}:
        raise InputError(f"{out}: this file belongs to the exam. Give the bank another name.")


def _distinct_variants(record: RecordStream, most: int | None) -> dict[int, Variants]:
    """By question, in the order issued."""
    found: dict[int, Variants] = {}
    for paper in record.papers():
        for number, variant in enumerate(paper.questions, 1):
            if len(own := found.setdefault(number, {})) != most:
                own.setdefault(variant_code(number, variant), variant)
    return found


def _bank(record: Record, setup: Setup, variants: dict[int, Variants]) -> Bank:
    allotter, questions = Allotter(record.marking), []

    def marks_of(variant: IssuedVariant) -> dict[str, Fraction]:
        return {each.label: each.marks for each in allotter.of(variant) if is_exported(each)}

    for number, own in variants.items():
        titles = dict.fromkeys(each.read().file.title for each in record.questions[number - 1])
        if marks := {code: found for code, each in own.items() if (found := marks_of(each))}:
            title = " or ".join(spelled(prose(each)) for each in titles if each)
            questions.append(BankQuestion(number, title, marks))
    if not questions:
        raise InputError("every item is dropped, which leaves nothing to export.")
    codes = " ".join(code for each in questions for code in each.marks)
    identifier = f"qgen{hashlib.sha256(codes.encode()).hexdigest()[:16]}"
    title = spelled(prose(record.title))
    return Bank(title, identifier, list(_preface(setup)), setup.practice, questions)


def _preface(setup: Setup) -> Iterator[Block]:
    if setup.instructions.strip():
        yield from map(Paragraph, paragraphs(setup.instructions))
    with styled(setup.style):
        sheet = list(formula_sheet()) if setup.formula_sheet else []
    yield from sheet


def _entry(job: _Job) -> Entry:
    with Located(f"question {job.number}"):
        asked = job.setup, job.templates, job.variant, job.number, job.target
        return job.target.entry(bank_variant(*asked))
