"""The line that picks one member's or support's share out of a sum of virtual work."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from qgen.analysis.derived import dimension_of, terms_in, value_of, work_of
from qgen.analysis.solution import Solution
from qgen.analysis.work import IntegralTerm, Term, Work
from qgen.document import maths
from qgen.document.blocks import Block, Paragraph
from qgen.document.maths import Math
from qgen.exact.number import is_symbolic
from qgen.explain.bar_table import bar_of, is_tabled
from qgen.explain.compatibility import systems_of
from qgen.explain.conclusions import Worked
from qgen.explain.movements import systems_for
from qgen.explain.notation import Sum, loaded, symbol
from qgen.explain.product_table import integrals
from qgen.explain.redundants import is_tidy
from qgen.explain.sums import addends
from qgen.explain.wording import source_named
from qgen.explain.working import Working, same_terms
from qgen.questions.case import Case
from qgen.questions.conventions import paper_sign
from qgen.structure.derived import Flexibility, SumTerm


def terms_asked(case: Case, text: str) -> list[Term]:
    """As the working has them, with a unit load acting the way that the paper measures."""
    solution, asked = case.solution, case.asked(text)
    assert isinstance(asked, SumTerm)
    sums = _whole_sums(solution, asked)
    return [term for each in sums for term in terms_in(solution, each.work, asked)]


def share_found(solution: Solution, asked: SumTerm, show: Working) -> Worked:
    """For use once the terms of the whole sum have been worked."""
    sums = _whole_sums(solution, asked)
    shares = [replace(x, work=Work.of(terms_in(solution, x.work, asked))) for x in sums]
    blocks = _integrals_lacking(solution, asked, shares, show)
    value = value_of(solution, asked) * paper_sign(asked)
    if not any(each.work.total for each in shares):
        source = (
            f"by {source_named(asked, solution.structure)}" if asked.action else f"in {asked.where}"
        )
        return Worked([*blocks, Paragraph(f"No work is done {source}, so", leads_in=True)], [])
    tabled = is_tabled(sums) and any(bar_of(term) for each in shares for term in each.work.terms)
    line = _added(solution, shares, show, tabled=tabled)
    if is_symbolic(value):
        return Worked(blocks, [line])
    if len(shares) == 1 and not (tabled or is_tidy(solution, show)):
        show.note_share(shares[0].work)  # so that the whole sum does not work it again
    alone = same_terms(line, show.number(value))
    last = show.result(value, line, str(dimension_of(solution, asked)))
    return Worked(blocks, [last] if alone else [line, last])


def _whole_sums(solution: Solution, asked: SumTerm) -> list[Sum]:
    whole, name = asked.total, symbol(asked, solution.structure)
    if isinstance(whole, Flexibility):
        return [Sum(name, work_of(solution, whole), whole.column, whole.row)]
    works = solution.unit_load(whole, paper_sign(whole)).works
    return [Sum(name, work, n or loaded(solution), None) for n, work in enumerate(works)]


def _integrals_lacking(
    solution: Solution, asked: SumTerm, shares: Sequence[Sum], show: Working
) -> list[Block]:
    """Those that an earlier part ran on into the next beam, or did not set out."""
    lacking = []
    for each in shares:
        own = (term for term in each.work.terms if isinstance(term, IntegralTerm))
        if terms := [term for term in own if not show.has_integrated(term)]:
            lacking.append(replace(each, work=Work.of(terms)))
    if not lacking:
        return []
    if isinstance(asked.total, Flexibility):
        systems = systems_of(solution)
    else:
        systems = systems_for(solution, asked.total)
    lead = Paragraph(f"Take {asked.where} by itself.", leads_in=True)
    return [lead, *integrals(lacking, systems, show)]


def _added(solution: Solution, shares: Sequence[Sum], show: Working, *, tabled: bool) -> Math:
    """The share in the first system, plus each redundant times the share in its unit system."""
    first, *rest = shares
    terms = []
    if first.work.total:
        terms.append(addends(first, show, tabled=tabled))
    for share, redundant in zip(rest, solution.redundant_values, strict=False):
        if share.work.total:
            own = maths.bracketed(addends(share, show, tabled=tabled))
            terms.append(maths.row(show.factor(redundant), own))
    return maths.summed(terms)
