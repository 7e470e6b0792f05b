"""The symbols for quantities and for systems of forces."""

from __future__ import annotations

from collections.abc import Sequence

from qgen.document import maths
from qgen.document.maths import Math, Script, row
from qgen.document.notation import tex
from qgen.exact.sampling import CURRENT
from qgen.explain import expressions
from qgen.explain.numbers import on_figure
from qgen.explain.wording import NAMES, node_says_enough
from qgen.questions.design import Design
from qgen.structure.derived import Askable, Degree, Flexibility, Stress, SystemForce
from qgen.structure.model import Structure
from qgen.structure.quantities import EXTREMES, NodeQuantity, Quantity

_TIES = (("N", "bar"), ("N", "cable"))


def symbol(asked: Askable | Design, structure: Structure) -> Math:
    match asked:
        case Design():
            return expressions.named(asked.name)
        case Degree():
            return maths.Word("degree")
        case Flexibility(_, row_number, column):
            return delta(row_number, column)
        case SystemForce(_, force, system):
            index = system if isinstance(system, int) else None
            first, *rest = row(symbol(force, structure)).items
            assert isinstance(first, Script) and isinstance(first.base, maths.Letter)
            own = in_system(first.base.character, index)
            own = own if isinstance(own, Script) else Script(own)
            return row(Script(own.base, first.below, own.above), *rest)
        case Stress(_, member, bending, at):
            below = tex("b,#1" if bending else "#1", maths.name(member.name))
            place = () if at is None else (maths.bracketed(on_figure(at)),)
            return row(Script(maths.Letter("σ"), below), *place)
    return _quantity_symbol(asked, structure)


def _quantity_symbol(quantity: Quantity, structure: Structure) -> Math:
    (letter,) = tex(NAMES[quantity.kind][1]).items
    letter = letter if isinstance(letter, Script) else Script(letter)
    after: tuple[Math, ...] = ()
    if isinstance(quantity, NodeQuantity):
        names = [quantity.node]
    elif quantity.end is not None and node_says_enough(quantity, structure):
        names = [quantity.end]
    elif quantity.kind in EXTREMES or (quantity.kind, quantity.member.type) in _TIES:
        names = [quantity.member.name]
    elif quantity.end is None:
        names, after = [quantity.member.name], (maths.bracketed(on_figure(quantity.at)),)
    else:
        names = [quantity.end, quantity.member.name]
    below = [*filter(None, [letter.below]), *map(maths.name, names)]
    commas = (each for name in below for each in (maths.Sign(","), name))
    return row(Script(letter.base, row(*list(commas)[1:])), *after)


def redundant_symbol(below: str = "") -> Math:
    """α, unless the question has a symbol of that name, as for thermal expansion."""
    taken = {*sample.values} if (sample := CURRENT.get()) else set()
    letter = maths.Letter("X" if any(name.startswith(("alpha", "α")) for name in taken) else "α")
    return Script(letter, maths.name(below)) if below else letter


def redundant_symbols(count: int) -> list[Math]:
    return [redundant_symbol(str(n) * (count > 1)) for n in range(1, count + 1)]


def compatibility_rule(redundants: int) -> Math:
    if redundants == 1:
        return tex(r"\delta_{10}+#1\,\delta_{11}=0", redundant_symbol())
    return tex(r"\delta_{i0}+\sum_j\delta_{ij}#1=0", redundant_symbol("j"))


def delta(i: int, j: int) -> Math:
    return tex(rf"\delta_{{{i}{',' * (max(i, j) > 9)}{j}}}")


def superposed(first: Math, others: Sequence[Math]) -> Math:
    """Such as M⁰ + α₁m¹ + α₂m²."""
    pairs = zip(redundant_symbols(len(others)), others, strict=True)
    return maths.summed([first, *(maths.row(*pair) for pair in pairs)])


def in_system(letter: str, index: int | None) -> Math:
    """M⁰ in the released structure, m¹ in a unit system, and plain m under the unit load."""
    if index is None:
        return maths.Letter(letter.lower())
    return Script(maths.Letter(letter.lower() if index else letter), above=maths.Digits(str(index)))
