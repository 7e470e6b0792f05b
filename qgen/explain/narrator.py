"""Telling a solution part by part, with each step of the method just before it is needed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import IntEnum
from fractions import Fraction
from functools import partial

from qgen.analysis.derived import dimension_of
from qgen.document import maths
from qgen.document.blocks import Block, Display, Figure, Heading, Paragraph
from qgen.explain import compatibility, systems
from qgen.explain.answers import Answers
from qgen.explain.checks import closing_check
from qgen.explain.compatibility import Term
from qgen.explain.conclusions import conclusion, in_margin
from qgen.explain.designs import equation_solved, unit_size, unknown_introduced
from qgen.explain.expressions import measured_in
from qgen.explain.mechanisms import by_virtual_displacements
from qgen.explain.notation import Sum, symbol
from qgen.explain.numbers import has_symbols
from qgen.explain.ordinates import final_moments, final_ordinates, final_reactions
from qgen.explain.plots import plot_panel
from qgen.explain.redundants import redundants_solved
from qgen.explain.repeats import Repeats
from qgen.explain.results import drawn, final_diagrams
from qgen.explain.shares import terms_asked
from qgen.explain.sums import total_line, total_sides
from qgen.explain.working import Ledger, Working, same_terms
from qgen.marking.labels import part_of, sketch_of
from qgen.questions.case import Case
from qgen.questions.conventions import paper_sign
from qgen.questions.design import Design
from qgen.questions.items import Item, Part
from qgen.questions.schema import DIAGRAM_ACTIONS
from qgen.structure.derived import Askable, Degree, Flexibility, SumTerm, SystemForce
from qgen.structure.quantities import Quantity

_MECHANISMS = "Each mechanism is drawn above."
_PLOT = "The question does not ask for this graph, which puts the answer in context."


class _Reach(IntEnum):
    """How far the force method has been taken."""

    NOTHING = 0
    SYSTEMS = 1
    SUMS = 2
    SOLVED = 3


class Narrator:
    """Tells one question's solution, and remembers how far each structure has been worked."""

    def __init__(self, figures: int) -> None:
        self._figures, self.ledger = figures, Ledger()
        self._reached: dict[Case, _Reach] = {}
        self._stages: dict[Case, str | None] = {}
        self._drawn: set[tuple[Case, str | None]] = set()
        self._releases_set, self._terms_asked = False, set[Term]()
        self._summed: dict[Case, set[Term]] = defaultdict(set)
        self._answers, self._repeats = Answers(), Repeats()
        self._due: list[Item] = []
        """The part's items that are still to be concluded, in order."""

    def answered(self, part: Part, sketch: Fraction) -> list[Block]:
        """`sketch` is the marks for the drawing itself."""
        case, design, table = part.step.case, part.step.design, part.table
        self._begin(part)
        self._due = list(part.items)
        told = self._design_worked(design, part) if design else []
        with case.in_numbers():
            show = self._working(case)
            self._keep_terms_apart(case)
            for answer in part.answers:
                told += self._as_far_as(answer, part, show)
            if table.draw is not None:
                told += self._diagram(part, sketch, show)
            elif sketch:
                told.append(_drawing_line(_MECHANISMS, part, sketch))
            blocks = self._repeats.dropped_from(told)
            if table.plot is not None:
                blocks += Paragraph(_PLOT, leads_in=True), Figure([plot_panel(case, table.plot)])
        return blocks

    def _keep_terms_apart(self, case: Case) -> None:
        for item in self._due:
            if isinstance(item.asked, SumTerm):
                self.ledger.apart += terms_asked(case, item.asked.text)

    def _as_far_as(self, answer: Item, part: Part, show: Working) -> Iterator[Block]:
        """The working and conclusion of an answer, and of the boxes that lead to it."""
        case, asked, stage = answer.case, answer.asked, part.table.stage
        if isinstance(asked, Design):
            yield conclusion(answer, [], show)
        elif part.table.method:
            place = self._due.index(answer)
            boxes, self._due = self._due[:place], self._due[place + 1 :]
            blocks, steps = by_virtual_displacements(case, asked.text, show, boxes)
            yield from (*blocks, conclusion(answer, steps, show))
        else:
            yield from self._method(case, stage, reach_needed(asked))
            while answer in self._due:
                yield from self._next_item(case, show)

    def _next_item(self, case: Case, show: Working) -> Iterator[Block]:
        """In a design part, `case` is the trial structure and not the item's own."""
        item = self._due.pop(0)
        blocks, steps = self._answers.worked(case, case.asked(item.asked.text), show)
        yield from (*blocks, conclusion(item, steps, show))

    def _after_system(self, case: Case, show: Working, number: int) -> Iterator[Block]:
        """The ordinates that are asked of it."""
        self._answers.new_part()
        while self._due and _system_of(self._due[0]) == number:
            yield from self._next_item(case, show)
        self._answers.new_part()

    def _adding_up(self, case: Case, show: Working, each: Sum, tabled: bool) -> Iterator[Block]:
        """Any terms that are asked of a flexibility, and then its total."""
        while self._due and _sum_of(self._due[0]) == (each.virtual, each.real):
            if isinstance(asked := self._due[0].asked, Flexibility):
                unit = str(dimension_of(case.solution, asked))
                sides = total_sides(each, unit, show, tabled=tabled)
                yield conclusion(self._due.pop(0), sides, show)
                return
            yield from self._next_item(case, show)
        yield total_line(each, show, tabled=tabled)

    def _begin(self, part: Part) -> None:
        self._answers.new_part()
        asked = [item.asked for item in part.items]
        self._releases_set = any(isinstance(x, SystemForce | Flexibility | SumTerm) for x in asked)
        self._terms_asked = set(filter(None, map(_sum_of, part.items)))

    def _design_worked(self, design: Design, part: Part) -> list[Block]:
        with design.near_root(), measured_in(design.name, unit_size(part.items[-1])):
            return list(self._designed(design, part.items[-1], part.table.stage))

    def _diagram(self, part: Part, sketch: Fraction, show: Working) -> Iterator[Block]:
        case, name = part.step.case, str(part.table.draw)
        yield from self._method(case, part.table.stage, _Reach.SOLVED)
        if name == "moment":
            asked = [symbol(item.asked, case.structure) for item in part.items]
            yield from final_moments(case.solution, asked, show)
        elif name in DIAGRAM_ACTIONS:
            yield from final_ordinates(case.solution, DIAGRAM_ACTIONS[name], show)
        self._drawn.add((case, name))
        words = "The sketch follows." if name == "deflected" else "These values fix the diagram."
        yield _drawing_line(words, part, sketch)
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
                *self._repeats.dropped_from(told),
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

    def _designed(self, design: Design, item: Item, stage: str | None) -> Iterator[Block]:
        trial, show = design.trial, self._working(design.result)
        yield unknown_introduced(item)
        self._keep_terms_apart(trial)
        for asked in design.quantities(trial):
            yield from self._method(trial, stage, reach_needed(asked), show)
            while self._due[1:]:
                yield from self._next_item(trial, show)
            yield from self._stage("quantity", trial, ())
            blocks, steps = self._answers.worked(trial, asked, show)
            value = show.number(trial.value_of(asked) * paper_sign(asked))
            yield from blocks
            steps = [step for step in steps if not same_terms(step, value)]
            yield Display(maths.equation(symbol(asked, trial.structure), *steps, value))
        yield from self._stage("condition", trial, equation_solved(design, item, show))

    def _method(
        self,
        case: Case,
        stage: str | None,
        needed: _Reach,
        show: Working | None = None,
        *,
        diagrams: bool = True,
    ) -> Iterator[Block]:
        """Whatever is still untold of the force method, up to what is `needed`."""
        solution, reached = case.solution, self._reached.get(case, _Reach.NOTHING)
        show, again = show or self._working(case), self._was_worked(case, stage)
        self._reached[case], self._stages[case] = max(reached, needed), stage
        if reached < _Reach.SYSTEMS <= needed and not again:
            opening = systems.opening(solution, show, already_set=self._releases_set)
            yield from self._stage("releases", case, opening)
            after = partial(self._after_system, case, show)
            told = systems.released_and_unit(solution, show, after, diagrams=diagrams)
            yield from self._stage("systems", case, told)
        if needed >= _Reach.SUMS:
            only = self._terms_asked if needed == _Reach.SUMS else set()
            sums = compatibility.sums_due(solution, self._summed[case], only)
            for group in filter(None, self._in_groups(sums)):
                if again:
                    told = compatibility.flexibilities_again(solution, group, show)
                else:
                    adding_up = partial(self._adding_up, case, show)
                    told = compatibility.flexibilities(solution, group, show, adding_up)
                yield from self._stage(group[0], case, told)
        if solution.redundants and reached < _Reach.SOLVED <= needed:
            yield from self._stage("solving", case, redundants_solved(solution, show))

    def _stage(self, name: str | Term, case: Case, told: Iterable[Block]) -> Iterator[Block]:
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


def _drawing_line(words: str, part: Part, sketch: Fraction) -> Block:
    leads_in = part.table.draw is not None
    if not sketch:
        return Paragraph(words, leads_in)
    label = sketch_of(part_of(part.items[0].label))
    return Paragraph([words, in_margin(label, sketch)], leads_in)


def _system_of(item: Item) -> int | Quantity | None:
    return item.asked.system if isinstance(item.asked, SystemForce) else None


def _sum_of(item: Item) -> Term | None:
    """The flexibility that it asks for, or asks a term of."""
    whole = item.asked.total if isinstance(item.asked, SumTerm) else item.asked
    return (whole.row, whole.column) if isinstance(whole, Flexibility) else None


def reach_needed(asked: Askable) -> _Reach:
    if isinstance(asked, SumTerm):
        return reach_needed(asked.total)
    needs = {Degree: _Reach.NOTHING, SystemForce: _Reach.SYSTEMS, Flexibility: _Reach.SUMS}
    return needs.get(type(asked), _Reach.SOLVED)
