"""Pages of Typst source as pictures for the docs."""

import io

from PIL import Image

from qgen.document.fonts import compiler

_OVERSAMPLING = 4
"""Typst may drop a row of a figure's pixels, and at the final size a thin line would go with it."""


def page_picture(source: str, pixels_an_inch: int, number: int = 0) -> Image.Image:
    pages = compiler().compile(source.encode(), format="png", ppi=pixels_an_inch * _OVERSAMPLING)
    page = pages if isinstance(pages, bytes) else pages[number]
    return Image.open(io.BytesIO(page)).convert("L").reduce(_OVERSAMPLING)
