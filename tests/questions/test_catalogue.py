"""What every built-in template promises."""

from itertools import islice

import numpy as np
import pytest

from benchmarks.catalogue import copied_share, count_fair_variants
from qgen.questions.fairness import fair_draws
from qgen.questions.survey import survey
from qgen.questions.template import built_in_names, load_template
from qgen.structure.quantities import FAMILIES, MOVEMENTS
from tests.support.variants import fair_variants, items_of

pytestmark = pytest.mark.parametrize("name", built_in_names())
CLASS = 120


def test_it_is_a_25_mark_question_for_four_figure_working(name):
    assert sum(item.marks for item in items_of(fair_variants(name, CLASS)[0])) == 25
    assert survey(load_template(name)).figures == 4


def test_it_has_at_least_10_000_fair_variants(name):
    estimate, standard_error = count_fair_variants(load_template(name), draws=200)
    assert estimate - 4 * standard_error > 10_000


def test_geometry_loads_and_stiffness_all_vary(name):
    structures = [variant.structure for variant in fair_variants(name, CLASS)]
    assert len({str(each.nodes) for each in structures}) > 30
    assert len({str([(m.EI, m.EA) for m in each.members.values()]) for each in structures}) > 30
    assert len({str(each.loads[0].force) for each in structures}) > 8


def test_variants_are_confirmed_taut_and_believable(name):
    for variant in fair_variants(name, CLASS):
        items, check = items_of(variant), variant.stiffness
        variant.confirm(item.quantity for item in items)
        cables = [m for m in variant.structure.members.values() if m.type == "cable"]
        assert all(check.response.taut_tensions[cable] > 1 for cable in cables)
        assert check.scales["translation"] < check.size / 80
        for item in items:
            greatest = check.scales[FAMILIES[item.quantity.kind]]
            assert abs(check.value(item.quantity)) > 0.019 * greatest


def test_copying_earns_at_most_a_tenth(name):
    assert copied_share(fair_variants(name, CLASS)) <= 0.1


def rounded(x):
    return float(f"{float(x):.3e}")


def by_hand(work):
    """Rounds each factor, each term and the sum to four figures."""

    def term_by_hand(term):
        if hasattr(term, "integral"):
            return rounded(term.integral) / float(term.stiffness)
        if hasattr(term, "deformation"):
            return rounded(term.virtual) * rounded(term.deformation)
        forces = rounded(term.real) * rounded(term.virtual)
        return forces * rounded(term.member.length) / float(term.member.EA)

    return rounded(sum(rounded(term_by_hand(term)) for term in work.terms))


def test_a_student_who_keeps_four_figures_meets_the_tolerance(name):
    for variant in fair_variants(name, CLASS):
        solution = variant.solution
        matrix = [[by_hand(work) for work in each.coefficients] for each in solution.equations]
        gaps = [-by_hand(each.constant) for each in solution.equations]
        redundants = [rounded(x) for x in np.linalg.solve(matrix, gaps)]
        for quantity in (item.quantity for item in items_of(variant)):
            if quantity.kind in MOVEMENTS:
                equation = solution.unit_load(quantity)
                base, *factors = map(by_hand, (equation.constant, *equation.coefficients))
            else:
                released, units = solution.superposition(quantity)
                base, *factors = map(rounded, (released, *units))
            answer = base + sum(rounded(c * x) for c, x in zip(factors, redundants, strict=True))
            assert float(f"{answer:.2e}") == pytest.approx(
                variant.stiffness.value(quantity), rel=0.01
            )


def test_a_seed_always_gives_the_same_variants(name):
    again = islice(fair_draws(load_template(name), "tests"), 5)
    assert [each.picks for each in again] == [each.picks for each in fair_variants(name, CLASS)[:5]]
