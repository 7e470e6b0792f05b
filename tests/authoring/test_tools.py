import json
import tomllib

import jsonschema
import pytest

from qgen.authoring import checking
from qgen.authoring.starting import schema_text
from qgen.errors import InputError
from qgen.files import shipped
from qgen.questions.template import load_template, template_from_text
from qgen.stiffness.results import StiffnessSolution
from tests.support.helpers import (
    CANTILEVER,
    EVERY_LOAD,
    REFERENCE,
    needs_pdftotext,
    needs_tex,
    pdf_text,
    run,
    write,
)


def checked(text, draws=50):
    return checking.check(template_from_text("t", text), draws, seed=0)


def test_new_starts_a_template_that_passes_and_overwrites_nothing(tmp_path):
    assert run("new", cwd=tmp_path).stdout == "my-template.toml\n"
    path = tmp_path / "my-template.toml"
    assert path.read_text(encoding="utf-8").startswith("#:schema ./qgen.schema.json\n")
    assert json.loads((tmp_path / "qgen.schema.json").read_bytes()) == json.loads(
        run("schema").stdout
    )
    assert run("check", path, "--strict").returncode == 0
    write(path, "mine")
    again = run("new", cwd=tmp_path)
    assert again.returncode == 1 and "exists already" in again.stderr
    assert path.read_text() == "mine"


def test_what_the_starter_has_commented_out_works_too():
    head, marker, tail = shipped("starter.toml").read_text(encoding="utf-8").partition("# [stages")
    lines = (line[2:] for line in (marker + tail).splitlines() if not line.endswith(":"))
    report = checked(head + "\n".join(lines))
    assert not report.faults and report.answers[-1].quantity == "P"


@pytest.mark.parametrize(
    ("arguments", "made"),
    [(["tied-arch"], "tied-arch.toml"), (["sub/q1", "--from", "tied-arch"], "sub/q1.toml")],
)
def test_new_copies_a_built_in(tmp_path, arguments, made):
    run("new", *arguments, cwd=tmp_path)
    original = (shipped("problems") / "tied-arch.toml").read_text(encoding="utf-8")
    assert (tmp_path / made).read_text(encoding="utf-8").endswith(original)


def test_the_schema_takes_every_real_file():
    schema = json.loads(schema_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    paths = [*shipped("problems").glob("*.toml"), *REFERENCE.glob("*.toml"), EVERY_LOAD]
    for path in (*paths, shipped("starter.toml")):
        jsonschema.Draft202012Validator(schema).validate(
            tomllib.loads(path.read_text(encoding="utf-8"))
        )
    tables = [schema, *schema["$defs"].values()]
    assert all("description" in key for table in tables for key in table["properties"].values())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Fy", "Fyy"),
        ('"beam"', '"bean"'),
        ('"fixed"', '"fixd"'),
        ("marks = 6", ""),
        ("[0, 0]", "[0]"),
    ],
)
def test_the_schema_refuses_a_slip(old, new):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(tomllib.loads(CANTILEVER.replace(old, new)), json.loads(schema_text()))


@needs_pdftotext
def test_preview_shows_the_variant_that_solve_gives(tmp_path):
    write(tmp_path / "c.toml", CANTILEVER)
    paper, solution = run("preview", "c.toml", "--seed", 4, cwd=tmp_path).stdout.split()
    solved = json.loads(run("solve", "c.toml", "--seed", 4, "--json", cwd=tmp_path).stdout)
    load = solved["answers"]["Ry(A)"]["exact"]
    assert f"{load} kN downwards at B" in pdf_text(tmp_path / paper)
    assert "worked solutions" in pdf_text(tmp_path / solution)
    assert (tmp_path / paper).with_suffix(".tex").exists()


def test_check_counts_a_small_template_exactly():
    """Of twelve draws, P·L is 20, 30, 30, 40, 40, 45, 50, 60, 60, 75, 80 and 100."""
    report = checked('require = "P*L < 70 kN m"\n' + CANTILEVER)
    assert (report.variants, report.standard_error, report.confirmed) == (9, 0, 9)
    assert report.rejected == {"fail the requirement 'P*L < 70 kN m'": 0.25}
    moment = report.answers[1]
    assert (moment.quantity, moment.least, moment.greatest, moment.negative) == (
        "M(AB, A)",
        -60,
        -20,
        1,
    )
    # Among 72 ordered pairs, 14 share P and 6 share P·L, each worth 2 marks of 10.
    assert report.copying == pytest.approx((14 + 6) * 0.2 / 72)
    assert not report.faults and "fewer than 10,000" in report.warnings[0]


def test_check_estimates_a_large_one_with_ranges_that_depend_on_each_other():
    text = CANTILEVER.replace("{ choose = [2, 3, 4],", "{ from = 1, to = 4, step = 0.01,")
    report = checked(text.replace("to = 25, step = 5", 'to = "10 + L/(0.1 m)", step = 0.1'), 300)
    assert report.variants == pytest.approx(sum(range(101, 402)), abs=4 * report.standard_error)
    assert 0 < report.standard_error < 0.05 * report.variants


def test_check_reports_a_change_of_sign_and_an_unused_parameter():
    text = CANTILEVER.replace("from = 10, to = 25, step = 5", "choose = [-10, 10, 20, 30]")
    report = checked(text.replace("[nodes]", "x = { choose = [1, 2, 3] }\n[nodes]"))
    assert report.answers[0].negative == 0.25 and report.variants == 12
    assert "Nothing uses x." in report.warnings


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('require = "dy(B) > 0"\n' + CANTILEVER, "no draw meets the requirements"),
        (
            CANTILEVER.replace('"-P"', "-5").replace('"M(AB, A)"]\nmarks = 4', "]\nmarks = 40"),
            "A copier would earn",
        ),
        (CANTILEVER.replace('"fixed"', '"pin"'), "mechanism"),
        (CANTILEVER.partition("[[parts]]")[0], "it asks nothing"),
    ],
)
def test_check_exits_1_on_a_fault(tmp_path, text, complaint):
    result = run("check", write(tmp_path / "t.toml", text))
    assert result.returncode == 1
    assert complaint in result.stderr and "Traceback" not in result.stderr


def test_a_warning_fails_only_a_strict_check(tmp_path):
    path = write(tmp_path / "t.toml", CANTILEVER)
    result = run("check", path, "--json")
    assert result.returncode == 0 and json.loads(result.stdout)["variants"] == 12
    assert run("check", path, "--strict").returncode == 1


def test_check_reports_a_disagreement(monkeypatch):
    true = StiffnessSolution.value
    monkeypatch.setattr(StiffnessSolution, "value", lambda self, q: true(self, q) * 1.001)
    assert "does not confirm" in checked(CANTILEVER).faults[0]


@needs_tex
def test_check_compiles_the_documents():
    report = checking.check(load_template("stepped-beam"), draws=20, seed=0)
    assert report.documents == {"typst": "compile", "latex": "compile"}


def test_check_reports_documents_that_do_not_compile(monkeypatch):
    def broken(_):
        raise InputError("no luck")

    monkeypatch.setattr(checking, "typst_pdf", broken)
    report = checked(CANTILEVER)
    assert report.documents["typst"] == "fail" and "no luck" in report.faults[0]
