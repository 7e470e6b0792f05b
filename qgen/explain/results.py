"""The final diagrams of a structure, and the check that closes its solution."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from qgen.analysis.solution import Solution
from qgen.analysis.work import BarTerm, ImposedTerm, Work, elastic_terms, imposed_terms
from qgen.document import maths
from qgen.document.blocks import Block, Display, Panel, Paragraph, Strong, Text, phrase
from qgen.document.notation import tex
from qgen.exact.number import is_symbolic, total
from qgen.explain import wording
from qgen.explain.balances import Balances
from qgen.explain.bar_table import addend, bar_of, bar_tables, is_tabled
from qgen.explain.calculator import calculated
from qgen.explain.figures.free_bodies import free_body
from qgen.explain.figures.pictures import deflected_figure, diagram_figure
from qgen.explain.figures.traces import zeros_in
from qgen.explain.notation import FINAL, Sum
from qgen.explain.product_table import integrals
from qgen.explain.style import style
from qgen.explain.sums import addends, formula
from qgen.explain.systems import equilibrium_of, in_pairs
from qgen.explain.working import Working
from qgen.questions.case import Case
from qgen.questions.schema import DIAGRAM_ACTIONS
from qgen.structure.model import Member
from qgen.structure.quantities import MemberQuantity, dimension_of_kind

_MOST_REDUNDANTS = 4
"""Past this, the final forces are too long in exact form to be worth integrating again."""
_CLOSE = 2e-4
_GRID_SIGNS = {
    "V": ", positive where the side with the first letter of a beam’s name lifts the other"
}
_SIGNS = {"V": ", clockwise positive", "N": ", tension positive"}


def drawn(case: Case, diagram: str, *, small: bool = False) -> Panel:
    if diagram == "deflected":
        drawing = deflected_figure(case.stiffness, small=small)
        return Panel(drawing, "The deflected shape, exaggerated")
    action, final, structure = DIAGRAM_ACTIONS[diagram], case.solution.final, case.structure
    caption = wording.capitalised(wording.DIAGRAM_NAMES[action])
    if not any(is_symbolic(value) for value in final.values):
        caption += f" ({dimension_of_kind(action)})"
    caption += (_GRID_SIGNS if structure.is_grid else _SIGNS).get(action, "")
    if action == "M":
        caption += f", on the {style().moments} side."
        zeros = any(zeros_in(x) for beam in structure.beams for x in final.diagram("M", beam))
        caption += " A ring marks a point of contraflexure." * zeros
    return Panel(diagram_figure(final, action, None, small=small), caption)


def final_diagrams(case: Case, leave_out: Collection[str | None], show: Working) -> Iterator[Block]:
    structure, final = case.structure, case.solution.final
    ties = any(final[m] for m in structure.members.values() if m.type != "beam")
    reacting = bool(case.solution.redundants) and is_in_numbers(case.solution, show)
    names = [
        name
        for name, action in DIAGRAM_ACTIONS.items()
        if action in structure.kind.actions
        if (ties and action == "N" and bool(case.solution.redundants) and not reacting)
        or any(piece.curve for beam in structure.beams for piece in final.diagram(action, beam))
    ]
    wanted = (name for name in (*names, "deflected") if name not in leave_out)
    panels = [drawn(case, name, small=True) for name in wanted]
    if reacting:
        body = free_body(case.solution, final, structure.loads, show.held, whole=True)
        panels.insert(0, Panel(body, f"The final reactions{' and axial forces' * ties} (kN, m)"))
    return in_pairs(panels)


def is_in_numbers(solution: Solution, show: Working) -> bool:
    return not (show.exact or any(map(is_symbolic, solution.final.values)))


def closing_check(solution: Solution, show: Working) -> Iterator[Block]:
    """By equations that the working has not used, on the final forces."""
    lead: list[Text] = [Strong("Check."), " "]
    if is_in_numbers(solution, show) and 0 < len(solution.redundants) <= _MOST_REDUNDANTS:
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
