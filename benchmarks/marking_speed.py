"""The time and memory that `qgen mark --no-pdf` takes for a small class and a large one."""

from __future__ import annotations

import argparse
import csv
import multiprocessing
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

EXAM = Path(__file__).parents[1] / "examples" / "class-test.toml"
SIZES = 1_000, 10_000
MOST_SECONDS, MOST_MEGABYTES, MOST_GROWTH = 60, 500, 1.2


def prepare(folder: Path, exam_file: Path, distinct: int) -> None:
    """A record and a table of answers for each size. Papers past `distinct` repeat earlier ones."""
    from qgen.exam.exam_file import read_exam
    from qgen.exam.issuing import issue
    from qgen.exam.plan import plan_build
    from qgen.exam.workers import Workers, usable_cores
    from qgen.exchange.roster import numbered

    with Workers(usable_cores()) as workers:
        drawn = issue(
            plan_build(read_exam(exam_file), numbered(distinct), None, reissue=False), workers
        )
    for size in SIZES:
        students, chance = enumerate(numbered(size)), random.Random(size)
        papers = [
            drawn.papers[n % distinct].model_copy(update={"student": x.id}) for n, x in students
        ]
        drawn.model_copy(update={"papers": papers}).save(folder / str(size))
        with (folder / f"{size}.csv").open("w", encoding="utf-8", newline="") as file:
            table = csv.DictWriter(file, ["student", *drawn.labels])
            table.writeheader()
            for paper in papers:
                typed = (each for variant in paper.questions for each in answers(variant, chance))
                table.writerow({"student": paper.student, **dict(typed)})


def answers(variant, chance: random.Random) -> Iterator[tuple[str, str]]:
    """Two in five are right. The rest have a named mistake, a wrong redundant or stray errors."""
    point, kind = variant.scheme.points[0], chance.choice("rrmws")
    values = dict(enumerate(point.keys))
    if kind == "m" and point.mistakes:
        values |= chance.choice(point.mistakes).values
    elif kind == "w" and point.equations:
        errors = [x * chance.uniform(-0.5, 0.5) for x in point.equations[0].redundants]
        for place, line in enumerate(point.lines):
            if line.slopes and line.equations == 0:
                values[place] += sum(map(float.__mul__, chance.choice(line.slopes), errors))
    elif kind != "r":
        values = {place: value * chance.uniform(0.5, 2) for place, value in values.items()}
    for (place, value), item in zip(values.items(), variant.items, strict=True):
        number = f"{value:.3g}"
        if item.expression:
            number = f"{value / point.keys[place]:.3g}*({item.expression})"
        forms = {number: 70, f"{number} {item.unit}": 20, f"X = {number}": 4, "": 5, "see sheet": 1}
        yield item.label, chance.choices(list(forms), list(forms.values()))[0]


def marking(folder: Path, size: int, *options: str) -> tuple[float, float]:
    """Seconds and peak megabytes of the whole command."""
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
