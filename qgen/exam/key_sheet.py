"""The answer key as a document, to mark from at a desk."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from itertools import zip_longest
from typing import NamedTuple

from qgen.document import maths
from qgen.document.blocks import (
    Aside,
    Block,
    Document,
    Heading,
    Paragraph,
    Strong,
    Table,
    Text,
    joined_by,
    prose,
)
from qgen.document.widths import fits, lines_in
from qgen.exam.allotting import SKETCH_WORDS, Allotter
from qgen.exam.record import IssuedItem, IssuedPaper, Record
from qgen.explain.documents import Setup
from qgen.explain.follow_through import Guide
from qgen.marking.judging import ANSWER_FIGURES, allowance
from qgen.marking.rules import Marking, Rule
from qgen.questions.variant import LAYOUT
from qgen.results.feedback import printed_expression

Guides = Mapping[str, Sequence[Guide]]
"""By student, for each question."""

_HEADER = ("Item", "Answer", "Accept", "Follows")
_READING = "Each answer is what a correct student writes, beside the range that earns its marks."
_FOLLOWING = (
    " If a student's redundant is wrong, put it into the formula under Follows to see what their "
    "later answer should be. A formula for a movement takes the unit load on the released "
    "structure, and one marked ≈ is for a peak, and holds only near the true values."
)


class KeyPiece(NamedTuple):
    """A run of the key's pages, which one process can make and set."""

    opening: Document
    papers: Sequence[tuple[IssuedPaper, Sequence[Guide], str]]
    """Each with its guides, and a note of the forms of its questions."""
    closing: Sequence[Block]
    marking: Marking

    def document(self) -> Document:
        blocks, allotter = list(self.opening.blocks), Allotter(self.marking)
        for paper, guides, forms in self.papers:
            who: Text = (
                f"Version {paper.version}" if paper.version else [paper.student, " ", paper.name]
            )
            line: Text = [Strong(who), forms and f" ({forms})", Aside(f"Paper {paper.code}")]
            blocks += Paragraph(line, leads_in=True), _answers(paper, guides, allotter)
        return replace(self.opening, blocks=[*blocks, *self.closing])


def key_document(record: Record, setup: Setup, guides: Guides) -> Document:
    return key_pieces(record, setup, guides, len(record.papers))[0].document()


def key_frame(record: Record, setup: Setup) -> Document:
    """With no blocks."""
    front = replace(setup.front, kind="key", duration="", cover=False)
    return Document([prose(record.title), ": answer key"], (), front, setup.page)


def key_pieces(record: Record, setup: Setup, guides: Guides, most_papers: int) -> list[KeyPiece]:
    follows = any(guide.formulas for own in guides.values() for guide in own)
    blocks: list[Block] = [Paragraph(_READING + _FOLLOWING * follows)]
    forms: dict[str, list[str]] = defaultdict(list)
    for place in range(len(record.questions)):
        groups = _alike(record, place, guides)
        for number, papers in enumerate(groups, 1):
            form = f", form {number}" * (len(groups) > 1)
            blocks += _legend(record, papers, place, form, guides)
            for paper in papers if form else ():
                forms[paper.student].append(f"Q{place + 1} form {number}")
    blocks.append(Heading(1, "Answers"))
    closing: list[Block] = []
    if record.versions:
        rows = [[paper.student, paper.name, paper.version] for paper in record.papers]
        closing += Heading(1, "Who has which"), Table("lwl", ["Student", "Name", "Version"], rows)
    frame = key_frame(record, setup)
    own = [(x, guides[x.student], ", ".join(forms[x.student])) for x in record.distinct_papers]
    runs = (own[start : start + most_papers] for start in range(0, len(own), most_papers))
    pieces = [KeyPiece(frame, run, (), record.marking) for run in runs]
    pieces[0] = pieces[0]._replace(opening=replace(frame, blocks=blocks))
    pieces[-1] = pieces[-1]._replace(closing=closing)
    return pieces


def _alike(record: Record, place: int, guides: Guides) -> list[list[IssuedPaper]]:
    """The papers that one legend can serve."""
    groups: dict[tuple[int, int, str], list[IssuedPaper]] = defaultdict(list)
    for paper in record.distinct_papers:
        variant = paper.questions[place]
        items = [(i.label, i.name, i.full_unit, i.convention) for i in variant.items]
        shape = repr((items, guides[paper.student][place].redundants))
        groups[variant.template, variant.picks.get(LAYOUT, 0), shape].append(paper)
    return [groups[key] for key in sorted(groups, key=lambda key: key[:2])]


def _legend(
    record: Record, papers: Sequence[IssuedPaper], place: int, form: str, guides: Guides
) -> Iterator[Block]:
    first, own = papers[0].questions[place], [guides[paper.student][place] for paper in papers]
    layout = record.questions[place][first.template].read().layouts[first.picks.get(LAYOUT, 0)]
    title = [": ", prose(layout.file.title)] if layout.file.title else ""
    which = f" ({layout.layout})" * bool(form and layout.layout)
    yield Heading(1, [f"Question {place + 1}{form}", title, which])
    if own[0].redundants:
        yield Paragraph(own[0].redundants, leads_in=True)
    rows: list[list[Text]] = []
    for label, item, marks, _ in Allotter(record.marking).of(first):
        if item is None:
            rows.append([label, SKETCH_WORDS, "", f"{float(marks):g}"])
            continue
        words = {guide.words[item.label] for guide in own}
        unit = maths.unit(item.unit)
        over = f"/{item.over}" * bool(item.over)
        parts: list[Text] = [[unit, over]] * bool(item.full_unit)
        measure = joined_by([*parts, *filter(None, [item.convention])], ", ")
        what = words.pop() if len(words) == 1 else item.name
        rows.append([label, what, measure, f"{float(marks):g}"])
    yield Table("lwwr", ["Item", "Quantity", "Unit and sign", "Marks"], rows)


def _answers(paper: IssuedPaper, guides: Sequence[Guide], allotter: Allotter) -> Block:
    """In two columns, if they fit."""
    formulas = {label: x for guide in guides for label, x in guide.formulas.items()}
    rows: list[Sequence[Text]] = [
        [label, _printed(item, rule), _accepted(item, rule), formulas.get(label, "")]
        for variant in paper.questions
        for label, item, _, rule in allotter.of(variant)
        if item
    ]
    symbolic, half = any(item.expression for item in paper.items), (len(rows) + 1) // 2
    options = [_table([rows], "lwrw" if symbolic else "lrrw")]
    options += [_table([rows[:half], rows[half:]], "lrrw")] if rows[1:] and not symbolic else []
    return min(options, key=lambda table: (not fits(table), sum(lines_in(table))))


def _table(halves: Sequence[Sequence[Sequence[Text]]], kinds: str) -> Table:
    columns = [
        (kind, *cells)
        for rows in halves
        for kind, *cells in zip(kinds, _HEADER, *rows, strict=True)
        if any(cells[1:])
    ]
    kept, header, *body = zip_longest(*columns, fillvalue="")
    return Table("".join(map(str, kept)), header, body, points=8.5, keep_whole=True)


def _printed(item: IssuedItem, rule: Rule) -> Text:
    if not item.expression:
        return Strong(maths.number(item.value, _figures(rule), padded=True))
    return printed_expression(item.expression, item.symbols)


def _figures(rule: Rule) -> int:
    return max(rule.figures_asked, ANSWER_FIGURES + rule.extra_figures) + 1


def _accepted(item: IssuedItem, rule: Rule) -> Text:
    """Rounded inwards, so that both ends earn the marks."""
    if item.expression:
        return "any equal form"
    room = allowance(item.value, item.scale, rule.tolerance)
    figures = _figures(rule)
    ends = ((item.value - room, ROUND_CEILING), (item.value + room, ROUND_FLOOR))
    rounded = (Context(figures, way).divide(x.numerator, x.denominator) for x, way in ends)
    low, high = sorted(rounded, key=abs)
    return [
        maths.number(low, figures, padded=True),
        " to ",
        maths.number(high, figures, padded=True),
    ]
