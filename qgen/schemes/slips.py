"""The mistakes that students make in a sum of virtual work, each as factors on its terms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import permutations
from typing import NamedTuple, TypeVar

from qgen.analysis.work import BarTerm, ImposedTerm, IntegralTerm, SpringTerm, Term
from qgen.errors import listed
from qgen.schemes.reworking import Factors
from qgen.structure.geometry import Arc
from qgen.structure.model import Member, Structure, SupportMovement

_Term = TypeVar("_Term")
_Name = TypeVar("_Name", bound=Hashable)

_FEW = 3
_MOST_STIFFNESSES = 6
_STRAINS = {"N": "the axial strain of the beams", "V": "the shear strain", "T": "the twist"}
_EFFECTS = {
    "misfit": "the lack of fit of",
    "kink": "the error of angle in",
    "expansion": "the thermal expansion of",
    "curvature": "the thermal curvature of",
    "movement": "the settlement of",
}


class Slip(NamedTuple):
    kind: str
    detail: str
    factors: Factors
    one_of_many: bool = False


def slips_in(terms: Sequence[Term], structure: Structure, cut: Iterable[Member]) -> Iterator[Slip]:
    """`cut` are the ties that are redundants, whose own terms are the easiest to forget."""
    integrals = [term for term in terms if isinstance(term, IntegralTerm)]
    bars = [term for term in terms if isinstance(term, BarTerm)]
    yield from _ties_left_out(bars, {*cut})
    for action, own in grouped(integrals, lambda term: term.action).items():
        if action in _STRAINS:
            yield Slip("stretch", _STRAINS[action], _all(own, 0))
    if springs := [term for term in terms if isinstance(term, SpringTerm)]:
        yield Slip("stretch", f"the give of the spring at {_nodes(springs)}", _all(springs, 0))
    arcs = {id(t): t.member.shape.radius for t in integrals if isinstance(t.member.shape, Arc)}
    if arcs:
        yield Slip("radius", "", {name: 1 / float(radius) for name, radius in arcs.items()})
    bending = [term for term in integrals if term.action == "M"]
    yield from _stiffnesses_missed(bending, structure.beams, "EI")
    yield from _stiffnesses_missed(bars, structure.ties, "EA")
    yield from _imposed([term for term in terms if isinstance(term, ImposedTerm)])


def grouped(terms: Iterable[_Term], name: Callable[[_Term], _Name]) -> dict[_Name, list[_Term]]:
    groups: dict[_Name, list[_Term]] = defaultdict(list)
    for term in terms:
        groups[name(term)].append(term)
    return groups


def _all(terms: Iterable[Term], factor: float) -> Factors:
    return {id(term): factor for term in terms}


def _nodes(springs: Iterable[SpringTerm]) -> str:
    return listed(dict.fromkeys(term.restraint.node for term in springs))


def _ties_left_out(bars: Sequence[BarTerm], cut: set[Member]) -> Iterator[Slip]:
    def slip(terms: Sequence[BarTerm], *, one_of_many: bool = False) -> Slip:
        ties = list(dict.fromkeys(term.member for term in terms))
        kinds = listed(sorted({tie.type + "s" * (len(ties) > 1) for tie in ties}))
        detail = f"the stretch of {kinds} {listed(tie.name for tie in ties)}"
        return Slip("stretch", detail, _all(terms, 0), one_of_many)

    by_member = grouped(bars, lambda term: term.member)
    for member, own in by_member.items():
        yield slip(own, one_of_many=len(by_member) > _FEW and member not in cut)
    yield from map(slip, grouped(bars, lambda term: term.member.type).values())
    yield from [slip(bars)] if bars else []


def _stiffnesses_missed(
    terms: Sequence[IntegralTerm | BarTerm], members: Sequence[Member], name: str
) -> Iterator[Slip]:
    groups = grouped(members, lambda member: float(getattr(member, name)))
    by_member = grouped(terms, lambda term: term.member)
    many = len(groups) > 2 or name == "EA"

    def slip(wrong: Sequence[Member], taken: float, *, one_of_many: bool) -> Slip:
        used = [member for member in wrong if member in by_member] or wrong
        detail = f"{listed(m.name for m in used)} taken with the {name} of {groups[taken][0].name}"
        factors = {
            id(term): float(getattr(member, name)) / taken
            for member in used
            for term in by_member.get(member, ())
        }
        return Slip("stiffness", detail, factors, one_of_many)

    for taken in groups if 1 < len(groups) <= _MOST_STIFFNESSES else ():
        others = [member for member in members if member not in groups[taken]]
        yield slip(others, taken, one_of_many=len(groups) > 2)
    for own, taken in permutations(groups, 2) if len(groups) <= _MOST_STIFFNESSES else ():
        yield slip(groups[own], taken, one_of_many=many)
        for member in groups[own] if name == "EI" else ():
            yield slip([member], taken, one_of_many=True)


def _imposed(terms: Sequence[ImposedTerm]) -> Iterator[Slip]:
    """Each effect of each load, each load, each effect of all loads, and everything."""
    groupings: list[Callable[[ImposedTerm], Hashable]] = [
        lambda term: (term.effect, term.load),
        lambda term: term.load,
        lambda term: term.effect,
        lambda term: type(term.load).__name__,
        lambda _: None,
    ]
    for own in (each for name in groupings for each in grouped(terms, name).values()):
        places = grouped(own, lambda term: term.effect)
        detail = listed(
            f"{_EFFECTS[effect]} {listed(dict.fromkeys(map(_where, each)))}"
            for effect, each in places.items()
        )
        one_of_many = len({term.load for term in terms}) > _FEW and len(own) < len(terms)
        yield Slip("dropped", detail, _all(own, 0), one_of_many)
        yield Slip("reversed", detail, _all(own, -1), one_of_many)


def _where(term: ImposedTerm) -> str:
    return term.load.node if isinstance(term.load, SupportMovement) else term.load.member.name
