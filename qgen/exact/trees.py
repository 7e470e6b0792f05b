"""What can be read from the shape of an expression or a condition, without its values."""

from __future__ import annotations

from collections.abc import Callable

from qgen.errors import InputError
from qgen.exact.parsing import COMPARISONS, Call, Name, Operation, Tree, WithUnit

FUNCTIONS = ("sqrt", "sin", "cos", "tan", "abs")
CHOICES = {"max": 1, "min": -1}
_SIGNS_THAT_PASS = {"<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1], "!=": [-1, 1]}


def is_true(condition: Tree, sign_of_gap: Callable[[Operation], int]) -> bool:
    match condition:
        case Operation("and", left, right):
            return is_true(left, sign_of_gap) and is_true(right, sign_of_gap)
        case Operation("or", left, right):
            return is_true(left, sign_of_gap) or is_true(right, sign_of_gap)
    (comparison,) = comparisons(condition)
    return sign_of_gap(comparison) in _SIGNS_THAT_PASS.get(comparison.sign, [0])


def comparisons(condition: Tree) -> list[Operation]:
    match condition:
        case Operation("and" | "or", left, right):
            return comparisons(left) + comparisons(right)
        case Operation(operator, _, _) if operator in COMPARISONS:
            return [condition]
    raise InputError("a condition needs a comparison, as in 'abs(dy(B)) < L/150'.")


def other_calls(tree: Tree) -> list[Call]:
    """The calls that are not to built-in functions."""
    match tree:
        case Operation(_, left, right):
            return other_calls(left) + other_calls(right)
        case WithUnit(amount, _):
            return other_calls(amount)
        case Call(name, arguments) if name in (*FUNCTIONS, *CHOICES):
            return [call for each in arguments for call in other_calls(each)]
    return [tree] if isinstance(tree, Call) else []


def names_in(tree: Tree) -> set[str]:
    match tree:
        case Name(name):
            return {name}
        case Operation(_, left, right):
            return names_in(left) | names_in(right)
        case WithUnit(amount, _):
            return names_in(amount)
        case Call(_, arguments):
            return set().union(*map(names_in, arguments))
    return set()
