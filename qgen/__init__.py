"""Exam-question generator and marker for structural analysis.

The names in `__all__` are the whole public interface. Every submodule is private.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from qgen.errors import InputError

if TYPE_CHECKING:
    from qgen.class_sets import build, mark
    from qgen.solving import solve

__all__ = ["InputError", "build", "mark", "solve"]

# Loaded on first use, so that the command line starts without SymPy or Typst.
_HOMES = {"build": "qgen.class_sets", "mark": "qgen.class_sets", "solve": "qgen.solving"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'qgen' has no attribute '{name}'")
    globals()[name] = getattr(import_module(_HOMES[name]), name)
    return globals()[name]
