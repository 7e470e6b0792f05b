"""Atoms (√2, π, a symbol, cos 1) and the polynomial rings that they generate."""

from __future__ import annotations

import threading
import zlib
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Literal

from flint import arb, ctx, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

if TYPE_CHECKING:
    from qgen.exact.number import Number
    from qgen.exact.sampling import Sample

AtomKind = Literal[
    "symbol", "unknown", "pi", "sqrt", "cos", "sin", "atan2", "power", "approximate", "folded"
]

# FLINT's working precision is one setting for the whole process.
_PRECISION_LOCK = threading.RLock()


@dataclass(frozen=True)
class Atom:
    """An irrational or symbolic value that polynomials treat as a variable."""

    text: str
    kind: AtomKind = field(compare=False)
    arguments: tuple[Number, ...] = field(default=(), compare=False)
    square: Number | None = field(default=None, compare=False)
    """What its square reduces to: a polynomial in shallower atoms."""
    depth: int = field(default=0, compare=False)
    symbolic: bool = field(default=False, compare=False)
    independent: bool = field(default=False, compare=False)
    """No identity but `square` ties it to other independent atoms."""
    written: int = field(default=1, compare=False)
    """How many terms it has when written out."""

    @property
    def name(self) -> str:
        """Of a symbol or an unknown."""
        return self.text.removeprefix("?")

    def with_dependencies(self) -> frozenset[Atom]:
        """This atom and all that reducing its square can bring in."""
        inner = [] if self.square is None or isinstance(self.square, fmpq) else self.square.atoms()
        return frozenset([self]).union(*(atom.with_dependencies() for atom in inner))

    def ball(self, sample: Sample | None) -> arb:
        """An enclosure at the working precision. With no sample, symbols take arbitrary values."""
        if self.kind in ("symbol", "unknown"):
            if sample and self.name in sample.values:
                return arb(sample.values[self.name])
            return arb(1 + fmpq(zlib.crc32(self.text.encode()), 2**32 + 15))
        if self.kind == "pi":
            return arb.pi()
        first, *rest = (arb(x) if isinstance(x, fmpq) else x.ball(sample) for x in self.arguments)
        match self.kind:
            case "sqrt":
                return first.sqrt()
            case "cos":
                return first.cos()
            case "sin":
                return first.sin()
            case "atan2":
                return arb.atan2(first, rest[0])
            case "power":
                return first ** rest[0]
        return first


class Ring:
    """Polynomials with rational coefficients in a fixed set of atoms."""

    def __init__(self, atoms: frozenset[Atom]) -> None:
        self.members = atoms
        # Deepest first, so that a square is the leading term of its relation.
        self.atoms = tuple(sorted(atoms, key=lambda atom: (-atom.depth, atom.text)))
        self.context = fmpq_mpoly_ctx.get(("x", len(atoms)), "lex")
        self.generators = self.context.gens()
        self.one = self.context.constant(1)
        self.symbolic = any(atom.symbolic for atom in atoms)
        self.independent = all(atom.independent for atom in atoms)
        self.place = {atom: place for place, atom in enumerate(self.atoms)}
        self.folded = [place for place, atom in enumerate(self.atoms) if atom.kind == "folded"]
        self._balls: dict[tuple[object, int], list[arb]] = {}
        self.relations: dict[int, fmpq_mpoly] = {}
        for place, atom in enumerate(self.atoms):
            if (square := atom.square) is not None:
                value = square if isinstance(square, fmpq) else self.lift(square.top, square.ring)
                self.relations[place] = self.generators[place] ** 2 - value

    def generator(self, atom: Atom) -> fmpq_mpoly:
        return self.generators[self.place[atom]]

    def lift(self, polynomial: fmpq_mpoly, source: Ring) -> fmpq_mpoly:
        """The same polynomial, moved here from another ring."""
        if source is self:
            return polynomial
        if polynomial.is_one():
            return self.one
        places = _places(source, self)
        if len(source.atoms) == len(self.atoms):
            # Rings of one size share a context, and FLINT then ignores the mapping.
            images = (self.generators[int(places.get(n, 0))] for n in range(len(self.atoms)))
            return polynomial.compose(*images)
        return polynomial.project_to_context(self.context, places)

    def reduce(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """Replaces the square of each atom that has one."""
        if not self.relations or polynomial.total_degree() < 2:
            return polynomial
        for relation in self.relations.values():
            polynomial %= relation
        return polynomial

    def ball(self, polynomial: fmpq_mpoly, sample: Sample | None = None) -> arb:
        known, key = sample.balls if sample and self.symbolic else self._balls, (self, ctx.prec)
        if key not in known:
            known[key] = [atom.ball(sample) for atom in self.atoms]
        balls, total = known[key], arb(0)
        for powers, coefficient in zip(polynomial.monoms(), polynomial.coeffs(), strict=True):
            term = arb(coefficient)
            for place, power in enumerate(powers):
                if power:
                    term *= balls[place] if power == 1 else balls[place] ** power
            total += term
        return total

    def enclose(
        self, top: fmpq_mpoly, bottom: fmpq_mpoly, bits: int = 60, sample: Sample | None = None
    ) -> arb:
        """A ratio to `bits` of accuracy, or as a ball about zero if 8,000 bits cannot part them.

        A sample is only drawn or searched at, and gets fewer bits.
        """
        with _PRECISION_LOCK:
            usual = ctx.prec
            try:  # `ctx.workprec` would take as long as the sums themselves
                for precision in (128, 384) if sample else (128, 512, 8192):
                    ctx.prec = precision
                    value = self.ball(top, sample)
                    if not bottom.is_one():
                        value /= self.ball(bottom, sample)
                    if value.rel_accuracy_bits() >= bits:
                        break
            finally:
                ctx.prec = usual
        return value

    def vanishes(self, polynomial: fmpq_mpoly) -> bool:
        """Whether it is zero, if only by an identity that the ring does not know."""
        if self.independent or polynomial.is_constant():
            return polynomial.is_zero()
        value = self.enclose(polynomial, self.one, bits=2)
        return value.is_finite() and value.contains(0)


@lru_cache(maxsize=1024)
def ring_of(atoms: frozenset[Atom]) -> Ring:
    return Ring(atoms)


@lru_cache(maxsize=4096)
def joined(first: Ring, second: Ring) -> Ring:
    return ring_of(first.members | second.members)


@lru_cache(maxsize=4096)
def _places(source: Ring, target: Ring) -> dict[int | str, int | str]:
    return {place: target.place[a] for a, place in source.place.items() if a in target.place}
