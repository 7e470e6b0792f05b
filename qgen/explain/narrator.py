"""Telling a solution part by part, with each step of the method just before it is needed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import IntEnum

from qgen.document import maths
from qgen.document.blocks import Block, Display, Figure, Heading, Paragraph
from qgen.explain import compatibility, credit, systems
from qgen.explain.answers import Answers
from qgen.explain.checks import closing_check
from qgen.explain.compatibility import Term
from qgen.explain.conclusions import conclusion, weight_of
from qgen.explain.credit import Told, Worked
from qgen.explain.designs import equation_solved, unit_size, unknown_introduced
from qgen.explain.expressions import measured_in
from qgen.explain.mechanisms import by_virtual_displacements
from qgen.explain.notation import symbol
from qgen.explain.numbers import has_symbols
from qgen.explain.ordinates import final_moments, final_ordinates, final_reactions
from qgen.explain.plots import plot_panel
from qgen.explain.redundants import redundants_solved
from qgen.explain.repeats import Repeats
from qgen.explain.results import drawn, final_diagrams
from qgen.explain.working import Ledger, Working, same_terms
from qgen.questions.case import Case
from qgen.questions.conventions import paper_sign
from qgen.questions.design import Design
from qgen.questions.items import Item, Part
from qgen.questions.schema import DIAGRAM_ACTIONS
from qgen.structure.derived import Askable, Degree, Flexibility, SumTerm, SystemForce

_PLOT = "The question does not ask for this graph, which puts the answer in context."


class _Reach(IntEnum):
    """How far the force method has been taken."""

    NOTHING = 0
    SYSTEMS = 1
    SUMS = 2
    SOLVED = 3


class Narrator:
    def __init__(self, figures: int) -> None:
        self._figures, self.ledger = figures, Ledger()
        self._reached: dict[Case, _Reach] = {}
        self._stages: dict[Case, str | None] = {}
        self._drawn: set[tuple[Case, str | None]] = set()
        self._releases_set, self._terms_asked = False, set[Term]()
        self._summed: dict[Case, set[Term]] = defaultdict(set)
        self._answers, self._repeats = Answers(), Repeats()

    def answered(self, part: Part) -> list[Block]:
        case, design, table = part.step.case, part.step.design, part.table
        self._begin(part)
        told = self._design_worked(design, part) if design else []
        with case.in_numbers():
            show = self._working(case)
            for item in part.items:
                if isinstance(item.asked, Design):
                    worked = Worked([], [])
                elif table.method:
                    worked = by_virtual_displacements(case, item.asked.text, show)
                else:
                    told += self._method(case, table.stage, reach_needed(item.asked))
                    worked = self._answers.worked(case, item.asked, show)
                told += *worked.blocks, conclusion(item, worked.steps, show)
                told.append(credit.Credit(worked.weight or weight_of(item, worked.steps), item))
            if table.draw is not None:
                told += self._diagram(part, show)
            blocks = credit.with_marks(self._repeats.dropped_from(told), table.marks)
            if table.plot is not None:
                blocks += Paragraph(_PLOT, leads_in=True), Figure([plot_panel(case, table.plot)])
        return blocks

    def _begin(self, part: Part) -> None:
        self._answers.new_part()
        asked = [item.asked for item in part.items]
        self._releases_set = any(isinstance(x, SystemForce | Flexibility | SumTerm) for x in asked)
        sums = [each.total if isinstance(each, SumTerm) else each for each in asked]
        self._terms_asked = {(x.row, x.column) for x in sums if isinstance(x, Flexibility)}

    def _design_worked(self, design: Design, part: Part) -> list[Told]:
        with design.near_root(), measured_in(design.name, unit_size(part.items[0])):
            return list(self._designed(design, part.items[0], part.table.stage))

    def _diagram(self, part: Part, show: Working) -> Iterator[Told]:
        case, name = part.step.case, str(part.table.draw)
        yield from self._method(case, part.table.stage, _Reach.SOLVED)
        if name == "moment":
            asked = [symbol(item.asked, case.structure) for item in part.items]
            yield from final_moments(case.solution, asked, show)
        elif name in DIAGRAM_ACTIONS:
            yield from final_ordinates(case.solution, DIAGRAM_ACTIONS[name], show)
        self._drawn.add((case, name))
        yield Paragraph(
            "The sketch follows." if name == "deflected" else "These values fix the diagram.",
            leads_in=True,
        )
        yield credit.DIAGRAM
        yield Figure([drawn(case, name)])

    def concluded(self, part: Part, which: str, *, stiff: bool) -> list[Block]:
        """For the structure of a part. `stiff` says whether its stiffness was given."""
        case, self._releases_set = part.step.case, False
        done = {name for each, name in self._drawn if each is case}
        done |= set() if stiff else {"deflected"}
        with case.in_numbers():
            solution, show = case.solution, self._working(case)
            told = list(self._method(case, part.table.stage, _Reach.SOLVED, diagrams=False))
            moments = [] if "moment" in done else list(final_moments(solution, (), show))
            if not (solution.redundants or told):  # the real system has shown them
                done |= {"torsion"} if moments else {"torsion", "moment"}
            told += final_reactions(solution, show) if show.is_in_numbers(solution) else ()
            diagrams = list(final_diagrams(case, done, show))
            return [
                Heading(2, f"{'Final diagrams and check' if diagrams else 'Final check'}{which}"),
                *credit.without_marks(self._repeats.dropped_from(told)),
                *moments,
                *diagrams,
                *closing_check(solution, show),
            ]

    def _working(self, case: Case) -> Working:
        """Exact where the lengths are symbols."""
        members = case.structure.members.values()
        lengths = [each.length for member in members for each in (member, *member.legs)]
        self.ledger.lengths.update(map(id, lengths))
        symbolic = bool(case.symbols) and any(map(has_symbols, lengths))
        return Working(self._figures, self.ledger, exact=symbolic)

    def _designed(self, design: Design, item: Item, stage: str | None) -> Iterator[Told]:
        trial, show = design.trial, self._working(design.result)
        yield unknown_introduced(item)
        for asked in design.quantities(trial):
            yield from self._method(trial, stage, reach_needed(asked), show)
            yield from self._stage("quantity", trial, ())
            blocks, steps, _ = self._answers.worked(trial, asked, show)
            value = show.number(trial.value_of(asked) * paper_sign(asked))
            yield from blocks
            steps = [step for step in steps if not same_terms(step, value)]
            yield Display(maths.equation(symbol(asked, trial.structure), *steps, value))
            yield credit.SOLVING
        yield from self._stage("condition", trial, equation_solved(design, item, show))
        yield credit.SYSTEM

    def _method(
        self,
        case: Case,
        stage: str | None,
        needed: _Reach,
        show: Working | None = None,
        *,
        diagrams: bool = True,
    ) -> Iterator[Told]:
        """Whatever is still untold of the force method, up to what is `needed`."""
        solution, reached = case.solution, self._reached.get(case, _Reach.NOTHING)
        show, again = show or self._working(case), self._was_worked(case, stage)
        self._reached[case], self._stages[case] = max(reached, needed), stage
        if reached < _Reach.SYSTEMS <= needed and not again:
            opening = systems.opening(solution, show, already_set=self._releases_set)
            yield from self._stage("releases", case, opening)
            yield from self._stage(
                "systems", case, systems.released_and_unit(solution, show, diagrams=diagrams)
            )
        if needed >= _Reach.SUMS:
            only = self._terms_asked if needed == _Reach.SUMS else set()
            if sums := compatibility.sums_due(solution, self._summed[case], only):
                tell = compatibility.flexibilities_again if again else compatibility.flexibilities
                for group in self._in_groups(sums):
                    yield from self._stage(group[0], case, tell(solution, group, show))
                yield credit.SUMS
        if solution.redundants and reached < _Reach.SOLVED <= needed:
            yield from self._stage("solving", case, redundants_solved(solution, show))
            yield credit.SOLVING

    def _stage(self, name: str | Term, case: Case, told: Iterable[Told]) -> Iterator[Told]:
        """One stage of the method, which hints set apart from the rest."""
        yield from told

    def _in_groups(self, sums: list[Term]) -> list[list[Term]]:
        """Those that share a table."""
        return [sums]

    def _was_worked(self, case: Case, stage: str | None) -> bool:
        """Whether the same shape has been worked in full, with other loads or stiffnesses."""

        def outline(each: Case) -> str:
            return repr((each.structure.nodes, [r.text for r in each.solution.redundants]))

        return any(
            other is not case
            and reach == _Reach.SOLVED
            and self._stages[other] == stage
            and outline(other) == outline(case)
            for other, reach in self._reached.items()
        )


def reach_needed(asked: Askable) -> _Reach:
    if isinstance(asked, SumTerm):
        return reach_needed(asked.total)
    needs = {Degree: _Reach.NOTHING, SystemForce: _Reach.SYSTEMS, Flexibility: _Reach.SUMS}
    return needs.get(type(asked), _Reach.SOLVED)
