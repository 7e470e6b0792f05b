"""A class submits in the same few seconds to a server that this starts on the loopback address."""

from __future__ import annotations

import argparse
import random
import signal
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from pathlib import Path

import qgen
from benchmarks.marking_speed import EXAM
from qgen.questions.template import built_in_names
from tests.support.helpers import key_of, read_csv
from tests.support.sites import LECTURER, PASSWORD, Server, in_hours, postgres, rows_of

STUDENTS, MOST_SUBMIT_MS, MOST_PAGE_MS = 300, 300, 100
Times = dict[str, list[float]]


def timed(times: Times, name: str, request, *arguments, expect: int = 200, **options):
    start = time.perf_counter()
    response = request(*arguments, follow_redirects=False, **options)
    times.setdefault(name, []).append(1000 * (time.perf_counter() - start))
    if response.status_code != expect:
        sys.exit(f"{name}: the server replied {response.status_code}.")
    return response


def rush(server: Server, links: dict[str, str], answers: dict, seconds: float) -> Times:
    """Each student, on a new connection, saves one answer, submits all and opens the receipt."""
    times: Times = {}
    people, chance = {student: server.person() for student in links}, random.Random(1)
    start = time.perf_counter() + 1
    due = {student: start + chance.uniform(0, seconds) for student in links}

    def sit(student: str) -> None:
        person, link, own = people[student], links[student], answers[student]
        time.sleep(max(due[student] - time.perf_counter(), 0))
        timed(times, "Saving", person.post, f"{link}save", data=dict([min(own.items())]))
        timed(times, "Submitting", person.post, f"{link}submit", data=own, expect=302)
        timed(times, "The receipt", person.get, f"{link}receipt/")
        person.close()

    with ThreadPoolExecutor(len(links)) as threads:
        list(threads.map(sit, links))
    return times


def practice(server: Server) -> Times:
    times: Times = {}
    for name in built_in_names():
        with server.person() as person:
            asked = person.get, f"/practice/{name}/"
            page = timed(times, "Drawing a variant", *asked, expect=302).headers["location"]
            for _ in range(5):
                timed(times, "A practice page", person.get, page)
                timed(times, "An empty reply", person.get, "/health")
    return times


def lost(server: Server, answers: dict) -> int:
    """How many sheets differ from what was acknowledged, after the server is killed."""
    server.stop(signal.SIGKILL)
    kept = rows_of(server.start().lecturer().get("/lecturer/exams/1/results/answers.csv").content)
    return len(answers) - sum(answers[x["student"]].items() <= x.items() for x in kept)


def measured(server: Server, folder: Path, seconds: float) -> tuple[Times, int]:
    server.run("lecturer", LECTURER, typed=PASSWORD).check_returncode()
    window = "--opens", in_hours(-1), "--closes", in_hours(2), "--zone", "UTC"
    server.run("publish", folder, *window).check_returncode()
    links = {row["student"]: row["link"] for row in read_csv(folder / "links.csv")}
    answers = key_of(folder)
    return practice(server) | rush(server, links, answers, seconds), lost(server, answers)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", action="store_true", help="With two workers.")
    parser.add_argument("--seconds", type=float, default=10, help="Over which they submit.")
    parser.add_argument("--keep", type=Path, help="A folder in which to keep the exam.")
    given = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as scratch,
        postgres() if given.postgres else nullcontext() as database,
    ):
        folder = qgen.build(EXAM, count=STUDENTS, out=given.keep or Path(scratch, "out"), pdf=False)
        workers = "--workers", "2" if database else "1"
        server = Server(Path(scratch, "data"), *workers, database=database).start()
        try:
            times, missing = measured(server, folder, given.seconds)
        finally:
            server.stop()
    slow = {name: statistics.quantiles(own, n=20)[-1] for name, own in times.items()}
    least = statistics.median(times["An empty reply"])
    for name, own in times.items():
        median = statistics.median(own)
        print(
            f"{name:<18} median {median:6.1f} ms ({median / least:5.1f} of an empty reply), "
            f"95th percentile {slow[name]:6.1f}, slowest {max(own):6.1f}"
        )
    print(f"Sheets lost: {missing} of {STUDENTS}")
    late = slow["Submitting"] > MOST_SUBMIT_MS or slow["A practice page"] > MOST_PAGE_MS
    return int(late or missing > 0)


if __name__ == "__main__":
    sys.exit(main())
