"""Marking Moodle's download of the responses to a bank."""

import shutil
from dataclasses import replace

import pytest

import qgen
from qgen import InputError
from qgen.exam.exporting.command import export_bank
from qgen.exam.workers import Workers
from tests.support.helpers import CANTILEVER, ROOT, read_csv, write, write_csv, write_exam
from tests.support.importers import moodle_download, read_moodle

PROPPED = (
    CANTILEVER.replace('A = "fixed"', 'A = "fixed"\nB = "roller"')
    .replace('node = "B"\nFy', 'member = "AB"\nwy')
    .replace('["Ry(A)", "M(AB, A)"]', '"Ry(B)"')
    .replace('"kN"', '"kN/m"')
    .replace('"dy(B)"', '"Ry(A)"')
)
"""Its answers are 3PL/8 and 5PL/8."""
IN_SYMBOLS = 'symbols = ["P", "L"]\n' + PROPPED[PROPPED.index("[nodes]") :]


def exported(folder, text=PROPPED, questions=1, head='title = "Test"\nseed = 7\n', **who):
    exam = write_exam(folder, *["cantilever.toml"] * questions, head=head, cantilever=text)
    out = qgen.build(exam, out=folder / "out", pdf=False, **who)
    export_bank(out, "moodle", folder / "bank.xml", Workers())
    return out, read_moodle(folder / "bank.xml")


def keys(question):
    return [gap[0].value for gap in question.gaps]


def marked(out, attempts, **options):
    download = write_csv(out.parent / "download.csv", moodle_download(attempts, **options))
    return qgen.mark(out, download, pdf=False)


def reviewed(out):
    return " ".join(row["reason"] for row in read_csv(out / "review.csv"))


@pytest.fixture
def roster(tmp_path):
    return write(tmp_path / "class.csv", "student,name\n01,Ada Test\n02,Ben Test\n03,Cy Test\n")


def test_each_student_is_marked_on_the_variants_drawn_with_follow_through(tmp_path, roster):
    out, (a, b, _, _, _, f) = exported(tmp_path, questions=2, roster=roster)
    load = sum(keys(a))
    carried = [f"{0.3 * load:.4g}", f"{0.7 * load:.4g}"]
    assert a.score(map(float, carried)) == 0
    attempts = [
        ("Ada Test", "01", [(f, keys(f)), (b, keys(b))]),
        ("Ben Test", "02", [(b, keys(b)), (f, keys(f))]),
        ("Ben Test", "02", [(a, carried), (f, [])]),
    ]
    assert marked(out, attempts) == {"01": 20, "02": 6, "03": None}
    assert "A repeated student" in reviewed(out)


def test_numbered_papers_take_their_class_from_the_download(tmp_path):
    out, (a, b) = exported(tmp_path, count=2)
    attempts = [("Ada Test", "001", [(b, keys(b))]), ("Ben Test", "", [(a, ["", keys(a)[1]])])]
    assert marked(out, attempts) == {"001": 10, "ben@example.org": 6}
    assert [row["name"] for row in read_csv(out / "marks.csv")] == ["Ada Test", "Ben Test"]
    assert reviewed(out) == ""


def test_an_expression_is_marked_at_the_stated_values_with_follow_through(tmp_path):
    out, (question,) = exported(tmp_path, IN_SYMBOLS, count=1)
    assert r"\(P=6.5\) and \(L=5.7\)" in question.summary
    load = 6.5 * 5.7
    attempts = [
        ("Ada Test", "1", [(question, [f"{3 * load / 8:.3g}", f"{5 * load / 8:.3g}"])]),
        ("Ben Test", "2", [(question, ["10", f"{load - 10:.4g}"])]),
    ]
    assert marked(out, attempts) == {"1": 10, "2": 6}


def test_gaps_keep_their_items_whatever_the_exam_drops_later(tmp_path):
    head = 'title = "Test"\nseed = 7\n[marking.parts.1a]\ndrop = true\n'
    out, (question,) = exported(tmp_path, head=head, count=1)
    attempts = [("Ada Test", "1", [(question, keys(question))])]
    assert marked(out, attempts) == {"1": 6} and reviewed(out) == ""
    exam = write_exam(tmp_path, head=head.replace("1a", "1b"), cantilever=PROPPED)
    qgen.build(exam, count=1, out=out, pdf=False)
    assert marked(out, attempts) == {"1": 0} and "dropped when the bank" in reviewed(out)


def test_two_people_with_one_id_number_are_kept_apart(tmp_path):
    out, (a, b) = exported(tmp_path, count=2)
    attempts = [(f"{x} Test", "N/A", [(a, keys(y))]) for x, y in (("Ada", a), ("Ben", b))]
    totals = marked(out, [*attempts, ("Cy Test", "S001", [(b, keys(b))])])
    assert totals.pop("ben@example.org") < 10 and totals == {"ada@example.org": 10, "S001": 10}


def test_a_variant_that_is_not_in_the_record_is_never_guessed(tmp_path, roster):
    out, (a, *_, f) = exported(tmp_path, questions=2, roster=roster)
    strange = replace(f, text="Variant Q2-AAAA-AAAA. Find it.")
    attempts = [
        ("Ada Test", "01", [(a, keys(a)), (strange, keys(f)), (replace(f, text="Why?"), ["So"])]),
        ("Ben Test", "02", [(a, keys(a)), (f, keys(f)), (a, keys(a))]),
    ]
    assert marked(out, attempts) == {"01": 10, "02": 20, "03": None}
    assert read_csv(out / "marks.csv")[0]["2a"] == ""
    for words in ("no variant Q2-AAAA-AAAA", "not from the bank", "asked question 1 twice"):
        assert words in reviewed(out)
    with pytest.raises(InputError, match="none of its variants, such as Q2-AAAA-AAAA"):
        marked(out, [("Ada Test", "01", [(strange, keys(f))])])
    with pytest.raises(InputError, match="tick 'question text'"):
        marked(out, attempts, wording=False)
    canvas = [["name", "id", "sis_id", f"812: {a.summary}", "4.0"], ["Ada Test", 5, "01", 3, 4]]
    with pytest.raises(InputError, match="only Moodle's download"):
        qgen.mark(out, write_csv(tmp_path / "canvas.csv", canvas))


def test_a_bank_that_was_exported_long_ago_is_marked_the_same(tmp_path):
    """Its codes and stated values are in students' hands, so they may never change."""
    kept = ROOT / "tests" / "exam" / "exporting" / "released"
    out = shutil.copytree(kept, tmp_path / "out")
    assert qgen.mark(out, kept / "download.csv", pdf=False) == {"1": 20, "2": 12}
