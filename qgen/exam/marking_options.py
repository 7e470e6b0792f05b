"""What one run of `qgen mark` is told, and the rules that come of it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from qgen.errors import InputError, Located, listed, unknown
from qgen.exchange.labels import plain_label
from qgen.exchange.repeats import Keep
from qgen.exchange.tables import NO_OPTIONS, TableOptions
from qgen.files import parse_toml, read_source
from qgen.marking.labels import scopes_of
from qgen.marking.remarks import per_cent
from qgen.marking.rules import FOLLOW_THROUGH, Marking, Rule
from qgen.marking.verdicts import MISTAKES
from qgen.results.standing import Standing


@dataclass(frozen=True)
class MarkingOptions:
    tolerance: float | None = None
    drop: Sequence[str] = ()
    rules: Path | None = None
    decimal: str | None = None
    repeats: Keep = "last"
    table: TableOptions = NO_OPTIONS
    gradebook: Path | None = None
    gradebook_column: str | None = None
    pdf: bool = True
    standing: Standing = field(default_factory=dict)
    """Marks that have been released, and are to stay as they are."""

    def marking(self, recorded: Marking, labels: Sequence[str]) -> Marking:
        table = (_read_rules(self.rules, labels) if self.rules else recorded).model_dump()
        own = {"tolerance": self.tolerance, "decimal": self.decimal}
        table |= {name: value for name, value in own.items() if value is not None}
        known = {plain_label(scope): scope for scope in scopes_of(*labels)}
        for written in (x for each in self.drop for x in re.split("[,;]", each)):
            if (name := known.get(plain_label(written))) is None:
                with Located("--drop"):
                    raise unknown("question, part or item", written, known.values())
            table["parts"][name] = table["parts"].get(name, {}) | {"drop": True}
        marking = Marking.read(table)
        if all(marking.rule(label).drop for label in labels):
            raise InputError("every item is dropped, which leaves nothing to mark.")
        return marking


def _read_rules(path: Path, labels: Sequence[str]) -> Marking:
    with Located(path):
        table: Any = parse_toml(read_source(path)).get("marking")
        if not isinstance(table, dict):
            raise InputError("it has no [marking] table. Put that heading above the settings.")
        with Located("marking"):
            marking = Marking.read(table)
        marking.check(labels)
    return marking


def rules_in_words(marking: Marking, used: dict[str, list[Rule]]) -> Iterator[str]:
    """`used` has each rule that held for a label, on any paper."""
    usual = marking.rule("")
    yield from _differences(usual, None)
    if marking.decimal:
        yield f"The decimal mark is a {marking.decimal}."
    own: dict[str, dict[str, None]] = {}
    for label, rules in used.items():
        for sentence in (each for rule in rules for each in _differences(rule, usual)):
            own.setdefault(sentence, {})[label] = None
    yield from (f"{listed(labels)}: {sentence}" for sentence, labels in own.items())


def _differences(rule: Rule, usual: Rule | None) -> Iterator[str]:
    if rule.drop:
        yield "Dropped, and left out of the total."
        return
    if usual is None or rule.tolerance != usual.tolerance:
        yield f"An answer is right within {per_cent(rule.tolerance)}."
    if rule.figures != (usual and usual.figures):
        yield f"An answer needs {rule.figures} significant figures."
    names = {FOLLOW_THROUGH: "Follow-through", **MISTAKES}
    for kind, share in sorted(rule.shares.items(), key=lambda each: each[0] != FOLLOW_THROUGH):
        if (usual is None or share != usual.shares[kind]) and (rule.figures or kind != "figures"):
            yield f"{names[kind]}: {per_cent(share)} of the marks."
