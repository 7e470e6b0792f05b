"""Checks of a finished drawing, by sampling points and not by the placing code's own geometry."""

import cmath
import math
from itertools import pairwise, permutations

import numpy as np

from qgen.document import blocks, maths
from qgen.document.drawing import Circle, Drawing, Label, Line
from qgen.document.page import TEXT_WIDTH

SPACING = 0.25


def drawings_in(document):
    """Each with the width that the page has for it."""
    for block in document.blocks:
        if isinstance(block, blocks.Figure):
            yield from ((panel.drawing, TEXT_WIDTH / len(block.panels)) for panel in block.panels)
        elif isinstance(block, blocks.Table):
            cells = blocks.inlines([block.header, block.rows])
            yield from ((each, TEXT_WIDTH) for each in cells if isinstance(each, Drawing))


def labels_of(drawing):
    return [shape for shape in drawing.shapes if isinstance(shape, Label)]


def along(points):
    steps = (np.linspace(a, b, 2 + int(abs(b - a) / SPACING)) for a, b in pairwise(points))
    return np.concatenate(list(steps))


def ink_of(drawing):
    ink = []
    for shape in drawing.shapes:
        if isinstance(shape, Line) and shape.pen:
            ink.append(along([*shape.points, *shape.points[: shape.fill is not None]]))
        elif isinstance(shape, Circle):
            ink.append(shape.centre + shape.radius * np.exp(1j * np.linspace(0, math.tau, 24)))
    return np.concatenate(ink)


def covers(label, points):
    offset = (points - label.centre) / cmath.rect(1, math.radians(label.degrees))
    inside = (abs(offset.real) < label.size.real / 2) & (abs(offset.imag) < label.size.imag / 2)
    return bool(inside.any())


def faults_in(drawing, room):
    ink, labels = ink_of(drawing), labels_of(drawing)
    edges = {id(label): along([*label.corners, label.corners[0]]) for label in labels}
    inside = np.concatenate([ink, *edges.values()]) - drawing.corner
    if min(min(x.real.min(), x.imag.min()) for x in (inside, drawing.size - inside)) < 0:
        yield "something is outside the frame"
    if drawing.size.real > room:
        yield f"it is {drawing.size.real:.0f} mm wide"
    for label in labels:
        if covers(label, ink):
            yield f"{maths.plain(label.content)} is over a line"
    for a, b in permutations(labels, 2):
        if covers(a, edges[id(b)]):
            yield f"{maths.plain(a.content)} is over {maths.plain(b.content)}"


def figure_faults(*documents):
    return [fault for x in documents for pair in drawings_in(x) for fault in faults_in(*pair)]
