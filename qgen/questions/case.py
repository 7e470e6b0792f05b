"""One structure with its values, read and solved only when asked."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from flint import fmpq

from qgen.analysis.derived import dimension_of, value_of
from qgen.analysis.solution import Solution, analyse
from qgen.errors import InputError, Located
from qgen.exact.evaluation import Measure, Scope
from qgen.exact.number import Number
from qgen.exact.parsing import Call
from qgen.exact.roots import variables
from qgen.exact.sampling import sampled
from qgen.exact.signs import known_sign
from qgen.exact.units import Dimension
from qgen.questions.schema import TemplateFile
from qgen.questions.symbols import dimensions_in_use, sample_values, symbols_in
from qgen.structure.derived import Askable, call_text, read_askable
from qgen.structure.model import Structure
from qgen.structure.parameters import rescoped
from qgen.structure.quantities import Quantity, read_quantity
from qgen.structure.reading import read_structure
from qgen.structure.schema import StructureFile
from qgen.structure.sections import sections_of

if TYPE_CHECKING:
    from qgen.stiffness.results import StiffnessSolution


@dataclass(frozen=True, eq=False)
class Case:
    file: StructureFile
    scope: Scope
    _asked: dict[str, Askable] = field(default_factory=dict, init=False, repr=False)
    _values: dict[Askable, Number] = field(default_factory=dict, init=False, repr=False)

    def with_values(self, values: Mapping[str, Number]) -> Case:
        """With some parameters or symbols changed, and those that follow from them."""
        symbols = [name for name in self.file.symbols if name not in values]
        file = self.file.model_copy(update={"symbols": symbols})
        return Case(file, rescoped(self.file, self.scope, values))

    @cached_property
    def structure(self) -> Structure:
        return read_structure(self.file, self.scope)

    @cached_property
    def solution(self) -> Solution:
        structure = self.structure
        with Located("redundants"):
            chosen = [read_quantity(text, structure) for text in self.file.redundants]
        return analyse(structure, chosen)

    @cached_property
    def symbols(self) -> list[str]:
        """Those of the declared symbols that the structure uses."""
        return symbols_in(self.structure) if self.file.symbols else []

    @cached_property
    def dimensions(self) -> Mapping[str, Dimension | None]:
        return dimensions_in_use(self.file, self.scope)

    @cached_property
    def sample(self) -> Mapping[str, fmpq]:
        """Values for the symbols, at which the structure is drawn and checked."""
        if not self.file.symbols:
            return {}
        margins = [self.solution.cable_margin(cable) for cable in self.structure.cables]
        return sample_values(self.structure, margins, self._gaps_at_sections())

    def _gaps_at_sections(self) -> list[Number]:
        """Lengths that are positive only if each point that a part asks of is on its member."""
        parts = self.file.parts if isinstance(self.file, TemplateFile) else []
        gaps: list[Number] = []
        for text in (text for part in parts for text in part.ask):
            with suppress(InputError):  # it may be asked of another stage
                for member, at in sections_of(self.asked(text)):
                    gaps += at, member.length - at
        return [gap for gap in gaps if known_sign(gap, self.structure.positive) is None]

    def symbols_for(self, value: Number) -> list[str]:
        """Those that an answer may use: the structure's, and any in the place asked, such as x."""
        own = {atom.name for atom in variables(value)}
        return [name for name in self.file.symbols if name in own or name in self.symbols]

    def in_numbers(self) -> AbstractContextManager[None]:
        """A block in which its symbolic values turn into floats."""
        return sampled(self.sample) if self.file.symbols else nullcontext()

    @cached_property
    def stiffness(self) -> StiffnessSolution:
        """With symbols, for use only `in_numbers`."""
        from qgen.stiffness.results import StiffnessSolution  # NumPy is slow to load

        return StiffnessSolution(self.structure, self.solution.slack)

    def quantity(self, text: str) -> Quantity:
        return read_quantity(text, self.structure)

    def asked(self, text: str) -> Askable:
        if text not in self._asked:
            self._asked[text] = read_askable(text, self.structure)
        return self._asked[text]

    def value(self, text: str) -> Number:
        return self.value_of(self.asked(text))

    def value_of(self, asked: Askable) -> Number:
        if asked not in self._values:
            solution = self.solution
            with Located(f"'{asked.text}'"):
                self._values[asked] = value_of(solution, asked)
        return self._values[asked]

    def named_by(self, call: Call) -> Askable:
        """What a call inside a condition asks for."""
        return self.asked(call_text(call))

    @property
    def with_answers(self) -> Scope:
        """The scope of a condition, in which quantities have their values."""

        def answer(call: Call) -> Measure:
            asked = self.named_by(call)
            return Measure(value_of(self.solution, asked), dimension_of(self.solution, asked))

        return Scope(self.scope.values, answer)
