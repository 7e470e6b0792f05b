"""Answers that fit another student's variant earn no follow-through, until a person clears them."""

import json
import re

import pytest

import qgen
from tests.support.helpers import key_of, read_csv, run, write, write_csv, write_exam

CONTINUOUS = "continuous-beam"
"""Its redundants follow from its coefficients, whoever's those are."""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    exam = write_exam(folder, CONTINUOUS, "cantilever.toml")
    return qgen.build(exam, count=8, out=folder / "out", pdf=False)


@pytest.fixture
def out(built):
    (built / "overrides.csv").unlink(missing_ok=True)
    return built


def sheets(out):
    return {
        student: {label: f"{float(value):.3g}" for label, value in own.items()}
        for student, own in key_of(out).items()
    }


def question(sheet, number):
    return {label: value for label, value in sheet.items() if label.startswith(number)}


def table(out, answers):
    labels = list(next(iter(answers.values())))
    rows = [[student, *map(own.get, labels)] for student, own in answers.items()]
    return write_csv(out.parent / "answers.csv", [["student", *labels], *rows])


def outcomes(out, student):
    rows = (row for row in read_csv(out / "details.csv") if row["student"] == student)
    return {row["outcome"] for row in rows if row["item"].startswith("1")}


def test_one_question_of_a_neighbour_goes_to_a_person(out):
    answers = sheets(out)
    answers["S002"] |= question(answers["S005"], "1")
    result = run("mark", out, table(out, answers), "--no-pdf")
    assert "S002: question 1 fits the variant of S005" in result.stderr
    (query,) = read_csv(out / "review.csv")
    assert (query["student"], query["item"]) == ("S002", "1") and "S005" in query["reason"]
    assert outcomes(out, "S002") == {"right", "wrong"} and outcomes(out, "S005") == {"right"}
    said = [result.stderr, *((out / x).read_text("utf-8") for x in ("review.csv", "details.csv"))]
    assert not re.search("cheat|copied|plagiar", "".join(said))
    assert "S005" not in "".join(row["feedback"] for row in read_csv(out / "details.csv"))
    assert "S005" in (out / "report.html").read_text("utf-8").partition('id="variants"')[2]


def test_own_work_restores_follow_through(out):
    answers = sheets(out)
    answers["S002"] |= question(answers["S005"], "1")
    before = qgen.mark(out, table(out, answers), pdf=False)["S002"]
    write(out / "overrides.csv", "student,item,marks,answer,reason\nS002,Q1,,Own work,Seen\n")
    assert qgen.mark(out, table(out, answers), pdf=False)["S002"] > before
    assert "follows" in outcomes(out, "S002") and read_csv(out / "review.csv") == []
    (out / "overrides.csv").rename(out / "Overrides.CSV")
    assert qgen.mark(out, table(out, answers), pdf=False)["S002"] > before
    (out / "Overrides.CSV").rename(out / "overrides.csv")
    write(out / "overrides.csv", "student,item,marks,answer,reason\nS002,1,,their own,Seen\n")
    with pytest.raises(qgen.InputError, match="the only answer is 'own work'"):
        qgen.mark(out, table(out, answers), pdf=False)
    write(out / "overrides.csv", "student,item,marks,answer,reason\nS002,1a,,own work,Seen\n")
    with pytest.raises(qgen.InputError, match=r"line 2.*for a whole question"):
        qgen.mark(out, table(out, answers), pdf=False)


def test_a_neighbour_s_slip_is_found_and_the_neighbour_keeps_their_marks(out):
    answers = sheets(out)
    own = question(answers["S005"], "1")
    answers["S005"] |= {label: f"{-float(x):g}" for label, x in own.items() if label != "1a"}
    answers["S002"] |= question(answers["S005"], "1")
    qgen.mark(out, table(out, answers), pdf=False)
    (query,) = read_csv(out / "review.csv")
    assert query["student"] == "S002" and "the same slip" in query["reason"]
    assert outcomes(out, "S005") == {"right", "mistake", "follows"}


def test_check_reports_what_the_marker_gives_a_neighbour(tmp_path):
    """All twelve variants of the cantilever, each with the keys of each of the others."""
    out = qgen.build(write_exam(tmp_path), count=12, out=tmp_path / "out", pdf=False)
    right, earned = sheets(out), []
    students = list(right)
    for step in range(1, 12):
        answers = {x: right[students[n - step]] for n, x in enumerate(students)}
        earned += qgen.mark(out, table(out, answers), pdf=False).values()
    report = json.loads(run("check", tmp_path / "cantilever.toml", "--json").stdout)
    assert report["copying"] == pytest.approx(sum(earned) / len(earned) / 10, abs=0.002)
