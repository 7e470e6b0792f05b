"""The working for each answer, once the steps of the method that it needs have been told."""

from __future__ import annotations

from collections.abc import Iterator

from qgen.analysis.derived import cause_of, dimension_of, work_of
from qgen.analysis.free_bodies import is_same_force
from qgen.analysis.solution import Solution
from qgen.document import maths
from qgen.document.blocks import Block, Display, Paragraph, Step, Text, phrase
from qgen.document.notation import tex
from qgen.explain import notation, wording
from qgen.explain.balances import Balances
from qgen.explain.compatibility import systems_of
from qgen.explain.conclusions import Worked
from qgen.explain.movements import movement_found, movement_sums
from qgen.explain.notation import loaded
from qgen.explain.numbers import size_of
from qgen.explain.ordinates import combined
from qgen.explain.peaks import peak_found
from qgen.explain.releases import degree_counted
from qgen.explain.shares import share_found
from qgen.explain.systems import told
from qgen.explain.working import Working
from qgen.questions.case import Case
from qgen.questions.conventions import paper_sign
from qgen.structure.derived import Askable, Degree, Flexibility, Stress, SumTerm, SystemForce
from qgen.structure.quantities import (
    EXTREMES,
    FAMILIES,
    MOVEMENTS,
    REACTIONS,
    MemberQuantity,
    Quantity,
    dimension_of_kind,
    unit_action,
)


class Answers:
    """Remembers what it has said, so as not to say it twice."""

    def __init__(self) -> None:
        self._unit_loads: set[tuple[Solution, str]] = set()
        self._summed: set[tuple[Solution, str]] = set()
        self._found: list[Quantity] = []
        self._opening: Text = ""

    def new_part(self) -> None:
        self._opening = ""

    def worked(self, case: Case, asked: Askable, show: Working) -> Worked:
        solution = case.solution
        match asked:
            case Degree():
                words, count = degree_counted(solution)
                return Worked([words], [count])
            case SystemForce(_, force, int(index)):
                return self._by_statics(solution, _balances(solution, index, show), force)
            case SystemForce(_, force, movement):
                assert not isinstance(movement, int)
                figures = self._unit_load(solution, movement, show)
                blocks, steps = self._by_statics(
                    solution, _virtual(solution, movement, show), force
                )
                return Worked([*figures, *blocks], steps)
            case Flexibility():
                unit = str(dimension_of(solution, asked))
                return Worked([], [show.amount(work_of(solution, asked).total, unit)])
            case SumTerm(_, whole):
                sums = [] if isinstance(whole, Flexibility) else self._sums(solution, whole, show)
                blocks, steps = share_found(solution, asked, show)
                return Worked([*sums, *blocks], steps)
            case Stress():
                return self._stress(case, asked, show)
        if isinstance(asked, MemberQuantity) and asked.member in solution.slack:
            return Worked(self._once(f"{asked.member.name} is slack, so"), [])
        if asked.kind in MOVEMENTS:
            sums = self._sums(solution, asked, show)
            return movement_found(solution, asked, show)._replace(blocks=sums)
        if isinstance(asked, MemberQuantity) and asked.kind in EXTREMES:
            self.new_part()
            lines, value = peak_found(solution, asked, show)
            return Worked(list(lines), value)
        self._found.append(asked)
        if not solution.redundants:
            return self._by_statics(solution, _balances(solution, 0, show), asked)
        return self._superposed(solution, asked, show)

    def _once(self, opening: Text) -> list[Block]:
        fresh, self._opening = opening != self._opening, opening
        return [Paragraph(opening, leads_in=True)] * fresh

    def _by_statics(self, solution: Solution, balances: Balances, force: Quantity) -> Worked:
        if not (isinstance(force, MemberQuantity) and force.member.type == "beam"):
            return Worked(self._once("From the equations of equilibrium above,"), [])
        if found := balances.across(solution, force):
            value = balances.show.number(balances.system.force(force), inline=True)
            if balances.has_shown(force, found):
                return Worked(self._once("From the ordinates above,"), [value])
            if force.kind == "M" and force.end and maths.row(found.sum) == value:
                # Just one couple or reaction acts on that side, so there is nothing to add up.
                return Worked(self._once("From the equations of equilibrium above,"), [value])
            balances.section_step(force, found)  # so that the diagram does not repeat it
            member = force.member.name
            sums = {"M": "moments about the cut", "T": "torques about the axis of the beam"}
            what = sums.get(force.kind, f"the {found.way} the beam")
            place = wording.where(force, solution.structure)
            opening = f"Cut {member} {place}, and sum {what} for {found.side}."
            return Worked(self._once(opening), [found.sum])
        return Worked(self._once("Working round from the releases,"), [])

    def _superposed(self, solution: Solution, force: Quantity, show: Working) -> Worked:
        base, coefficients = solution.superposition(force)
        if not base and [c for c in coefficients if c] == [1]:
            return Worked([], combined(solution, base, coefficients, show)[:1])
        name = notation.symbol(force, solution.structure)
        if not any(coefficients):
            words = phrase("No redundant affects #1, so it is as in the released structure.", name)
            own = notation.symbol_in(force, 0, solution.structure)
            lines = _at_a_section(solution, force, show)
            return Worked([*self._once(words), *lines], [own, show.number(base)])
        letter = wording.NAMES[force.kind][1][0] if force.kind in REACTIONS else force.kind
        rule = maths.equation(tex(letter), notation.superposed_in(letter, len(coefficients)))
        blocks = self._once(phrase("Add the released and unit systems, as in #1.", rule))
        blocks += _at_a_section(solution, force, show)
        return Worked(blocks, combined(solution, base, coefficients, show))

    def _sums(self, solution: Solution, movement: Quantity, show: Working) -> list[Block]:
        """A movement's unit load and integrals, unless one of its terms has called for them."""
        self.new_part()
        if (solution, movement.text) in self._summed:
            return []
        self._summed.add((solution, movement.text))
        figures = self._unit_load(solution, movement, show)
        return [*figures, *movement_sums(solution, movement, show)]

    def _unit_load(self, solution: Solution, movement: Quantity, show: Working) -> list[Block]:
        if (solution, movement.text) in self._unit_loads:
            return []
        self._unit_loads.add((solution, movement.text))
        opening = f" Apply {wording.unit_load_words(movement, solution.structure)}."
        on_bar = isinstance(movement, MemberQuantity) and movement.member.type != "beam"
        if on_bar and FAMILIES[movement.kind] == "rotation":
            opening += " It reaches the joints as two forces across the bar, of 1 over its length."
        if solution.redundants:
            opening += " It need only be in equilibrium, so the released structure can carry it."
        name = f"The unit {'couple' if FAMILIES[movement.kind] == 'rotation' else 'load'}"
        blocks = list(told(solution, _virtual(solution, movement, show), name, opening.strip()))
        if isinstance(movement, MemberQuantity) and movement.member.type == "beam":
            under = MemberQuantity("", "M", movement.member, movement.at)
            if steps := list(_at_a_section(solution, under, show)):
                blocks += (
                    Paragraph("The integrals need the other moments there:", leads_in=True),
                    *steps,
                )
        return blocks

    def _cause_found(self, case: Case, cause: MemberQuantity, show: Working) -> list[Block]:
        blocks, steps = self.worked(case, cause, show)
        force, name = case.value_of(cause), notation.symbol(cause, case.structure)
        show.settle(force, steps[-1] if steps else None)
        found = maths.equation(name, *steps, show.amount(force, str(dimension_of_kind(cause.kind))))
        return [*blocks, Display(found, leads_in=True)]

    def _stress(self, case: Case, stress: Stress, show: Working) -> Worked:
        cause, member = cause_of(case.solution, stress), stress.member
        force, blocks = case.value_of(cause), list[Block]()
        if not any(is_same_force(cause, each) for each in self._found):
            blocks += self._cause_found(case, cause, show)
        if cause.kind in EXTREMES:
            other = case.value(f"{EXTREMES[cause.kind == 'Mmax']}({member.name})")
            wording = "The other extreme moment in #1, #2, is no larger in size."
            words = phrase(wording, member.name, show.amount(other, "kN m"))
            blocks.append(Paragraph(words, leads_in=True))
        if stress.bending:
            assert member.depth is not None
            rule, fibre = tex(r"\frac{|M|\,y}{I}"), member.depth / 2
            words = phrase("With $y$ as half the depth, and $I$ in #1,", maths.unit("m^4"))
            blocks.append(Paragraph(words, leads_in=True))
            above, below = show.product(size_of(force), fibre), fibre / stress.factor
        else:
            rule, above, below = (
                tex(r"\frac{N}{A}"),
                show.number(force, inline=True),
                1 / stress.factor,
            )
        ratio = maths.Quotient(above, show.number(below))
        self.new_part()
        return Worked(blocks, [rule, ratio, show.result(case.value_of(stress), ratio, "kN/m^2")])


def _balances(solution: Solution, index: int, show: Working) -> Balances:
    loads = () if index else solution.structure.loads
    return Balances(systems_of(solution)[index], loads, index or loaded(solution), show)


def _virtual(solution: Solution, movement: Quantity, show: Working) -> Balances:
    sense = paper_sign(movement)
    system = solution.unit_load(movement, sense).virtual
    return Balances(system, [unit_action(movement, sense)], None, show)


def _at_a_section(solution: Solution, force: Quantity, show: Working) -> Iterator[Step]:
    """An internal force in each system, unless it is an ordinate that has been found already."""
    if (
        isinstance(force, MemberQuantity)
        and force.member.type == "beam"
        and (force.kind != "M" or not force.end)
    ):
        for index, system in enumerate(systems_of(solution).values()):
            balances = _balances(solution, index, show)
            if system.force(force) and (found := balances.across(solution, force)):
                yield balances.section_step(force, found)
