"""The values that the working of each answer passes through, any of which might be a box."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qgen.analysis.derived import cause_of, source_of, works_of
from qgen.analysis.runs import run_together
from qgen.analysis.work import IntegralTerm
from qgen.questions.case import Case
from qgen.questions.conventions import DOWNWARDS
from qgen.questions.variant import Step
from qgen.structure.derived import Askable, Degree, Flexibility, Stress, SumTerm, SystemForce
from qgen.structure.geometry import Arc
from qgen.structure.model import DistributedLoad, NodeLoad, PointLoad
from qgen.structure.quantities import (
    EXTREMES,
    MOVEMENTS,
    MemberQuantity,
    Quantity,
    at_end,
    axial_force,
    reactions,
)

ORDINATE, TERM, SUM = 1.0, 2.0, 2.5
"""The work in each kind of box, in any one unit."""
_SHOWN_EARLIER = 4
"""Puts off a value that the working of an earlier part has found."""
_REACTION = 0.02
"""The importance of a reaction, beside 1 for an ordinate of a member that has all the terms."""


@dataclass(frozen=True)
class Pool:
    """Values of one kind, such as the ordinates of one system, the most telling first."""

    texts: Sequence[str]
    work: float
    priority: float
    """Lowest first."""
    spacing: float = 2.5
    """What each box taken from the pool adds to its priority."""


class Chain:
    """Follows a question's working part by part, and knows what has been worked already."""

    def __init__(self) -> None:
        self._systems: set[Case] = set()
        self._solved: set[Case] = set()
        self._stages: dict[str | None, Case] = {}

    def pools(self, step: Step, text: str) -> list[Pool]:
        """For one of the part's answers, in the order of the working."""
        case = step.case
        with case.in_numbers():
            if step.table.method:
                return [Pool(_movements_in_mechanism(case, text), TERM, 0, spacing=1)]
            asked = step.design.quantities(case) if step.design else [case.asked(text)]
            first = self._stages.setdefault(step.table.stage, case)
            if first is not case:
                self._systems.add(case)  # a design changes values, and not the equations
            if first is not case and not step.design:
                # With a designed value put in, the solution gives only the new totals.
                pools = self._sums_alone(case)
                return [*pools, *(x for each in asked for x in _own_pools(case, each))]
            pools = [x for each in asked for x in self._method(case, each)]
            for each in asked:
                pools += [*_parts_of_a_force(case, each), *_own_pools(case, each)]
            return pools

    def _method(self, case: Case, asked: Askable) -> list[Pool]:
        if isinstance(asked, Degree | SystemForce):
            return []
        solution, whole = case.solution, asked.total if isinstance(asked, SumTerm) else asked
        delay = _SHOWN_EARLIER if case in self._systems else 0
        self._systems.add(case)
        if not solution.redundants:
            movements = [whole] if isinstance(whole, Quantity) and whole.kind in MOVEMENTS else []
            return [Pool(_ordinates(case, 0, movements, fresh=not delay), ORDINATE, 1 + delay)]
        if case in self._solved:
            return []
        sums = [whole] if isinstance(whole, Flexibility) else _flexibilities(case)
        pools = []
        for system in range(len(solution.systems)):
            users = [each for each in sums if system in (each.row, each.column)]
            if users or not sums:
                texts = _ordinates(case, system, users, fresh=not delay)
                wrapped = [_in_system(text, system, case) for text in texts]
                pools.append(Pool(wrapped, ORDINATE, 1 + 0.3 * system + delay))
        for each in sums:
            priority = 0.5 if each is whole else 2 + 0.3 * each.column
            pools.append(Pool(_terms(case, each), TERM, priority))
            if each is not whole:
                pools.append(_sum_pool(each))
        if not isinstance(whole, Flexibility):
            self._solved.add(case)
            pools.append(Pool([each.text for each in solution.redundants], TERM, 0.8))
        return pools

    def _sums_alone(self, case: Case) -> list[Pool]:
        if case in self._solved:
            return []
        self._solved.add(case)
        redundants = Pool([each.text for each in case.solution.redundants], TERM, 0.8)
        return [*map(_sum_pool, _flexibilities(case)), redundants]


def in_order_of_working(case: Case, texts: Sequence[str]) -> list[str]:
    """Ordinates or terms of one pool, along the structure."""
    names = [*case.structure.supports, *case.structure.members]

    def place(text: str) -> tuple[int, bool]:
        asked = case.asked(text)
        if isinstance(asked, SumTerm):
            return names.index(asked.where), asked.action != "M"
        force = asked.force if isinstance(asked, SystemForce) else asked
        if isinstance(force, MemberQuantity):
            return names.index(force.member.name), bool(force.at)
        return -1, False

    return sorted(texts, key=place)


def _sum_pool(whole: Flexibility) -> Pool:
    """The gaps come first, then the diagonal of the matrix, and then the rest of it."""
    if not whole.column:
        priority = 0.0
    elif whole.row == whole.column:
        priority = 0.2
    else:
        priority = 2.5
    return Pool([whole.text], SUM, priority + 0.6 * (whole.row - 1))


def _flexibilities(case: Case) -> list[Flexibility]:
    equations = case.solution.equations
    if any(equation.rigid for equation in equations):
        return []
    numbers = range(1, len(equations) + 1)
    pairs = [(i, j) for i in numbers for j in (0, *numbers) if j == 0 or j >= i]
    return [Flexibility(f"flexibility({i}, {j})", i, j) for i, j in pairs]


def _in_system(text: str, system: int, case: Case) -> str:
    if not system:
        return f"released({text})"
    return f"unit({text}, {system})" if len(case.solution.redundants) > 1 else f"unit({text})"


def _own_pools(case: Case, asked: Askable) -> list[Pool]:
    """What an answer needs once the forces are known."""
    if isinstance(asked, Stress):
        if asked.at is not None:
            return []
        if not asked.bending:
            return [Pool([axial_force(asked.member).text], TERM, 0)]
        asked = cause_of(case.solution, asked)
    if isinstance(asked, MemberQuantity) and asked.kind in EXTREMES:
        ends = [at_end(kind, asked.member, end).text for kind in "MV" for end in asked.member.ends]
        return [Pool(ends[:3], ORDINATE, 1.5, spacing=1)]
    if isinstance(asked, Quantity) and asked.kind in MOVEMENTS:
        ordinates = [f"unit({x}, {asked.text})" for x in _ordinates(case, asked, [asked])]
        return [Pool(ordinates, ORDINATE, 0.6), Pool(_terms(case, asked), TERM, 0.4, spacing=1.5)]
    return []


def _parts_of_a_force(case: Case, asked: Askable) -> list[Pool]:
    """The same force in the released and unit systems, which add up to it."""
    if not isinstance(asked, Quantity) or asked.kind in (*MOVEMENTS, *EXTREMES):
        return []
    if not case.solution.redundants:
        return []
    texts = [_in_system(asked.text, n, case) for n in range(len(case.solution.systems))]
    return [Pool([text], ORDINATE, 3) for text in texts]


def _sizes(case: Case, whole: Flexibility | Quantity) -> Counter[str]:
    """The size of the share of a sum that comes from each member and support."""
    solution, shares = case.solution, Counter[str]()
    factors = [1.0, *map(float, solution.redundant_values)]
    for factor, work in zip(factors, works_of(solution, whole), strict=False):
        for term in work.terms:
            shares.update({source_of(term)[0]: factor * float(term.value)})
    return Counter({name: abs(size) for name, size in shares.items()})


def _terms(case: Case, whole: Flexibility | Quantity) -> list[str]:
    """Largest first. Beams that anyone would integrate as one length have no term each."""
    sizes = _sizes(case, whole)
    if len(sizes) == 1:
        return _integrals(case, whole)
    first = works_of(case.solution, whole)[0]
    kept = {source_of(term)[0] for term in run_together(first).terms}
    joined = {source_of(term)[0] for term in first.terms} - kept
    largest = (name for name, _ in sizes.most_common() if name not in joined)
    return [f"term({whole.text}, {name})" for name in largest]


def _integrals(case: Case, whole: Flexibility | Quantity) -> list[str]:
    """Of a sum with one member in it, whose terms are those of bending, torsion and so on."""
    terms = (term for work in works_of(case.solution, whole) for term in work.terms)
    integrals = (term for term in terms if isinstance(term, IntegralTerm))
    return list(
        dict.fromkeys(f"term({whole.text}, {x.member.name}, {x.action})" for x in integrals)
    )


def _ordinates(
    case: Case,
    system: int | Quantity,
    sums: Sequence[Flexibility | Quantity],
    *,
    fresh: bool = True,
) -> list[str]:
    """A system's forces at nodes, with those first that bear most on these sums.

    Reactions lead to the rest, so they count if the system is `fresh`, and not worked before.
    """
    solution = case.solution
    if isinstance(system, int):
        forces = solution.systems[system]
    else:
        forces = solution.unit_load(system).virtual
    bearing = Counter[str]()
    for whole in sums:
        sizes = _sizes(case, whole)
        bearing.update({name: size / sizes.total() for name, size in sizes.items() if size})
    values = {each: abs(float(forces.force(each))) for each in _forces_at_nodes(case)}

    def importance(force: Quantity) -> float:
        if isinstance(force, MemberQuantity):
            weight = bearing[force.member.name] if sums else 1.0
        else:
            weight = bearing[force.node] + (_REACTION if fresh else 0.0)
        greatest = max(size for other, size in values.items() if other.kind == force.kind)
        # Rounded, so that equal ordinates keep the order of the working on every machine.
        return round(weight * values[force] / greatest, 6) if greatest else 0.0

    return [x.text for x in sorted(filter(importance, values), key=importance, reverse=True)]


def _forces_at_nodes(case: Case) -> Iterator[Quantity]:
    """Those that the working finds. A place along a beam would differ between variants."""
    structure = case.structure
    for beam in structure.beams:
        yield from (at_end("M", beam, end) for end in beam.ends)
        if structure.is_grid:
            ends = beam.ends if isinstance(beam.shape, Arc) else beam.ends[:1]
            yield from (at_end("T", beam, end) for end in ends)
        if beam.GAv is not None:
            yield at_end("V", beam, beam.ends[0])
    yield from map(axial_force, structure.ties)
    if len(structure.supports) > 1:  # a cantilever's working needs no reaction
        yield from (each for each in reactions(structure) if not each.kind.startswith("Rm"))


def _movements_in_mechanism(case: Case, force: str) -> list[str]:
    """By Müller-Breslau's principle, each is the force under a unit load at that node."""
    structure, loaded = case.structure, list[str]()
    for load in structure.loads:
        if isinstance(load, NodeLoad):
            loaded.append(load.node)
        elif isinstance(load, PointLoad | DistributedLoad):
            loaded += load.member.ends
    (down,) = (kind for kind in DOWNWARDS if kind in structure.kind.movements)
    asked = case.quantity(force)
    cut = None
    if isinstance(asked, MemberQuantity) and asked.member.type == "beam" and asked.kind != "M":
        level = not structure.is_grid and not asked.member.shape.chord[1]
        if asked.kind != "V" or not level or isinstance(asked.member.shape, Arc):
            return []  # a few words could not fix the sense of this mechanism
        cut = asked.end  # whose two sides move apart
    return [f"unit({force}, {down}({node}))" for node in dict.fromkeys(loaded) if node != cut]
