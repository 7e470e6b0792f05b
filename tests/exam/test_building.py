import json
import re
from collections import Counter
from fractions import Fraction

import pikepdf
import pytest
from filelock import FileLock

import qgen
from benchmarks.pynite_model import CASE, solve_with_pynite
from qgen.analysis.solution import Solution
from qgen.exam.building import build_exam
from qgen.exam.workers import Workers
from qgen.exchange.roster import numbered
from qgen.files import shipped
from tests.support.helpers import (
    CANTILEVER,
    EVERY_LOAD,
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


def build(folder, *templates, **options):
    options = {"out": folder / "out", "pdf": False} | options
    return qgen.build(write_exam(folder, *templates), **options)


def variants_in(out, question="1"):
    return [tuple(v for k, v in own.items() if k[0] == question) for own in key_of(out).values()]


def test_everything_promised_is_written(tmp_path):
    out = build(tmp_path, count=2, pdf=True)
    own = {
        f"{k}/{s}.{x}"
        for k in ("papers", "solutions")
        for s in ("S001", "S002")
        for x in ("tex", "pdf")
    }
    shared = {"papers.pdf", "key.csv", "key.tex", "key.pdf", "answers.csv", "record.json"}
    assert contents(out).keys() == own | shared
    assert read_csv(out / "answers.csv")[1] == {"student": "S002", "1a.1": "", "1a.2": "", "1b": ""}
    force, moment, deflection = read_csv(out / "key.csv")[:3]
    P, L = float(force["value"]), -float(moment["value"]) / float(force["value"])
    assert list(moment) == ["student", "item", "quantity", "value", "unit", "marks"]
    assert (moment["quantity"], moment["unit"], moment["marks"]) == ("M(AB, A)", "kN m", "2")
    assert float(deflection["value"]) == pytest.approx(P * L**3 / (3 * 80_000) * 1000, rel=1e-6)


@pytest.mark.parametrize("name", ["cable-stayed-beam", "trussed-beam"])
def test_pynite_gets_the_key_from_the_recorded_structure(tmp_path, name):
    out = build(tmp_path, name, count=3)
    for paper in json.loads((out / "record.json").read_text())["papers"]:
        (variant,) = paper["questions"]
        structure = variant["structure"]
        structure["nodes"] = {
            n: [float(Fraction(x)) for x in p] for n, p in structure["nodes"].items()
        }
        node = variant["parts"][-1][0]["quantity"][3]
        downwards = -1000 * solve_with_pynite(structure).nodes[node].DY[CASE]
        assert float(key_of(out)[paper["student"]]["1d"]) == pytest.approx(downwards, rel=1e-5)


@needs_pdftotext
def test_each_paper_starts_a_sheet_in_roster_order(tmp_path):
    roster = write_csv(tmp_path / "class.csv", [["student", "name"], ["9", "Zed"], ["1", "Ada"]])
    out = build(tmp_path, roster=roster, pdf=True)
    with pikepdf.open(out / "papers.pdf") as whole, pikepdf.open(out / "papers/9.pdf") as one:
        assert (len(one.pages), len(whole.pages)) == (1, 4)
    text = pdf_text(out / "papers.pdf")
    assert text.index("Name Zed Student id 9") < text.index("Name Ada Student id 1")


def test_the_same_inputs_give_the_same_bytes_on_one_core_or_two(tmp_path):
    exam = write_exam(tmp_path, "trussed-beam", "cantilever.toml")
    first = qgen.build(exam, count=8, out=tmp_path / "first")
    options = {"engine": None, "pdf": True, "reissue": False, "workers": Workers(2)}
    second = build_exam(exam, numbered(8), folder=tmp_path / "second", **options).folder
    assert contents(first) == contents(second)


@needs_pdftotext
@pytest.mark.parametrize(("ending", "pages"), [("", 3), ("The end.", 1)])
def test_a_key_in_pieces_is_one_document(tmp_path, monkeypatch, ending, pages):
    """A layout with something after the body is set whole."""
    monkeypatch.setattr("qgen.exam.class_files._ITEMS_IN_A_PIECE", 1)
    (tmp_path / "own").mkdir()
    layout = shipped("layouts/document.typ.j2").read_text(encoding="utf-8")
    write(tmp_path / "own/document.typ.j2", layout + ending)
    exam = write_exam(tmp_path, head='title = "Test"\n[paper]\nlayouts = "own"\n')
    key = qgen.build(exam, count=3, out=tmp_path / "out") / "key.pdf"
    text = pdf_text(key)
    assert re.findall(r"Page \d+ of \d+", text) == [
        f"Page {n + 1} of {pages}" for n in range(pages)
    ]
    assert re.findall(r"S00\d", text) == ["S001", "S002", "S003"]
    assert text.count("Test: answer key") == pages + 1
    assert text.count("The end.") == bool(ending)
    with pikepdf.open(key, attempt_recovery=False) as pdf:
        assert pdf.open_metadata()["pdfuaid:part"] == "1" and not pdf.check_pdf_syntax()


def test_without_a_seed_one_is_drawn_and_recorded(tmp_path):
    exam = write_exam(tmp_path, "trussed-beam", head="")
    first, second = (qgen.build(exam, count=2, out=tmp_path / x, pdf=False) for x in "ab")
    before = contents(first)
    assert key_of(first) != key_of(second)
    assert contents(qgen.build(exam, count=2, out=first, pdf=False)) == before


def test_no_variant_is_shared_while_there_are_enough(tmp_path, caplog):
    assert len(set(variants_in(build(tmp_path, count=12)))) == 12
    assert "too few" not in caplog.text


def test_too_few_variants_are_reused_evenly_with_a_warning(tmp_path, caplog):
    build(tmp_path, count=17)
    assert sorted(Counter(variants_in(build(tmp_path, count=30))).values()) == [2] * 6 + [3] * 6
    assert "12 for 30 students" in caplog.text


def test_a_parameter_that_nothing_uses_makes_no_new_variant(tmp_path):
    idle = CANTILEVER.replace("[nodes]", "idle = { choose = [1, 2, 3] }\n[nodes]")
    out = qgen.build(
        write_exam(tmp_path, cantilever=idle), count=12, out=tmp_path / "out", pdf=False
    )
    assert len(set(variants_in(out))) == 12


@pytest.mark.parametrize("count", [6, 12])
def test_one_template_twice_has_different_values(tmp_path, count):
    out = build(tmp_path, "cantilever.toml", "cantilever.toml", count=count)
    first, second = variants_in(out, "1"), variants_in(out, "2")
    assert all(a != b for a, b in zip(first, second, strict=True))
    assert len({*first, *second}) == 12


def test_a_question_can_pick_among_templates_of_equal_marks(tmp_path):
    out = build(tmp_path, ["arched-frame", "lack-of-fit-truss"], count=8)
    assert {tuple(own)[-2] for own in key_of(out).values()} == {"1b.2", "1b.3"}
    assert list(read_csv(out / "answers.csv")[0]) == ["student", "1a", "1b.1", "1b.2", "1b.3", "1c"]
    with pytest.raises(qgen.InputError, match="unequal marks"):
        build(tmp_path, ["arched-frame", "cantilever.toml"], count=1)


def test_a_wrong_answer_from_the_engine_stops_the_build(tmp_path, monkeypatch):
    true_value = Solution.value
    monkeypatch.setattr(Solution, "value", lambda *a: true_value(*a) * 1001 / 1000)
    with pytest.raises(qgen.InputError, match=r"stiffness solver does not confirm Ry\(A\)"):
        build(tmp_path, count=1)
    assert not contents(tmp_path / "out")


def test_ids_and_names_stay_text(tmp_path):
    ids = ["../up", "a/b", "a%2Fb", "CON", "=1+1", "-x", ".x", "é" * 200, "00429"]
    rows = [["student", "name"], *([each, "@SUM(A1)"] for each in ids)]
    out = build(tmp_path, roster=write_csv(tmp_path / "class.csv", rows), pdf=True)
    assert len(list((out / "papers").glob("*.pdf"))) == len(ids)
    assert {path.parent.name for path in tmp_path.rglob("*.tex")} == {"papers", "solutions", "out"}
    assert (out / "papers" / "00429.pdf").exists()
    key = key_of(out)
    answers = [["student", "1b"], *([student, own["1b"]] for student, own in key.items())]
    assert qgen.mark(out, write_csv(tmp_path / "a.csv", answers)) == dict.fromkeys(ids, 6)
    for name in ("key.csv", "answers.csv", "marks.csv"):
        cells = [row.get(column) for row in read_csv(out / name) for column in ("student", "name")]
        assert not [cell for cell in cells if cell and cell[0] in "=+-@"]


def test_a_missing_font_is_named(tmp_path, caplog, monkeypatch):
    monkeypatch.setattr("qgen.exam.glyphs.has_glyph", str.isascii)
    names = [["student", "name"], ["1", "王伟"], ["2", "अमित Example"], ["3", "Ada"]]
    build(tmp_path, roster=write_csv(tmp_path / "c.csv", names))
    first, second = caplog.messages
    assert "Student 1: no font here has 王 伟" in first and "Install Noto Sans CJK," in first
    assert "Install Noto Sans Devanagari," in second


@needs_tex
@needs_pdftotext
def test_the_latex_engine_compiles_every_kind_of_document(tmp_path, monkeypatch):
    monkeypatch.delattr("qgen.exam.writing.latex_pdf")  # unedited papers never need the slow route
    roster = write_csv(
        tmp_path / "c.csv", [["student", "name"], ["7_&%", "Zoë O'Neil_Smith & Co #1"]]
    )
    out = build(
        tmp_path, "cantilever.toml", str(EVERY_LOAD), roster=roster, pdf=True, engine="latex"
    )
    for path in (*out.glob("*/*.pdf"), out / "key.pdf"):
        assert "Zoë O'Neil_Smith & Co #1" in pdf_text(path) or path.name == "key.pdf"
        with pikepdf.open(path) as pdf:
            assert "pdfTeX" in str(pdf.docinfo["/Producer"])


def test_the_latex_engine_without_tex_is_refused_before_anything_is_issued(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(qgen.InputError, match="needs pdflatex"):
        build(tmp_path, count=1, pdf=True, engine="latex")
    assert not (tmp_path / "out").exists()


def test_two_builds_cannot_share_a_folder(tmp_path):
    out = build(tmp_path, count=1)
    with FileLock(out / ".lock"), pytest.raises(qgen.InputError, match="another build"):
        build(tmp_path, count=2)


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('"dy(B)"', '"dy(Z)"', r"parts\[2\].*unknown node 'Z'"),
        ('A = "fixed"', 'A = "pin"', "mechanism: node B"),
        ("marks = 6", "", r"parts\[2\]\.marks: this is missing"),
        ("marks = 6", "marks = -1", "above 0"),
        ("marks = 6", 'marks = 6\ntext = "$\\\\nope$"', r"parts\[2\]\.text: cannot read the maths"),
        ('ask = "dy(B)"', 'find = "P"', "needs both 'find' and 'such_that'"),
        ('ask = "dy(B)"', 'find = "P"\nsuch_that = "Rx(A) = 1"', "does not depend on P"),
        ('ask = "dy(B)"', 'ask = "dy(B)"\nstage = "later"', "unknown stage 'later'"),
        ('ask = "dy(B)"', 'ask = "unit(Ry(A))"', "0 redundants, so there is no system 1"),
        ('ask = "dy(B)"', 'draw = "torsion"', "a plane structure has no torsion diagram"),
        ("marks = 6", 'marks = 6\nmethod = "virtual displacements"', "give a reaction"),
        ("marks = 6", 'marks = 6\nplot = { of = "dy(B)", against = "Q" }', "plot: unknown par"),
        ("title", 'require = "P > 99"\ntitle', "no draw meets"),
    ],
)
def test_a_faulty_template_is_refused_with_its_place(tmp_path, old, new, complaint):
    exam = write_exam(tmp_path, cantilever=CANTILEVER.replace(old, new))
    with pytest.raises(qgen.InputError, match=rf"exam\.toml: .*cantilever\.toml: .*{complaint}"):
        qgen.build(exam, count=1, out=tmp_path / "out")


def test_a_misspelt_template_gets_a_suggestion(tmp_path):
    with pytest.raises(qgen.InputError, match="Did you mean 'arched-frame'"):
        build(tmp_path, "arch-frame", count=1)
