"""A question as a student is given it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from benchmarks.students.quantities import Quantity
from benchmarks.students.statics import Statics
from benchmarks.students.structure import Load

Values = Mapping[str, float]
"""Parameters and symbols that differ from the paper's. Any other symbol stands for 1."""


@dataclass(frozen=True)
class Box:
    """One answer that the paper asks for."""

    label: str
    quantity: Quantity
    unit: str
    unit_size: float
    """In kN, m and rad."""
    force_power: int
    """1 for kN m, 0 for mm, and -1 for mm/kN."""
    has_convention: bool
    symbols: tuple[str, ...] = ()
    """Those to use, if the answer is an expression."""
    over: str = ""
    """The stiffness, if the answer is a multiple of its reciprocal."""


@dataclass(frozen=True)
class Design:
    """A parameter to be found."""

    name: str
    near: float
    """Where the search starts, which decides between several roots."""
    signed: bool
    excess: Callable[[Values, Callable[[Quantity], float]], float]
    """Zero where the condition is just met, given the student's own value of any quantity."""


@dataclass(frozen=True)
class Part:
    """The boxes that are asked of one stage."""

    stage: str
    boxes: Sequence[Box]
    design: Design | None = None
    by_mechanism: bool = False
    """Whether its forces are to be found by virtual displacements."""


@dataclass(frozen=True)
class Stage:
    """A released structure and its loads."""

    statics: Statics
    loads: Sequence[Load]


@dataclass(frozen=True)
class Parameter:
    """A drawn value, with the others in its range."""

    value: float
    neighbours: Sequence[float]
    """One step away."""
    others: Sequence[float]


@dataclass(frozen=True)
class Question:
    """One variant of a template."""

    parts: Sequence[Part]
    stage: Callable[[str, Values], Stage]
    load_parameters: Mapping[str, Parameter]
    figures: int = 4
    """How many the paper says to keep in the working."""

    @property
    def boxes(self) -> list[Box]:
        return [box for part in self.parts for box in part.boxes]
