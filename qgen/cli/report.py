"""What `qgen solve` prints."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from qgen.cli.terminal import say, show_table
from qgen.errors import listed
from qgen.exact.export import sympy_text
from qgen.exact.number import is_symbolic
from qgen.exact.parsing import parse_unit
from qgen.exact.signs import known_sign
from qgen.questions.case import Case
from qgen.questions.items import Item, dimension_asked
from qgen.solving import Answer, Solved
from qgen.structure.geometry import shown
from qgen.structure.model import Structure
from qgen.structure.quantities import Quantity, at_end, axial_force, reactions
from qgen.structure.writing import plainly, structure_mapping

_LONGEST_EXACT = 60


def answers(solved: Solved, asked: Sequence[str]) -> dict[str, Answer]:
    """What was asked; or else the file's parts; or else the reactions and member forces."""
    texts = [solved.design.name, *asked] if solved.design else asked
    if not texts and solved.variant.template.file.parts:
        found = solved.part_answers()
    else:
        texts = texts or [quantity.text for quantity in _forces(solved.case.structure)]
        found = {text: solved.answer(text) for text in texts}
    if assumed := list(_assumptions(solved)):
        say(f"Warning: the answers hold where {listed(assumed)}.")
    return found


def _forces(structure: Structure) -> Iterator[Quantity]:
    yield from reactions(structure)
    for member in structure.members.values():
        if not structure.is_grid:
            yield axial_force(member)
        if member.type == "beam":
            kinds = "VMT" if structure.is_grid else "VM"
            yield from (at_end(kind, member, end) for kind in kinds for end in member.ends)


def _assumptions(solved: Solved) -> Iterator[str]:
    structure, solution = solved.case.structure, solved.case.solution
    facts = list(structure.positive)
    if solved.design and known_sign(solved.design.value, facts) is None:
        facts += [solved.design.value] * (solved.design.name in solved.design.given.file.symbols)
    yield from dict.fromkeys(f"{fact} > 0" for fact in facts)
    for cable in structure.cables:
        if known_sign(solution.cable_margin(cable), structure.positive) is None:
            yield f"{cable.name} is {'slack' if cable in solution.slack else 'taut'}"


def _base_unit(item: Item) -> str:
    dimension = dimension_asked(item.case, item.asked)
    return "" if dimension is None else str(dimension)


def as_mapping(solved: Solved, found: Mapping[str, Answer]) -> dict[str, Any]:
    stages = {stage: item.case.structure for item, stage in found.values() if stage}
    printed = {
        "structure": structure_mapping(solved.case.structure, plainly),
        "answers": {
            text: {
                "exact": sympy_text(item.base_value),
                "value": None if is_symbolic(item.base_value) else float(item.base_value),
                "unit": _base_unit(item),
            }
            | ({"stage": stage} if stage else {})
            for text, (item, stage) in found.items()
        },
        "stages": {name: structure_mapping(each, plainly) for name, each in stages.items()},
    }
    return {key: value for key, value in printed.items() if value}


def show(solved: Solved, found: Mapping[str, Answer]) -> None:
    solution, layout = solved.case.solution, solved.variant.template.layout
    if heading := " ".join(filter(None, [solution.structure.title, layout and f"({layout})"])):
        print(heading)
    if values := list(_parameters(solved.case)):
        print(", ".join(values))
    if slack := sorted(cable.name for cable in solution.slack):
        print(f"Slack: {listed(slack)}")
    redundants = ", ".join(each.text for each in solution.redundants)
    print(f"Redundants: {redundants}\n" if redundants else "Statically determinate\n")
    rows = [[text, *_cells(answer.item)] for text, answer in found.items()]
    show_table(["Quantity", "Value", "Unit", "Meaning", "Exact"], rows)


def _parameters(case: Case) -> Iterator[str]:
    for name, table in case.file.parameters.items():
        value, dimension = case.scope.values[name]
        unit = table.unit or ("" if isinstance(dimension, str) else str(dimension))
        yield f"{name} = {shown(value / parse_unit(table.unit or '').size)} {unit}".strip()


def _cells(item: Item) -> list[str]:
    value, base = item.base_value, _base_unit(item)
    exact = sympy_text(value, spell_reserved=False)
    if is_symbolic(value):
        return [exact, base, "", ""]
    decimal, on_paper = f"{float(value):.6g}", float(item.value)
    size = abs(on_paper) if item.senses else on_paper
    meaning = [f"{size:.4g} {item.unit}"] * (item.unit != base)
    meaning += [item.senses[on_paper < 0]] if item.senses else []
    exact = "(long: see --json)" if len(exact) > _LONGEST_EXACT else exact
    return [decimal, base, " ".join(meaning) if value else "", "" if exact == decimal else exact]
