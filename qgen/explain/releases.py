"""The choice of redundants, and the conventions of the working, in words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

from qgen.analysis.solution import Solution
from qgen.document import maths
from qgen.document.blocks import Block, Paragraph, Text, joined, phrase
from qgen.document.maths import Math
from qgen.document.notation import tex
from qgen.errors import listed
from qgen.exact.number import Number, is_symbolic
from qgen.explain.notation import redundant_symbol, redundant_symbols
from qgen.explain.numbers import datum, on_figure, size_of
from qgen.explain.wording import described, in_words, named
from qgen.explain.working import Working
from qgen.questions.conventions import bending_senses, senses
from qgen.structure.geometry import Arc
from qgen.structure.model import Member, Structure
from qgen.structure.quantities import NodeQuantity, Quantity, axis_of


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


def choice(solution: Solution, *, already_set: bool) -> Iterator[Text]:
    """`already_set` says that the question has just named the releases."""
    structure, count = solution.structure, len(solution.redundants)
    if slack := [m for m in structure.members.values() if m in solution.slack]:
        yield f"A cable cannot push, so leave out {named(slack)} as slack. "
    for cable in slack:
        if not is_symbolic(spare := solution.cable_margin(cable)):
            yield phrase(
                "The forces found without #1 leave it #2 too long, which confirms that. ",
                cable.name,
                datum(spare, "mm", 3),
            )
    for node, support in structure.supports.items():
        for across in (
            x.direction
            for x in support.restraints
            if all(x.direction[:2]) and not structure.is_grid
        ):
            wording = "The reaction at #1 is square to the slope, so its $H$ is #2 times its $R$. "
            yield phrase(wording, node, on_figure(across[0] / across[1], 5))
    for cable in (each for each in structure.cables if each.ends[2:] and each not in slack):
        yield f"With no friction, {cable.name} has one tension throughout. "
    if not count:
        yield "The structure is statically determinate, so equilibrium gives every force. "
    elif already_set:
        yield f"Use the release{'s' * (count > 1)} that the question sets. "
    else:
        yield _counted(solution)
        for redundant, alpha in zip(solution.redundants, redundant_symbols(count), strict=True):
            yield [_release(redundant, structure), " ", alpha, ". "]


def _counted(solution: Solution) -> str:
    """Where the beams make one rigid tree, their own forces need not come into the count."""
    structure, count = solution.structure, len(solution.redundants)
    forces, reactions, equations = structure.counts(solution.slack)
    beams, ties = structure.beams, forces - 3 * len(structure.beams)
    joints = {end for beam in beams for end in beam.ends}
    pins = len(structure.nodes) - len(joints)
    tree = len(joints) == len(beams) + 1 and equations == 3 * len(joints) + 2 * pins
    ending = f"there {'is' if count == 1 else 'are'} {in_words(count)} redundant{'s' * (count > 1)}"
    if beams and (not tree or any(beam.hinges for beam in beams)):
        return (
            f"The members have {forces} unknown forces and the supports {reactions}, against "
            f"{equations} equations of equilibrium at the nodes, so {ending}. "
        )
    unknowns = [f"{in_words(reactions)} reactions"]
    if ties:
        unknowns.append(f"{in_words(ties)} force{'s' * (ties > 1)} in {_tie_words(structure)}")
    sources = ["three for the beams"] * bool(beams) + ["two at each pin joint"] * bool(pins)
    total = f"{in_words(3 * bool(beams) + 2 * pins)} equations of equilibrium"
    total += f" ({', '.join(sources)})" * bool(pins)
    return f"There are {listed(unknowns)} against {total}, so {ending}. "


def _tie_words(structure: Structure) -> str:
    ties = [tie.type for tie in structure.ties]
    return f"the {ties[0]}" if len(ties) == 1 else listed(f"{x}s" for x in sorted(set(ties)))


def _release(redundant: Quantity, structure: Structure) -> str:
    if isinstance(redundant, NodeQuantity):
        way, axis = senses(redundant)[0], axis_of(redundant)
        held = structure.supports[redundant.node].restraints
        if any(each.stiffness is not None and each.direction[axis] for each in held):
            return f"Cut the spring at {redundant.node}, and call its reaction {way}"
        return f"Release the {described(redundant, structure)}, positive {way}, and call it"
    if redundant.member.type != "beam":
        return f"Cut {redundant.member.type} {redundant.member.name} and call its tension"
    action = "Insert a hinge to release" if redundant.kind == "M" else "Release"
    way = senses(redundant)[0]
    return f"{action} the {described(redundant, structure)}, {way} positive, and call it"


def conventions(structure: Structure, show: Working) -> str:
    units = "" if show.exact else " Units are kN and m."
    if structure.is_grid:
        return (
            "A positive moment is sagging, and a positive torque is a vector that points out of "
            "the cut face. Reactions are positive upwards, and couples by the right-hand rule."
            + units
        )
    groups: dict[str, list[Member]] = defaultdict(list)
    for beam in structure.beams:
        groups[bending_senses(beam)[0]].append(beam)
    meanings = [f"{sense} in {named(beams)}" for sense, beams in groups.items()]
    moments = f", and a positive moment means {listed(meanings)}" if meanings else ""
    reactions = "Reactions and the sums of forces and moments are positive to the right, upwards"
    return f"Tension is positive{moments}. {reactions} and anticlockwise.{units}"


def derived_data(structure: Structure, show: Working) -> Text:
    """The products and sloping lengths that the working uses, where the data give their parts."""
    groups: dict[Math, list[str]] = defaultdict(list)
    for member in structure.members.values():
        for name, value, unit in (("EI", member.EI, "kN m^2"), ("EA", member.EA, "kN")):
            if member.E is not None and value is not None:
                groups[tex(f"{name}=#1", show.amount(value, unit))].append(member.name)
    sentences = _for_each(" From the data, #1.", groups)
    groups = defaultdict(list)
    for member in structure.members.values():
        for leg, ends in zip(member.legs, pairwise(member.ends), strict=True):
            if not isinstance(leg, Arc) and all(leg.chord):
                squares = (tex("#1^2", _base(size_of(run), show)) for run in leg.chord)
                root = maths.Root(maths.summed(squares))
                name = member.name if len(member.legs) == 1 else "".join(ends)
                groups[maths.equation(root, show.amount(leg.length, "m"))].append(name)
    cables = (each for each in structure.cables if each.ends[2:])
    wholes = [
        phrase(" The legs of #1 add up to #2.", x.name, show.amount(x.length, "m")) for x in cables
    ]
    return [sentences, _for_each(" The sloping length is #1.", groups), wholes]


def _base(value: Number, show: Working) -> Math:
    number = show.number(value, inline=True)
    return number.items[0] if len(number.items) == 1 else maths.bracketed(number)


def _for_each(wording: str, groups: Mapping[Math, list[str]]) -> Text:
    items = [phrase("#1 for #2", value, listed(names)) for value, names in groups.items()]
    return phrase(wording, joined(items, ", and ")) if items else ""
