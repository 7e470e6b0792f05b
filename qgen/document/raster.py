"""A drawing as a PNG, for sites that refuse SVG."""

from __future__ import annotations

import hashlib
import io
from functools import lru_cache
from typing import NamedTuple

from PIL import Image

from qgen.document.drawing import Drawing
from qgen.document.fonts import compiler, typst_string
from qgen.document.svg import to_svg

_PIXELS_A_MILLIMETRE = 4.2
"""As shown, so that its labels suit text of 16 pixels."""
_SHARPNESS = 2
_GREYS = 16


class Picture(NamedTuple):
    name: str
    """Follows from its content, so it gives nothing away."""
    png: bytes
    width: int
    """To show it at, in CSS pixels."""


def picture_of(drawing: Drawing) -> Picture:
    return _picture(to_svg(drawing), drawing.size)


@lru_cache(maxsize=64)
def _picture(svg: str, size: complex) -> Picture:
    box = f"width: {size.real:.2f}mm, height: {size.imag:.2f}mm"
    source = f"#set page({box}, margin: 0pt)\n#image(bytes({typst_string(svg)}), {box})"
    ppi = 25.4 * _PIXELS_A_MILLIMETRE * _SHARPNESS
    page = compiler().compile(source.encode(), format="png", ppi=ppi)
    assert isinstance(page, bytes)
    png = _in_few_greys(page)
    name = f"{hashlib.sha256(png).hexdigest()[:20]}.png"
    return Picture(name, png, round(size.real * _PIXELS_A_MILLIMETRE))


def _in_few_greys(png: bytes) -> bytes:
    """A bank has thousands of figures, and a site limits the size of an upload."""
    step = 255 // (_GREYS - 1)
    image = Image.open(io.BytesIO(png)).convert("L").point(lambda grey: round(grey / step))
    image.putpalette([level * step for level in range(_GREYS) for _ in "RGB"])
    image.save(file := io.BytesIO(), "PNG", bits=4)
    return file.getvalue()
