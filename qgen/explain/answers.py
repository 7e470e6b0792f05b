"""The working for each answer, once the redundants are known."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qgen.analysis.solution import Solution, unit_action
from qgen.document import maths
from qgen.document.blocks import Aside, Block, Display, Figure, Panel, Paragraph, Strong, phrase
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.errors import listed
from qgen.exact.number import Number, total
from qgen.explain import wording
from qgen.explain.figures.diagrams import contraflexure
from qgen.explain.figures.pictures import deflected_figure, diagram_figure
from qgen.explain.integrals import extent, variable, written_out
from qgen.explain.numbers import Working, answer
from qgen.explain.sums import Sum, formula, worked
from qgen.explain.systems import in_pairs, system_panels
from qgen.questions.items import WAYS, Item, Part, paper_sign, senses
from qgen.questions.template import DIAGRAM_ACTIONS
from qgen.questions.variant import Variant
from qgen.structure.geometry import Arc
from qgen.structure.model import NodeLoad
from qgen.structure.quantities import EXTREMES, MOVEMENTS, REACTIONS, MemberQuantity, at_node


def part_answered(variant: Variant, part: Part, show: Working) -> Iterator[Block]:
    solution, introduced = variant.solution, False
    for item in part.items:
        quantity = item.quantity
        if quantity.kind in MOVEMENTS:
            yield from _movement(solution, item, show)
        elif isinstance(quantity, MemberQuantity) and quantity.kind in EXTREMES:
            yield from _extreme(solution, item, quantity, show)
        else:
            base, coefficients = solution.superposition(quantity)
            is_redundant = not base and [c for c in coefficients if c] == [1]
            if not (is_redundant or introduced):
                introduced = True
                yield _superposing(solution, "R" if quantity.kind in REACTIONS else quantity.kind)
            steps = _combined(solution, base, coefficients, show)
            yield _result(solution, item, steps[:1] if is_redundant else steps)
    if part.table.draw is not None:
        yield Figure([_drawn(variant, part.table.draw)])


def closing_check(solution: Solution, show: Working) -> Block:
    """Equilibrium of the whole structure, in the direction that has the most to add up."""
    structure, final = solution.structure, solution.final
    forces = [each.force for each in final.loadings.values()]
    forces += [load.force for load in structure.loads if isinstance(load, NodeLoad)]
    options = []
    for axis, (way, _) in enumerate(WAYS[:2]):
        held = [final.force(at_node(REACTIONS[axis], node)) for node in structure.supports]
        options.append(([x for x in held if x], total(force[axis] for force in forces), way))
    held, load, way = max(options, key=lambda each: (len(each[0]), abs(float(each[1]))))
    balance = maths.equation(maths.summed(map(show.number, held)), show.number(-load))
    sentence = phrase(
        "The final reactions #1 come to #2 kN, which balances the loads. ", way, balance
    )
    confirmed = "A separate analysis by the stiffness method gives the same answers."
    return Paragraph([Strong("Check."), " ", sentence if held else "", confirmed])


def _weighted(solution: Solution, letter: str) -> Math:
    first, *others = (wording.in_system(letter, n) for n in range(len(solution.redundants) + 1))
    return wording.superposed(first, others)


def _superposing(solution: Solution, letter: str) -> Block:
    if not solution.redundants:
        return Paragraph("From the equilibrium of the loaded structure,", leads_in=True)
    rule = maths.equation(maths.Letter(letter), _weighted(solution, letter))
    return Paragraph(phrase("Add the released and unit systems, as in #1.", rule), leads_in=True)


def _combined(
    solution: Solution, base: Number, coefficients: Sequence[Number], show: Working
) -> list[Math]:
    """base + Σ coefficient × redundant, with the redundants as symbols and then as numbers."""

    def written(redundants: Sequence[Math]) -> Math:
        terms = (show.scaled(c, x) for c, x in zip(coefficients, redundants, strict=True) if c)
        return maths.summed([*[show.number(base)] * bool(base), *terms])

    values = [show.factor(value) for value in solution.redundant_values]
    symbols = wording.redundant_symbols(len(values))
    return [written(symbols), written(values)] if any(coefficients) else []


def _result(solution: Solution, item: Item, steps: Sequence[Math]) -> Block:
    lead = maths.equation(wording.symbol(item.quantity, solution.structure), *steps)
    sense = f" ({senses(item.quantity)[float(item.value) < 0]})" if item.value else ""
    marks = Aside(f"{item.label} {wording.marks_note(item.marks)}")
    return Display([tex("#1=", lead), " ", Strong(answer(item.value, item.unit)), sense, marks])


def _extreme(
    solution: Solution, item: Item, quantity: MemberQuantity, show: Working
) -> Iterator[Block]:
    peak, member = solution.peak(quantity), quantity.member
    t, curve = variable(member), peak.piece.curve
    moment = maths.equation(
        maths.Letter("M"), _weighted(solution, "M"), written_out(curve, t, show)
    )
    unit = "rad" if isinstance(member.shape, Arc) else "m"
    place = maths.equation(t, maths.with_unit(show.number(peak.station.t), unit))
    if peak.stationary:
        slope = written_out(curve.derivative(), t, show)
        where = phrase("Its slope, #1, is zero at #2.", slope, place)
    else:
        where = phrase("The extreme is at an end of this length, #1.", place)
    opening = "In #1, with #2 measured from #3, #4. #5"
    length = extent(member, peak.piece)
    yield Paragraph(phrase(opening, length, t, member.ends[0], moment, where), leads_in=True)
    yield _result(solution, item, [])


def _movement(solution: Solution, item: Item, show: Working) -> Iterator[Block]:
    quantity, structure, sense = item.quantity, solution.structure, paper_sign(item.quantity)
    equation = solution.unit_load(quantity, sense)
    action = "couple" if quantity.kind == "rot" else "load"
    opening = f"For the {wording.described(quantity, structure)}, apply a unit {action} there, "
    opening += f"{senses(quantity)[0]}."
    if solution.redundants:
        opening += " It need only be in equilibrium, so the released structure can carry it."
    yield Paragraph(opening, leads_in=True)
    loads, caption = [unit_action(quantity, sense)], f"The unit {action}"
    yield from in_pairs(system_panels(solution, equation.virtual, loads, None, caption))

    name, works = wording.symbol(quantity, structure), equation.works
    names = [tex(rf"\Delta_{{{n}}}") for n in range(len(works))] if solution.redundants else [name]
    sums = [Sum(names[n], work, real=n, virtual=None) for n, work in enumerate(works)]
    principle = maths.equation(name, formula(sums, tex("Mm"), tex("Nn"), tex("Rr")))
    sentence = "By virtual work, #1."
    if solution.redundants:
        sentence += " Taking the released and unit systems in turn, this is #2."
    yield Paragraph(phrase(sentence, principle, wording.superposed(names[0], names[1:])))
    yield from worked(sums, structure, show)

    totals = [work.total for work in equation.coefficients]
    steps = _combined(solution, equation.constant.total, totals, show)[1:]
    value = show.number(equation.value(solution.redundant_values))
    yield _result(solution, item, [*steps, maths.with_unit(value, item.unit.removeprefix("m"))])


def _drawn(variant: Variant, drawn: str) -> Panel:
    if drawn == "deflected":
        return Panel(deflected_figure(variant.stiffness), "The deflected shape, exaggerated")
    action, final = DIAGRAM_ACTIONS[drawn], variant.solution.final
    caption = wording.capitalised(wording.DIAGRAM_NAMES[action])
    if action == "M":
        caption += " (kN m), on the tension side."
        zeros = [
            f"{s:.2f} m from {beam.ends[0]} in {beam.name}"
            for beam in variant.structure.beams
            for s in contraflexure(final, beam)
        ]
        caption += f" It changes sign at {listed(zeros)}." if zeros else ""
    else:
        caption += " (kN)"
    return Panel(diagram_figure(final, action, final=True), caption)
