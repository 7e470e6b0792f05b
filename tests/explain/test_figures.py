import re
from itertools import combinations, pairwise

import numpy as np
import pytest

from qgen.document import blocks, maths
from qgen.document.drawing import Label, Line
from qgen.explain.figures.pictures import problem_figure
from qgen.questions.template import built_in_names
from tests.support.printed import as_arithmetic, calculated
from tests.support.variants import documents_for, fair_variants

pytestmark = pytest.mark.parametrize("name", built_in_names())
VARIANTS = 10


def inside(points, centre, size):
    offset = np.asarray(points) - centre
    return (abs(offset.real) < size.real / 2) & (abs(offset.imag) < size.imag / 2)


def test_labels_touch_nothing_and_figures_fit_the_page(name):
    for variant, (_, solution) in documents_for(name, VARIANTS):
        for figure in (b for b in solution.blocks if isinstance(b, blocks.Figure)):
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
        with variant.in_numbers():
            shapes = problem_figure(variant.structure).shapes
            points = [[float(x) for x in point] for point in variant.structure.nodes.values()]
        labels = [maths.plain(shape.content) for shape in shapes if isinstance(shape, Label)]
        # A length is in metres, or else a multiple of the symbol L.
        written = [x for x in labels if re.fullmatch(r"[0-9.]+ m|[0-9]*L", x)]
        lengths = [calculated(as_arithmetic(x, variant.sample)) for x in written]
        assert sum(lengths) == pytest.approx(np.ptp(points, axis=0).sum())
        assert set(variant.structure.nodes) <= set(labels)
