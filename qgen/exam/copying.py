"""What a student earns by copying another's answers."""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import cache
from itertools import compress
from statistics import fmean

import numpy as np

from qgen.exam.record import IssuedItem, IssuedVariant, StoredTemplate
from qgen.exam.schemes import IssuedSchemes
from qgen.marking.examiner import judge_question
from qgen.marking.expressions import is_equivalent
from qgen.marking.judging import DEFAULT_TOLERANCE
from qgen.marking.rules import Rule
from qgen.questions.template import Template
from qgen.results.answer_arrays import Floats, fits, sampled_value
from qgen.results.question_fits import matches_needed, surplus_matches

MOST_COPIED = 0.1
_NEIGHBOURS, _MOST_PAIRED, _MOST_MARKED = 20, 100, 60
_TOLERANCE = float(DEFAULT_TOLERANCE)


def neighbours_share(template: Template, variants: Sequence[IssuedVariant]) -> float:
    """The share of the marks that `qgen mark` gives for another variant's keys, on average.

    Most such sheets are seen to fit the other variant, and earn only what agrees with their own
    keys. A sample of the rest is put to the marker, for any follow-through.
    """
    steps = range(1, min(len(variants), _MOST_PAIRED + 1))
    pairs = [(place, place - step) for place in range(len(variants)) for step in steps]
    keys = _key_table(variants)
    own, copied = (keys[list(places)] for places in zip(*pairs, strict=True))
    given = np.where(np.isnan(own), np.nan, copied)
    foreign = ~(np.isnan(given) | (given == 0) | fits(given, own))
    seen = surplus_matches(given, foreign, copied) >= matches_needed(len(steps))
    unseen = list(compress(pairs, foreign.any(axis=1) & ~seen))
    share = copied_share(variants, len(steps))
    if not unseen:
        return share
    stored = [StoredTemplate(name=template.name, built_in=False, text=template.text)]
    schemes = cache(lambda place: IssuedSchemes(stored, variants[place], 1))
    sample = random.Random(0).sample(unseen, min(len(unseen), _MOST_MARKED))
    more = fmean(_beyond_the_key(variants[x], variants[y], schemes(x)) for x, y in sample)
    return share + more * len(unseen) / len(pairs)


def _key_table(variants: Sequence[IssuedVariant]) -> Floats:
    """A row for each variant and a column for each label, with NaN where it has no such item."""
    labels = list(dict.fromkeys(item.label for variant in variants for item in variant.items))
    table = np.full((len(variants), len(labels)), np.nan)
    for row, variant in zip(table, variants, strict=True):
        for item in variant.items:
            value = sampled_value(item.expression, item.symbols) if item.expression else item.value
            row[labels.index(item.label)] = float(value)
    return table


def _beyond_the_key(own: IssuedVariant, other: IssuedVariant, schemes: IssuedSchemes) -> float:
    """The share of the marks that the other's keys earn by follow-through and named mistakes."""
    written = {x.label: x.expression or f"{float(x.value):.3g}" for x in other.items}
    typed, marks = [written.get(x.label, "") for x in own.items], [x.marks for x in own.items]
    verdicts = judge_question(own.items, typed, [Rule()] * len(typed), schemes, marks=marks)
    pairs = zip(marks, verdicts, strict=True)
    earned = sum(out_of * each.share for out_of, each in pairs if each.outcome != "right")
    return float(earned / sum(marks))


def copied_share(variants: Sequence[IssuedVariant], neighbours: int = _NEIGHBOURS) -> float:
    """The share of the marks whose keys a neighbour has too, over pairs near in the list."""
    keys = [{item.label: (item, float(item.value)) for item in each.items} for each in variants]
    gained = offered = 0.0
    # One student at a time, so that the expressions being compared stay in the marker's cache.
    for place, own in enumerate(keys):
        others = [keys[place - n] for n in range(1, min(len(keys), neighbours + 1))]
        for label, (item, value) in own.items():
            copies = sum(label in each and _passes(*each[label], item, value) for each in others)
            gained += copies * float(item.marks)
            offered += len(others) * float(item.marks)
    return gained / offered if offered else 0.0


def _passes(copied: IssuedItem, copied_value: float, item: IssuedItem, value: float) -> bool:
    if not (copied.expression or item.expression):
        return abs(copied_value - value) <= _TOLERANCE * abs(value)
    comparable = copied.expression and copied.symbols == item.symbols
    return bool(comparable) and is_equivalent(
        copied.expression, item.expression, item.symbols, DEFAULT_TOLERANCE
    )
