"""The product integrals of some sums: a table for straight members, and longhand for the rest."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from qgen.analysis.statics import ForceSystem
from qgen.analysis.table_shapes import at, needs_its_middle
from qgen.analysis.work import IntegralTerm
from qgen.document import maths
from qgen.document.blocks import (
    Block,
    Display,
    Lines,
    Paragraph,
    Step,
    Table,
    Text,
    phrase,
)
from qgen.document.notation import tex
from qgen.explain.arcs import angle_sketch, built_up, lever_arms
from qgen.explain.figures.icons import shape_icon
from qgen.explain.integrals import by_integrating, extent, variable, written_out
from qgen.explain.notation import Sum, System, in_system
from qgen.explain.numbers import size_of
from qgen.explain.shapes import TableEntry, from_table, in_letters
from qgen.explain.working import Working
from qgen.structure.geometry import Arc
from qgen.structure.model import Member

_ROWS_ON_ONE_PAGE = 7
_HEADER = ("Term", "Length", "Shapes", "Formula and working", "Value")
_PRODUCTS = (
    r"Multiply out, with $2\sin^2\theta=1-\cos 2\theta$, $2\cos^2\theta=1+\cos 2\theta$ and "
    r"$2\sin\theta\cos\theta=\sin 2\theta$."
)
_BY_PARTS = r" A term such as $\theta\cos\theta$ is integrated by parts."
_MIDDLE = (
    "A parabola needs its middle ordinate. That is the mean of its two ends, plus the free moment "
    "#1 of the load, where $w$ is the part square to the beam, for each metre of it."
)
_LETTERS = (
    "In the table, #1 and #2 are ordinates of the first and the second shape, which are drawn with "
    "positive values upwards, and #3 is the length. The subscripts 1, $m$ and 2 mean one end, the "
    "middle and the other end. Against a triangle or a spandrel, 1 is at its high end."
)


def integrals(
    sums: Sequence[Sum], systems: Mapping[System, ForceSystem], show: Working
) -> Iterator[Block]:
    rows: list[list[Text]] = []
    middles: list[Step] = []
    longhand: dict[tuple[Member, float], list[tuple[Sum, IntegralTerm]]] = defaultdict(list)
    for each in sums:
        terms = (term for term in each.work.terms if isinstance(term, IntegralTerm))
        for term in sorted(terms, key=lambda term: "MNVT".index(term.action)):
            show.note_integrated(term)
            if (step := _middle(each, term, show)) and show.first_time(step):
                middles.append(step)
            if (entry := from_table(term, show)) is None:
                longhand[term.member, float(term.real.start.t)].append((each, term))
                continue
            name = tex(r"\int #1\,ds", each.product(term.action))
            rows.append([name, *_cells(term, entry, show)])
    if middles:
        rule = phrase(_MIDDLE, tex("w#1^2/8", in_letters("l").term))
        yield from [Paragraph(rule, leads_in=True)] * show.first_time(_MIDDLE)
        yield from middles
    if len(rows) <= _ROWS_ON_ONE_PAGE:  # a table that may run over a page names every row
        for earlier, later in reversed(list(pairwise(rows))):
            later[0] = "" if later[0] == earlier[0] else later[0]
    if rows:
        letters = phrase(_LETTERS, *(in_letters(each).term for each in "jkl"))
        yield from [Paragraph(letters, leads_in=True)] * show.first_time(_LETTERS)
        yield Table("lllwr", _HEADER, rows)
    for alike in longhand.values():
        yield from _longhand(alike, systems, show)


def _cells(term: IntegralTerm, entry: TableEntry, show: Working) -> list[Text]:
    first, second = (shape_icon(*pair) for pair in zip(entry.pieces, entry.names, strict=True))
    name, _, stretch = extent(term.member, term.real).partition(", ")
    return [
        Lines([name, stretch] if stretch else re.split(r"(?=\+)", name)),
        Lines([[first, " × ", second], " × ".join(entry.names)]),
        Lines([entry.formula, entry.working]),
        show.enter(term, entry.working),
    ]


def _middle(within: Sum, term: IntegralTerm, show: Working) -> Step | None:
    start, end, curve = term.real
    on_arc = isinstance(term.member.shape, Arc)
    if term.action != "M" or on_arc or not needs_its_middle(term.real):
        return None
    ends = [show.number(y, inline=True) for y in (curve.at(start), curve.at(end)) if y]
    w, value = -2 * curve.terms[2, 0], at(curve, (start.t + end.t) / 2)
    free = tex("#1#2^2/8", show.factor(size_of(w)), show.factor(end.t - start.t))
    mean = [tex("(#1)/2", maths.summed(ends))] * bool(ends)
    terms = [*mean, maths.row(*[maths.MINUS] * (float(w) < 0), free)]
    where = f"Middle of {extent(term.member, term.real)}"
    return Step(where, show.outcome(in_system("M", within.real), maths.summed(terms), value))


def _longhand(
    terms: Sequence[tuple[Sum, IntegralTerm]], systems: Mapping[System, ForceSystem], show: Working
) -> Iterator[Block]:
    first, any_system = terms[0][1], next(iter(systems.values()))
    member, t = first.member, variable(first.member)
    measured = phrase("Along #1, measure #2 from #3", extent(member, first.real), t, member.ends[0])
    how: Text = "The forces on that side of a section give"
    if isinstance(arc := member.shape, Arc):
        yield from angle_sketch(any_system.statics.structure, show)
        measured += phrase(", so that #1", tex("ds=#1", show.scaled(arc.radius, tex(r"\,d\theta"))))
        arms = lever_arms(any_system, member, show)
        how = arms if show.first_time(arms) else "As before,"
    yield Paragraph([measured, ". ", how], leads_in=True)
    curves = {
        (term.action, index): curve
        for each, term in terms
        for index, curve in ((each.real, term.real.curve), (each.virtual, term.virtual))
    }
    for (action, index), curve in curves.items():
        sides = [written_out(curve, t, show)]
        if (
            isinstance(arc, Arc)
            and index in systems
            and show.first_time((member, action, sides[0]))
        ):
            sides.insert(0, built_up(systems[index], action, member, curve, show))
        yield Display(maths.equation(in_system(action, index), *sides))
    if isinstance(arc, Arc) and show.first_time(_PRODUCTS):
        parts = any(k and n for _, x in terms for k, n in (x.real.curve * x.virtual).terms)
        yield Paragraph(phrase(_PRODUCTS + _BY_PARTS * parts), leads_in=True)
    for each, term in terms:
        yield from by_integrating(term, each.product(term.action), show)
