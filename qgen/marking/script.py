"""A student's answers to one question, taken in order, each in the light of those before it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain

from qgen.marking import diagnosis
from qgen.marking.diagnosis import Finding, Given, Suspect
from qgen.marking.expressions import values_at
from qgen.marking.rules import FOLLOW_THROUGH, Rule
from qgen.marking.scheme import Key, Scheme
from qgen.reading.numbers import DecimalMark, Reading

Designed = Mapping[int, float]
"""By place, the student's own value of each design, as a multiple of the true one."""
Schemes = Callable[[Designed], Scheme | None]
"""The scheme that goes on from those values, which with none is the variant's own."""

_SAME_DESIGN = 2e-4
_MOST_REDESIGNED = 1e4
_CARRY_NOTHING = ("released", "unit")


class Script:
    def __init__(
        self, keys: Sequence[Key], scheme: Scheme, schemes: Schemes, decimal: DecimalMark | None
    ) -> None:
        self._keys, self._points, self._schemes = keys, scheme.points, schemes
        self._decimal = decimal
        self._earlier: list[dict[int, Given]] = [{} for _ in self._points]
        self._designed: dict[int, float] = {}
        self._converted: dict[int, Given] = {}

    def take(
        self, place: int, typed: str, reading: Reading | None, rule: Rule, *, right: bool
    ) -> Finding | None:
        """Notes the next answer and, unless it is right, returns whatever accounts for it."""
        key, point = self._keys[place], self._points[0]
        answers = self._values(key, place, typed, reading)
        value, true = answers[0].value, point.keys[place]
        found = self._best(place, answers, rule) if not right else None
        if found:
            barren = found.kind == "barren" or found.mistake in _CARRY_NOTHING
        else:
            barren = not right and diagnosis.is_absurd(value, true, key.scale * bool(reading))
        follows = found is not None and found.kind == "follows"
        for earlier, answer in zip(self._earlier, answers, strict=True):
            earlier[place] = answer._replace(right=right, follows=follows, barren=barren)
        if barren and reading and key.unit and (meant := diagnosis.converted(answers[0], true)):
            self._converted[place] = meant
        if point.lines[place].is_design and abs(value) < _MOST_REDESIGNED * abs(true):
            first, *ratios = (
                x.value / each.keys[place] for x, each in zip(answers, self._points, strict=True)
            )
            same_form = all(math.isclose(first, ratio, rel_tol=_SAME_DESIGN) for ratio in ratios)
            if same_form and (self._designed or abs(first - 1) > _SAME_DESIGN):
                self._designed[place] = first
        return found

    def share(self, finding: Finding, rule: Rule) -> Fraction:
        if finding.kind == "barren":
            return Fraction()
        share = rule.shares[finding.mistake] if finding.mistake else Fraction(1)
        from_wrong = any(not self._earlier[0][n].right for n in finding.sources)
        return share * rule.shares[FOLLOW_THROUGH] if from_wrong else share

    def _values(self, key: Key, place: int, typed: str, reading: Reading | None) -> list[Given]:
        """At each point. Of an expression's readings, the one most like the key in form counts."""
        if reading:
            return [diagnosis.given(reading.value, reading.figures)] * len(self._points)

        def unlikeness(values: list[float]) -> float:
            pairs = zip(values, self._points, strict=True)
            ratios = [value / (point.keys[place] or 1) for value, point in pairs]
            spread = (max(ratios) - min(ratios)) / (max(map(abs, ratios)) or 1)
            return spread if math.isfinite(sum(ratios)) else math.inf

        places, sense = [point.at for point in self._points], key.convention
        readings = values_at(typed, key.symbols, places, convention=sense, decimal=self._decimal)
        return [Given(value, 0) for value in min(readings, key=unlikeness)]

    def _best(self, place: int, answers: Sequence[Given], rule: Rule) -> Finding | None:
        """Of the findings that hold at every point, the one that earns most."""
        first, *others = (
            list(self._findings(number, Suspect(place, answer, float(rule.tolerance))))
            for number, answer in enumerate(answers)
        )
        holding = [x for x in first if all(x[:2] in (y[:2] for y in each) for each in others)]
        return max(holding, key=lambda finding: self.share(finding, rule), default=None)

    def _findings(self, number: int, suspect: Suspect) -> Iterator[Finding]:
        point, earlier = self._points[number], self._earlier[number]
        sound = {
            n: self._converted.get(n, x)
            for n, x in earlier.items()
            if not x.barren or n in self._converted
        }
        slips = list(diagnosis.slips(point, suspect, self._keys[suspect.place]))
        named = list(diagnosis.mistakes(point, suspect, earlier))
        designs_stand = not any(earlier[place].barren for place in self._designed)
        redone = self._redone(number, suspect, sound) if designs_stand else ()
        for finding in chain(diagnosis.carried(point, suspect, sound), redone):
            slips.append(finding)
            if finding.kind == "follows":
                break
        spoiled = () if designs_stand else self._redone(number, suspect, earlier)
        for finding in chain(
            diagnosis.carried(point, suspect, earlier) if sound != earlier else (), spoiled
        ):
            if sources := tuple(n for n in finding.sources if earlier[n].barren):
                released = any(each.mistake == "released" for each in named)
                named = [Finding("barren", "released" * released, sources=sources)]
                break
        yield from sorted(slips, key=lambda each: each.kind != "follows")
        yield from named

    def _redone(
        self, number: int, suspect: Suspect, earlier: Mapping[int, Given]
    ) -> Iterator[Finding]:
        """In the structure that the student designed, which has to be solved afresh."""
        if self._designed and (scheme := self._schemes(self._designed)):
            point, true = scheme.points[number], self._points[number]
            yield from diagnosis.redesigned(point, suspect, earlier, tuple(self._designed), true)
