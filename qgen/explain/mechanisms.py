"""The working of virtual displacements: the release, the mechanism, and the work equation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from qgen.analysis.linkage import Linkage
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
    phrase,
)
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.document.widths import fits
from qgen.exact.number import Number
from qgen.explain.conclusions import Worked, conclusion
from qgen.explain.description import load_ways, place_on
from qgen.explain.figures.mechanisms import mechanism_figure
from qgen.explain.notation import symbol
from qgen.explain.numbers import size_of
from qgen.explain.pivots import angles_found
from qgen.explain.releases import derived_data
from qgen.explain.wording import described
from qgen.explain.working import Working
from qgen.questions.case import Case
from qgen.questions.conventions import WAYS, senses
from qgen.questions.items import Item
from qgen.structure.model import DistributedLoad, NodeLoad, Structure
from qgen.structure.quantities import FAMILIES, MemberQuantity, NodeQuantity, Quantity

_OPENINGS = {
    "M": "Insert a hinge to release the #1, and bend it through 1 rad in the sense of #2",
    "V": "Release the #1, and slide the two sides past each other by 1, keeping them parallel",
    "N": "Release the #1, and let the two sides move apart by 1",
    "T": "Release the #1, and twist the two sides apart by 1 rad",
}


def by_virtual_displacements(
    case: Case, text: str, whole: Working, boxes: Sequence[Item] = ()
) -> Worked:
    """`boxes` ask how far some nodes move. `whole` is the working of the whole question."""
    quantity, structure = case.quantity(text), case.structure
    mechanism = Mechanism(case.solution, quantity)
    show = whole.afresh()
    linkage = None if structure.is_grid else Linkage(mechanism)
    sloping = isinstance(quantity, MemberQuantity) and all(quantity.member.shape.chord)
    lengths = derived_data(structure, show) if sloping else ""
    # A question with boxes has just said what to release.
    opening: Text = "" if boxes else [_release(quantity, structure), ". "]
    blocks: list[Block] = [
        Paragraph([opening, "No member strains.", lengths], leads_in=True),
        Figure([Panel(mechanism_figure(mechanism), "The mechanism, exaggerated")]),
        *(angles_found(linkage, show) if linkage else ()),
    ]
    blocks += (conclusion(box, _turned(box, linkage, show), whole) for box in boxes)
    if mechanism.terms:
        known = {box.moved_node for box in boxes}
        rows = [
            _row(term, None if _is_known(term, known) else linkage, structure, show)
            for term in mechanism.terms
        ]
        table = Table("llrr", ["Load", "Size", "Movement along it", "Work"], rows)
        blocks.append(table if fits(table) else replace(table, columns="wlrr"))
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


def mechanism_set(quantity: Quantity, structure: Structure) -> Text:
    """For a paper that asks how far its points move, and so must fix its size and sense."""
    if quantity.kind == "V":
        words = described(quantity, structure)
        return f"Release the {words}, and let the right-hand side drop by 1 relative to the left"
    return _release(quantity, structure)


def _turned(box: Item, linkage: Linkage | None, show: Working) -> list[Math]:
    """A node's movement, as the angle of its part times its distance from the pivot."""
    turning = linkage.turning if linkage else []
    rigid = next((each for each in turning if box.moved_node in each.cells), None)
    if rigid is None:
        return []
    return [_angle_times_arm(box.value, rigid.angle, show)]


def _angle_times_arm(movement: Number, angle: Number, show: Working) -> Math:
    exact = show.afresh()  # as the angles were printed
    sizes = [exact.factor(size_of(x)) for x in (angle, movement / angle)]
    return maths.row(maths.MINUS, *sizes) if float(movement) < 0 else maths.row(*sizes)


def _is_known(term: LoadWork, nodes: set[str]) -> bool:
    """Whether a box has just given the movement of this load."""
    return isinstance(term.load, NodeLoad) and term.axis == 1 and term.load.node in nodes


def _release(quantity: Quantity, structure: Structure) -> Text:
    words, way = described(quantity, structure), senses(quantity)[0]
    if isinstance(quantity, NodeQuantity):
        verb, size = ("turn", "1 rad") if FAMILIES[quantity.kind] == "moment" else ("move", "1")
        return f"Release the {words}, and {verb} the support {way} by {size}"
    if quantity.member.type != "beam":
        return f"Cut {quantity.member.type} {quantity.member.name}, and let it lengthen by 1"
    return phrase(_OPENINGS[quantity.kind], words, way)


def _with_the_load(term: LoadWork) -> tuple[Number, Number]:
    """Its size, and the movement in its own direction."""
    return size_of(term.size), -term.movement if float(term.size) < 0 else term.movement


def _row(
    term: LoadWork, linkage: Linkage | None, structure: Structure, show: Working
) -> list[Text]:
    load, kind = term.load, structure.kind
    where: Text
    if isinstance(load, DistributedLoad):
        limits = (place_on(load.member, at) for at in (load.start, load.end))
        where = phrase("On #1, #2 to #3, at its centroid", load.member.name, *limits)
        if not load.start and load.end == load.member.length:
            where = f"On {load.member.name}, at its centroid"
        unit, ways = "kN", load_ways(load)
    else:
        axis = term.axis or 0
        if isinstance(load, NodeLoad):
            where = f"At {load.node}"
        else:
            where = phrase("On #1 at #2", load.member.name, place_on(load.member, load.at))
        unit, ways = str(kind.force_dimension(axis)), WAYS[kind][axis]
    size: Text = [show.amount(size_of(term.size), unit), " ", ways[float(term.size) < 0]]
    movement, rigid = _with_the_load(term)[1], linkage and linkage.carrier(term)
    sides = []
    if movement and rigid and rigid.angle and not kind.turns(term.axis or 0):
        sides.append(_angle_times_arm(movement, rigid.angle, show))
        show.settle(movement, sides[0])
    moved = maths.equation(*sides, show.number(movement, inline=True))
    show.settle(term.size * term.movement, show.product(*_with_the_load(term)))
    return [where, size, moved, show.number(term.size * term.movement, inline=True)]
