"""qgen's exact solve beside its peers, from the mapping to a reaction and a deflection.

Exits 1 if qgen is slower than PyNite, or less than 30 times as fast as SymPy's `Beam`.
"""

import math
import random
import statistics
import sys
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import NamedTuple

from benchmarks.problems import Problem, braced_panel, stayed_cantilever, three_span_beam
from benchmarks.racing import Solver, race

ROUNDS, WARM_UP = 300, 10
PROBLEMS = (three_span_beam, braced_panel, stayed_cantilever)


class Peer(NamedTuple):
    name: str
    package: str
    problems: tuple[Callable[[random.Random], Problem], ...]
    tolerance: float
    greatest_ratio: float = math.inf
    """Of qgen's time to its own."""

    @property
    def solver(self) -> Solver:
        return import_module(f"benchmarks.{self.package.lower()}_model").solve


PEERS = (
    Peer("PyNite", "Pynite", PROBLEMS, 1e-5, 1),
    # It finds fixed-end moments with stiff springs, which costs it some figures.
    Peer("anaStruct", "anastruct", PROBLEMS, 1e-4),
    Peer("PyCBA", "pycba", (three_span_beam,), 1e-9),
    Peer("SymPy", "sympy", (three_span_beam,), 0, 1 / 30),
)


def main() -> None:
    present = [peer for peer in PEERS if find_spec(peer.package)]
    for peer in (each for each in PEERS if each not in present):
        print(f"{peer.name} is missing, and is left out. Run: pip install -e '.[dev,bench]'")
    print(f"{'problem':20}{'peer':11}{'qgen ms':>9}{'peer ms':>9}{'ratio':>8}")
    failed = False
    for make in PROBLEMS:
        chance, able = random.Random(0), [peer for peer in present if make in peer.problems]
        problems = [make(chance) for _ in range(WARM_UP + ROUNDS)]
        times = race({peer.name: (peer.solver, peer.tolerance) for peer in able}, problems)
        for peer in able:
            ours, theirs = (statistics.median(times[x][WARM_UP:]) for x in ("qgen", peer.name))
            failed |= (ratio := ours / theirs) > peer.greatest_ratio
            print(
                f"{make.__name__:20}{peer.name:11}{ours * 1e3:9.2f}{theirs * 1e3:9.2f}{ratio:8.3f}"
            )
    sys.exit(failed)


if __name__ == "__main__":
    main()
