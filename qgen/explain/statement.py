"""A question as it is set: the description, the figure, the data and the parts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from qgen.document import maths
from qgen.document.blocks import Block, Figure, Panel, Paragraph, Table, Text, paragraphs, phrase
from qgen.document.notation import tex
from qgen.explain.description import description, loads_beyond_the_figure, notes
from qgen.explain.figures.pictures import problem_figure
from qgen.explain.numbers import DATA_FIGURES
from qgen.explain.wording import described_together
from qgen.questions.items import Part
from qgen.questions.variant import Variant
from qgen.structure.model import Member, Structure

_DRAWINGS = {
    "moment": "Draw the bending moment diagram on the tension side",
    "shear": "Draw the shear force diagram",
    "axial": "Draw the axial force diagram",
    "deflected": "Sketch the deflected shape",
}
_PROPERTIES = {
    "E": "kN/mm^2",
    "I": "mm^4",
    "A": "mm^2",
    "EI": "kN m^2",
    "EA": "kN",
    "Expansion": "/°C",
    "Depth": "mm",
}


def statement(variant: Variant) -> Iterator[Block]:
    structure, text = variant.structure, variant.template.file.text
    opening = paragraphs(text) if text else [description(structure)]
    facts = [
        loads_beyond_the_figure(structure) if text else "",
        *([x, " "] for x in notes(structure)),
    ]
    for content in (*opening, facts):
        yield Paragraph(content, leads_in=True)
    yield Figure([Panel(problem_figure(structure))])
    yield _properties(structure)


def request(part: Part, structure: Structure) -> list[list[Text]]:
    """The paragraphs that ask a part."""
    if part.table.text:
        return paragraphs(part.table.text)
    wanted = described_together([item.quantity for item in part.items], structure)
    if part.table.draw is None:
        return [[f"Find {wanted}."]]
    values = wanted if len(wanted) <= 70 else "the values listed"
    return [[f"{_DRAWINGS[part.table.draw]}, and give {values}."]]


def _properties(structure: Structure) -> Table:
    groups: dict[tuple[str, tuple[tuple[str, float], ...]], list[str]] = defaultdict(list)
    for member in structure.members.values():
        groups[member.type, tuple(_given(member).items())].append(member.name)
    columns = [key for key in _PROPERTIES if any(key in dict(given) for _, given in groups)]
    header = [
        phrase("#1 (#2)", tex(key) if key.isupper() else key, maths.unit(_PROPERTIES[key]))
        for key in columns
    ]
    rows: list[list[Text]] = []
    for (kind, given), names in groups.items():
        cells = [
            maths.number(x, DATA_FIGURES) if (x := dict(given).get(k)) else "" for k in columns
        ]
        for start in range(0, len(names), 6):
            rows.append([", ".join(names[start : start + 6]), kind, *cells])
    return Table("ll" + "r" * len(columns), ["Member", "Type", *header], rows)


def _given(member: Member) -> dict[str, float]:
    """Its properties as the author gave them, in the units of the data table."""
    values = {"Expansion": member.expansion, "Depth": member.depth and member.depth * 1000}
    if member.E is None:
        values |= {"EI": member.EI, "EA": member.EA}
    else:
        values |= {
            "E": member.E / 10**6,
            "I": member.EI and member.EI / member.E * 10**12,
            "A": member.EA and member.EA / member.E * 10**6,
        }
    return {key: float(value) for key, value in values.items() if value is not None}
