"""The choice of redundants, and the pictures of each system of forces."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.document.blocks import Block, Figure, Panel, Paragraph, Text, joined, phrase
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.errors import listed
from qgen.explain.figures.pictures import diagram_figure, free_body
from qgen.explain.notation import in_system, redundant_symbol, redundant_symbols
from qgen.explain.numbers import Working
from qgen.explain.tendons import tendon_loads
from qgen.explain.wording import DIAGRAM_NAMES, capitalised, described, in_words, named
from qgen.questions.conventions import bending_senses, senses
from qgen.structure.model import Force, Load, Member, Structure
from qgen.structure.quantities import NodeQuantity, Quantity


def released_structure(solution: Solution, show: Working) -> Iterator[Block]:
    """The opening of a solution: what is released, and the released and unit systems."""
    structure, alphas = solution.structure, redundant_symbols(len(solution.redundants))
    yield Paragraph(
        [*_choice(solution), _conventions(structure, show), _rigidities(structure, show)]
    )
    yield from tendon_loads(structure, show)
    caption = f"The {'released ' * bool(alphas)}structure under its loads"
    panels = system_panels(solution, solution.released, structure.loads, 0, caption)
    if not any(isinstance(load, Force) for load in structure.loads):
        panels = []
        yield Paragraph(
            f"With no load, the {'released ' * bool(alphas)}structure has no force in it."
        )
    for index, (alpha, unit) in enumerate(zip(alphas, solution.unit_systems, strict=True), 1):
        panels += system_panels(solution, unit, (), index, ["The unit system ", tex("#1=1", alpha)])
    yield from in_pairs(panels)


def system_panels(
    solution: Solution, system: ForceSystem, loads: Sequence[Load], index: int | None, caption: Text
) -> list[Panel]:
    """The free body of a force system, and the diagram of each action that does work."""
    structure = solution.structure
    if any(system[m] for m in structure.members.values() if m.type != "beam"):
        caption = [caption, ", with forces ", in_system("N", index)]
    panels = [Panel(free_body(solution, system, loads), caption)]
    beams, rigid = structure.beams, any(each.rigid for each in solution.equations)
    working = {
        "M": True,
        "N": rigid or any(beam.EA for beam in beams),
        "V": any(beam.GAv for beam in beams),
        "T": structure.is_grid,
    }
    for action in filter(working.get, working):
        if any(piece.curve for beam in beams for piece in system.diagram(action, beam)):
            words = [capitalised(DIAGRAM_NAMES[action]), "s ", in_system(action, index)]
            panels.append(Panel(diagram_figure(system, action), words))
    return panels


def in_pairs(panels: Sequence[Panel]) -> Iterator[Block]:
    return (Figure(panels[start : start + 2]) for start in range(0, len(panels), 2))


def redundants_set(solution: Solution) -> Text:
    """For a paper that asks about the systems, and so cannot leave the student the choice."""
    alphas = redundant_symbols(len(solution.redundants))
    numbered = [
        phrase("#1 #2 (release #3). ", _release(each, solution.structure), alpha, str(number))
        for number, (each, alpha) in enumerate(zip(solution.redundants, alphas, strict=True), 1)
    ]
    if len(alphas) == 1:
        return phrase("#1Unit system 1 has #2 and no load. ", numbered, tex("#1=1", alphas[0]))
    wording = "#1Unit system $j$ has #2, no other redundant and no load. "
    return phrase(wording, numbered, tex("#1=1", redundant_symbol("j")))


def degree_counted(solution: Solution) -> tuple[Block, Math]:
    """The count in words, and as a sum."""
    structure = solution.structure
    forces, reactions, equations = structure.counts(solution.slack)
    types = {member.type for member in structure.members.values()}
    hinged = ", less one for each hinge" * any(beam.hinges for beam in structure.beams)
    rules = [f"three in a beam{hinged}"] * bool(structure.beams)
    rules += [f"one in a {' or '.join(ties)}"] if (ties := sorted(types - {"beam"})) else []
    joints = {2 + structure.has_rotation(node) for node in structure.nodes}
    each = [("two at a pin", "three at a rigid joint")[count - 2] for count in sorted(joints)]
    words = (
        f"The members have {forces} unknown forces ({'; '.join(rules)}), and there are {reactions} "
        f"reactions. The nodes give {equations} equations of equilibrium ({'; '.join(each)})."
    )
    return Paragraph(words, leads_in=True), tex(f"{forces}+{reactions}-{equations}")


def _choice(solution: Solution) -> Iterator[Text]:
    count = len(solution.redundants)
    if slack := [m for m in solution.structure.members.values() if m in solution.slack]:
        yield f"A cable cannot push, so leave out {named(slack)} as slack. "
    if not count:
        yield "The structure is statically determinate, so equilibrium gives every force. "
        return
    degree = f"{in_words(count)} redundant{'s' * (count > 1)}"
    yield f"The structure is statically indeterminate, with {degree}. "
    for redundant, alpha in zip(solution.redundants, redundant_symbols(count), strict=True):
        yield [_release(redundant, solution.structure), " ", alpha, ". "]


def _release(redundant: Quantity, structure: Structure) -> str:
    if isinstance(redundant, NodeQuantity):
        way = senses(redundant)[0]
        return f"Release the {described(redundant, structure)}, positive {way}, and call it"
    if redundant.member.type != "beam":
        return f"Cut {redundant.member.type} {redundant.member.name} and call its tension"
    action = "Insert a hinge to release" if redundant.kind == "M" else "Release"
    way = senses(redundant)[0]
    return f"{action} the {described(redundant, structure)}, {way} positive, and call it"


def _conventions(structure: Structure, show: Working) -> str:
    units = "" if show.exact else " Units are kN and m."
    if structure.is_grid:
        return (
            "A positive moment is sagging, and a positive torque is a vector that points out of "
            f"the cut face.{units}"
        )
    groups: dict[str, list[Member]] = defaultdict(list)
    for beam in structure.beams:
        groups[bending_senses(beam)[0]].append(beam)
    meanings = [f"{sense} in {named(beams)}" for sense, beams in groups.items()]
    moments = f", and a positive moment means {listed(meanings)}" if meanings else ""
    return f"Tension is positive{moments}.{units}"


def _rigidities(structure: Structure, show: Working) -> Text:
    """The products that the working uses, where the data give their factors."""
    groups: dict[Math, list[Member]] = defaultdict(list)
    for member in structure.members.values():
        for name, value, unit in (("EI", member.EI, "kN m^2"), ("EA", member.EA, "kN")):
            if member.E is not None and value is not None:
                groups[tex(f"{name}=#1", show.amount(value, unit))].append(member)
    products = [phrase("#1 for #2", product, named(members)) for product, members in groups.items()]
    return phrase(" From the data, #1.", joined(products, ", and ")) if products else ""
