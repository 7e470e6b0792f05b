"""What an answer about one stage of a question carries into a later stage."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from qgen.analysis.free_bodies import Parts
from qgen.analysis.resultants import amount
from qgen.analysis.work import Work
from qgen.questions.case import Case
from qgen.questions.design import Design
from qgen.schemes.entries import FINAL, Entry, short
from qgen.structure.model import Restraint
from qgen.structure.quantities import NodeQuantity, axis_of
from qgen.structure.writing import exactly, structure_mapping

_PLACING = {"node", "member", "support", "at", "from", "to", "projected"}


@lru_cache(maxsize=64)
def builds_on(later: Case, earlier: Case) -> bool:
    """Whether it only adds loads, members, restraints or strains, so that its working goes on."""
    if later is earlier:
        return True
    new, old = _described(later), _described(earlier)
    loads = (load for load in old["loads"] if any(load[key] for key in load.keys() - _PLACING))
    return (
        _within(old["nodes"], new["nodes"])
        and all(
            _within(each, new["members"].get(name, {})) for name, each in old["members"].items()
        )
        and _restraints(earlier) <= _restraints(later)
        and all(load in new["loads"] for load in loads)
    )


def repeats(case: Case, text: str, earlier: Sequence[Entry]) -> Iterator[dict[int, float]]:
    """The same quantity in stages that `case` builds on, singly and added, in base units."""
    same = [
        each
        for each in earlier
        if not isinstance(each.item.asked, Design)
        and _plain(each.item.asked.text) == _plain(text)
        and builds_on(case, each.case)
    ]
    yield from ({each.place: 1 / each.factor} for each in same)
    apart = [x for x in same if not any(y is not x and builds_on(y.case, x.case) for y in same)]
    if len(apart) > 1:
        yield {each.place: 1 / each.factor for each in apart}


def gaps_from_movements(case: Case, earlier: Sequence[Entry]) -> list[dict[int, float]]:
    """For each release, its rate with the movement that a new prop or tie goes on to resist."""
    solution = case.solution
    gaps: list[dict[int, float]] = [{} for _ in solution.redundants]
    latest = {
        (each.movement.node, axis_of(each.movement)): each
        for each in earlier
        if isinstance(each.movement, NodeQuantity)
        and each.case is not case
        and builds_on(case, each.case)
    }
    if not latest:
        return gaps
    parts = Parts(solution.statics, solution.slack, ())
    for (node, axis), entry in latest.items():
        held, members = _restraints(entry.case), entry.case.structure.members
        actions = [
            *(x for r, each in parts.reactions.items() if _named(r) not in held for x in each),
            *(
                action
                for link in parts.links
                if link.at is None and link.member.name not in members
                for action in (*link.actions[0], *link.actions[1])
            ),
        ]
        point = case.structure.nodes[node]
        for gap, unit in zip(gaps, solution.unit_systems, strict=True):
            pull = sum(
                x.sign * float(amount(x.factors) * unit.force(x.force))
                for x in actions
                if x.force and x.axis == axis and x.point == point
            )
            gap |= {entry.place: pull / entry.factor} if pull else {}
    return gaps


def gap_from_a_force(case: Case, earlier: Sequence[Entry]) -> dict[int, float]:
    """Its rate with the first force of a stage whose one gap is all part of this one's.

    A student who has the gap wrong once uses it again, whatever has changed in the flexibility.
    """
    now = case.solution
    for entry in earlier if len(now.redundants) == 1 else ():
        then, force = entry.case.solution, entry.force
        if entry.case is case or not force or force.system != FINAL or entry.is_peak:
            continue
        if [x.text for x in then.redundants] == [x.text for x in now.redundants]:
            (old,), (new,) = then.equations, now.equations
            shared = _sizes(old.constant) <= _sizes(new.constant) and old.constant.terms
            if shared and (
                rate := float(then.unit_systems[0].force(force.quantity)) * force.factor
            ):
                return {entry.place: -float(old.coefficients[0].total) / rate}
    return {}


def _sizes(work: Work) -> Counter[float]:
    return Counter(short(float(term.value)) for term in work.terms)


@lru_cache(maxsize=16)
def _described(case: Case) -> dict[str, Any]:
    return structure_mapping(case.structure, exactly)


def _restraints(case: Case) -> set[str]:
    return set(map(_named, case.structure.restraints))


def _named(restraint: Restraint) -> str:
    return repr((restraint.node, restraint.direction, restraint.stiffness))


def _within(part: Mapping[str, object], whole: Mapping[str, object]) -> bool:
    return all(whole.get(key) == value for key, value in part.items())


def _plain(text: str) -> str:
    return "".join(text.split())
