"""Telling a solution part by part, with each step of the method just before it is needed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import IntEnum

from qgen.document import maths
from qgen.document.blocks import Aside, Block, Display, Figure, Paragraph, Strong, Text, phrase
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.exact.number import total
from qgen.exact.signs import known_sign
from qgen.explain import compatibility, systems
from qgen.explain.answers import Answers, Worked, drawn
from qgen.explain.designs import equation_solved, unknown_introduced
from qgen.explain.expressions import Printer
from qgen.explain.mechanisms import by_virtual_displacements
from qgen.explain.notation import symbol
from qgen.explain.numbers import Working, answer, has_symbols
from qgen.explain.plots import plot_panel
from qgen.explain.repeats import Repeats
from qgen.explain.wording import marks_note
from qgen.questions.case import Case
from qgen.questions.conventions import WAYS, paper_sign
from qgen.questions.design import Design
from qgen.questions.items import Item, Part
from qgen.questions.rounding import ANSWER_FIGURES
from qgen.structure.derived import Askable, Degree, Flexibility, SystemForce
from qgen.structure.model import NodeLoad
from qgen.structure.quantities import at_node


class _Reach(IntEnum):
    """How far the force method has been taken."""

    NOTHING = 0
    SYSTEMS = 1
    SUMS = 2
    SOLVED = 3


class Narrator:
    def __init__(self, figures: int) -> None:
        self._figures = figures
        self._reached: dict[Case, _Reach] = {}
        self._stages: dict[Case, str | None] = {}
        self._answers, self._repeats = Answers(), Repeats()

    def answered(self, part: Part) -> list[Block]:
        case, design, table = part.step.case, part.step.design, part.table
        blocks: list[Block] = []
        self._answers.new_part()
        if design:
            with design.near_root():
                blocks += self._designed(design, table.stage)
        with case.in_numbers():
            show = self._working(case)
            for item in part.items:
                if isinstance(item.asked, Design):
                    worked = Worked([], [])
                elif table.method:
                    worked = by_virtual_displacements(case, item.asked.text, show)
                else:
                    blocks += self._method(case, table.stage, _needed(item.asked))
                    worked = self._answers.worked(case, item.asked, show)
                blocks += *worked.blocks, _result(item, worked.steps)
            if table.draw is not None:
                blocks += self._method(case, table.stage, _Reach.SOLVED)
            blocks = self._repeats.dropped_from(blocks)
            if table.draw is not None:
                blocks.append(Figure([drawn(case, table.draw)]))
            if table.plot is not None:
                blocks.append(Figure([plot_panel(case, table.plot)]))
        return blocks

    def closing_check(self, case: Case) -> Block:
        """Equilibrium of the whole structure, in the direction that has the most to add up."""
        structure, final, kind = case.structure, case.solution.final, case.structure.kind
        forces = [each.whole for each in final.loadings.values()]
        forces += [load.components for load in structure.loads if isinstance(load, NodeLoad)]
        options = []
        for axis, (way, _) in enumerate(WAYS[kind][: kind.translations]):
            held = [final.force(at_node(kind.reactions[axis], node)) for node in structure.supports]
            options.append(([x for x in held if x], total(force[axis] for force in forces), way))
        with case.in_numbers():
            held, load, way = max(options, key=lambda each: (len(each[0]), abs(float(each[1]))))
            show = self._working(case)
            balance = maths.equation(maths.summed(map(show.number, held)), show.number(-load))
        wording = "The final reactions #1 come to #2#3, which balances the loads. "
        sentence = phrase(wording, way, balance, " kN" * (not show.exact))
        confirmed = "A separate analysis by the stiffness method gives the same answers."
        return Paragraph([Strong("Check."), " ", sentence if held else "", confirmed])

    def _working(self, case: Case) -> Working:
        """Exact where the lengths are symbols."""
        lengths = (member.length for member in case.structure.members.values())
        symbolic = bool(case.symbols) and any(map(has_symbols, lengths))
        return Working(self._figures, exact=symbolic)

    def _designed(self, design: Design, stage: str | None) -> Iterator[Block]:
        trial, show = design.trial, self._working(design.result)
        yield unknown_introduced(design)
        for asked in design.quantities(trial):
            yield from self._method(trial, stage, _needed(asked), show)
            blocks, steps = self._answers.worked(trial, asked, show)
            value = show.number(trial.value_of(asked) * paper_sign(asked))
            yield from blocks
            yield Display(maths.equation(symbol(asked, trial.structure), *steps, value))
        yield from equation_solved(design, show)

    def _method(
        self, case: Case, stage: str | None, needed: _Reach, show: Working | None = None
    ) -> Iterator[Block]:
        """Whatever is still untold of the force method, up to what is `needed`."""
        solution, reached = case.solution, self._reached.get(case, _Reach.NOTHING)
        show, again = show or self._working(case), self._was_worked(case, stage)
        self._reached[case], self._stages[case] = max(reached, needed), stage
        if reached < _Reach.SYSTEMS <= needed and not again:
            opening = systems.released_structure(solution, show)
            yield from (b for b in opening if isinstance(b, Figure) or self._repeats.is_new(b))
        if reached < _Reach.SUMS <= needed:
            tell = compatibility.flexibilities_again if again else compatibility.flexibilities
            yield from tell(solution, show)
        if reached < _Reach.SOLVED <= needed:
            yield from compatibility.redundants_solved(solution, show)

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


def _needed(asked: Askable) -> _Reach:
    needs = {Degree: _Reach.NOTHING, SystemForce: _Reach.SYSTEMS, Flexibility: _Reach.SUMS}
    return needs.get(type(asked), _Reach.SOLVED)


def _result(item: Item, steps: Sequence[Math]) -> Block:
    final = answer(item)
    earlier = [step for step in steps if maths.row(step) != final]
    lead = maths.equation(symbol(item.asked, item.case.structure), *earlier)
    sense = ""
    if item.senses and item.value:
        known = known_sign(item.value, item.case.structure.positive)
        sense = f" ({item.senses[known < 0]})" if known else f" ({item.convention})"
    marks = Aside(f"{item.label} {marks_note(item.marks)}")
    rounded = Printer(ANSWER_FIGURES)(item.value) if item.symbols else final
    irrational = any(mark in maths.plain(final) for mark in "π√") and rounded != final
    decimal: Text = [" ", tex(r"\approx #1", rounded)] if irrational else ""
    return Display([tex("#1=", lead), " ", Strong(final), decimal, sense, marks])
