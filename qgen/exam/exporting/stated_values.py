"""The numbers at which a bank asks for the value of an answer in symbols.

They follow from the record alone and go into the variant's code, so they must never change.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence

import numpy as np

from qgen.exam.record import IssuedItem, IssuedVariant
from qgen.marking.expressions import values_at

Values = dict[str, float]

_FIGURES = (2, 3, 4, 7)
_MOST_MOVE = 0.5
_PLACES = ("at", "from", "to", "centre")
_DECADES = sorted(range(-9, 10), key=abs)
_STEP, _ENOUGH_BEND, _STEEPEST = 1.5, 0.08, 5


def stated_values(variant: IssuedVariant) -> Values:
    """Round numbers at which each term of a key matters, so that leaving one out shows."""
    if not (keys := [item for item in variant.items if item.expression]):
        return {}
    names = dict.fromkeys(name for key in keys for name in key.symbols)
    usual = {name: 6.5 / 1.23**n for n, name in enumerate(names)}
    at = _round(variant.scheme.points[0].at if variant.scheme else usual, keys)
    placing, angles = set(_in_geometry(variant)), angles_in(keys)
    for name in (each for each in names if each not in placing):
        if name in angles:
            at[name] = float(f"{at[name] / 10:.7g}")  # acute
        else:
            options = [at | {name: float(f"{at[name]:.7g}e{n}")} for n in _DECADES]
            scores = np.sum([_balance(key, name, options) for key in keys], axis=0)
            at = options[int(np.argmax(scores.round(2)))]
    return at


def angles_in(keys: Sequence[IssuedItem]) -> set[str]:
    arguments = (
        x for key in keys for x in re.findall(r"(?:sin|cos|tan)\(([^()]*)", key.expression)
    )
    return {name for each in arguments for name in re.findall(r"\w+", each)}


def value_at(key: IssuedItem, at: Values) -> float:
    return values_at(key.expression, key.symbols, [at])[0][0]


def _round(values: Values, keys: Sequence[IssuedItem]) -> Values:
    """To the fewest figures that keep them apart, none at 1, and each key much as it was."""
    for figures in _FIGURES:
        at = {name: float(f"{value:.{figures}g}") for name, value in values.items()}
        pairs = ((value_at(key, at), value_at(key, values)) for key in keys)
        if len({1.0, *at.values()}) > len(at) and all(
            abs(a - b) <= _MOST_MOVE * abs(b) for a, b in pairs
        ):
            break
    return at


def _in_geometry(variant: IssuedVariant) -> Iterator[str]:
    """Those keep their sizes, or nodes and loads could change order."""
    structure = variant.structure
    tables = (*structure["members"].values(), *structure.get("loads", ()))
    places = [*structure["nodes"].values(), *(x.get(key) for x in tables for key in _PLACES)]
    yield from re.findall(r"\w+", json.dumps(places, ensure_ascii=False))


def _balance(key: IssuedItem, name: str, options: Sequence[Values]) -> np.ndarray:
    """On logarithmic axes a key is straight where one term rules, and steep where terms cancel."""
    points = [at | {name: at[name] * _STEP**n} for n in (-1, 0, 1) for at in options]
    values = np.reshape(values_at(key.expression, key.symbols, points)[0], (3, -1))
    with np.errstate(all="ignore"):
        slopes = np.diff(np.log(values / values[1]), axis=0) / np.log(_STEP)
    bend = np.minimum(abs(slopes[1] - slopes[0]) * 2, _ENOUGH_BEND)
    sound = (abs(slopes) < _STEEPEST).all(axis=0)
    return np.where(sound, bend, -1.0)
