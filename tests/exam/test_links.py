"""Links to the site, printed on the papers."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
import zxingcpp
from PIL import Image

import qgen
from tests.support.helpers import needs_pdftotext, needs_tex, pdf_text, write_exam

SITE = "https://qgen.example.edu"


def build(folder, count=2, site=SITE, **options):
    exam = write_exam(folder, head=f'seed = 7\n[paper]\nsite = "{site}"\n')
    return qgen.build(exam, count=count, out=folder / "out", **{"pdf": False} | options)


def tokens(out):
    return [x["token"] for x in json.loads((out / "record.json").read_bytes())["papers"]]


@needs_pdftotext
@pytest.mark.parametrize("engine", ["typst", pytest.param("latex", marks=needs_tex)])
def test_the_printed_code_scans_as_the_link(tmp_path, engine):
    out = build(tmp_path, count=1, pdf=True, engine=engine)
    link, paper = f"{SITE}/exam/{tokens(out)[0]}/", out / "papers/S001.pdf"
    subprocess.run(["pdftoppm", "-r", "150", "-singlefile", paper, tmp_path / "page"], check=True)
    assert [x.text for x in zxingcpp.read_barcodes(Image.open(tmp_path / "page.ppm"))] == [link]
    assert link in pdf_text(paper).replace(" ", "")
    assert tokens(out)[0] not in pdf_text(out / "solutions/S001.pdf")


def test_a_link_is_kept_for_good_and_does_not_follow_from_the_seed(tmp_path):
    first = tokens(build(tmp_path))
    later = tokens(build(tmp_path, count=3, site="https://other.example.edu", reissue=True))
    assert later[:2] == first and len(set(later)) == 3
    shutil.rmtree(tmp_path / "out")
    assert not set(tokens(build(tmp_path))) & set(first)


@pytest.mark.parametrize("site", ["qgen.example.edu", "https://example.edu/qgen", "javascript:x"])
def test_the_site_is_an_address_with_no_path(tmp_path, site):
    with pytest.raises(qgen.InputError, match="address of the site"):
        build(tmp_path, site=site)


def test_a_record_of_format_5_still_marks_and_prints(tmp_path):
    """The second sheet has the reaction's sign wrong, which earns half of its two marks."""
    stored = Path(__file__).with_name("record-format-5")
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    assert qgen.mark(tmp_path, stored / "answers.csv", pdf=False) == {"S001": 10, "S002": 9}
    qgen.build(tmp_path / "exam.toml", count=2, out=tmp_path, pdf=False)
    assert (tmp_path / "record.json").read_bytes() == (stored / "record.json").read_bytes()
    assert tokens(stored)[1] in (tmp_path / "papers/S002.tex").read_text(encoding="utf-8")
