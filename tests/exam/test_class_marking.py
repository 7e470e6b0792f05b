import pytest

import qgen
from qgen.exam import batches
from qgen.exam.class_marking import mark_class
from qgen.exam.marking_options import MarkingOptions
from qgen.exam.workers import Workers
from qgen.questions.template import built_in_names
from tests.support.helpers import key_of, read_csv, write, write_csv, write_exam

HEADINGS = ["student", "1a.1", "1a.2", "1b"]


@pytest.fixture
def out(tmp_path):
    rows = [["student", "name"], ["00429", "Ada"], ["07", "Bo"], ["007", "Cy"]]
    roster, exam = write_csv(tmp_path / "class.csv", rows), write_exam(tmp_path)
    folder = qgen.build(exam, roster=roster, out=tmp_path / "out", pdf=False)
    (tmp_path / "cantilever.toml").unlink()
    exam.unlink()
    return folder


def right(out, student, factor=1):
    return [f"{float(value) * factor:.6f}" for value in key_of(out)[student].values()]


def mark(out, *rows, headings=HEADINGS, **options):
    return qgen.mark(out, write_csv(out.parent / "answers.csv", [headings, *rows]), **options)


def reasons(out):
    return [(row["student"], row["item"], row["reason"]) for row in read_csv(out / "review.csv")]


def test_marks_are_within_one_per_cent_with_no_template_at_hand(out):
    outside = *right(out, "07", 1.011)[:2], right(out, "07", 0.989)[2]
    mark(out, ["00429", *right(out, "00429", 1.009)], ["07", *outside], ["007"])
    assert [list(row.values()) for row in read_csv(out / "marks.csv")] == [
        ["00429", "Ada", "2", "2", "6", "10"],
        ["07", "Bo", "0", "0", "0", "0"],
        ["007", "Cy", "", "", "", ""],
    ]
    assert list(read_csv(out / "marks.csv")[0]) == ["student", "name", *HEADINGS[1:], "total"]
    assert reasons(out) == []


def test_the_tolerance_can_be_changed(out):
    assert mark(out, ["07", *right(out, "07", 1.019)], tolerance=2)["07"] == 10


def test_unreadable_is_not_wrong_and_spoils_nothing_else(out):
    assert mark(out, ["07", "=cmd|x", "", right(out, "07")[2]])["07"] == 6
    assert list(read_csv(out / "marks.csv")[1].values())[2:] == ["", "0", "6", "6"]
    (query,) = read_csv(out / "review.csv")
    assert (query["item"], query["answer"], query["line"]) == ("1a.1", "'=cmd|x", "2")


def test_lost_leading_zeros_are_matched_only_if_one_student_fits(out):
    totals = mark(out, ["429", *right(out, "00429")], ["7", *right(out, "07")])
    assert totals == {"00429": 10, "07": None, "007": None}
    matched, ambiguous = reasons(out)
    assert matched[0] == "00429" and "'429'" in matched[2]
    assert "fits 007 and 07" in ambiguous[2]


def test_no_row_or_column_is_dropped_silently(out):
    rows = [
        ["07", "1", "1", "x"],
        ["99", "1", "1"],
        ["07", *right(out, "07")[:2]],
        ["007", "1", "5", "2", "5"],
    ]
    totals = mark(out, *rows, headings=["Student ID", "Q1(a).1", "1A.2 (kN m)", "1z"])
    assert totals == {"00429": None, "07": 4, "007": None}
    expected = ["no column for this item", "not an item", "repeated", "Unknown", "more cells"]
    assert all(word in each[2] for word, each in zip(expected, reasons(out), strict=True))


def test_a_spreadsheets_own_way_of_saving(out):
    text = "\ufeffTest 1\r\n\r\n" + ";".join(HEADINGS) + "\r\n07;" + ";".join(right(out, "07"))
    assert qgen.mark(out, write(out.parent / "a.csv", text.replace("0.", "0,")))["07"] == 10


@pytest.mark.parametrize(
    ("headings", "complaint"),
    [(["student", "name"], "no column is headed by an item"), ([*HEADINGS, "1B"], "two columns")],
)
def test_a_table_that_cannot_be_marked_writes_nothing(out, headings, complaint):
    with pytest.raises(qgen.InputError, match=complaint):
        mark(out, headings=headings)
    assert not (out / "marks.csv").exists()


def test_the_key_of_every_built_in_earns_full_marks(tmp_path):
    names = built_in_names()
    out = qgen.build(write_exam(tmp_path, *names), count=2, out=tmp_path / "all", pdf=False)
    key = key_of(out)
    labels = list(key["S001"])
    right = [[student, *(answers[label] for label in labels)] for student, answers in key.items()]
    path = write_csv(tmp_path / "answers.csv", [["student", *labels], *right])
    assert set(qgen.mark(out, path).values()) == {25 * len(names)}
    assert read_csv(out / "review.csv") == []
    wrong = [[student, *(f"1.03*({x})" for x in answers)] for student, *answers in right]
    qgen.mark(out, write_csv(path, [["student", *labels], *wrong]), pdf=False)
    assert "right" not in {row["outcome"] for row in read_csv(out / "details.csv")}


def test_a_class_marked_in_batches_on_two_cores_gets_the_same_results(out, monkeypatch):
    rows = ["00429", *right(out, "00429", -1)], ["07", "ten", *right(out, "07")[1:]]
    files = [out / name for name in ("marks.csv", "details.csv", "review.csv")]
    assert mark(out, *rows, pdf=False)["07"] == 8
    alone = [path.read_bytes() for path in files]
    monkeypatch.setattr(batches, "_PAPERS_A_BATCH", 1)
    monkeypatch.setattr(batches, "_FEWEST_BATCHES", 2)
    stages = []
    workers = Workers(2, lambda stage, done, jobs: stages.append((stage, done, jobs)))
    mark_class(out, out.parent / "answers.csv", MarkingOptions(pdf=False), workers)
    assert ("Marking", 3, 3) in stages
    assert [path.read_bytes() for path in files] == alone
