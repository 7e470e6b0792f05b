"""A design whose answer turns a load the other way from that which the paper shows."""

from __future__ import annotations

from typing import assert_never

from qgen.exact.number import Number, is_symbolic
from qgen.exact.parsing import parse_unit
from qgen.exact.signs import absolute
from qgen.exact.trees import other_calls
from qgen.questions.conventions import DOWNWARDS
from qgen.questions.design import Design
from qgen.questions.items import item_of
from qgen.structure import model

REVERSED = "has reversed"


def reversal(design: Design) -> str | None:
    """A warning that says which load has reversed, and why."""
    load = _reversed_load(design)
    if load is None:
        return None
    name, item = design.name, item_of(design.result, design)
    value = f"{float(design.value / parse_unit(item.unit).size):.3g} {item.unit}".strip()
    if isinstance(load, model.NodeLoad | model.SupportMovement):
        where = f"at {load.node}"
    else:
        where = f"on {load.member.name}"
    upward = [call.name for call in other_calls(design.condition) if call.name in DOWNWARDS]
    if upward:
        why = (
            f"A condition takes {upward[0]} as positive upwards, though a paper measures it "
            "downwards, so a downward movement needs a minus sign."
        )
    else:
        why = (
            "Only a reversed load meets the condition, in which up, right, anticlockwise, tension "
            "and sagging are positive. Check its signs."
        )
    return (
        f"{name} comes out as {value}, so the load {where} {REVERSED}: it acts the opposite way "
        f"to that which the paper shows. {why} If this is meant, change the sign of {name} in "
        "the load."
    )


def _reversed_load(design: Design) -> model.Load | None:
    shown = design.given
    given = shown.scope.values[design.name].value
    if is_symbolic(given) or is_symbolic(design.value):
        return None
    if not given:  # the figure then draws it as positive
        shown = shown.with_values({design.name: absolute(design.value)})
    with design.given.in_numbers():
        pairs = zip(shown.structure.given_loads, design.result.structure.given_loads, strict=True)
        for before, after in pairs:
            # A misfit that starts at zero has no arrow, and no sense that it could reverse.
            has_a_sense = bool(given) or isinstance(before, model.Force)
            sizes = zip(_sizes(before), _sizes(after), strict=True)
            if has_a_sense and any(float(a) * float(b) < 0 for a, b in sizes):
                return after
    return None


def _sizes(load: model.Load) -> tuple[Number, ...]:
    match load:
        case model.NodeLoad() | model.PointLoad():
            return load.components
        case model.DistributedLoad():
            return load.intensity
        case model.LackOfFit():
            return (load.excess,)
        case model.Kink():
            return (load.angle,)
        case model.Temperature():
            return load.top, load.bottom
        case model.SupportMovement():
            return load.movement
    assert_never(load)
