"""The values by which a drawing is marked, where the author names none."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from qgen.errors import InputError
from qgen.exact.number import is_symbolic
from qgen.questions.case import Case
from qgen.questions.scales import share_of_greatest
from qgen.questions.schema import DIAGRAM_ACTIONS, Drawn
from qgen.structure.model import Structure
from qgen.structure.quantities import EXTREMES, MemberQuantity, at_end

_VISIBLE_SHARE = 0.05


def check_drawable(drawn: Drawn | None, structure: Structure) -> None:
    if drawn in DIAGRAM_ACTIONS and DIAGRAM_ACTIONS[str(drawn)] not in structure.kind.actions:
        where = "a grid" if structure.is_grid else "a plane structure"
        raise InputError(f"{where} has no {drawn} diagram. Draw another.")


def salient_values(drawn: Drawn | None, sample: Sequence[Case]) -> list[str]:
    """The values that fix a diagram, less those that are usually tiny or always repeat another."""
    kept: list[str] = []
    for text in _candidates(drawn, sample[0]):
        with suppress(InputError):  # an extreme that symbols leave open
            if _shows(text, sample) and not any(_repeats(text, other, sample) for other in kept):
                kept.append(text)
    if not kept:
        raise InputError(
            f"the {drawn} diagram has no value to mark. Add 'ask' to say what to give."
        )
    movements = [text for text in kept if not text.startswith("rot")]
    return movements or kept


def _candidates(drawn: Drawn | None, case: Case) -> Iterator[str]:
    structure, names = case.structure, case.structure.kind
    if drawn == "deflected":
        shifts, turns = (
            names.movements[: names.translations],
            names.movements[names.translations :],
        )
        rigid = (each for each in structure.restraints if each.stiffness is None)
        # A support that holds a freedom moves as the question says, so that would be a gift.
        held = {
            (names.movements[names.axes.index(x.axis)], x.node)
            for x in rigid
            if x.axis in names.axes
        }
        joints = filter(structure.rigid_members_at, structure.nodes)
        places = [(kind, node) for node in structure.nodes for kind in shifts]
        places += ((kind, node) for node in joints for kind in turns)
        yield from (f"{kind}({node})" for kind, node in places if (kind, node) not in held)
        return
    kind, couples = DIAGRAM_ACTIONS[str(drawn)], set(names.point_loads[names.translations :])
    for beam in structure.beams:
        yield at_end(kind, beam, beam.ends[0]).text
        for load in case.file.loads if kind == "M" else ():
            point = load.given().intersection(names.point_loads)
            if load.member == beam.name and point and not point & couples:
                yield f"M({beam.name}, {load.at})"
        yield at_end(kind, beam, beam.ends[1]).text
    if kind == "M":
        yield from (f"{extreme}({beam.name})" for beam in structure.beams for extreme in EXTREMES)
    elif kind == "N":
        yield from (f"N({m.name})" for m in structure.ties)


def _shows(text: str, sample: Sequence[Case]) -> bool:
    """Whether it is a feature of the diagram in most variants."""

    def shows(case: Case) -> bool:
        quantity = case.quantity(text)
        if (
            isinstance(quantity, MemberQuantity)
            and quantity.kind in EXTREMES
            and not case.solution.peak(quantity).stationary
        ):
            return False
        if case.symbols:
            return bool(case.value(text))
        return share_of_greatest(case, quantity) >= _VISIBLE_SHARE

    return 2 * sum(map(shows, sample)) >= len(sample)


def _repeats(text: str, other: str, sample: Sequence[Case]) -> bool:
    def same_size(case: Case) -> bool:
        a, b = case.value(text), case.value(other)
        if is_symbolic(a) or is_symbolic(b):
            return a in (b, -b)
        return math.isclose(abs(float(a)), abs(float(b)))

    return all(map(same_size, sample))
