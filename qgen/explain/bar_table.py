"""The table of a truss: a row for each bar, from its length to its final force."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest

from qgen.analysis.statics import ForceSystem
from qgen.analysis.work import BarTerm, ImposedTerm, SpringTerm, Term
from qgen.document import maths
from qgen.document.blocks import Block, Lines, Table, Text
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.document.page import TEXT_WIDTH
from qgen.document.widths import cell_width
from qgen.exact.number import ONE, ZERO, Number, total
from qgen.explain.notation import FINAL, Sum, System, extension, in_system
from qgen.explain.numbers import has_symbols
from qgen.explain.working import Working
from qgen.structure.model import Member, SupportMovement

NOTHING = "–"
_BARS_WITHOUT_TABLE = 2


def bar_of(term: Term) -> Member | None:
    """The bar or cable whose stretch a term is."""
    if isinstance(term, BarTerm):
        return term.member
    if isinstance(term, ImposedTerm) and not isinstance(term.load, SupportMovement):
        return term.load.member if term.load.member.type != "beam" else None
    return None


def is_tabled(sums: Sequence[Sum]) -> bool:
    return len({bar_of(t) for each in sums for t in each.work.terms} - {None}) > _BARS_WITHOUT_TABLE


def is_bar_table(block: Block) -> bool:
    return isinstance(block, Table) and block.header[0] == "Member"


def bar_tables(
    sums: Sequence[Sum], systems: Mapping[System, ForceSystem], show: Working
) -> Iterator[Block]:
    """One table if it fits the page. A final system that no sum uses makes a last column."""
    structure = next(iter(systems.values())).statics.structure
    used = {index: None for each in sums for index in (each.real, each.virtual)}
    ending = FINAL in systems and FINAL not in used
    working = {bar_of(term) for each in sums for term in each.work.terms}
    bars = [tie for tie in structure.ties if tie in working or (ending and systems[FINAL][tie])]
    extensions: dict[Member, dict[int, Number]] = defaultdict(dict)
    for term in (t for each in sums for t in each.work.terms if isinstance(t, ImposedTerm)):
        if bar := bar_of(term):
            extensions[bar][id(term.load)] = term.deformation
    free = {bar: total(extensions[bar].values()) for bar in bars}

    def forces(index: System) -> list[Text]:
        values = [systems[index].tension(bar) for bar in bars]
        unit = "kN" * (index in (0, FINAL))
        return _column(in_system("N", index), values, show, unit) if any(values) else []

    columns = [
        _column(tex("L"), [bar.length for bar in bars], show, "m"),
        _column(tex("EA"), [bar.EA or ZERO for bar in bars], show, "kN"),
        *map(forces, sorted(used, key=lambda index: 99 if index is None else int(index))),
        _scaled(extension(), list(free.values()), show),
        *(column for each in sums for column in _products(each, bars, free, systems, show)),
    ]
    if ending:
        columns.append(forces(FINAL))
    yield from _fitted(["Member", *(bar.name for bar in bars), "Sum"], [x for x in columns if x])


def _products(
    each: Sum,
    bars: Sequence[Member],
    free: Mapping[Member, Number],
    systems: Mapping[System, ForceSystem],
    show: Working,
) -> Iterator[list[Text]]:
    elastic = {term.member: term for term in each.work.terms if isinstance(term, BarTerm)}
    terms = [elastic.get(bar) for bar in bars]
    values = [term.value if term else ZERO for term in terms]
    workings = [term and addend(term, show) for term in terms]
    yield _scaled(tex("#1L/EA", each.product("N")), values, show, workings)
    if any(isinstance(term, ImposedTerm) and bar_of(term) for term in each.work.terms):
        pairs = [(systems[each.virtual].tension(bar), free[bar]) for bar in bars]
        heading = tex(r"#1\,#2", in_system("N", each.virtual), extension())
        yield _scaled(heading, [n * e for n, e in pairs], show, [show.product(*x) for x in pairs])


def addend(term: BarTerm | SpringTerm | ImposedTerm, show: Working) -> Math:
    if isinstance(term, ImposedTerm):
        return show.number(term.value)
    if isinstance(term, SpringTerm):
        stiffness, factors = term.restraint.stiffness, [term.real, term.virtual]
    else:
        stiffness, factors = term.member.EA, [term.real, term.virtual, term.member.length]
    return maths.Quotient(show.product(*factors), show.number(stiffness or ONE))


def _column(heading: Math, values: Sequence[Number], show: Working, unit: str) -> list[Text]:
    plain = unit and not any(map(has_symbols, values))
    cells = (show.number(value, inline=True) for value in values)
    return [Lines([heading, f"({unit})"]) if plain else heading, *cells, ""]


def _scaled(
    heading: Math, values: Sequence[Number], show: Working, workings: Sequence[Math | None] = ()
) -> list[Text]:
    """A column, summed if it has `workings`, with its power of 1000 taken up into the heading."""
    if not any(values):
        return []
    exponent, printed = show.common_exponent(values), list[Math]()

    def cell(value: Number, working: Math | None) -> Text:
        printed.append(show.result(value, working) if working else show.number(value))
        return show.mantissa(value, exponent)

    cells = [cell(x, working) if x else NOTHING for x, working in zip_longest(values, workings)]
    top = Lines([heading, tex("(10^#1)", maths.number(exponent, 3))]) if exponent else heading
    return [top, *cells, cell(total(values), maths.summed(printed)) if workings else ""]


def _fitted(names: list[Text], columns: Sequence[list[Text]]) -> Iterator[Block]:
    """In as few tables as the page allows, of even width."""
    widths = [max(map(cell_width, column)) for column in columns]
    most = TEXT_WIDTH - max(map(cell_width, names))
    even = min(most, sum(widths) / math.ceil(sum(widths) / most) + max(widths) * 0.7)
    groups: list[list[list[Text]]] = []
    room = -1.0
    for column, width in zip(columns, widths, strict=True):
        if width > room:
            groups.append([])
            room = even
        groups[-1].append(column)
        room -= width
    for group in groups:
        header, *rows, footer = zip(names, *group, strict=True)
        rows = [cells for cells in rows if any(cell != NOTHING for cell in cells[1:])]
        yield Table("l" + "r" * len(group), header, rows, footer if any(footer[1:]) else ())
