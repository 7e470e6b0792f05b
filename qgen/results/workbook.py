"""`marks.xlsx`: the marks, what was typed, and all that explains them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from datetime import datetime
from fractions import Fraction
from io import BytesIO

from xlsxwriter import Workbook

from qgen.document.blocks import prose, spelled
from qgen.results.drawings import drawings_in_words
from qgen.results.item_statistics import ItemStatistics, item_statistics
from qgen.results.lettering import visible
from qgen.results.marked import ADJUSTMENT, MarkedClass, MarkedItem, MarkedPaper
from qgen.results.outcomes import LOOKS, PENDING
from qgen.results.tables import mark_columns
from qgen.results.worksheet import Cell, Column, Format, Sheet

_ABSENT = "absent"
_CREATED = datetime(2000, 1, 1)
"""Fixed, so that the same marks make the same file."""
_TEXT = {"num_format": "@"}
"""Such a cell stays text even when it is edited."""
_MOST_QUANTITIES = 4
_TERMS = {
    "Facility": "The mean share of an item's marks, among those who have a mark for it.",
    "Discrimination": "The correlation of that share with their share of the other items' marks. "
    "It is undefined for fewer than three students, or if either share never varies.",
}


class _Styles:
    def __init__(self, book: Workbook) -> None:
        def style(**own: object) -> Format:
            return book.add_format({"valign": "top", "border": 1, "border_color": "#D9D9D9"} | own)

        self.text, self.wrapped = style(**_TEXT), style(text_wrap=True)
        self.number, self.total = style(align="center"), style(align="center", bold=True)
        self.provisional = style(align="center", bold=True, italic=True, bg_color="#FFE3C4")
        self.share = style(align="center", num_format="0%")
        self.decimal = style(align="center", num_format="0.00")
        self.change = style(align="center", num_format="+General;-General;0")
        grey = {"italic": True, "font_color": "#595959", "bg_color": "#F0F0F0"}
        self.absent, self.absent_text = style(align="center", **grey), style(**grey, **_TEXT)
        self.mark = {k: style(align="center", bg_color=x.tint) for k, x in LOOKS.items()}
        self.typed = {k: style(bg_color=x.tint, **_TEXT) for k, x in LOOKS.items()}


def workbook_bytes(marked: MarkedClass) -> bytes:
    file = BytesIO()
    with Workbook(file, {"constant_memory": True}) as book:
        title = visible(spelled(prose(marked.title)), 200)
        book.set_properties({"title": title, "created": _CREATED})
        styles = _Styles(book)
        for add_sheet in (_marks, _answers, _items, _review, _changes, _rules, _legend):
            add_sheet(book, styles, marked)
    return file.getvalue()


def _marks(book: Workbook, styles: _Styles, marked: MarkedClass) -> None:
    headings = mark_columns(marked)

    def row(paper: MarkedPaper) -> Iterator[Cell]:
        yield from _who(paper, styles)
        if not paper.present:
            yield from [(None, styles.absent)] * (len(headings) - 1)
            yield _ABSENT, styles.absent
            return
        for item in _by_column(paper, marked):
            yield (_number(item.marks), styles.mark[item.outcome]) if item else (None, styles.text)
        if ADJUSTMENT in headings:
            yield _number(paper.adjustment or None), styles.change
        pending = any(item.outcome in PENDING for item in paper.items)
        yield _number(paper.total), styles.provisional if pending else styles.total

    columns = [*_who_columns(marked), *(Column(each, 8, "center") for each in headings)]
    Sheet(book, "Marks", columns, frozen=2).fill(map(row, marked.papers))


def _answers(book: Workbook, styles: _Styles, marked: MarkedClass) -> None:
    versions = any(paper.version for paper in marked.papers)
    noted = any(paper.note for paper in marked.papers)

    def row(paper: MarkedPaper) -> Iterator[Cell]:
        yield from _who(paper, styles)
        plain = styles.text if paper.present else styles.absent_text
        if versions:
            yield paper.version, plain
        for item in _by_column(paper, marked):
            if item and paper.present:
                yield item.typed, styles.typed[item.outcome]
            else:
                yield None, plain
        if noted:
            yield paper.note, plain

    columns = [*_who_columns(marked), *[Column("version", 8)] * versions]
    columns += [Column(label, 13) for label in marked.labels]
    columns += [Column("reason for adjustment", 50)] * noted
    Sheet(book, "Answers", columns, frozen=2).fill(map(row, marked.papers))


def _items(book: Workbook, styles: _Styles, marked: MarkedClass) -> None:
    def row(item: ItemStatistics) -> Iterator[Cell]:
        (least, most), asked = item.out_of, item.quantities
        more = [f"and {len(asked) - _MOST_QUANTITIES} more"] * (len(asked) > _MOST_QUANTITIES)
        yield item.label, styles.text
        yield "; ".join([*asked[:_MOST_QUANTITIES], *more]), styles.wrapped
        yield most if least == most else f"{least:g} to {most:g}", styles.number
        yield item.marked, styles.number
        for value, style in (item.facility, styles.share), (item.discrimination, styles.decimal):
            yield "undefined" if value is None else value, style
        yield " ".join(item.flags), styles.wrapped
        yield from ((item.outcomes[outcome], styles.number) for outcome in LOOKS)

    figures = "out of", "marked", "facility", "discrimination"
    columns = [
        Column("item", 10),
        Column("asks", 44, wraps=True),
        *(Column(x, 9, "center") for x in figures),
    ]
    columns.append(Column("flag", 44, wraps=True))
    columns += [Column(look.name.lower(), 8, "center") for look in LOOKS.values()]
    Sheet(book, "Items", columns, frozen=1).fill(map(row, item_statistics(marked)))


def _review(book: Workbook, styles: _Styles, marked: MarkedClass) -> None:
    columns = [_who_columns(marked)[0], Column("item", 10), Column("answer", 26)]
    columns += [Column("reason", 90, wraps=True), Column("line", 8, "center")]
    looks = styles.text, styles.text, styles.text, styles.wrapped, styles.number
    Sheet(book, "Review", columns).fill(
        zip((x.student, x.item, x.answer, x.reason, x.line), looks, strict=True)
        for x in marked.queries
    )


def _changes(book: Workbook, styles: _Styles, marked: MarkedClass) -> None:
    if not marked.changes:
        return
    columns = [*_who_columns(marked), Column("item", 12)]
    columns += [Column(heading, 9, "center") for heading in ("before", "after")]
    looks = styles.text, styles.text, styles.text, styles.number, styles.number
    Sheet(book, "Changes", columns).fill(
        zip((x.student, x.name, x.item, _number(x.before), _number(x.after)), looks, strict=True)
        for x in marked.changes
    )


def _rules(book: Workbook, styles: _Styles, marked: MarkedClass) -> None:
    sheet = Sheet(book, "Rules", [Column("how it was marked", 120, wraps=True)], filtered=False)
    sentences = *marked.rules, *drawings_in_words(marked.papers)
    sheet.fill([(sentence, styles.wrapped)] for sentence in sentences)


def _legend(book: Workbook, styles: _Styles, marked: MarkedClass) -> None:
    entries = [(look.name, styles.mark[outcome], look.meaning) for outcome, look in LOOKS.items()]
    entries += [
        (_ABSENT, styles.absent, "Gave no answers, and so has no total. This is not a zero."),
        ("Total", styles.provisional, "May still rise: an item is unreadable or awaited."),
        *((term, styles.number, meaning) for term, meaning in _TERMS.items()),
    ]
    columns = [Column("cell", 18, "center"), Column("meaning", 100, wraps=True)]
    Sheet(book, "Legend", columns, filtered=False).fill(
        [(name, style), (meaning, styles.wrapped)] for name, style, meaning in entries
    )


def _who_columns(marked: MarkedClass) -> list[Column]:
    def width(texts: Iterable[str]) -> int:
        return min(max(map(len, texts), default=0) + 3, 32)

    ids, names = (p.student for p in marked.papers), (p.name for p in marked.papers)
    return [Column("student", width(ids)), Column("name", width(names))]


def _who(paper: MarkedPaper, styles: _Styles) -> list[Cell]:
    style = styles.text if paper.present else styles.absent_text
    return [(paper.student, style), (paper.name, style)]


def _by_column(paper: MarkedPaper, marked: MarkedClass) -> Iterable[MarkedItem | None]:
    return map({item.label: item for item in paper.items}.get, marked.labels)


def _number(marks: Fraction | None) -> float | None:
    return None if marks is None else float(marks)
