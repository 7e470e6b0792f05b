"""The answer key."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from qgen.document import maths
from qgen.document.blocks import Block, Document, Heading, Paragraph, Table, Text, prose
from qgen.exact.number import ONE
from qgen.exact.sampling import sampled
from qgen.exam.record import IssuedItem, IssuedPaper, Record
from qgen.exchange.tables import as_text, csv_bytes
from qgen.explain.expressions import Printer
from qgen.marking.expressions import read_expression
from qgen.questions.variant import LAYOUT

_ITEMS_ACROSS, _EXPRESSIONS_ACROSS = 6, 2
_CSV_FIGURES = 7


def key_csv(record: Record) -> bytes:
    rows = (
        [
            as_text(p.student),
            i.label,
            as_text(i.name),
            key_text(i),
            i.full_unit,
            f"{float(i.marks):g}",
        ]
        for p in record.papers
        for i in p.items
    )
    return csv_bytes([["student", "item", "quantity", "value", "unit", "marks"], *rows])


def key_text(item: IssuedItem) -> str:
    if item.expression:  # in brackets, a spreadsheet does not take a minus sign for a formula
        return f"({item.expression})" if item.expression[0] == "-" else item.expression
    return f"{Decimal(f'{float(item.value):.{_CSV_FIGURES}g}'):f}"


def key_document(record: Record) -> Document:
    blocks: list[Block] = [
        Heading(0, [prose(record.title), ": answer key"]),
        Paragraph("Each value is what a correct student writes, to four significant figures."),
    ]
    for place, templates in enumerate(record.questions):
        alike: dict[object, list[IssuedPaper]] = defaultdict(list)
        for paper in record.papers:
            variant = paper.questions[place]
            items = ((i.label, i.name, i.full_unit, i.convention) for i in variant.items)
            alike[variant.template, variant.picks.get(LAYOUT, 0), *items].append(paper)
        for papers in alike.values():
            first = papers[0].questions[place]
            layout = templates[first.template].read().layouts[first.picks.get(LAYOUT, 0)]
            title = [": ", prose(layout.file.title)] if layout.file.title else ""
            named = f" ({layout.layout})" if layout.layout else ""
            blocks.append(Heading(1, [f"Question {place + 1}", title, named]))
            blocks += _question_key(papers, place)
    return Document(f"{record.title}: answer key", "", blocks)


def _question_key(papers: Sequence[IssuedPaper], place: int) -> Iterator[Block]:
    items = papers[0].questions[place].items
    legend = [
        [
            i.label,
            i.name,
            ", ".join(filter(None, (i.full_unit, i.convention))),
            f"{float(i.marks):g}",
        ]
        for i in items
    ]
    yield Table("llwr", ["Item", "Quantity", "Unit and sign", "Marks"], legend)
    across = _EXPRESSIONS_ACROSS if any(item.expression for item in items) else _ITEMS_ACROSS
    for start in range(0, len(items), across):
        shown = slice(start, start + across)
        rows: list[list[Text]] = [
            [
                paper.student,
                paper.name,
                *map(_printed, paper.questions[place].items[shown]),
            ]
            for paper in papers
        ]
        labels = [item.label for item in items[shown]]
        yield Table("lw" + "r" * len(labels), ["Student", "Name", *labels], rows)


def _printed(item: IssuedItem) -> Text:
    if not item.expression:
        return maths.number(item.value, 4, padded=True)
    with sampled(dict.fromkeys(item.symbols, ONE)):  # for their order
        return Printer(4, exact=True, inline=True)(read_expression(item.expression, item.symbols))
