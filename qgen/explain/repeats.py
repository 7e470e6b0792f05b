"""Leaving out of a later stage what an earlier one has already shown."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from qgen.document.blocks import Block, Figure, Panel, Paragraph, Table
from qgen.explain.systems import in_pairs


class Repeats:
    def __init__(self) -> None:
        self._shown: list[object] = []

    def dropped_from(self, blocks: Iterable[Block]) -> list[Block]:
        """Figures and tables that the solution has already give way to a line that says so."""
        kept: list[Block] = []
        panels: list[Panel] = []
        for block in (*blocks, None):
            if isinstance(block, Figure):
                panels += block.panels
                continue
            kept += self._new_panels(panels)
            panels = []
            if isinstance(block, Table) and not self._is_new(block):
                if kept and isinstance(kept[-1], Paragraph) and kept[-1].leads_in:
                    kept.pop()
                kept.append(Paragraph("The table is the same as before."))
            elif block is not None:
                kept.append(block)
        return kept

    def _is_new(self, thing: object) -> bool:
        fresh = thing not in self._shown
        self._shown += [thing] * fresh
        return fresh

    def _new_panels(self, panels: list[Panel]) -> Iterator[Block]:
        fresh = [panel for panel in panels if self._is_new(panel)]
        yield from in_pairs(fresh)
        if len(fresh) < len(panels):
            yield Paragraph(f"The {'other ' * bool(fresh)}figures are the same as before.")
