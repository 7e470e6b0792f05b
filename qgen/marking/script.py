"""A student's answers to one question, taken in order, each in the light of those before it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from qgen.marking import diagnosis
from qgen.marking.diagnosis import Finding, Given, Suspect
from qgen.marking.rules import FOLLOW_THROUGH, Rule
from qgen.marking.scheme import Key, Point, Scheme

Designed = Mapping[int, float]
"""By place, the student's own value of each design, as a multiple of the true one."""
Schemes = Callable[[Designed], Scheme | None]
"""The scheme that goes on from those values, which with none is the variant's own."""

_SAME_DESIGN = 2e-4
_MOST_REDESIGNED = 1e4
_CARRY_NOTHING = ("released", "unit")


class Answer(NamedTuple):
    """One that could be read, with all that is needed to account for it."""

    key: Key
    rule: Rule
    tolerance: float
    values: Sequence[Given]
    """At each point of the scheme."""
    right: bool
    units: Mapping[float, str]
    """The words for each factor that a wrong unit could give."""


Answers = Mapping[int, Answer]
"""By place, in order."""


def findings_for(
    answers: Answers, points: Sequence[Point], schemes: Schemes
) -> dict[int, Finding | None]:
    """For each answer that is not right, whatever accounts for it."""
    script = _Script(answers, points, schemes)
    found = {place: script.take(place) for place in answers}
    return {place: finding for place, finding in found.items() if not answers[place].right}


class _Script:
    """Remembers what each answer so far carries forward."""

    def __init__(self, answers: Answers, points: Sequence[Point], schemes: Schemes) -> None:
        self._answers, self._points, self._schemes = answers, points, schemes
        self._right = {place for place, answer in answers.items() if answer.right}
        self._all = [
            {
                n: Given(x.values[number].value, x.values[number].rounding, x.right)
                for n, x in answers.items()
            }
            for number in range(len(points))
        ]
        self._earlier: list[dict[int, Given]] = [{} for _ in points]
        self._any_barren = False
        self._left_out: set[int] = set()
        self._designed: dict[int, float] = {}
        self._converted: dict[int, Given] = {}

    def take(self, place: int) -> Finding | None:
        """Notes the next answer and, unless it is right, returns whatever accounts for it."""
        answer, true = self._answers[place], self._points[0].keys[place]
        key, first, right = answer.key, answer.values[0], answer.right
        found = None if right else self._best(place)
        absurd = not right and diagnosis.is_absurd(
            first.value, true, 0 if key.expression else key.scale
        )
        if found and absurd and (terms := self._left_out.intersection(found.sources)):
            found = Finding("barren", sources=tuple(sorted(terms)))  # nothing is left of the sum
        if found and (found.kind != "guess" or found.mistake == "released"):
            barren = found.kind == "barren" or found.mistake in _CARRY_NOTHING
        else:
            barren = absurd
        if absurd and self._points[0].lines[place].is_term and not first.value:
            self._left_out.add(place)
            barren = found is not None and found.kind == "barren"
        self._any_barren |= barren
        follows = found is not None and found.kind == "follows"
        for earlier, given in zip(self._earlier, answer.values, strict=True):
            earlier[place] = Given(given.value, given.rounding, right, follows, barren)
        if barren and key.unit and (meant := diagnosis.converted(first, true)):
            self._converted[place] = meant
        if self._points[0].lines[place].is_design:
            self._note_design(place)
        return found

    def _note_design(self, place: int) -> None:
        pairs = zip(self._answers[place].values, self._points, strict=True)
        first, *ratios = (given.value / (point.keys[place] or math.nan) for given, point in pairs)
        same_form = all(math.isclose(first, ratio, rel_tol=_SAME_DESIGN) for ratio in ratios)
        differs = self._designed or abs(first - 1) > _SAME_DESIGN
        if same_form and differs and abs(first) < _MOST_REDESIGNED:
            self._designed[place] = first

    def _best(self, place: int) -> Finding | None:
        """Of the findings that hold at every point, the one that earns most."""
        answer = self._answers[place]
        first, *others = (
            list(self._findings(number, Suspect(place, given, answer.tolerance)))
            for number, given in enumerate(answer.values)
        )
        if not others and len(first) < 2:
            return first[0] if first else None
        holding = [x for x in first if all(x[:2] in (y[:2] for y in each) for each in others)]
        return max(holding, key=lambda finding: self._rank(finding, answer.rule), default=None)

    def _rank(self, finding: Finding, rule: Rule) -> Fraction:
        if finding.kind in ("barren", "guess"):
            return Fraction(-1)
        share = rule.shares[finding.mistake] if finding.mistake else Fraction(1)
        if not self._right.issuperset(finding.sources):
            share *= rule.shares[FOLLOW_THROUGH]
        return share

    def _findings(self, number: int, suspect: Suspect) -> Iterator[Finding]:
        point, earlier = self._points[number], self._earlier[number]
        answer, true = self._answers[suspect.place], point.keys[suspect.place]
        sound = earlier
        if self._any_barren:
            sound = {
                n: self._converted.get(n, x)
                for n, x in earlier.items()
                if not x.barren or n in self._converted
            }
        slips = list(diagnosis.slips(true, suspect, answer.key, answer.units))
        named = list(diagnosis.mistakes(point, suspect, self._all[number]))
        designs_stand = not any(earlier[place].barren for place in self._designed)
        redone = self._redone(number, suspect, sound) if designs_stand else ()
        for finding in chain(diagnosis.carried(point, suspect, sound), redone):
            slips.append(finding)
            if finding.kind == "follows":
                break
        spoiled = () if designs_stand else self._redone(number, suspect, earlier)
        for finding in chain(
            diagnosis.carried(point, suspect, earlier) if self._any_barren else (), spoiled
        ):
            if sources := tuple(n for n in finding.sources if earlier[n].barren):
                released = any(each.mistake == "released" for each in named)
                named = [Finding("barren", "released" if released else "", sources=sources)]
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
