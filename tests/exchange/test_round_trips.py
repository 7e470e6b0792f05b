"""From a system's class list, through its answers, to its gradebook."""

import pytest

import qgen
from tests.support.helpers import key_of, read_csv, write, write_exam

GRADES = (
    "OrgDefinedId,Username,Last Name,First Name,Test Points Grade <Numeric MaxPoints:20>,"
    "End-of-Line Indicator\n#00101,#ada,Example,Ada,{},#\n#00102,#ben,Sample,Ben,{},#\n"
)
WORDINGS = {
    "1a.1": "Find the reaction at A",
    "1a.2": "Find the moment at A",
    "1b": "Find the deflection at B",
}
UNITS = {"1a.1": "kN", "1a.2": "kN*m", "1b": "mm"}


@pytest.fixture
def out(tmp_path):
    roster = write(tmp_path / "grades.csv", GRADES.format("", ""))
    return qgen.build(write_exam(tmp_path), roster=roster, out=tmp_path / "out", pdf=False)


def totals(out):
    return {row["student"]: row["total"] for row in read_csv(out / "marks.csv")}


def test_a_shuffled_brightspace_quiz_fills_in_its_gradebook(out, tmp_path):
    key, rows = key_of(out), ["Username,Attempt #,Q #,Q Type,Q Text,Answer,Answer Match"]
    for student, login, order in (("00101", "ada", [*UNITS]), ("00102", "ben", [*UNITS][::-1])):
        for number, label in enumerate(order, 1):
            typed = f"{key[student][label]}*{UNITS[label]}"
            rows.append(f"{login},1,{number},SA,{WORDINGS[label]},Answer for blank # 1,{typed}")
    answers = write(tmp_path / "attempts.csv", "\n".join(rows))
    qgen.mark(out, answers, gradebook=tmp_path / "grades.csv", pdf=False)
    assert totals(out) == {"00101": "10", "00102": "10"}
    assert (out / "upload-brightspace.csv").read_text(encoding="utf-8") == GRADES.format(20, 20)


def test_ids_that_are_added_to_the_class_list_change_no_paper(out, tmp_path, caplog):
    key = key_of(out)
    answers = write(tmp_path / "a.csv", f"student,1b\ns00101,{key['00101']['1b']}\n")
    qgen.mark(out, answers, pdf=False)
    assert totals(out)["00101"] == "" and "'Other ID'" in caplog.text
    listed = "Student ID,Name,Other ID\n7001,Ada Example,00101\n7002,Ben Sample,00102\n"
    for text in (listed, listed.replace("700", "s0010")):
        qgen.build(
            tmp_path / "exam.toml", roster=write(tmp_path / "r.csv", text), out=out, pdf=False
        )
        assert key_of(out) == key
    qgen.mark(out, answers, pdf=False)
    assert totals(out)["00101"] == "6"


def test_a_point_where_the_decimal_mark_is_a_comma_goes_to_review(out, tmp_path):
    qgen.mark(
        out, write(tmp_path / "a.csv", "student,1b\n00101,1.250\n"), decimal="comma", pdf=False
    )
    assert [x["answer"] for x in read_csv(out / "review.csv") if "thousands" in x["reason"]] == [
        "1.250"
    ]


def test_a_lookalike_goes_to_review(tmp_path):
    template = (
        'symbols = ["P", "L", "E", "I"]\ntitle = "Cantilever"\n'
        'nodes = { A = [0, 0], B = ["L", 0] }\n'
        'members.AB = { type = "beam", EI = "E*I" }\nsupports.A = "fixed"\n'
        'loads = [{ node = "B", Fy = "-P" }]\nparts = [{ ask = "dy(B)", marks = 4 }]\n'
    )
    out = qgen.build(
        write_exam(tmp_path, cantilever=template), count=2, out=tmp_path / "o", pdf=False
    )
    answers = write(tmp_path / "a.csv", "student,1a\nS001,PL^3/(3El)\nS002,PL^3/(3EI)\n")
    qgen.mark(out, answers, pdf=False)
    (query,) = read_csv(out / "review.csv")
    assert query["student"] == "S001" and "a small L was typed for I" in query["reason"]
    assert totals(out)["S002"] == "4"
