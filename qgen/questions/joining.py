"""The places in a variant that a student would take for joints, and that are not."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from qgen.errors import InputError
from qgen.exact.number import is_symbolic
from qgen.exact.sampling import sampled
from qgen.questions.case import Case
from qgen.questions.symbols import possible_values
from qgen.questions.variant import Variant
from qgen.structure.contacts import Contact, contacts, explained
from qgen.structure.model import PointLoad, Structure

_TRIALS, _BEYOND_CHANCE = 12, 2


def false_joints(variant: Variant, *, designed: bool = True) -> list[str]:
    """Each with its cures. Without `designed`, nothing is solved."""
    found: dict[str, str] = {}
    for stage, case in _cases(variant, designed=designed):
        for contact in _unmeant(case.structure):
            where = f"in the stage '{stage}', " if stage else ""
            found.setdefault(explained(contact), where + explained(contact))
    return list(found.values())


def _cases(variant: Variant, *, designed: bool) -> Iterator[tuple[str | None, Case]]:
    """Each structure as the paper draws it, and then as each design leaves it."""
    parts = variant.template.file.parts
    yield None, variant
    for stage in dict.fromkeys(part.stage for part in parts if part.stage):
        with suppress(InputError):  # whatever solves the stage will say what is wrong with it
            case = variant.in_stage(stage, {})
            case.structure  # noqa: B018
            yield stage, case
    if designed and any(part.find for part in parts):
        yield from dict.fromkeys((step.table.stage, step.case) for step in variant.steps)


def _unmeant(structure: Structure) -> list[Contact]:
    if len(structure.members) == 1 or not _has_symbolic_shape(structure):
        return [contact for contact in contacts(structure) if not contact.meant]
    # A post at a, under a beam of length L, is on the beam for many values of a and L. Two things
    # that meet at only one set of values meet by chance.
    tally: Counter[str] = Counter()
    found: dict[str, Contact] = {}
    for values in islice(possible_values(structure), _TRIALS):
        with sampled(values):
            unmeant = {explained(each): each for each in contacts(structure) if not each.meant}
        tally.update(unmeant.keys())
        found |= unmeant
    return [contact for words, contact in found.items() if tally[words] >= _BEYOND_CHANCE]


def _has_symbolic_shape(structure: Structure) -> bool:
    if not structure.symbols:
        return False
    values = [x for point in structure.nodes.values() for x in point]
    values += [member.length for member in structure.members.values()]
    values += [load.at for load in structure.loads if isinstance(load, PointLoad)]
    return any(map(is_symbolic, values))
