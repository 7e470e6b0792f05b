"""What every built-in template promises."""

from collections import Counter
from itertools import islice

import numpy as np
import pytest

from qgen.analysis.derived import cause_of, work_of
from qgen.authoring.checking import check
from qgen.exact.number import is_symbolic
from qgen.questions.fairness import fair_draws
from qgen.questions.template import built_in_names, load_template
from qgen.structure.derived import Flexibility, Stress
from qgen.structure.quantities import EXTREMES, MOVEMENTS, MemberQuantity, NodeQuantity
from tests.support.variants import fair_variants, items_of

every_template = pytest.mark.parametrize("name", built_in_names())
FIRST_FOUR = ["cable-stayed-beam", "arched-frame", "trussed-beam", "lack-of-fit-truss"]
CLASS = 40


def test_the_catalogue_spans_the_syllabus():
    files = [load_template(name).file for name in built_in_names()]
    assert len(files) >= 24
    assert all(file.title and file.topics for file in files)
    assert {file.difficulty for file in files} == {"introductory", "intermediate", "advanced"}


@every_template
def test_it_passes_check_with_no_warning(name, monkeypatch):
    monkeypatch.setattr("qgen.authoring.checking._typeset", lambda *_: None)  # see test_pages.py
    report = check(load_template(name), draws=160, seed=0)
    assert (report.faults, report.warnings) == ([], [])
    assert report.variants - 4 * report.standard_error > 10_000
    assert report.copying <= 0.1
    assert report.confirmed >= 40 and report.worst_difference < 1e-9


@every_template
def test_variants_are_varied_taut_and_believable(name):
    variants = fair_variants(name, CLASS)
    assert len({repr(variant.structure.nodes) for variant in variants}) > 10
    for variant in variants:
        assert sum(item.marks for item in items_of(variant)) == 25
        for case in (step.case for step in variant.steps if not step.case.symbols):
            solver = case.stiffness
            cables = [m for m in case.structure.members.values() if m.type == "cable"]
            assert all(solver.response.taut_tensions[cable] > 1 for cable in cables)
            assert solver.scales["translation"] < solver.size / 50


def rounded(x):
    return float(f"{float(x):.3e}")


def by_hand(work):
    """Rounds each factor, each term and the sum to four figures."""

    def term_by_hand(term):
        if hasattr(term, "integral"):
            return rounded(term.integral) / float(term.stiffness)
        if hasattr(term, "deformation"):
            side = -1 if term.effect == "movement" else 1
            return side * rounded(term.virtual) * rounded(term.deformation)
        forces = rounded(term.real) * rounded(term.virtual)
        if hasattr(term, "restraint"):
            return forces / float(term.restraint.stiffness)
        return forces * rounded(term.member.length) / float(term.member.EA)

    return rounded(sum(rounded(term_by_hand(term)) for term in work.terms))


def answer_by_hand(solution, asked):
    """None for what takes no arithmetic of this kind."""
    if isinstance(asked, Flexibility):
        return by_hand(work_of(solution, asked))
    if isinstance(asked, Stress):
        return answer_by_hand(solution, cause_of(solution, asked)) * float(asked.factor)
    if not isinstance(asked, NodeQuantity | MemberQuantity):
        return None
    matrix = [[by_hand(work) for work in each.coefficients] for each in solution.equations]
    gaps = [-by_hand(each.constant) for each in solution.equations]
    redundants = [rounded(x) for x in np.linalg.solve(matrix, gaps)] if gaps else []
    if asked.kind in MOVEMENTS:
        base, *factors = map(by_hand, solution.unit_load(asked).works)
    else:
        if asked.kind in EXTREMES:
            asked = MemberQuantity("", "M", asked.member, solution.peak(asked).station.distance)
        released, units = solution.superposition(asked)
        base, *factors = map(rounded, (released, *units))
    return base + sum(rounded(c * x) for c, x in zip(factors, redundants, strict=True))


@every_template
def test_a_student_who_keeps_four_figures_meets_the_tolerance(name):
    items = [item for variant in fair_variants(name, CLASS) for item in items_of(variant)]
    checked = 0
    for item in items:
        with item.case.in_numbers():
            if (answer := answer_by_hand(item.case.solution, item.asked)) is not None:
                written = float(f"{answer * float(item.factor):.2e}")
                assert written == pytest.approx(float(item.value), rel=0.01)
                checked += 1
    assert checked >= len(items) / 2
    assert all(item.symbols or not is_symbolic(item.value) for item in items)


def topology(structure):
    members = structure.members.values()
    return tuple((m.type, m.ends, repr(getattr(m.shape, "sweep", None))) for m in members)


def effort(variant):
    """The terms of virtual work in the whole solution."""
    solution, (*_, last) = variant.solution, items_of(variant)
    equations = [*solution.equations, solution.unit_load(last.asked)]
    return sum(len(work.terms) for equation in equations for work in equation.works)


@pytest.mark.parametrize("name", FIRST_FOUR)
def test_layouts_have_the_same_items_and_similar_effort(name):
    layouts = load_template(name).layouts
    examples = [next(fair_draws(layout, "tests")) for layout in layouts]
    assert len({topology(each.structure) for each in examples}) == len(layouts) >= 2
    assert len({tuple((i.label, i.marks) for i in items_of(each)) for each in examples}) == 1
    efforts = [effort(each) for each in examples]
    assert max(efforts) <= 1.6 * min(efforts)


def test_students_get_each_layout_about_equally():
    template = load_template("trussed-beam")
    firsts = Counter(next(fair_draws(template, str(n))).template.layout for n in range(100))
    assert firsts.keys() == {"king-post", "queen-post"} and min(firsts.values()) >= 35


@pytest.mark.parametrize("name", FIRST_FOUR)
def test_a_seed_always_gives_the_same_variants(name):
    again = islice(fair_draws(load_template(name), "tests"), 5)
    assert [each.picks for each in again] == [each.picks for each in fair_variants(name, CLASS)[:5]]
