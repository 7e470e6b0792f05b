"""Exams that an earlier qgen issued from templates which are now refused.

The records were written by that release, and are never made again.
"""

import shutil
from pathlib import Path

import pytest

import qgen
from tests.support.helpers import key_of, read_csv, run, write, write_csv

FIXTURE = Path(__file__).with_name("issued-with-faults")


@pytest.fixture
def home(tmp_path):
    return Path(shutil.copytree(FIXTURE, tmp_path / "exam"))


def issued(home, record="record.json"):
    (out := home / "out").mkdir()
    shutil.copy(home / record, out / "record.json")
    return out


def test_its_papers_are_rebuilt_with_the_same_key_and_a_warning(home, caplog):
    out = qgen.build(home / "exam.toml", count=2, out=issued(home), pdf=False)
    assert (out / "record.json").read_bytes() == (FIXTURE / "record.json").read_bytes()
    assert read_csv(out / "key.csv") == read_csv(FIXTURE / "key.csv")
    assert "C lies on AB" in caplog.text and "fathom" in caplog.text
    paper = (out / "papers/S001.tex").read_text(encoding="utf-8")
    assert "AB passes C without being joined" in paper and "a guess" in paper


def test_it_is_marked_and_exported(home):
    out, key = issued(home), key_of(FIXTURE)["S001"]
    answers = write_csv(home / "answers.csv", [["student", *key], ["S001", *key.values()]])
    qgen.mark(out, answers, pdf=False)
    row = read_csv(out / "marks.csv")[0]
    assert (float(row["1a"]), float(row["2a"])) == (4, 6)
    assert run("export", out, "--to", "moodle", "--out", home / "bank.xml").returncode == 0


def test_it_is_refused_in_a_new_folder(home):
    with pytest.raises(qgen.InputError, match="C lies on AB"):
        qgen.build(home / "exam.toml", count=2, out=home / "new", pdf=False)


def test_no_further_student_is_shown_the_false_joint(home):
    out = issued(home)
    with pytest.raises(qgen.InputError, match=r"no new paper .* question 1.*C lies on AB"):
        qgen.build(home / "exam.toml", count=3, out=out, pdf=False)
    assert (out / "record.json").read_bytes() == (FIXTURE / "record.json").read_bytes()


def test_a_late_student_is_asked_for_the_same_values_as_the_class(home):
    out = issued(home, "panel-alone.json")
    qgen.build(home / "panel-alone.toml", count=6, out=out, pdf=False)
    asked = {}
    for row in read_csv(out / "key.csv"):
        asked.setdefault(row["student"], []).append((row["item"], row["quantity"], row["marks"]))
    assert len(asked) == 6 and all(each == asked["S001"] for each in asked.values())
    assert len(asked["S001"]) > 4  # more than a new exam would ask
    assert '"asked"' not in (out / "record.json").read_text(encoding="utf-8")


def test_a_fresh_issue_from_the_same_template_is_refused(home):
    exam = home / "panel-alone.toml"
    write(exam, exam.read_text(encoding="utf-8").replace("seed = 3", "seed = 4"))
    with pytest.raises(qgen.InputError, match="unknown unit 'fathom'"):
        qgen.build(exam, count=2, out=issued(home, "panel-alone.json"), pdf=False, reissue=True)
