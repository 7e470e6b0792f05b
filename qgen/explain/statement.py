"""A question as it is set: the description, the figure, the data and the parts."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from qgen.document.blocks import (
    AnswerBox,
    Block,
    Figure,
    Panel,
    Paragraph,
    Text,
    paragraphs,
    phrase,
)
from qgen.explain.alterations import alterations
from qgen.explain.data import properties
from qgen.explain.description import description, loads_beyond_the_figure
from qgen.explain.expressions import named
from qgen.explain.figures.pictures import problem_figure
from qgen.explain.marked_points import MarkedPoints
from qgen.explain.notation import compatibility_rule
from qgen.explain.notes import neglected, notes
from qgen.explain.releases import redundants_set
from qgen.explain.requests import answer_boxes, outlines, request
from qgen.explain.views import Shown, views_of
from qgen.questions.design import Design
from qgen.questions.items import Part
from qgen.questions.variant import Variant
from qgen.structure.derived import Askable, Flexibility, Stress, SumTerm, SystemForce
from qgen.structure.model import Imposed, Structure
from qgen.structure.quantities import MOVEMENTS, NodeQuantity

_COMPATIBILITY = (
    "A movement at a release is positive in the sense in which its redundant acts#2. Compatibility "
    "then reads #1. "
)
_UNIT_LOAD = "For a deflection or rotation, put the unit load on the released structure. "
_STRETCH = ", and includes the stretch of any tie or spring that was cut"


@dataclass(frozen=True)
class SetPart:
    lead: Sequence[Block]
    """What the student must be told before it."""
    request: Sequence[Sequence[Text]]
    outlines: Sequence[Block]
    """To draw on."""
    boxes: Sequence[AnswerBox]


def statement(variant: Variant, parts: Sequence[Part]) -> tuple[list[Block], list[SetPart]]:
    """The opening of a question, and each of its parts."""
    first, *views = views_of(variant)
    stiff = any(map(needs_stiffness, parts))
    seen, before, said = {first.stage: (first, "")}, first, set[object]()
    marked = MarkedPoints(parts, views)
    with first.in_numbers():
        opening = list(_opening(first, variant.template.file.text, marked, stiff=stiff))
    set_parts = []
    for part, view in zip(parts, views, strict=True):
        lead = _change(variant, seen, before, view, marked, stiff=stiff)
        seen[view.stage] = view, seen.get(view.stage, (view, ""))[1] or part.letter
        with view.in_numbers():
            lead += _method_notes(part, said)
            boxes = answer_boxes(part, view)
            set_parts.append(SetPart(lead, request(part, view), outlines(part, view), boxes))
        before = view
    return opening, set_parts


def needs_stiffness(part: Part) -> bool:
    return bool(part.step.case.solution.redundants or part.table.plot) or any(
        isinstance(item.asked, Design | Stress | SumTerm)
        or getattr(item.asked, "kind", "") in MOVEMENTS
        for item in part.items
    )


def _opening(
    view: Shown, text: str | None, marked: MarkedPoints, *, stiff: bool
) -> Iterator[Block]:
    structure = view.structure
    points, named_points = marked.on_figure_of(view)
    facts = [
        loads_beyond_the_figure(structure) if text else "",
        *([note, " "] for note in notes(structure)),
        *named_points,
        neglected(structure) * stiff,
    ]
    for content in (
        *(paragraphs(text, view.values()) if text else [description(structure)]),
        facts,
    ):
        if any(content):
            yield Paragraph(content, leads_in=True)
    yield Figure([Panel(problem_figure(structure, points=points))], leads_in=stiff)
    if stiff:
        yield properties(structure.members.values())


def _change(
    variant: Variant,
    seen: Mapping[str | None, tuple[Shown, str]],
    before: Shown,
    view: Shown,
    marked: MarkedPoints,
    *,
    stiff: bool,
) -> list[Block]:
    """`seen` has each stage as it was last shown, with the first part that was asked of it."""
    stages, origin = variant.template.file.stages, view.stage
    while origin not in seen:
        origin = stages[str(origin)].after
    earlier, letter = seen[origin]
    lead: list[Text] = []
    if origin != before.stage:
        loaded = origin == view.stage or stages[str(view.stage)].keep_loads
        where = f"of part ({letter})" if letter else "first described"
        lead += [f"Return to the structure {'and loads ' * loaded}{where}. "]
    if fresh := [name for name in view.unknowns_used if name not in before.unknowns]:
        lead += phrase("In the next part, #1 is to be chosen. ", named(fresh[0]))
    text = stages[str(view.stage)].text if origin != view.stage else None
    return alterations(earlier, view, lead, text, marked, stiff=stiff)


def _contribution(structure: Structure) -> str:
    """Says what a term of a sum takes in, where the structure leaves room for doubt."""
    words = "A contribution is one member’s or support’s share of the sum of virtual work"
    imposed = any(isinstance(load, Imposed) for load in structure.loads)
    if imposed:
        return f"{words}, including any misfit, temperature or settlement of its own. "
    if any(each.stiffness is not None for each in structure.restraints):
        return f"{words}. "
    return "A member’s contribution is its share of the sum of virtual work. "


def _rests_on_a_unit_load(asked: Askable | Design) -> bool:
    if isinstance(asked, SystemForce):
        return not isinstance(asked.system, int)
    return isinstance(asked, SumTerm) and not isinstance(asked.total, Flexibility)


def _method_notes(part: Part, said: set[object]) -> list[Block]:
    """What fixes the meaning of the part's answers, said once for each stage."""
    case, design = part.step.case, part.step.design
    asked = [item.asked for item in part.items]
    if design:
        asked += design.quantities(case)
    kinds, notes_due = set(map(type, asked)), dict[type, Text]()
    kinds |= {type(each.total) for each in asked if isinstance(each, SumTerm)}
    if kinds & {SystemForce, Flexibility, SumTerm} and case.solution.redundants:
        notes_due[SystemForce] = redundants_set(case.solution)
    if case.solution.redundants and any(map(_rests_on_a_unit_load, asked)):
        notes_due[NodeQuantity] = _UNIT_LOAD
    if Flexibility in kinds:
        structure = case.structure
        springy = any(each.stiffness is not None for each in structure.restraints)
        stretch = _STRETCH * (springy or len(structure.beams) < len(structure.members))
        rule = compatibility_rule(len(case.solution.redundants))
        notes_due[Flexibility] = phrase(_COMPATIBILITY, rule, stretch)
    if any(isinstance(each, SumTerm) and not each.action for each in asked):
        notes_due[SumTerm] = _contribution(case.structure)
    if any(isinstance(each, Stress) and each.bending for each in asked):
        notes_due[Stress] = "The beam's section is symmetrical about its axis of bending. "
    fresh = [note for kind, note in notes_due.items() if (part.table.stage, kind) not in said]
    said.update((part.table.stage, kind) for kind in notes_due)
    return [Paragraph(fresh, leads_in=True)] if fresh else []
