"""What a layout needs besides a document's blocks: the sheet, and the facts at its head."""

from __future__ import annotations

import base64
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

TEXT_WIDTH = 164.0
"""In millimetres, on every size of paper, so that a figure or a table is made only once."""
LOGO_FILE = "qgen-logo.png"
_LOGO_ROOM = 50.0, 18.0


@dataclass(frozen=True, slots=True)
class Page:
    size: Literal["a4", "letter"] = "a4"
    large_print: bool = False
    """The same page, magnified on a sheet turned sideways."""
    layouts: Path | None = None
    """A lecturer's own folder of them."""


@dataclass(frozen=True, slots=True)
class Logo:
    png: bytes
    pixels: tuple[int, int]

    @property
    def width(self) -> float:
        return min(_LOGO_ROOM[0], _LOGO_ROOM[1] * self.pixels[0] / self.pixels[1])

    @property
    def uri(self) -> str:
        return f"data:image/png;base64,{base64.b64encode(self.png).decode()}"


@dataclass(frozen=True, slots=True)
class Front:
    """Each of these is a variable of the layouts, and is left out of the page if it is empty."""

    kind: Literal["paper", "solution", "key"] = "paper"
    institution: str = ""
    course: str = ""
    date: str = ""
    duration: str = ""
    marks: str = ""
    student: str = ""
    name: str = ""
    version: str = ""
    code: str = ""
    asks_name: bool = False
    """Rule a line for whichever of the name and the id is empty."""
    cover: bool = False
    logo: Logo | None = None
