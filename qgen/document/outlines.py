"""The shapes of a run of text, for a word that pdflatex has no font for."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple
from xml.etree import ElementTree

from qgen.document.fonts import SAMPLE_POINTS, compiler, sample

_SVG, _XLINK = "{http://www.w3.org/2000/svg}", "{http://www.w3.org/1999/xlink}"


class Glyph(NamedTuple):
    x: float
    y: float
    path: str
    """In SVG's notation, with y up."""


@lru_cache(maxsize=4096)
def outlines(text: str) -> tuple[float, list[Glyph]]:
    """The width and glyphs of a shaped run of text, in points from the start of its baseline."""
    svg = compiler().compile(sample(text), format="svg")
    assert isinstance(svg, bytes)
    page = ElementTree.fromstring(svg)
    paths = {
        f"#{symbol.get('id')}": "".join(path.get("d", "") for path in symbol.iter(f"{_SVG}path"))
        for symbol in page.iter(f"{_SVG}symbol")
    }
    glyphs = []
    for group in page.iter(f"{_SVG}g"):
        for use in group.findall(f"{_SVG}use"):
            *_, x, y = map(float, re.findall(r"-?[0-9.]+", group.attrib["transform"]))
            x, y = x + float(use.get("x", 0)), SAMPLE_POINTS - y + float(use.get("y", 0))
            glyphs.append(Glyph(x, y, _absolute(paths.get(use.attrib[f"{_XLINK}href"], ""))))
    return float(page.attrib["width"].removesuffix("pt")), glyphs


def _absolute(path: str) -> str:
    """TikZ loses its place after closing a contour, so it gets only absolute lines and cubics."""
    written, here, start = list[str](), 0j, 0j
    for letter, text in re.findall(r"([A-Za-z])([-+ .0-9e]*)", path):
        numbers, origin = [float(each) for each in text.split()], here * letter.islower()
        if letter in "hv":
            numbers = [numbers[0], 0] if letter == "h" else [0, numbers[0]]
        points = [origin + complex(*pair) for pair in zip(numbers[::2], numbers[1::2], strict=True)]
        if letter in "qQ":
            points = [(here + 2 * points[0]) / 3, (points[1] + 2 * points[0]) / 3, points[1]]
        here = points[-1] if points else start
        start = here if letter in "mM" else start
        command = "M" if letter in "mM" else {0: "Z", 1: "L", 3: "C"}[len(points)]
        written += command, *(f"{point.real:z.2f} {point.imag:z.2f}" for point in points)
    return " ".join(written)
