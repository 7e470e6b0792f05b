"""The sign of an exact number, which symbols may leave open."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_mpoly

from qgen.errors import InputError
from qgen.exact.number import Exact, Number, is_symbolic
from qgen.exact.ring import Ring, joined
from qgen.exact.sampling import CURRENT
from qgen.exact.terms import symbolic_terms

_POSITIVE_KINDS = {"symbol", "sqrt", "power"}


def known_sign(x: Number, positive: Sequence[Number] = ()) -> int | None:
    """1, 0 or -1 if that holds for all positive symbols that make `positive` so, else None."""
    if isinstance(x, fmpq):
        return 0 if not x else 1 if x.p > 0 else -1
    if not is_symbolic(x):
        return 1 if x.ring.enclose(x.top, x.bottom, bits=2) > 0 else -1
    if (sample := CURRENT.get()) and sample.decisions is not None:
        sample.decisions.append(x)
        return 1 if float(x) > 0 else -1
    result = 1
    for polynomial in (x.top, x.bottom):
        found = _common_sign(x.ring, polynomial) or _sign_of_factors(x.ring, polynomial, positive)
        if found is None:
            return None
        result *= found
    return result


def sign(x: Number, positive: Sequence[Number] = ()) -> int:
    found = known_sign(x, positive)
    if found is None:
        raise InputError(
            f"the sign of {x} depends on the values of the symbols. Give them values, or name "
            "the gaps in place of the totals (a and a + b, not a and L)."
        )
    return found


def absolute(x: Number, positive: Sequence[Number] = ()) -> Number:
    return x * sign(x, positive)


def _common_sign(ring: Ring, polynomial: fmpq_mpoly) -> int | None:
    """The sign shared by the numerical coefficients of all its symbolic terms."""
    terms = symbolic_terms(ring, polynomial)
    if any(a.kind not in _POSITIVE_KINDS and n % 2 for t in terms for a, n in t.powers.items()):
        return None
    signs = {known_sign(term.coefficient) for term in terms}
    return signs.pop() if len(signs) == 1 else None


def _sign_of_factors(ring: Ring, polynomial: fmpq_mpoly, positive: Sequence[Number]) -> int | None:
    content, factors = polynomial.factor()
    result = 1 if content > 0 else -1
    for factor, power in factors:
        if power % 2:
            found = _common_sign(ring, factor) or _sign_from_facts(ring, factor, positive)
            if found is None:
                return None
            result *= found
    return result


def _sign_from_facts(ring: Ring, polynomial: fmpq_mpoly, positive: Sequence[Number]) -> int | None:
    """Tries to write it as a multiple of one positive fact, plus a rest of the same sign."""
    for fact in positive:
        if not isinstance(fact, Exact) or not fact.bottom.is_one():
            continue
        both = joined(ring, fact.ring)
        asked, known = both.lift(polynomial, ring), both.lift(fact.top, fact.ring)
        coefficients = asked.to_dict()
        for powers, coefficient in known.terms():
            if powers in coefficients:
                multiple = coefficients[powers] / coefficient
                rest, found = asked - multiple * known, known_sign(multiple)
                if rest.is_zero() or _common_sign(both, rest) == found:
                    return found
    return None
