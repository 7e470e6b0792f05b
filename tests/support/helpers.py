"""Small structures, exams and readers that many tests share."""

import csv
import json
import re
import shutil
import subprocess
import sys
import tomllib
from itertools import pairwise
from pathlib import Path

import pytest
import sympy

ROOT = Path(__file__).parents[2]
REFERENCE = ROOT / "tests" / "reference"
ANSWERS = json.loads((REFERENCE / "answers.json").read_text(encoding="utf-8"))
EVERY_LOAD = Path(__file__).with_name("every-load.toml")

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
needs_pdftotext = pytest.mark.skipif(
    not shutil.which("pdftotext"), reason="pdftotext (Poppler) is not installed"
)

CANTILEVER = """
title = "Cantilever"

[parameters]
L = { choose = [2, 3, 4], unit = "m" }
P = { from = 10, to = 25, step = 5, unit = "kN" }

[nodes]
A = [0, 0]
B = ["L", 0]

[members]
AB = { type = "beam", EI = 80000 }

[supports]
A = "fixed"

[[loads]]
node = "B"
Fy = "-P"

[[parts]]
ask = ["Ry(A)", "M(AB, A)"]
marks = 4

[[parts]]
ask = "dy(B)"
marks = 6
"""
"""Twelve variants, whose answers are P, -PL and PL³/3EI."""

PROPPED = """
title = "Propped cantilever"
redundants = ["Ry(C)"]

[parameters]
a = { from = 2, to = 6, step = 0.25, unit = "m" }
b = { from = 1, to = 5, step = 0.25, unit = "m" }
P = { from = 20, to = 60, step = 1, unit = "kN" }
EI = { from = 40000, to = 90000, step = 5000, unit = "kN m^2" }

[nodes]
A = [0, 0]
B = ["a", 0]
C = ["a + b", 0]

[members]
AB = { type = "beam", EI = "EI" }
BC = { type = "beam", EI = "EI" }

[supports]
A = "fixed"
C = "roller"

[[loads]]
node = "B"
Fy = "-P"

[[parts]]
ask = "Ry(C)"
marks = 12

[[parts]]
ask = "M(AB, B)"
marks = 3

[[parts]]
ask = "Ry(A)"
marks = 3
"""
"""Its first part is heavy. The prop carries Pa²(2a + 3b)/2(a + b)³."""


def beam(places, supports, loads, **members):
    """Beams of EI = 8000 joining nodes along x. `members` adds keys to those that it names."""
    spans = [a + b for a, b in pairwise(places)]
    return {
        "nodes": {name: [x, 0] for name, x in places.items()},
        "members": {name: {"type": "beam", "EI": 8000} | members.get(name, {}) for name in spans},
        "supports": supports,
        "loads": loads,
    }


def reference(name, **changes):
    return tomllib.loads((REFERENCE / f"{name}.toml").read_text(encoding="utf-8")) | changes


def closed_form(text):
    """A formula in positive symbols."""
    names = set(re.findall(r"[A-Za-z]\w*", text)) - {"pi", "sqrt"}
    return sympy.sympify(text, {name: sympy.Symbol(name, positive=True) for name in names})


def assert_same(answer, formula):
    assert sympy.simplify(answer - closed_form(formula)) == 0, answer


def write(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def write_exam(folder, *templates, head='title = "Test"\nseed = 7\n', cantilever=CANTILEVER):
    """An exam of `templates`, or else of the cantilever, which is saved beside it."""
    write(folder / "cantilever.toml", cantilever)
    names = templates or ["cantilever.toml"]
    return write(
        folder / "exam.toml", head + "".join(f"[[questions]]\ntemplate = {x!r}\n" for x in names)
    )


def write_csv(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def key_of(folder):
    """Each student's correct answers, by item."""
    key = {}
    for row in read_csv(folder / "key.csv"):
        key.setdefault(row["student"], {})[row["item"]] = row["value"]
    return key


def contents(folder):
    """Every file that a user sees, by its path inside the folder."""
    files = (path for path in folder.rglob("*") if path.is_file() and path.name[0] != ".")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def pdf_pages(path):
    run = subprocess.run(["pdftotext", "-enc", "UTF-8", path, "-"], capture_output=True, check=True)
    return run.stdout.decode().split("\f")


def pdf_text(path):
    return " ".join(" ".join(pdf_pages(path)).split())


def command(*arguments):
    return [sys.executable, "-X", "utf8", "-m", "qgen", *map(str, arguments)]


def run(*arguments, cwd=None):
    return subprocess.run(command(*arguments), capture_output=True, encoding="utf-8", cwd=cwd)
