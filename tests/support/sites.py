"""A real server on the loopback address, and the people who use it."""

import csv
import html
import io
import os
import re
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path

import httpx

from tests.support.helpers import command

LECTURER, PASSWORD = "lecturer", "a made-up phrase"

STAYED = """
title = "Stayed cantilever"
topics = ["cables"]
parameters = { w = { from = 12, to = 400, step = 4, unit = "kN/m" } }
nodes = { A = [0, 0], B = [3, 0], C = [3, 4] }
members = { AB = { type = "beam", EI = 90000 }, BC = { type = "cable", EA = 80000 } }
supports = { A = "fixed", C = "pin" }
loads = [{ member = "AB", wy = "-w" }]
parts = [
    { ask = "N(BC)", marks = 10 },
    { draw = "moment", ask = "M(AB, A)", marks = 6 },
    { ask = "dy(B)", marks = 4 },
]
"""


def load_on(page):
    return float(re.search(r"([0-9]+)\s*kN/m downwards", html.unescape(page))[1])


def stayed_answers(w, tension=None):
    """A rigid cable would take 9w/8, and this one takes two thirds of that."""
    tension = 0.75 * w if tension is None else tension
    return {"1a": f"{tension:g}", "1b": f"{3 * tension - 4.5 * w:g}", "1c": f"{tension / 20:g}"}


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode())))


def in_hours(hours):
    return f"{datetime.now(UTC) + timedelta(hours=hours):%Y-%m-%dT%H:%M:%S}"


class Server:
    def __init__(self, data, *options, database=None):
        self.data, self.port, self._options = data, 0, options
        self.where = ["--data", data, *(["--database", database] if database else [])]

    def start(self):
        serving = command("serve", "--port", self.port, "--stock", 0, *self.where, *self._options)
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self.process = subprocess.Popen(
            serving, stdout=subprocess.PIPE, stderr=self._log, text=True
        )
        said = re.search(r"http://127\.0\.0\.1:(\d+)", self.process.stdout.readline())
        assert said, self.log
        self.url, self.port = said[0], int(said[1])
        return self

    @property
    def log(self):
        return os.pread(self._log.fileno(), 10**6, 0).decode()

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        self.process.wait(30)
        self.process.stdout.close()

    def run(self, *arguments, typed=None):
        return subprocess.run(
            command(*arguments, *self.where), input=typed, capture_output=True, encoding="utf-8"
        )

    def person(self):
        return Person(
            base_url=self.url, follow_redirects=True, timeout=60, trust_env=False, verify=False
        )

    def lecturer(self):
        person = self.person()
        person.get("/lecturer/")
        assert (
            "Publish an exam"
            in person.form("/lecturer/sign-in/", username=LECTURER, password=PASSWORD).text
        )
        return person


class Person(httpx.Client):
    def form(self, url, values=None, files=None, **more):
        token = {"csrfmiddlewaretoken": self.cookies.get("csrftoken", "")}
        return self.post(url, data=token | (values or {}) | more, files=files)

    def publish(self, folder, opens=-1, closes=1):
        """Returns the exam's page, and each student's link."""
        times = {"opens": in_hours(opens), "closes": in_hours(closes), "zone": "UTC"}
        page = self.form("/lecturer/", times, {"record": (folder / "record.json").read_bytes()})
        assert "The exam is published" in page.text, words(page.text)
        links = rows_of(self.get(f"{page.url}links.csv").content)
        return str(page.url), {row["student"]: row["link"] for row in links}

    def retime(self, exam, opens, closes):
        return self.form(
            exam, action="times", opens=in_hours(opens), closes=in_hours(closes), zone="UTC"
        )

    def page_of(self, exam, student):
        path = re.search(rf'href="([^"]*)">{re.escape(student)}<', self.get(exam).text)[1]
        return str(self.base_url.join(path))


def postgres_programs():
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
    )
    return found and Path(found).resolve().parent


@contextmanager
def postgres():
    """The URL of a new database, reached by a socket in its own folder."""
    programs = postgres_programs()
    user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            subprocess.run(
                [programs / program, "-D", f"{folder}/db", *arguments],
                user=user,
                cwd=folder,
                check=True,
                stdout=subprocess.DEVNULL,
            )

        run("initdb", "-U", "qgen", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync")
        run("pg_ctl", "-w", "-l", "log", "-o", f"-h '' -k {folder}", "start")
        try:
            yield f"postgresql://qgen@{folder.replace('/', '%2F')}/postgres"
        finally:
            run("pg_ctl", "-w", "-m", "immediate", "stop")
