"""The answers that each likely mistake gives in one structure."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from qgen.analysis.work import Term
from qgen.errors import listed
from qgen.explain.wording import described
from qgen.marking.scheme import Mistake
from qgen.questions.design import Design
from qgen.schemes.coefficients import from_the_table, misreadings
from qgen.schemes.entries import FINAL, Entry, short
from qgen.schemes.reworking import Factors, Reworking
from qgen.schemes.slips import Slip, grouped, slips_in
from qgen.schemes.table_entries import misread_entries
from qgen.schemes.virtual_systems import Array, Releases
from qgen.structure.derived import Askable, SumTerm
from qgen.structure.model import Structure
from qgen.structure.quantities import FAMILIES, MemberQuantity, NodeQuantity, Quantity

_MOST_SLIPS, _MOST_RELEASES = 90, 6
_UNCHANGED, _ZERO = 2e-4, 1e-6


def mistakes_in(
    reworking: Reworking, entries: Sequence[Entry], releases: Releases | None
) -> Iterator[Mistake]:
    """`entries` are those asked of this structure, apart from any design."""
    equations = reworking.compatibility_terms()
    sums = grouped(entries, lambda entry: _sum_of(entry).text)  # a movement, with its terms
    own = {text: reworking.movement_terms(_sum_of(alike[0])) for text, alike in sums.items()}
    everything = [*equations, *(term for terms in own.values() for term in terms)]
    if equations:
        for slip in likely_slips(reworking, everything, tabled=equations):
            if (redundants := reworking.redundants(slip.factors)) is not None:
                yield _made(slip, _values(reworking, entries, redundants, slip.factors))
    for text, terms in own.items():  # only in its own sum, after the right redundants
        for slip in likely_slips(reworking, terms, tabled=terms):
            values = _values(reworking, sums[text], reworking.true_redundants, slip.factors)
            yield _made(slip, values)
    if releases:
        yield from _released(reworking, entries, releases)


def likely_slips(
    reworking: Reworking, terms: Sequence[Term], tabled: Sequence[Term] = ()
) -> Iterator[Slip]:
    """Each that changes something, once."""
    solution, seen = reworking.solution, set[object]()
    cut = (each.member for each in solution.redundants if isinstance(each, MemberQuantity))
    throughout = misread_entries(from_the_table(terms))
    slips = [*slips_in(terms, solution.structure, cut), *throughout, *misreadings(tabled)]
    for slip in islice(sorted(slips, key=lambda slip: slip.one_of_many), _MOST_SLIPS):
        changes = frozenset(each for each in slip.factors.items() if each[1] != 1)
        if changes and changes not in seen:
            seen.add(changes)
            yield slip


def telling(values: Iterable[tuple[Entry, float]]) -> dict[int, float]:
    """Those that are not the key. A zero could be anybody's guess, so only a term's is kept."""
    return {
        entry.place: short(value)
        for entry, value in values
        if (_ZERO * abs(entry.key) < abs(value) < np.inf or _is_left_out(entry, value))
        and abs(value - entry.key) > _UNCHANGED * (abs(entry.key) or np.inf)
    }


def _is_left_out(entry: Entry, value: float) -> bool:
    return isinstance(entry.item.asked, SumTerm) and not value


def distinct(mistakes: Iterable[Mistake]) -> list[Mistake]:
    """Without any that says no more than an earlier one."""
    kept: list[Mistake] = []
    for mistake in sorted(mistakes, key=lambda each: each.one_of_many):
        if not any(mistake.values.items() <= other.values.items() for other in kept):
            kept += [mistake] if mistake.values else []
    return kept


def _made(slip: Slip, values: dict[int, float]) -> Mistake:
    return Mistake(slip.kind, slip.detail, slip.one_of_many, values)


def _values(
    reworking: Reworking, entries: Sequence[Entry], redundants: Array, factors: Factors
) -> dict[int, float]:
    return telling((x, x.factor * reworking.value(_asked(x), redundants, factors)) for x in entries)


def _released(
    reworking: Reworking, entries: Sequence[Entry], releases: Releases
) -> Iterator[Mistake]:
    """By the solution's own releases, by the forces that are asked for, or by other usual ones."""
    solution = reworking.solution
    asked = [
        each.force.quantity.text for each in entries if each.force and each.force.system == FINAL
    ]
    states = list(releases.zeroing(solution.released))

    def rank(choice: list[int]) -> tuple[bool, bool]:
        names = {releases.forces[n].text for n in choice}
        return choice != releases.choices[0], not names <= {*asked[: len(names)]}

    usual = [
        (choice, redundants)
        for choice, redundants in states
        if not all(rank(choice))
        or all(
            _is_usual(releases.forces[n], solution.structure) or releases.forces[n].text in asked
            for n in choice
        )
    ]
    for choice, redundants in sorted(usual, key=lambda each: rank(each[0]))[:_MOST_RELEASES]:
        names = listed(f"the {described(releases.forces[n], solution.structure)}" for n in choice)
        slip = Slip("released", names, {}, all(rank(choice)))
        yield _made(slip, _values(reworking, entries, redundants, {}))


def _is_usual(force: Quantity, structure: Structure) -> bool:
    """A prop, a fixing moment, a moment over a support, a cable or a diagonal."""
    if isinstance(force, NodeQuantity):
        lone = len(structure.supports[force.node].restraints) == 1
        return lone or FAMILIES[force.kind] == "moment"
    member = force.member
    if member.type == "beam":
        return force.end in structure.supports
    return member.type == "cable" or all(member.shape.chord)


def _asked(entry: Entry) -> Askable:
    assert not isinstance(entry.item.asked, Design)
    return entry.item.asked


def _sum_of(entry: Entry) -> Askable:
    """What it asks or, if that is a term, the whole sum."""
    asked = _asked(entry)
    return asked.total if isinstance(asked, SumTerm) else asked
