"""Whether the marker is fair to simulated students. Exits with 1 if it misses a target."""

from __future__ import annotations

import argparse
import logging
import multiprocessing
import os
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.fairness.report import Report
from benchmarks.fairness.sheets import ALL_KINDS
from benchmarks.fairness.showing import worst_sheets
from benchmarks.fairness.sitting import Outcome, Sitting, sit
from qgen.exam.workers import usable_cores
from qgen.questions.template import built_in_names

MODES = ("finals", "steps")
VARIANTS = 20


def _arguments(given: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, choices in (("templates", built_in_names()), ("kinds", ALL_KINDS), ("modes", MODES)):
        parser.add_argument(
            f"--{name}",
            nargs="+",
            choices=choices,
            default=choices,
            metavar="NAME",
            help=f"Any of: {', '.join(choices)}.",
        )
    parser.add_argument("--variants", type=int, default=VARIANTS, help="Of each template.")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--show", type=int, default=0, metavar="N", help="Print the worst sheets.")
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="Keep and reuse sheets and records."
    )
    parser.add_argument(
        "--fresh-records", action="store_true", help="Issue the kept records again."
    )
    parser.add_argument("--processes", type=int, default=usable_cores())
    arguments = parser.parse_args(given)
    if arguments.variants < 2:
        parser.error("--variants must be at least 2, so that each student has a neighbour.")
    return arguments


def _outcomes(sittings: Sequence[Sitting], processes: int) -> list[Outcome]:
    if processes == 1 or len(sittings) == 1:
        return [_sit_quietly(sitting) for sitting in sittings]
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each core has a process already
    with ProcessPoolExecutor(processes, multiprocessing.get_context("spawn")) as pool:
        return list(pool.map(_sit_quietly, sittings))


def _sit_quietly(sitting: Sitting) -> Outcome:
    """The report counts what the warnings would say of each class."""
    log = logging.getLogger("qgen")
    usual = log.level
    log.setLevel(logging.ERROR)
    try:
        return sit(sitting)
    finally:
        log.setLevel(usual)


def main(given: Sequence[str] | None = None) -> int:
    arguments = _arguments(given)
    with tempfile.TemporaryDirectory() as scratch:
        sittings = [
            Sitting(
                template=template,
                steps=mode == "steps",
                kinds=arguments.kinds,
                variants=arguments.variants,
                seed=arguments.seed,
                keep=arguments.keep or Path(scratch),
                fresh_records=arguments.fresh_records,
            )
            for mode in dict.fromkeys(arguments.modes)
            for template in dict.fromkeys(arguments.templates)
        ]
        outcomes = _outcomes(sittings, arguments.processes)
    missed = []
    for mode in dict.fromkeys(arguments.modes):
        report = Report(mode, [x for x in outcomes if x.sitting.mode == mode], arguments.kinds)
        print(*report.lines(), sep="\n")
        if arguments.show:
            print(*worst_sheets(report.scripts, arguments.show), sep="\n")
        missed += report.missed()
    for each in missed:
        print(f"Missed, {each}")
    if not missed:
        print("Every target is met.")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
