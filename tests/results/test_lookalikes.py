import random
from dataclasses import replace

import pytest

from qgen.results.answer_arrays import answer_arrays
from qgen.results.key_index import near_pairs
from tests.results.classes import absent, item, lookalikes, marked_class, paper
from tests.results.simulation import joined, rates, sheet, simulated

SHORT = [
    {"1a": 56.456, "1b": 112.86, "1c": -241.12},
    {"1a": 42.876, "1b": 151.98, "1c": -97.314},
    {"1a": 71.208, "1b": 88.417, "1c": -163.55},
]


def propped(number, chance):
    """A degree that all share, a round load, two proportional items, and three that are not."""
    load, span = chance.randrange(10, 60, 5), chance.uniform(3, 9)
    spread, stiffness = chance.uniform(4, 20), chance.uniform(1, 4)
    prop = 3 * spread * span / 8 + 5 * load / 16
    moment = prop * span - spread * span**2 / 2 - load * span / 2
    turn = (spread * span**3 / 48 + load * span**2 / 32) / stiffness
    values = 1, load, prop, prop * 2**0.5, moment, turn, chance.uniform(5, 40)
    return {f"{number}{letter}": x for letter, x in zip("abcdefg", values, strict=True)}


def questions(count, variants=200):
    chance = random.Random(count)
    return [[propped(n + 1, chance) for _ in range(variants)] for n in range(count)]


def sheets(keys, answers):
    """Everyone is right, but for `answers`, which are by place in the class."""
    return [sheet(f"S{n}", own, answers.get(n, own)) for n, own in enumerate(keys)]


def found_in(papers):
    found = lookalikes(marked_class(papers))
    return {x.paper.student: [other.student for other in x.others] for x in found}


@pytest.mark.parametrize("slips", [{}, {"1b": 15.2}, {"1c": 97.3}])
def test_a_copy_of_three_items_in_a_class_of_three_from_someone_absent(slips):
    papers = sheets(SHORT, {0: SHORT[1] | slips})
    papers[1] = absent("S1", papers[1].items)
    assert found_in(papers) == {"S0": ["S1"]}


def test_a_swap_names_each_to_the_other():
    found = lookalikes(marked_class(sheets(SHORT, {0: SHORT[2], 2: SHORT[0]})))
    pairs = {(x.paper.student, x.swapped_with.student) for x in found}
    assert pairs == {("S0", "S2"), ("S2", "S0")}


def test_one_answer_is_never_enough():
    assert found_in(sheets(SHORT, {0: {"1a": SHORT[1]["1a"]}})) == {}


def test_answers_that_the_marking_explains_are_no_evidence():
    papers = sheets(SHORT, {0: SHORT[1]})
    outcomes = zip(papers[0].items, ("mistake", "follows", "follows"), strict=True)
    papers[0] = replace(papers[0], items=[x._replace(outcome=outcome) for x, outcome in outcomes])
    assert found_in(papers) == {}


def test_one_factor_carried_through_proportional_items_is_one_coincidence():
    keys = [{k: x * 1.031**n for k, x in SHORT[0].items()} for n in range(40)]
    assert found_in(sheets(keys, {0: keys[17]})) == {}


def test_items_in_proportion_on_the_other_papers_are_one_coincidence_too():
    keys = [SHORT[1], *({k: x * 1.031**n for k, x in SHORT[0].items()} for n in range(40))]
    assert found_in(sheets(keys, {0: keys[17]})) == {}


def test_keys_that_many_share_are_no_evidence():
    chance = random.Random(0)
    common = {"1a": 13.7, "1b": 4.63}, {"1a": 29.1, "1b": 1.87}
    keys = [common[n % 2] | {"1c": chance.uniform(1, 99)} for n in range(8)]
    assert found_in(sheets(keys, {0: common[1]})) == {}


def test_one_question_of_four_and_everyone_who_holds_it():
    variants = [list(each) for each in zip(*questions(4, 60), strict=True)]
    variants[9][2] = variants[5][2]
    keys = list(map(joined, variants))
    (found,) = lookalikes(marked_class(sheets(keys, {0: keys[0] | variants[5][2]})))
    assert (found.questions, found.whole) == (["3"], False)
    assert [other.student for other in found.others] == ["S5", "S9"]
    evidence = {x.own.label: (x.fits_own, x.fits_other) for x in found.comparisons}
    assert (evidence["3a"], evidence["3e"], len(evidence)) == ((True, True), (False, True), 7)


def test_where_every_variant_is_issued_a_misread_question_is_not_listed_but_a_sheet_is():
    chance, pools = random.Random(0), questions(4, 12)
    keys = [joined(chance.choice(pool) for pool in pools) for _ in range(2000)]
    misread = next(each for each in pools[0] if each["1g"] != keys[1]["1g"])
    found = found_in(sheets(keys, {0: keys[77], 1: keys[1] | misread}))
    assert list(found) == ["S0"] and "S77" in found["S0"]


def test_forces_that_take_few_values_need_a_deflection_to_bear_them_out():
    """A misread load gives someone else's forces too often."""
    chance = random.Random(0)
    forces = [{f"1{x}": chance.lognormvariate(3, 1) for x in "abcde"} for _ in range(400)]
    rest = [{x: chance.lognormvariate(3, 1) for x in ("1f", "2a")} for _ in range(600)]
    keys = [forces[n % 400] | each for n, each in enumerate(rest)]
    misread, copied = keys[0] | forces[300] | {"1f": 1234}, keys[301] | {"2a": keys[1]["2a"]}
    assert found_in(sheets(keys, {0: misread, 1: copied})) == {"S1": ["S301"]}


def test_shared_versions():
    papers = sheets(SHORT * 100, {0: SHORT[1]})
    papers = [replace(each, version="ABC"[n % 3]) for n, each in enumerate(papers)]
    (found,) = lookalikes(marked_class(papers))
    assert (found.paper.student, {other.version for other in found.others}) == ("S0", {"B"})


def test_answers_in_symbols():
    def written(student, keys, answers):
        common = {"key": None, "symbols": ["P", "L"]}
        return paper(
            student,
            [
                item(f"1{letter}", 2 * (key == typed), expression=key, typed=typed, **common)
                for letter, key, typed in zip("abc", keys, answers, strict=True)
            ],
        )

    one, two = ["5*P/16", "3*P*L/16", "7*P*L**3/768"], ["14*P/27", "5*P*L/27", "20*P*L**3/2187"]
    other = written("B", two, two)
    assert found_in([written("A", one, ["0.519P", "5PL/27", "20PL³/2187"]), other]) == {"A": ["B"]}
    assert found_in([written("A", one, ["P/2", "PL/(", "PL³/48"]), other]) == {}


def test_zeros_infinities_and_items_that_only_some_papers_have():
    keys = [SHORT[0] | {"1d": 0.0}, SHORT[1] | {"1d": 0.0, "2a": 3.0}, SHORT[2] | {"1d": 7.0}]
    answers = {0: keys[1], 2: {"1a": 0, "1b": float("inf"), "1c": 1e-300, "1d": 0}}
    assert found_in(sheets(keys, answers)) == {"S0": ["S1"]}


@pytest.mark.parametrize(("size", "classes"), [(3, 60), (40, 6), (600, 1)])
def test_simulated_copiers_are_found_and_honest_students_are_not(size, classes):
    listed, tried = rates(questions(4), size, classes, random.Random(size))
    assert listed["honest"] == 0
    assert listed["sheet"] + listed["slips"] == tried["sheet"] + tried["slips"]
    assert listed["question"] >= 0.7 * tried["question"] > 0


def test_the_index_offers_a_bounded_number_of_papers_for_each_sheet():
    marked = simulated(questions(1), 3000, random.Random(0), [])
    offered = {x for batch in near_pairs(answer_arrays(marked)) for x in zip(*batch, strict=True)}
    assert 0 < len(offered) < 3000 * 30
