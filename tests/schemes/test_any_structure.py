"""The scheme of a structure that no template has, against the stiffness solver."""

import random

import pytest

from qgen import InputError
from qgen.exam.entries import issued_variant
from qgen.solving import solved_variant
from tests.support.examining import Examined, altered, by_stiffness
from tests.support.helpers import ANSWERS, reference
from tests.support.random_structures import (
    every_quantity,
    random_grid,
    random_structure,
    random_truss,
)
from tests.support.variants import asking


def shares_without_the_last_load(data, chance):
    """None if the structure cannot stand, is too large to trace, or hardly feels that load."""
    try:
        solved = solved_variant(data, 0, {})
        texts = chance.sample(every_quantity(solved.structure), 6)
        variant = asking(data, *({"ask": text} for text in texts))
        issued_variant(variant, 1, 0)
    except InputError:
        return None
    asked = Examined(variant)
    if len(solved.solution.redundants) > 4 or len(data["loads"]) < 2:
        return None
    without = altered(asked.items[0].case, lambda mapping: mapping["loads"].pop())
    answers = [round(by_stiffness(item, without), 9) for item in asked.items]
    pairs = zip(answers, asked.keys, strict=True)
    changed = sum(bool(answer) and abs(answer - key) > 0.02 * abs(key) for answer, key in pairs)
    return asked.shares(*answers) if changed >= 2 else None


@pytest.mark.parametrize("make", [random_structure, random_truss, random_grid])
def test_a_load_left_out_of_a_random_structure_is_charged_once(make):
    chances = map(random.Random, range(40))
    sheets = [shares_without_the_last_load(make(chance), chance) for chance in chances]
    marked = [sorted(shares) for shares in sheets if shares]
    assert len(marked) >= 5
    assert all(shares[1:] == [1] * 5 for shares in marked)
    assert sum(shares[0] < 1 for shares in marked) > len(marked) / 2


@pytest.mark.parametrize("name", ANSWERS)
def test_every_reference_problem_has_a_scheme_with_its_slips(name):
    parts = ({"ask": text} for text in ANSWERS[name]["ask"])
    scheme = Examined(asking(reference(name), *parts)).issued.scheme
    assert all(point.whole_slips.fixed for point in scheme.points)
