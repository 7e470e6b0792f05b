"""A variant as a bank sets it: under a code, and with a number for every answer."""

from __future__ import annotations

import json
from collections.abc import Sequence
from fractions import Fraction

from qgen.exam.entries import drawn_again, parts_again
from qgen.exam.record import IssuedItem, IssuedVariant, StoredTemplate
from qgen.exam.schemes import IssuedSchemes
from qgen.exchange.banks.codes import code_for
from qgen.marking.expressions import values_at
from qgen.marking.scheme import Scheme
from qgen.questions.items import Item
from qgen.schemes.deriving import point_of

SENT_TO_MOODLE = ".exported-moodle"
"""A file that tells marking that a download from Moodle may not follow the papers as issued."""
_ROUND_FIGURES = (2, 3, 4, 7)
_MOST_MOVE = 0.5


def variant_code(question: int, variant: IssuedVariant) -> str:
    """Follows from the structure and its keys, so a bank cannot be marked by any others."""
    keys = [
        (item.label, item.name, item.expression or str(item.value), item.full_unit, item.convention)
        for item in variant.items
    ]
    return code_for(question, json.dumps([question, variant.structure, keys], sort_keys=True))


class Evaluated(IssuedVariant):
    """Each key that was an expression is its value, at numbers that the question states."""

    at: dict[str, float]
    in_symbols: IssuedVariant
    """With its scheme at those numbers."""


def in_numbers(
    templates: Sequence[StoredTemplate], variant: IssuedVariant, question: int
) -> IssuedVariant:
    if not any(item.expression for item in variant.items):
        return variant
    parts = parts_again(drawn_again(templates, variant), variant, question)
    items = [item for part in parts for item in part.items]
    scheme = IssuedSchemes(templates, variant, question).own
    at = _round(scheme.points[0].at if scheme else _lent(items), variant.items)
    if scheme:
        pairs = zip(scheme.words, variant.items, strict=True)
        words = [words + _values_in_words(item, at) for words, item in pairs]
        scheme = Scheme(words=words, points=[point_of(items, at)])
    in_symbols = variant.model_copy(update={"scheme": scheme})
    keys = [[_evaluated(item, at) for item in part] for part in variant.parts]
    return Evaluated.model_validate(dict(in_symbols, parts=keys, at=at, in_symbols=in_symbols))


def schemes_of(
    templates: Sequence[StoredTemplate], variant: IssuedVariant, question: int
) -> IssuedSchemes:
    solvable = variant.in_symbols if isinstance(variant, Evaluated) else variant
    return IssuedSchemes(templates, solvable, question)


def _lent(items: Sequence[Item]) -> dict[str, float]:
    return {name: float(x) for item in reversed(items) for name, x in item.case.sample.items()}


def _round(values: dict[str, float], keys: Sequence[IssuedItem]) -> dict[str, float]:
    """To the fewest figures that keep them apart, none at 1, and each key much as it was."""
    for figures in _ROUND_FIGURES:
        at = {name: float(f"{value:.{figures}g}") for name, value in values.items()}
        moves = (_value(x, at) / float(x.value) - 1 for x in keys if x.expression and x.value)
        if len({1.0, *at.values()}) > len(at) and all(abs(move) < _MOST_MOVE for move in moves):
            break
    return at


def _value(key: IssuedItem, at: dict[str, float]) -> float:
    return values_at(key.expression, key.symbols, [at])[0][0]


def _evaluated(key: IssuedItem, at: dict[str, float]) -> IssuedItem:
    if not key.expression:
        return key
    value = Fraction(f"{_value(key, at):.15g}")
    return key.model_copy(update={"value": value, "expression": "", "symbols": ()})


def _values_in_words(item: IssuedItem, at: dict[str, float]) -> str:
    values = ", ".join(f"{name} = {at[name]:.7g}" for name in item.symbols)
    return f", with {values}" if values else ""
