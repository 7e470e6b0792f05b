"""The examples in the docs work as printed."""

import doctest
import json
import re
import shlex
from dataclasses import fields

import sympy

import qgen
from qgen.authoring.starting import schema_text
from qgen.document.page import Front
from qgen.exam.look import NotationTable, PaperTable
from qgen.marking.rules import DEFAULT_SHARES
from qgen.questions.steps.choosing import requests_with_boxes
from qgen.questions.template import built_in_names, load_template
from tests.support.helpers import ROOT, key_of, run, write, write_exam
from tools import gallery, pages


def fenced(page):
    """Each block of code, with its language."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL)


def example(page):
    return next(code for language, code in fenced(page) if language == "toml")


def test_the_structure(tmp_path):
    solution = qgen.solve(write(tmp_path / "example.toml", example("structures.md")))
    assert solution["N(BC)"] == sympy.Rational(400, 67)


def test_the_template(tmp_path):
    exam = write_exam(tmp_path, cantilever=example("templates.md"))
    out = qgen.build(exam, count=1, out=tmp_path / "out")
    assert list(key_of(out)["S001"]) == ["1a", "1b.1", "1b.2"]


def test_every_later_example_adds_to_that_template(tmp_path):
    text = "\n".join(code for language, code in fenced("templates.md") if language == "toml")
    exam = write_exam(tmp_path, cantilever=text)
    key = key_of(qgen.build(exam, count=2, out=tmp_path / "out"))["S001"]
    assert list(key)[3:] == ["1c", "1d", "1e"]


def test_the_tutorial(tmp_path):
    """Its TOML builds up one file, its commands all succeed, and they print what it says."""
    template, printed, commands = "", "", 0
    for language, code in fenced("tutorial.md"):
        if language == "toml" and "[[questions]]" in code:
            write(tmp_path / "exam.toml", code)
        elif language == "toml":
            write(tmp_path / "balcony.toml", template := template + code + "\n")
        elif language == "sh":
            for line in code.splitlines():
                result = run(*shlex.split(line)[1:], cwd=tmp_path)
                assert result.returncode == 0, result.stderr
                printed, commands = " ".join(result.stdout.split()), commands + 1
        else:
            assert all(" ".join(line.split()) in printed for line in code.splitlines())
    assert commands >= 5 and len(key_of(tmp_path / "output/exam")) == 3
    assert len([line for line in template.splitlines() if line]) <= 50


def test_the_gallery_is_current():
    """`make docs` mends a failure here."""
    assert (ROOT / "docs/gallery.md").read_text(encoding="utf-8") == gallery.page()
    linked = set(re.findall(r"gallery/([\w.-]+\.png)", gallery.page()))
    assert linked == {path.name for path in (ROOT / "docs/gallery").iterdir()}
    assert len(linked) >= len(built_in_names())


def test_the_schema_and_the_reference_have_every_key():
    def keys(text):
        schema = json.loads(text)
        return {key for table in (schema, *schema["$defs"].values()) for key in table["properties"]}

    docs = ROOT / "docs"
    assert keys((docs / "qgen.schema.json").read_text(encoding="utf-8")) == keys(schema_text())
    pages = "".join(
        (docs / n).read_text(encoding="utf-8") for n in ("structures.md", "templates.md")
    )
    assert keys(schema_text()) <= set(re.findall(r"\w+", " ".join(re.findall(r"`[^`\n]+`", pages))))


def test_the_exam(tmp_path):
    exam = write(tmp_path / "exam.toml", example("building.md"))
    assert "2a" in key_of(qgen.build(exam, count=1, out=tmp_path / "out", pdf=False))["S001"]


def test_the_settings_for_papers(tmp_path):
    (own := tmp_path / "own").mkdir()
    write(own / "document.tex.j2", dict(fenced("papers.md"))["jinja"])
    text = example("papers.md").replace("[paper]", '[paper]\nlayouts = "own"')
    out = qgen.build(write(tmp_path / "exam.toml", text), count=1, out=tmp_path / "out", pdf=False)
    assert "University of Example: End-of-term" in (out / "papers/S001.tex").read_text("utf-8")
    page = (ROOT / "docs/papers.md").read_text(encoding="utf-8")
    names = *PaperTable.model_fields, *NotationTable.model_fields, *(x.name for x in fields(Front))
    assert [name for name in names if f"`{name}`" not in page] == []


def test_the_rules_and_overrides_for_marking(tmp_path):
    exam = (ROOT / "examples/class-test.toml").read_text(encoding="utf-8") + example("marking.md")
    roster, out = ROOT / "examples/class.csv", tmp_path / "out"
    qgen.build(write(tmp_path / "exam.toml", exam), roster=roster, out=out, pdf=False)
    write(out / "overrides.csv", dict(fenced("marking.md"))["csv"])
    totals = qgen.mark(out, ROOT / "examples/answers.csv", pdf=False)
    assert totals["00101"] == 99.5
    page = (ROOT / "docs/marking.md").read_text(encoding="utf-8")
    for name, share in DEFAULT_SHARES.items():
        assert re.search(rf"`{name}`.*\b{float(share):.0%}", page), name


def test_the_pictures_of_the_readme_can_be_made(tmp_path):
    pages.main(tmp_path)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert set(re.findall(r"docs/pages/([\w.]+)", readme)) == {x.name for x in tmp_path.iterdir()}


def test_the_python_example():
    page = str(ROOT / "docs" / "python.md")
    assert doctest.testfile(page, module_relative=False, encoding="utf-8") == (0, 3)


def test_the_boxes_for_the_working(tmp_path):
    out = qgen.build(
        write(tmp_path / "e.toml", example("steps.md")), count=1, out=tmp_path / "out", pdf=False
    )
    layout = load_template("cable-stayed-beam", steps=True).in_layout("stay-above")
    page = (ROOT / "docs/steps.md").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^\| 1a\.\d \|.*`(.+)` \| (\d) \|$", page)
    assert rows == [(each.text, str(each.marks)) for each in requests_with_boxes(layout)[0]]
    assert {"1a.6", "2a"} <= set(key_of(out)["S001"])
    assert run(*shlex.split(dict(fenced("steps.md"))["sh"])[1:]).returncode == 0
