"""What is written beside each .tex file, and whether it is there."""

from __future__ import annotations

from pathlib import Path
from typing import Literal, NamedTuple

Engine = Literal["typst", "latex"]


class Formats(NamedTuple):
    engine: Engine | None
    """None for no PDF."""
    html: bool = False


def is_finished(source: Path, formats: Formats) -> bool:
    page = not formats.html or source.with_suffix(".html").exists()
    return source.exists() and page and has_pdf(source, formats.engine)


def has_pdf(source: Path, engine: Engine | None) -> bool:
    pdf = source.with_suffix(".pdf")
    if engine is None or not pdf.exists():
        return engine is None
    return engine != "latex" or pdf.stat().st_mtime_ns >= source.stat().st_mtime_ns
