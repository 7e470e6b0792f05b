"""A logo in any usual format, as one small PNG that every writer can use."""

from __future__ import annotations

import io
import re
import tempfile
from pathlib import Path

import typst
from PIL import Image, ImageOps

from qgen.document.page import Logo
from qgen.errors import InputError
from qgen.files import read_text

_MOST_PIXELS = 800, 288
_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "BMP", "TIFF")
_ADVICE = "Save it as PNG, JPEG, SVG or PDF."


def read_logo(path: Path) -> Logo:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}. Check the path.") from None
    try:
        if data.startswith(b"%PDF") or b"<svg" in data[:4096].replace(b"\0", b""):
            data = _rendered(path, "pdf" if data.startswith(b"%PDF") else "svg")
        with Image.open(io.BytesIO(data), formats=_FORMATS) as opened:
            picture = ImageOps.exif_transpose(opened)
            if picture.mode.startswith("I"):  # 16 bits a pixel would be clipped to white
                picture = picture.point(lambda level: level / 256)
            picture = picture.convert("RGBA")
    except (OSError, ValueError, SyntaxError, typst.TypstError, Image.DecompressionBombError):
        raise InputError(f"{path}: this is not a picture that qgen can read. {_ADVICE}") from None
    picture.thumbnail(_MOST_PIXELS)
    on_white = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
    on_white.convert("RGB").save(png := io.BytesIO(), "PNG", optimize=True)
    return Logo(png.getvalue(), picture.size)


def _rendered(path: Path, kind: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        data = path.read_bytes()
        if kind == "svg":  # Typst reads only UTF-8
            data = re.sub(r"^\s*<\?xml.*?\?>", "", read_text(path)).encode()
        Path(folder, f"logo.{kind}").write_bytes(data)
        source = Path(folder, "logo.typ")
        page = "#set page(width: auto, height: auto, margin: 0pt)"
        source.write_text(f'{page}\n#image("logo.{kind}", height: 1in)', encoding="utf-8")
        png = typst.compile(source, format="png", ppi=_MOST_PIXELS[1])
    assert isinstance(png, bytes)
    return png
