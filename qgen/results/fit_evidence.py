"""How much better a sheet is explained by another paper than by honest work on its own.

Evidence is the logarithm of a likelihood ratio. Each chance is that of an honest wrong answer
landing on the other key, and is the greatest of several estimates, so as to err towards silence.
"""

from __future__ import annotations

import math
from itertools import combinations
from typing import NamedTuple

import numpy as np

from qgen.results.answer_arrays import NEAR, AnswerArrays, Flags, Floats, Places, Question, fits

# How often an answer from the other paper would: fit to three figures; fit less closely; fit
# neither key; and fit only the student's own.
_CLOSE, _LOOSE, _SLIPPED, _OWN = 0.8, 0.4, 0.3, 0.05
_FAR_DENSITY, _NEAR_DENSITY = 0.5, 0.15
"""Of wrong answers, per unit of log ratio to the key: the first, or the second over that ratio."""
_USUAL_FACTORS, _USUAL_FACTOR_CHANCE = np.log([1, 4 / 3, 1.5, 2, 3, 4, 10, 100, 1000]), 0.02
_SYMBOLIC_CHANCE = 0.05
_MISREADS, _VARIANTS = 0.002, 1e6
"""How often misreading makes a question into another of its variants, and of how many at most."""
_REUSED = 0.9
_FLAWLESS, _FEWEST_FLAWLESS = 4, 3
"""An honest sheet seldom carries one error through every answer, without another."""
_MOST_FROM_AN_ITEM = math.log(_CLOSE / (0.0005 * 2 * _FAR_DENSITY))
_FEWEST_FITS = 2


class Evidence(NamedTuple):
    """A row for each pair of a student and a paper."""

    weight: Floats
    cited: Flags
    """A column for each question: whether the weight rests on it."""


def greatest_weight(arrays: AnswerArrays, students: Places, papers: Places) -> Floats:
    """A bound that is cheap enough for every pair that the index finds."""
    fitting = fits(arrays.given[students], arrays.keys[papers]) & arrays.foreign[students]
    bound = np.full(len(students), math.log(_FLAWLESS))
    for question in arrays.questions:
        telling = fitting[:, question.columns]
        most = _MOST_FROM_AN_ITEM * telling.sum(axis=1)
        bound += np.minimum(most, _ceiling(arrays, question, telling))
    return bound


def weigh(arrays: AnswerArrays, students: Places, papers: Places) -> Evidence:
    given, count = arrays.given[students], len(arrays.questions)
    fitting = fits(given, arrays.keys[papers])
    telling = fitting & arrays.foreign[students]
    with np.errstate(divide="ignore", invalid="ignore"):  # keys may be zero
        each = np.column_stack([_weigh(arrays, q, students, papers) for q in arrays.questions])
    cited = each > math.log(count)
    ways = np.array([math.log(math.comb(count, chosen)) for chosen in range(count + 1)])
    weight = np.sum(each, axis=1, where=cited) - ways[cited.sum(axis=1)]
    told = sum(
        telling[:, question.columns].sum(axis=1) * cited[:, place]
        for place, question in enumerate(arrays.questions)
    )
    flawless = (fitting | np.isnan(given)).all(axis=1) & (fitting.sum(axis=1) >= _FEWEST_FLAWLESS)
    weight += math.log(_FLAWLESS) * flawless
    return Evidence(np.where(told >= _FEWEST_FITS, weight, -np.inf), cited)


def _weigh(arrays: AnswerArrays, question: Question, students: Places, papers: Places) -> Floats:
    sheet, other = np.ix_(students, question.columns), np.ix_(papers, question.columns)
    given, keys, foreign = arrays.given[sheet], arrays.keys[other], arrays.foreign[sheet]
    own = arrays.keys[np.ix_(arrays.own[students], question.columns)]
    fitting = fits(given, keys)
    telling = fitting & foreign

    rounding = _half_unit(keys, 3)
    close = np.abs(given - keys) <= 1.001 * rounding * np.abs(keys)
    reach = np.where(close, rounding, NEAR)
    alone = _chances_alone(question, keys, own, reach)
    alone = np.fmax(alone, _SYMBOLIC_CHANCE * arrays.symbolic[other])
    alone[arrays.explained[sheet]] = 1
    chances = _chances_together(question, keys, own, reach, alone, telling)

    gains = np.log(np.maximum(np.where(close, _CLOSE, _LOOSE) / chances, 1))
    missing = ~(fitting | np.isnan(given))
    losses = np.log(np.where(foreign | (given == 0), _SLIPPED, _OWN))
    weight = np.sum(gains, axis=1, where=telling) + np.sum(losses, axis=1, where=missing)
    return np.asarray(np.minimum(weight, _ceiling(arrays, question, telling)))


def _chances_alone(question: Question, keys: Floats, own: Floats, reach: Floats) -> Floats:
    """`reach` is how near each answer came, as a share of the key."""
    apart = np.abs(np.log(np.abs(keys / own)))
    # A change of sign is one of the usual factors, and is not a near miss.
    chances = _by_distance(np.where(keys * own > 0, apart, np.inf), reach)
    for factor in _USUAL_FACTORS:
        chances = np.fmax(chances, _USUAL_FACTOR_CHANCE * (np.abs(apart - factor) <= 2 * reach))
    for figures in (1, 2):  # guesses and loads are round numbers
        half = _half_unit(keys, figures)
        units = 1 / (2 * half)
        is_round = np.abs(units - np.round(units)) < 1e-9
        chances = np.fmax(chances, 2 * _FAR_DENSITY * half * is_round)
    issued, sizes = np.log(np.abs(question.keys)), np.log(np.abs(keys))
    shared = [_share_near(*each) for each in zip(issued.T, sizes.T, reach.T, strict=True)]
    return np.asarray(np.fmax(chances, np.column_stack(shared)))


def _chances_together(
    question: Question, keys: Floats, own: Floats, reach: Floats, alone: Floats, telling: Flags
) -> Floats:
    """Of two fits that one error could cause, the likelier adds little or nothing."""
    chances = alone.copy()
    issued, sizes = np.log(np.abs(question.keys)), np.log(np.abs(keys))
    ratios, steps = sizes - np.log(np.abs(own)), np.abs(keys - own)
    for i, j in combinations(range(len(question.columns)), 2):
        if not len(rows := np.flatnonzero(telling[:, i] & telling[:, j])):
            continue
        likelier = np.where(alone[rows, i] > alone[rows, j], i, j)
        both, apart = reach[rows, i] + reach[rows, j], np.abs(ratios[rows, i] - ratios[rows, j])
        one_error = (apart <= both) | np.isclose(steps[rows, i], steps[rows, j], NEAR / 10, 0)
        usual = _share_near(issued[:, i] - issued[:, j], sizes[rows, i] - sizes[rows, j], both)
        estimates = one_error, usual, _by_distance(apart, reach[rows, likelier])
        chances[rows, likelier] = np.fmax.reduce([chances[rows, likelier], *estimates])
    return chances


def _by_distance(apart: Floats, reach: Floats) -> Floats:
    return np.asarray(2 * reach * np.fmax(_FAR_DENSITY, _NEAR_DENSITY / apart))


def _share_near(issued: Floats, values: Floats, reach: Floats) -> Floats:
    """Of the variants other than the one that each value came from."""
    ranked = np.sort(issued[np.isfinite(issued)])
    near = ranked.searchsorted(values + reach, "right") - ranked.searchsorted(values - reach)
    return np.asarray((near - 1) / max(len(ranked) - 1, 1))


def _half_unit(keys: Floats, figures: int) -> Floats:
    """In the last of so many figures, as a share of the key."""
    sizes = np.abs(keys)
    return np.asarray(10 ** (np.floor(np.log10(sizes)) + 1 - figures) / (2 * sizes))


def _ceiling(arrays: AnswerArrays, question: Question, telling: Flags) -> Floats:
    """One misread value can make a whole question fit another variant, however many its items.

    That is likelier if the items that fit can take few values, as forces can where only a
    deflection depends on the stiffness. A paper of one question has no ceiling, or a swap might
    never show.
    """
    if len(arrays.questions) == 1:
        return np.full(len(telling), np.inf)
    all_issued = len(question.keys) < _REUSED * len(arrays.keys)
    variety = np.minimum(question.variety, len(question.keys) if all_issued else _VARIANTS)
    return np.asarray(np.log(np.where(telling, variety, 1).max(axis=1) / _MISREADS))
