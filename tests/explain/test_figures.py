from itertools import combinations, pairwise

import numpy as np
import pytest

from qgen.document import blocks, maths
from qgen.document.drawing import Label, Line
from qgen.explain.figures.pictures import problem_figure
from qgen.questions.template import built_in_names
from tests.support.variants import documents_of, fair_variants

pytestmark = pytest.mark.parametrize("name", built_in_names())
VARIANTS = 25


def inside(points, centre, size):
    offset = np.asarray(points) - centre
    return (abs(offset.real) < size.real / 2) & (abs(offset.imag) < size.imag / 2)


def test_labels_touch_nothing_and_figures_fit_the_page(name):
    for variant in fair_variants(name, VARIANTS):
        for figure in (b for b in documents_of(variant)[1].blocks if isinstance(b, blocks.Figure)):
            for drawing in (panel.drawing for panel in figure.panels):
                labels = [shape for shape in drawing.shapes if isinstance(shape, Label)]
                lines = [s.points for s in drawing.shapes if isinstance(s, Line) and s.pen]
                ink = np.concatenate(
                    [np.linspace(a, b, 150) for line in lines for a, b in pairwise(line)]
                )
                assert drawing.size.real * len(figure.panels) <= 170
                assert inside(ink, drawing.corner + drawing.size / 2, drawing.size).all()
                for label in labels:
                    assert not inside(ink, label.centre, label.size).any(), variant.picks
                for a, b in combinations(labels, 2):
                    assert not inside(a.centre, b.centre, a.size + b.size), variant.picks


def test_the_dimensions_add_up_to_the_structure(name):
    for variant in fair_variants(name, VARIANTS):
        shapes = problem_figure(variant.structure).shapes
        labels = [maths.plain(shape.content) for shape in shapes if isinstance(shape, Label)]
        lengths = [float(x.removesuffix(" m")) for x in labels if x.endswith(" m") and x[0] != "R"]
        points = [[float(x) for x in point] for point in variant.structure.nodes.values()]
        assert sum(lengths) == pytest.approx(np.ptp(points, axis=0).sum())
        assert set(variant.structure.nodes) <= set(labels)
