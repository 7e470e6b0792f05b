"""What `qgen solve` prints."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from qgen.cli.terminal import say, show_table
from qgen.errors import Located, listed
from qgen.exact.export import sympy_text, to_sympy
from qgen.exact.number import Number, is_symbolic
from qgen.exact.parsing import parse_unit
from qgen.exact.signs import known_sign
from qgen.questions.items import paper_unit, senses, to_paper
from qgen.questions.survey import survey
from qgen.questions.variant import Variant
from qgen.structure.geometry import shown
from qgen.structure.model import Structure
from qgen.structure.quantities import DIMENSIONS, FAMILIES, Quantity, at_end, axial_force, reactions
from qgen.structure.writing import plainly, structure_mapping

_LONGEST_EXACT = 60


def answers(variant: Variant, asked: Sequence[str]) -> dict[str, Number]:
    """What was asked; or else the file's parts; or else the reactions and member forces."""
    with Located(variant.template.name):
        if not asked and variant.template.file.parts:
            asked = [text for part in survey(variant.template).asked for text in part]
        texts = asked or [quantity.text for quantity in _forces(variant.structure)]
        found = {text: variant.value(text) for text in texts}
    if assumed := list(_assumptions(variant)):
        say(f"Warning: the answers hold where {listed(assumed)}.")
    return found


def _forces(structure: Structure) -> Iterator[Quantity]:
    yield from reactions(structure)
    for member in structure.members.values():
        yield axial_force(member)
        if member.type == "beam":
            yield from (at_end(kind, member, end) for kind in "VM" for end in member.ends)


def _assumptions(variant: Variant) -> Iterator[str]:
    structure, solution = variant.structure, variant.solution
    yield from dict.fromkeys(f"{fact} > 0" for fact in structure.positive)
    for cable in structure.members.values():
        if (
            cable.type == "cable"
            and known_sign(solution.cable_margin(cable), structure.positive) is None
        ):
            yield f"{cable.name} is {'slack' if cable in solution.slack else 'taut'}"


def _unit(quantity: Quantity) -> str:
    return str(DIMENSIONS[FAMILIES[quantity.kind]])


def as_mapping(variant: Variant, found: Mapping[str, Number]) -> dict[str, Any]:
    return {
        "structure": structure_mapping(variant.structure, plainly),
        "answers": {
            text: {
                "exact": sympy_text(value),
                "value": None if is_symbolic(value) else float(value),
                "unit": _unit(variant.quantity(text)),
            }
            for text, value in found.items()
        },
    }


def show(variant: Variant, found: Mapping[str, Number]) -> None:
    solution = variant.solution
    if variant.structure.title:
        print(variant.structure.title)
    if values := list(_parameters(variant)):
        print(", ".join(values))
    if slack := sorted(cable.name for cable in solution.slack):
        print(f"Slack: {listed(slack)}")
    redundants = ", ".join(each.text for each in solution.redundants)
    print(f"Redundants: {redundants}\n" if redundants else "Statically determinate\n")
    rows = [_row(variant, text, value) for text, value in found.items()]
    headings = ["Quantity", "Value", "Unit", "Meaning", "Exact"]
    used = [place for place in range(len(headings)) if any(row[place] for row in rows)]
    show_table(
        [headings[place] for place in used], [[row[place] for place in used] for row in rows]
    )


def _parameters(variant: Variant) -> Iterator[str]:
    for name, table in variant.template.file.parameters.items():
        value, dimension = variant.scope.values[name]
        unit = table.unit or ("" if isinstance(dimension, str) else str(dimension))
        yield f"{name} = {shown(value / parse_unit(table.unit or '').size)} {unit}".strip()


def _row(variant: Variant, text: str, value: Number) -> list[str]:
    quantity, exact = variant.quantity(text), str(to_sympy(value))
    if variant.structure.symbols:
        return [quantity.text, exact, _unit(quantity), "", ""]
    decimal, on_paper = f"{float(value):.6g}", float(value * to_paper(quantity))
    unit = paper_unit(quantity)
    size = "" if unit == _unit(quantity) else f"{abs(on_paper):.4g} {unit} "
    meaning = size + senses(quantity)[on_paper < 0] if value else ""
    exact = "(long: see --json)" if len(exact) > _LONGEST_EXACT else exact
    return [quantity.text, decimal, _unit(quantity), meaning, "" if exact == decimal else exact]
