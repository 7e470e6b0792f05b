"""What only a grid's oblique view has: its supports, dimensions and axes."""

from __future__ import annotations

from itertools import pairwise

from qgen.document import maths
from qgen.document.canvas import THIN, unit_vector
from qgen.document.drawing import WHITE, Pen
from qgen.explain.figures.dimensions import draw_witness, located_points
from qgen.explain.figures.supports import DOWN, ground, zigzag
from qgen.explain.figures.view import OUTLINE, View, as_complex
from qgen.explain.numbers import datum

_WALL, _CHAIN_GAP = 0.8, 11.0


def draw_grid_support(view: View, node: str, moved: complex = 0) -> list[complex]:
    """Returns the directions from the node that the symbol takes up."""
    point, restraints = view.node(node) + moved, view.structure.supports[node].restraints
    rigid = {each.axis for each in restraints if each.stiffness is None}
    if len(rigid) == 3:
        beam = view.structure.members_at[node][0]
        tangent = view.in_plan(beam, float(beam.length) * beam.ends.index(node))[1]
        across = 4.5 * view.project(1j * tangent)
        corners = [point + a * across + 3.5j * b for a, b in ((1, 1), (-1, 1), (-1, -1), (1, -1))]
        view.line(corners, OUTLINE, _WALL)
        return []
    if "z" in rigid:
        view.line([point, point - 2 - 3.6j, point + 2 - 3.6j], OUTLINE, WHITE)
        ground(view, point - 3.6j, DOWN, 3.2)
    elif any(each.axis == "z" for each in restraints):
        zigzag(view, point, DOWN, moved)
    if any(each.turns for each in restraints):  # the text says about which axis
        view.line([point + 1.3 * corner * (1 + 1j) for corner in (1, 1j, -1, -1j)], OUTLINE, 0.6)
    return [DOWN]


def draw_grid_dimensions(view: View) -> None:
    """A chain along x in front of the structure, one along y to its right, and the axes."""
    points = list(located_points(view.structure))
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
