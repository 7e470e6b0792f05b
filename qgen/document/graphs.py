"""A line graph, made of the same primitives as any other drawing."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from qgen.document import maths
from qgen.document.canvas import Canvas
from qgen.document.drawing import BLACK, Drawing, Pen
from qgen.document.maths import Math

_SIZE = 112 + 44j
_FRAME, _GRID, _CURVE = Pen(0.25), Pen(0.1, grey=0.75), Pen(0.5)
_MOST_STEPS = 6

Point = tuple[float, float]


@dataclass(frozen=True)
class Axis:
    title: Math
    logarithmic: bool = False
    reversed: bool = False
    marks: Sequence[tuple[float, str]] = ()
    """Named places, which bound the axis if there are any."""


class _Scale:
    def __init__(self, axis: Axis, values: Sequence[float], length: float) -> None:
        self.axis, self.length = axis, length
        low, high = min(values), max(values)
        if axis.logarithmic:
            decades = range(math.ceil(math.log10(low)), math.floor(math.log10(high)) + 1)
            self.ticks = [10.0**n for n in decades[:: 1 + len(decades) // 9]]
        else:
            self.ticks = _round_steps(low, high)
            if axis.marks:
                self.ticks = [tick for tick in self.ticks if low <= tick <= high]
        self.low, self.high = min(low, *self.ticks[:1], low), max(high, *self.ticks[-1:], high)

    def __call__(self, value: float) -> float:
        warp = math.log if self.axis.logarithmic else float
        share = (warp(value) - warp(self.low)) / (warp(self.high) - warp(self.low))
        return self.length * (1 - share if self.axis.reversed else share)


def graph(
    points: Sequence[Point], marked: Point | None, across: Axis, upwards: Axis, description: str
) -> Drawing:
    canvas, (width, height) = Canvas(), (_SIZE.real, _SIZE.imag)
    x = _Scale(across, [each for each, _ in points], width)
    y = _Scale(upwards, [0, *(each for _, each in points)], height)
    for tick in x.ticks:
        canvas.line([x(tick), complex(x(tick), height)], _GRID)
        canvas.label(maths.number(tick, 4), [(x(tick), -1j)], turn=0)
    for tick in y.ticks:
        canvas.line([y(tick) * 1j, complex(width, y(tick))], _GRID if tick else _FRAME)
        canvas.label(maths.number(tick, 4), [(y(tick) * 1j, -1)], turn=0)
    for place, name in across.marks:
        top = complex(x(place), height)
        canvas.line([top, top + 1.2j], _FRAME)
        canvas.label(maths.Word(name), [(top + 1.2j, 1j)], turn=0)
    canvas.line([0, width, _SIZE, height * 1j, 0], _FRAME)
    canvas.line([complex(x(a), y(b)) for a, b in points], _CURVE)
    if marked:
        canvas.circle(complex(x(marked[0]), y(marked[1])), 0.9, _FRAME, BLACK)
    canvas.label(across.title, [(width / 2 - 4.5j, -1j)])
    canvas.label(upwards.title, [(complex(0, height + (5.5 if across.marks else 1.5)), 1j)])
    return canvas.finish(description)


def _round_steps(low: float, high: float) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten that span the values."""
    if math.isclose(low, high):
        low, high = low - (abs(low) or 1), high + (abs(high) or 1)
    least = (high - low) / _MOST_STEPS
    decade = 10.0 ** math.floor(math.log10(least))
    step = next(n * decade for n in (1, 2, 5, 10) if n * decade >= least)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [n * step for n in range(first, last + 1)]
