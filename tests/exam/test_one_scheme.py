"""An exam with boxes for the working, and one scheme of marks with or without them."""

import json
import re
import zipfile

import pytest

import qgen
from qgen.exam.exporting.command import export_bank
from qgen.exam.workers import Workers
from tests.support.helpers import (
    PROPPED,
    key_of,
    needs_pdftotext,
    pdf_pages,
    read_csv,
    run,
    write,
    write_csv,
    write_exam,
)
from tests.support.importers import read_canvas, read_moodle, read_qti, words_of

HEAD = 'title = "Test"\nseed = 7\n'
STEPS = "steps = true\n"
DRAWN = PROPPED.replace('ask = "Ry(C)"', 'draw = "moment"\nask = ["Ry(C)", "M(AB, A)"]')
DRAWN = DRAWN.replace("marks = 12", "marks = 13")


def build(folder, head=HEAD + STEPS, *questions, template=PROPPED, count=2, **options):
    write(folder / "own.toml", template)
    tables = "".join(f'[[questions]]\ntemplate = "own.toml"\n{x}' for x in questions or [""])
    exam = write(folder / "exam.toml", head + tables)
    return qgen.build(exam, count=count, out=folder / "out", pdf=False, html=True, **options)


def right_answers(out):
    keys = key_of(out)
    labels = list(keys["S001"])
    rows = [[student, *map(own.get, labels)] for student, own in keys.items()]
    return write_csv(out.parent / "answers.csv", [["student", *labels], *rows])


def margin_of(path):
    text = words_of(path.read_text("utf-8").partition("<body")[2])
    return {label: float(x) for label, x in re.findall(r"(\d[a-z][.\w]*)\s*\[([\d.]+)\]", text)}


def test_a_question_can_say_otherwise_than_the_exam(tmp_path):
    out = build(tmp_path, HEAD + STEPS, "", "steps = false\n")
    labels = ["1a.1", "1a.2", "1a.3", "1a.4", "1b", "1c", "2a", "2b", "2c"]
    assert list(read_csv(out / "answers.csv")[0]) == ["student", *labels]
    assert json.loads((out / "record.json").read_text("utf-8"))["format"] == 6
    assert qgen.mark(out, right_answers(out), pdf=False) == {"S001": 36, "S002": 36}


def test_an_exam_without_steps_keeps_the_oldest_format(tmp_path):
    record = (build(tmp_path, HEAD + "steps = false\n") / "record.json").read_text("utf-8")
    assert json.loads(record)["format"] == 1 and '"steps"' not in record and "is_step" not in record


def test_steps_are_part_of_what_is_issued(tmp_path):
    before = key_of(build(tmp_path))
    after = key_of(build(tmp_path, count=3))
    assert after["S001"] == before["S001"] and list(after["S003"]) == list(before["S001"])
    with pytest.raises(qgen.InputError, match="question 1 was issued with steps = true"):
        build(tmp_path, HEAD, count=3)
    out = build(tmp_path, HEAD, count=3, reissue=True)
    assert list(key_of(out)["S001"]) == list(margin_of(out / "solutions/S001.html"))
    assert list(key_of(out)["S001"]) == ["1a", "1b", "1c"]


def test_versions_and_practice_sheets_have_the_boxes(tmp_path):
    out = build(tmp_path, f"{HEAD}{STEPS}versions = 2\npractice = true\n", count=3)
    assert key_of(out)["S003"] == key_of(out)["S001"] != key_of(out)["S002"]
    back = words_of((out / "versions/A.html").read_text("utf-8")).rpartition("Answers")[2]
    assert re.findall(r"1a\.\d", back) == ["1a.1", "1a.2", "1a.3", "1a.4"]


def test_each_box_can_be_asked_of_solve_even_after_a_design(tmp_path):
    """The design changes the load, and so the structure that `@ later` would mean."""
    fixed = re.sub(r"\{ from = ([\d.]+),[^}]*\}", r"\1", PROPPED).replace("b = 1", "b = 3.5")
    design = '[[parts]]\nfind = "P"\nsuch_that = "Ry(C) = 7"\nmarks = 3\n'
    template = f'{fixed}{design}[[parts]]\nask = "rot(C)"\nmarks = 12\n'
    rows = read_csv(build(tmp_path, template=template, count=1) / "key.csv")
    boxes = [row for row in rows if re.fullmatch(r"1a\.\d", row["item"])]
    boxes += [row for row in rows if row["item"].startswith("1e.")][:-1]
    assert any(row["quantity"].endswith(" @ part e") for row in boxes)
    solution = qgen.solve(tmp_path / "own.toml")
    for row in boxes:
        size = abs(float(solution[row["quantity"]])) * (1000 if row["unit"].startswith("m") else 1)
        assert abs(float(row["value"])) == pytest.approx(size, rel=1e-6), row


def test_leaving_out_the_degree_is_said(tmp_path, caplog):
    build(tmp_path, template=PROPPED.replace('ask = "Ry(A)"', 'ask = "degree"'))
    assert "(c) will not ask for the degree" in caplog.text


@pytest.mark.parametrize("steps", ["", STEPS])
@pytest.mark.parametrize(
    ("template", "rules", "sketch"),
    [
        (DRAWN, "", 0),
        (DRAWN.replace("marks = 13", "marks = 13\nsketch = 3"), "", 3),
        (DRAWN.replace("marks = 13", "marks = 13\nsketch = 3"), "sketch = 1.5\n", 1.5),
    ],
    ids=["no sketch", "the template's", "the exam's"],
)
def test_everything_agrees_on_the_marks(tmp_path, steps, template, rules, sketch):
    head = f"{HEAD}{steps}[marking.parts.1a]\n{rules}"
    out = build(tmp_path, head, template=template, count=1)
    key = {row["item"]: float(row["marks"]) for row in read_csv(out / "key.csv")}
    assert sum(key.values()) == 19 - sketch
    kept = {"1a.sketch": sketch} if sketch else {}
    assert margin_of(out / "solutions/S001.html") == key | kept
    legend = words_of((out / "key.html").read_text("utf-8")).partition("Answers")[0]
    listed = re.findall(r"(1[a-c][.\w]*) .*? ([\d.]+) ?(?= 1[a-c]|$)", legend.partition("Marks")[2])
    assert {label: float(marks) for label, marks in listed} == key | kept
    assert "[13 marks]" in words_of((out / "papers/S001.html").read_text("utf-8"))
    qgen.mark(out, right_answers(out), pdf=False)
    (marked,) = read_csv(out / "marks.csv")
    assert {label: float(marked[label]) for label in key} == key

    def bank(system, read):
        export_bank(out, system, tmp_path / "bank", Workers())
        return read(tmp_path / "bank")

    marks, answers = list(key.values()), [float(x) for x in key_of(out)["S001"].values()]
    assert [group.points for group in bank("canvas", read_canvas)[1]] == marks
    assert bank("qti21", read_qti)[0][0].outcomes(answers)["SCORE"] == sum(marks)
    (cloze,) = bank("moodle", read_moodle)
    factor = 1 if all(x.is_integer() for x in marks) else 2
    assert cloze.weights == [factor * x for x in marks]
    assert ("2 times the marks stated" in cloze.text) == (factor == 2)
    assert "sketch" not in cloze.solution and f"[{13 - sketch:g} marks]" in cloze.solution


def test_a_new_sketch_rewrites_the_solutions_and_not_the_papers(tmp_path):
    out = build(tmp_path, HEAD + "versions = 1\n", template=DRAWN, count=1)
    stamp = (out / "papers/S001.tex").stat().st_mtime_ns
    build(
        tmp_path, f"{HEAD}versions = 1\n[marking.parts.1a]\nsketch = 3\n", template=DRAWN, count=1
    )
    assert (out / "papers/S001.tex").stat().st_mtime_ns == stamp
    for name in ("solutions/S001.html", "versions/A-solution.html"):
        assert margin_of(out / name) == {"1a.1": 5, "1a.2": 5, "1a.sketch": 3, "1b": 3, "1c": 3}


def test_the_results_count_the_drawings_that_nobody_has_seen(tmp_path):
    head = f"{HEAD}[marking.parts.2a]\nsketch = 3\n"
    out = build(tmp_path, head, "", "", template=DRAWN, count=4)
    sheets = read_csv(right_answers(out))[:3]
    answers = write_csv(tmp_path / "answers.csv", [sheets[0], *(x.values() for x in sheets)])
    write(out / "overrides.csv", "student,item,marks,answer,reason\nS001,2a.sketch,2,,Seen\n")
    printed = run("mark", out, answers, "--no-pdf").stdout
    with zipfile.ZipFile(out / "marks.xlsx") as book:
        cells = b"".join(map(book.read, book.namelist())).decode()
    for text in (printed, (out / "report.html").read_text("utf-8"), cells):
        assert "2 drawings (2a) carry marks that nobody has given yet." in text
        assert "3 drawings (1a) were asked for, and marked by their values alone." in text
    assert [row["item"] for row in read_csv(out / "review.csv")] == ["2a.sketch"]
    qgen.mark(out, answers, drop=["2"], pdf=False)
    report = (out / "report.html").read_text("utf-8")
    assert "3 drawings (1a)" in report and "(2a)" not in report and "Nothing needs" not in report


def test_preview_and_check_take_steps(tmp_path):
    build(tmp_path, HEAD, STEPS, count=1)
    for options in (["--steps"], ["--exam", "exam.toml"], []):
        assert run("preview", "own.toml", "--no-pdf", *options, cwd=tmp_path).returncode == 0
        paper = (tmp_path / "output/preview/own/paper.tex").read_text("utf-8")
        assert ("1a.4" in paper) == bool(options)
    report = json.loads(
        run("check", tmp_path / "own.toml", "--steps", "--draws", 10, "--json").stdout
    )
    assert "flexibility(1, 1)" in [each["quantity"] for each in report["answers"]]


@needs_pdftotext
def test_the_key_keeps_a_student_s_many_answers_on_the_page_with_their_id(tmp_path):
    names = "cable-stayed-beam", "arched-frame", "trussed-beam", "lack-of-fit-truss"
    exam = write_exam(tmp_path, *names, head=HEAD + STEPS)
    out = qgen.build(exam, count=5, out=tmp_path / "out")
    pages = [page for page in pdf_pages(out / "key.pdf") if "Accept" in page]
    assert sum(page.count("S00") for page in pages) == 5
    assert all(page.count("Accept") == 2 * page.count("S00") for page in pages)
