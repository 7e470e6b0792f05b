"""Each template's bank, read back and marked as each system would."""

import re
from functools import cache

import pytest
import sympy

import qgen
from qgen.exam.exporting.command import export_bank
from qgen.exam.record import IssuedPaper, Record, StoredTemplate
from qgen.exam.workers import Workers
from qgen.questions.template import built_in_names
from tests.support.examining import Examined
from tests.support.helpers import closed_form, write_csv
from tests.support.importers import moodle_download, read_canvas, read_moodle, read_qti, words_of
from tests.support.variants import fair_variants

pytestmark = pytest.mark.parametrize("name", built_in_names())

FAR = 7.77e7
"""A factor that no mistake gives."""


@cache
def examined(name):
    return Examined(fair_variants(name, 1)[0])


def exported(name, system, folder):
    stored = StoredTemplate(name=name, built_in=True, text=fair_variants(name, 1)[0].template.text)
    paper = IssuedPaper(student="S001", name="", questions=[examined(name).issued])
    Record(title="Test", seed=0, questions=[[stored]], papers=[paper]).save(folder)
    export_bank(folder, system, folder / "bank", Workers())
    return folder / "bank"


def key_in(item, words):
    """From the record, at any values that the question states."""
    if not item.expression:
        return float(item.value)
    stated = dict(re.findall(r"([A-Za-z]+)=([0-9.]*[0-9])", words.partition("Then put")[2]))
    values = {sympy.Symbol(x, positive=True): float(stated[x]) for x in item.symbols}
    return float(closed_form(item.expression).subs(values))


def test_moodle(name, tmp_path):
    (question,), items = (
        read_moodle(exported(name, "moodle", tmp_path)),
        examined(name).issued.items,
    )
    keys = [key_in(item, question.summary) for item in items]
    assert question.score([float(f"{x:.3g}") for x in keys]) == 1
    assert question.score([x * FAR + FAR for x in keys]) == 0
    assert len({weight / x.marks for weight, x in zip(question.weights, items, strict=True)}) == 1
    assert "<img" in question.text and "<img" in question.solution
    assert not re.search("NUMERICAL|%[0-9]+%|It earns", question.text)
    for place, (item, (right, *wrong, other)) in enumerate(zip(items, question.gaps, strict=True)):
        assert (right.share, other.share, other.value) == (1, 0, None)
        assert right.tolerance == pytest.approx(abs(keys[place]) / 100, rel=1e-4)
        for each in (x for x in wrong if x[:3] != right[:3]):
            assert abs(each.value - right.value) > each.tolerance + right.tolerance
            assert question.matched(place, each.value) is each and 0 < each.share < 1
            assert f"earns {each.share:.0%}" in each.feedback
        after = words_of(question.text.split("_____")[place + 1].partition("</td>")[0])
        assert item.convention in after and item.unit.partition("^")[0] in after
    rows = moodle_download([("Ada Example", "77", [(question, [f"{x:.3g}" for x in keys])])])
    totals = qgen.mark(tmp_path, write_csv(tmp_path / "download.csv", rows), pdf=False)
    assert totals == {"77": sum(item.marks for item in items)}


def test_canvas(name, tmp_path):
    settings, groups = read_canvas(exported(name, "canvas", tmp_path))
    items = examined(name).issued.items
    assert [(each.picks, each.points) for each in groups] == [(1, x.marks) for x in items]
    assert float(settings["points_possible"]) == sum(item.marks for item in items)
    for item, (_, _, (asked,)) in zip(items, groups, strict=True):
        words = words_of(asked.text)
        smaller = re.search(r"\((µm|µrad)|multiply it by 1 000", words.rpartition("Enter only")[2])
        key = key_in(item, words) * (1000 if smaller else 1)
        assert all(asked.accepts(x) for x in (f"{key:.3g}", key * 1.00999, key * 0.99001))
        assert not any(asked.accepts(x) for x in (key * 1.0111, key * 0.9889, -key, 0))
        assert "<img" in asked.text and f"({item.label[1]})" in words_of(asked.solution)


def test_qti(name, tmp_path):
    ((question,),), items = read_qti(exported(name, "qti21", tmp_path)), examined(name).issued.items
    keys = [key_in(item, question.words) for item in items]
    right = question.outcomes([float(f"{x:.3g}") for x in keys])
    assert right["SCORE"] == right["MAXSCORE"] == sum(item.marks for item in items)
    for wrong in ([x * FAR + FAR for x in keys], [None] * len(keys)):
        assert question.outcomes(wrong)["SCORE"] == 0
        assert len(question.feedback(wrong)) == 1
