"""The time and memory of `qgen build`, beside one run of pdflatex on each file that it writes."""

from __future__ import annotations

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from qgen.exam.workers import usable_cores

EXAM = Path(__file__).parents[1] / "examples" / "class-test.toml"
MOST_FOR_TYPST, MOST_FOR_LATEX = 1 / 5, 1 / 3
MOST_GROWTH, MOST_MEGABYTES = 1.1, 1000
CLASS_FILES = {"record.json", "answers.csv", "key.csv", "key.tex", "key.pdf", "papers.pdf"}
SECONDS_BETWEEN_SAMPLES = 1


class Run(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:7.1f} s, {self.megabytes:4.0f} MB"


def building(exam: Path, folder: Path, students: int, *options: str) -> Run:
    """The whole command, with the peak of its memory summed over its processes."""
    roster = folder.with_suffix(".csv")
    rows = (f"{n:05},Student {n}\n" for n in range(1, students + 1))
    roster.write_text("student,name\n" + "".join(rows), encoding="utf-8")
    command = [sys.executable, "-m", "qgen", "build", exam, "--roster", roster, "--out", folder]
    start, peak = time.perf_counter(), 0.0
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen([*command, *options], stdout=log, stderr=log)
        while process.returncode is None:
            peak = max(peak, megabytes_under(process.pid))
            with suppress(subprocess.TimeoutExpired):
                process.wait(SECONDS_BETWEEN_SAMPLES)
        if process.returncode:
            log.seek(0)
            sys.exit(f"qgen build failed: {log.read().decode(errors='replace')}")
    return Run(time.perf_counter() - start, peak)


def megabytes_under(root: int) -> float:
    """Resident, so a library that processes share is counted for each."""
    table = subprocess.check_output(["ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "rss="])
    rows = [[*map(int, line.split())] for line in table.splitlines()]
    family = [root]
    for member in family:
        family += [pid for pid, parent, _ in rows if parent == member]
    return sum(size for pid, _, size in rows if pid in family) * 1024 / 1e6


def pdflatex_on_each(folder: Path) -> float:
    def compile_one(source: Path) -> None:
        with tempfile.TemporaryDirectory() as scratch:
            options = "-interaction=batchmode", "-halt-on-error", f"-output-directory={scratch}"
            command = ["pdflatex", *options, source.name]
            subprocess.run(command, cwd=source.parent, check=True, stdout=subprocess.DEVNULL)

    # The longest first, so that no core is idle at the end.
    sources = sorted(folder.rglob("*.tex"), key=lambda path: -path.stat().st_size)
    start = time.perf_counter()
    with ThreadPoolExecutor(usable_cores()) as pool:
        list(pool.map(compile_one, sources))
    return time.perf_counter() - start


def adding_one(exam: Path, folder: Path, students: int) -> tuple[Run, bool]:
    """With whether it wrote just that student's files and those of the class."""

    def stamps() -> set[tuple[str, int]]:
        paths = (*folder.glob("*.*"), *folder.glob("papers/*"), *folder.glob("solutions/*"))
        shown = (path for path in paths if not path.name.startswith("."))
        return {(path.relative_to(folder).as_posix(), path.stat().st_mtime_ns) for path in shown}

    before = stamps()
    run, late = building(exam, folder, students + 1), f"{students + 1:05}"
    own = {f"{kind}/{late}.{x}" for kind in ("papers", "solutions") for x in ("tex", "pdf")}
    return run, {name for name, _ in stamps() - before} == own | CLASS_FILES


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--large", type=int, default=3000, help="The large class, or 0 for none.")
    parser.add_argument("--exam", type=Path, default=EXAM)
    arguments = parser.parse_args()
    exam, size, large = arguments.exam, arguments.students, arguments.large
    if not shutil.which("pdflatex"):
        sys.exit("The baseline needs pdflatex.")
    verdicts = []

    def report(what: str, run: Run, finding: str, met: bool) -> None:
        print(f"{what:<28}{run}  {finding}{'' if met else '  MISSED'}", flush=True)
        verdicts.append(met)

    def late_student(folder: Path, students: int, first: Run) -> None:
        run, alone = adding_one(exam, folder, students)
        finding = f"{run.seconds / first.seconds:.3f} of the first build"
        finding += "" if alone else ", and it wrote the wrong files"
        report(f"One more than {students}", run, finding, alone and run.megabytes < MOST_MEGABYTES)

    with tempfile.TemporaryDirectory() as scratch:
        folders = {name: Path(scratch, name) for name in ("typst", "again", "latex", "large")}
        # On either side of the baseline, since a shared machine's speed drifts.
        before = building(exam, folders["typst"], size)
        baseline = pdflatex_on_each(folders["typst"])
        after = building(exam, folders["again"], size)
        typst = Run((before.seconds + after.seconds) / 2, max(before.megabytes, after.megabytes))
        latex = building(exam, folders["latex"], size, "--engine", "latex")
        print(f"{f'pdflatex, on {usable_cores()} cores':<28}{baseline:7.1f} s")
        print(f"{'Typst, before and after':<28}{before.seconds:7.1f} s, {after.seconds:.1f} s")
        for name, run, most in (("Typst", typst, MOST_FOR_TYPST), ("LaTeX", latex, MOST_FOR_LATEX)):
            share = run.seconds / baseline
            finding = f"{share:.3f} of pdflatex (at most {most:.3f})"
            report(f"{size} students, {name}", run, finding, share <= most)
        late_student(folders["typst"], size, typst)
        if large:
            run = building(exam, folders["large"], large)
            growth, most = run.seconds / typst.seconds, MOST_GROWTH * large / size
            finding = f"{growth:.2f} times as long (at most {most:.2f}, in {MOST_MEGABYTES} MB)"
            met = growth <= most and run.megabytes < MOST_MEGABYTES
            report(f"{large} students, Typst", run, finding, met)
            late_student(folders["large"], large, run)
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
