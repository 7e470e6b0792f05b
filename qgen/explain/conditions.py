"""The condition of a design part, in words or in symbols, with the signs of the paper."""

from __future__ import annotations

from qgen.analysis.derived import dimension_of
from qgen.document import maths
from qgen.document.blocks import Text, joined, phrase
from qgen.document.maths import Math, Row, row
from qgen.document.notation import tex
from qgen.exact.number import Number
from qgen.exact.parsing import Call, Constant, Name, Operation, Tree, WithUnit
from qgen.exact.trees import CHOICES, FUNCTIONS, comparisons, names_in, other_calls
from qgen.exact.units import Dimension
from qgen.explain.description import directed
from qgen.explain.expressions import named
from qgen.explain.notation import symbol
from qgen.explain.numbers import datum, has_symbols
from qgen.explain.wording import described
from qgen.questions.case import Case
from qgen.questions.conventions import paper_sign, senses_asked, usual_unit
from qgen.questions.design import Design

_RELATIONS = {"=": "=", "==": "=", "<": "<", "<=": "≤", ">": ">", ">=": "≥", "!=": "≠"}
_LIMITS = {"<": "at most", "<=": "at most", ">": "at least", ">=": "at least"}
_RANKS = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
_ALONE = 4


def condition_words(design: Design, case: Case) -> Text:
    """`case` has the unknown as a symbol."""
    in_symbols: list[Call] = []

    def words(tree: Tree) -> Text:
        if isinstance(tree, Operation) and tree.sign in ("and", "or"):
            sides = [
                ["(", words(side), ")"] if _joins(side) not in (None, tree.sign) else words(side)
                for side in (tree.left, tree.right)
            ]
            return [sides[0], f" {tree.sign} ", sides[1]]
        (comparison,) = comparisons(tree)
        if simple := _in_words(comparison, design, case):
            return simple
        in_symbols.extend(other_calls(comparison))
        return comparison_maths(comparison, case)

    stated = words(design.condition)
    legend = []
    for asked in map(case.named_by, dict.fromkeys(in_symbols)):
        sense = f" ({ways[0]} positive)" if (ways := senses_asked(asked)) else ""
        meaning = described(asked, case.structure) + sense
        legend.append(phrase("#1 is the #2", symbol(asked, case.structure), meaning))
    return phrase("#1, where #2", stated, joined(legend)) if legend else stated


def _joins(tree: Tree) -> str | None:
    return tree.sign if isinstance(tree, Operation) and tree.sign in ("and", "or") else None


def _in_words(comparison: Operation, design: Design, case: Case) -> Text | None:
    """For a quantity that equals a plain value, or whose size is limited by one."""
    left = comparison.left
    unsigned = isinstance(left, Call) and left.name == "abs"
    call = left.arguments[0] if isinstance(left, Call) and unsigned else left
    if other_calls(comparison) != [call] or not isinstance(call, Call):
        return None
    asked, value = case.named_by(call), case.scope.evaluate(comparison.right).value
    subject, ways = f"the {described(asked, case.structure)}", senses_asked(asked)
    unit = usual_unit(dimension_of(design.result.solution, design.result.named_by(call)))
    if comparison.sign in _LIMITS and (unsigned or not ways):
        size = ", of either sign," * unsigned
        return [f"{subject}{size} is {_LIMITS[comparison.sign]} ", datum(value, unit)]
    if comparison.sign not in ("=", "==") or unsigned:
        return None
    on_paper = value * paper_sign(asked)
    if ways and value:
        return [f"{subject} is ", directed(on_paper, unit, (f"({ways[0]})", f"({ways[1]})"))]
    return [f"{subject} is ", datum(value, unit) if value else "zero"]


def comparison_maths(comparison: Operation, case: Case) -> Math:
    left, right = (_printed(side, case)[0] for side in (comparison.left, comparison.right))
    left = _negated(left) if drops_a_minus(comparison, case) else left
    return row(left, maths.Sign(_RELATIONS[comparison.sign]), right)


def drops_a_minus(comparison: Operation, case: Case) -> bool:
    """Whether it would read −x = 0, because the paper measures x the other way."""
    left, right = (_printed(side, case)[0] for side in (comparison.left, comparison.right))
    lone = left.items[0] == maths.MINUS and not maths.is_a_sum(left)
    return lone and comparison.sign in ("=", "==") and maths.plain(right).split()[0] == "0"


def formula_maths(tree: Tree) -> Math:
    """An expression in the author's own names."""
    return _printed(tree, None)[0]


def _printed(tree: Tree, case: Case | None) -> tuple[Row, int]:
    """With how tightly it binds. Given a `case`, whatever is known is worked out."""
    if case is not None and not other_calls(tree):
        value, dimension = case.scope.evaluate(tree)
        if not (has_symbols(value) and names_in(tree) and isinstance(tree, Call)):
            return _amount(value, dimension if isinstance(dimension, Dimension) else None)
    match tree:
        case Constant(value):
            return _amount(value, None)
        case Name(name):
            return row(named(name)), _ALONE
        case WithUnit(amount, unit):
            factor, _ = _amount(unit.size, unit.dimension)
            return row(_within(amount, case, 2), maths.TIMES, factor), 2
        case Operation(sign, left, right):
            return _operation(sign, left, right, case), _RANKS[sign]
    if case is None or tree.name in (*FUNCTIONS, *CHOICES):
        return _function(tree, case), _ALONE
    asked = case.named_by(tree)
    letter = row(symbol(asked, case.structure))
    return (letter, _ALONE) if paper_sign(asked) == 1 else (_negated(letter), 2)


def _amount(value: Number, dimension: Dimension | None) -> tuple[Row, int]:
    shown = datum(value, "" if dimension is None else usual_unit(dimension))
    return shown, 1 if maths.is_a_sum(shown) else 2 + 2 * (len(shown.items) == 1)


def _within(tree: Tree, case: Case | None, rank: int) -> Row:
    shown, own = _printed(tree, case)
    return maths.bracketed(shown) if own < rank else shown


def _negated(shown: Row) -> Row:
    """Of a single term."""
    return row(*shown.items[1:]) if shown.items[0] == maths.MINUS else row(maths.MINUS, shown)


def _operation(sign: str, left: Tree, right: Tree, case: Case | None) -> Row:
    if sign == "^":
        base = _within(left, case, _ALONE)
        return row(maths.Script(base, above=_printed(right, case)[0]))
    first = _within(left, case, _RANKS[sign])
    second = _within(right, case, {"+": 1, "/": 3}.get(sign, 2))
    if sign in "+-":
        return maths.summed([first, second if sign == "+" else _negated(second)])
    if second.items[0] == maths.MINUS:
        first, second = _negated(first), _negated(second)
    if sign == "/":
        return row(first, maths.Sign("/"), second)
    if first.items[-1:] == (maths.Digits("1"),) and maths.plain(first) in ("1", "−1"):
        return row(*first.items[:-1], second)
    return row(
        first, maths.TIMES if isinstance(second.items[0], maths.Digits) else maths.THIN, second
    )


def _function(call: Call, case: Case | None) -> Row:
    first, *rest = (_printed(each, case)[0] for each in call.arguments)
    if call.name == "sqrt":
        return row(maths.Root(first))
    if call.name == "abs":
        one_term = not maths.is_a_sum(first)
        return maths.bracketed(
            _negated(first) if one_term and first.items[0] == maths.MINUS else first, "||"
        )
    inside = row(first, *(tex(",#1", each) for each in rest))
    return row(maths.Function(call.name), maths.bracketed(inside))
