"""A truss of 30 bars, 4 redundants and many surds. Exits 1 if an exact solve takes a second."""

import math
import random
import statistics
import sys
import time

from benchmarks.problems import surd_truss
from benchmarks.solve_speed import by_pynite, by_qgen

ROUNDS = 20


def main() -> None:
    print(f"{'coordinates':14}{'median s':>10}{'slowest s':>11}{'ratio to PyNite':>17}")
    by_qgen(surd_truss(random.Random(ROUNDS)))  # loads the libraries
    slowest = 0.0
    for label, irregular in (("to 0.5 m", False), ("to 0.1 m", True)):
        chance, ours, theirs = random.Random(0), [], []
        for _ in range(ROUNDS):
            problem, answers = surd_truss(chance, irregular=irregular), []
            for solver, taken in ((by_qgen, ours), (by_pynite, theirs)):
                start = time.perf_counter()
                answers.append(solver(problem))
                taken.append(time.perf_counter() - start)
            if not all(math.isclose(a, b, rel_tol=1e-8) for a, b in zip(*answers, strict=True)):
                sys.exit(f"The solvers disagree on {problem}")
        median = statistics.median(ours)
        print(
            f"{label:14}{median:10.3f}{max(ours):11.3f}{median / statistics.median(theirs):17.1f}"
        )
        slowest = max(slowest, *ours)
    sys.exit(slowest >= 1)


if __name__ == "__main__":
    main()
