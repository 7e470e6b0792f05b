"""Design: the one value of a parameter that meets a condition."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from qgen.errors import InputError, Located, listed, unknown
from qgen.exact.number import ZERO, Exact, Number, from_float, is_symbolic
from qgen.exact.parsing import Operation, Tree
from qgen.exact.roots import depends_on, roots
from qgen.exact.sampling import sampled
from qgen.exact.signs import known_sign
from qgen.exact.trees import comparisons, other_calls
from qgen.exact.units import Dimension
from qgen.questions.case import Case
from qgen.questions.regimes import SAME_PLACE, Regime, between, regimes
from qgen.structure.derived import Askable
from qgen.structure.geometry import shown

_BESIDE = 1e-6
Verdict = Literal["kept", "negative", "impossible", "outside", "unmet", "reversed"]


class DesignError(InputError):
    """No admissible value meets the condition, or several do."""


@dataclass(frozen=True, eq=False)
class Root:
    """A value at which one comparison of the condition is an equality."""

    value: Number
    comparison: Operation
    regime: Regime
    verdict: Verdict
    bound: Literal["greatest", "least"] | None = None
    """For an inequality, which end of the values that meet it this is."""


@dataclass(frozen=True, eq=False)
class Design:
    name: str
    condition: Tree
    given: Case
    root: Root
    roots: Sequence[Root]
    """Every root of the equations that gave the one kept."""
    reversed_roots: Sequence[Number]
    """Values that also meet the condition, but not with the sign that the parameter was given."""
    result: Case
    dimension: Dimension | None
    signed: bool
    """Whether the structure could stand with a negative value."""

    @property
    def text(self) -> str:
        return self.name

    @property
    def value(self) -> Number:
        return self.root.value

    @property
    def trial(self) -> Case:
        return self.root.regime.trial

    def quantities(self, case: Case) -> list[Askable]:
        """What the condition asks of the trial structure or of the result."""
        return [case.named_by(call) for call in dict.fromkeys(other_calls(self.condition))]

    def near_root(self) -> AbstractContextManager[None]:
        """A block in which the trial structure behaves as it does at the value found."""
        regime = self.root.regime
        with self.given.in_numbers():
            place = float(self.value)
        nudge = min(_BESIDE, 0.1 * abs(regime.inside / place - 1)) if place else 0
        nearby = place + math.copysign(place * nudge, regime.inside - place) or regime.inside
        return sampled({**self.given.sample, self.name: from_float(nearby)}, [])


def designed(case: Case, name: str, such_that: str) -> Design:
    if name not in case.scope.values:
        with Located("find"):
            raise unknown("parameter", name, case.scope.values)
    case.structure  # noqa: B018
    with Located("such_that"):
        condition = case.scope.parse(such_that)
        equality = any(each.sign in ("=", "==") for each in comparisons(condition))
    with case.in_numbers():
        start = float(case.scope.values[name].value)
        ranges = list(regimes(case, name, condition, start))
        _check_solvable(ranges, name, such_that, condition, equality=equality)
        found = list(_judged(ranges, name, condition, equality=equality))
        results = {root: _at(case, name, root) for root in found if root.verdict == "kept"}
        kept = _distinct([root for root, result in results.items() if result])
        preferred = [root for root in kept if float(root.value) * start > 0] or kept
        if len(preferred) != 1:
            raise _no_single_value(name, such_that, preferred, found, ranges, condition)
        (root,) = preferred
        others = [each.value for each in kept if each is not root]
        own = [_beside_the_kept(each, root, others) for each in found if each.regime is root.regime]
    result = results[root]
    assert result is not None
    _check_for_all_symbols(result, condition, root)
    dimension = case.dimensions[name]
    signed = any(each.low < 0 and each.fault is None for each in ranges)
    return Design(name, condition, case, root, own, others, result, dimension, signed)


def _check_solvable(
    ranges: Sequence[Regime], name: str, such_that: str, condition: Tree, *, equality: bool
) -> None:
    standing = [each for each in ranges if each.fault is None]
    if not standing:
        with Located("such_that"):
            raise InputError(str(ranges[0].fault))
    if len(ranges) <= 2 and not any(depends_on(g, name) for r in standing for g in r.gaps.values()):
        outcome = "every" if standing[0].meets(condition, name, standing[0].inside, []) else "no"
        raise DesignError(
            f"'{such_that}' does not depend on {name}, so {outcome} value of it meets that."
        )
    for regime in standing if equality else ():
        if not all(regime.gaps.values()):
            places = [float(x) for gap in regime.gaps.values() for x in roots(gap, name)]
            limits = sorted({regime.low, regime.high, *filter(regime.covers, places)})
            for low, high in pairwise(limits):
                if regime.meets(condition, name, between(low, high), []):
                    raise DesignError(
                        f"several values of {name} meet '{such_that}': every one from {low:.6g} "
                        f"to {high:.6g} does. Use a condition that only one value meets."
                    )


def _judged(
    ranges: Sequence[Regime], name: str, condition: Tree, *, equality: bool
) -> Iterator[Root]:
    def meets(place: float) -> bool:
        return any(r.low < place < r.high and r.meets(condition, name, place, []) for r in ranges)

    for regime in ranges:
        own = [(each, x) for each, gap in regime.gaps.items() for x in roots(gap, name)]
        for comparison, value in own:
            place, root = float(value), Root(value, comparison, regime, "unmet")
            if not regime.covers(place):
                possible = any(r.covers(place) and r.fault is None for r in ranges)
                why: Verdict = "outside" if possible else "impossible" if place > 0 else "negative"
                yield replace(root, verdict=why)
            elif equality:
                zero = [c for c, x in own if math.isclose(float(x), place, rel_tol=SAME_PLACE)]
                met = regime.meets(condition, name, place, zero)
                yield replace(root, verdict="kept") if met else root
            elif (within := meets(place * (1 - _BESIDE))) != meets(place * (1 + _BESIDE)):
                yield replace(root, verdict="kept", bound="greatest" if within else "least")
            else:
                yield root


def _at(case: Case, name: str, root: Root) -> Case | None:
    """The structure at a root, if there is one: a root can lie on the very edge of its range."""
    result = case.with_values({name: root.value})
    try:
        result.solution  # noqa: B018
    except InputError:
        if is_symbolic(root.value):
            raise
        return None
    return result


def _distinct(found: Sequence[Root]) -> list[Root]:
    kept: list[Root] = []
    for root in found:
        if not any(math.isclose(float(root.value), float(k.value), rel_tol=1e-8) for k in kept):
            kept.append(root)
    return sorted(kept, key=lambda root: float(root.value))


def _beside_the_kept(root: Root, kept: Root, reversed_roots: Sequence[Number]) -> Root:
    if root is kept or root.verdict != "kept" or root.value == kept.value:
        return root
    return replace(root, verdict="reversed" if root.value in reversed_roots else "impossible")


def _check_for_all_symbols(result: Case, condition: Tree, root: Root) -> None:
    """The search lent values to any other symbols. The answer must not depend on which."""
    if not result.symbols:
        return
    with Located("such_that"):
        scope = result.with_answers
        for comparison in comparisons(condition):
            gap = ZERO if comparison is root.comparison else scope.gap(comparison)
            if isinstance(gap, Exact) and known_sign(gap, result.structure.positive) is None:
                raise InputError("which limit governs depends on the symbols. Give them values.")
        if scope.gap(root.comparison):
            raise InputError("the answer changes its form with the symbols. Give them values.")


def _no_single_value(
    name: str,
    such_that: str,
    kept: Sequence[Root],
    found: Sequence[Root],
    ranges: Sequence[Regime],
    condition: Tree,
) -> DesignError:
    if kept:
        return DesignError(
            f"several values of {name} meet '{such_that}': {listed(shown(r.value) for r in kept)}. "
            f"Add a limit that leaves one, as in '... and {name} < {float(kept[1].value):.3g}'."
        )
    if any(each.meets(condition, name, each.inside, []) for each in ranges):
        return DesignError(
            f"no value of {name} is the greatest or least that meets '{such_that}': the limit is "
            "never reached."
        )
    refused = _distinct([root for root in found if root.verdict in ("negative", "impossible")])
    why = "".join(
        f" The root {shown(root.value)} "
        f"{'is not positive' if root.verdict == 'negative' else 'does not fit the structure'}."
        for root in refused[:3]
    )
    return DesignError(f"no admissible value of {name} meets '{such_that}'.{why}")
