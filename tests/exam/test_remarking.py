"""Rules, overrides, and what marking again changes. The cantilever's items carry 2, 2 and 6."""

import json
import shutil
from pathlib import Path

import pytest

import qgen
from tests.support.helpers import (
    CANTILEVER,
    contents,
    key_of,
    needs_pdftotext,
    pdf_text,
    read_csv,
    run,
    write,
    write_csv,
    write_exam,
)

DRAWN = CANTILEVER.replace('ask = ["Ry(A)"', 'draw = "moment"\nask = ["Ry(A)"')


def build(folder, marking="", cantilever=CANTILEVER, **options):
    exam = write_exam(folder, head=f"seed = 7\n[marking]\n{marking}\n", cantilever=cantilever)
    return qgen.build(exam, count=3, out=folder / "out", pdf=False, **options)


def sheets(out, *factors):
    """For S001 and so on, each answer is the key times a factor, or else some text."""
    rows = [
        [
            student,
            *(
                x if isinstance(x, str) else f"{float(key) * x:.6g}"
                for key, x in zip(keys.values(), own, strict=True)
            ),
        ]
        for (student, keys), own in zip(key_of(out).items(), factors, strict=False)
    ]
    return write_csv(out.parent / "sheets.csv", [["student", "1a.1", "1a.2", "1b"], *rows])


def totals(out, answers, **options):
    return list(qgen.mark(out, answers, **{"pdf": False} | options).values())


def table(out, name):
    return [list(row.values()) for row in read_csv(out / name)]


def overriding(out, *rows):
    write_csv(out / "overrides.csv", [["student", "item", "marks", "answer", "reason"], *rows])


def test_the_most_specific_rule_holds(tmp_path):
    lenient = CANTILEVER.replace("marks = 4", "marks = 4\ntolerance = 5")
    own = 'tolerance = "2%"\nshares.sign = 0.25\n[marking.parts.1a.2]\ntolerance = 1'
    out = build(tmp_path, own, lenient)
    answers = sheets(out, (1.04, 0.985, 1.019), (1.06, 1, -1))
    assert totals(out, answers) == [8, 3.5, None]
    assert totals(out, answers, tolerance=1) == [2, 3.5, None]
    assert json.loads((out / "record.json").read_text(encoding="utf-8"))["format"] == 4


def test_rules_can_change_after_issue_unless_the_papers_state_them(tmp_path):
    out = build(tmp_path)
    papers, answers = contents(out / "papers"), sheets(out, (1, 1, 1.015))
    rules = write(tmp_path / "rules.toml", "[marking.parts.1b]\ntolerance = 2")
    assert totals(out, answers, rules=rules)[0] == 10
    assert totals(out, answers)[0] == 4
    build(tmp_path, "tolerance = 2")
    assert totals(out, answers)[0] == 10 and contents(out / "papers") == papers
    for stated in ("figures = 4", 'decimal = "comma"', "tolerance = 0.2"):
        with pytest.raises(qgen.InputError, match="that the papers state"):
            build(tmp_path, stated)


@pytest.mark.parametrize(
    ("marking", "words"),
    [
        ("figures = 4", ["five significant figures in your", "to four", "fewer figures loses"]),
        ("tolerance = 0.2", ["five significant figures in your", "to four"]),
        ("parts.1b.figures = 5", ["six significant", "three unless", "Give at least five"]),
        ('decimal = "comma"', ["1,234 is read as 1.234"]),
    ],
)
def test_a_paper_says_what_the_rules_need(tmp_path, marking, words):
    paper = (build(tmp_path, marking) / "papers/S001.tex").read_text(encoding="utf-8")
    assert [each for each in words if each not in " ".join(paper.split())] == []


@pytest.mark.parametrize(
    ("marking", "complaint"),
    [
        ("tolerance = 100", "marking.tolerance: .*out of range"),
        ("tolerance = true", "not a number"),
        ("figures = 2.5", "whole number"),
        ("shares.sine = 0.5", "Did you mean 'sign'"),
        ("shares.sign = 50", 'sign: a share is from 0 to 1, such as 0.5 or "50%"'),
        ("parts.1c.drop = true", "unknown question, part or item '1c'"),
        ("parts.1b.sketch = 1", "1b: sketch: this part draws nothing"),
        ("parts.1a.sketch = 4", "fewer than the part's 4 marks"),
        ("parts.1.sketch = 1", "a sketch belongs to a part"),
    ],
)
def test_rules_that_are_refused(tmp_path, marking, complaint):
    with pytest.raises(qgen.InputError, match=complaint):
        build(tmp_path, marking, DRAWN)


def test_marking_again_lists_who_changed(tmp_path):
    out = build(tmp_path)
    answers = sheets(out, (1, 1, 1.015), (1, 1, 1))
    totals(out, answers)
    assert not (out / "changes.csv").exists()
    again = run("mark", out, answers, "--tolerance", "2", "--no-pdf")
    assert "1 total changed" in again.stdout and "S001" in again.stdout and again.stderr == ""
    assert table(out, "changes.csv") == [
        ["S001", "", "1b", "0", "6"],
        ["S001", "", "total", "4", "10"],
    ]
    assert totals(out, answers, tolerance=2, drop=["1a.2"]) == [8, 8, None]
    assert [row[2:] for row in table(out, "changes.csv")] == [
        ["1a.2", "2", ""],
        ["total", "10", "8"],
    ] * 2
    totals(out, answers, tolerance=2, drop=["1a.2"])
    assert table(out, "changes.csv") == [] and not (out / "superseded").exists()


@pytest.mark.parametrize(("drop", "complaint"), [("1z", "unknown question"), ("1", "every item")])
def test_what_cannot_be_dropped(tmp_path, drop, complaint):
    out = build(tmp_path)
    with pytest.raises(qgen.InputError, match=complaint):
        totals(out, sheets(out), drop=drop)


def test_marks_kept_for_a_sketch_come_from_the_overrides_every_time(tmp_path):
    out = build(tmp_path, "parts.1a.sketch = 3", DRAWN)
    assert [row["marks"] for row in read_csv(out / "key.csv")][:3] == ["0.5", "0.5", "6"]
    answers = sheets(out, (1, 1, 1), (1, 1, 1))
    assert totals(out, answers) == [7, 7, None]
    assert table(out, "marks.csv")[0] == ["S001", "", "0.5", "0.5", "", "6", "7"]
    assert "2 students" in table(out, "review.csv")[0][3]
    assert [row[:2] for row in table(out, "overrides.csv")] == [
        [x, "1a.sketch"] for x in ("S001", "S002")
    ]
    overriding(out, ["*", "1a.sketch", "3"], ["s002", "1a sketch", "1,5", "", "No ordinates"])
    saved = (out / "overrides.csv").read_bytes()
    assert totals(out, answers) == totals(out, answers, tolerance=2) == [10, 8.5, None]
    assert table(out, "review.csv") == [] and (out / "overrides.csv").read_bytes() == saved


def test_overrides_of_marks_answers_and_totals(tmp_path):
    out = build(tmp_path)
    answers = sheets(out, (1, "see sheet", 1.2), ("five", 1, 1))
    moment = float(key_of(out)["S001"]["1a.2"]) * 1.2
    overriding(
        out,
        ["S001", "1a.2", "", moment],
        ["S002", "Q1(a).1", "1.5", "", "In words"],
        ["S002", "adjustment", "−2", "", "Late"],
        ["S003", "1b", "5", "", "Sat on paper"],
    )
    assert totals(out, answers) == [8, 7.5, 5]  # the retyped moment carries into the deflection
    assert table(out, "marks.csv")[1] == ["S002", "", "1.5", "2", "6", "-2", "7.5"]
    assert table(out, "review.csv") == []


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        (["S009", "1b", "1"], "'S009' is no student"),
        (["S001", "1c", "1"], "unknown item '1c'"),
        (["S001", "1b", "7"], "1b is marked from 0 to 6"),
        (["S001", "1b", "two"], "'two' is not a number of marks"),
        (["S001", "total", "3"], "to add to a total"),
        (["S001", "1b.sketch", "1"], "the paper of S001 has no item 1b.sketch"),
        (["*", "1b.sketch", "1"], "no paper has the item"),
        (["*", "1b", "", "5.4"], "an answer can be given only for one student"),
        (["S002", "1b", "2"], "line 2 is for the same student and item"),
    ],
)
def test_a_faulty_override_stops_the_marking(tmp_path, row, complaint):
    out = build(tmp_path)
    overriding(out, ["S002", "1b", "1"], row)
    with pytest.raises(qgen.InputError, match=rf"overrides\.csv: line 3: {complaint}"):
        totals(out, sheets(out, (1, 1, 1), (1, 1, 1)))
    assert not (out / "marks.csv").exists()


def test_marks_edited_in_place_are_kept_and_listed(tmp_path, caplog):
    out = build(tmp_path)
    totals(out, answers := sheets(out, (1, 1, 2)))
    edited = (out / "marks.csv").read_text(encoding="utf-8").replace("2,2,0,4", "2,2,5,9")
    write(out / "marks.csv", edited)
    assert totals(out, answers)[0] == 4 and "overrides.csv" in caplog.text
    assert (out / "superseded/1/marks.csv").read_text(encoding="utf-8") == edited
    assert table(out, "changes.csv")[-1][2:] == ["total", "9", "4"]


@needs_pdftotext
def test_no_feedback_or_upload_outlives_its_total(tmp_path):
    out = build(tmp_path)
    book = write(
        tmp_path / "book.csv",
        "Student,ID,SIS User ID,SIS Login ID,Section,Test (8)\n"
        "    Points Possible,,,,,10\nA,1,S001,a,,\n",
    )
    answers = sheets(out, (1, 1, 1.015), (1, 1, 1))
    totals(out, answers, pdf=True, gradebook=book)
    assert sorted(contents(out / "feedback")) == ["S001.pdf", "S002.pdf"]
    totals(out, answers, tolerance=2)
    assert list(contents(out / "feedback")) == ["S002.pdf"] and not list(out.glob("upload-*"))
    totals(out, answers, tolerance=2, pdf=True)
    assert "10 out of 10" in pdf_text(out / "feedback/S001.pdf")


def test_a_record_gives_the_same_marks_however_it_was_saved(tmp_path):
    """The first student misread the load, which costs half of the 2 marks for the reaction."""
    out = build(tmp_path)
    answers, path = sheets(out, (1.3, 1.3, 1.3), (-1, 1, 1.5)), out / "record.json"
    text = path.read_text(encoding="utf-8")
    bare = json.loads(text)
    for paper in bare["papers"]:
        del paper["questions"][0]["scheme"]
    for saved in (
        text.replace("\n", "\r\n").encode(),
        text.encode("utf-16"),
        json.dumps(bare).encode(),
    ):
        path.write_bytes(saved)
        assert totals(out, answers) == [9, 3, None]
    for damaged in (text[:-4], text[: len(text) // 2], text.replace('"keys"', '"kes"')):
        write(path, damaged)
        with pytest.raises(qgen.InputError, match=r"record\.json: the record is damaged"):
            totals(out, answers)


def test_a_record_of_format_4_still_marks_and_prints(tmp_path):
    """It has rules, a sketch, aliases and schemes. One sheet has a rigid cable, and one a sign."""
    stored = Path(__file__).with_name("record-format-4")
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    assert totals(tmp_path, stored / "answers.csv") == [20, 10.5, 14]
    qgen.build(tmp_path / "exam.toml", roster=tmp_path / "class.csv", out=tmp_path, pdf=False)
    assert (tmp_path / "record.json").read_bytes() == (stored / "record.json").read_bytes()


def test_a_record_of_format_6_still_marks_and_prints(tmp_path):
    """It has boxes for the working, in 18 marks.

    One sheet leaves out the distributed load, which costs three quarters of the 3 marks for δ₁₀.
    Another has δ₁₁ wrong, which costs its 3 marks.
    """
    stored = Path(__file__).with_name("record-format-6")
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    assert totals(tmp_path, stored / "answers.csv") == [18, 15.75, 15]
    qgen.build(tmp_path / "exam.toml", count=3, out=tmp_path, pdf=False)
    assert (tmp_path / "record.json").read_bytes() == (stored / "record.json").read_bytes()


def test_a_mark_that_an_earlier_qgen_gave_is_listed_if_it_is_now_fairer(tmp_path):
    """The sheet is in N and m. Its marks.csv charges every answer half, not just the heaviest."""
    shutil.copy(Path(__file__).with_name("record-format-5") / "record.json", tmp_path)
    headings = ["student", "1a.1", "1a.2", "1b"]
    earlier = [["student", "name", *headings[1:], "total"], ["S001", "", 1, 1, 3, 5]]
    write_csv(tmp_path / "marks.csv", [*earlier, ["S002", "", "", "", "", ""]])
    answers = write_csv(tmp_path / "newtons.csv", [headings, ["S001", 10_000, -20_000, 3.333e-4]])
    assert totals(tmp_path, answers) == [7, None]
    assert [row[2:] for row in table(tmp_path, "changes.csv")] == [
        ["1a.1", "1", "2"],
        ["1a.2", "1", "2"],
        ["total", "5", "7"],
    ]


def test_a_variant_with_no_scheme_is_issued_and_marked_by_its_keys(tmp_path, monkeypatch):
    monkeypatch.setattr("qgen.exam.schemes.scheme_of", lambda items: 1 / 0)
    out = build(tmp_path)
    assert totals(out, sheets(out, (1, 1, 1), (1, 1, -1))) == [10, 4, None]
    ((student, question, _, reason, _),) = table(out, "review.csv")
    assert (student, question) == ("S002", "1") and "its keys alone" in reason


@pytest.mark.parametrize("cell", ["absent", "ABS", "n/a", "-"])
def test_a_row_with_no_answer_is_absent_and_displaces_no_sheet(tmp_path, cell):
    out = build(tmp_path)
    answers = sheets(out, (1, 1, 1), (cell, "", ""))
    write(answers, answers.read_text(encoding="utf-8") + f"S001,{cell},{cell},\n")
    assert totals(out, answers) == [10, None, None]
    assert [row[0] for row in table(out, "review.csv")] == ["S002", "S001"]


def test_a_heading_that_differs_from_the_paper_is_reported_once(tmp_path):
    out = build(tmp_path)
    headings = ["student", "2. Question 1a.2 (kN m, hogging positive)", "1b (m)", "1a.1 (kN)"]
    rows = (
        [name, own["1a.2"], float(own["1b"]) / 1000, own["1a.1"]]
        for name, own in key_of(out).items()
    )
    assert totals(out, write_csv(tmp_path / "a.csv", [headings, *rows])) == [10] * 3
    assert [row[1:3] for row in table(out, "review.csv")] == [
        ["1a.2", headings[1]],
        ["1b", "1b (m)"],
    ]
    assert not any("m" in row[2] for row in table(out, "details.csv"))


def test_warnings_of_a_provisional_upload_and_of_marks_for_replaced_papers(tmp_path, caplog):
    out = build(tmp_path)
    book = write(
        tmp_path / "book.csv", "Username,Student ID,Test [Total Pts: 10 Score] |6\na,S001,\n"
    )
    totals(out, sheets(out, (1, 1, "see sheet")), gradebook=book)
    assert (
        "1 total in the upload may still rise" in caplog.text and len(table(out, "review.csv")) == 1
    )
    build(tmp_path, "tolerance = 2")
    assert "replaced" not in caplog.text
    build(tmp_path, cantilever=CANTILEVER.replace("80000", "90000"), reissue=True)
    assert "have now been replaced" in caplog.text
