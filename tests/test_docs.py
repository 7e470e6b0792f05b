"""The examples in the docs work as printed."""

import doctest
import re

import sympy

import qgen
from tests.support.helpers import ROOT, key_of, write, write_exam


def example(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.search(r"```toml\n(.*?)```", text, re.DOTALL)[1]


def test_the_structure(tmp_path):
    solution = qgen.solve(write(tmp_path / "example.toml", example("structures.md")))
    assert solution["N(BC)"] == sympy.Rational(400, 67)


def test_the_template(tmp_path):
    exam = write_exam(tmp_path, cantilever=example("templates.md"))
    out = qgen.build(exam, count=1, out=tmp_path / "out")
    assert list(key_of(out)["S001"]) == ["1a", "1b.1", "1b.2"]


def test_the_exam(tmp_path):
    exam = write(tmp_path / "exam.toml", example("building.md"))
    assert "2a" in key_of(qgen.build(exam, count=1, out=tmp_path / "out", pdf=False))["S001"]


def test_the_python_example():
    page = str(ROOT / "docs" / "solving.md")
    assert doctest.testfile(page, module_relative=False, encoding="utf-8") == (0, 3)
