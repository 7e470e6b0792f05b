"""A truss of 30 bars, 4 redundants and many surds. Exits 1 if an exact solve takes a second."""

import random
import statistics
import sys

from benchmarks import pynite_model
from benchmarks.problems import surd_truss
from benchmarks.racing import by_qgen, race

ROUNDS = 20


def main() -> None:
    print(f"{'coordinates':14}{'median s':>10}{'slowest s':>11}{'ratio to PyNite':>17}")
    by_qgen(surd_truss(random.Random(ROUNDS)))  # loads the libraries
    slowest = 0.0
    for label, irregular in (("to 0.5 m", False), ("to 0.1 m", True)):
        chance = random.Random(0)
        problems = [surd_truss(chance, irregular=irregular) for _ in range(ROUNDS)]
        ours, theirs = race({"PyNite": (pynite_model.solve, 1e-8)}, problems).values()
        median = statistics.median(ours)
        print(
            f"{label:14}{median:10.3f}{max(ours):11.3f}{median / statistics.median(theirs):17.1f}"
        )
        slowest = max(slowest, *ours)
    sys.exit(slowest >= 1)


if __name__ == "__main__":
    main()
