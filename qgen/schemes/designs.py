"""The value that a design comes to after a mistake, or after a wrong earlier answer."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from functools import cache

from qgen.analysis.derived import dimension_of
from qgen.errors import InputError
from qgen.exact.evaluation import Measure, Scope
from qgen.exact.number import from_float
from qgen.exact.parsing import Call
from qgen.exact.sampling import CURRENT, sampled
from qgen.exact.trees import other_calls
from qgen.marking.scheme import Line, Mistake
from qgen.questions.design import Design
from qgen.schemes.entries import Entry, linear, short
from qgen.schemes.mistakes import likely_slips, telling
from qgen.schemes.reworking import Reworking
from qgen.schemes.slips import Slip
from qgen.schemes.stages import builds_on, repeats
from qgen.structure.derived import Askable

_Answer = Callable[[Reworking, Askable], float]

_MOST_STEPS, _FIRST_STEP, _SETTLED = 16, 0.01, 1e-7
_TRIAL_ERRORS = (0.05, 0.3)
_SAME = 1e-4


class Redesign:
    """Solves the equation that gave a design again, with other values for its quantities."""

    def __init__(self, entry: Entry, design: Design) -> None:
        self._entry, self._design, self._trial = entry, design, design.trial
        self._lent = dict(sample.values) if (sample := CURRENT.get()) else {}
        self._value = float(design.value)
        self._step = _FIRST_STEP * (self._value or design.root.regime.inside)
        self._at = cache(lambda _: Reworking(self._trial.solution))
        with self._trying(self._value):
            calls = dict.fromkeys(other_calls(design.root.comparison))
            self._asked = {call: self._trial.named_by(call) for call in calls}

    def mistakes(self) -> Iterator[Mistake]:
        with self._trying(self._value):
            reworking = self._at(self._value)
            own = [term for x in self._asked.values() for term in reworking.movement_terms(x)]
            slips = list(likely_slips(reworking, [*reworking.compatibility_terms(), *own], own))
        for slip in slips:
            value = self._root(_after(slip)) * self._entry.factor
            yield Mistake(slip.kind, slip.detail, slip.one_of_many, telling([(self._entry, value)]))

    def line(self, earlier: Sequence[Entry]) -> Line:
        """An earlier value of a quantity is used by adding to it, or in proportion."""
        sums, powers, given = [], [], self._design.given
        for asked in self._asked.values():
            ways = list(repeats(given, asked.text, earlier))
            ways += [x for x in repeats(self._design.result, asked.text, earlier) if x not in ways]
            for way in ways:
                source = next(each for each in earlier if each.place in way)
                if rate := self._rate(asked, abs(source.key / source.factor)):
                    sums.append(linear(way, rate * self._entry.factor))
                if (
                    len(way) == 1
                    and builds_on(source.case, given)
                    and (power := self._power(asked))
                ):
                    powers.append((source.place, short(power)))
        return Line(sums=tuple(sums), powers=tuple(powers), is_design=True)

    def _rate(self, asked: Askable, size: float) -> float | None:
        """Of the design with an error in `asked`, if that is constant."""
        errors = [share * size for share in _TRIAL_ERRORS if size]
        return _common([(self._root(_spoiled(asked, 1, e)) - self._value) / e for e in errors])

    def _power(self, asked: Askable) -> float | None:
        """Of `asked` to which the design is in proportion, if there is one."""
        factors = [1 + share for share in _TRIAL_ERRORS if self._value]
        ratios = {x: self._root(_spoiled(asked, x, 0)) / self._value for x in factors}
        return _common([math.log(ratio, x) for x, ratio in ratios.items() if ratio > 0])

    def _root(self, answer: _Answer) -> float:
        """By the secant method from the true value. NaN if it does not settle on a possible one."""
        last, place = self._value, self._value + self._step
        with suppress(InputError, ZeroDivisionError, ValueError, OverflowError):
            before = self._gap(last, answer)
            for _ in range(_MOST_STEPS):
                gap = self._gap(place, answer)
                ahead = place - gap * (place - last) / (gap - before)
                if abs(ahead - place) <= _SETTLED * abs(ahead):
                    return ahead
                if ahead * self._value < 0 and not self._design.signed:
                    ahead = place / 2
                last, before, place = place, gap, ahead
        return math.nan

    def _gap(self, place: float, answer: _Answer) -> float:
        def measure(call: Call) -> Measure:
            asked = self._asked[call]
            value = from_float(answer(self._at(place), asked))
            return Measure(value, dimension_of(self._trial.solution, asked))

        with self._trying(place):
            return float(Scope(self._trial.scope.values, measure).gap(self._design.root.comparison))

    def _trying(self, place: float) -> AbstractContextManager[None]:
        return sampled({**self._lent, self._design.name: from_float(place)}, [])


def _after(slip: Slip) -> _Answer:
    def answer(reworking: Reworking, asked: Askable) -> float:
        if (redundants := reworking.redundants(slip.factors)) is None:
            raise ZeroDivisionError
        return reworking.value(asked, redundants, slip.factors)

    return answer


def _spoiled(target: Askable, factor: float, error: float) -> _Answer:
    def answer(reworking: Reworking, asked: Askable) -> float:
        value = reworking.value(asked, reworking.true_redundants, {})
        return value * factor + error if asked is target else value

    return answer


def _common(rates: Sequence[float]) -> float | None:
    agree = len(rates) == len(_TRIAL_ERRORS) and math.isclose(*rates, rel_tol=_SAME)
    return rates[0] if agree and abs(rates[0]) > _SETTLED**2 else None
