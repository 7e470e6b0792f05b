"""Where other systems have marked or issued unfairly, each tried as a user would meet it."""

import html
from collections import Counter

import openpyxl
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

STAYED = """
nodes = { A = [0, 0], B = [3, 0], C = [3, 4] }
members = { AB = { type = "beam", EI = 9000 }, BC = { type = "cable", EA = 9600 } }
supports = { A = "fixed", C = "pin" }
loads = [{ member = "AB", wy = "-136/9" }]
parts = [
    { ask = "N(BC)", marks = 10 },
    { ask = "M(AB, A)", marks = 3 },
    { ask = "dy(B)", marks = 5 },
    { ask = "Rx(A)", marks = 2 },
]
"""
"""The cable takes 12 kN and stretches 5 mm. The moment is 3N - 68 = -32, and Rx is 0."""
NAME, AWKWARD = "Zoë O'Neil_Smith & Co #1", "3^2 \\ {%"
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Test (812)\n,,,,,Manual Posting\n"
    '    Points Possible,,,,,20.00\nZoë Example,4051,00429,zoe,A,\n"Student, Test",4999,,9f2c,A,\n'
)


@pytest.fixture
def out(tmp_path):
    roster = write_csv(tmp_path / "class.csv", [["student", "name"], ["00429", NAME]])
    exam = write_exam(tmp_path, cantilever=STAYED)
    return qgen.build(exam, roster=roster, out=tmp_path / "out", pdf=False)


def marked(out, student="00429", *, pdf=False, gradebook=None, decimal=None, **answers):
    """The rows of details.csv, by the letter of the part."""
    rows = [["student", "1a", "1b", "1c", "1d"], [student, *(answers.get(x, "") for x in "abcd")]]
    path = write_csv(out.parent / "sheet.csv", rows)
    qgen.mark(out, path, pdf=pdf, gradebook=gradebook, decimal=decimal)
    return {row["item"][1]: row for row in read_csv(out / "details.csv")}


def marks(out, letter, *typed):
    return [marked(out, **{letter: each})[letter]["marks"] for each in typed]


def test_dashes_and_invisible_characters(out):
    assert marks(out, "b", *(f"{dash}32" for dash in "−–—‐‒﹣")) == ["3"] * 6
    row = marked(out, c="5.333\u2063")["c"]
    assert (row["answer"], row["read_as"]) == ("5.333\u2063", "5.333")


def test_decimal_commas_and_powers_of_ten(out):
    typed = "5,4", ".823", "1.2 e3", "1.2x10^3", "1.2×10³"
    assert [marked(out, c=x)["c"]["read_as"] for x in typed] == ["5.4", "0.823", *["1200"] * 3]


def test_a_doubtful_comma_is_read_by_the_stated_convention_or_not_at_all(out):
    read = [marked(out, c="1,234", decimal=x)["c"]["read_as"] for x in ("comma", "point", None)]
    assert read == ["1.234", "1234", ""]
    assert "--decimal" in read_csv(out / "review.csv")[0]["reason"]


def test_a_key_of_zero(out):
    assert marks(out, "d", "0", "-0.0", "0 N", "0.5 kN") == ["2", "2", "2", "0"]


def test_a_key_of_five_millimetres(out):
    assert marks(out, "c", "0.005 m", "5 m", "0 km") == ["5", "0", "0"]


def test_the_edges_of_the_tolerance(out):
    assert marks(out, "c", "4.95", "5.05", "4.9499999999999999", "5.0500000000000001") == [
        "5",
        "5",
        "0",
        "0",
    ]


def test_the_key_to_three_figures_passes_with_no_tolerance(tmp_path):
    out = qgen.build(write_exam(tmp_path), count=12, out=tmp_path / "out", pdf=False)
    rows = (
        [student, f"{float(own['1b']) * (1 + 1e-9):.3g}"] for student, own in key_of(out).items()
    )
    answers = write_csv(tmp_path / "a.csv", [["student", "1b"], *rows])
    assert set(qgen.mark(out, answers, tolerance=0, pdf=False).values()) == {6}


@pytest.mark.parametrize("deflection", ["17", "0", "-22.67"])
def test_nothing_follows_from_a_redundant_of_zero(out, deflection):
    rows = marked(out, a="0", b="-68", c=deflection)
    assert [rows[letter]["marks"] for letter in "abc"] == ["0"] * 3


@pytest.mark.parametrize("first", ["", "see my sheet"])
def test_a_right_answer_after_a_blank_or_unreadable_one(out, first):
    assert marked(out, a=first, b="-32")["b"]["marks"] == "3"


@needs_pdftotext
def test_every_output_has_the_same_total(out):
    book = write(out.parent / "canvas.csv", CANVAS)
    marked(out, a="14.4", b="-24.8", c="-6", d="0", pdf=True, gradebook=book)
    assert read_csv(out / "marks.csv")[0]["total"] == "7.5"  # 0 + 3 + half of 5 + 2
    assert "7.5 out of 20" in pdf_text(out / "feedback/00429.pdf")
    assert float(read_csv(out / "upload-canvas.csv")[2]["Test (812)"]) == 7.5
    assert list(openpyxl.load_workbook(out / "marks.xlsx")["Marks"].values)[1][-1] == 7.5


def test_a_template_edited_or_deleted_after_issue(out):
    answers = {"a": "14.4", "b": "-24.8", "c": "6"}
    before = marked(out, **answers)
    template = write(out.parent / "cantilever.toml", STAYED.replace("9600", "100"))
    assert marked(out, **answers) == before
    template.unlink()
    assert marked(out, **answers) == before and before["c"]["outcome"] == "follows"


def test_adding_a_question_or_a_student_changes_nothing_issued(tmp_path):
    def built(count, questions):
        exam = write_exam(tmp_path, *["cantilever.toml"] * questions)
        return key_of(qgen.build(exam, count=count, out=tmp_path / "out", pdf=False))

    first, later = built(2, 1), built(3, 2)
    assert all(own.items() <= later[student].items() for student, own in first.items())
    assert all((x["1a.1"], x["1a.2"]) != (x["2a.1"], x["2a.2"]) for x in later.values())


def test_thirty_students_and_twelve_variants(tmp_path, caplog):
    out = qgen.build(write_exam(tmp_path), count=30, out=tmp_path / "out", pdf=False)
    uses = Counter(tuple(own.values()) for own in key_of(out).values())
    assert sorted(uses.values()) == [2] * 6 + [3] * 6 and "too few fair variants" in caplog.text


@needs_pdftotext
def test_names_and_answers_are_printed_literally(out):
    marked(out, a=AWKWARD, b="=1+1", c="<script>", pdf=True)
    printed = pdf_text(out / "feedback/00429.pdf")
    assert all(each in printed for each in (NAME, AWKWARD, "=1+1", "<script>"))
    assert read_csv(out / "marks.csv")[0]["name"] == NAME
    assert [x["answer"] for x in read_csv(out / "details.csv")[:2]] == [AWKWARD, "'=1+1"]
    cells = list(openpyxl.load_workbook(out / "marks.xlsx")["Answers"].rows)[1]
    texts = {cell.value for cell in cells if cell.data_type == "s"}
    assert {"00429", NAME, AWKWARD, "=1+1"} <= texts
    marked(out, a="12")  # so that the report names the student, whose total has changed
    page = (out / "report.html").read_text(encoding="utf-8")
    assert NAME in html.unescape(page) and NAME not in page and "<script" not in page


def test_an_id_that_has_lost_its_zeros(out):
    assert marked(out, "429", a="12")["a"]["marks"] == "10"
    assert "'429'" in read_csv(out / "review.csv")[0]["reason"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_canvas_roster_in_any_encoding(tmp_path, encoding):
    (roster := tmp_path / "class.csv").write_bytes(CANVAS.encode(encoding))
    out = qgen.build(write_exam(tmp_path), roster=roster, out=tmp_path / "out", pdf=False)
    qgen.mark(out, out / "answers.csv", pdf=False)
    assert [(x["student"], x["name"]) for x in read_csv(out / "marks.csv")] == [
        ("00429", "Zoë Example")
    ]


def test_a_restart_gives_the_same_variant_even_with_no_seed(tmp_path):
    exam = write_exam(tmp_path, head="", cantilever=CANTILEVER)
    building = "build", exam, "--count", "6", "--out", tmp_path / "out", "--no-pdf"
    assert run(*building).returncode == 0
    papers = contents(tmp_path / "out/papers")
    for path in (tmp_path / "out/papers").iterdir():
        path.unlink()
    assert run(*building).returncode == 0 and contents(tmp_path / "out/papers") == papers
