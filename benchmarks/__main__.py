"""Runs the benchmarks that are named, or all of them. Exits with 1 if any misses its target."""

import subprocess
import sys

NAMES = (
    *("solve_speed", "large_truss", "build_speed", "marking_speed", "site_load"),
    *("catalogue", "fair_marks"),
)


def main() -> None:
    if strange := set(chosen := sys.argv[1:] or NAMES) - set(NAMES):
        sys.exit(f"There is no benchmark {min(strange)}. Use any of: {', '.join(NAMES)}.")
    missed = []
    for name in chosen:
        print(f"\n== {name}", flush=True)
        # Each in a process of its own, so that none inherits another's caches or memory.
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"]).returncode:
            missed.append(name)
    sys.exit(f"Missed: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
