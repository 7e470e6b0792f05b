"""The slips that could run through all of a student's answers to a question, with their keys."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from qgen.marking.diagnosis import HAND_ERROR
from qgen.marking.responses import amounts_for, error_at
from qgen.marking.scheme import FreeSlip, Mistake, Point
from qgen.marking.script import Answer, Answers

_Range = tuple[float, float]
_Slip = TypeVar("_Slip", Mistake, FreeSlip)

_GREATEST_FACTOR = 12
"""Enough for a decimal point in the wrong place. Beyond it, only a slip of a thousand is taken."""
_THOUSAND, _NEARLY = 1000, 0.02
_SCREENED = 3


class Supposition(NamedTuple):
    """One slip, and what a student who made it and no other would answer."""

    kind: str
    detail: str
    freedom: int
    """How many numbers had to be found from the answers themselves."""
    keys: Sequence[Sequence[float]]
    """At each point of the scheme."""
    leeways: Sequence[float]
    """How far each key is left open by the rounding of those answers, as a share of the key."""
    evidence: Sequence[int]
    """The places of the answers that it matches closely, and that nothing else had explained."""


def fixed_slips(
    points: Sequence[Point], answers: Answers, puzzling: Sequence[int]
) -> Iterator[Supposition]:
    """Each load left out or reversed that matches one of the `puzzling` answers."""
    windows = {place: _window(answers[place], points[0].keys[place]) for place in puzzling}
    for slips in _at_every_point(point.whole_slips.fixed for point in points):
        evidence = [
            place
            for place, window in windows.items()
            if (value := slips[0].values.get(place)) is not None
            and abs(answers[place].values[0].value - value) <= window
        ]
        if evidence:
            keys = [
                [slip.values.get(place, key) for place, key in enumerate(point.keys)]
                for slip, point in zip(slips, points, strict=True)
            ]
            yield Supposition(
                slips[0].kind, slips[0].detail, 0, keys, [0.0] * len(keys[0]), evidence
            )


def free_slips(
    points: Sequence[Point], answers: Answers, puzzling: Sequence[int]
) -> Iterator[Supposition]:
    """Each slip of unknown amount on which two or more of the `puzzling` answers agree."""
    if len(puzzling) < 2:
        return
    keys = points[0].keys
    windows = {place: _window(answers[place], keys[place]) for place in puzzling}
    errors = {place: answers[place].values[0].value - keys[place] for place in puzzling}
    for slips in _at_every_point(point.whole_slips.free for point in points):
        for (low, high), evidence in _agreeing(slips[0], errors, windows):
            if _is_plausible(slips[0], (low + high) / 2):
                yield _supposed(slips, points, low, high, evidence)


def _at_every_point(lists: Iterable[Sequence[_Slip]]) -> Iterable[Sequence[_Slip]]:
    """Each slip as it is at each point, leaving out any that some point lacks."""
    first, *others = lists
    if not others:
        return [(slip,) for slip in first]
    by_words = [{(slip.kind, slip.detail): slip for slip in own} for own in (first, *others)]
    shared = (words for words in by_words[0] if all(words in each for each in by_words))
    return [[each[words] for each in by_words] for words in shared]


def _window(answer: Answer, key: float) -> float:
    """Rounding in the working does not shrink when a slip makes the answer small."""
    given = answer.values[0]
    return given.rounding + min(HAND_ERROR, answer.tolerance) * max(abs(given.value), abs(key))


def _agreeing(
    slip: FreeSlip, errors: dict[int, float], windows: dict[int, float]
) -> Iterator[tuple[_Range, list[int]]]:
    """The amounts on which most answers agree, if two or more do, with the places of those."""
    places = [place for place in errors if place in slip.responses]
    if 2 * len(places) <= len(errors) + 1:  # it would leave as much unexplained as it explained
        return
    found: list[tuple[_Range, list[int]]] = []
    for count, place in enumerate(places):
        # One other slip can spoil one answer, so two of the first three must agree.
        if count == _SCREENED and not any(len(own) > 1 for _, own in found):
            return
        for low, high in amounts_for(slip.responses[place], errors[place], windows[place]):
            for index, ((least, most), own) in enumerate(found):
                if low <= most and least <= high and place not in own:
                    found[index] = (max(low, least), min(high, most)), [*own, place]
            found.append(((low, high), [place]))
    best = max((len(own) for _, own in found), default=0)
    if best > 1:
        yield from (each for each in found if len(each[1]) == best)


def _is_plausible(slip: FreeSlip, amount: float) -> bool:
    factor = abs(1 + amount)
    if slip.kind not in ("misread", "stiffness"):
        return factor < _GREATEST_FACTOR
    in_another_unit = abs(factor / _THOUSAND - 1) < _NEARLY
    return 1 / _GREATEST_FACTOR < factor < _GREATEST_FACTOR or in_another_unit


def _supposed(
    slips: Sequence[FreeSlip], points: Sequence[Point], low: float, high: float, evidence: list[int]
) -> Supposition:
    """`slips` are the same slip at each point."""
    keys = []
    for slip, point in zip(slips, points, strict=True):
        errors = {n: error_at(each, (low + high) / 2) for n, each in slip.responses.items()}
        keys.append([key + errors.get(place, 0) for place, key in enumerate(point.keys)])
    slip, leeways = slips[0], [0.0] * len(keys[0])
    for place, response in slip.responses.items():
        spread = abs(error_at(response, high) - error_at(response, low)) / 2
        leeways[place] = spread / (abs(points[0].keys[place]) or 1)
    detail = slip.detail
    if slip.kind == "misread":
        detail += _taken_as(slip, 1 + low, 1 + high)
    return Supposition(slip.kind, detail, 1, keys, leeways, evidence)


def _taken_as(slip: FreeSlip, least: float, most: float) -> str:
    """`least` and `most` bound the factor on the load."""
    reversal = ", and reversed" if most < 0 else ""
    if not slip.datum:
        return f" taken as about {_roundest(least, most):g} times its size{reversal}"
    taken = _roundest(least * slip.datum, most * slip.datum)
    return (
        f" taken as about {taken:g} {slip.unit} in place of {slip.datum:.4g} {slip.unit}{reversal}"
    )


def _roundest(least: float, most: float) -> float:
    """The size of the number with fewest figures in a range, which is the likeliest misreading."""
    middle = (least + most) / 2
    for figures in (1, 2):
        if least <= (value := float(f"{middle:.{figures}g}")) <= most:
            return abs(value)
    return abs(float(f"{middle:.3g}"))
