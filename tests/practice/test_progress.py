import pytest

from qgen.practice.progress import Offer, standings, suggestion

OFFERS = [
    Offer("hard-arch", "Hard arch", ["arches", "frames"], "advanced"),
    Offer("beam", "Beam", ["beams"], "introductory"),
    Offer("other-beam", "Other beam", ["beams"], "introductory"),
    Offer("arch", "Arch", ["arches"], "introductory"),
]


@pytest.mark.parametrize(
    "scores, name",
    [
        ({}, "beam"),
        ({"beam": [0.5]}, "beam"),
        ({"beam": [1]}, "arch"),
        ({"beam": [0, 0, 1, 1, 1]}, "arch"),
        ({"hard-arch": [0.1]}, "arch"),
        ({"hard-arch": [0.6]}, "hard-arch"),
        ({"hard-arch": [1], "beam": [1], "other-beam": [0.9], "arch": [1]}, "other-beam"),
        ({"withdrawn": [0]}, "beam"),
    ],
)
def test_what_to_try_next(scores, name):
    assert suggestion(OFFERS, scores).offer.name == name


def test_a_topic_averages_the_templates_tried():
    assert standings(OFFERS, {"arch": [1, 0.5], "hard-arch": [0.25]}) == [
        ("beams", 2, 0, None),
        ("arches", 2, 2, 0.5),
        ("frames", 1, 1, 0.25),
    ]
