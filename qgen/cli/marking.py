"""`qgen mark`."""

from enum import StrEnum
from pathlib import Path
from statistics import fmean
from typing import TYPE_CHECKING, Annotated

import typer

from qgen.cli.options import BuiltFolder, Encoding, IdColumn, NoPdf, Sheet
from qgen.cli.terminal import progress_bars, say, show_table
from qgen.errors import counted

if TYPE_CHECKING:
    from qgen.results.marked import MarkedClass

app = typer.Typer()

_MOST_SHOWN = 20


class DecimalName(StrEnum):
    point = "point"
    comma = "comma"


class Submission(StrEnum):
    last = "last"
    first = "first"


def _per_cent(written: str) -> float:
    try:
        return float(written.removesuffix("%").replace(",", "."))
    except ValueError:
        raise typer.BadParameter("give a number of per cent, such as 2") from None


@app.command()
def mark(
    folder: BuiltFolder,
    answers: Annotated[
        Path,
        typer.Argument(
            metavar="ANSWERS", help="The answers, as CSV or a workbook.", readable=False
        ),
    ],
    tolerance: Annotated[
        float | None,
        typer.Option(
            metavar="PERCENT",
            parser=_per_cent,
            help="How near is right. Default: the exam's, or 1.",
        ),
    ] = None,
    drop: Annotated[
        list[str] | None,
        typer.Option(metavar="ITEM", help="Leave out an item, part or question. Repeatable."),
    ] = None,
    rules: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Use its [marking] table for the exam's.", readable=False
        ),
    ] = None,
    decimal: Annotated[
        DecimalName | None, typer.Option(help="The decimal mark, which settles 1,234.")
    ] = None,
    repeats: Annotated[
        Submission, typer.Option(help="Which of a student's submissions counts.")
    ] = Submission.last,
    gradebook: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A downloaded gradebook to fill in.", readable=False),
    ] = None,
    gradebook_column: Annotated[
        str | None, typer.Option(metavar="HEADING", help="Which of its columns to fill.")
    ] = None,
    no_pdf: NoPdf = False,
    encoding: Encoding = None,
    sheet: Sheet = None,
    id_column: IdColumn = None,
) -> None:
    """Mark a table of answers, and write the results in DIR."""
    if gradebook_column and not gradebook:
        raise typer.BadParameter("it needs --gradebook", param_hint="--gradebook-column")

    from qgen.exam.class_marking import mark_class
    from qgen.exam.folder import MARKS
    from qgen.exam.marking_options import MarkingOptions
    from qgen.exam.result_files import CHANGES, REPORT, REVIEW
    from qgen.exam.workers import Workers, usable_cores
    from qgen.exchange.tables import TableOptions
    from qgen.results.drawings import drawings_in_words

    options = MarkingOptions(
        *(tolerance, drop or (), rules, decimal and decimal.value),
        repeats="first" if repeats is Submission.first else "last",
        table=TableOptions(encoding, sheet, id_column),
        gradebook=gradebook,
        gradebook_column=gradebook_column,
        pdf=not no_pdf,
    )
    with progress_bars() as progress:
        marked, upload = mark_class(folder, answers, options, Workers(usable_cores(), progress))
    sat, issued = sum(paper.present for paper in marked.papers), len(marked.papers)
    print(f"Marked {sat} of {counted(issued, 'student')}{_mean(marked)}: {folder / MARKS}")
    print(f"Class report: {folder / REPORT}")
    for sentence in drawings_in_words(marked.papers):
        print(sentence)
    if upload:
        filled = f"{counted(upload.filled, 'mark')} under '{upload.column}'"
        print(f"For {upload.system}, {filled}: {folder / upload.file_name}")
    if marked.changes:
        _show_changes(marked, folder / CHANGES)
    if not sat:
        say(f"Warning: {answers} has no answers from any student of this exam.")
    if marked.referrals:
        _show_referrals(marked)
    if marked.queries:
        say(f"Warning: {counted(len(marked.queries), 'thing')} to look at in {folder / REVIEW}")


def _show_referrals(marked: "MarkedClass") -> None:
    say(
        f"Warning: the answers to {counted(len(marked.referrals), 'question')} fit another "
        "variant, and earn no follow-through until you have judged them:"
    )
    for each in marked.referrals[:_MOST_SHOWN]:
        say(f"  {each.student}: question {each.question} fits {each.fits}.")
    if len(marked.referrals) > _MOST_SHOWN:
        say(f"  and {len(marked.referrals) - _MOST_SHOWN} more.")


def _mean(marked: "MarkedClass") -> str:
    scores = [
        (float(x.total), float(x.out_of)) for x in marked.papers if x.total is not None and x.out_of
    ]
    if not scores:
        return ""
    if len({out_of for _, out_of in scores}) > 1:
        return f", with a mean of {fmean(total / out_of for total, out_of in scores):.1%}"
    return f", with a mean of {fmean(total for total, _ in scores):.1f} out of {scores[0][1]:g}"


def _show_changes(marked: "MarkedClass", path: Path) -> None:
    from qgen.results.marked import TOTAL, mark_text

    totals = [each for each in marked.changes if each.item == TOTAL]
    print(f"{counted(len(totals), 'total')} changed since the last marking: {path}")
    rows = [
        [
            each.student,
            each.name,
            mark_text(each.before) or "absent",
            mark_text(each.after) or "absent",
        ]
        for each in totals[:_MOST_SHOWN]
    ]
    if rows:
        show_table(["Student", "Name", "Before", "After"], rows)
    if len(totals) > len(rows):
        print(f"and {len(totals) - len(rows)} more.")
