"""A data folder that an earlier qgen wrote. It is never to be made again: add another beside it.

Its people and its secrets are made up. One exam is released, one is open, and a visitor has begun
to practise.
"""

import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from tests.support.helpers import ROOT
from tests.support.sites import Server, load_on, rows_of, stayed_answers, words

STORED = ROOT / "tests" / "web" / "site-format-1"
LINKS = json.loads((STORED / "links.json").read_text(encoding="utf-8"))

pytestmark = pytest.mark.xdist_group("released site")


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    server = Server(shutil.copytree(STORED, tmp_path_factory.mktemp("old") / "data")).start()
    yield server
    server.stop()


def test_a_released_exam_shows_its_results_and_marks_the_same(old):
    """One left out the cable's stretch (5 + 4 + 4) and drew for 1.5. One was right, less 3."""
    student, lecturer, links = old.person(), old.lecturer(), LINKS["released"]

    def totals():
        table = lecturer.get("/lecturer/exams/1/results/marks.csv").content
        return [row["total"] for row in rows_of(table)]

    assert "14.5 out of 20" in student.get(links["001"]).text
    assert "the stretch of cable BD left out" in words(student.get(links["001"]).text)
    assert "17 out of 20" in student.get(links["002"]).text
    assert "recorded as absent" in student.get(links["003"]).text
    assert "Read as" in student.get(f"{links['001']}receipt/").text
    assert "By virtual work" in student.get(f"{links['001']}solution/").text
    assert student.get(f"{links['002']}solution.pdf").content.startswith(b"%PDF")
    assert totals() == ["14.5", "17", ""]
    lecturer.form("/lecturer/exams/1/marks/", action="rules", dropped="1a")
    assert totals() == ["9.5", "7", ""]


def test_an_open_exam_keeps_its_answers_and_takes_more(old):
    student = old.person()
    answers = stayed_answers(load_on(page := student.get(LINKS["open"]).text))
    assert f'value="{answers["1a"]}"' in page
    receipt = words(student.post(f"{LINKS['open']}submit", data={"1c": answers["1c"]}).text)
    assert f"1a {answers['1a']} Read as" in receipt and f"1c {answers['1c']} Read as" in receipt


def test_a_visitor_keeps_their_progress_and_their_question(old):
    student = old.person()
    student.cookies.set("visitor", LINKS["visitor"])
    assert "50%" in words(student.get("/progress/").text)
    answers = stayed_answers(load_on(page := student.get(LINKS["practice"]).text))
    assert f'value="{answers["1a"]}"' in page
    assert "20 of 20 marks" in student.form(LINKS["practice"], answers, action="check").text
    assert "By virtual work" in student.get(f"{LINKS['practice']}solution/").text


def test_every_change_to_the_tables_has_its_migration(old):
    script = (
        "import sys, django.core.management as m; from qgen.web.site import Site; "
        "Site(data=sys.argv[1]).open(); m.call_command('makemigrations', check=True, dry_run=True)"
    )
    assert subprocess.run([sys.executable, "-c", script, old.data]).returncode == 0


def test_released_marks_stand_until_the_lecturer_marks_again(tmp_path):
    """The stored marks are made to differ from today's, as those of an older marker may."""
    data = shutil.copytree(STORED, tmp_path / "data")
    with closing(sqlite3.connect(data / "site.sqlite3")) as database, database:
        query = "SELECT sitting_id, summary FROM web_result ORDER BY sitting_id"
        sitting, summary = next((n, json.loads(x)) for n, x in database.execute(query))
        summary["items"][0] |= {"marks": "0", "outcome": "wrong", "why": "As it was released."}
        update = "UPDATE web_result SET summary = ? WHERE sitting_id = ?"
        database.execute(update, (json.dumps(summary), sitting))
    server = Server(data).start()
    try:
        lecturer, marks = server.lecturer(), "/lecturer/exams/1/marks/"

        def first_total():
            return rows_of(lecturer.get("/lecturer/exams/1/results/marks.csv").content)[0]["total"]

        assert "given by an earlier qgen" in lecturer.get(marks).text and first_total() == "9.5"
        override = {"sitting": sitting, "item": "1c", "marks": "3", "reason": "On appeal"}
        lecturer.form(marks, override, action="override")
        assert first_total() == "8.5"
        assert "As it was released." in server.person().get(LINKS["released"]["001"]).text
        assert "given by an earlier qgen" not in lecturer.form(marks, action="rules").text
        assert first_total() == "13.5"
    finally:
        server.stop()
