"""A graph for a solution, with its caption."""

from __future__ import annotations

from qgen.document import maths
from qgen.document.blocks import Panel, Text, joined, phrase
from qgen.document.graphs import Axis, graph
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.errors import listed
from qgen.exact import units
from qgen.exact.trees import names_in
from qgen.explain.conditions import formula_maths
from qgen.explain.data import WORDS
from qgen.explain.expressions import named
from qgen.explain.notation import symbol
from qgen.explain.numbers import datum, unit_of
from qgen.explain.views import quoted_values
from qgen.explain.wording import NAMES, capitalised, described
from qgen.questions.case import Case
from qgen.questions.conventions import paper_sign
from qgen.questions.plots import plotted
from qgen.questions.schema import PlotTable
from qgen.structure.geometry import is_along_an_axis


def plot_panel(case: Case, table: PlotTable) -> Panel:
    plot, structure = plotted(case, table), case.structure
    item, beneath = plot.item, table.of.strip() in NAMES
    if beneath:
        noun, letter = NAMES[table.of.strip()]
        words, name = f"{noun} under the load", maths.row(tex(letter))
    else:
        asked = case.asked(table.of)
        words, name = described(asked, structure), maths.row(symbol(asked, structure))
    words = capitalised(words) + (f" ({item.convention})" if item.senses else "")
    caption: Text
    if table.against:
        along = formula_maths(case.scope.parse(table.ratio or table.against))
        values = quoted_values(case)
        others = sorted(
            names_in(case.scope.parse(table.ratio or "0")) & values.keys() - {table.against}
        )
        held = [phrase("#1 at #2", _introduced(each, case), values[each]) for each in others]
        caption = [
            phrase("#1 as #2 varies", words, _introduced(table.against, case)),
            phrase(", with #1", joined(held)) if held else "",
            ". The dot marks the values of this question." if plot.own else ".",
        ]
    else:
        level = all(is_along_an_axis(structure.members[each].shape) for each in table.along)
        how = "" if level else " along the beams"
        along = maths.Word(f"position of the load{how} from {plot.nodes[0][1]}")
        size = datum(case.scope.number(table.moving or 0, units.FORCE), "kN")
        caption = phrase("#1, as #2 alone moves along the structure.", words, size)
    across = Axis(_titled(along, maths.unit(plot.unit)), plot.logarithmic, marks=plot.nodes)
    # A deflection is drawn the way that it goes.
    upwards = Axis(
        _titled(name, unit_of(item)), reversed=bool(plot.nodes) and paper_sign(item.asked) == -1
    )
    description = f"A graph. {words}, from {plot.points[0][1]:.3g} to {plot.points[-1][1]:.3g}."
    return Panel(graph(plot.points, plot.own, across, upwards, description), caption)


def _introduced(name: str, case: Case) -> Text:
    """A paper gives values and not the author's names, so say whose property one is."""
    for key, noun in WORDS.items():
        if owners := [
            x for x, table in case.file.members.items() if getattr(table, key, None) == name
        ]:
            return phrase("the #1 #2 of #3", noun, named(name), listed(owners))
    return named(name)


def _titled(name: Math, unit: maths.Row) -> Math:
    return maths.row(name, maths.Space(1 / 3), maths.bracketed(unit)) if unit.items else name
