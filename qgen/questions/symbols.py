"""The symbols of a structure: which it uses, what they measure, and values to draw it at."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from flint import fmpq

from qgen.errors import InputError, listed
from qgen.exact.evaluation import Scope, Written
from qgen.exact.number import Number, is_symbolic
from qgen.exact.parsing import Constant, Name, Operation, Tree
from qgen.exact.roots import variables
from qgen.exact.sampling import sampled
from qgen.exact.units import Dimension
from qgen.structure.model import Structure
from qgen.structure.reading import read_structure
from qgen.structure.schema import StructureFile
from qgen.structure.writing import structure_mapping

_TRIES, _ENOUGH = 600, 12


def data_of(structure: Structure) -> list[Number]:
    """Every value that defines it."""
    values: list[Number] = []

    def note(value: Number) -> int:
        values.append(value)
        return 0

    structure_mapping(structure, note)
    return values


def symbols_in(structure: Structure) -> list[str]:
    used = {atom.name for value in data_of(structure) for atom in variables(value)}
    return [name for name in structure.symbols if name in used]


def _trial_values(structure: Structure) -> Iterator[dict[str, fmpq]]:
    """The same every time, and further apart as they go on."""
    chance = random.Random(0)
    for attempt in range(_TRIES):
        reach = 2.0 ** (1 + attempt / 40)
        yield {
            name: fmpq(round(4096 * reach ** chance.uniform(-1, 1)) + 1, 1021)
            for name in structure.symbols
        }


def possible_values(structure: Structure) -> Iterator[dict[str, fmpq]]:
    """Sets of values that keep every assumed gap open."""
    lengths = [*structure.positive, *(member.length for member in structure.members.values())]
    for values in _trial_values(structure):
        with sampled(values):
            possible = all(float(length) > 0 for length in lengths)
        if possible:
            yield values


def sample_values(
    structure: Structure, margins: list[Number], gaps: Sequence[Number] = ()
) -> dict[str, fmpq]:
    """Values that keep every assumed gap open and every cable taut, and that draw well.

    `gaps` are further lengths to keep open, such as those on each side of a point that is asked.
    """
    members = structure.members.values()
    lengths = [*structure.positive, *gaps, *(member.length for member in members)]
    fitting = []
    for values in _trial_values(structure):
        with sampled(values):
            sizes = [float(each) for each in lengths]
            if all(size > 0 for size in sizes) and all(float(x) >= 0 for x in margins):
                # Lengths that differ, but by no more than they must, are the clearest.
                fitting.append((abs(math.log(max(sizes) / min(sizes) / 1.6)), values))
        if len(fitting) >= (_ENOUGH if any(map(is_symbolic, lengths)) else 1):
            break
    if not fitting:
        if margins:  # a cable that cannot be taut is for the checks to report
            return sample_values(structure, [], gaps)
        raise InputError(
            f"no values of {listed(structure.symbols)} keep every load and every point asked on "
            "its member, and the nodes in order. Check the layout."
        )
    return min(fitting, key=lambda each: each[0])[1]


@dataclass(frozen=True)
class _Watching(Scope):
    uses: list[tuple[Tree, Dimension]] = field(default_factory=list)

    def number(self, written: Written, dimension: Dimension) -> Number:
        if isinstance(written, str):
            self.uses.append((self.parse(written), dimension))
        return super().number(written, dimension)


def dimensions_in_use(file: StructureFile, scope: Scope) -> dict[str, Dimension | None]:
    """Of each parameter and symbol: as declared, or else as the place that it fills needs."""
    watching = _Watching(scope.values)
    read_structure(file, watching)
    return {
        name: declared
        if isinstance(declared, Dimension)
        else next((wanted for tree, wanted in watching.uses if _is_term_of(name, tree)), None)
        for name, (_, declared) in scope.values.items()
    }


def _is_term_of(name: str, tree: Tree) -> bool:
    """Whether it is added in, with at most a plain factor, and so has the dimension of the sum."""
    match tree:
        case Operation("+" | "-", left, right):
            return _is_term_of(name, left) or _is_term_of(name, right)
        case Operation("*" | "/", term, Constant()) | Operation("*", Constant(), term):
            return _is_term_of(name, term)
        case Operation("*", Operation("*", Constant(), Constant()), term):
            return _is_term_of(name, term)
    return tree == Name(name)
