import random
from dataclasses import replace
from fractions import Fraction
from statistics import correlation

import pytest

from qgen.results import class_statistics
from qgen.results.item_statistics import item_statistics
from tests.results.classes import absent, item, marked_class, paper, scored

ROWS = [2, 2, 2], [2, 2, 0], [2, 0, 0], [0, 0, 0]


def statistics_of(papers):
    return item_statistics(marked_class(papers))


def test_facility_and_discrimination_worked_by_hand():
    """For 1a, x = 1, 1, 1, 0 and the rest are 2, 1, 0, 0: r = (3/4) / √(3/4 × 11/4)."""
    found = statistics_of(scored(*ROWS))
    assert [each.facility for each in found] == [0.75, 0.5, 0.25]
    expected = (3 / 11) ** 0.5, 0.5**0.5, (3 / 11) ** 0.5
    assert [each.discrimination for each in found] == pytest.approx(expected)


def test_discrimination_is_the_correlation_with_the_total_less_the_item():
    chance, worths = random.Random(0), (1, 4, 7, 12)
    rows = [[chance.randint(0, worth) for worth in worths] for _ in range(40)]
    papers = [
        paper(str(n), [item(f"{k}a", row[k], worths[k]) for k in range(4)])
        for n, row in enumerate(rows)
    ]
    for k, found in enumerate(statistics_of(papers)):
        expected = correlation([row[k] for row in rows], [sum(row) - row[k] for row in rows])
        assert found.discrimination == pytest.approx(expected)


def test_absence_and_adjustments_change_no_item():
    papers = scored(*ROWS)
    others = [
        replace(papers[0], adjustment=Fraction(-5)),
        *papers[1:],
        absent("X", papers[0].items),
    ]
    assert statistics_of(others) == statistics_of(papers)


def test_an_unreadable_answer_is_not_a_zero_in_its_item_or_in_the_rest():
    first, second, _ = statistics_of(scored([2, None, 2], [1, 1, 1], [0, 0, 0]))
    assert (second.marked, second.facility, second.outcomes["unreadable"]) == (2, 0.25, 1)
    assert first.discrimination == pytest.approx(1)


@pytest.mark.parametrize(
    "rows",
    [
        ([2, 2], [0, 0]),
        ([2, 2], [2, 1], [2, 0]),
        ([2, 1], [1, 1], [0, 1]),
        ([2], [1], [0]),
        (["0.1", "0.3"], ["0.7", "0.3"], ["1.9", "0.3"]),
    ],
    ids=["two students", "all alike", "the rest alike", "one item", "alike but for rounding"],
)
def test_discrimination_can_be_undefined(rows):
    assert statistics_of(scored(*rows))[0].discrimination is None


def test_a_dropped_item_has_no_figures_and_no_flag():
    papers = [paper(str(n), [item(marks=None, out_of=0, outcome="dropped")]) for n in range(12)]
    (found,) = statistics_of(papers)
    assert (found.facility, found.discrimination, found.flags) == (None, None, [])


@pytest.mark.parametrize(
    ("faulty", "words"),
    [
        (lambda n: item("2a", 0), "Hardly anyone"),
        (lambda n: item("2a", 0, outcome="blank"), "left it blank"),
        (lambda n: item("2a", 1, outcome="mistake", mistake="sign"), "Wrong sign"),
        (lambda n: item("2a", None if n % 3 else 2), "could not be read"),
        (lambda n: item("2a", 2 - n % 3), "Stronger students did worse"),
    ],
)
def test_a_faulty_item_is_flagged_but_not_in_a_tiny_class(faulty, words):
    papers = [
        paper(str(n), [item("1a", n % 3), item("1b", n % 3), item("1c", n % 3), faulty(n)])
        for n in range(30)
    ]
    *sound, found = statistics_of(papers)
    assert len(found.flags) == 1 and words in found.flags[0]
    assert not any(each.flags for each in sound + statistics_of(papers[:6]))


def test_the_spread_of_totals():
    papers = scored([0], [3], ["2.99"], [10], out_of=10)
    papers += absent("X", papers[0].items), paper("Y", [item(marks=9, out_of=10)], adjustment=2)
    spread = class_statistics.spread(papers)
    assert spread.bands == [1, 0, 1, 1, 0, 0, 0, 0, 0, 2]
    assert (spread.mean, spread.median) == pytest.approx((0.5398, 0.3))
    assert (spread.lowest, spread.highest, spread.out_of) == (0, 1.1, 10)
    assert class_statistics.spread(scored([0], [1], [2])).deviation == 0.5


def test_mistakes_are_ranked_by_students_and_follow_through_is_summed():
    def slip(label, kind):
        return item(label, "0.5", outcome="mistake", mistake=kind)

    papers = [
        paper("A", [slip("1a", "unit"), slip("1b", "unit"), slip("1c", "unit")]),
        paper("B", [slip("1a", "sign"), item("1b", 1, outcome="follows"), item("1c")]),
        paper("C", [slip("1a", "sign"), item("1b", outcome="follows"), item("1c")]),
    ]
    found = [(k, x.students, x.lost) for k, x in class_statistics.commonest_mistakes(papers)]
    assert found == [("sign", 2, 3), ("unit", 1, 4.5)]
    follows = class_statistics.follow_through(papers)
    assert (follows.students, follows.earned, follows.labels) == (2, 3, {"1b": 2})
