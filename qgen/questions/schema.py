"""The keys that a template adds to a structure file."""

from __future__ import annotations

from fractions import Fraction
from typing import Annotated, Literal, Self

from pydantic import Field, PlainValidator, WithJsonSchema, model_validator

from qgen.errors import InputError
from qgen.exact.evaluation import Scope
from qgen.marking.rules import PartRules
from qgen.schema import OneOrMore, Table, Value, about, written
from qgen.structure.schema import Parameter, Pieces, StructureFile

Drawn = Literal["moment", "shear", "axial", "torsion", "deflected"]
DIAGRAM_ACTIONS = {"moment": "M", "shear": "V", "axial": "N", "torsion": "T"}
Difficulty = Literal["introductory", "intermediate", "advanced"]

_TEXT = "Replaces the generated wording. $...$ is maths, and {{L}} the value of a parameter."
_REQUIRE = 'Conditions such as "abs(dy(B)) < L/250". A draw that fails one is drawn again.'


def _marks(value: object) -> Fraction:
    marks = Scope().measure(written(value)).value
    if not 0 < float(marks) <= 1000 or (hundredths := round(float(marks) * 100)) != marks * 100:
        raise InputError("marks must be above 0 and at most 1000, with at most two decimals.")
    return Fraction(hundredths, 100)


Marks = Annotated[Fraction, PlainValidator(_marks), WithJsonSchema({"type": ["number", "string"]})]


class PlotTable(Table):
    of: str = Field(description='A quantity, or "dy" for the deflection under a moving load.')
    against: str | None = about("The parameter that varies.")
    from_: Value | None = Field(None, alias="from", description="Its least value.")
    to: Value | None = about("Its greatest value.")
    ratio: str | None = about('What the axis shows in its place, such as "EA*L^2/EI".')
    moving: Value | None = about("The size of a downward load that moves alone.")
    along: OneOrMore[str] = Field(default_factory=list, description="The beams that it crosses.")

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        keys = self.given() - {"of"}
        varying = keys - {"ratio"} in ({"against"}, {"against", "from", "to"})
        if not varying and not (keys == {"moving", "along"} and self.along):
            raise InputError(
                "give 'against' (with 'from' and 'to', or neither), or else 'moving' and 'along'."
            )
        return self


class PartTable(PartRules):
    ask: OneOrMore[str] = Field(default_factory=list, description='Quantities, such as "dy(B)".')
    draw: Drawn | None = about("A diagram to draw.")
    find: str | None = about("A parameter or symbol to design. Later parts use the value found.")
    such_that: str | None = about('The condition on it, such as "dy(D) = -1 mm".')
    marks: Marks = Field(description="Shared among the part's answers.")
    text: str | None = about(_TEXT)
    stage: str | None = about("The stage that this part is asked of.")
    method: Literal["virtual displacements"] | None = about("Works from a drawn mechanism.")
    plot: PlotTable | None = about("A graph for the solution.")
    require: OneOrMore[str] = Field(default_factory=list, description=_REQUIRE)

    @model_validator(mode="after")
    def _asks_something(self) -> Self:
        if (self.find is None) != (self.such_that is None):
            raise InputError("a design part needs both 'find' and 'such_that'.")
        if self.find is not None and (self.ask or self.draw or self.method):
            raise InputError("a design part asks only for its value. Ask the rest in a later part.")
        if not (self.ask or self.draw or self.find):
            raise InputError("a part needs 'ask', 'draw' or 'find'.")
        if self.method and not self.ask:
            raise InputError("say with 'ask' which forces to find by virtual displacements.")
        self.check_sketch(self.sketch)
        return self

    def check_sketch(self, sketch: float | None) -> None:
        if sketch and not (self.draw or self.method):
            raise InputError("sketch: this part draws nothing. Remove it, or add 'draw'.")
        if sketch and sketch >= self.marks:
            raise InputError(f"sketch: keep fewer than the part's {float(self.marks):g} marks.")


class Changes(Pieces):
    """Nodes, members and supports replace those of the same name. Loads are added."""

    remove: OneOrMore[str] = Field(
        default_factory=list, description="Members, and nodes whose supports go."
    )
    keep_loads: bool = Field(True, description="False takes away the loads so far.")
    text: str | None = about(_TEXT)


class StageTable(Changes):
    after: str | None = about("The stage that this one changes, if not the first structure.")


class LayoutTable(Changes):
    title: str | None = about("The heading of the question in this layout.")
    parameters: dict[str, Parameter] = Field(default_factory=dict, description="Added or replaced.")
    require: OneOrMore[str] = Field(default_factory=list, description=_REQUIRE)
    stages: dict[str, StageTable] = Field(default_factory=dict, description="Added or replaced.")
    parts: list[PartTable] = Field(
        default_factory=list, max_length=26, description="Replace the template's parts."
    )


class TemplateFile(StructureFile):
    text: str | None = about(_TEXT)
    topics: OneOrMore[str] = Field(default_factory=list, description="Tags for finding it.")
    difficulty: Difficulty | None = about("How hard it is.")
    require: OneOrMore[str] = Field(default_factory=list, description=_REQUIRE)
    stages: dict[str, StageTable] = Field(
        default_factory=dict, description="Changes made part-way through the question."
    )
    layouts: dict[str, LayoutTable] = Field(
        default_factory=dict, description="Forms of the question, of which a student gets one."
    )
    parts: list[PartTable] = Field(
        default_factory=list, max_length=26, description="What is asked, in order."
    )
