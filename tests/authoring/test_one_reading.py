"""Distances, quoted values and the items of a drawing, as a student reads them."""

import math

import pytest

import qgen
from qgen.document import maths
from qgen.document.blocks import Figure
from qgen.questions.survey import survey
from tests.support.authors import advice, as_toml, set_question, span, template_of, words_of
from tests.support.figures import labels_of
from tests.support.helpers import key_of, read_csv, run, write_csv, write_exam

BEAM = {"type": "beam", "EI": 20000}
SLOPE = span(nodes={"A": [0, 0], "B": [4, 3]})
ARC = span(members={"AB": BEAM | {"centre": [3, 0], "turn": "cw"}})


def asking(data, *asks):
    return data | {"parts": [{"ask": ask, "marks": 6} for ask in asks]}


def labels_in(blocks):
    """Of the one figure among them, with their centres."""
    (figure,) = (block for block in blocks if isinstance(block, Figure))
    labels = labels_of(figure.panels[0].drawing)
    return {" ".join(maths.plain(label.content).split()): label.centre for label in labels}


@pytest.mark.parametrize(
    ("data", "words", "dimension"),
    [
        (span(), "2.2 m from A", "2.2 m"),
        (SLOPE, "2.2 m from A along the member", "2.2 m"),
        (ARC, "2.2 m along the arc from A", "2.2 m of arc"),
    ],
)
class TestDistances:
    @pytest.mark.parametrize("ask", ["M(AB, 2.2)", "dy(AB, 2.2)", "released(V(AB, 2.2))"])
    def test_a_point_that_is_asked(self, data, words, dimension, ask):
        said = words_of(asking(data, ask))
        assert f"K marks the point of AB at {words}." in said and said.count(words) >= 3
        assert {"K", dimension} <= labels_in(set_question(asking(data, ask))[0]).keys()

    @pytest.mark.parametrize(
        "load", [{"at": 2.2, "Fy": -5}, {"from": 2.2, "wy": -5}, {"at": 2.2, "kink": 0.002}]
    )
    def test_a_load(self, data, words, dimension, load):
        data = data | {"loads": [{"member": "AB"} | load]}
        assert words in words_of(data) and dimension in labels_in(set_question(data)[0])


def test_the_mark_is_where_the_distance_along_the_arc_puts_it():
    labels = labels_in(set_question(asking(ARC, "M(AB, 2.2)"))[0])
    share = (labels["K"] - labels["A"]).real / (labels["B"] - labels["A"]).real
    along, in_plan = (1 - math.cos(2.2 / 3)) / 2, 2.2 / 6
    assert abs(share - along) < 0.06 < abs(share - in_plan)


def test_several_quantities_at_one_point_share_its_words():
    said = words_of(asking(ARC, ["M(AB, 2)", "N(AB, 2)", "V(AB, 2)"]))
    assert "the axial force and the shear force in AB at 2 m along the arc from A." in said
    assert said.count("marks the point") == 1


def test_an_authors_text_does_not_hide_how_a_load_is_measured():
    stage = {"text": "A crate is added.", "loads": [{"member": "AB", "at": 2, "Fy": -5}]}
    parts = [{"ask": "Ry(B)", "stage": "crated", "marks": 2}]
    data = SLOPE | {"text": "A ramp.", "stages": {"crated": stage}, "parts": parts}
    assert "2 m from A along the member" in words_of(data)


def test_a_stage_with_a_new_point_gets_a_figure_for_it():
    stage = {"loads": [{"support": "B", "dy": "-5 mm"}]}
    parts = [{"ask": "M(AB, 1)", "marks": 2}, {"ask": "M(AB, 2)", "stage": "sunk", "marks": 2}]
    opening, (_, second) = set_question(span(stages={"sunk": stage}, parts=parts))
    assert {"K", "J"} & labels_in(opening).keys() == {"K"}
    assert {"K", "J"} & labels_in(second.lead).keys() == {"J"}


def test_the_point_in_a_design_condition_is_marked():
    data = span(parameters={"w": {"value": 10, "unit": "kN/m"}})
    data["loads"] = [{"member": "AB", "wy": "-w"}]
    data["parts"] = [{"find": "w", "such_that": "dy(AB, 2) = -5 mm", "marks": 2}]
    assert "K" in labels_in(set_question(data)[0])


@pytest.mark.parametrize("length", [6, 0.5, "L"])
def test_a_moment_as_a_function_of_position_is_issued_and_marked(length, tmp_path):
    data = asking(span(supports={"A": "pin", "B": "roller"}), "M(AB, x)", "Ry(A)")
    data |= {"nodes": {"A": [0, 0], "B": [length, 0]}, "symbols": ["x", "L"]}
    exam = write_exam(tmp_path, cantilever=as_toml(data))
    out = qgen.build(exam, count=2, out=tmp_path / "out", pdf=False)
    rows = [["student", "1a"], ["S001", f"5*x*({length} - x)"], ["S002", f"5*x*{length}"]]
    totals = qgen.mark(out, write_csv(tmp_path / "answers.csv", rows), pdf=False)
    assert totals["S001"] == 6 and totals["S002"] < 6
    assert [row["item"] for row in read_csv(out / "review.csv")] == ["1b"]  # it has no column
    assert run("check", tmp_path / "cantilever.toml").returncode == 0
    assert run("export", out, "--to", "moodle", "--out", tmp_path / "bank.xml").returncode == 0


def quoting(text, **changes):
    parameters = {"w": {"value": 10, "unit": "kN/m"}, "d": {"value": 18, "unit": "in"}, "n": 3}
    return span(text=f"See {text} here.", parameters=parameters) | changes


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("{{w/2}}", "5 kN/m"),
        ("{{ w * 6 m }}", "60 kN"),
        ("{{d/2}}", "9 in"),
        ("{{n + 1}}", "4"),
        ("{{Ry(A)}}", "37.5 kN"),
        ("{{Ry(A) + Ry(B)}}", "60 kN"),
        ("{{M(AB, A)}}", "−45 kN m"),
        ("{{dy(AB, 3)}}", "3.375 mm"),  # wL⁴/192EI, downwards positive as beside a box
        ("{{rot(B)}}", "2.25 mrad"),  # wL³/48EI
        ("{{degree}}", "1"),
        (r"$\text{half is {{w/2}}}$", "half is 5 kN/m"),
        (r"$\sqrt{{{n}}}$", "3"),
    ],
)
def test_a_quoted_value(text, printed):
    said = words_of(quoting(text)).partition("See ")[2].partition(" here")[0]
    assert printed in said and "{" not in said and "#" not in said


def test_a_value_is_quoted_from_the_structure_of_its_own_stage():
    stage = {"text": "Now {{Ry(A)}}.", "loads": [{"member": "AB", "wy": -10}]}
    parts = [{"ask": "Ry(B)", "stage": "doubled", "text": "Again {{Ry(A)}}.", "marks": 2}]
    said = words_of(quoting("{{Ry(A)}}", stages={"doubled": stage}, parts=parts))
    assert all(x in said for x in ("See 37.5 kN", "Now 75 kN", "Again 75 kN"))


def test_a_designed_value_is_not_given_away_but_a_result_uses_it():
    text = "With {{w/2}}, A carries {{Ry(A)}}."
    parts = [{"find": "w", "such_that": "Ry(B) = 9", "text": text, "marks": 2}]
    said = words_of(quoting("it", loads=[{"member": "AB", "wy": "-w"}], parts=parts))
    assert "A carries 15 kN" in said and "With 2" not in said and "With 5" not in said


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (quoting("{{ww}}"), "text: {{ww}} has no value: unknown name 'ww'"),
        (quoting("{{Ry(Z)}}"), "unknown support 'Z'"),
        (quoting("{{}}"), "has no value"),
        (quoting("{{w}"), "braces do not match"),
        (quoting("{{w > 2}}"), "a number is needed"),
        (quoting("${{q}}$"), "unknown name 'q'"),
        (quoting("it", title="Under {{w}}"), "title: this is the same for every student"),
        (quoting("it", layouts={"one": {"title": "{{w}}"}}), "layouts.one: title"),
        (quoting("it", layouts={"one": {}, "two": {"text": "{{q}}"}}), "layouts.two: text"),
        (span(parts=[{"ask": "Ry(B)", "text": "{{q}}", "marks": 1}]), "parts[1].text"),
    ],
)
def test_a_quote_with_no_value_is_refused_but_still_solves(data, words):
    with pytest.raises(qgen.InputError) as refusal:
        advice(data)
    assert words in str(refusal.value)
    assert float(qgen.solve(data)["Ry(B)"]) == 22.5


@pytest.mark.parametrize("head", ['title = "{{w}}"', 'paper.instructions = "{{w}}"'])
def test_an_exams_own_words_cannot_quote(head, tmp_path):
    with pytest.raises(qgen.InputError, match="same for every student"):
        qgen.build(write_exam(tmp_path, head=head + "\n"), count=1, out=tmp_path / "out")


def test_quotes_are_filled_in_every_document_and_bank(tmp_path):
    exam = write_exam(tmp_path, cantilever=as_toml(quoting("{{Ry(A) + 0.25 kN}}")))
    out = qgen.build(exam, count=1, out=tmp_path / "out", pdf=False, html=True)
    assert run("export", out, "--to", "moodle", "--out", out / "bank.xml").returncode == 0
    files = [out / x / f"S001.{y}" for x in ("papers", "solutions") for y in ("tex", "html")]
    assert all("37.75" in path.read_text(encoding="utf-8") for path in (*files, out / "bank.xml"))


def test_a_draw_in_which_a_quote_has_no_value_is_not_issued(tmp_path):
    data = span(text="{{1/(w - 9)}}", loads=[{"member": "AB", "wy": "-w"}])
    data["parameters"] = {"w": {"from": 4, "to": 12, "step": 1}}
    exam = write_exam(tmp_path, cantilever=as_toml(data))
    key = key_of(qgen.build(exam, count=12, out=tmp_path / "out", pdf=False))
    loads = {float(each["1a"]) / (3 * 6 / 8) for each in key.values()}
    assert loads == set(range(4, 13)) - {9}


def test_a_quote_that_gives_an_answer_away_or_has_a_doubtful_sign():
    assert "earns its marks for copying" in advice(quoting("{{Ry( B )}}"))
    assert "positive downwards" in advice(quoting("{{-dy(AB, 3)}}"))
    assert advice(quoting("{{Ry(A)}} and {{abs(dy(AB, 3))}}")) == ""


PANEL = {
    "nodes": {"A": [0, 0], "B": [0, 3], "C": [4, 3], "D": [4, 0]},
    "members": {name: {"type": "bar", "EA": 9e4} for name in ("AB", "BC", "CD", "AC", "BD")},
    "supports": {"A": "pin", "D": "pin"},
    "loads": [{"member": "BD", "lack_of_fit": "2 mm"}],
}
CANTILEVER = span(supports={"A": "fixed"})


def asked(data, *parts):
    return survey(template_of(data | {"parts": [{"marks": 6} | x for x in parts]})).asked


def test_a_drawing_asks_nothing_that_another_part_does(tmp_path):
    """The diagonals of the panel carry one force, and so do its posts."""
    parts = [{"draw": "axial"}, {"ask": "N(BD, B)"}, {"draw": "deflected", "marks": 3}]
    data = PANEL | {"parts": [{"marks": 6} | part for part in parts]}
    exam = write_exam(tmp_path, cantilever=as_toml(data))
    rows = read_csv(qgen.build(exam, count=1, out=tmp_path / "out", pdf=False) / "key.csv")
    *forces, movement = (row["quantity"] for row in rows)
    assert forces == ["N(AB)", "N(BC)", "N(BD, B)"] and movement.startswith("dx")


def test_a_diagram_whose_only_feature_is_asked_takes_its_middle():
    _, (middle,) = asked(CANTILEVER, {"ask": "M(AB, A)"}, {"draw": "moment"})
    assert float(qgen.solve(CANTILEVER)[middle]) == -10 * 3**2 / 2


def test_another_stage_may_ask_the_same():
    data = CANTILEVER | {"stages": {"more": {"loads": [{"node": "B", "Fy": -5}]}}}
    assert asked(data, {"ask": "M(AB, A)"}, {"draw": "moment", "stage": "more"})[1] == ["M(AB, A)"]


def test_a_drawing_with_nothing_left_to_ask_is_refused():
    parts = [{"ask": "V(AB, A)", "marks": 2}, {"draw": "shear", "marks": 2}]
    with pytest.raises(qgen.InputError, match=r"parts\[2\].* Move 'draw' into that part"):
        advice(CANTILEVER | {"parts": parts})


def test_an_author_who_asks_twice_is_warned():
    assert "asked in parts[1] as well" in advice(asking(PANEL, "N(BD)", "N(BD, D)"))
