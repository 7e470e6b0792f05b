"""A variant as a bank sets it: under a code, and with a number for every answer."""

from __future__ import annotations

import json
from collections.abc import Sequence
from fractions import Fraction

from qgen.exact.number import is_symbolic
from qgen.exam.entries import drawn_again, parts_again
from qgen.exam.exporting.stated_values import Values, stated_values, value_at
from qgen.exam.record import IssuedItem, IssuedVariant, StoredTemplate
from qgen.exam.schemes import UNWORKABLE, IssuedSchemes
from qgen.exchange.banks.codes import code_for
from qgen.marking.scheme import EDITION, Scheme
from qgen.questions.items import Item, dimension_asked
from qgen.questions.symbols import data_of
from qgen.schemes.deriving import point_of

SENT_TO_MOODLE = ".exported-moodle"
"""A file that tells marking that a download from Moodle may not follow the papers as issued."""


def variant_code(question: int, variant: IssuedVariant) -> str:
    """Follows from the structure and its keys, so a bank cannot be marked by any others."""
    keys = [
        (item.label, item.name, item.expression or str(item.value), item.full_unit, item.convention)
        for item in variant.items
    ]
    content = question, variant.structure, keys, stated_values(variant)
    return code_for(question, json.dumps(content, sort_keys=True))


class Evaluated(IssuedVariant):
    """Each key that was an expression is its value, at numbers that the question states."""

    at: Values
    in_symbols: IssuedVariant
    """With its scheme at those numbers."""


def in_numbers(
    templates: Sequence[StoredTemplate], variant: IssuedVariant, question: int
) -> IssuedVariant:
    if not (at := stated_values(variant)):
        return variant
    parts = parts_again(drawn_again(templates, variant), variant, question)
    items = {item.label: item for part in parts for item in part.items}
    scheme = IssuedSchemes(templates, variant, question).own
    in_symbols = variant.model_copy(
        update={"scheme": scheme and _at(scheme, [*items.values()], at)}
    )
    keys = [[_evaluated(key, items[key.label], at) for key in part] for part in variant.parts]
    return Evaluated.model_validate(dict(in_symbols, parts=keys, at=at, in_symbols=in_symbols))


def schemes_of(
    templates: Sequence[StoredTemplate], variant: IssuedVariant, question: int
) -> IssuedSchemes:
    solvable = variant.in_symbols if isinstance(variant, Evaluated) else variant
    return IssuedSchemes(templates, solvable, question)


def _at(scheme: Scheme, items: Sequence[Item], at: Values) -> Scheme | None:
    def stated(item: Item) -> str:
        values = ", ".join(f"{name} = {at[name]:.7g}" for name in item.symbols)
        return f", with {values}" if values else ""

    words = [own + stated(item) for own, item in zip(scheme.words, items, strict=True)]
    try:
        point = point_of(items, scheme.points[0].at | at)
        return scheme.model_copy(update={"words": words, "points": [point], "edition": EDITION})
    except UNWORKABLE:
        return None


def _evaluated(key: IssuedItem, item: Item, at: Values) -> IssuedItem:
    """Where some of the data are numbers, the symbols are in kN and m too, and so is the answer."""
    if not key.expression:
        return key
    mixed = any(each and not is_symbolic(each) for each in data_of(item.case.structure))
    dimension = dimension_asked(item.case, item.asked) if mixed else None
    value = Fraction(f"{value_at(key, at):.15g}")
    changes = {"value": value, "scale": abs(float(value)), "expression": "", "symbols": ()}
    return key.model_copy(update=changes | {"unit": "" if dimension is None else str(dimension)})
