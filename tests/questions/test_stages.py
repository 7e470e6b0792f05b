"""Stages, layouts, values carried between parts, and plots."""

import pytest
from sympy import Rational

import qgen
from qgen.document import blocks, maths
from qgen.document.drawing import Label
from qgen.questions.plots import plotted
from qgen.questions.schema import TemplateFile
from qgen.questions.template import Template
from tests.support.helpers import beam, reference
from tests.support.printed import all_text, spelled
from tests.support.variants import asking, documents_of, items_of

STAGES = {
    "bare": {"remove": "BC"},
    "sprung": {"after": "bare", "supports": {"B": {"y": 375}}},
    "unloaded": {"keep_loads": False, "loads": [{"member": "BC", "lack_of_fit": "-6.7 mm"}]},
}
STAGED = reference("stayed-cantilever", stages=STAGES)
SPAN = beam({"A": 0, "B": 4}, {"A": "pin", "B": "roller"}, [{"member": "AB", "wy": "-w"}])


def test_each_stage_is_its_own_structure():
    solution = qgen.solve(STAGED)
    assert solution["N(BC)"] == Rational(400, 67)
    assert solution["dy(B) @ bare"] == Rational(-1, 60)
    assert solution["Ry(B) @ sprung"] == Rational(25, 8)  # the spring is as stiff as the beam
    assert solution["N(BC) @ unloaded"] == Rational(12, 5)


def test_the_paper_says_what_changes():
    parts = [
        {"ask": "Ry(A)", "stage": stage} for stage in (None, "bare", "sprung", "unloaded", None)
    ]
    text = all_text(documents_of(asking(STAGED, *parts))[0])
    story = [
        "(a) Find",
        "Cable BC is now removed.",
        "(b) Find",
        "A spring of stiffness 375 kN/m holds B vertically.",
        "(c) Find",
        "Return to the structure of part (a). The loads are taken off.",
        "Cable BC was made 6.7 mm too short.",
        "(d) Find",
        "Return to the structure and loads of part (a).",
        "(e) Find",
    ]
    for line in story:
        assert line in text
        text = text.partition(line)[2]


@pytest.mark.parametrize(
    ("stages", "complaint"),
    [
        ({"x": {"remove": "XY"}}, "stages.x: remove: unknown member or support 'XY'"),
        ({"x": {"after": "y"}, "y": {"after": "x"}}, "circle"),
        ({"x": {"remove": "A"}}, "in the stage 'x': .*mechanism"),
        ({"x": {"remve": "A"}}, "Did you mean 'remove'"),
    ],
)
def test_a_faulty_stage(stages, complaint):
    with pytest.raises(qgen.InputError, match=complaint):
        asking(STAGED | {"stages": stages}, {"ask": "Ry(A)", "stage": "x"}).steps  # noqa: B018


@pytest.mark.parametrize("declared", [{"parameters": {"w": 5}}, {"symbols": ["w"]}])
def test_later_parts_use_the_value_found_but_the_paper_never_shows_it(declared):
    stages = {"propped": {"supports": {"A": "fixed"}}}
    variant = asking(
        SPAN | declared | {"stages": stages, "text": "It carries {{w}}."},
        {"find": "w", "such_that": "Mmax(AB) = 74"},
        {"ask": "Ry(B)"},
        {"ask": "Ry(B)", "stage": "propped"},
    )
    assert [(float(i.value), i.unit) for i in items_of(variant)] == [
        (37, "kN/m"),
        (74, "kN"),
        (55.5, "kN"),
    ]
    paper, _ = documents_of(variant)
    drawings = [p.drawing for b in paper.blocks if isinstance(b, blocks.Figure) for p in b.panels]
    labels = [maths.plain(s.content) for d in drawings for s in d.shapes if isinstance(s, Label)]
    assert labels.count("w") == 2
    assert "37" not in all_text(paper) + " ".join(labels)
    assert "It carries w." in all_text(paper)
    assert all_text(paper).count("Use the value of w that you found.") == 2


def test_parts_before_a_design_use_the_given_value():
    parts = [{"ask": "Ry(B)"}, {"find": "w", "such_that": "dy(AB, 2) = -5 mm"}, {"ask": "Ry(B)"}]
    variant = asking(SPAN | {"parameters": {"w": 5}}, *parts)
    assert [float(item.value) for item in items_of(variant)] == [10, 12, 24]
    text = all_text(documents_of(variant)[0])
    assert "In the next part, w is to be chosen. It now carries w downwards along AB." in text
    assert "for which the vertical deflection of AB at 2 m from A is 5 mm (downwards)." in text


def test_a_condition_is_printed_in_the_signs_of_the_paper():
    condition = "2*dy(AB, 2) - rot(A)*(1 m) = -1 cm"
    variant = asking(SPAN | {"parameters": {"w": 5}}, {"find": "w", "such_that": condition})
    text = all_text(documents_of(variant)[0]).replace(" ", "")
    assert "−2Δ_v,AB(2)−φ_A×1000mm=−10mm" in text and "(downwardspositive)" in text


def test_the_solution_gives_each_root_and_why_one_is_kept():
    variant = asking(reference("stayed-span"), {"find": "EA", "such_that": "Mmax(AD) = -M(AD, D)"})
    text = all_text(documents_of(variant)[1])
    assert "EA=−14 688.9 kN or EA=179 260 kN" in text and "EA=−14 688.9 kN is not positive" in text


def test_a_paper_that_asks_for_steps_fixes_the_redundant():
    variant = asking(
        reference("stayed-cantilever"), {"ask": ["flexibility(1, 0)", "unit(M(AD, A))"]}
    )
    paper, _ = documents_of(variant)
    assert "Cut cable BC and call its tension α" in all_text(paper)
    assert [spelled(b.after) for b in paper.blocks if isinstance(b, blocks.AnswerBox)] == [
        "mm, sense of the redundant positive",
        "kN m/kN, sagging positive",
    ]
    assert [float(item.value) for item in items_of(variant)] == pytest.approx([-50 / 3, 4])


def test_an_answer_as_a_multiple_of_the_reciprocal_of_ei():
    data = beam({"A": 0, "B": 3}, {"A": "fixed"}, [{"node": "B", "Fy": -10}], AB={"EI": "2*EI"})
    items = items_of(asking(data | {"symbols": ["EI"]}, {"ask": ["dy(B)", "rot(B)", "Ry(A)"]}))
    assert [(float(i.value), i.unit, i.over) for i in items] == [
        (45, "kN m^3", "EI"),
        (-22.5, "kN m^2", "EI"),
        (10, "kN", ""),
    ]


def test_layouts_must_carry_equal_marks():
    layouts = {"a": {}, "b": {"parts": [{"ask": "Ry(A)", "marks": 3}]}}
    file = TemplateFile.read(STAGED | {"layouts": layouts, "parts": [{"ask": "Ry(A)", "marks": 2}]})
    with pytest.raises(qgen.InputError, match=r"unequal marks \(a has 2, b has 3\)"):
        Template("", file).layouts  # noqa: B018


def test_a_value_that_is_set_holds_in_every_layout():
    layouts = {"light": {}, "heavy": {"parameters": {"w": 50}}}
    data = SPAN | {"parameters": {"w": 5}, "layouts": layouts}
    assert {qgen.solve(data, seed=n)["Ry(A)"] for n in range(8)} == {10, 100}
    assert {qgen.solve(data, seed=n, values={"w": 7})["Ry(A)"] for n in range(8)} == {14}


def plot_of(data, **plot):
    (step,) = asking(data, {"ask": "Ry(A)", "plot": plot}).steps
    return plotted(step.case, step.table.plot)


def test_a_plot_against_a_stiffness_ratio():
    plot = plot_of(reference("stayed-span"), of="N(CD)", against="EA", ratio="EA/12000")
    assert plot.logarithmic and plot.own == (4, 10) and len(plot.points) > 20
    assert [y for _, y in plot.points] == pytest.approx(
        [12.5 * x / (x + 1) for x, _ in plot.points]
    )


@pytest.mark.parametrize("route", [["AB", "BC"], ["BC", "AB"]])
def test_a_plot_of_the_deflection_under_a_moving_load(route):
    data = beam({"A": 0, "B": 3, "C": 8}, {"A": "pin", "C": "roller"}, [{"node": "B", "Fy": -99}])
    plot = plot_of(data, of="dy", moving=12, along=route)
    expected = [1000 * 12 * x**2 * (8 - x) ** 2 / (3 * 8000 * 8) for x, _ in plot.points]
    assert [y for _, y in plot.points] == pytest.approx(expected)
    assert [name for _, name in plot.nodes] == list("ABC" if route[0] == "AB" else "CBA")


def test_the_redundant_gives_up_its_letter_to_a_symbol_of_the_authors():
    data = beam({"A": 0, "B": 4}, {"A": "fixed", "B": "roller"}, [{"member": "AB", "wy": "-alpha"}])
    text = all_text(documents_of(asking(data | {"symbols": ["alpha"]}, {"ask": "Ry(B)"}))[1])
    assert "call it X." in text and "R_B=X= (3α)/(2)" in text


def test_a_requirement_can_limit_a_designed_symbol():
    data = SPAN | {
        "symbols": ["w"],
        "parameters": {"M": {"choose": [10, 20, 40]}},
        "require": "7 < w < 15",
        "parts": [{"find": "w", "such_that": "Mmax(AB) = M", "marks": 1}],
    }
    assert {qgen.solve(data, seed=n)["w"] for n in range(6)} == {10}


def test_a_sketch_is_not_marked_by_a_movement_that_the_question_gives():
    loads = [{"node": "B", "Fy": -20}, {"support": "C", "dy": -0.005}]
    data = beam({"A": 0, "B": 3, "C": 6}, {"A": "fixed", "C": "roller"}, loads)
    assert [item.asked.text for item in items_of(asking(data, {"draw": "deflected"}))] == ["dy(B)"]


def test_a_member_that_runs_leftwards_is_not_asked_for_a_sagging_moment_as_hogging():
    data = beam({"A": 4, "B": 0}, {"A": "pin", "B": "roller"}, [{"member": "AB", "wy": -3}])
    text = all_text(documents_of(asking(data, {"ask": "Mmin(AB)"}))[0])
    assert "least signed bending moment in AB" in text and "sagging" not in text
