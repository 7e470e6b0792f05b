"""The conventions that differ from one course to another."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Literal

from qgen.marking.judging import ANSWER_FIGURES


@dataclass(frozen=True)
class Style:
    redundant: Literal["α", "X"] = "α"
    unit_system: Literal["m", "δM"] = "m"
    moments: Literal["tension", "compression"] = "tension"
    """The side on which they are drawn."""
    answer_figures: int = ANSWER_FIGURES


_CURRENT: ContextVar[Style | None] = ContextVar("style", default=None)


def style() -> Style:
    return _CURRENT.get() or Style()


@contextmanager
def styled(chosen: Style) -> Iterator[None]:
    token = _CURRENT.set(chosen)
    try:
        yield
    finally:
        _CURRENT.reset(token)
