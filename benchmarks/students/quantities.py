"""What a paper asks for, read from its text."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

# Each in the order of a node's freedoms: those of a plane structure, and then those of a grid.
REACTIONS = ("Rx", "Ry", "Rm", "Rz", "Rmx", "Rmy")
MOVEMENTS = ("dx", "dy", "rot", "dz", "rotx", "roty")
DOWNWARDS = ("dy", "dz")


@dataclass(frozen=True)
class Quantity:
    """A name with any arguments, as in `degree`, `M(AB, B)` or `unit(N(AD), dy(E))`."""

    name: str
    arguments: tuple[Quantity, ...] = ()

    def __str__(self) -> str:
        if not self.arguments:
            return self.name
        return f"{self.name}({', '.join(map(str, self.arguments))})"

    @property
    def subject(self) -> str:
        """The node or member."""
        return self.arguments[0].name

    @property
    def place(self) -> str | None:
        """The name of an end, or a distance along the member."""
        if len(self.arguments) < 2:
            return None
        return self.arguments[1].name


@cache
def read_quantity(text: str) -> Quantity:
    name, bracket, rest = text.strip().partition("(")
    if not bracket:
        return Quantity(name)
    arguments, depth = [""], 0
    for character in rest.removesuffix(")"):
        if character == "(":
            depth += 1
        elif character == ")":
            depth -= 1
        if character == "," and depth == 0:
            arguments.append("")
        else:
            arguments[-1] += character
    return Quantity(name.strip(), tuple(map(read_quantity, arguments)))
