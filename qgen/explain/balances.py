"""Equations of equilibrium, each beside the free body that it is for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from qgen.analysis.equilibrium import Balance, Equilibrium, Stage, across_a_section, is_inner
from qgen.analysis.free_bodies import Body, Length, Link, Parts
from qgen.analysis.resultants import Action, amount
from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.document import maths
from qgen.document.blocks import Block, Paragraph, Step, Text, joined, phrase
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.errors import listed
from qgen.exact.number import total
from qgen.explain.calculator import calculated
from qgen.explain.description import place_on
from qgen.explain.notation import System, symbol_in
from qgen.explain.terms import term, term_in
from qgen.explain.wording import capitalised
from qgen.explain.working import Working
from qgen.structure.model import Load, Structure
from qgen.structure.quantities import MemberQuantity, Quantity

_MOST_TOGETHER, _MOST_NAMED, _FULL_CHECK = 6, 3, 6
_PLANE_WAYS = ("forces to the right", "forces upwards", "moments about #1")
_GRID_WAYS = ("forces upwards", "moments about $x$ at #1", "moments about $y$ at #1")


class Section(NamedTuple):
    """An internal force, from the forces on one side of a cut."""

    side: str
    way: str
    sum: Math


class Balances:
    """For one system of forces."""

    def __init__(
        self, system: ForceSystem, loads: Sequence[Load], index: System, show: Working
    ) -> None:
        self.system, self.loads, self.index, self.show = system, loads, index, show
        self.structure = system.statics.structure

    def steps(self, equilibrium: Equilibrium) -> Iterator[Block]:
        """The forces that plainly vanish come first, with no equations."""
        zeros: list[Quantity] = []
        steps: list[Block] = []
        idle = equilibrium.idle(self.system, self.loads)
        for stage in equilibrium.stages(self.system):
            lines = [self._acting(equilibrium, each, stage.finds) for each in stage.balances]
            unloaded = lines and all(x.force in stage.finds for terms in lines for x in terms)
            if unloaded or idle.issuperset(stage.finds):
                zeros += (each for each in stage.finds if not is_inner(each))
            elif 0 < len(lines) <= _MOST_TOGETHER:
                steps += self._solved(equilibrium.parts, stage, lines)
            else:
                words = "forces can be found only together, from the equilibrium of every part."
                steps.append(
                    Paragraph(f"The other {len(stage.finds)} {words} The figure has them.")
                )
        if zeros:
            yield Step("With nothing to balance", maths.equation(*map(self._name, zeros), tex("0")))
        yield from steps

    def across(self, solution: Solution, force: MemberQuantity) -> Section | None:
        if not (found := across_a_section(solution, self.system, self.loads, force)):
            return None
        parts, body, terms = found
        side = _named(body, parts)
        way = {"M": "moments", "T": "torques", "V": "forces across", "N": "forces along"}[
            force.kind
        ]
        return Section(
            side[0].lower() + side[1:] if side.startswith(("Joint", "The")) else side,
            way,
            maths.summed(map(self._term, terms)),
        )

    def has_shown(self, force: MemberQuantity, found: Section) -> bool:
        return self.show.has_said((self._name(force), found.sum))

    def section_step(self, force: MemberQuantity, found: Section) -> Step:
        line = self.show.outcome(self._name(force), found.sum, self.system.force(force))
        self.show.first_time((self._name(force), found.sum))
        return Step(f"{found.way.split()[0].capitalize()} on {found.side}", line)

    def unused(self, equilibrium: Equilibrium) -> tuple[Text, Math] | None:
        """Of the whole structure's equations that gave no force, the one with the most in it."""
        used = [each for stage in equilibrium.stages(self.system) for each in stage.balances]
        spare = (x for x in equilibrium.balances if x.whole and not any(x is y for y in used))
        options = [(each, self._acting(equilibrium, each, ())) for each in spare]
        options = [each for each in options if len(each[1]) > 1]
        if not options:
            return None
        balance, terms = max(
            options, key=lambda x: (sum(bool(t.force) for t in x[1]), min(len(x[1]), _FULL_CHECK))
        )
        return _way(balance, self.structure), maths.summed(map(self._term, terms))

    def _acting(
        self, equilibrium: Equilibrium, balance: Balance, unknowns: Sequence[Quantity]
    ) -> list[Action]:
        terms = equilibrium.terms(balance, self.loads)

        def counts(force: Quantity) -> bool:
            if not (force in unknowns or self.system.force(force)):
                return False
            own = [x for x in terms if x.force is force]  # which may cancel, if there are several
            return len(own) == 1 or bool(total(x.sign * amount(x.factors) for x in own))

        kept = (action for action in terms if action.force is None or counts(action.force))
        return sorted(kept, key=lambda action: action.force not in unknowns)

    def _solved(self, parts: Parts, stage: Stage, lines: list[list[Action]]) -> Iterator[Step]:
        shown = [[self._term(x, x.force in stage.finds) for x in terms] for terms in lines]
        written = [tex("#1=0", maths.summed(terms)) for terms in shown]
        self._settle(stage.finds, lines, shown)
        results = [
            maths.equation(
                self._name(force), self.show.number(self.system.force(force), inline=True)
            )
            for force in stage.finds
        ]
        for balance, equation in zip(stage.balances, written, strict=True):
            last = balance is stage.balances[-1]
            outcome: Text = [", so ", joined(results)] if last else ", and"
            body = "" if balance.whole else f"{_named(balance.body, parts)}, "
            first, *rest = _way(balance, self.structure)
            opening = (
                capitalised(body + str(first))
                if not body or body.startswith("the ")
                else body + str(first)
            )
            yield Step([opening, rest], [equation, outcome])

    def _settle(
        self, finds: Sequence[Quantity], lines: list[list[Action]], shown: list[list[Math]]
    ) -> None:
        matrix, known = [[0.0] * len(finds) for _ in finds], [0.0] * len(finds)
        for place, (terms, printed) in enumerate(zip(lines, shown, strict=True)):
            for action, written in zip(terms, printed, strict=True):
                unknown = action.force in finds
                size = calculated(self._term(action._replace(force=None)) if unknown else written)
                if size is None:
                    return
                if unknown and action.force:
                    matrix[place][finds.index(action.force)] += size
                else:
                    known[place] -= size
        alone = len(finds) == 1 and matrix[0][0]
        values = [known[0] / alone] if alone else np.linalg.lstsq(matrix, known)[0].tolist()
        for force, found in zip(finds, values, strict=True):
            self.show.settle(self.system.force(force), found)

    def _name(self, force: Quantity) -> Math:
        return symbol_in(force, self.index, self.structure)

    def _term(self, action: Action, unknown: bool = False) -> Math:
        if action.force and unknown:
            return term_in(self._name(action.force), action, self.show)
        return term(
            action, self.show, value=self.system.force(action.force) if action.force else None
        )


def _way(balance: Balance, structure: Structure) -> list[Text]:
    pivot: Text = ""
    if isinstance(balance.pivot, Link) and balance.pivot.at is not None:
        pivot = ["the release ", place_on(balance.pivot.member, balance.pivot.at)]
    elif isinstance(balance.pivot, str):
        pivot = balance.pivot
    return phrase((_GRID_WAYS if structure.is_grid else _PLANE_WAYS)[balance.axis], pivot)


def _named(body: Body, parts: Parts) -> str:
    nodes = [node for node in parts.structure.nodes if node in body]
    names = []
    for beam, stops in parts.stops.items():
        held = [n for n in range(len(stops) - 1) if Length(beam, n) in body]
        if len(held) == len(stops) - 1:
            names.append(beam.name)
        elif held:
            end = beam.ends[0] if 0 in held else beam.ends[1] if len(stops) - 2 in held else None
            names.append(f"the {end} end of {beam.name}" if end else f"the middle of {beam.name}")
    if not names:
        return f"Joint{'s' * (len(nodes) > 1)} {listed(nodes)}"
    if len(names) == len(parts.stops) > _MOST_NAMED and all(
        x in parts.structure.members for x in names
    ):
        return "The whole frame"
    return listed(names) if len(names) <= _MOST_NAMED else f"The part {'–'.join(nodes)}"
