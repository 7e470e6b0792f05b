"""The check that closes a solution."""

from __future__ import annotations

from collections.abc import Iterator

from qgen.analysis.solution import Solution
from qgen.analysis.work import BarTerm, ImposedTerm, Work, elastic_terms, imposed_terms
from qgen.document import maths
from qgen.document.blocks import Block, Display, Paragraph, Strong, Text, phrase
from qgen.document.notation import tex
from qgen.exact.number import total
from qgen.explain import wording
from qgen.explain.balances import Balances
from qgen.explain.bar_table import addend, bar_of, bar_tables, is_tabled
from qgen.explain.calculator import calculated
from qgen.explain.notation import FINAL, Sum
from qgen.explain.product_table import integrals
from qgen.explain.sums import addends, formula
from qgen.explain.systems import equilibrium_of
from qgen.explain.working import Working
from qgen.structure.model import Member
from qgen.structure.quantities import MemberQuantity

_MOST_REDUNDANTS = 4
"""Past this, the final forces are too long in exact form to be worth integrating again."""
_CLOSE = 2e-4
"""The gap that rounding may leave, as a share of the greatest term."""


def closing_check(solution: Solution, show: Working) -> Iterator[Block]:
    """By equations that the working has not used, on the final forces."""
    lead: list[Text] = [Strong("Check."), " "]
    if show.is_in_numbers(solution) and 0 < len(solution.redundants) <= _MOST_REDUNDANTS:
        for block in _compatible(solution, show, lead):
            yield block
            lead = []
    balances = Balances(solution.final, solution.structure.loads, FINAL, show)
    if found := balances.unused(equilibrium_of(solution)):
        cut = [x.member for x in solution.redundants if isinstance(x, MemberQuantity)]
        ties = [member for member in cut if member.type != "beam"]
        body = f"the structure with {wording.named(ties)} cut" if ties else "the whole structure"
        words = phrase("The final forces must balance. For #1, sum the #2:", body, found[0])
        exact = abs(calculated(found[1]) or 0) < 1e-9
        yield Paragraph([lead, words], leads_in=True)
        yield Display(tex("#1=0" if exact else r"#1\approx 0", found[1]))
    elif lead:
        yield Paragraph([lead, "The stiffness method gives the same answers."])


def _compatible(solution: Solution, show: Working, lead: Text) -> Iterator[Block]:
    index = next((n for n, each in enumerate(solution.equations, 1) if not each.rigid), None)
    if index is None:
        return
    unit, redundant = solution.unit_systems[index - 1], solution.redundants[index - 1]
    terms = [*elastic_terms(unit, solution.final), *imposed_terms(unit)]
    tie: Member | None = None
    if isinstance(redundant, MemberQuantity) and redundant.member.type != "beam":
        tie = redundant.member
    own = [x for x in terms if tie and isinstance(x, BarTerm | ImposedTerm) and bar_of(x) is tie]
    if not (rest := [term for term in terms if not any(term is each for each in own)]):
        return
    system = f"unit system {index}" if len(solution.redundants) > 1 else "the unit system"
    each = Sum.of(tex(r"\Delta"), Work.of(rest), FINAL, index)
    if tie and own:
        claim = (
            f"The structure must fit {tie.name}. With the final forces and {system}, but leaving "
            f"{tie.name} out of the sum, its path shortens by"
        )
    else:
        claim = f"The final forces must leave no gap at the release. With {system}, that is"
    yield Paragraph([lead, claim], leads_in=True)
    yield Display(maths.equation(each.name, formula([each], FINAL, index)), leads_in=True)
    tabled, systems = is_tabled([each]), {FINAL: solution.final, index: unit}
    yield from integrals([each], systems, show)
    if tabled:
        yield from bar_tables([each], systems, show)
    working = addends(each, show, tabled=tabled)
    gap = (calculated(working) or 0) - float(each.work.total)
    show.insist(abs(gap) <= _CLOSE * max(abs(float(term.value)) for term in terms))
    yield Display(show.outcome(each.name, working, each.work.total, "m"))
    if tie and own:
        working, stretch = maths.summed(addend(x, show) for x in own), total(x.value for x in own)
        way = "lengthens" if float(stretch) > 0 else "shortens"
        words = f"So its path {way}. {tie.name} itself {way} by as much, to within rounding:"
        yield Paragraph(words, leads_in=True)
        yield Display(maths.equation(working, show.result(stretch, working, "m")))
