"""What `qgen check` prints."""

from __future__ import annotations

from qgen.authoring.checking import AnswerRange, Report
from qgen.cli.terminal import show_table
from qgen.errors import counted

_ENGINES = {"typst": "Typst", "latex": "pdflatex"}


def show_report(report: Report) -> None:
    count = f"{report.variants:,.0f}"
    if report.standard_error:
        estimate, error = (float(f"{x:.2g}") for x in (report.variants, report.standard_error))
        count = f"about {estimate:,.0f} (± {error:,.0f})"
    print(f"{report.template}\n\nFair variants: {count}")
    print(f"Rejected: {sum(report.rejected.values()):.0%} of {counted(report.draws, 'draw')}")
    for rule, share in report.rejected.items():
        print(f"  {share:6.1%} {rule}")
    if report.answers:
        print()
        headings = ["Layout", "Item", "Quantity", "Least", "Greatest", "Unit", "Distinct", "Sign"]
        show_table(headings, [_row(answer) for answer in report.answers])
    if report.copying is not None:
        print(f"\nA copier would earn {report.copying:.1%} of the marks.")
        print(
            f"The stiffness solver agrees on {counted(report.confirmed, 'variant')}, to "
            f"{max(report.worst_difference, 1e-16):.0e} or better."
        )
    for engine, outcome in report.documents.items():
        name = _ENGINES[engine]
        tried = f"The documents {outcome} with {name}."
        print(f"{name} is not installed, and was not tried." if " " in outcome else tried)
    print(
        f"\n{counted(len(report.faults), 'fault').capitalize()}." if report.faults else "\nPassed."
    )


def _row(answer: AnswerRange) -> list[str]:
    if answer.least is None or answer.greatest is None:
        limits, sign = ["in symbols", ""], ""
    else:
        limits = [f"{answer.least:.4g}", f"{answer.greatest:.4g}"]
        changes = f"changes: {answer.negative:.0%} negative"
        sign = changes if answer.least < 0 < answer.greatest else "does not change"
    return [
        answer.layout,
        answer.item,
        answer.quantity,
        *limits,
        answer.unit,
        str(answer.distinct),
        sign,
    ]
