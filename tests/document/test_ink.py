"""Whether lines touch a box, against points sampled along them."""

import random

from qgen.document.ink import Ink

STEPS, DOUBT = 400, 0.04 + 0.04j


def sampled_crossings(segments, centre, half):
    def is_inside(point):
        return abs(point.real) <= half.real and abs(point.imag) <= half.imag

    return sum(
        any(is_inside(a + (b - a) * n / STEPS - centre) for n in range(STEPS + 1))
        for a, b in segments
    )


def test_the_lines_that_cross_a_box_are_counted():
    chance, counts = random.Random(0), set()

    def point():
        return complex(chance.uniform(0, 10), chance.uniform(0, 10))

    segments = [(point(), point()) for _ in range(8)]
    ink = Ink.of(segments)
    for _ in range(40):
        centre, half = point(), point() / 5 + DOUBT
        least, most = (sampled_crossings(segments, centre, half + x) for x in (0, DOUBT))
        counts.add(count := ink.around([centre], half).crossings(centre, half))
        assert least <= count <= most
        assert ink.touches(centre, half) == (count > 0)
    assert {0, 1, 2} <= counts
