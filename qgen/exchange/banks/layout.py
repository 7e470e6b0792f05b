"""A question with all its gaps on one page."""

from __future__ import annotations

from collections.abc import Callable

from qgen.document.blocks import Strong
from qgen.document.embedded import Embedder
from qgen.exchange.banks.model import BankVariant, Gap, marks_text

_CELL = "padding: 0.2em 0.6em 0.2em 0; vertical-align: middle"


def whole_question(
    variant: BankVariant,
    embedder: Embedder,
    box: Callable[[Gap], str],
    guarded: Callable[[str], str] = str,
) -> str:
    """`box` gives a gap's own markup, and all the rest passes through `guarded`."""

    def row(gap: Gap) -> str:
        before = guarded(embedder.text([Strong(gap.label), "\u2002", gap.before]))
        after = guarded(embedder.text(gap.after))
        cells = embedder.tag("td", before, _CELL), embedder.tag("td", f"{box(gap)} {after}", _CELL)
        marks = embedder.tag("td", f"[{marks_text(gap.marks)}]", f"{_CELL}; white-space: nowrap")
        return f"<tr>{''.join(cells)}{marks}</tr>"

    pieces = [guarded(embedder.blocks(variant.head))]
    for part in variant.parts:
        pieces.append(guarded(embedder.blocks(part.asked(with_marks=True))))
        if rows := "".join(map(row, part.gaps)):
            pieces.append(embedder.tag("table", f"<tbody>{rows}</tbody>", "margin-bottom: 1em"))
    return "\n".join(pieces)
