"""Sharing a part's marks among its items."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from qgen.errors import InputError

_MARK_STEPS = (Fraction(1, 2), Fraction(1, 4), Fraction(1, 10), Fraction(1, 100))


def shared_marks(marks: Fraction, count: int) -> list[Fraction]:
    """Shares that add up exactly, as even as round numbers allow, the larger first."""
    for step in _MARK_STEPS:
        each, extra = divmod(marks / step, count)
        if extra.denominator == 1 and (each >= 2 or (each and (not extra or step < 0.1))):
            return [step * (each + (place < extra)) for place in range(count)]
    raise _too_few(marks, count)


def weighted_marks(
    marks: Fraction, weights: Sequence[float], most: Sequence[Fraction] | None = None
) -> list[Fraction]:
    """Shares in proportion to the weights, in the roundest numbers that give everything some.

    None goes above its `most`, unless all have reached theirs. The last then takes the rest.

    >>> [int(x) for x in weighted_marks(Fraction(11), [1, 1, 2, 3, 4])]
    [1, 1, 2, 3, 4]
    >>> [int(x) for x in weighted_marks(Fraction(9), [1, 8], most=[Fraction(2), Fraction(5)])]
    [2, 7]
    """
    steps = (x for x in (Fraction(1), *_MARK_STEPS) if not marks % x and marks >= x * len(weights))
    if (step := next(steps, None)) is None:
        raise _too_few(marks, len(weights))
    shares = [step for _ in weights]

    def claim(place: int) -> tuple[float, int]:
        if most and shares[place] + step > most[place]:
            return 0.0, place
        return weights[place] / float(shares[place] + step / 2), place

    while sum(shares) < marks:
        shares[max(range(len(weights)), key=claim)] += step
    return shares


def beside_a_sketch(shares: Sequence[Fraction], sketch: Fraction) -> list[Fraction]:
    """What a part's items are worth, once the marks for its drawing are set apart."""
    if not sketch:
        return list(shares)
    marks = sum(shares, Fraction())
    if sketch >= marks:
        raise InputError(f"keep fewer than the part's {float(marks):g} marks.")
    if list(shares) == shared_marks(marks, len(shares)):
        return shared_marks(marks - sketch, len(shares))
    return weighted_marks(marks - sketch, [float(share) for share in shares])


def _too_few(marks: Fraction, count: int) -> InputError:
    return InputError(f"{float(marks):g} marks cannot be shared among {count} answers. Give more.")
