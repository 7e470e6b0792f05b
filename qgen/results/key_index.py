"""Finding the papers whose keys are near a sheet's answers, without comparing every pair.

This is locality-sensitive hashing. Each round takes a few items, files every paper by the cells in
which those keys lie, and looks up each sheet by the cells of its answers. The edges of the cells
move from round to round, so that a pair split by one meets in another.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, cycle, islice

import numpy as np

from qgen.results.answer_arrays import AnswerArrays, Floats, Places

_CELL = 0.02
"""Its width, as a share of the value."""
_CROWD = 8
"""More papers than this in one cell say little, and would make the work grow as the square."""
_ROUNDS_WITHIN_QUESTIONS = 160
_ROUNDS_BY_SIZE = {2: 50, 3: 30, 4: 40, 8: 20}
"""Over the whole paper. Many items at once tell papers apart where a question has few variants."""
_OTHER_SIGN = 10_000.0


def near_pairs(arrays: AnswerArrays) -> Iterator[tuple[Places, Places]]:
    """Batches of students, and of a distinct paper for each. A pair may come more than once."""
    chance = np.random.default_rng(0)
    keys, given = _in_cells(arrays.keys), _in_cells(arrays.given)
    for columns in _rounds(arrays, chance):
        asking = np.flatnonzero(arrays.foreign[:, columns].sum(axis=1) >= 2)
        shifts, mixers = chance.random(len(columns)), chance.uniform(1, 2, len(columns))
        filed = (np.floor(keys[:, columns] + shifts) * mixers).sum(axis=1)
        sought = (np.floor(given[np.ix_(asking, columns)] + shifts) * mixers).sum(axis=1)
        order = np.argsort(filed)
        starts, ends = (np.searchsorted(filed[order], sought, side) for side in ("left", "right"))
        sizes = np.where((ends - starts > _CROWD) | np.isnan(sought), 0, ends - starts)
        within = np.arange(sizes.sum()) - np.repeat(sizes.cumsum() - sizes, sizes)
        yield np.repeat(asking, sizes), order[np.repeat(starts, sizes) + within]


def _in_cells(values: Floats) -> Floats:
    sizes = np.log(np.maximum(np.abs(values), np.finfo(float).tiny))
    return np.asarray((sizes + _OTHER_SIGN * (values < 0)) / _CELL)


def _rounds(arrays: AnswerArrays, chance: np.random.Generator) -> Iterator[Places]:
    pairs = [pair for each in arrays.questions for pair in combinations(each.columns, 2)]
    yield from islice(cycle(chance.permutation(pairs)), _ROUNDS_WITHIN_QUESTIONS)
    columns = [column for each in arrays.questions for column in each.columns]
    for size, rounds in _ROUNDS_BY_SIZE.items():
        for _ in range(rounds):
            yield chance.permutation(columns)[:size]
