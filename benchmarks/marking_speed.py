"""The time and memory that `qgen mark --no-pdf` takes for a small class and a large one."""

from __future__ import annotations

import argparse
import math
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EXAM = Path(__file__).parents[1] / "examples" / "class-test.toml"
SIZES = 1_000, 10_000
MOST_SECONDS, MOST_MEGABYTES, MOST_GROWTH = 60, 500, 1.2


def prepare(folder: Path, exam_file: Path, distinct: int) -> None:
    """A record and a table of answers for each size. Papers past `distinct` repeat earlier ones."""
    from benchmarks.fairness.mixed_class import Cohort, typed_sheets
    from benchmarks.fairness.records import issued, with_papers, write_answers
    from qgen.exam.workers import Workers, usable_cores
    from qgen.exchange.roster import numbered

    drawn = issued(exam_file, numbered(distinct), usable_cores())
    cohorts = [Cohort(drawn.questions, x, math.ceil(SIZES[-1] / distinct)) for x in drawn.papers]
    with Workers(usable_cores()) as workers:
        sheets = list(workers.map(typed_sheets, cohorts, "Answering"))
    for size in SIZES:
        record = with_papers(drawn, [number % distinct for number in range(size)])
        record.save(folder / str(size))
        typed = {
            paper.student: sheets[number % distinct][number // distinct]
            for number, paper in enumerate(record.papers)
        }
        write_answers(folder / f"{size}.csv", record, typed)


def marking(folder: Path, size: int, *options: str) -> tuple[float, float]:
    """Seconds of the whole command, and the peak megabytes of its largest process."""
    paths = folder / str(size), folder / f"{size}.csv"
    command = [sys.executable, "-m", "qgen", "mark", *paths, "--no-pdf", *options]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"qgen mark failed for {size} students.")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--distinct", type=int, default=500, help="How many papers to draw.")
    parser.add_argument("--exam", type=Path, default=EXAM)
    parser.add_argument("--keep", type=Path, help="A folder in which to keep the classes.")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        if not (folder / f"{SIZES[-1]}.csv").exists():
            # In a process of its own, because a child's peak memory starts from its parent's.
            job = folder, arguments.exam, arguments.distinct
            process = multiprocessing.get_context("spawn").Process(target=prepare, args=job)
            process.start()
            process.join()
        runs = {size: marking(folder, size) for size in SIZES}
        again = marking(folder, SIZES[-1], "--tolerance", "2")
    for size, (seconds, megabytes) in runs.items():
        print(f"{size:>6} sheets: {seconds:5.1f} s, {megabytes:4.0f} MB")
    print(f"marked again:  {again[0]:5.1f} s, {again[1]:4.0f} MB")
    (small, _), (large, peak) = runs.values()
    growth = large / small * SIZES[0] / SIZES[1]
    print(f"Time for each sheet, large class over small: {growth:.2f}")
    slow = max(large, again[0]) > MOST_SECONDS or growth > MOST_GROWTH
    return int(slow or max(peak, again[1]) > MOST_MEGABYTES)


if __name__ == "__main__":
    sys.exit(main())
