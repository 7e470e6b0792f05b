"""The keys of a structure file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field

from qgen.errors import InputError, unknown
from qgen.schema import OneOrMore, Table, Value

NAMED_SUPPORTS = {
    "fixed": {"x": "fixed", "y": "fixed", "rot": "fixed"},
    "pin": {"x": "fixed", "y": "fixed"},
    "roller": {"y": "fixed"},
}


def _pair(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise InputError("this must be two values, as in [4, 0].")
    return value


def _support(value: Any) -> Any:
    if isinstance(value, str) and value not in NAMED_SUPPORTS:
        raise unknown("support", value, NAMED_SUPPORTS)
    return NAMED_SUPPORTS[value] if isinstance(value, str) else value


def _plane(kind: Any) -> Any:
    if kind == "grid":
        raise InputError("this version cannot do grids, only plane structures.")
    return kind


Pair = Annotated[tuple[Value, Value], BeforeValidator(_pair)]
Intensity = Annotated[
    tuple[Value, Value],
    BeforeValidator(lambda x: _pair(x) if isinstance(x, list | tuple) else (x, x)),
]


class ParameterTable(Table):
    value: Value | None = None
    from_: Value | None = Field(None, alias="from")
    to: Value | None = None
    step: Value | None = None
    choose: list[Value] | None = Field(None, min_length=1)
    unit: str | None = None

    def written(self) -> list[Value]:
        return self.choose or [
            x for x in (self.value, self.from_, self.to, self.step) if x is not None
        ]


class MemberTable(Table):
    unsupported: ClassVar = {"GAv": "shear deformation", "GJ": "grids"}

    type: Literal["beam", "bar", "cable"]
    ends: list[str] | None = None
    EI: Value | None = None
    EA: Value | None = None
    E: Value | None = None
    I: Value | None = None  # noqa: E741
    A: Value | None = None
    hinges: OneOrMore[str] = Field(default_factory=list)
    centre: Pair | None = None
    turn: Literal["cw", "ccw"] | None = None
    expansion: Value | None = None
    depth: Value | None = None


class SupportTable(Table):
    unsupported: ClassVar = dict.fromkeys(("z", "rotx", "roty"), "grids")

    x: Value = "free"
    y: Value = "free"
    rot: Value = "free"
    roller: Value | None = None


class TemperatureTable(Table):
    top: Value
    bottom: Value


class LoadTable(Table):
    unsupported: ClassVar = dict.fromkeys(("Fz", "Mx", "My", "wz", "dz"), "grids")

    node: str | None = None
    member: str | None = None
    support: str | None = None
    at: Value | None = None
    Fx: Value | None = None
    Fy: Value | None = None
    M: Value | None = None
    wx: Intensity | None = None
    wy: Intensity | None = None
    wn: Intensity | None = None
    from_: Value | None = Field(None, alias="from")
    to: Value | None = None
    projected: bool = False
    lack_of_fit: Value | None = None
    kink: Value | None = None
    temperature: Annotated[
        TemperatureTable | None,
        BeforeValidator(lambda x: x if isinstance(x, Mapping) else {"top": x, "bottom": x}),
    ] = None
    dx: Value | None = None
    dy: Value | None = None
    rot: Value | None = None


Parameter = Annotated[
    ParameterTable, BeforeValidator(lambda x: x if isinstance(x, Mapping) else {"value": x})
]


class StructureFile(Table):
    title: str = ""
    kind: Annotated[Literal["plane"], BeforeValidator(_plane)] = "plane"
    symbols: OneOrMore[str] = Field(default_factory=list)
    parameters: dict[str, Parameter] = Field(default_factory=dict)
    nodes: dict[str, Pair] = Field(min_length=1)
    members: dict[str, MemberTable] = Field(min_length=1)
    supports: dict[str, Annotated[SupportTable, BeforeValidator(_support)]] = Field(
        default_factory=dict
    )
    loads: list[LoadTable] = Field(default_factory=list)
    redundants: OneOrMore[str] = Field(default_factory=list)
