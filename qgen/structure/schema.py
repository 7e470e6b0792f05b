"""The keys of a structure file. The descriptions are what an editor shows."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, WrapValidator, model_validator

from qgen.errors import InputError, unknown
from qgen.limits import MOST, check_count
from qgen.schema import OneOrMore, Shorthand, Table, Value, about
from qgen.structure.kinds import PLANE

_NUMBER = {"type": ["number", "string"]}


def _pair(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise InputError("this must be two values, as in [4, 0].")
    return value


def _profile(value: Any) -> Any:
    if not isinstance(value, list | tuple):
        return [value]
    if not 1 <= len(value) <= 3:
        raise InputError("give one value, [start, end], or [start, middle, end] for a parabola.")
    return value


def _parameter(value: Any) -> Any:
    if isinstance(value, list | tuple):
        values = ", ".join(f'"{x}"' if isinstance(x, str) else str(x) for x in value[:8])
        raise InputError(f"to draw one of several values, write {{ choose = [{values}] }}.")
    return value if isinstance(value, Mapping) else {"value": value}


def _support(value: Any, read_table: Any) -> Any:
    if not isinstance(value, str):
        return read_table(value)
    if value not in PLANE.named_supports:
        raise unknown("support", value, PLANE.named_supports)
    return value


Pair = Annotated[tuple[Value, Value], BeforeValidator(_pair)]
Intensity = Annotated[
    tuple[Value, Value],
    BeforeValidator(lambda x: _pair(x) if isinstance(x, list | tuple) else (x, x)),
    Shorthand(_NUMBER),
]


class ParameterTable(Table):
    value: Value | None = about("A fixed value, or an expression in other parameters.")
    from_: Value | None = Field(None, alias="from", description="The first value of a range.")
    to: Value | None = about("The last value of a range.")
    step: Value | None = about("The step of a range.")
    choose: list[Value] | None = Field(None, min_length=1, description="Values to draw from.")
    unit: str | None = about('The unit of bare numbers here, such as "mm^2".')

    def written(self) -> list[Value]:
        return self.choose or [
            x for x in (self.value, self.from_, self.to, self.step) if x is not None
        ]


class MemberTable(Table):
    type: Literal["beam", "bar", "cable"] = Field(
        description="A beam bends, a bar is pinned at both ends, and a cable cannot push."
    )
    ends: list[str] | None = about("Its nodes, if they are not the letters of its name.")
    EI: Value | None = about("Bending stiffness, kN m².")
    EA: Value | None = about("Axial stiffness, kN. A beam without it does not stretch.")
    GAv: Value | None = about("Shear stiffness, kN. A beam without it is rigid in shear.")
    GJ: Value | None = about("Torsional stiffness in a grid, kN m².")
    E: Value | None = about("Young's modulus, to go with I or A.")
    I: Value | None = about("Second moment of area.")  # noqa: E741
    A: Value | None = about("Cross-sectional area.")
    hinges: OneOrMore[str] = Field(default_factory=list, description="Ends that carry no moment.")
    passes: OneOrMore[str] = Field(
        default_factory=list, description="Nodes or members that it touches, but is not joined to."
    )
    centre: Pair | None = about("The centre of a circular arc.")
    turn: Literal["cw", "ccw"] | None = about("The way an arc turns from its first end.")
    expansion: Value | None = about("Coefficient of thermal expansion, per °C.")
    depth: Value | None = about("Depth of the section, for a gradient or a bending stress.")


_HELD = '"fixed", "free" or the stiffness of a spring.'


class SupportTable(Table):
    x: Value | None = about(_HELD)
    y: Value | None = about(_HELD)
    rot: Value | None = about(_HELD)
    roller: Value | None = about("A roller on a surface that rises to the right at this angle.")
    z: Value | None = about(f"In a grid: {_HELD}")
    rotx: Value | None = about(f"In a grid: {_HELD}")
    roty: Value | None = about(f"In a grid: {_HELD}")


class TemperatureTable(Table):
    top: Value = Field(description="The change on the top face, °C.")
    bottom: Value = Field(description="The change on the bottom face, °C.")


class LoadTable(Table):
    node: str | None = about("The node that is loaded.")
    member: str | None = about("The member that is loaded.")
    support: str | None = about("The support that moves.")
    at: Value | None = about("A distance from the member's first end, or an end's name.")
    Fx: Value | None = about("A force to the right, kN.")
    Fy: Value | None = about("A force upwards, kN.")
    M: Value | None = about("An anticlockwise couple, kN m.")
    Fz: Value | None = about("In a grid: a force upwards, kN.")
    Mx: Value | None = about("In a grid: a couple about x, kN m.")
    My: Value | None = about("In a grid: a couple about y, kN m.")
    wx: Intensity | None = about("kN/m to the right, or [start, end].")
    wy: Intensity | None = about("kN/m upwards, or [start, end].")
    wn: Intensity | None = about("kN/m towards the member's top, or [start, end].")
    wz: Intensity | None = about("In a grid: kN/m upwards, or [start, end].")
    from_: Value | None = Field(None, alias="from", description="Where a distributed load starts.")
    to: Value | None = about("Where a distributed load ends.")
    projected: bool = Field(False, description="Per metre of plan (wy) or of height (wx).")
    lack_of_fit: Value | None = about("How much too long the member was made.")
    kink: Value | None = about("An angle built in, positive as bending is, rad.")
    temperature: (
        Annotated[
            TemperatureTable,
            BeforeValidator(lambda x: x if isinstance(x, Mapping) else {"top": x, "bottom": x}),
            Shorthand(_NUMBER),
        ]
        | None
    ) = about("A change of temperature, or one for each face.")
    prestress: Value | None = about("The force in a tendon along the member, kN.")
    eccentricity: Annotated[list[Value], BeforeValidator(_profile), Shorthand(_NUMBER)] | None = (
        about("The tendon's depth below the axis: one value, [start, end] or [start, middle, end].")
    )
    dx: Value | None = about("The support's movement to the right.")
    dy: Value | None = about("The support's movement upwards.")
    rot: Value | None = about("The support's rotation, anticlockwise.")
    dz: Value | None = about("In a grid: the support's movement upwards.")
    rotx: Value | None = about("In a grid: the support's rotation about x.")
    roty: Value | None = about("In a grid: the support's rotation about y.")


Parameter = Annotated[
    ParameterTable,
    BeforeValidator(_parameter),
    Shorthand(_NUMBER),
]
SupportEntry = Annotated[
    SupportTable, WrapValidator(_support), Shorthand({"enum": list(PLANE.named_supports)})
]
"""A table, or a name such as "pin", whose meaning depends on the kind of structure."""


class Pieces(Table):
    """What a structure is made of. A stage or a layout gives only the pieces that it changes."""

    nodes: dict[str, Pair] = Field(default_factory=dict, description="Each node's [x, y].")
    members: dict[str, MemberTable] = Field(default_factory=dict, description="By name, as AB.")
    supports: dict[str, SupportEntry] = Field(default_factory=dict, description="By node.")
    loads: list[LoadTable] = Field(default_factory=list, description="Forces and imposed strains.")
    redundants: OneOrMore[str] = Field(
        default_factory=list, description='The forces to release, such as ["N(BC)"].'
    )

    @model_validator(mode="before")
    @classmethod
    def _within_limits(cls, data: Any) -> Any:
        for key in MOST if isinstance(data, Mapping) else ():
            if isinstance(data.get(key), Mapping | list | tuple):
                check_count(key, len(data[key]))
        return data


class StructureFile(Pieces):
    title: str = Field("", description="The heading of the question.")
    kind: Literal["plane", "grid"] = Field("plane", description="A grid is loaded along z.")
    symbols: OneOrMore[str] = Field(default_factory=list, description="Names left as symbols.")
    parameters: dict[str, Parameter] = Field(
        default_factory=dict, description="Named values, fixed or drawn."
    )
