"""The line that ends in an answer, with its marks in the margin."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from qgen.document import maths
from qgen.document.blocks import Aside, Block, Display, Strong, Text
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.exact.signs import known_sign
from qgen.explain.calculator import calculated
from qgen.explain.expressions import Printer
from qgen.explain.notation import item_symbol
from qgen.explain.numbers import answer, unit_of
from qgen.explain.style import style
from qgen.explain.working import Working
from qgen.questions.conventions import paper_sign
from qgen.questions.design import Design
from qgen.questions.items import Item


class Worked(NamedTuple):
    """The working for one item, up to its last line."""

    blocks: Sequence[Block]
    steps: Sequence[Math]
    """The sides of the equation that ends in the answer."""


def conclusion(item: Item, steps: Sequence[Math], show: Working) -> Block:
    final = answer(item)
    if not (item.symbols or item.over or isinstance(item.asked, Design)):
        signed = item.base_value * paper_sign(item.asked)
        found = calculated(steps[-1]) if steps else None
        show.settle(signed, found)
        reached = abs((show.printed(signed) if found is None else found) * float(item.factor))
        sizes = {maths.number(x, style().answer_figures) for x in (reached, abs(float(item.value)))}
        if len(sizes) > 1 and show.is_round(item.value):  # just half-way, as 31.25 is
            steps = [*steps, show.amount(item.value, item.unit)]
        else:
            show.insist(len(sizes) == 1)
    said = final, maths.row(*final.items[: -len(unit_of(item).items) - 1])
    earlier = [x for x in steps if maths.row(x) not in said and not _is_bare_answer(x, item)]
    lead = maths.equation(item_symbol(item), *earlier)
    sense = ""
    if item.senses and item.value:
        known = known_sign(item.value, item.case.structure.positive)
        sense = f" ({item.senses[known < 0]})" if known else f" ({item.convention})"
    rounded = Printer(style().answer_figures)(item.value) if item.symbols else final
    irrational = any(mark in maths.plain(final) for mark in "π√") and rounded != final
    decimal: Text = [" ", tex(r"\approx #1", rounded)] if irrational else ""
    unbroken = sense[:1] + sense[1:].replace(" ", "\xa0")
    line: Text = [tex("#1=", lead), " ", Strong(final), decimal, unbroken]
    return Display([line, in_margin(item.label, item.marks)])


def _is_bare_answer(step: Math, item: Item) -> bool:
    """Whether it is only the answer without its last zeros, as −6 is of −6.00."""
    if item.symbols or item.over:
        return False
    short = maths.number(item.value, style().answer_figures)
    return maths.row(step) == short and calculated(short) == float(item.value)


def in_margin(label: str, marks: Fraction) -> Aside:
    return Aside(label, f"[{float(marks):g}]")
