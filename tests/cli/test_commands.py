import json
import os
import re
import subprocess

import pytest
import sympy

import qgen
from qgen.exam.exam_file import read_exam
from tests.support.helpers import (
    REFERENCE,
    ROOT,
    command,
    contents,
    read_csv,
    run,
    write,
    write_exam,
)

STAYED = REFERENCE / "stayed-cantilever.toml"


def printed_json(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


def test_list():
    names = {each["name"] for each in printed_json("list")}
    assert names >= {"cable-stayed-beam", "arched-frame", "trussed-beam", "lack-of-fit-truss"}
    assert re.search("arched-frame +Arched frame +25", run("list").stdout)


def test_solve_as_json():
    result = printed_json("solve", STAYED, "--ask", "N( BC )")
    assert result["answers"] == {"N( BC )": {"exact": "400/67", "value": 400 / 67, "unit": "kN"}}
    assert result["structure"]["members"]["BC"] == {
        "type": "cable",
        "ends": ["B", "C"],
        "EA": 16000,
    }


def test_solve_with_symbols_left():
    result = printed_json("solve", REFERENCE / "propped-cantilever.toml", "--set", "L=400 cm")
    assert result["answers"]["Rm(A)"] == {"exact": "3*P/4", "value": None, "unit": "kN m"}
    assert {"Ry(B)", "N(AC)", "M(AC, C)"} <= result["answers"].keys()
    assert result["structure"]["symbols"] == ["P", "EI"]


def test_the_printed_structure_of_a_variant_solves_to_its_answers():
    result = printed_json("solve", "arched-frame", "--seed", 5, "--set", "P=20")
    assert {"node": "D", "Fy": -20} in result["structure"]["loads"]
    again = qgen.solve(result["structure"])
    for quantity, answer in result["answers"].items():
        assert float(again[quantity]) == pytest.approx(answer["value"], rel=1e-12)
        assert float(sympy.sympify(answer["exact"])) == pytest.approx(answer["value"], rel=1e-12)


def test_solve_for_a_reader():
    text = run("solve", STAYED, "--ask", "dy(D)").stdout
    assert re.search(r"dy\(D\) +-0.00169154 +m +1.692 mm downwards +-17/10050", text)


def test_solve_for_a_reader_with_a_number_among_symbols():
    text = run("solve", REFERENCE / "hinged-beam.toml", "--set", "C0=10").stdout
    assert re.search(r"M\(BC, C\) +-10 +kN m", text)


def test_a_bare_number_for_a_parameter_in_other_units_is_warned_of():
    result = run("solve", "trussed-beam", "--set", "A=0.0003", "--json")
    assert json.loads(result.stdout)["structure"]["members"]["AD"]["EA"] == 48000
    assert "is read in m^2" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "status", "complaint"),
    [
        (["solve", "missing.toml"], 1, "missing.toml: there is no such file"),
        (["solve", "."], 1, "Error"),
        (["solve", "trussed-beam", "--set", "p=3"], 1, "Did you mean 'P'"),
        (["solve", "trussed-beam", "--set", "P=3 m"], 1, "wrong units"),
        (["solve", "trussed-beam", "--set", "P"], 2, "P=20"),
        (["build", "exam.toml"], 2, "--roster or --count"),
        (["build", "exam.toml", "--count", "1", "--engine", "word"], 2, "--engine"),
        (["build", "exam.toml", "--count", "1", "--out", "exam.toml"], 1, "another folder"),
        (
            ["build", "exam.toml", "--roster", "twice.csv"],
            1,
            "twice.csv: line 3: duplicate student",
        ),
        (["mark", ".", "twice.csv"], 1, "no record.json"),
    ],
)
def test_refusals_and_wrong_calls(tmp_path, arguments, status, complaint):
    write_exam(tmp_path)
    write(tmp_path / "twice.csv", "student\n1\n1\n")
    result = run(*arguments, cwd=tmp_path)
    assert (result.returncode, result.stdout) == (status, "")
    assert complaint in result.stderr and "Traceback" not in result.stderr


def test_the_demo(tmp_path):
    """examples/README.md says which marks each made-up student has lost, and why."""
    examples = ROOT / "examples"
    built = run(
        "build", examples / "class-test.toml", "--roster", examples / "class.csv", cwd=tmp_path
    )
    assert "22 papers" in built.stdout and "22/22" in built.stderr
    marked = run("mark", "output/class-test", examples / "answers.csv", cwd=tmp_path)
    assert "Marked 21 of 22" in marked.stdout and "review.csv" in marked.stderr
    totals = {x["student"]: x["total"] for x in read_csv(tmp_path / "output/class-test/marks.csv")}
    assert [totals.pop(x) for x in ("00101", "00103", "00106")] == ["100", "75", ""]
    # Each of the others has a slip in one question of 25 marks.
    assert [x for x, total in totals.items() if not 75 <= float(total) < 100] == []


@pytest.mark.parametrize("argument", ["--help", "--version", "list"])
def test_the_quick_commands_load_nothing_heavy(argument):
    python, *rest = command(argument)
    result = subprocess.run([python, "-X", "importtime", *rest], capture_output=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.decode().splitlines()}
    assert "typer" in loaded and not loaded & {"sympy", "numpy", "pint", "typst", "django"}


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("ex", ["export"]), ("export x --to m", ["moodle"]), ("solve tied", ["tied-arch"])],
)
def test_a_shell_is_offered_completions(typed, offered):
    asked = {"COMP_WORDS": f"qgen {typed}", "COMP_CWORD": str(len(typed.split()))}
    environment = os.environ | asked | {"_QGEN_COMPLETE": "complete_bash"}
    result = subprocess.run(command(), env=environment, capture_output=True, check=True)
    assert result.stdout.decode().split() == offered


def test_a_starter_exam_builds_and_marks_and_overwrites_nothing(tmp_path):
    assert run("init", "course", cwd=tmp_path).returncode == 0
    before = contents(own := tmp_path / "course")
    assert "exists already" in run("init", cwd=own).stderr and contents(own) == before
    out = qgen.build(own / "exam.toml", roster=own / "class.csv", out=tmp_path / "out", pdf=False)
    right, signed, short, absent = qgen.mark(out, own / "answers.csv", pdf=False).values()
    assert (right, short, absent) == (50, 25, None) and 40 < signed < 50
    settings = re.sub(r"(?m)^# (?=\w+ = )", "", before["exam.toml"].decode())
    assert read_exam(write(own / "exam.toml", settings)).marking.tolerance == 2


def test_list_by_topic():
    grids = printed_json("list", "--topic", "torsion")
    assert grids and all("torsion" in each["topics"] and each["difficulty"] for each in grids)
    assert "Did you mean 'trusses'" in run("list", "--topic", "truses").stderr


def test_find():
    goal = "--find", "misfit", "--such-that", "dx(C) = 0"
    result = printed_json("solve", REFERENCE / "square-panel.toml", *goal, "--ask", "dx(C)")
    assert result["answers"]["misfit"]["value"] == pytest.approx(0.021255464975, rel=1e-10)
    assert result["answers"]["misfit"]["unit"] == "m"
    assert result["answers"]["dx(C)"]["value"] == 0
    assert float(qgen.solve(result["structure"])["dx(C)"]) == pytest.approx(0, abs=1e-15)
    assert run("solve", REFERENCE / "square-panel.toml", *goal[:2]).returncode == 2


def test_each_answer_of_a_staged_question_names_its_structure():
    result = printed_json("solve", "redundant-truss")
    assert "stage" not in result["answers"]["dx(B)"]
    braced = result["answers"]["dx(B) @ braced"]
    again = qgen.solve(result["stages"][braced["stage"]])
    assert float(again["dx(B)"]) == pytest.approx(braced["value"], rel=1e-12)


def test_a_layout_can_be_named():
    assert (
        "EF"
        in printed_json("solve", "trussed-beam", "--layout", "queen-post")["structure"]["members"]
    )
    assert "Did you mean 'king-post'" in run("solve", "trussed-beam", "--layout", "kingpost").stderr
