"""What is issued stays issued."""

import itertools
import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import pytest

import qgen
from qgen.exam import writing
from tests.support.helpers import (
    CANTILEVER,
    command,
    contents,
    key_of,
    needs_pdftotext,
    needs_tex,
    pdf_text,
    read_csv,
    write,
    write_csv,
    write_exam,
)

CLASS = [["student", "name"], ["001", "Ada"], ["002", "Bo"]]


def build(folder, *templates, students=CLASS, exam=None, **options):
    roster = write_csv(folder / "class.csv", students)
    exam_file = write_exam(folder, *templates, **(exam or {}))
    return qgen.build(exam_file, roster=roster, out=folder / "out", **options)


def current(out):
    return {name: data for name, data in contents(out).items() if not name.startswith("superseded")}


def test_a_late_student_changes_no_other_paper(tmp_path):
    out = build(tmp_path)
    edited = write(out / "papers/001.tex", "% edited by the lecturer")
    stamps = {path: path.stat().st_mtime_ns for path in out.glob("*/00*")}
    before = key_of(out)
    build(tmp_path, students=[CLASS[0], ["000", "Late"], *CLASS[1:]])
    assert {path: path.stat().st_mtime_ns for path in stamps} == stamps
    assert edited.read_text() == "% edited by the lecturer"
    after = key_of(out)
    assert list(after) == ["000", "001", "002"]
    assert after.pop("000") not in before.values()
    assert after == before


@pytest.mark.parametrize("fate", ["kept", "deleted", "damaged", "of another version"])
def test_a_late_student_alone_is_solved_if_the_guides_are_sound(tmp_path, monkeypatch, fate):
    def with_students(*students):
        return build(tmp_path, "propped-cantilever", students=[*CLASS, *students], pdf=False)

    out, solved = with_students(), []
    guides, questions_of = out / ".key-guides", writing.questions_of
    if fate == "deleted":
        guides.unlink()
    elif fate == "damaged":
        guides.write_bytes(guides.read_bytes().replace(b'"Digits":["', b'"Digits":["9') + b"\xff")
    elif fate == "of another version":
        monkeypatch.setattr("qgen.exam.guide_cache._program", lambda: b"other")
    monkeypatch.setattr(
        writing, "questions_of", lambda *x: solved.append(x[1].student) or questions_of(*x)
    )
    key = (with_students(["003", "Cy"]) / "key.tex").read_bytes()
    assert solved == (["003"] if fate == "kept" else ["003", "001", "002"])
    shutil.rmtree(out)
    assert (with_students(["003", "Cy"]) / "key.tex").read_bytes() == key
    assert rb"\alpha" in key


def test_a_student_left_off_the_list_keeps_their_paper(tmp_path, caplog):
    before = key_of(build(tmp_path))
    after = key_of(build(tmp_path, students=[CLASS[0], ["003", "Cy"]]))
    assert list(after) == ["001", "002", "003"]
    assert after.items() >= before.items()
    assert "lacks 2 students" in caplog.text


def test_a_new_question_keeps_the_old_variants_and_the_old_files(tmp_path):
    out = build(tmp_path)
    before, paper = key_of(out), (out / "papers/001.tex").read_bytes()
    build(tmp_path, "cantilever.toml", "trussed-beam")
    assert all(own.items() > before[student].items() for student, own in key_of(out).items())
    assert b"Question 2" in (out / "papers/001.tex").read_bytes()
    assert (out / "superseded/1/papers/001.tex").read_bytes() == paper


CHANGES = {
    "the title was": {"exam": {"head": 'title = "Other"\nseed = 7\n'}},
    "the seed was 7": {"exam": {"head": 'title = "Test"\nseed = 8\n'}},
    "question 1 is no longer": {"exam": {"cantilever": CANTILEVER.replace("80000", "90000")}},
    "student 002 was issued as": {"students": [*CLASS[:2], ["002", "Beau"]]},
    "other leading zeros": {"students": [*CLASS[:2], ["2", "Bo"]]},
}


@pytest.mark.parametrize("complaint", CHANGES)
def test_a_change_to_an_issued_paper_needs_asking_for(tmp_path, complaint):
    out = build(tmp_path, pdf=False)
    before = contents(out)
    with pytest.raises(qgen.InputError, match=f"{complaint}.*--reissue"):
        build(tmp_path, pdf=False, **CHANGES[complaint])
    assert contents(out) == before
    build(tmp_path, pdf=False, reissue=True, **CHANGES[complaint])
    after = contents(out)
    assert after["record.json"] != before["record.json"] == after["superseded/1/record.json"]
    assert (
        after.get("papers/002.tex")
        != before["papers/002.tex"]
        == after["superseded/1/papers/002.tex"]
    )


def test_removing_a_question_is_refused(tmp_path):
    build(tmp_path, "cantilever.toml", "trussed-beam", pdf=False)
    with pytest.raises(qgen.InputError, match=r"question 2 \(trussed-beam\) is gone"):
        build(tmp_path, pdf=False)


def test_correcting_a_name_keeps_every_variant(tmp_path):
    before = key_of(build(tmp_path, pdf=False))
    assert key_of(build(tmp_path, students=[*CLASS[:2], ["002", "Beau"]], reissue=True)) == before


def test_a_comment_in_a_template_is_no_change(tmp_path):
    before = contents(build(tmp_path))
    assert contents(build(tmp_path, exam={"cantilever": f"# Note\n{CANTILEVER}"})) == before


def test_answers_typed_into_the_blank_table_survive(tmp_path):
    out = build(tmp_path, pdf=False)
    write(out / "answers.csv", "student;1a.1;1a.2;1b;note\n1;20;-40,5;;late\n2;;;;\n")
    build(tmp_path, students=[*CLASS, ["003", "Cy"]], pdf=False)
    assert [list(row.values()) for row in read_csv(out / "answers.csv")] == [
        ["1", "20", "-40,5", "", "late"],
        ["2", "", "", "", ""],
        ["003", "", "", "", ""],
    ]


@pytest.mark.parametrize("damage", ['{"format": 1, "ti', "[]", '{"format": 1}', '{"format": 99}'])
def test_a_record_that_cannot_be_read_is_left_alone(tmp_path, damage):
    out = build(tmp_path, pdf=False)
    write(out / "record.json", damage)
    with pytest.raises(qgen.InputError, match=r"damaged|newer qgen"):
        build(tmp_path, pdf=False)
    assert (out / "record.json").read_text() == damage


def test_an_interruption_at_any_step_is_finished_by_building_again(tmp_path, monkeypatch):
    """The build under test adds a question, so it sets files aside as well as writing them."""
    templates, out = ("cantilever.toml", "cantilever.toml"), build(tmp_path)
    shutil.copytree(out, tmp_path / "start")
    expected = current(build(tmp_path, *templates))
    real = {name: getattr(os, name) for name in ("replace", "rename")}
    for last_step in itertools.count():
        shutil.rmtree(out)
        shutil.copytree(tmp_path / "start", out)
        steps = iter(range(last_step))

        def interruptible(name, steps=steps):
            def step(*arguments):
                if next(steps, None) is None:
                    raise KeyboardInterrupt
                real[name](*arguments)

            return step

        with monkeypatch.context() as patched:
            for name in real:
                patched.setattr(os, name, interruptible(name))
            try:
                build(tmp_path, *templates)
                break
            except KeyboardInterrupt:
                assert len(json.loads((out / "record.json").read_text())["papers"]) == 2
        assert current(build(tmp_path, *templates)) == expected
        assert not list(out.rglob("*.partial"))
    assert last_step > 20


def test_a_killed_build_keeps_the_seed_that_it_drew(tmp_path):
    exam, out = write_exam(tmp_path, head=""), tmp_path / "out"
    arguments = command("build", exam, "--count", 24, "--out", out)
    with subprocess.Popen(arguments, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None and not list(out.glob("papers/*.pdf")):
            time.sleep(0.01)
        process.kill()
    record = (out / "record.json").read_bytes()
    subprocess.run(arguments, check=True, capture_output=True)
    assert (out / "record.json").read_bytes() == record
    assert len(list(out.glob("*/S*.pdf"))) == 48


@needs_tex
@needs_pdftotext
def test_the_latex_engine_follows_the_lecturers_edits(tmp_path):
    out = build(tmp_path, students=CLASS[:2])
    source = out / "papers/001.tex"
    write(source, source.read_text().replace("Answer the question.", "Good luck."))
    build(tmp_path, students=CLASS[:2], engine="latex")
    assert "Good luck." in pdf_text(out / "papers.pdf")
    write(source, source.read_text().replace("Good luck.", r"\nonsense"))
    with pytest.raises(qgen.InputError, match=r"001\.tex: pdflatex stopped.*Undefined control"):
        build(tmp_path, students=CLASS[:2])


def test_a_record_of_format_1_still_marks_and_prints(tmp_path):
    stored = Path(__file__).with_name("record-format-1")
    out = tmp_path / "out"
    out.mkdir()
    shutil.copy(stored / "record.json", out)
    assert qgen.mark(out, stored / "answers.csv") == {"001": 10, "002": 7}  # half for a sign
    build(tmp_path)
    assert (out / "record.json").read_bytes() == (stored / "record.json").read_bytes()
    assert (out / "solutions/002.pdf").exists()


def test_a_record_of_format_2_still_marks_and_prints(tmp_path):
    """It has a layout, a stage, a design part, a multiple of 1/EI and an answer in symbols."""
    stored = Path(__file__).with_name("record-format-2")
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    assert qgen.mark(tmp_path, stored / "answers.csv") == {"S001": 15, "S002": 7}
    qgen.build(tmp_path / "exam.toml", count=2, out=tmp_path)
    assert (tmp_path / "record.json").read_bytes() == (stored / "record.json").read_bytes()
    assert (tmp_path / "solutions/S002.pdf").exists()


def test_a_record_of_format_3_still_marks_and_prints(tmp_path):
    """It has versions, and a look with a logo and a layout of the lecturer's own."""
    stored = Path(__file__).with_name("record-format-3")
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    assert qgen.mark(tmp_path, stored / "answers.csv") == {"S001": 10, "S002": 4, "S003": None}
    qgen.build(tmp_path / "exam.toml", count=3, out=tmp_path, html=True)
    assert (tmp_path / "record.json").read_bytes() == (stored / "record.json").read_bytes()
    assert "Example footer" in (tmp_path / "versions/B.html").read_text(encoding="utf-8")
