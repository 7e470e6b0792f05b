"""What only a grid's oblique view has: its dimensions and axes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from qgen.document import maths
from qgen.document.canvas import THIN, unit_vector
from qgen.document.drawing import Pen
from qgen.explain.figures.dimensions import draw_witness, located_points
from qgen.explain.figures.view import View, as_complex
from qgen.explain.numbers import datum
from qgen.structure.sections import Section

_CHAIN_GAP = 11.0


def draw_grid_dimensions(view: View, sections: Sequence[Section]) -> None:
    """A chain along x in front of the structure, one along y to its right, and the axes."""
    points = list(located_points(view.structure, sections))
    outline = [view.in_plan(m, float(m.length) * n / 8)[0] for m in view.members for n in range(9)]
    front = min(p.imag for p in outline) - _CHAIN_GAP / (view.scale * view.project(1j).imag)
    sprung = any(each.stiffness is not None for each in view.structure.restraints)
    right = max(p.real for p in outline) + _CHAIN_GAP * (1 + sprung) / view.scale
    for axis, level in ((0, front), (1, right)):
        nearest = {}
        for point in sorted(points, key=lambda p: -abs(float(p[1 - axis]) - level)):
            nearest[round(float(point[axis]), 9)] = point
        places = [nearest[key] for key in sorted(nearest)]
        if len(places) < 2:
            continue
        plans = (
            complex(level, float(p[1])) if axis else complex(float(p[0]), level) for p in places
        )
        ticks = [view.project(each) * view.scale for each in plans]
        view.line([ticks[0], ticks[-1]])
        for place, tick in zip(places, ticks, strict=True):
            inward = view.project(as_complex(place)) * view.scale - tick
            view.line([tick - (0.7 - 0.7j), tick + (0.7 - 0.7j)], Pen(0.3))
            draw_witness(view, tick, tick + unit_vector(inward) * max(abs(inward) - 3, 2))
        for (a, first), (b, second) in pairwise(zip(places, ticks, strict=True)):
            out = 1 - 0.6j if axis else -1j
            view.label(datum(b[axis] - a[axis], "m"), [((first + second) / 2, out)], turn=0)
    _draw_axes(view)


def _draw_axes(view: View) -> None:
    low, _ = view.extent()
    origin = low - 15 + 2j
    for name, way in (("x", 1), ("y", unit_vector(view.project(1j))), ("z", 1j)):
        view.arrow([origin, origin + 7 * way], THIN, 1.5)
        view.label(maths.Letter(name), [(origin + 7 * way, way)], turn=0)
