"""`qgen check`: what a class would meet in a template, and what is wrong with it."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, zip_longest
from pathlib import Path

from qgen.authoring.census import Census, census, unused_parameters
from qgen.document.latex import to_latex
from qgen.document.pdf import latex_pdf, typst_pdf
from qgen.errors import InputError, Located, listed
from qgen.exam.copying import MOST_COPIED, neighbours_share
from qgen.exam.entries import issued_variant, parts_again
from qgen.exam.fitness import check_fit_for_a_paper
from qgen.exam.record import IssuedItem, IssuedVariant
from qgen.exam.schemes import scheme_for
from qgen.explain.documents import Question, Setup, paper_and_solution
from qgen.files import write_whole
from qgen.questions.advice import SOME_DRAWS, advice_on_template
from qgen.questions.fairness import fair_draws
from qgen.questions.reversals import REVERSED, reversal
from qgen.questions.rounding import FIGURES
from qgen.questions.survey import survey
from qgen.questions.template import Template

ENOUGH_VARIANTS = 10_000
COPYING_FAULT = 0.5
_MOST_REJECTED = 0.95
_TYPESET_A_LAYOUT = 2


@dataclass(frozen=True)
class AnswerRange:
    layout: str
    item: str
    quantity: str
    unit: str
    least: float | None
    greatest: float | None
    """None for an answer in symbols."""
    negative: float
    """The share of variants in which it is negative."""
    distinct: int


@dataclass
class Report:
    template: str
    draws: int = 0
    variants: float = 0
    standard_error: float = 0
    rejected: dict[str, float] = field(default_factory=dict)
    """The share of the draws that each rule rejects."""
    answers: list[AnswerRange] = field(default_factory=list)
    copying: float | None = None
    confirmed: int = 0
    worst_difference: float = 0
    documents: dict[str, str] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def check(template: Template, draws: int, seed: int) -> Report:
    """A template that cannot make any paper raises `InputError`. Other faults are reported."""
    with Located(template.name):
        check_fit_for_a_paper(template)
        each = -(-draws // len(template.layouts))
        counts = [census(layout, each, f"check/{seed}") for layout in template.layouts]
        advice = list(advice_on_template(template))
    report = Report(template.name, warnings=advice + _missed_by(advice, counts))
    _count(report, counts)
    issued = [_issued(report, found) for found in counts]
    for found, variants in zip(counts, issued, strict=True):
        report.answers += _ranges(found.layout.layout, variants)
    _copying(report, template, [each for each in chain(*zip_longest(*issued)) if each])
    _typeset(report, counts)
    report.warnings += dict.fromkeys(chain(*map(_oversights, template.layouts)))
    return report


def _missed_by(advice: Sequence[str], counts: Sequence[Census]) -> list[str]:
    """What these many draws show, and the few that the advice rests on did not."""
    missed = []
    joints = [words for found in counts for words in found.false_joints]
    if joints and not any(SOME_DRAWS in words for words in advice):
        missed.append(SOME_DRAWS + joints[0])
    if not any(REVERSED in words for words in advice):
        designs = (x.design for found in counts for variant in found.fair for x in variant.steps)
        if words := next(filter(None, map(reversal, filter(None, designs))), None):
            missed.append(f"in some draws, {words}")
    return missed


def _count(report: Report, counts: Sequence[Census]) -> None:
    report.draws = sum(len(found.weights) for found in counts)
    report.variants = sum(found.count for found in counts)
    report.standard_error = sum(found.standard_error**2 for found in counts) ** 0.5
    tally = sum((found.rejected for found in counts[1:]), counts[0].rejected)
    report.rejected = {rule: count / report.draws for rule, count in tally.most_common()}
    for found in (each for each in counts if not each.fair):
        try:  # a build tries many more draws than this before it gives up
            found.fair.append(next(fair_draws(found.layout, "check")))
        except InputError as error:
            report.faults.append(str(error))
    if report.faults:
        return
    if sum(report.rejected.values()) > _MOST_REJECTED:
        report.warnings.append("Nearly every draw is rejected. Move the ranges towards those kept.")
    elif report.variants < ENOUGH_VARIANTS:
        report.warnings.append(
            f"There are fewer than {ENOUGH_VARIANTS:,} fair variants, so students may share "
            "one. Widen the ranges, or draw more parameters."
        )


def _issued(report: Report, found: Census) -> list[IssuedVariant]:
    """The distinct fair variants that the stiffness solver confirms."""
    issued, errors = list[IssuedVariant](), []
    for variant in {tuple(each.picks.values()): each for each in found.fair}.values():
        try:
            entry, difference = issued_variant(variant, 1, 0)
            if len(issued) < _TYPESET_A_LAYOUT:
                scheme_for(parts_again(variant, entry, 1))
            report.worst_difference = max(report.worst_difference, difference)
            issued.append(entry)
        except InputError as error:
            errors.append(error)
    report.confirmed += len(issued)
    if errors:
        report.faults.append(f"In {len(errors)} of {len(errors) + len(issued)}, {errors[0]}")
    return issued


def _ranges(layout: str, variants: Sequence[IssuedVariant]) -> Iterator[AnswerRange]:
    columns: dict[tuple[str, str, str], list[IssuedItem]] = {}
    for item in (item for variant in variants for item in variant.items):
        columns.setdefault((item.label[1:], item.name, item.full_unit), []).append(item)
    for (label, name, unit), items in columns.items():
        values = [float(item.value) for item in items]
        numbers = [] if any(item.expression for item in items) else values
        yield AnswerRange(
            *(layout, label, name, unit),
            least=min(numbers, default=None),
            greatest=max(numbers, default=None),
            negative=sum(value < 0 for value in values) / len(values),
            distinct=len({item.expression or f"{float(item.value):.3g}" for item in items}),
        )


def _copying(report: Report, template: Template, issued: Sequence[IssuedVariant]) -> None:
    if not issued:
        return
    report.copying = neighbours_share(template, issued) if len(issued) > 1 else 1.0
    if report.copying > MOST_COPIED:
        serious = report.copying > COPYING_FAULT and template.varies
        (report.faults if serious else report.warnings).append(
            f"A copier would earn {report.copying:.0%} of the marks. Make the answers depend on "
            "more of what is drawn."
        )


def _typeset(report: Report, counts: Sequence[Census]) -> None:
    variants = [each for found in counts for each in found.fair[:_TYPESET_A_LAYOUT]]
    if not variants:
        return
    questions = [Question.of(variant, number) for number, variant in enumerate(variants, 1)]

    def with_typst() -> None:
        for document in paper_and_solution(Setup("Check"), questions):
            typst_pdf(document)

    def with_latex() -> None:
        with tempfile.TemporaryDirectory() as folder:
            for document in paper_and_solution(Setup("Check"), questions):
                write_whole(source := Path(folder, "check.tex"), to_latex(document))
                latex_pdf(source)

    report.documents["typst"] = _attempt(report, with_typst)
    installed = shutil.which("pdflatex")
    report.documents["latex"] = _attempt(report, with_latex) if installed else "not installed"


def _attempt(report: Report, typeset: Callable[[], None]) -> str:
    try:
        typeset()
    except (InputError, RuntimeError) as error:  # Typst's errors are of the second kind
        report.faults.append(f"The documents do not compile: {error}")
        return "fail"
    return "compile"


def _oversights(layout: Template) -> Iterator[str]:
    file = layout.file
    if unused := unused_parameters(layout):
        yield f"Nothing uses {listed(unused)}{f' in {layout.layout}' * bool(layout.layout)}."
    needed = {part.stage for part in file.parts} | {stage.after for stage in file.stages.values()}
    if idle := [name for name in file.stages if name not in needed]:
        yield f"No part is asked of the stage {listed(idle)}. Give a part 'stage'."
    if (figures := survey(layout).figures) > FIGURES:
        yield f"An answer is a small difference of large terms, and needs {figures} figures."
