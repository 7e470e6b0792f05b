"""Support symbols, turned to face their members."""

from __future__ import annotations

import cmath
import math

from qgen.document.canvas import alignment
from qgen.document.drawing import WHITE, Pen
from qgen.explain.figures.view import OUTLINE, View, as_complex
from qgen.structure.model import Restraint

DOWN, LEFT, RIGHT, UP = -1j, -1 + 0j, 1 + 0j, 1j
_CLEAR = math.cos(math.radians(44))
_DEPTH, _WHEEL, _SPRING = 3.6, 0.6, 9.0
_WALL = 0.8


def draw_support(view: View, node: str, moved: complex = 0) -> list[complex]:
    """Returns the directions from the node that the symbol takes up."""
    return (_in_a_grid if view.structure.is_grid else _in_a_plane)(view, node, moved)


def _in_a_plane(view: View, node: str, moved: complex) -> list[complex]:
    support, point = view.structure.supports[node], view.node(node) + moved
    rigid = [each for each in support.restraints if each.stiffness is None]
    lines = [each for each in rigid if each.axis != "rot"]
    clamped = len(lines) < len(rigid)
    taken = []
    if len(lines) == 2:
        taken.append(_wall_side(view, node) if clamped else _pin_side(view, node))
    elif lines:
        taken.append(_side_along(view, node, lines[0]))
    elif clamped:
        _clamp(view, point)
    for away in taken:
        depth = 0.0 if clamped else _DEPTH
        if not clamped:
            view.line([point, *(point + away * complex(depth, y) for y in (2, -2))], OUTLINE, WHITE)
        if len(lines) == 1:
            if clamped:
                view.line([point + away * 3j, point - away * 3j], Pen(0.6))
            for y in (1.2, -1.2):
                view.circle(point + away * complex(depth + _WHEEL, y), _WHEEL, OUTLINE)
            depth += 2 * _WHEEL
        ground(view, point + away * depth, away, 3.2 if depth else 4.0)
    springs = [each for each in support.restraints if each.stiffness is not None]
    return taken + [_spring(view, each, moved) for each in springs]


def _in_a_grid(view: View, node: str, moved: complex) -> list[complex]:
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
        _clamp(view, point)
    return [DOWN]


def _clamp(view: View, point: complex) -> None:
    """A block that stops the node from turning."""
    view.line([point + 1.3 * corner * (1 + 1j) for corner in (1, 1j, -1, -1j)], OUTLINE, 0.6)


def _least_crowded(view: View, node: str, ways: tuple[complex, ...]) -> complex:
    return min(ways, key=lambda way: round(view.crowding(node, way), 6))


def _wall_side(view: View, node: str) -> complex:
    beams = view.structure.rigid_members_at(node)
    if len(beams) == 1:
        return -next(view.leaving(beams[0], node))
    return _least_crowded(view, node, (DOWN, LEFT, RIGHT, UP))


def _pin_side(view: View, node: str) -> complex:
    """Below, unless it anchors a single tie or shares a wall with another support."""
    others = [view.node(name) - view.node(node) for name in view.structure.supports if name != node]
    sideways = _least_crowded(view, node, (LEFT, RIGHT))
    if any(abs(gap.real) < 1e-6 for gap in others) and view.crowding(node, sideways) < -0.1:
        return sideways
    anchor = [member.type != "beam" for member in view.structure.members_at[node]] == [True]
    if view.crowding(node, DOWN) < _CLEAR and not anchor:
        return DOWN
    return _least_crowded(view, node, (DOWN, LEFT, RIGHT, UP))


def _side_along(view: View, node: str, restraint: Restraint) -> complex:
    usual = -as_complex(restraint.direction[:2])
    if restraint.axis != "x" and view.crowding(node, usual) < _CLEAR:
        return usual
    return _least_crowded(view, node, (usual, -usual))


def ground(view: View, middle: complex, away: complex, half: float) -> None:
    view.line([middle + away * 1j * half, middle - away * 1j * half], Pen(0.35))
    for step in range(6):
        foot = middle + away * 1j * half * (0.36 * step - 0.8)
        view.line([foot, foot + away * (1.2 - 1.1j)], Pen(0.15))


def zigzag(view: View, point: complex, away: complex, moved: complex = 0) -> None:
    """A spring to the ground, squashed if its end has `moved` that way."""
    share = max(1 - alignment(moved, away) / _SPRING, 0.45)
    turns = [complex(2.4 + 0.85 * n, 1.3 * (-1) ** n) for n in range(6)]
    places = (complex(p.real * share, p.imag) for p in (0, 2, *turns, 7.1, _SPRING))
    view.line([point + away * p for p in places], OUTLINE)
    ground(view, point + away * _SPRING * share, away, 2.4)


def _spring(view: View, restraint: Restraint, moved: complex) -> complex:
    point = view.node(restraint.node) + moved
    if not restraint.turns:
        zigzag(view, point, away := _side_along(view, restraint.node, restraint), moved)
        return away
    away = _least_crowded(view, restraint.node, (UP, LEFT, RIGHT))
    coil = [point + away * cmath.rect(n / 14, (n - 44) * 0.3) for n in range(45)]
    view.line([*coil, point + away * 5.5], OUTLINE)
    ground(view, point + away * 5.5, away, 2.4)
    return away
