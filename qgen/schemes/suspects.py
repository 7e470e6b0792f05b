"""The slips that can run through a whole question, and how each bears on each of its structures."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from qgen.analysis.derived import source_of
from qgen.analysis.statics import ForceSystem
from qgen.errors import listed
from qgen.explain.wording import described, described_together, unit_load_words
from qgen.questions.case import Case
from qgen.schemes.entries import System
from qgen.schemes.loadings import loadings_of
from qgen.schemes.ordinates import bump_at
from qgen.schemes.resultants import LUMPED_AT
from qgen.schemes.slips import grouped
from qgen.schemes.trials import Trials
from qgen.schemes.variations import (
    BowVaried,
    ComplianceVaried,
    DiagramVaried,
    LoadLumped,
    LoadVaried,
    OrdinateVaried,
    ResultantMoved,
    SagVaried,
    TermVaried,
    Variation,
)
from qgen.structure.geometry import Arc
from qgen.structure.model import PointLoad
from qgen.structure.quantities import (
    FAMILIES,
    MemberQuantity,
    Quantity,
    at_end,
    axial_force,
    reaction_at,
)

AMOUNTS = (-0.6, -0.3, 0.0, 0.3, 0.6, 1.0)
"""At which a slip of unknown amount is worked through."""
_MOST_LOADINGS, _MOST_ORDINATES = 24, 12
_NEGLIGIBLE = 1e-9
_Value = TypeVar("_Value", bound=Hashable)


@dataclass
class SuspectedSlip:
    """One slip, with what it varies in each structure. With one amount, it has no free number."""

    kind: str
    detail: str
    amounts: Sequence[float] = AMOUNTS
    variations: dict[Case, list[Variation]] = field(default_factory=lambda: defaultdict(list))
    datum: float = 0
    unit: str = ""


class _Occurrence(NamedTuple):
    """A slip in one structure. A student who reuses their working repeats it wherever `name` is."""

    name: Hashable
    slip: SuspectedSlip
    variation: Variation


def suspected_slips(structures: Sequence[Trials], designed: Collection[str]) -> list[SuspectedSlip]:
    """`designed` are the parameters that the student finds, and so cannot misread."""
    slips: dict[Hashable, SuspectedSlip] = {}
    for trials in structures:
        for find in (_resultants, _ordinates, _terms, _stiffnesses):
            for name, slip, variation in find(trials):
                slips.setdefault(name, slip).variations[trials.case].append(variation)
    reaching = [slip for slip in slips.values() if designed or not _is_carried(slip)]
    return [*_loads(structures, designed), *reaching]


def _is_carried(slip: SuspectedSlip) -> bool:
    """Follow-through already carries a wrong sum into the one redundant of one structure."""
    (case, variations), *others = slip.variations.items()
    in_a_sum = isinstance(variations[0], TermVaried)
    return in_a_sum and not others and len(case.solution.redundants) == 1


def _loads(structures: Sequence[Trials], designed: Collection[str]) -> Iterator[SuspectedSlip]:
    pieces = {piece.name: piece for trials in structures for piece in trials.pieces}
    for names, words, parameters, datum, unit in loadings_of(pieces.values())[:_MOST_LOADINGS]:
        varied: dict[Case, list[Variation]] = {x.case: [LoadVaried(names)] for x in structures}
        yield SuspectedSlip("dropped", words, (-1.0,), varied)
        yield SuspectedSlip("reversed", words, (-2.0,), varied)
        if parameters.isdisjoint(designed):
            yield SuspectedSlip("misread", words, AMOUNTS, varied, datum, unit)


def _resultants(trials: Trials) -> Iterator[_Occurrence]:
    for name, load in trials.spread_loads.items():
        words = f"the distributed load on {load.member.name}"
        moved = SuspectedSlip("resultant", f"the resultant of {words} in the wrong place")
        lumped = SuspectedSlip("resultant", f"{words} replaced by one force", LUMPED_AT)
        sag = SuspectedSlip("ordinate", f"a wrong height for the curve that {words} gives")
        yield _Occurrence(("moved", name), moved, ResultantMoved(name))
        if not isinstance(load.member.shape, Arc):
            yield _Occurrence(("lumped", name), lumped, LoadLumped(name))
            yield _Occurrence(("sag", name), sag, SagVaried(name))


def _ordinates(trials: Trials) -> Iterator[_Occurrence]:
    case = trials.case
    ordinates = _key_ordinates(case)
    candidates = _open_to_error(ordinates, case)
    for number, system in trials.systems.items():
        every = _values_in(system, ordinates)
        values = {force: value for force, value in every.items() if force in candidates}
        shape = _shape(every, case)
        is_real, setting = number == 0, _setting(number, case)
        for forces in _written_together(values):
            words = f"a wrong {described(forces[0], case.structure)} {setting}"
            if len(forces) > 1:
                words = (
                    f"one wrong value for {described_together(forces, case.structure)} {setting}"
                )
            name = is_real, shape, tuple(force.text for force in forces)
            slip = SuspectedSlip("ordinate", words)
            for force in forces:
                yield _Occurrence(name, slip, OrdinateVaried(number, force.text))
        for words, variation in _along_arcs(case, number, system):
            slip = SuspectedSlip("ordinate", f"{words} {setting}")
            yield _Occurrence((is_real, shape, words), slip, variation)


def _shape(ordinates: dict[Quantity, float], case: Case) -> Hashable:
    """A diagram is reused in any stage where it has the same shape, whatever its size.

    The 1 in a cut spring or tie is left out, so a unit load's diagram serves for a prop there.
    """
    cut = {each.text for each in case.solution.redundants if each.kind not in ("M", "T")}
    drawn = {force.text: value for force, value in ordinates.items() if force.text not in cut}
    first = next(iter(drawn.values()), 1)
    return frozenset((text, f"{value / first:.5g}") for text, value in drawn.items())


def _along_arcs(case: Case, number: System, system: ForceSystem) -> Iterator[tuple[str, Variation]]:
    """There a student has a formula, and no ordinates."""
    for beam in case.structure.beams:
        if not isinstance(beam.shape, Arc):
            continue
        if case.structure.is_grid:
            for action, noun in (("M", "bending moment"), ("T", "torque")):
                words = f"a wrong {noun} along {beam.name}"
                yield words, DiagramVaried(number, beam.name, action)
        elif system[beam]:
            yield f"a wrong lever arm along {beam.name}", BowVaried(number, beam.name)


def _written_together(values: dict[Quantity, float]) -> list[list[Quantity]]:
    """Each ordinate alone, and those of one size, which a student works out only once."""
    largest = list(values)[:_MOST_ORDINATES]
    return _alone_and_alike({x: (FAMILIES[x.kind], f"{abs(values[x]):.6g}") for x in largest})


def _alone_and_alike(likeness: Mapping[_Value, Hashable]) -> list[list[_Value]]:
    """Each by itself, and then each group of two or more that have the same likeness."""
    groups = grouped(likeness, lambda value: likeness[value]).values()
    return [*([value] for value in likeness), *(own for own in groups if len(own) > 1)]


def _key_ordinates(case: Case) -> list[Quantity]:
    """Those through which a student draws a diagram."""
    structure = case.structure
    forces: list[Quantity] = []
    for beam in structure.beams:
        forces += (at_end("M", beam, end) for end in beam.ends)
        if structure.is_grid:
            forces.append(at_end("T", beam, beam.ends[0]))
    for load in case.file.loads:
        if load.member in structure.members and load.at is not None:
            under = case.quantity(f"M({load.member}, {load.at})")
            if _is_under_a_load(under, case):
                forces.append(under)
    forces += map(axial_force, structure.ties)
    forces += (reaction_at(x, structure) for x in structure.restraints if x.stiffness is not None)
    return forces


def _open_to_error(forces: Sequence[Quantity], case: Case) -> list[Quantity]:
    solution = case.solution
    kept: list[Quantity] = []
    for force in forces:
        bump = bump_at(solution.statics, force)
        if bump is None or not bump.force(force):
            continue
        # Nobody gets the redundant's own 0 or 1 wrong, and a moment is the same across a node.
        if not any(
            bump.force(other) for other in (*solution.redundants, *kept) if _alike(other, force)
        ):
            kept.append(force)
    return kept


def _is_under_a_load(moment: Quantity, case: Case) -> bool:
    assert isinstance(moment, MemberQuantity)
    return moment.end is None and any(
        isinstance(load, PointLoad) and load.member is moment.member and load.at == moment.at
        for load in case.structure.loads
    )


def _alike(first: Quantity, second: Quantity) -> bool:
    """Of one kind and, if they are moments, at one node or at one place on a member."""
    if first.kind != second.kind:
        return False
    if isinstance(first, MemberQuantity) and isinstance(second, MemberQuantity):
        together = first.end == second.end and (first.end is not None or first.at == second.at)
        return together or first.kind != "M"
    return True


def _values_in(system: ForceSystem, forces: Iterable[Quantity]) -> dict[Quantity, float]:
    """Those that are not zero, the largest first."""
    values = {force: float(system.force(force)) for force in forces}
    least = _NEGLIGIBLE * max(map(abs, values.values()), default=0)
    ranked = sorted(values.items(), key=lambda each: -float(f"{abs(each[1]):.6g}"))
    return {force: value for force, value in ranked if abs(value) > least}


def _setting(system: System, case: Case) -> str:
    count = len(case.solution.redundants)
    if isinstance(system, str):
        return f"under {unit_load_words(case.quantity(system), case.structure)}"
    if system == 0:
        return "in the released structure" if count else "under the real loads"
    return f"in unit system {system}" if count > 1 else "in the unit system"


def _terms(trials: Trials) -> Iterator[_Occurrence]:
    for row, equation in enumerate(trials.case.solution.equations, 1):
        for column, work in enumerate(equation.works):
            if equation.rigid or 0 < column < row:
                continue
            sizes: dict[str, float] = defaultdict(float)
            for term in work.terms:
                sizes[source_of(term)[0]] += float(term.value)
            words = "a flexibility coefficient" if column else "the movement at a release"
            # A student takes terms of one value from symmetry, with any slip in them.
            for sources in _alone_and_alike({x: f"{size:.6g}" for x, size in sizes.items()}):
                slip = SuspectedSlip("arithmetic", f"a slip in the sum for {words}")
                name = row, column, tuple(sources), f"{sizes[sources[0]]:.5g}"
                for source in sources:
                    yield _Occurrence(name, slip, TermVaried(row, column, source))


def _stiffnesses(trials: Trials) -> Iterator[_Occurrence]:
    """Of each member, of those that share one, and of all the beams or all the ties."""
    structure = trials.case.structure
    for name, members in (("EI", structure.beams), ("EA", structure.ties)):
        alike = grouped(members, lambda x: str(x.EI if x.type == "beam" else x.EA)).values()
        singly = ([member] for member in members[:_MOST_ORDINATES])
        groups = {tuple(member.name for member in own) for own in (members, *alike, *singly) if own}
        for names in sorted(groups):
            words = f"every term for {listed(names)} out by one factor, as from a wrong {name}"
            slip = SuspectedSlip("stiffness", words)
            yield _Occurrence((name, names), slip, ComplianceVaried(names))
