"""A polynomial as a sum of products of symbols, each with a numerical coefficient."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from qgen.exact.number import ONE, Number, of_atom, ratio
from qgen.exact.ring import Atom, Ring


class Term(NamedTuple):
    coefficient: Number
    powers: dict[Atom, int]


def symbolic_terms(ring: Ring, polynomial: fmpq_mpoly) -> list[Term]:
    groups: dict[tuple[tuple[Atom, int], ...], dict[tuple[int, ...], fmpq]] = defaultdict(dict)
    for powers, coefficient in polynomial.terms():
        pairs = list(zip(ring.atoms, map(int, powers), strict=True))
        symbolic = tuple((atom, n) for atom, n in pairs if atom.symbolic and n)
        groups[symbolic][tuple(0 if atom.symbolic else n for atom, n in pairs)] = coefficient
    return [
        Term(ratio(ring, ring.context.from_dict(numerical), ring.one), dict(symbolic))
        for symbolic, numerical in groups.items()
    ]


def monomial(powers: Mapping[Atom, int]) -> Number:
    product: Number = ONE
    for atom, power in powers.items():
        product = product * of_atom(atom) ** power
    return product
