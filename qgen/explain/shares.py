"""The line that picks one member's or support's share out of a sum of virtual work."""

from __future__ import annotations

from collections.abc import Sequence

from qgen.analysis.derived import dimension_of, terms_in, value_of, work_of
from qgen.analysis.runs import run_together
from qgen.analysis.solution import Solution
from qgen.analysis.work import IntegralTerm, Work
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
from qgen.explain.working import Working, same_terms
from qgen.questions.conventions import paper_sign
from qgen.structure.derived import Flexibility, SumTerm


def share_found(solution: Solution, asked: SumTerm, show: Working) -> Worked:
    """For use once the terms of the whole sum have been worked."""
    whole, name = asked.total, symbol(asked, solution.structure)
    if isinstance(whole, Flexibility):
        systems = systems_of(solution)
        sums = [Sum(name, work_of(solution, whole), whole.column, whole.row)]
    else:
        systems = systems_for(solution, whole)
        works = solution.unit_load(whole, paper_sign(whole)).works
        sums = [Sum(name, work, n or loaded(solution), None) for n, work in enumerate(works)]
    shares = [_with(each, Work.of(terms_in(solution, each.work, asked.where))) for each in sums]
    blocks: list[Block] = []
    joined = [_with(x, _joined_in(y.work, x.work)) for x, y in zip(shares, sums, strict=True)]
    if any(each.work.terms for each in joined):
        blocks.append(Paragraph(f"Take {asked.where} by itself.", leads_in=True))
        blocks += integrals(joined, systems, show)
    value = value_of(solution, asked) * paper_sign(asked)
    if not any(each.work.total for each in shares):
        return Worked([*blocks, Paragraph(f"No work is done in {asked.where}, so", True)], [])
    tabled = is_tabled(sums) and any(bar_of(term) for each in shares for term in each.work.terms)
    line = _added(solution, shares, show, tabled=tabled)
    if is_symbolic(value):
        return Worked(blocks, [line])
    if len(shares) == 1 and not (tabled or is_tidy(solution, show)):
        show.note_share(shares[0].work)  # so that the whole sum does not work it again
    alone = same_terms(line, show.number(value))
    last = show.result(value, line, str(dimension_of(solution, asked)))
    return Worked(blocks, [last] if alone else [line, last])


def _with(whole: Sum, work: Work) -> Sum:
    return Sum(whole.name, work, whole.real, whole.virtual)


def _joined_in(whole: Work, share: Work) -> Work:
    """The integrals of a share that the working of the whole sum ran on into the next beam."""
    shown = run_together(whole).terms
    return Work.of(
        term
        for term in share.terms
        if isinstance(term, IntegralTerm) and not any(term is each for each in shown)
    )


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
