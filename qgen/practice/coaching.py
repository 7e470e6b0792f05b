"""An exercise's hints, each with the intermediate values that a student can check before it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from qgen.analysis.statics import ForceSystem
from qgen.document.blocks import AnswerBox
from qgen.errors import InputError
from qgen.exam.entries import issued_item
from qgen.exam.record import IssuedItem
from qgen.explain.documents import Question
from qgen.explain.hints import Hint, hints_for
from qgen.explain.requests import answer_box
from qgen.explain.views import Shown
from qgen.marking.examiner import Verdict, judge_question
from qgen.marking.rules import Rule
from qgen.marking.scheme import Scheme, Stored
from qgen.questions.case import Case
from qgen.questions.confirming import confirm
from qgen.questions.items import Item, in_unit, item_of
from qgen.schemes.deriving import scheme_of
from qgen.structure.quantities import Quantity, at_end, axial_force, reactions

_MOST_IN_A_SYSTEM = 3


class Checks(Stored):
    """Marked as the items of a question are, so they have follow-through and named mistakes."""

    keys: list[IssuedItem]
    scheme: Scheme | None

    def verdicts(self, answers: Mapping[str, str]) -> list[Verdict]:
        typed = [answers.get(key.label, "") for key in self.keys]
        unnamed = [key.model_copy(update={"label": ""}) for key in self.keys]
        judged = judge_question(unnamed, typed, [Rule()] * len(typed), lambda _: self.scheme)
        return [each._replace(priced=False) for each in judged]  # a check carries no marks


class Step(NamedTuple):
    letter: str
    hint: Hint
    boxes: list[AnswerBox]
    after: int | None
    """The step that names the releases, without which its boxes mean nothing."""


def coached(question: Question) -> tuple[list[Step], Checks]:
    steps, items, known = list[Step](), list[Item](), dict[Case, int]()
    asked = [item for part in question.parts for item in part.items]
    for number, (part, hint) in enumerate(hints_for(question.parts, question.figures + 1)):
        if hint.finds == "releases" and hint.case.solution.redundants:
            known[hint.case] = number
        # A design is worked in terms of its unknown, so it has no values to check.
        own = _to_check(hint, asked, len(items)) if hint.case is part.step.case else []
        boxes = [_box(item) for item in own]
        items += own
        steps.append(Step(part.letter, hint, boxes, known.get(hint.case)))
    keys = [issued_item(item, "") for item in items]
    return steps, Checks(keys=keys, scheme=scheme_of(items) if items else None)


def _to_check(hint: Hint, asked: Sequence[Item], so_far: int) -> list[Item]:
    own: list[Item] = []
    with hint.case.in_numbers():
        for item in _results(hint):
            if not any(_repeats(item, other) for other in (*asked, *own)):
                own.append(replace(item, label=f"w{so_far + len(own) + 1}"))
    own = own if hint.finds == "redundants" else own[:_MOST_IN_A_SYSTEM]
    confirm(hint.case, [item.asked for item in own])
    return own


def _box(item: Item) -> AnswerBox:
    with item.case.in_numbers():
        return answer_box(item, Shown(item.case, item.case.sample, None, ()))


def _repeats(item: Item, other: Item) -> bool:
    return item.case is other.case and item.base_value in (other.base_value, -other.base_value)


def _results(hint: Hint) -> Iterator[Item]:
    for text in _found_by(hint):
        with suppress(InputError):  # such as a flexibility in the limit of rigid members
            if (item := item_of(hint.case, hint.case.asked(text))).base_value:
                yield _in_working_units(item)


def _in_working_units(item: Item) -> Item:
    """The hints are in metres and radians, where a paper asks for thousandths."""
    return in_unit(item, re.sub(r"\bm(m|rad)\b", r"\1", item.unit))


def _found_by(hint: Hint) -> Sequence[str]:
    solution = hint.case.solution
    match hint.finds:
        case "redundants":
            return [each.text for each in solution.redundants]
        case (row, column):
            return [f"flexibility({row}, {column})"]
        case 0:
            forces = _telling(hint.case, solution.released, with_reactions=True)
            return [f"released({x})" for x in forces] if solution.redundants else forces
        case int(number):
            forces = _telling(hint.case, solution.unit_systems[number - 1])
            return [f"unit({each}, {number})" for each in forces]
        case movement if isinstance(movement, Quantity):
            forces = _telling(hint.case, solution.unit_load(movement).virtual)
            return [f"unit({each}, {movement.text})" for each in forces]
    return []


def _telling(case: Case, system: ForceSystem, *, with_reactions: bool = False) -> list[str]:
    """The largest of the values that go into the sums, and first a reaction that leads to them."""
    structure, given = case.structure, {each.text for each in case.solution.redundants}
    moments = [at_end("M", beam, end) for beam in structure.beams for end in beam.ends]
    groups: list[Sequence[Quantity]] = [moments, [axial_force(tie) for tie in structure.ties]]

    def by_size(forces: Sequence[Quantity]) -> list[str]:
        ordered = sorted(forces, key=lambda force: -abs(float(system.force(force))))
        return [force.text for force in ordered if force.text not in given]

    forces = [each for each in reactions(structure) if not each.kind.startswith("Rm")]
    return [*by_size(forces)[:with_reactions], *(x for each in groups for x in by_size(each))]
