"""What a bank holds, against a cantilever whose answers are P, -PL and PL³/3EI."""

import math
import re

import pytest

import qgen
from qgen import InputError
from qgen.exam.exporting.command import export_bank
from qgen.exam.workers import Workers
from tests.support.helpers import CANTILEVER, contents, run, write, write_exam
from tests.support.importers import read_canvas, read_moodle, read_qti, words_of

FIXED = CANTILEVER.replace("[2, 3, 4]", "[3]").replace("from = 10, to = 25, step = 5", "value = 24")
KEYS = [24, -72, 2.7]
HEAD = 'title = "Test"\nseed = 7\n'
READERS = {"moodle": read_moodle, "canvas": read_canvas, "qti21": read_qti}


def built(folder, *templates, count=1, head=HEAD, cantilever=FIXED):
    exam = write_exam(folder, *templates, head=head, cantilever=cantilever)
    return qgen.build(exam, count=count, out=folder / "out", pdf=False)


def bank(out, system, **options):
    """As read back, with what the command says of it."""
    done = export_bank(out, system, out.parent / "bank", Workers(), **options)
    return READERS[system](out.parent / "bank"), " ".join(done.limits)


def test_the_command_exports_each_variant_once_and_says_what_is_lost(tmp_path):
    out = built(tmp_path, "cantilever.toml", "cantilever.toml", count=14, cantilever=CANTILEVER)
    before = contents(out)
    result = run("export", out, "--to", "moodle", "--out", tmp_path / "bank.xml")
    assert result.returncode == 0 and "24 variants of 2 questions" in result.stdout
    assert "no follow-through" in result.stdout and "10 each" in result.stdout
    questions = read_moodle(tmp_path / "bank.xml")
    assert [each.category for each in questions] == [
        ["Test", f"Q{number} Cantilever"] for number in (1, 2) for _ in range(12)
    ]
    assert len({each.summary.split()[1] for each in questions}) == 24
    pairs = {(each.gaps[0][0].value, each.gaps[1][0].value) for each in questions[:12]}
    assert pairs == {(P, -P * L) for P in (10, 15, 20, 25) for L in (2, 3, 4)}
    assert contents(out) == before and "S001" not in (tmp_path / "bank.xml").read_text("utf-8")
    assert [len(each) for each in bank(out, "qti21", most=2)[0]] == [2, 2]
    (_, groups), said = bank(out, "canvas", most=3)
    assert [len(each.items) for each in groups] == [3] * 6
    assert "no partial credit" in said and "6 items may each come from a different" in said


def test_named_mistakes_earn_their_share_with_feedback(tmp_path):
    out = built(tmp_path, head=HEAD + '[marking.shares]\nsign = "33.3%"\n')
    (cloze,), ((item,),) = bank(out, "moodle")[0], bank(out, "qti21")[0]
    for answer, share, words in [
        (-2.7, 0.333, "sign is wrong"),
        (0.0027, 0.5, "1 000 times too small"),
        (24 * 27 / 3, 0.5, "multiplied by EI"),
    ]:
        found = cloze.matched(2, answer)
        assert found.share == pytest.approx(share) and words in found.feedback
        assert item.outcomes([None, None, answer])["SCORE"] == pytest.approx(6 * share)
        assert words in item.feedback([None, None, answer])[0]


@pytest.mark.parametrize(
    ("marking", "right", "wrong"),
    [("", [2.673, 2.727], [2.672, 2.728]), ("tolerance = 5", [2.565, 2.835], [2.56, 2.84])],
)
def test_the_edges_of_the_tolerance_pass(tmp_path, marking, right, wrong):
    out = built(tmp_path, head=f"{HEAD}[marking]\n{marking}\n")
    (cloze,), ((item,),) = bank(out, "moodle")[0], bank(out, "qti21")[0]
    (numerical,) = bank(out, "canvas")[0][1][2].items
    for answer in right + wrong:
        verdicts = cloze.matched(2, answer).share, item.outcomes([None, None, answer])["SCORE"] / 6
        assert (*verdicts, numerical.accepts(answer)) == (answer in right,) * 3


def test_the_rounded_key_passes_any_tolerance(tmp_path):
    text = FIXED.replace("80000", "70000")
    out = built(tmp_path, head=f"{HEAD}[marking]\ntolerance = 0.1\n", cantilever=text)
    (cloze,) = bank(out, "moodle")[0]
    assert [cloze.matched(2, x).share for x in (216 / 70, 3.09, 3.0895)] == [1, 1, 0]


@pytest.mark.parametrize(
    ("stiffness", "unit", "key"),
    [("8e7", "(µm,", 2.7), ("8e10", "multiply it by 1 000 000 before", 2.7)],
)
def test_canvas_asks_a_small_answer_in_a_small_unit(tmp_path, stiffness, unit, key):
    (_, groups), said = bank(
        built(tmp_path, cantilever=FIXED.replace("80000", stiffness)), "canvas"
    )
    (item,) = groups[2].items
    assert unit in words_of(item.text) and item.accepts(key) and not item.accepts(key / 1000)
    assert "1b may be asked in smaller units" in said


def test_a_pool_of_unlike_templates_is_worth_the_same_to_everyone(tmp_path):
    write(tmp_path / "other.toml", CANTILEVER.replace('["Ry(A)", "M(AB, A)"]', '"M(AB, A)"'))
    third = CANTILEVER.replace("marks = 4", "marks = 3").replace("marks = 6", "marks = 7")
    write(tmp_path / "third.toml", third.replace("80000", "70000"))
    pools = ["cantilever.toml", "other.toml"], ["cantilever.toml", "third.toml"]
    (_, groups), said = bank(built(tmp_path, *pools, count=8, cantilever=CANTILEVER), "canvas")
    assert [(each.picks, each.points) for each in groups] == [(1, 4), (1, 6), (2, 5)]
    assert len(groups[2].items) == 24 and "Q1a and Q2 ask for different items" in said


def test_marks_for_a_sketch_and_dropped_items_are_left_out(tmp_path):
    text = FIXED + '[[parts]]\ndraw = "moment"\nask = "M(AB, 1)"\nmarks = 5\nsketch = 2.5\n'
    out = built(tmp_path, head=f'{HEAD}[marking.parts."1a.1"]\ndrop = true\n', cantilever=text)
    (cloze,), said = bank(out, "moodle")
    assert cloze.weights == [4, 12, 5] and cloze.score([-72, 2.7, -48]) == 1
    assert "[2.5 marks]" in cloze.summary and "Draw on your own paper" in cloze.summary
    for words in ("only values are entered for 1c", "left out of 1c", "drops 1a.1", "10.5 each"):
        assert words in said


def test_an_authors_text_stays_text(tmp_path):
    nasty = r"A/B <b> & ]]> {1:NM:=5} {#1} \(x\) \$\$ ~ } Zoë"
    text = FIXED.replace('title = "Cantilever"', f"title = '{nasty}'\ntext = '{nasty} $x < y$'")
    text = text.replace("marks = 6", "marks = 6\ntext = 'Find $\\text{:SA:=a~#}$.'")
    head = f"title = '{nasty}'\n[paper]\ninstructions = '{nasty}'\nformula_sheet = true\n"
    out, shown = built(tmp_path, head=head, cantilever=text), nasty.replace(r"\$", "$")
    preface, cloze = bank(out, "moodle")[0]
    assert cloze.category == [shown, f"Q1 {shown}"] and cloze.score(KEYS) == 1
    settings, groups = bank(out, "canvas")[0]
    for markup in (preface.text, cloze.text, settings["description"], groups[0].items[0].text):
        assert shown in words_of(markup) and "<b>" not in markup
        assert not re.search(r"\\\(x\\\)|\$\$", markup)
    assert shown in bank(out, "qti21")[0][0][0].words


def test_what_is_refused(tmp_path):
    out = built(
        tmp_path,
        cantilever=FIXED.replace("[parameters]", f'text = "{"Long. " * 3000}"\n[parameters]'),
    )
    before = contents(out)
    for folder, system, file, words in [
        (tmp_path, "moodle", tmp_path / "bank.xml", "no record.json"),
        (out, "moodle", tmp_path, "this is a folder"),
        (out, "qti21", out / "record.json", "belongs to the exam"),
        (out, "canvas", out / "bank.zip", "question 1: the text of 1a.1 takes"),
    ]:
        with pytest.raises(InputError, match=words):
            export_bank(folder, system, file, Workers())
    assert contents(out) == before


def test_no_box_hints_at_its_key_and_no_count_or_zero_is_scaled(tmp_path):
    text = FIXED + '[[parts]]\nask = ["Rx(A)", "degree"]\nmarks = 2\n'
    out = built(tmp_path, head=f"{HEAD}[marking]\ntolerance = 0.01\n", cantilever=text)
    bank(out, "moodle")
    gaps = re.findall(r"NUMERICAL:(.*?)\}", (tmp_path / "bank").read_text(encoding="utf-8"))
    assert [max(map(len, re.findall(r"[=%]([-0-9.e+]+):", each))) for each in gaps] == [12] * 5
    assert "smaller unit" not in bank(out, "canvas")[1]


def test_the_stated_values_make_every_term_matter_and_give_an_angle_its_unit(tmp_path):
    text = FIXED.replace("[parameters]", 'symbols = ["k", "theta"]\n[parameters]')
    text = text.replace('A = "fixed"', 'A = "fixed"\nB = { y = "k" }').replace(
        "-P", "-P*sin(theta)"
    )
    (cloze,) = bank(built(tmp_path, cantilever=text), "moodle")[0]
    k = float(re.search(r"k=([0-9]+)\\\)", cloze.summary.replace(r"\,", ""))[1])
    theta = float(re.search(r"theta =([0-9.]+)\\,\\text\{rad", cloze.summary)[1])
    bare = 24 * math.sin(theta)
    held = bare / (1 + k * 27 / 240000)
    assert cloze.score([held, -3 * held, held * 27 / 240000]) == 1
    assert theta < math.pi / 2 and 0.1 < held / bare < 0.9 and "_____ m, down" in cloze.summary
