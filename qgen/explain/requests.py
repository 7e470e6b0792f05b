"""The words that ask a part, and its answer boxes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from qgen.document.blocks import (
    AnswerBox,
    Block,
    Figure,
    Panel,
    Text,
    joined,
    paragraphs,
    phrase,
)
from qgen.document.notation import tex
from qgen.exact.number import is_symbolic
from qgen.exact.signs import known_sign
from qgen.explain.conditions import condition_words
from qgen.explain.expressions import named
from qgen.explain.figures.icons import shear_icon
from qgen.explain.figures.pictures import outline_figure
from qgen.explain.mechanisms import mechanism_set
from qgen.explain.notation import symbol
from qgen.explain.numbers import unit_of
from qgen.explain.style import style
from qgen.explain.views import Shown
from qgen.explain.wording import capitalised, described, described_together, source_named
from qgen.questions.design import Design
from qgen.questions.items import Item, Part
from qgen.questions.symbols import data_of
from qgen.structure.derived import Flexibility, SumTerm, SystemForce

_DRAWINGS = {
    "moment": "Draw the bending moment diagram on the #1 side",
    "shear": "Draw the shear force diagram",
    "axial": "Draw the axial force diagram",
    "torsion": "Draw the torque diagram",
    "deflected": "Sketch the deflected shape",
}
_LONGEST_LIST = 70


def request(part: Part, view: Shown) -> list[list[Text]]:
    found = [named(name) for name in view.unknowns_used if name != part.table.find]
    values = f"the value{'s' * (len(found) > 1)} of #1"
    lead = phrase(f"Use {values} that you found. ", joined(found)) if found else []
    lines = paragraphs(part.text, view.values()) if part.text else [_task(part, view)]
    lines[0] = [*lead, *lines[0]]
    lines[-1] += _form(part)
    lines += _mechanisms_set(part, view)
    return lines


def _task(part: Part, view: Shown) -> list[Text]:
    if design := part.step.design:
        which, bound = "the value", design.root.bound
        if bound:
            negative = known_sign(design.value) == -1
            which = f"the value of {bound} size" if negative else f"the {bound} value"
        condition = condition_words(design, view.case)
        return phrase("Find #1 of #2 for which #3.", which, named(design.name), condition)
    asked = [view.case.asked(item.asked.text) for item in part.answers]
    wanted = described_together(asked, view.structure)
    if all(isinstance(each, Flexibility) for each in asked):
        return phrase("Find #1.", joined([symbol(each, view.structure) for each in asked]))
    if part.table.method:
        which = "each" if len(asked) > 1 else "the"
        return [f"Use virtual displacements to find {wanted}. Draw {which} mechanism."]
    if part.table.draw is None:
        return [f"Find {wanted}."]
    values = wanted if len(wanted) <= _LONGEST_LIST else "the values listed"
    return [*phrase(_DRAWINGS[part.table.draw], style().moments), f", and give {values}."]


def _mechanisms_set(part: Part, view: Shown) -> Iterator[list[Text]]:
    """A mechanism may have any size or sense, unless a box asks how far it moves."""
    moved = (item.asked for item in part.items if item.in_mechanism)
    for text in dict.fromkeys(x.force.text for x in moved if isinstance(x, SystemForce)):
        yield [mechanism_set(view.case.quantity(text), view.structure), "."]


def _form(part: Part) -> list[Text]:
    """How to write answers that are not plain numbers."""
    each = "each answer" if len(part.items) > 1 else "the answer"
    if symbols := next((item.symbols for item in part.items if item.symbols), None):
        data = data_of(part.step.case.structure)
        mixed = ", with numbers in kN and m" * any(x and not is_symbolic(x) for x in data)
        return phrase(
            f" Give {each} in terms of #1 as needed{mixed}.", joined([*map(named, symbols)])
        )
    if over := next((item.over for item in part.items if item.over), None):
        if not all(item.over for item in part.items):
            each = "each movement"
        return phrase(f" Give {each} as a multiple of #1.", tex("1/#1", named(over)))
    return []


def outlines(part: Part, view: Shown) -> list[Block]:
    """One for a diagram, or one for each mechanism."""
    wanted = [f"Mechanism for {item.label}" for item in part.answers if part.table.method]
    if part.table.draw:
        side = f" ({style().moments} side)" * (part.table.draw == "moment")
        words = _DRAWINGS[part.table.draw].partition(" the ")[2].partition(" on ")[0]
        wanted.append(capitalised(words) + side)
    if not wanted:
        return []
    beams_only = not part.table.method and part.table.draw not in ("axial", "deflected")
    drawing = outline_figure(view.structure, beams_only=beams_only)
    return [Figure([Panel(drawing, each)], leads_in=each == wanted[-1]) for each in wanted]


def answer_boxes(part: Part, view: Shown) -> list[AnswerBox]:
    boxes = []
    for place, item in enumerate(part.items):
        box = answer_box(item, view)
        if item.in_mechanism:
            force = next(each for each in part.items[place:] if not each.is_step)
            words = f"Vertical movement of {item.moved_node} in the mechanism for {force.label}"
            box = replace(box, before=words)
        boxes.append(box)
    return boxes


def answer_box(item: Item, view: Shown) -> AnswerBox:
    asked, structure = item.asked, view.structure
    what: Text = phrase("Value of #1", symbol(asked, structure))
    if isinstance(asked, SumTerm) and isinstance(asked.total, Flexibility):
        what = [
            f"Contribution of {source_named(asked, structure)} to ",
            symbol(asked.total, structure),
        ]
    elif not isinstance(asked, Design):
        what = capitalised(described(view.case.asked(asked.text), structure))
    if isinstance(asked, Flexibility):
        what = [what, ", ", symbol(asked, structure)]
    unit: list[Text] = [unit_of(item)] if item.unit or item.over else []
    if isinstance(asked, SystemForce) and not unit and not item.symbols:
        unit = ["no unit"]
    signed = isinstance(asked, Design) and asked.signed
    after = joined([*unit, *filter(None, [item.convention, "with its sign" * signed])], ", ")
    force = asked.force if isinstance(asked, SystemForce) else asked
    if getattr(force, "kind", "") == "V" and not structure.is_grid:
        after += " ", shear_icon()
    return AnswerBox(item.label, what, after, wide=bool(item.symbols))
