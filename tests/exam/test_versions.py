"""A few shared versions."""

import json

import pytest

import qgen
from tests.support.helpers import (
    contents,
    key_of,
    needs_pdftotext,
    pdf_text,
    read_csv,
    write_csv,
    write_exam,
)


def build(folder, count, *templates, versions=3, **options):
    exam = write_exam(folder, *templates, head=f"seed = 7\nversions = {versions}\n")
    return qgen.build(exam, count=count, out=folder / "out", **{"pdf": False} | options)


def versions_in(out):
    return "".join(
        each["version"] for each in json.loads((out / "record.json").read_text())["papers"]
    )


@needs_pdftotext
def test_students_take_the_versions_in_turn(tmp_path, caplog):
    key = key_of(out := build(tmp_path, 5, pdf=True))
    assert versions_in(out) == "ABCAB" and not caplog.text
    assert key["S001"] == key["S004"] and len({str(each) for each in key.values()}) == 3
    assert "Student id S005 Version B" in pdf_text(out / "papers/S005.pdf")
    assert "S00" not in pdf_text(out / "versions/B.pdf") + pdf_text(out / "versions/B-solution.pdf")
    assert pdf_text(out / "key.pdf").count("Accept") <= 6


def test_late_students_and_a_new_question_change_nobodys_version(tmp_path):
    before = contents(out := build(tmp_path, 2))
    after = contents(build(tmp_path, 4))
    assert versions_in(out) == "ABCA" and "versions/C.tex" in after
    assert all(after[name] == data for name, data in before.items() if "/" in name)
    old, new = key_of(out), key_of(build(tmp_path, 4, "cantilever.toml", "cantilever.toml"))
    assert all(old[student].items() < new[student].items() for student in old)
    assert new["S001"] == new["S004"] and "Question 2" in (out / "versions/A.tex").read_text(
        "utf-8"
    )


def test_the_number_of_versions_is_part_of_what_was_issued(tmp_path):
    out = build(tmp_path, 4)
    with pytest.raises(qgen.InputError, match="versions was 3"):
        build(tmp_path, 4, versions=2)
    assert versions_in(build(tmp_path, 4, versions=2, reissue=True)) == "ABAB"
    assert not (out / "versions/C.tex").exists()


def test_a_student_who_sat_another_version_is_marked_against_it(tmp_path):
    key = key_of(out := build(tmp_path, 3))
    rows = [
        ["student", "Version", *key["S001"]],
        ["S001", "b", *key["S002"].values()],
        ["S002", "", *key["S002"].values()],
        ["S003", "Q", *key["S003"].values()],
    ]
    assert set(qgen.mark(out, write_csv(tmp_path / "a.csv", rows)).values()) == {10}
    reasons = [row["reason"] for row in read_csv(out / "review.csv")]
    assert len(reasons) == 2 and "version B, though A" in reasons[0] and "no such" in reasons[1]
