"""What a figure shows as a joint must be one, unless the author says otherwise."""

import json

import pytest

import qgen
from qgen.document import maths
from qgen.exam.fitness import check_fit_for_a_paper
from qgen.explain.figures.pictures import problem_figure
from qgen.questions.variant import Variant
from tests.support.authors import advice, as_toml, span, template_of, words_of
from tests.support.figures import labels_of
from tests.support.helpers import run, write, write_exam

BEAM, BAR = {"type": "beam", "EI": 20000}, {"type": "bar", "EA": 50000}


def with_post(top, foot=(3, -3), **changes):
    return (
        span(
            nodes={"A": [0, 0], "B": [6, 0], "C": list(top), "D": list(foot)},
            members={"AB": BEAM, "CD": BEAM},
            supports={"A": "pin", "B": "roller", "D": "fixed"},
        )
        | changes
    )


def arch(**changes):
    return {"AB": BEAM | {"centre": [3, 0], "turn": "cw"}, "CD": BEAM} | changes


STAGED = span(
    stages={
        "propped": {
            "nodes": {"C": [3, 0], "D": [3, -3]},
            "members": {"CD": BEAM},
            "supports": {"D": "fixed"},
        }
    },
    parts=[{"ask": "Ry(B)", "marks": 2}, {"ask": "Ry(B)", "stage": "propped", "marks": 2}],
)
FALSE_JOINTS = {
    "a post": (with_post([3, 0]), "C lies on AB"),
    "a post a hair short": (with_post([3, -0.04]), "C lies on AB"),
    "a post under an arch": (with_post([3, 3], members=arch()), "C lies on AB"),
    "a rounded point of an arch": (with_post([5.12, 2.12], members=arch()), "C lies on AB"),
    "two names for a point": (with_post([6, 0]), "C and B are at the same point"),
    "a member given twice": (
        span(members={"AB": BEAM, "tie": BAR | {"ends": ["B", "A"]}}),
        "tie lies on top of AB",
    ),
    "an arc given twice": (
        span(members={"AB": arch()["AB"], "BA": arch()["AB"] | {"turn": "ccw"}}),
        "BA lies on top of AB",
    ),
    "a deck on the crown": (with_post([0, 3], (6, 3), members=arch()), "CD touches AB"),
    "a load at a crossing": (
        with_post([3, 2], loads=[{"member": "AB", "at": 3, "Fy": -10}]),
        "a load on AB acts where CD crosses it",
    ),
    "a cable over a mast": (
        span(
            nodes={"A": [0, 0], "B": [6, 0], "E": [0, 4], "C": [3, 2], "D": [5, 4], "F": [-2, 4]},
            members={"AB": BEAM, "BEF": BAR | {"type": "cable"}, "CD": BEAM},
            supports={"A": "fixed", "B": "roller", "D": "fixed", "E": "pin", "F": "pin"},
        ),
        "C lies on BEF .* pulley",
    ),
    "in a stage": (STAGED, "in the stage 'propped', C lies on AB"),
    "in symbols": (
        with_post(["a", 0], ("a", -3), symbols=["a"]),
        "C lies on AB",
    ),
    "in a grid": (
        with_post([3, 0], kind="grid", loads=[{"member": "AB", "wz": -10}])
        | {
            "members": {"AB": BEAM | {"GJ": 9000}, "CD": BEAM | {"GJ": 9000}},
            "supports": {"A": "fixed", "B": "pin", "D": "fixed"},
            "parts": [{"ask": "Rz(B)", "marks": 2}],
        },
        "C lies on AB",
    ),
}


@pytest.mark.parametrize("case", FALSE_JOINTS)
def test_it_solves_with_a_warning_but_is_not_issued(case, caplog):
    data, words = FALSE_JOINTS[case]
    qgen.solve(data)
    with pytest.raises(qgen.InputError, match=f"{words}.*passes = ") as refusal:
        check_fit_for_a_paper(template_of(data))
    assert str(refusal.value) in caplog.text


@pytest.mark.parametrize("case", [x for x in FALSE_JOINTS if x != "in a stage"])
def test_the_cure_that_is_offered_works_and_the_paper_says_so(case, caplog):
    data = FALSE_JOINTS[case][0]
    with pytest.raises(qgen.InputError) as refusal:
        check_fit_for_a_paper(template_of(data))
    names, _, member = str(refusal.value).rpartition("passes = ")[2].rstrip(".").partition(" to ")
    members = data["members"] | {member: data["members"][member] | {"passes": json.loads(names)}}
    words = words_of(data | {"members": members})
    assert any(x in words for x in ("without being joined", "not joined", "separate members"))
    qgen.solve(data | {"members": members})
    assert "passes" not in caplog.text


def test_the_loose_post_carries_nothing_and_the_joined_one_does():
    assert qgen.solve(with_post([3, 0]))["Ry(A)"] == 10 * 6 // 2
    joined = with_post([3, 0], members={"AC": BEAM, "CB": BEAM, "CD": BEAM})
    joined["loads"] = [{"member": name, "wy": -10} for name in ("AC", "CB")]
    assert qgen.solve(joined)["Ry(A)"] * 8 == 3 * 10 * 3
    assert advice(joined) == ""


def test_the_figure_labels_a_contact_that_is_meant():
    data = with_post([3, 0], members={"AB": BEAM | {"passes": "CD"}, "CD": BEAM})
    figure = problem_figure(Variant.picked(template_of(data), {}).structure)
    assert "not joined" in [maths.plain(label.content) for label in labels_of(figure)]


@pytest.mark.parametrize(
    "data",
    [
        with_post([3, -0.3]),
        with_post([3, 2]),
        with_post([3, -3], (3, -5), members=arch()),  # on the circle, but not on the arc
        with_post([8, 0], (8, -3)),  # on the line, but beyond the end
        span(members={"AB": arch()["AB"], "tie": BAR | {"ends": ["A", "B"]}}),
    ],
)
def test_what_is_plainly_apart_is_let_be(data, caplog):
    qgen.solve(data)
    assert advice(data) == caplog.text == ""


def test_a_crossing_with_an_arc_is_stated():
    assert "not joined where they cross" in words_of(with_post([3, 5], members=arch()))


def test_a_tie_beside_two_beams_needs_only_their_node_named():
    data = span(
        nodes={"A": [0, 0], "C": [3, 0], "B": [6, 0]},
        members={"AC": BEAM, "CB": BEAM, "AB": BAR | {"passes": "C"}},
        loads=[{"node": "C", "Fy": -10}],
    )
    assert "AC and AB are separate members" in words_of(data)


def test_a_misspelt_name_in_passes_is_refused():
    with pytest.raises(qgen.InputError, match=r"members.AB.passes: unknown node or member 'Z'"):
        advice(span(members={"AB": BEAM | {"passes": "Z"}}))


def test_one_faulty_layout_is_enough():
    layouts = {"plain": {}, "posted": STAGED["stages"]["propped"]}
    with pytest.raises(qgen.InputError, match=r"layouts.posted: C lies on AB"):
        advice(span(layouts=layouts))


def test_a_design_that_moves_a_node_onto_a_member():
    data = with_post([3, "h"], parameters={"h": {"value": -1, "unit": "m"}})
    data["loads"] = [{"node": "C", "Fx": 10}]
    data["parts"] = [{"find": "h", "such_that": "Rm(D) = 30 kN m", "marks": 3}]
    with pytest.raises(qgen.InputError, match="C lies on AB"):
        advice(data)


def test_a_mechanism_is_traced_to_the_loose_end(caplog):
    with pytest.raises(qgen.InputError, match="mechanism"):
        qgen.solve(with_post([3, 0], supports={"A": "pin", "B": "roller", "D": "pin"}))
    assert "C lies on AB" in caplog.text


def test_draws_that_touch_are_never_issued(tmp_path, caplog):
    data = with_post([3, "h"], loads=[{"member": "AB", "wy": "-w"}])
    data["parameters"] = {"h": {"choose": [-1, 0, 1]}, "w": {"from": 5, "to": 20, "step": 1}}
    exam = write_exam(tmp_path, cantilever=as_toml(data))
    out = qgen.build(exam, count=20, out=tmp_path / "out", pdf=False)
    papers = json.loads((out / "record.json").read_text(encoding="utf-8"))["papers"]
    assert {paper["questions"][0]["structure"]["nodes"]["C"][1] for paper in papers} == {-1, 1}
    assert "some draws are not issued, because in them C lies on AB" in caplog.text


def test_every_command_that_makes_a_paper_refuses_it(tmp_path):
    exam = write_exam(tmp_path, cantilever=as_toml(with_post([3, 0])))
    path = write(tmp_path / "post.toml", as_toml(with_post([3, 0])))
    for arguments in (["check", path], ["preview", path], ["build", exam, "--count", 1]):
        result = run(*arguments, cwd=tmp_path)
        assert result.returncode == 1 and "C lies on AB" in result.stderr
    assert not list(tmp_path.rglob("*.tex"))
