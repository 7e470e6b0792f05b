"""The working of a design part: the equation in the unknown, its roots, and the one kept."""

from __future__ import annotations

from collections.abc import Iterator

from qgen.document import maths
from qgen.document.blocks import Block, Display, Paragraph, Text, joined, phrase
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.exact.number import Exact
from qgen.exact.parsing import Operation
from qgen.exact.roots import coefficients, depends_on
from qgen.exact.trees import comparisons, other_calls
from qgen.explain.conditions import comparison_maths
from qgen.explain.expressions import named, raised
from qgen.explain.numbers import Working
from qgen.questions.design import Design, Root

_REASONS = {
    "negative": "is not positive",
    "impossible": "does not fit the structure",
    "outside": "lies where this working does not hold, because a peak moves or a cable slackens",
    "unmet": "fails another part of the condition",
    "reversed": "would reverse the sense shown",
}


def unknown_introduced(design: Design) -> Block:
    unit = str(design.dimension or "") * (not design.result.symbols)
    measured: Text = [", in ", maths.unit(unit)] if unit else ""
    return Paragraph(phrase("Carry #1 through as a symbol#2.", named(design.name), measured))


def equation_solved(design: Design, show: Working) -> Iterator[Block]:
    for comparison in comparisons(design.condition):
        if other_calls(comparison) and depends_on(design.root.regime.gaps[comparison], design.name):
            yield from _one_equation(design, comparison, show)
    refused = [root for root in design.roots if root.verdict in _REASONS]
    reasons = [phrase("#1 #2", _stated(design, r, show), _REASONS[r.verdict]) for r in refused]
    if reasons:
        yield Paragraph(
            phrase("Of these, #1. That leaves", joined(reasons, ", and ")), leads_in=True
        )


def _one_equation(design: Design, comparison: Operation, show: Working) -> Iterator[Block]:
    name, scope = design.name, design.trial.with_answers
    lead = (
        "The condition #1 is" if comparison.sign in ("=", "==") else "The limit #1 is reached when"
    )
    yield Paragraph(phrase(lead, comparison_maths(comparison, design.trial)), leads_in=True)
    left, right = (
        show.number(scope.evaluate(x).value) for x in (comparison.left, comparison.right)
    )
    yield Display(tex("#1=#2", left, right), leads_in=True)
    gap = design.root.regime.gaps[comparison]
    terms = coefficients(gap, name) if isinstance(gap, Exact) else None
    found = [_stated(design, root, show) for root in design.roots if root.comparison is comparison]
    outcome: Text = joined(found, " or ") if found else "no root"
    if terms is None:
        yield Paragraph(phrase("Solving this by trial gives #1.", outcome))
    elif len(terms) == 2:
        yield Paragraph(phrase("This gives #1.", outcome))
    else:
        powers = (raised(named(name), n) for n in range(1, len(terms)))
        pairs = zip(terms, [maths.row(), *powers], strict=True)
        polynomial = maths.summed([show.scaled(c / terms[-1], x) for c, x in pairs if c][::-1])
        yield Paragraph(
            phrase("This comes to #1, which gives #2.", tex("#1=0", polynomial), outcome)
        )


def _stated(design: Design, root: Root, show: Working) -> Math:
    return tex("#1=#2", named(design.name), show.amount(root.value, str(design.dimension or "")))
