"""Every template's scheme, against the stiffness solver with the fault built in."""

import random
from functools import cache

import pytest

from qgen import InputError
from qgen.questions.template import built_in_names
from qgen.structure.quantities import MOVEMENTS, Quantity
from tests.support.examining import Examined, altered, by_stiffness
from tests.support.variants import fair_variants

IMPOSED = ("lack_of_fit", "kink", "temperature", "dx", "dy", "dz", "rot", "rotx", "roty")


@cache
def examined(name):
    return [Examined(variant) for variant in fair_variants(name, 4)]


def structures(name):
    """Each in numbers, with the place of each force and movement that is asked of it."""
    for asked in examined(name):
        places = {}
        for place, item in enumerate(asked.items):
            if isinstance(item.asked, Quantity) and not item.symbols:
                places.setdefault(item.case, []).append(place)
        yield from ((asked, case, own) for case, own in places.items())


def dislocations(case):
    """Each changes the redundants. A movement is then that by the virtual system released there."""
    structure = case.structure
    yield from ({"member": tie.name, "lack_of_fit": "SIZE"} for tie in structure.ties)
    for beam in structure.beams if not structure.is_grid else ():
        ends = (end for end in beam.ends if end not in beam.hinges)
        yield from ({"member": beam.name, "at": end, "kink": "SIZE"} for end in ends)
    for each in structure.restraints:
        if each.axis in ("x", "y", "z"):
            yield {"support": each.node, f"d{each.axis}": "SIZE"}


def with_load(case, load, size):
    own = {key: f"{size:.6g}" if value == "SIZE" else value for key, value in load.items()}
    return altered(case, lambda mapping: mapping["loads"].append(own))


def wrong_redundants(asked, case, places):
    """Answers that are right but for the redundants, which are out by up to 37%."""
    forces = [n for n in places if asked.items[n].asked.kind not in MOVEMENTS]
    for load in dislocations(case) if forces and case.solution.redundants else ():
        try:
            trial = with_load(case, load, 1e-5)
            most = max(abs(by_stiffness(asked.items[n], trial) / asked.keys[n] - 1) for n in forces)
            faulty = with_load(case, load, 0.37e-5 / max(most, 1e-9))
            if most > 1e-7 and not faulty.solution.slack:
                yield load, {n: by_stiffness(asked.items[n], faulty) for n in places}
        except InputError:  # a rigid beam cannot take up a movement along it
            continue


def check_follow_through(asked, case, places):
    tried = 0
    for load, answers in wrong_redundants(asked, case, places):
        moved = [n for n in places if asked.items[n].asked.kind in MOVEMENTS]
        if "member" not in load or "kink" in load:  # the joint itself is dislocated there
            node = load.get("support") or load["at"]
            answers = {
                n: x
                for n, x in answers.items()
                if not (n in moved and node in asked.items[n].asked.text)
            }
        said = asked(*(answers.get(n) for n in range(len(asked.keys))))
        lost = [n for n in answers if said[n] not in ("right", "follows")]
        assert len(lost) <= len(case.solution.redundants), (load, said)
        assert lost == [
            n for n in lost if n not in moved or not any(m < n for m in answers if m not in moved)
        ], (load, said)
        tried += "follows" in said
    return tried


@pytest.mark.parametrize("name", built_in_names())
def test_wrong_redundants_are_paid_for_once(name):
    for each in structures(name):
        check_follow_through(*each)


def rigid_ties(mapping):
    if any(each["type"] == "beam" for each in mapping["members"].values()):
        for each in mapping["members"].values():
            each |= {"EA": f"({each['EA']})*1e6"} if each["type"] != "beam" else {}


def one_ei(mapping):
    beams = [each for each in mapping["members"].values() if "EI" in each]
    for each in beams:
        each["EI"] = beams[0]["EI"]


def imposed_times(factor):
    def times(value):
        if isinstance(value, dict):
            return {face: times(each) for face, each in value.items()}
        return f"({value})*{factor}"

    def change(mapping):
        for load in mapping["loads"]:
            load |= {key: times(load[key]) for key in IMPOSED if key in load}

    return change


FAULTS = {
    "stretch": rigid_ties,
    "stiffness": one_ei,
    "dropped": imposed_times(0),
    "reversed": imposed_times(-1),
}


def check_mistakes(asked, case, places, kind):
    try:
        faulty = altered(case, FAULTS[kind])
        values = (
            {}
            if faulty.solution.slack or case.solution.slack
            else {n: by_stiffness(asked.items[n], faulty) for n in places}
        )
    except InputError:
        return 0
    telling = {
        n: x
        for n, x in values.items()
        if abs(x / asked.keys[n] - 1) > 0.03 and abs(x / asked.keys[n]) > 1e-3
    }
    for place, value in telling.items():
        alike = {kind, "sign"} if value == pytest.approx(-asked.keys[place], rel=0.01) else {kind}
        scheme = asked.issued.scheme.points[0]
        alike |= {
            x.kind for x in scheme.mistakes if x.values.get(place) == pytest.approx(value, rel=0.01)
        }
        assert asked.alone(place, value) in alike, (
            kind,
            place,
            value,
            asked.keys[place],
            asked.alone(place, value),
        )
    return len(telling)


@pytest.mark.parametrize("kind", FAULTS)
def test_each_mistake_is_named_wherever_it_shows(kind):
    assert (
        sum(check_mistakes(*x, kind) for name in built_in_names() for x in structures(name)) >= 20
    )


def test_numbers_that_come_from_nowhere_seldom_earn_anything():
    chance, shares = random.Random(0), []
    for asked in (each for name in built_in_names() for each in examined(name)):
        for _ in range(5 * (not any(item.symbols for item in asked.items))):
            factors = (chance.uniform(1.03, 3) ** chance.choice((1, -1)) for _ in asked.keys)
            shares += asked.shares(
                *(f"{x * y:.3g}" for x, y in zip(asked.keys, factors, strict=True))
            )
    assert sum(shares) / len(shares) < 0.03
