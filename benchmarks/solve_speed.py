"""qgen's exact solve beside PyNite's floating-point one. Exits 1 if qgen is the slower.

Each round draws new values, then times both from the mapping to a reaction and a deflection.
"""

import math
import random
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import qgen
from benchmarks.problems import Problem, braced_panel, stayed_cantilever, three_span_beam
from benchmarks.pynite_model import CASE, solve_with_pynite

ROUNDS, WARM_UP = 300, 10


def by_qgen(problem: Problem) -> tuple[Any, Any]:
    solution = qgen.solve(problem.structure)
    return solution[f"Ry({problem.support})"], solution[f"dy({problem.node})"]


def by_pynite(problem: Problem) -> tuple[Any, Any]:
    nodes = solve_with_pynite(problem.structure).nodes
    return nodes[problem.support].RxnFY[CASE], nodes[problem.node].DY[CASE]


def median_times(make: Callable[[random.Random], Problem]) -> list[float]:
    chance = random.Random(0)
    times: dict[Callable[[Problem], tuple[Any, Any]], list[float]] = {by_qgen: [], by_pynite: []}
    for _ in range(WARM_UP + ROUNDS):
        problem, answers = make(chance), []
        for solver, taken in times.items():
            start = time.perf_counter()
            answers.append(solver(problem))
            taken.append(time.perf_counter() - start)
        if not all(math.isclose(a, b, rel_tol=1e-5) for a, b in zip(*answers, strict=True)):
            sys.exit(f"The solvers disagree on {problem}: {answers}")
    return [statistics.median(taken[WARM_UP:]) for taken in times.values()]


def main() -> None:
    print(f"{'problem':20}{'qgen ms':>10}{'PyNite ms':>11}{'ratio':>8}")
    ratios = []
    for make in (three_span_beam, braced_panel, stayed_cantilever):
        ours, theirs = median_times(make)
        ratios.append(ours / theirs)
        print(f"{make.__name__:20}{ours * 1e3:10.2f}{theirs * 1e3:11.2f}{ratios[-1]:8.2f}")
    sys.exit(max(ratios) > 1)


if __name__ == "__main__":
    main()
