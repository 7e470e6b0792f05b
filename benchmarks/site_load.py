"""A class submits in the same few seconds to a server that this starts on the loopback address."""

from __future__ import annotations

import argparse
import random
import re
import signal
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, nullcontext
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import qgen
from benchmarks.marking_speed import EXAM
from qgen.questions.template import built_in_names
from tests.support.helpers import key_of, read_csv
from tests.support.sites import LECTURER, PASSWORD, Server, in_hours, postgres, rows_of

STUDENTS, MOST_SUBMIT_MS, MOST_PAGE_MS = 300, 300, 100
Times = dict[str, list[float]]


class Browser:
    """Times its requests. It is lighter than httpx, which would take a core from the server."""

    def __init__(self, server: Server, times: Times) -> None:
        self._connection, self._times = HTTPConnection("127.0.0.1", server.port, timeout=60), times
        self._headers = {"Content-Type": "application/x-www-form-urlencoded"}

    def ask(self, name: str, url: str, form: dict | None = None, expect: int = 200) -> str:
        """Returns where it is sent next."""
        start, body = time.perf_counter(), form and urlencode(form)
        self._connection.request("POST" if form else "GET", urlsplit(url).path, body, self._headers)
        (response := self._connection.getresponse()).read()
        self._times.setdefault(name, []).append(1000 * (time.perf_counter() - start))
        if response.status != expect:
            sys.exit(f"{name}: the server replied {response.status}.")
        return response.getheader("Location", "")

    def close(self) -> None:
        self._connection.close()


def rush(server: Server, links: dict[str, str], answers: dict, seconds: float) -> Times:
    """The class opens its papers. Then each saves one answer, submits all and gets the receipt."""
    times: Times = {}
    chance = random.Random(1)

    def begin(browser: Browser, link: str, own: dict) -> None:
        browser.ask("Opening the paper", link)

    def finish(browser: Browser, link: str, own: dict) -> None:
        browser.ask("Saving", f"{link}save", dict([min(own.items())]))
        browser.ask("The receipt", browser.ask("Submitting", f"{link}submit", own, expect=302))

    def visit(act, student: str, due: float) -> None:
        time.sleep(max(due - time.perf_counter(), 0))
        with closing(Browser(server, times)) as browser:
            act(browser, links[student], answers[student])

    for act in (begin, finish):
        dues = [time.perf_counter() + 1 + chance.uniform(0, seconds) for _ in links]
        with ThreadPoolExecutor(len(links)) as threads:
            list(threads.map(partial(visit, act), links, dues))
    return times


def practice(server: Server) -> Times:
    times: Times = {}
    with closing(Browser(server, times)) as browser:
        for name in built_in_names():
            page = browser.ask("Drawing a variant", f"/practice/{name}/", expect=302)
            for _ in range(5):
                browser.ask("A practice page", page)
                browser.ask("An empty reply", "/health")
    return times


def lost(server: Server, answers: dict) -> int:
    """How many sheets differ from what was acknowledged, after the server is killed."""
    server.stop(signal.SIGKILL)
    lecturer = server.start().lecturer()
    exam = re.findall(r"/lecturer/exams/\d+/", lecturer.get("/lecturer/").text)[0]
    kept = rows_of(lecturer.get(f"{exam}results/answers.csv").content)
    return len(answers) - sum(answers[x["student"]].items() <= x.items() for x in kept)


def measured(server: Server, folder: Path, seconds: float) -> tuple[Times, int]:
    server.run("lecturer", LECTURER, typed=PASSWORD).check_returncode()
    window = "--opens", in_hours(-1), "--closes", in_hours(2), "--zone", "UTC"
    server.run("publish", folder, *window).check_returncode()
    links = {row["student"]: row["link"] for row in read_csv(folder / "links.csv")}
    (folder / "links.csv").unlink()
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
