"""An issued variant as a question for a bank: its words, its gaps and its working."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from qgen.document import maths
from qgen.document.blocks import Block, Paragraph, Text, joined, phrase, prose, spelled
from qgen.exam.allotting import Allotment, Allotter
from qgen.exam.entries import drawn_again, parts_again
from qgen.exam.exporting.answers import mistaken_answers, right_answers, thousands_to_survive
from qgen.exam.exporting.stated_values import angles_in
from qgen.exam.exporting.variants import Evaluated, in_numbers, schemes_of, variant_code
from qgen.exam.record import IssuedItem, IssuedVariant, StoredTemplate
from qgen.exchange.banks.model import BankPart, BankVariant, Gap, Target
from qgen.explain.documents import Question, Setup, own_figures, worked
from qgen.explain.expressions import named
from qgen.explain.statement import SetPart, statement
from qgen.explain.style import styled
from qgen.explain.wording import in_words
from qgen.marking import remarks
from qgen.questions.items import Part

_SMALLER = {"mm": "µm", "mrad": "µrad", "kN": "N", "m": "mm", "rad": "mrad"}
_FIRST_UNIT = re.compile(r"\w+(?=[ /]|$)")
_ON_PAPER = " Draw on your own paper: only the values are entered here."


class _Unit(NamedTuple):
    name: str
    factor: int
    """From the key's."""
    by_hand: bool = False
    """No unit has that size."""

    def after(self, box: Text) -> Text:
        order = f"multiply it by {self.factor:_} before you enter it".replace("_", "\xa0")
        return [box, "; " * bool(box), order] if self.by_hand else box


def bank_variant(
    setup: Setup,
    templates: Sequence[StoredTemplate],
    issued: IssuedVariant,
    number: int,
    target: Target,
) -> BankVariant:
    variant, posed = drawn_again(templates, issued), in_numbers(templates, issued, number)
    question = Question(variant, parts_again(variant, issued, number), issued.figures)
    allotted = [each for each in Allotter(setup.marking).of(posed) if each.item]
    units = {key.label: _unit_of(key, target) for key in posed.items}
    shown = [
        replace(part, items=tuple(replace(x, unit=units[x.label].name) for x in part.items))
        for part in question.parts
    ]
    with styled(setup.style_of(question)):
        opening, set_parts = statement(variant, shown)
        workings = worked(setup, question, set_parts, drawings=False)
    boxes = [box for each in set_parts for box in each.boxes]
    schemes, rules = schemes_of(templates, posed, number), [each.rule for each in allotted]
    gaps = {
        key.label: Gap(
            *(key.label, own.marks, box.before, units[key.label].after(box.after)),
            right=right_answers(_times(key, units[key.label].factor), own.rule),
            mistaken=mistaken_answers(posed.items, place, rules, schemes)
            if target.gives_part
            else [],
            otherwise=remarks.wrong(key, own.rule),
        )
        for place, (key, own, box) in enumerate(zip(posed.items, allotted, boxes, strict=True))
        if is_exported(own)
    }
    parts = [
        BankPart(
            part.letter,
            words.lead,
            [*words.request[:-1], [words.request[-1], _notes(setup, part, words, posed)]],
            [gaps[item.label] for item in part.items if item.label in gaps],
            [*working, *_evaluations(part, posed)],
        )
        for part, words, working in zip(question.parts, set_parts, workings, strict=True)
    ]
    title = spelled(prose(variant.template.file.title))
    instructions = _instructions(setup, question)
    dropped = [label for label in units if label not in gaps]
    return BankVariant(variant_code(number, issued), dropped, title, opening, instructions, parts)


def is_exported(allotment: Allotment) -> bool:
    return allotment.item is not None and not allotment.rule.drop


def _instructions(setup: Setup, question: Question) -> str:
    usual = setup.marking.rule("")
    return (
        f"Keep at least {in_words(setup.working_figures(question))} significant figures in your "
        f"working, and give each answer to {in_words(usual.figures_asked)}, with the sign "
        "convention stated. Type only the number, in the unit stated."
    )


def _notes(setup: Setup, part: Part, words: SetPart, posed: IssuedVariant) -> Text:
    notes: list[Text] = [_ON_PAPER * bool(words.outlines), own_figures(setup, part)]
    if values := _values(part, posed):
        notes += phrase(" Then put #1, and enter the number that results.", values)
    return notes


def _values(part: Part, posed: IssuedVariant) -> Text:
    if not isinstance(posed, Evaluated):
        return ""
    names = dict.fromkeys(name for item in part.items for name in item.symbols)
    angles = angles_in(posed.in_symbols.items)
    values = (maths.with_unit(maths.number(posed.at[x], 7), "rad" * (x in angles)) for x in names)
    return joined([maths.equation(named(x), value) for x, value in zip(names, values, strict=True)])


def _evaluations(part: Part, posed: IssuedVariant) -> Iterator[Block]:
    keys = {x.label: maths.with_unit(maths.number(x.value, 5), x.unit) for x in posed.items}
    results: list[Text] = [[f"{x.label} is ", keys[x.label]] for x in part.items if x.symbols]
    if results:
        yield Paragraph(phrase("With #1, #2.", _values(part, posed), joined(results)))


def _times(key: IssuedItem, factor: int) -> IssuedItem:
    return key.model_copy(update={"value": key.value * factor, "scale": key.scale * factor})


def _unit_of(key: IssuedItem, target: Target) -> _Unit:
    factor, first = 1000 ** thousands_to_survive(key, target.step), _FIRST_UNIT.match(key.unit)
    if factor == 1000 and first and first[0] in _SMALLER:
        return _Unit(_SMALLER[first[0]] + key.unit[first.end() :], factor)
    return _Unit(key.unit, factor, by_hand=factor > 1)
