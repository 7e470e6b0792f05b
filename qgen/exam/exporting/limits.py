"""What a bank does otherwise than the papers, because of what this exam asks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from qgen.errors import listed
from qgen.exam.allotting import Allotter
from qgen.exam.drawings import drawn_parts
from qgen.exam.exporting.answers import thousands_to_survive
from qgen.exam.record import IssuedVariant, Record
from qgen.exchange.banks.model import Target
from qgen.marking.labels import in_order, part_of

_LARGE_MEGABYTES = 20
_SENTENCES = {
    "symbols": "{system} cannot mark a symbolic answer, so {where} ask{s} for the value of the "
    "expression at stated numbers. A wrong expression passes if its value is near enough.",
    "drawing": "{system} cannot mark a drawing, so only values are entered for {where}.",
    "sketch": "The marks kept for the drawing itself are left out of {where}.",
    "figures": "{system} cannot count significant figures, so too few lose nothing in {where}.",
    "small": "{system} keeps only four decimals, so {where} may be asked in smaller units.",
    "zero": "{system} reads any text as 0, and 0 is sometimes the key in {where}.",
    "dropped": "The exam drops {where}, so the bank has no box for that.",
}


def limits_of(
    target: Target, record: Record, variants: Mapping[int, Mapping[str, IssuedVariant]], out: Path
) -> Iterator[str]:
    allotter, places = Allotter(record.marking), defaultdict[str, set[str]](set)
    for number, own in variants.items():
        for variant in own.values():
            places["drawing"].update(drawn_parts(record.questions[number - 1], variant))
            for label, key, _, rule in allotter.of(variant):
                for kind, holds in {
                    "symbols": key and key.expression,
                    "sketch": key is None,
                    "figures": rule.figures,
                    "small": key and not key.expression and thousands_to_survive(key, target.step),
                    "zero": key and target.step and not key.value,
                    "dropped": rule.drop,
                }.items():
                    if holds:
                        places[kind].add(label if kind == "dropped" and key else part_of(label))
    for kind, sentence in _SENTENCES.items():
        if own_places := in_order(places[kind]):
            s = "s" * (len(own_places) == 1)
            yield sentence.format(system=target.name, where=listed(own_places), s=s)
    if record.marking.decimal == "comma":
        yield f"{target.name} reads a decimal comma by its own language, whatever the exam says."
    if out.suffix.lower() != target.suffix:
        yield f"An importer expects the file's name to end in {target.suffix}."
    if (megabytes := out.stat().st_size / 1e6) > _LARGE_MEGABYTES:
        yield (
            f"The file has {megabytes:.0f} MB, which may be more than your site takes. "
            "--variants makes a smaller bank."
        )
