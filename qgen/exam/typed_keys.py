"""An answer in symbols as the text that the record stores and the marker reads."""

from __future__ import annotations

import math
from contextlib import suppress

from flint import fmpq_mpoly

from qgen.errors import InputError
from qgen.exact.number import Exact
from qgen.exact.terms import symbolic_terms
from qgen.marking.expressions import read_expression
from qgen.questions.items import Item

_LONGEST_EXACT = 80
_FIGURES = 12


def typed_key(item: Item) -> str:
    """Exact if that is short, and otherwise with decimal coefficients. It must read back true."""
    from qgen.exact.export import sympy_text  # SymPy is slow to load

    value = item.value
    assert isinstance(value, Exact)
    exact = sympy_text(value, spell_reserved=False)
    rounded = _with_decimals(value)
    for text in (exact, rounded) if len(exact) <= _LONGEST_EXACT else (rounded, exact):
        with suppress(InputError), item.case.in_numbers():
            if math.isclose(float(read_expression(text, item.symbols)), float(value), rel_tol=1e-7):
                return text
    raise InputError(
        f"{item.asked.text} is too involved for a student to write in symbols. Give values to "
        "some of them."
    )


def _with_decimals(x: Exact) -> str:
    scale = float(symbolic_terms(x.ring, x.bottom)[0].coefficient)

    def written(polynomial: fmpq_mpoly) -> str:
        terms = []
        for coefficient, powers in symbolic_terms(x.ring, polynomial):
            factors = [atom.text + f"**{n}" * (n > 1) for atom, n in powers.items()]
            number = f"{float(coefficient) / scale:.{_FIGURES}g}"
            terms.append("*".join([number] * (number != "1" or not factors) + factors))
        return " + ".join(terms).replace("+ -", "- ")

    top, bottom = written(x.top), written(x.bottom)
    return top if bottom == "1" else f"({top})/({bottom})"
