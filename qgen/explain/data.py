"""The properties of members, as a paper gives them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from qgen.document import maths
from qgen.document.blocks import Table, Text, phrase
from qgen.document.notation import tex
from qgen.exact.number import Number
from qgen.exact.parsing import parse_unit
from qgen.explain.numbers import datum, has_symbols
from qgen.structure.model import Member

UNITS = {
    "E": "kN/mm^2",
    "I": "mm^4",
    "A": "mm^2",
    "EI": "kN m^2",
    "EA": "kN",
    "GA_v": "kN",
    "GJ": "kN m^2",
    "Expansion": "/°C",
    "Depth": "mm",
}
WORDS = {
    "E": "modulus",
    "I": "second moment of area",
    "A": "area",
    "EI": "bending stiffness",
    "EA": "axial stiffness",
    "GA_v": "shear stiffness",
    "GJ": "torsional stiffness",
    "Expansion": "coefficient of expansion",
    "Depth": "depth",
}
_NAMES_A_ROW = 6


def given(member: Member) -> dict[str, Number]:
    """Its properties as the author gave them."""
    values = {"GA_v": member.GAv, "GJ": member.GJ}
    values |= {"Expansion": member.expansion, "Depth": member.depth}
    if member.E is None:
        values |= {"EI": member.EI, "EA": member.EA}
    else:
        values |= {"E": member.E, "I": member.EI and member.EI / member.E}
        values |= {"A": member.EA and member.EA / member.E}
    return {key: value for key in UNITS if (value := values.get(key)) is not None}


def _heading(key: str) -> Text:
    return key if key in ("Expansion", "Depth") else tex(key)


def properties(members: Iterable[Member]) -> Table:
    groups: dict[tuple[str, str], list[Member]] = defaultdict(list)
    for member in members:
        groups[member.type, repr(given(member))].append(member)
    kinds = [given(alike[0]) for alike in groups.values()]
    columns = [key for key in UNITS if any(key in kind for kind in kinds)]
    header = [
        _heading(key)
        if all(has_symbols(kind[key]) for kind in kinds if key in kind)
        else phrase("#1 (#2)", _heading(key), maths.unit(UNITS[key]))
        for key in columns
    ]
    rows: list[list[Text]] = []
    for kind, alike in zip(kinds, groups.values(), strict=True):
        cells = [_cell(kind[key], UNITS[key]) if key in kind else "" for key in columns]
        for start in range(0, len(alike), _NAMES_A_ROW):
            names = ", ".join(member.name for member in alike[start : start + _NAMES_A_ROW])
            rows.append([names, alike[0].type, *cells])
    return Table("ll" + "r" * len(columns), ["Member", "Type", *header], rows)


def _cell(value: Number, unit: str) -> Text:
    return datum(value if has_symbols(value) else value / parse_unit(unit).size, "")
