"""`key.csv`."""

from __future__ import annotations

from decimal import Decimal

from qgen.exam.allotting import Allotter
from qgen.exam.record import IssuedItem, Record
from qgen.exchange.tables import as_text, csv_bytes

_CSV_FIGURES = 7


def key_csv(record: Record) -> bytes:
    allotter = Allotter(record.marking)
    rows = (
        [as_text(p.student), i.label, as_text(i.name), key_text(i), i.full_unit, f"{float(x):g}"]
        for p in record.papers
        for variant in p.questions
        for _, i, x, _ in allotter.of(variant)
        if i
    )
    return csv_bytes([["student", "item", "quantity", "value", "unit", "marks"], *rows])


def key_text(item: IssuedItem) -> str:
    if item.expression:  # in brackets, a spreadsheet does not take a minus sign for a formula
        return f"({item.expression})" if item.expression[0] == "-" else item.expression
    return f"{Decimal(f'{float(item.value):.{_CSV_FIGURES}g}'):f}"
