"""The working of virtual displacements: the release, the mechanism, and the work equation."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from qgen.analysis.mechanism import LoadWork, Mechanism
from qgen.document import maths
from qgen.document.blocks import (
    Block,
    Display,
    Figure,
    Panel,
    Paragraph,
    Table,
    Text,
    joined,
    phrase,
)
from qgen.document.notation import tex
from qgen.errors import listed
from qgen.exact.number import Number
from qgen.explain.answers import Worked
from qgen.explain.description import directed, load_ways, place_on
from qgen.explain.figures.mechanisms import mechanism_figure
from qgen.explain.notation import symbol
from qgen.explain.numbers import Working, size_of
from qgen.explain.wording import described
from qgen.questions.case import Case
from qgen.questions.conventions import WAYS, senses
from qgen.structure.geometry import between, cross, inner
from qgen.structure.model import DistributedLoad, NodeLoad, Structure
from qgen.structure.quantities import FAMILIES, NodeQuantity, Quantity

_OPENINGS = {
    "M": "Insert a hinge to release the #1, and bend it through 1 rad in the sense of #2",
    "V": "Release the #1, and slide the two sides past each other by 1, keeping them parallel",
    "N": "Release the #1, and let the two sides move apart by 1",
    "T": "Release the #1, and twist the two sides apart by 1 rad",
}


def by_virtual_displacements(case: Case, text: str, show: Working) -> Worked:
    quantity, structure = case.quantity(text), case.structure
    mechanism = Mechanism(case.solution, quantity)
    sentence = [_release(quantity, structure), ". No member strains. ", *_turning(mechanism, show)]
    caption = "The mechanism, exaggerated"
    blocks: list[Block] = [
        Paragraph(sentence, leads_in=True),
        Figure([Panel(mechanism_figure(mechanism), caption)]),
    ]
    if mechanism.terms:
        rows = [_row(term, structure, show) for term in mechanism.terms]
        blocks.append(Table("llrr", ["Load", "Size", "Moves with it by", "Work"], rows))
    products = [show.product(*_with_the_load(term)) for term in mechanism.terms if term.movement]
    own = tex(r"#1\times 1", symbol(quantity, structure))
    if isinstance(quantity, NodeQuantity):
        words, balance = "The total work is zero:", tex("#1=0", maths.summed([own, *products]))
    else:
        words = "The work done in the release equals the work of the loads:"
        balance = tex("#1=#2", own, maths.summed(products))
    blocks += Paragraph(words, leads_in=True), Display(balance, leads_in=True)
    works = (mechanism.side * term.size * term.movement for term in mechanism.terms)
    return Worked(blocks, [maths.summed(map(show.number, filter(None, works)))])


def _release(quantity: Quantity, structure: Structure) -> Text:
    words, way = described(quantity, structure), senses(quantity)[0]
    if isinstance(quantity, NodeQuantity):
        verb, size = ("turn", "1 rad") if FAMILIES[quantity.kind] == "moment" else ("move", "1")
        return f"Release the {words}, and {verb} the support {way} by {size}"
    if quantity.member.type != "beam":
        return f"Cut {quantity.member.type} {quantity.member.name}, and let it lengthen by 1"
    return phrase(_OPENINGS[quantity.kind], words, way)


def _turning(mechanism: Mechanism, show: Working) -> Iterator[Text]:
    """The rigid parts, grouped by the angle that they turn through."""
    structure = mechanism.structure
    if structure.is_grid:
        return
    angles: dict[str, Number] = {}
    groups: dict[str, list[str]] = defaultdict(list)
    for name, angle in _rotations(mechanism):
        angles[repr(angle)] = angle
        groups[repr(angle)].append(name)
    clauses = [
        phrase(
            "#1 #2 through #3 #4",
            listed(names),
            "turns" if len(names) == 1 else "turn",
            show.amount(size_of(angles[key]), "rad"),
            WAYS[structure.kind][2][float(angles[key]) < 0],
        )
        for key, names in groups.items()
        if angles[key]
    ]
    if clauses:
        yield phrase("To first order, #1.", joined(clauses, ", and "))


def _rotations(mechanism: Mechanism) -> Iterator[tuple[str, Number]]:
    for member, start, end, _, movement in mechanism.links():
        whole = not start and end == member.length
        side = member.ends[bool(start)]
        yield member.name if whole else f"the part of {member.name} next to {side}", movement[2]
    for member in mechanism.structure.members.values():
        if member.type != "beam" and member is not mechanism.cut and len(member.ends) == 2:
            first, second = (mechanism.at_node(end)[:2] for end in member.ends)
            chord = member.shape.chord
            yield member.name, cross(chord, between(first, second)) / inner(chord, chord)


def _with_the_load(term: LoadWork) -> tuple[Number, Number]:
    """Its size, and the movement in its own direction."""
    return size_of(term.size), -term.movement if float(term.size) < 0 else term.movement


def _row(term: LoadWork, structure: Structure, show: Working) -> list[Text]:
    load, kind = term.load, structure.kind
    where: Text
    if isinstance(load, DistributedLoad):
        limits = (place_on(load.member, at) for at in (load.start, load.end))
        where = phrase("On #1, #2 to #3, at its centroid", load.member.name, *limits)
        size = directed(term.size, "kN", load_ways(load))
    else:
        axis = term.axis or 0
        if isinstance(load, NodeLoad):
            where = f"At {load.node}"
        else:
            where = phrase("On #1 at #2", load.member.name, place_on(load.member, load.at))
        size = directed(term.size, str(kind.force_dimension(axis)), WAYS[kind][axis])
    numbers = _with_the_load(term)[1], term.size * term.movement
    return [where, size, *(show.number(each, inline=True) for each in numbers)]
