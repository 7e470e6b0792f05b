"""The answer key."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from qgen.document import maths
from qgen.document.blocks import Block, Document, Heading, Paragraph, Table, Text, prose
from qgen.exam.record import IssuedItem, IssuedPaper, Record
from qgen.exchange.tables import as_text, csv_bytes

_ITEMS_ACROSS = 6
_CSV_FIGURES = 7


def key_csv(record: Record) -> bytes:
    rows = (
        [as_text(p.student), i.label, i.quantity, _decimal(i), i.unit, f"{float(i.marks):g}"]
        for p in record.papers
        for i in p.items
    )
    return csv_bytes([["student", "item", "quantity", "value", "unit", "marks"], *rows])


def _decimal(item: IssuedItem) -> str:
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
            alike[variant.template, *((i.label, i.convention) for i in variant.items)].append(paper)
        for papers in alike.values():
            title = templates[papers[0].questions[place].template].read().file.title
            blocks.append(
                Heading(1, [f"Question {place + 1}", [": ", prose(title)] if title else ""])
            )
            blocks += _question_key(papers, place)
    return Document(f"{record.title}: answer key", "", blocks)


def _question_key(papers: Sequence[IssuedPaper], place: int) -> Iterator[Block]:
    items = papers[0].questions[place].items
    legend = [
        [i.label, i.quantity, f"{i.unit}, {i.convention}", f"{float(i.marks):g}"] for i in items
    ]
    yield Table("llwr", ["Item", "Quantity", "Unit and sign", "Marks"], legend)
    for start in range(0, len(items), _ITEMS_ACROSS):
        shown = slice(start, start + _ITEMS_ACROSS)
        rows: list[list[Text]] = [
            [
                paper.student,
                paper.name,
                *(
                    maths.number(i.value, 4, padded=True)
                    for i in paper.questions[place].items[shown]
                ),
            ]
            for paper in papers
        ]
        labels = [item.label for item in items[shown]]
        yield Table("lw" + "r" * len(labels), ["Student", "Name", *labels], rows)
