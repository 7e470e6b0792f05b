"""Sums of virtual work, set out term by term."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from qgen.analysis.work import BarTerm, ImposedTerm, IntegralTerm, SpringTerm, Work
from qgen.document import maths
from qgen.document.blocks import Block, Display, Paragraph, Table, Text, joined, phrase
from qgen.document.maths import Math, Quotient, row
from qgen.document.notation import tex
from qgen.exact.number import ONE, ZERO, Number, total
from qgen.explain.integrals import by_integrating, extent, from_table, variable, written_out
from qgen.explain.notation import in_system
from qgen.explain.numbers import Working, has_symbols
from qgen.structure.geometry import Arc
from qgen.structure.model import Member, Structure, SupportMovement

_BARS_WITHOUT_TABLE = 2
_NUMBERS_ACROSS = 6
_FORMS = {
    "M": ("M", r"\int\frac{#1}{EI}\,ds"),
    "N": ("N", r"\int\frac{#1}{EA}\,ds"),
    "V": ("V", r"\int\frac{#1}{GA_v}\,ds"),
    "T": ("T", r"\int\frac{#1}{GJ}\,ds"),
    BarTerm: ("N", r"\sum\frac{#1L}{EA}"),
    SpringTerm: ("R", r"\sum\frac{#1}{k}"),
    ImposedTerm: ("N", r"\text{work on imposed deformations}"),
}
_CAUSES = {
    "misfit": "The lack of fit of #1 is an extension of #2 (too long is positive).",
    "expansion": "The change of temperature would extend #1 freely by #2.",
    "curvature": "The temperature gradient would bend #1 freely through #2.",
    "kink": "The kink in #1 is a rotation of #2 in the sense of positive bending.",
    "movement": "The support at #1 moves by #2 along a virtual reaction of #3. "
    "That work is external, so it changes sign, and #4",
}


@dataclass(frozen=True)
class Sum:
    """A named sum, with the numbers of its real and virtual systems (see `in_system`)."""

    name: Math
    work: Work
    real: int
    virtual: int | None

    def product(self, letter: str) -> Math:
        if self.real == self.virtual:
            return tex("(#1)^2", in_system(letter, self.real))
        return row(in_system(letter, self.real), in_system(letter, self.virtual))


def formula(sums: Sequence[Sum], product: Callable[[str], Math]) -> Math:
    """The kinds of term that `sums` have, given the product for each letter, as Mm for M."""
    kinds = {
        term.action if isinstance(term, IntegralTerm) else type(term)
        for each in sums
        for term in each.work.terms
    }
    return maths.summed(
        tex(form, product(letter)) for kind, (letter, form) in _FORMS.items() if kind in kinds
    )


def worked(sums: Sequence[Sum], structure: Structure, show: Working) -> Iterator[Block]:
    """The tables and integrals, and then each sum in metres or radians."""
    yield from _integrals(sums, show)
    bars = {t.member for each in sums for t in each.work.terms if isinstance(t, BarTerm)}
    tabled = len(bars) > _BARS_WITHOUT_TABLE
    if tabled:
        yield from _bar_tables(sums, [m for m in structure.members.values() if m in bars], show)
    for each in sums:
        for term in each.work.terms:
            if isinstance(term, ImposedTerm):
                yield Paragraph(_imposed(term, each, show))
    for each in sums:
        terms = maths.summed(_addends(each.work, show, tabled=tabled))
        yield Display(maths.equation(each.name, terms, show.number(each.work.total)))


def _integrals(sums: Sequence[Sum], show: Working) -> Iterator[Block]:
    rows: list[list[Text]] = []
    formulas: dict[Math, dict[str, None]] = defaultdict(dict)
    longhand: dict[tuple[Member, float], list[tuple[Sum, IntegralTerm]]] = defaultdict(list)
    for each in sums:
        heading = None
        integrals = (term for term in each.work.terms if isinstance(term, IntegralTerm))
        for term in sorted(integrals, key=lambda term: "MNVT".index(term.action)):
            if (entry := from_table(term, show)) is None:
                longhand[term.member, float(term.real.start.t)].append((each, term))
                continue
            name = tex(r"\int #1\,ds", each.product(term.action))
            first, heading = "" if name == heading else name, name
            rows.append(
                [
                    first,
                    extent(term.member, term.real),
                    entry.shapes,
                    entry.working,
                    show.number(term.integral, inline=True),
                ]
            )
            formulas[entry.formula][entry.shapes] = None
    if rows:
        used = [phrase("#1 for #2", each, " or ".join(uses)) for each, uses in formulas.items()]
        opening = "Over a length $l$ with ordinates $j$ and $k$, the product integral is #1."
        yield Paragraph(phrase(opening, joined(used, ", and ")), leads_in=True)
        yield Table("lllwr", ["Integral", "Length", "Shapes", "Working", "Value"], rows)
    for terms in longhand.values():
        yield from _longhand(terms, show)


def _longhand(terms: Sequence[tuple[Sum, IntegralTerm]], show: Working) -> Iterator[Block]:
    first = terms[0][1]
    member, t = first.member, variable(first.member)
    measured = phrase("Along #1, measure #2 from #3", extent(member, first.real), t, member.ends[0])
    if isinstance(member.shape, Arc):
        measured += phrase(
            ", so that #1", tex("ds=#1", show.scaled(member.shape.radius, tex(r"\,d\theta")))
        )
    curves = {
        in_system(term.action, index): written_out(curve, t, show)
        for each, term in terms
        for index, curve in ((each.real, term.real.curve), (each.virtual, term.virtual))
    }
    given = joined([maths.equation(name, curve) for name, curve in curves.items()])
    yield Paragraph([measured, ". Then ", given, "."], leads_in=True)
    for each, term in terms:
        yield from by_integrating(term, each.product(term.action), show)


def _bar_tables(sums: Sequence[Sum], bars: Sequence[Member], show: Working) -> Iterator[Block]:
    forces: dict[Math, dict[Member, Number]] = defaultdict(dict)
    products: dict[Math, dict[Member, Number]] = defaultdict(dict)
    for each in sums:
        for term in each.work.terms:
            if isinstance(term, BarTerm):
                forces[in_system("N", each.real)][term.member] = term.real
                forces[in_system("N", each.virtual)][term.member] = term.virtual
                products[tex("#1L/EA", each.product("N"))][term.member] = term.value
    columns = [
        _column(tex("L"), [bar.length for bar in bars], show, "m"),
        _column(tex("EA"), [bar.EA or ZERO for bar in bars], show, "kN"),
        *(_column(h, [cells.get(b, ZERO) for b in bars], show) for h, cells in forces.items()),
        *(_summed(h, [cells.get(b, ZERO) for b in bars], show) for h, cells in products.items()),
    ]
    names: list[Text] = ["Member", *(bar.name for bar in bars), "Sum"]
    across = len(columns) if len(columns) <= _NUMBERS_ACROSS + 1 else _NUMBERS_ACROSS
    for start in range(0, len(columns), across):
        header, *rows, footer = zip(names, *columns[start : start + across], strict=True)
        yield Table("l" + "r" * (len(header) - 1), header, rows, footer if any(footer[1:]) else ())


def _column(heading: Math, values: Sequence[Number], show: Working, unit: str = "") -> list[Text]:
    if unit and not all(map(has_symbols, values)):
        heading = tex(rf"#1\ \text{{({unit})}}", heading)
    return [heading, *(show.number(value, inline=True) for value in values), ""]


def _summed(heading: Math, values: Sequence[Number], show: Working) -> list[Text]:
    """A column and its sum, with their power of 1000 taken up into the heading."""
    greatest = max(abs(float(value)) for value in values)
    exponent = (
        0 if any(map(has_symbols, values)) else min(0, 3 * math.floor(math.log10(greatest) / 3))
    )
    if exponent:
        heading = tex(r"#1\ (10^#2)", heading, maths.number(exponent, 3))
    return [
        heading,
        *(show.number(x * 10**-exponent, inline=True) for x in (*values, total(values))),
    ]


def _imposed(term: ImposedTerm, within: Sum, show: Working) -> Text:
    """Where an imposed term comes from, and why it has its sign."""
    unit = {"kink": "rad", "curvature": "rad", "movement": ""}.get(term.effect, "m")
    size, virtual = show.amount(term.deformation, unit), show.number(term.virtual)
    product = maths.equation(_addend(term, show), show.number(term.value))
    adds = phrase("adds #1 to #2.", product, within.name)
    if isinstance(term.load, SupportMovement):
        return phrase(_CAUSES[term.effect], term.load.node, size, virtual, adds)
    member, letter = term.load.member, "M" if term.effect in ("kink", "curvature") else "N"
    cause = phrase(_CAUSES[term.effect], member.name, size)
    force = maths.equation(in_system(letter, within.virtual), virtual)
    mean = " on average" if term.effect != "kink" and member.type == "beam" else ""
    return phrase("#1 With #2#3 there, it #4", cause, force, mean, adds)


def _addend(term: BarTerm | SpringTerm | ImposedTerm, show: Working) -> Math:
    if isinstance(term, ImposedTerm):
        product = show.product(term.virtual, term.deformation)
        return row(maths.MINUS, product) if term.effect == "movement" else product
    if isinstance(term, SpringTerm):
        stiffness, factors = term.restraint.stiffness, [term.real, term.virtual]
    else:
        stiffness, factors = term.member.EA, [term.real, term.virtual, term.member.length]
    return Quotient(show.product(*factors), show.number(stiffness or ONE))


def _addends(work: Work, show: Working, *, tabled: bool) -> Iterator[Math]:
    """The integrals over each stiffness, then bars, springs and imposed terms."""
    bars = [term.value for term in work.terms if tabled and isinstance(term, BarTerm)]
    areas: dict[tuple[str, str], list[IntegralTerm]] = defaultdict(list)
    for term in work.terms:
        if isinstance(term, IntegralTerm) and term.integral:
            areas[term.action, repr(term.stiffness)].append(term)
    for terms in areas.values():
        values, stiffness = [term.integral for term in terms], terms[0].stiffness
        shown = values if len(values) <= 6 and not show.exact else [total(values)]
        top = maths.summed(show.number(value, inline=True) for value in shown)
        yield top if stiffness == 1 else Quotient(top, show.number(stiffness, inline=True))
    if bars:
        yield show.number(total(bars))
    for term in work.terms:
        if isinstance(term, ImposedTerm):
            yield show.number(term.value)
        elif isinstance(term, SpringTerm) or (isinstance(term, BarTerm) and not tabled):
            yield _addend(term, show)
