"""Timing several solvers on the same problems, and checking that they agree."""

import math
import sys
import time
from collections.abc import Callable, Mapping, Sequence

import qgen
from benchmarks.problems import Answers, Problem

Solver = Callable[[Problem], Answers]

_AT_A_TIME = 10
"""Turns are short, so that a busy spell on the machine slows every solver alike."""


def by_qgen(problem: Problem) -> Answers:
    solution = qgen.solve(problem.structure)
    return solution[f"Ry({problem.support})"], solution[f"dy({problem.node})"]


def race(
    peers: Mapping[str, tuple[Solver, float]], problems: Sequence[Problem]
) -> dict[str, list[float]]:
    """The seconds that qgen and each peer take on each problem.

    Each peer comes with a relative tolerance, and the run ends if it is further from qgen.
    """
    solvers = {"qgen": (by_qgen, 0.0), **peers}
    times: dict[str, list[float]] = {name: [] for name in solvers}
    ours: dict[int, Answers] = {}
    for first in range(0, len(problems), _AT_A_TIME):
        for name, (solver, tolerance) in solvers.items():
            for place, problem in enumerate(problems[first : first + _AT_A_TIME], first):
                start = time.perf_counter()
                answers = solver(problem)
                times[name].append(time.perf_counter() - start)
                pairs = zip(ours.setdefault(place, answers), answers, strict=True)
                if not all(math.isclose(a, b, rel_tol=tolerance) for a, b in pairs):
                    sys.exit(f"{name} gives {answers}, but qgen gives {ours[place]}, for {problem}")
    return times
