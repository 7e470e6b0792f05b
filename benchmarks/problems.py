"""The benchmark's problems, with new values for each round."""

import random
from typing import Any, NamedTuple, SupportsFloat

Answers = tuple[SupportsFloat, SupportsFloat]
"""The reaction and the deflection, both upwards."""


class Problem(NamedTuple):
    structure: dict[str, Any]
    support: str
    """Whose vertical reaction is asked."""
    node: str
    """Whose vertical deflection is asked."""


def three_span_beam(chance: random.Random) -> Problem:
    a, b, c = (chance.randint(8, 16) / 2 for _ in range(3))
    places = {"A": 0, "E": a / 2, "B": a, "C": a + b, "D": a + b + c}
    EI = chance.randint(10, 40) * 1000
    structure = {
        "nodes": {name: [x, 0] for name, x in places.items()},
        "members": {name: {"type": "beam", "EI": EI} for name in ("AE", "EB", "BC", "CD")},
        "supports": {"A": "pin", "B": "roller", "C": "roller", "D": "roller"},
        "loads": [
            {"node": "E", "Fy": -chance.randint(20, 80)},
            {"member": "BC", "wy": -chance.randint(5, 30)},
            {"member": "CD", "wy": -chance.randint(5, 30)},
        ],
    }
    return Problem(structure, "B", "E")


def braced_panel(chance: random.Random) -> Problem:
    """Its diagonals are nearly always of irrational length."""
    width, height = (chance.randint(4, 10) / 2 for _ in range(2))
    structure = {
        "nodes": {"A": [0, 0], "B": [0, height], "C": [width, height], "D": [width, 0]},
        "members": {
            name: {"type": "bar", "EA": chance.randint(5, 20) * 10_000}
            for name in ("AB", "BC", "CD", "AC", "BD")
        },
        "supports": {"A": "pin", "D": "pin"},
        "loads": [{"node": "B", "Fx": chance.randint(10, 60)}],
    }
    return Problem(structure, "A", "C")


def stayed_cantilever(chance: random.Random) -> Problem:
    """Its stay is inclined, and nearly always of irrational length."""
    span, height = chance.randint(6, 14) / 2, chance.randint(4, 8) / 2
    EI = chance.randint(5, 20) * 1000
    structure = {
        "nodes": {"A": [0, 0], "D": [span / 2, 0], "B": [span, 0], "C": [0, height]},
        "members": {
            "AD": {"type": "beam", "EI": EI},
            "DB": {"type": "beam", "EI": EI},
            "BC": {"type": "cable", "EA": chance.randint(10, 30) * 1000},
        },
        "supports": {"A": "fixed", "C": "pin"},
        "loads": [{"node": "D", "Fy": -chance.randint(10, 40)}],
    }
    return Problem(structure, "A", "D")


def surd_truss(chance: random.Random, *, irregular: bool = False) -> Problem:
    """Thirty bars and four redundants. Unequal bays and heights give it many different surds."""
    scale = 10 if irregular else 2
    xs = [0.0]
    for _ in range(7):
        xs.append(round(xs[-1] + chance.randint(2 * scale, 4 * scale) / scale, 1))
    nodes = {f"L{n}": [x, 0] for n, x in enumerate(xs)}
    nodes |= {f"U{n}": [xs[n], chance.randint(2 * scale, 4 * scale) / scale] for n in range(7)}
    pairs = [(f"L{n}", f"L{n + 1}") for n in range(7)]
    pairs += [(f"U{n}", f"U{n + 1}") for n in range(6)]
    pairs += [(f"U{n}", f"L{n + step}") for n in range(7) for step in (0, 1)]
    pairs += [(f"L{n}", f"U{n + 1}") for n in (1, 3, 4)]
    structure = {
        "nodes": nodes,
        "members": {
            a + b: {"type": "bar", "ends": [a, b], "EA": chance.randint(5, 20) * 20_000}
            for a, b in pairs
        },
        "supports": {"L0": "pin", "L7": "pin"},
        "loads": [{"node": f"L{n}", "Fy": -chance.randint(10, 60)} for n in range(1, 7)],
    }
    return Problem(structure, "L0", "L3")
