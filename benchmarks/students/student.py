"""A student who works through the parts of a question in order."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from benchmarks.students.diagrams import rounded
from benchmarks.students.notebook import Notebook
from benchmarks.students.question import Box, Design, Part, Question, Values
from benchmarks.students.slips import Slip
from benchmarks.students.working import Working

Powers = tuple[int, ...]
_DOUBLINGS = 14
_MOST_TRIALS = 60


class StuckError(Exception):
    """The slip leaves the equations with no answer, so a real student would go back and find it."""


class Answer(NamedTuple):
    """In the paper's unit. A number has one term, and an expression one for each product."""

    box: Box
    terms: dict[Powers, float]
    """Coefficients, by the powers of the box's symbols."""

    @property
    def value(self) -> float:
        """With every symbol as 1."""
        return sum(self.terms.values())

    def times(self, factor: float) -> Answer:
        return Answer(self.box, {powers: factor * x for powers, x in self.terms.items()})


class Student:
    """Makes one slip, or none. With `exact`, nothing is rounded."""

    def __init__(self, question: Question, slip: Slip, *, exact: bool = False) -> None:
        self._question, self._slip = question, slip
        self._figures = None if exact else question.figures
        self._workings: dict[tuple[str, frozenset[tuple[str, float]]], Working] = {}
        self.notebook = Notebook()

    def answers(self) -> list[Answer]:
        answers = []
        values = dict(self._slip.misread())
        try:
            for part in self._question.parts:
                if part.design:
                    values[part.design.name] = self._designed(part.stage, part.design, values)
                answers += [self._answer(part, box, values) for box in part.boxes]
        except np.linalg.LinAlgError:
            raise StuckError from None
        return answers

    def working(self, stage: str, values: Values) -> Working:
        key = stage, frozenset(values.items())
        if key not in self._workings:
            given = self._question.stage(stage, values)
            self._workings[key] = Working(stage, given, self._slip, self.notebook, self._figures)
        return self._workings[key]

    def _answer(self, part: Part, box: Box, values: Values) -> Answer:
        if box.symbols:
            terms = self._in_symbols(part.stage, box, values)
        elif part.design and str(box.quantity) == part.design.name:
            terms = {(): values[part.design.name]}
        elif part.by_mechanism:
            written = [each.quantity for each in part.boxes]
            terms = {(): self.working(part.stage, values).by_mechanism(box.quantity, written)}
        else:
            terms = {(): self.working(part.stage, values).value(box.quantity)}
        return Answer(box, terms).times(self._slip.written(box) / box.unit_size)

    def _in_symbols(self, stage: str, box: Box, values: Values) -> dict[Powers, float]:
        """Each term of a sum is a product of powers, which doubling each symbol in turn shows."""
        ones = {**values, **dict.fromkeys(box.symbols, 1.0)}
        shares = self.working(stage, ones).shares(box.quantity)
        doubled = [self.working(stage, ones | {x: 2.0}).shares(box.quantity) for x in box.symbols]
        terms: dict[Powers, float] = {}
        for name, share in shares.items():
            if not share:
                continue
            powers = [math.log2(each[name] / share) for each in doubled]
            if any(abs(power - round(power)) > 0.05 for power in powers):
                raise ValueError(f"{name} of {box.quantity} is not a product of powers.")
            key = tuple(map(round, powers))
            terms[key] = terms.get(key, 0) + share
        return terms

    def _designed(self, stage: str, design: Design, values: Values) -> float:
        def excess(trial: float) -> float:
            tried = {**values, design.name: trial}
            return design.excess(tried, self.working(stage, tried).value)

        at_start = excess(design.near)
        for trial in _further_and_further(design):
            if excess(trial) * at_start <= 0:
                precision = 10.0 ** -(self._figures or 12)
                return rounded(_root(excess, design.near, trial, precision), self._figures)
        raise StuckError


def _further_and_further(design: Design) -> Iterator[float]:
    for doubling in range(0, _DOUBLINGS, 2):
        step = 0.05 * 2**doubling
        yield design.near * (1 + step)
        if design.signed:
            yield design.near * (1 - step)
        else:
            yield design.near / (1 + step)


def _root(excess: Callable[[float], float], old: float, new: float, precision: float) -> float:
    """By false position, with the Illinois rule. The root lies between `old` and `new`."""
    at_old, at_new = excess(old), excess(new)
    for _ in range(_MOST_TRIALS):
        if at_new == 0:
            break
        trial = new - at_new * (new - old) / (at_new - at_old)
        if abs(trial - new) <= precision * abs(trial):
            return trial
        at_trial = excess(trial)
        if at_trial * at_new < 0:
            old, at_old = new, at_new
        else:
            at_old /= 2
        new, at_new = trial, at_trial
    return new
