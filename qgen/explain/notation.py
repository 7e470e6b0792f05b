"""The symbols for quantities and for systems of forces."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from qgen.analysis.runs import run_together
from qgen.analysis.solution import Solution
from qgen.analysis.work import Term, Work
from qgen.document import maths
from qgen.document.maths import Math, Script, row
from qgen.document.notation import tex
from qgen.exact.sampling import CURRENT
from qgen.explain import expressions
from qgen.explain.numbers import on_figure
from qgen.explain.style import style
from qgen.explain.wording import NAMES, node_says_enough
from qgen.questions.design import Design
from qgen.questions.items import Item
from qgen.structure.derived import Askable, Degree, Flexibility, Stress, SumTerm, SystemForce
from qgen.structure.model import Structure
from qgen.structure.quantities import EXTREMES, NodeQuantity, Quantity

System = int | str | None
"""0 for the released structure, a unit system's number or letter, or None for a unit load."""
FINAL: System = -1
"""The real structure, with every redundant at its value."""

_TIES = (("N", "bar"), ("N", "cable"))


@dataclass(frozen=True)
class Sum:
    """A named sum of the work of a virtual system on a real one."""

    name: Math
    work: Work
    real: System
    virtual: System
    in_fractions: bool = False

    @staticmethod
    def of(
        name: Math, work: Work, real: System, virtual: System, apart: Sequence[Term] = ()
    ) -> Sum:
        return Sum(name, run_together(work, apart), real, virtual)

    def product(self, letter: str) -> Math:
        return product_of(letter, self.real, self.virtual)


def loaded(solution: Solution) -> System:
    """The system that carries the loads, which is the real one if nothing is released."""
    return 0 if solution.redundants else FINAL


def symbol(asked: Askable | Design, structure: Structure) -> Math:
    match asked:
        case Design():
            return expressions.named(asked.name)
        case Degree():
            return maths.Word("degree")
        case Flexibility(_, row_number, column):
            return delta(row_number, column)
        case SumTerm(_, whole, where, action):
            first, *rest = maths.items_of(symbol(whole, structure))
            assert isinstance(first, Script)
            above = tex(f"#1,{action}", maths.name(where)) if action else maths.name(where)
            return row(Script(first.base, first.below, above), *rest)
        case SystemForce(_, force, system):
            return symbol_in(force, system if isinstance(system, int) else None, structure)
        case Stress(_, member, bending, at):
            below = tex("b,#1" if bending else "#1", maths.name(member.name))
            place = () if at is None else (maths.bracketed(on_figure(at)),)
            return row(Script(maths.Letter("σ"), below), *place)
    return _quantity_symbol(asked, structure)


def item_symbol(item: Item) -> Math:
    if item.in_mechanism:
        return Script(maths.Letter("δ"), maths.name(item.moved_node))
    return symbol(item.asked, item.case.structure)


def symbol_in(force: Quantity, index: System, structure: Structure) -> Math:
    """A force's symbol, in one of the systems."""
    first, *rest = maths.items_of(_quantity_symbol(force, structure))
    assert isinstance(first, Script) and isinstance(first.base, maths.Letter)
    *prefix, own = maths.items_of(in_system(first.base.character, index))
    own = own if isinstance(own, Script) else Script(own)
    return row(*prefix, Script(own.base, first.below, own.above), *rest)


def _quantity_symbol(quantity: Quantity, structure: Structure) -> Math:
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
    return row(_subscripted(NAMES[quantity.kind][1], *names), *after)


@lru_cache(maxsize=1024)
def _subscripted(source: str, *names: str) -> Math:
    (letter,) = tex(source).items
    letter = letter if isinstance(letter, Script) else Script(letter)
    below = [*filter(None, [letter.below]), *map(maths.name, names)]
    commas = (each for name in below for each in (maths.Sign(","), name))
    return Script(letter.base, row(*list(commas)[1:]))


def free_letters(*options: str) -> str:
    """The first option in which no letter is one of the question's own symbols."""
    if (sample := CURRENT.get()) is None:
        return options[0]
    taken = {maths.plain(expressions.named(name)).partition("_")[0] for name in sample.values}
    return next((each for each in options if not taken.intersection(each)), options[0])


def redundant_symbol(below: str = "") -> Math:
    letter = maths.Letter(free_letters(style().redundant, "X", "α", "Z"))
    return Script(letter, maths.name(below)) if below else letter


def extension() -> Math:
    return maths.Letter(free_letters("e", "λ"))


def free_turn() -> Math:
    return maths.Letter(free_letters("ψ", "β"))


def support_shift() -> Math:
    return tex(r"\Delta_s")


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


def superposed_in(letter: str, redundants: int) -> Math:
    first, *others = (in_system(letter, n) for n in range(redundants + 1))
    return superposed(first, [row(maths.THIN, each) for each in others])


def in_system(letter: str, index: System) -> Math:
    """M⁰ in the released structure, m¹ or δM¹ in a unit system, and m or δM under a unit load."""
    prefixed = index not in (0, FINAL) and style().unit_system == "δM"
    own = maths.Letter(letter if prefixed or index in (0, FINAL) else letter.lower())
    marked = own if index in (None, FINAL) else Script(own, above=maths.name(str(index)))
    return row(maths.Letter("δ"), marked) if prefixed else marked


def product_of(letter: str, real: System, virtual: System) -> Math:
    if real == virtual:
        return tex("(#1)^2", in_system(letter, real))
    gap = [maths.THIN] * (style().unit_system == "δM")
    return row(in_system(letter, real), *gap, in_system(letter, virtual))
