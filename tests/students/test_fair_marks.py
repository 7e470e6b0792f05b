"""The benchmark of fair marks: its students on whole questions, and its verdicts."""

import random
from dataclasses import replace

import pytest

from benchmarks.fairness.diagnoses import is_true
from benchmarks.fairness.records import issued_question
from benchmarks.fairness.report import Report
from benchmarks.fairness.sheets import ALL_KINDS, Sheet, SimulatedClass
from benchmarks.fairness.sitting import Outcome, Script, Sitting, sit
from benchmarks.students import slips
from benchmarks.students.diagrams import END, START
from benchmarks.students.opportunities import Opportunities
from benchmarks.students.student import Student


def simulated(folder, template, steps=False):
    return SimulatedClass(issued_question(folder, template, steps=steps, seed=0, count=2), "test")


def values(question, slip):
    return [answer.value for answer in Student(question, slip, exact=True).answers()]


def test_a_later_stage_uses_an_earlier_sum_slip_and_all(tmp_path):
    """The deflection of the cantilever is the gap that the prop must close."""
    question = simulated(tmp_path, "balcony-beam").question(0)
    *_, drop, prop = values(question, slips.Slip())
    slip, *_ = Opportunities(question).slips("movement-term", random.Random(0))
    *_, wrong_drop, wrong_prop = values(question, slip)
    assert wrong_drop != pytest.approx(drop, rel=0.01)
    assert wrong_prop / prop == pytest.approx(wrong_drop / drop)


def test_a_misread_load_is_carried_into_a_design(tmp_path):
    question = simulated(tmp_path, "warmed-truss").question(0)
    load = question.load_parameters["P"].value
    right, wrong = (values(question, slips.Misread("P", load, n * load)) for n in (1, 2))
    assert [a / b for a, b in zip(wrong, right, strict=True)] == pytest.approx([2, 1, 1, 2])


def test_a_wrong_movement_of_a_mechanism_is_carried_into_its_force(tmp_path):
    question = simulated(tmp_path, "truss-mechanisms", steps=True).question(0)
    names = [str(box.quantity) for box in question.boxes]
    bar = tuple(slips.Ordinate("EF", 0, "N", end) for end in (START, END))
    doubled = slips.WrongOrdinate("the unit load for dy(B)", "", bar, 2)
    right, wrong = (
        dict(zip(names, values(question, slip), strict=True)) for slip in (slips.Slip(), doubled)
    )
    work = question.load_parameters["P"].value * right["unit(N(EF), dy(B))"]
    assert wrong["N(EF)"] == pytest.approx(right["N(EF)"] + work)


def test_a_name_is_true_only_of_the_same_mistake(tmp_path):
    students = simulated(tmp_path, "tied-arch")
    slip = slips.WrongLoads(("Fy = -P on node B",), -1)
    sheet = Sheet("reversed", 0, {}, "", slip, "reversed")
    negated, other = {"read_as": "-12.3", "key": "12.34"}, {"read_as": "-12.7", "key": "12.34"}
    assert is_true("reversed", [other], sheet, students)
    assert is_true("sign", [negated], sheet, students)
    assert not is_true("sign", [negated, other], sheet, students)
    assert not is_true("stretch", [other], sheet, students)
    line = slips.Line(frozenset({"unit N(AC)"}), "N in AC")
    for factor, same in ((0, True), (0.001, False)):
        sheet = Sheet("gap-term", 0, {}, "", slips.WrongTerm(line, factor), "gap-term")
        assert is_true("stretch", [other], sheet, students) is same


def test_a_sign_in_symbols_is_true_only_if_the_whole_answer_is_negated(tmp_path):
    students = simulated(tmp_path, "curved-bar")
    loads = ("Fx = q*P on node C", "Fy = -p*P on node C")
    row = {"item": "1b", "read_as": "P*L^3/EI", "key": "-P*L^3/EI"}
    for reversed_loads, is_negated in ((loads, True), (loads[:1], False)):
        sheet = Sheet("reversed", 0, {}, "", slips.WrongLoads(reversed_loads, -1), "reversed")
        assert is_true("sign", [row], sheet, students) is is_negated


@pytest.mark.parametrize("kind", ["resultant", "unit-ordinate"])
def test_a_slip_on_an_arc_is_traced_into_the_stage_that_reuses_it(tmp_path, kind):
    scripts = sit(Sitting("balcony-beam", False, [kind], 5, 0, tmp_path, False)).scripts
    assert scripts and all(0.5 <= script.share < 1 for script in scripts)


@pytest.mark.parametrize(("template", "steps"), [("curved-bar", True), ("spring-support", False)])
def test_a_faultless_student_earns_full_marks_from_qgen(tmp_path, template, steps):
    sitting = Sitting(template, steps, ["faultless", "every-sign"], 2, 0, tmp_path, False)
    shares = [script.share for script in sit(sitting).scripts]
    assert shares[:2] == [1, 1] and max(shares[2:]) < 1
    assert [script.share for script in sit(sitting).scripts] == shares


@pytest.mark.parametrize(
    ("mode", "kind", "meets", "misses"),
    [
        ("finals", "faultless", [100], [100, 99]),
        ("finals", "dropped", [30, 70], [30, 69]),
        ("finals", "dropped", [30, 100], [29, 100]),
        ("steps", "dropped", [50, 90], [50, 89]),
        ("steps", "dropped", [50, 100], [49, 100]),
        ("finals", "neighbour", [10, 0], [11, 0]),
        ("finals", "stray", [3, 3], [3, 4]),
        ("finals", "stray", [6, 0, 0], [7, 0, 0]),
    ],
)
def test_each_target_can_be_missed(tmp_path, mode, kind, meets, misses):
    def missed(marks_by_template):
        scripts = [script(f"t{n}", kind, marks) for n, marks in enumerate(marks_by_template)]
        return report(tmp_path, mode, scripts).missed()

    assert (len(missed(meets)), len(missed(misses))) == (0, 1)


def test_one_false_diagnosis_in_a_hundred_is_too_many(tmp_path):
    true = replace(script("t", "dropped", 80), diagnoses={"dropped": True})
    false = replace(true, diagnoses={"misread": False})
    assert not report(tmp_path, "finals", [false, *[true] * 100]).missed()
    assert report(tmp_path, "finals", [false, *[true] * 99]).missed()


def script(template, kind, marks):
    rows = [{"marks": str(marks), "out_of": "100"}]
    return Script(template, "S001", Sheet(kind, 0, {}, ""), rows, [], {})


def report(folder, mode, scripts):
    sitting = Sitting("t", mode == "steps", ALL_KINDS, 2, 0, folder, False)
    return Report(mode, [Outcome(sitting, scripts, {}, 0)], ALL_KINDS)
