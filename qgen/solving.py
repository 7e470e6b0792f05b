"""`qgen.solve`: one structure, or one variant of a template."""

from __future__ import annotations

import logging
import os
from collections.abc import Mapping
from typing import Any

from qgen.errors import Located
from qgen.exact.export import to_sympy
from qgen.questions.fairness import fair_draws
from qgen.questions.template import Template, TemplateFile, load_template
from qgen.questions.variant import Variant

log = logging.getLogger("qgen")

Source = str | os.PathLike[str] | Mapping[str, Any]


class Solution:
    """A solved structure. Index it by a quantity for a SymPy expression in kN, m and rad."""

    def __init__(self, variant: Variant) -> None:
        self._variant = variant

    def __getitem__(self, quantity: str) -> Any:
        with Located(self._variant.template.name):
            return to_sympy(self._variant.value(quantity))


def solve(source: Source, *, seed: int = 0, values: Mapping[str, Any] | None = None) -> Solution:
    """Solves a file, a built-in template, or a mapping in the shape of a file.

    `seed` picks the variant of a template, and `values` fixes parameters or symbols.

    >>> span = {
    ...     "symbols": ["w", "L", "EI"],
    ...     "nodes": {"A": [0, 0], "B": ["L", 0]},
    ...     "members": {"AB": {"type": "beam", "EI": "EI"}},
    ...     "supports": {"A": "fixed", "B": "roller"},
    ...     "loads": [{"member": "AB", "wy": "-w"}],
    ... }
    >>> solve(span)["Ry(B)"]
    3*L*w/8
    """
    return Solution(solved_variant(source, seed, values or {}))


def solved_variant(source: Source, seed: int, values: Mapping[str, Any]) -> Variant:
    if isinstance(source, Mapping):
        template = Template("", TemplateFile.read(source))
    else:
        template = load_template(os.fspath(source))
    with Located(template.name):
        if values:
            template = template.with_values(values)
        if template.varies:
            return next(fair_draws(template, str(seed)))
        variant = Variant.picked(template, {})
        variant.solution  # noqa: B018
        if not template.file.symbols and (broken := variant.broken_requirement(solving=True)):
            log.warning(f"These values fail the requirement '{broken}'.")
        return variant
