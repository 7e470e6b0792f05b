"""Sums of virtual work, set out term by term."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from qgen.analysis.statics import ForceSystem
from qgen.analysis.work import BarTerm, ImposedTerm, IntegralTerm, Term
from qgen.document import maths
from qgen.document.blocks import Block, Display
from qgen.document.maths import Math, Quotient, row
from qgen.document.notation import tex
from qgen.exact.number import total
from qgen.explain.bar_table import addend, bar_of, bar_tables, is_tabled
from qgen.explain.imposed import imposed_notes
from qgen.explain.notation import (
    Sum,
    System,
    extension,
    free_turn,
    in_system,
    product_of,
    support_shift,
)
from qgen.explain.product_table import integrals
from qgen.explain.working import Working, as_fraction, same_terms

AddingUp = Callable[[Sum, bool], Iterable[Block]]
"""Gives the lines that add up a sum, told whether its bars are in a table."""

_MOST_ADDENDS = 8
_ELASTIC = {
    "M": ("M", r"\int\frac{#1}{EI}\,ds"),
    "N": ("N", r"\int\frac{#1}{EA}\,ds"),
    "V": ("V", r"\int\frac{#1}{GA_v}\,ds"),
    "T": ("T", r"\int\frac{#1}{GJ}\,ds"),
    "bar": ("N", r"\sum\frac{#1L}{EA}"),
    "spring": ("R", r"\sum\frac{#1}{k_s}"),
}


def formula(sums: Sequence[Sum], real: System, virtual: System) -> Math:
    """The kinds of term that `sums` have, written for these two systems."""
    kinds = {_kind(term) for each in sums for term in each.work.terms}
    forms = [
        tex(form, product_of(letter, real, virtual))
        for kind, (letter, form) in _ELASTIC.items()
        if kind in kinds
    ]
    n, m, r = (in_system(letter, virtual) for letter in "NMR")
    for causes, sign, force, size in (
        ({"misfit", "expansion"}, "", n, extension()),
        ({"kink"}, "", m, free_turn()),
        ({"curvature"}, "", maths.Styled("bar", m), free_turn()),
        ({"movement"}, "-", r, support_shift()),
    ):
        if causes & kinds:
            forms.append(tex(sign + r"\sum #1\,#2", force, size))
    return maths.summed(forms)


def _kind(term: Term) -> str:
    if isinstance(term, IntegralTerm | ImposedTerm):
        return term.action if isinstance(term, IntegralTerm) else term.effect
    return "bar" if isinstance(term, BarTerm) else "spring"


def terms_worked(
    sums: Sequence[Sum], systems: Mapping[System, ForceSystem], show: Working
) -> Iterator[Block]:
    tabled = is_tabled(sums)
    yield from integrals(sums, systems, show)
    yield from imposed_notes(
        sums, next(iter(systems.values())).statics.structure, show, tabled=tabled
    )
    if tabled:
        yield from bar_tables(sums, systems, show)


def worked(
    sums: Sequence[Sum],
    systems: Mapping[System, ForceSystem],
    show: Working,
    adding_up: AddingUp | None = None,
) -> Iterator[Block]:
    """The tables and integrals, and then each sum."""
    yield from terms_worked(sums, systems, show)
    tabled = is_tabled(sums)
    for each in sums:
        if adding_up:
            yield from adding_up(each, tabled)
        else:
            yield total_line(each, show, tabled=tabled)


def total_line(each: Sum, show: Working, *, tabled: bool) -> Block:
    if each.in_fractions and not show.is_round(each.work.total):
        return Display(maths.equation(each.name, *total_sides(each, "", show, tabled=tabled)))
    return Display(show.outcome(each.name, addends(each, show, tabled=tabled), each.work.total))


def total_sides(each: Sum, unit: str, show: Working, *, tabled: bool) -> list[Math]:
    """From the terms of a sum to its value, in a base unit."""
    terms, value = addends(each, show, tabled=tabled), each.work.total
    if each.in_fractions and not show.is_round(value):
        return [terms, as_fraction(value), show.amount(value, unit)]
    alone = same_terms(terms, show.number(value))
    result = show.result(value, terms, unit)
    return [result] if alone else [terms, result]


def addends(each: Sum, show: Working, *, tabled: bool) -> Math:
    """Shares already found, the integrals over each stiffness, then bars, springs and the rest."""
    shares = show.shares_in(each.work)
    found: list[Math] = [show.number(share.total) for share in shares]
    done = {id(term) for share in shares for term in share.terms}
    rest = [term for term in each.work.terms if id(term) not in done]
    areas: dict[tuple[str, str], list[IntegralTerm]] = defaultdict(list)
    for term in rest:
        if isinstance(term, IntegralTerm) and term.integral:
            areas[term.action, repr(term.stiffness)].append(term)
    for terms in areas.values():
        values, stiffness = [term.integral for term in terms], terms[0].stiffness
        top = maths.summed(map(show.entry, terms))
        if len(values) > _MOST_ADDENDS // (1 + show.exact):
            show.settle(total(values), top)
            top = show.number(total(values), inline=True)
        if stiffness != 1:
            sign = [maths.MINUS] * (top.items[0] == maths.MINUS and not maths.is_a_sum(top))
            below = show.number(stiffness, inline=True)
            top = row(*sign, Quotient(row(*top.items[len(sign) :]), below))
        found.append(top)
    for column in (BarTerm, ImposedTerm) if tabled else ():
        if whole := total(t.value for t in rest if isinstance(t, column) and bar_of(t)):
            found.append(show.number(whole))
    for term in rest:
        if not isinstance(term, IntegralTerm) and not (tabled and bar_of(term)):
            found.append(addend(term, show))
    return maths.summed(found)
