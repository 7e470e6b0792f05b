"""The working of a design part: the equation in the unknown, its roots, and the one kept."""

from __future__ import annotations

from collections.abc import Iterator

from qgen.document import maths
from qgen.document.blocks import Block, Display, Paragraph, Text, joined, phrase
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.exact.number import ONE, Exact, Number
from qgen.exact.parsing import Operation
from qgen.exact.roots import coefficients, depends_on
from qgen.exact.trees import comparisons, other_calls
from qgen.explain.conditions import comparison_maths, drops_a_minus
from qgen.explain.expressions import named, raised
from qgen.explain.working import Working
from qgen.questions.design import Design, Root
from qgen.questions.items import Item

_REASONS = {
    "negative": "is not positive",
    "impossible": "does not fit the structure",
    "outside": "lies where this working does not hold, because a peak moves or a cable slackens",
    "unmet": "would break another of the limits",
    "reversed": "would reverse the sense shown",
}


def unknown_introduced(item: Item) -> Block:
    unit: Text = [", standing for a number of ", maths.unit(item.unit)] if item.unit else ""
    return Paragraph(phrase("Carry #1 through as a symbol#2.", named(item.asked.text), unit))


def unit_size(item: Item) -> Number:
    """Of the unit in which the unknown is asked, and so worked."""
    return ONE if item.over or item.symbols else 1 / item.factor


def equation_solved(design: Design, item: Item, show: Working) -> Iterator[Block]:
    for comparison in comparisons(design.condition):
        if other_calls(comparison) and depends_on(design.root.regime.gaps[comparison], design.name):
            yield from _one_equation(design, item, comparison, show)
    refused = [root for root in design.roots if root.verdict in _REASONS]
    reasons = [phrase("#1 #2", _stated(item, r, show), _REASONS[r.verdict]) for r in refused]
    if reasons:
        yield Paragraph(
            phrase("Of these, #1. That leaves", joined(reasons, ", and ")), leads_in=True
        )


def _one_equation(
    design: Design, item: Item, comparison: Operation, show: Working
) -> Iterator[Block]:
    name, scope = design.name, design.trial.with_answers
    lead = (
        "With both sides in kN and m, the condition #1 is"
        if comparison.sign in ("=", "==")
        else "With both sides in kN and m, the limit #1 is reached when"
    )
    yield Paragraph(phrase(lead, comparison_maths(comparison, design.trial)), leads_in=True)
    sign = -1 if drops_a_minus(comparison, design.trial) else 1
    left, right = (
        show.number(sign * scope.evaluate(x).value) for x in (comparison.left, comparison.right)
    )
    yield Display(tex("#1=#2", left, right), leads_in=True)
    gap = design.root.regime.gaps[comparison]
    terms = coefficients(gap, name) if isinstance(gap, Exact) else None
    found = [_stated(item, root, show) for root in design.roots if root.comparison is comparison]
    outcome: Text = joined(found, " or ") if found else "no root"
    if terms is None:
        yield Paragraph(phrase("Solving this by trial gives #1.", outcome))
    elif len(terms) == 2:
        yield Paragraph(phrase("This gives #1.", outcome))
    else:
        terms = [each * unit_size(item) ** n for n, each in enumerate(terms)]
        powers = (raised(named(name), n) for n in range(1, len(terms)))
        pairs = zip(terms, [maths.row(), *powers], strict=True)
        polynomial = maths.summed([show.scaled(c / terms[-1], x) for c, x in pairs if c][::-1])
        yield Paragraph(
            phrase("This comes to #1, which gives #2.", tex("#1=0", polynomial), outcome)
        )


def _stated(item: Item, root: Root, show: Working) -> Math:
    value = show.amount(root.value / unit_size(item), "" if item.over else item.unit)
    return tex("#1=#2", named(item.asked.text), value)
