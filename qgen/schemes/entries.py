"""A question's items as the schemes see them: each with its place, and the force behind it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from qgen.analysis.derived import cause_of
from qgen.marking.scheme import Polynomial
from qgen.questions.case import Case
from qgen.questions.items import Item
from qgen.structure.derived import Stress, SystemForce
from qgen.structure.quantities import (
    EXTREMES,
    MOVEMENTS,
    MemberQuantity,
    NodeQuantity,
    Quantity,
)

FINAL = "final"
_FIGURES = 7
_NEGLIGIBLE = 1e-9

System = str | int
"""`FINAL`, 0 for the released structure, a redundant's number, or the movement of a unit load."""


class Force(NamedTuple):
    system: System
    quantity: Quantity
    factor: float
    """From the force, in the engine's units, to the item, in the paper's."""


@dataclass(frozen=True, eq=False)
class Entry:
    """For use while any symbols have values."""

    place: int
    item: Item

    @property
    def case(self) -> Case:
        return self.item.case

    @cached_property
    def key(self) -> float:
        return float(self.item.value)

    @cached_property
    def factor(self) -> float:
        return float(self.item.factor)

    @cached_property
    def movement(self) -> Quantity | None:
        asked = self.item.asked
        return asked if isinstance(asked, Quantity) and asked.kind in MOVEMENTS else None

    @cached_property
    def force(self) -> Force | None:
        """The reaction, internal force or peak of which the item is a multiple."""
        match asked := self.item.asked:
            case SystemForce(_, force, system):
                return Force(system if isinstance(system, int) else system.text, force, self.factor)
            case Stress():
                cause = cause_of(self.case.solution, asked)
                hogging = asked.bending and float(self.case.solution.value(cause)) < 0
                return Force(FINAL, cause, self.factor * float(asked.factor) * (1 - 2 * hogging))
            case NodeQuantity() | MemberQuantity() if not self.movement:
                return Force(FINAL, asked, self.factor)
        return None

    @property
    def is_peak(self) -> bool:
        return self.force is not None and self.force.quantity.kind in EXTREMES


def before(entry: Entry, entries: Iterable[Entry]) -> list[Entry]:
    return [each for each in entries if each.place < entry.place]


def forces_in(entries: Iterable[Entry], case: Case, system: System) -> dict[int, Force]:
    """By place, those that are a force at a fixed place in one system."""
    own = (each for each in entries if each.case is case and not each.is_peak)
    return {x.place: x.force for x in own if x.force and x.force.system == system}


def short(value: float) -> float:
    """With no more figures than a record needs, and none that depend on the machine."""
    if not math.isfinite(value):
        raise OverflowError("a record cannot hold this")
    return float(f"{value:.{_FIGURES}g}")


def vector(values: Iterable[float]) -> list[float]:
    numbers = list(values)
    least = _NEGLIGIBLE * max(map(abs, numbers), default=0)
    return [short(x) if abs(x) > least else 0.0 for x in numbers]


def polynomial(weights: Mapping[tuple[int, ...], float], factor: float = 1) -> Polynomial:
    return [(short(x * factor), variables) for variables, x in sorted(weights.items()) if x]


def linear(weights: Mapping[int, float], factor: float = 1) -> Polynomial:
    return polynomial({(place,): weight for place, weight in weights.items()}, factor)
