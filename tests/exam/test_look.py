"""The options of an exam file that shape its pages."""

import io
import json
import re
import subprocess

import pikepdf
import pytest
from PIL import Image

import qgen
from tests.support.helpers import (
    contents,
    key_of,
    needs_pdftotext,
    needs_tex,
    pdf_text,
    run,
    write,
    write_csv,
    write_exam,
)

CLASS = [["student", "name"], ["001", "Ada"], ["002", "Bo"]]
ENGINES = ["typst", pytest.param("latex", marks=needs_tex)]
SVG = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 2">
<path d="M0 0H4V2H0Z" fill="red"/></svg>"""
HEADER = """
[paper]
institution = "University of Example & Co #1"
course = "CIV_101"
date = 2027-01-14
duration = 90
instructions = ["Use a pen, 100% of the time.", "Take $g = 9.81$."]
logo = "logo.svg"
cover = true
working_space = true
formula_sheet = true
"""


def build(folder, head, students=CLASS, **options):
    write(folder / "logo.svg", SVG)
    exam = write_exam(folder, head=f'title = "Test"\nseed = 7\n{head}\n')
    roster = write_csv(folder / "class.csv", students)
    return qgen.build(exam, roster=roster, out=folder / "out", **options)


@needs_pdftotext
@pytest.mark.parametrize("engine", ENGINES)
def test_a_paper_with_everything(engine, tmp_path):
    out = build(tmp_path, HEADER, engine=engine, html=True)
    text, page = pdf_text(out / "papers/001.pdf"), (out / "papers/001.html").read_text("utf-8")
    for words in (
        *("University of Example & Co #1", "CIV_101", "14 January 2027", "90 minutes", "10 marks"),
        *("Use a pen, 100% of the time.", "Marks awarded", "[6 marks]", "Working for 1b"),
        *("downwards positive", "Formula sheet", "half parabola"),
    ):
        assert words in text and words.replace("&", "&amp;") in page
    assert text.index("Page 1 of") < text.index("Question 1: Cantilever")
    code = re.search(r"Name Ada .*Student id 001 .*?Paper (\w{3}-\w{3})", text)[1]
    assert code in pdf_text(out / "solutions/001.pdf") and code in pdf_text(out / "key.pdf")
    assert code not in pdf_text(out / "papers/002.pdf")
    subprocess.run(
        ["pdftoppm", "-r", "20", "-l", "1", "-singlefile", out / "papers/001.pdf", out / "p"]
    )
    colours = Image.open(out / "p.ppm").getcolors(9999)
    assert sum(count for count, (red, green, _) in colours if red - green > 200) > 300  # the logo


@pytest.mark.parametrize(
    ("kind", "mode"),
    [("PNG", "RGBA"), ("PNG", "P"), ("PNG", "I;16"), ("JPEG", "CMYK"), ("GIF", "L"), ("PDF", "L")],
)
def test_a_logo_in_any_usual_format(kind, mode, tmp_path):
    grey = Image.new("L", (2400, 600), 128)
    picture = Image.new(mode, grey.size, 128 * 256) if mode == "I;16" else grey.convert(mode)
    picture.save(tmp_path / "logo.img", kind)
    out = build(tmp_path, '[paper]\nlogo = "logo.img"', pdf=False)
    logo = Image.open(io.BytesIO((out / "qgen-logo.png").read_bytes()))
    assert logo.size == (800, 200) and logo.getpixel((400, 100)) == pytest.approx((128,) * 3, abs=3)


@pytest.mark.parametrize(
    ("head", "complaint"),
    [
        ('[paper]\nlogo = "none.png"', "paper.logo: .*none.png: cannot read it"),
        ('[paper]\nlogo = "class.csv"', "not a picture"),
        ('[paper]\nsize = "A3"', "paper.size: unknown size 'A3'"),
        ("[paper]\nlarge_print = [429]", "ids in quotes"),
        ("[paper]\nduration = 1.5", "whole minutes"),
        ("[paper]\nworking_space = nan", "millimetres"),
        ("[paper]\ninstructions = '$\\input{x}$'", "paper.instructions: .*unknown command"),
        ('[paper]\nlayouts = "."', "there is no document.tex.j2"),
        ('[paper]\ninstitute = "X"', "Did you mean 'institution'"),
        ('[notation]\nmoments = "top"', "notation.moments: unknown side"),
        ("versions = 27", "1 to 26"),
    ],
)
def test_a_faulty_option_is_refused_before_anything_is_issued(head, complaint, tmp_path):
    with pytest.raises(qgen.InputError, match=complaint):
        build(tmp_path, head)
    assert not (tmp_path / "out").exists()


def test_the_look_is_part_of_what_was_issued(tmp_path):
    key = key_of(out := build(tmp_path, "", pdf=False))
    assert json.loads((out / "record.json").read_text())["format"] == 1
    with pytest.raises(qgen.InputError, match=r"notation\.redundant is not as it was"):
        build(tmp_path, '[notation]\nredundant = "x"', pdf=False)
    build(tmp_path, '[paper]\ncourse = "CIV101"', pdf=False, reissue=True)
    assert key_of(out) == key and "CIV101" in (out / "papers/002.tex").read_text("utf-8")
    assert json.loads((out / "record.json").read_text())["format"] == 3


def test_a_late_student_can_have_large_print_and_change_no_other_paper(tmp_path, caplog):
    before = contents(out := build(tmp_path, "", html=True))
    build(tmp_path, '[paper]\nlarge_print = ["003", "404"]', [*CLASS, ["003", "Cy"]])
    after = contents(out)
    assert all(after[name] == data for name, data in before.items() if "/" in name)
    assert "papers/003.html" in after and "names 404" in caplog.text
    with pikepdf.open(out / "papers/003.pdf") as pdf:
        _, _, width, height = pdf.pages[0].mediabox
        assert width > height


@needs_pdftotext
def test_a_practice_sheet_has_its_answers_at_the_back(tmp_path):
    out = build(tmp_path, "practice = true")
    questions, _, answers = pdf_text(out / "papers/001.pdf").partition("Answers Question 1")
    deflection = f"{float(key_of(out)['001']['1b']):#.3g}"
    assert deflection in answers and deflection not in questions


OWN = {
    "tex": r"<% block preamble %>\usepackage{house}<% endblock %>"
    r"<% block header %>\motto{} for << name >><% endblock %>",
    "typ": "<% block header %>Our motto for #<< name or '[]' >><% endblock %>",
    "html": "<% block header %><p>Our motto for << name >></p><% endblock %>",
}


@needs_pdftotext
@pytest.mark.parametrize("engine", ENGINES)
def test_a_lecturers_own_layouts(engine, tmp_path):
    (own := tmp_path / "mine").mkdir()
    write(own / "house.sty", r"\newcommand{\motto}{Our motto}")
    for form, blocks in OWN.items():
        write(own / f"document.{form}.j2", f'<% extends "qgen/document.{form}.j2" %>\n{blocks}')
    students = [CLASS[0], ["1", "#x_<i>&"]]
    out = build(tmp_path, '[paper]\nlayouts = "mine"', students, engine=engine, html=True)
    assert pdf_text(out / "papers/1.pdf").startswith("Our motto for #x_<i>& Answer the question")
    assert "motto for #x_&lt;i&gt;&amp;" in (out / "papers/1.html").read_text("utf-8")
    write(own / "document.html.j2", "<< definitions >><< body >>")
    with pytest.raises(qgen.InputError, match=r"paper\.layouts is not as it was"):
        build(tmp_path, '[paper]\nlayouts = "mine"', students)


def test_copied_layouts_change_nothing_until_they_are_edited(tmp_path):
    assert run("layouts", "mine", cwd=tmp_path).returncode == 0
    assert "exists already" in run("layouts", "mine", cwd=tmp_path).stderr
    before = contents(build(tmp_path, ""))
    after = contents(build(tmp_path, '[paper]\nlayouts = "mine"', reissue=True))
    assert all(after[name] == before[name] for name in ("papers/001.tex", "papers/001.pdf"))


@pytest.mark.parametrize(
    ("form", "text", "complaint"),
    [
        ("tex", "\n<< insitution >>", "document.tex.j2: line 2: 'insitution' is undefined"),
        ("tex", "\n\n<% if %>", "document.tex.j2: line 3"),
        ("tex", "<< definitions >>", "needs << body >>"),
        ("html", '<% extends "document.html.j2" %>', "uses itself"),
        ("html", '<% include "../exam.toml" %>', "no layout named"),
        ("html", "<< title.__class__.__mro__ >>", "unsafe"),
        ("typ", "<< definitions >>\n#nonsense\n<< body >>", "Typst stopped: unknown variable"),
    ],
)
def test_a_faulty_layout_is_refused_with_its_place(form, text, complaint, tmp_path):
    (tmp_path / "mine").mkdir()
    write(tmp_path / "mine" / f"document.{form}.j2", text)
    with pytest.raises(qgen.InputError, match=complaint):
        build(tmp_path, '[paper]\nlayouts = "mine"')
    assert not (tmp_path / "out").exists()


def test_a_preview_takes_the_look_of_an_exam(tmp_path):
    write(tmp_path / "logo.svg", SVG)
    write_exam(tmp_path, head=HEADER)
    result = run("preview", "cantilever.toml", "--exam", "exam.toml", "--html", cwd=tmp_path)
    assert "CIV_101" in (tmp_path / result.stdout.split()[1]).read_text("utf-8")
