"""Where the ordinates of the diagrams come from, in each system and in the end."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from qgen.analysis.curves import Curve
from qgen.analysis.diagrams import Piece
from qgen.analysis.free_bodies import is_same_force
from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.document import maths
from qgen.document.blocks import Block, Paragraph, Step, Text, joined, phrase
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.exact.number import Number, from_float
from qgen.explain import notation
from qgen.explain.arcs import angle_sketch
from qgen.explain.balances import Balances
from qgen.explain.figures.traces import is_symbolic_piece, turns_in, zeros_in
from qgen.explain.integrals import extent, variable, written_out
from qgen.explain.numbers import has_symbols
from qgen.explain.working import Working
from qgen.structure.geometry import Arc
from qgen.structure.model import Member
from qgen.structure.quantities import MemberQuantity, Quantity, reactions

_EQUATIONS = (
    "The equation of the moment along a length is the straight line between its end moments, plus "
    "the free moment of any load on it. That locates the peaks and the points of contraflexure:"
)
_ON_ARCS = "The equation of the moment locates the peaks and the points of contraflexure:"


def sections(system: ForceSystem, action: str) -> Iterator[MemberQuantity]:
    """The ends of each piece of a diagram, or just one end where it is level."""
    for beam in system.statics.structure.beams:
        for start, end, curve in (pieces := system.diagram(action, beam)):
            last = end is pieces[-1].end and (action == "M" or curve.derivative())
            for at in (start.distance, *[end.distance] * bool(last)):
                yield MemberQuantity(f"{action}({beam.name}, {at})", action, beam, at)


def system_ordinates(
    solution: Solution, balances: Balances, actions: Sequence[str], *, fresh: bool = False
) -> list[Step]:
    """One that only repeats a reaction, or an ordinate just found at its node, is left out.

    With `fresh`, so is any that has been printed.
    """
    steps, seen = [], set()
    for force in (each for action in actions for each in sections(balances.system, action)):
        value = balances.system.force(force)
        place = force.kind, force.end or force.text, repr(value)
        if any(is_same_force(force, each) for each in solution.redundants):
            seen.add(place)
        elif value and place not in seen and (found := balances.across(solution, force)):
            seen.add(place)
            if fresh and balances.has_shown(force, found):
                continue
            if (
                maths.row(found.sum) != balances.show.number(value, inline=True)
                or force.kind == "N"
            ):
                steps.append(balances.section_step(force, found))
    return steps


def combined(
    solution: Solution, base: Number, coefficients: Sequence[Number], show: Working
) -> list[Math]:
    """base + Σ coefficient × redundant, with the redundants as symbols and then as numbers."""
    pairs = list(zip(coefficients, solution.redundant_values, strict=True))
    first, symbols = [show.number(base)] * bool(base), notation.redundant_symbols(len(pairs))
    letters = (show.scaled(c, x) for c, x in zip(coefficients, symbols, strict=True) if c)
    numbers = (
        show.number(c * x) if c * c == 1 and not has_symbols(x) else show.scaled(c, show.factor(x))
        for c, x in pairs
        if c and x
    )
    return [maths.summed([*first, *each]) for each in (letters, numbers) if any(coefficients)]


def final_reactions(solution: Solution, show: Working) -> Iterator[Block]:
    steps = list(_superposed(solution, reactions(solution.structure), "Reaction", show))
    if steps and show.first_time(steps):
        yield Paragraph("Adding the systems gives the reactions:", leads_in=True)
        yield from steps


def final_ordinates(solution: Solution, action: str, show: Working) -> Iterator[Block]:
    """Of the shear, axial force or torque, from the final reactions."""
    if not show.is_in_numbers(solution):
        return
    yield from final_reactions(solution, show)
    balances = Balances(solution.final, solution.structure.loads, notation.FINAL, show)
    if steps := system_ordinates(solution, balances, [action], fresh=True):
        yield Paragraph("The rest of the diagram needs:", leads_in=True)
        yield from steps


def final_moments(solution: Solution, asked: Collection[Math], show: Working) -> Iterator[Block]:
    """The ordinates that have not been `asked`, and then each peak and point of contraflexure."""
    structure, final = solution.structure, solution.final
    if not show.is_in_numbers(solution):
        return
    forces = (x for x in sections(final, "M") if notation.symbol(x, structure) not in asked)
    steps = list(_superposed(solution, list(forces), "Ordinate", show))
    features = [(beam, x) for beam in structure.beams for x in final.diagram("M", beam)]
    features = [
        x for x in features if not is_symbolic_piece(x[1]) and (turns_in(x[1]) or zeros_in(x[1]))
    ]
    if any(isinstance(beam.shape, Arc) for beam, _ in features):
        yield from angle_sketch(structure, show)
    if steps:
        yield Paragraph(
            f"The {'other ' * bool(asked)}moments, by adding the systems:", leads_in=True
        )
        yield from steps
    if features:
        yield Paragraph(
            _ON_ARCS if all(isinstance(x.shape, Arc) for x, _ in features) else _EQUATIONS,
            leads_in=True,
        )
        yield from (_features(beam, piece, show) for beam, piece in features)


def _superposed(
    solution: Solution, forces: Sequence[Quantity], reason: str, show: Working
) -> Iterator[Step]:
    seen = set()
    for force in forces:
        name, value = notation.symbol(force, solution.structure), solution.value(force)
        sums = combined(solution, *solution.superposition(force), show)
        if sums and value and name not in seen:
            seen.add(name)
            where = force.member.name if isinstance(force, MemberQuantity) else force.node
            link = "in" if isinstance(force, MemberQuantity) else "at"
            yield Step(f"{reason} {link} {where}", show.outcome(name, sums[-1], value))


def _features(beam: Member, piece: Piece, show: Working) -> Step:
    t, on_arc = variable(beam), isinstance(beam.shape, Arc)

    def place(at: float) -> Math:
        return maths.equation(
            t, maths.with_unit(maths.number(at, 3, padded=True), "rad" if on_arc else "m")
        )

    def figures(each: Piece) -> list[Math]:
        values = map(each.curve.approximately_at, turns_in(each))
        return [maths.number(x, 3) for x in (*turns_in(each), *values, *zeros_in(each))]

    line, exact = tex("M=#1", written_out(piece.curve, t, show)), figures(piece)
    printed = {key: from_float(show.printed(x)) for key, x in piece.curve.terms.items()}
    show.insist(figures(as_printed := piece._replace(curve=Curve(printed))) == exact)
    piece = as_printed if len(figures(as_printed)) == len(exact) else piece
    facts: list[Text] = []
    for at in turns_in(piece):
        value = maths.number(piece.curve.approximately_at(at), 3, padded=True)
        facts.append(phrase("has zero slope at #1, where #2", place(at), tex("M=#1", value)))
    if zeros := zeros_in(piece):
        facts.append(phrase("changes sign at #1", joined([place(at) for at in zeros])))
    return Step(
        phrase("#1, with #2 from #3", extent(beam, piece), t, beam.ends[0]),
        [line, ", which ", joined(facts, ", and ")],
    )
