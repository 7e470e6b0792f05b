"""How a student is doing by topic, and what to try next."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

from qgen.document.blocks import prose, spelled
from qgen.questions.template import Template

SECURE = 0.8
_RECENT = 3
_LEVELS = {"introductory": 0, "intermediate": 1, "advanced": 2}


class Offer(NamedTuple):
    """A template on offer."""

    name: str
    title: str
    topics: Sequence[str]
    difficulty: str

    @staticmethod
    def of(name: str, template: Template) -> Offer:
        file = template.file
        topics = list(dict.fromkeys(map(_topic, file.topics)))
        return Offer(name, spelled(prose(file.title)) or name, topics, file.difficulty or "")


class Standing(NamedTuple):
    topic: str
    offered: int
    tried: int
    share: float | None
    """Of the marks, on average over the templates tried."""


class Suggestion(NamedTuple):
    offer: Offer
    reason: str


Scores = Mapping[str, Sequence[float]]
"""By template, the share of the marks in each attempt, the latest last."""


def by_topic(offers: Sequence[Offer]) -> dict[str, list[Offer]]:
    """The easiest first, both within a topic and among them."""
    topics: dict[str, list[Offer]] = defaultdict(list)
    for offer in sorted(offers, key=_level):
        for topic in offer.topics or ["other"]:
            topics[topic].append(offer)
    return dict(topics)


def standings(offers: Sequence[Offer], scores: Scores) -> list[Standing]:
    found = []
    for topic, own in by_topic(offers).items():
        shares = [_recent(scores[each.name]) for each in own if scores.get(each.name)]
        found.append(Standing(topic, len(own), len(shares), fmean(shares) if shares else None))
    return found


def suggestion(offers: Sequence[Offer], scores: Scores) -> Suggestion | None:
    """The weakest question again, or an easier one like it; then new ground, the easiest first."""
    shares = {each.name: _recent(scores[each.name]) for each in offers if scores.get(each.name)}
    untried = sorted((each for each in offers if each.name not in shares), key=_level)
    weakest = min(
        (x for x in offers if x.name in shares), key=lambda x: shares[x.name], default=None
    )
    if weakest and (share := shares[weakest.name]) < SECURE:
        alike = (
            x for x in untried if _level(x) < _level(weakest) and {*x.topics} & {*weakest.topics}
        )
        if share < SECURE / 2 and (easier := next(alike, None)):
            return Suggestion(easier, f"It is a gentler way into the ideas of “{weakest.title}”.")
        return Suggestion(weakest, f"You have earned {share:.0%} on it lately. Try new values.")
    if not untried:
        return weakest and Suggestion(weakest, "You have tried everything. This is your lowest.")
    met = {topic for each in offers if each.name in shares for topic in each.topics}
    gentlest = [each for each in untried if _level(each) == _level(untried[0])]
    offer = next((each for each in gentlest if {*each.topics} - met), gentlest[0])
    if not shares:
        return Suggestion(offer, "It is a gentle place to start.")
    new = [topic for topic in offer.topics if topic not in met]
    return Suggestion(
        offer, f"You have not yet tried {new[0].replace('-', ' ') if new else 'this one'}."
    )


def _topic(written: str) -> str:
    """
    >>> _topic("RC Design"), _topic("Beams")
    ('RC-design', 'beams')
    """
    return "-".join(x.lower() if x.istitle() else x for x in written.replace("-", " ").split())


def _recent(shares: Sequence[float]) -> float:
    return fmean(shares[-_RECENT:])


def _level(offer: Offer) -> int:
    return _LEVELS.get(offer.difficulty, 1)
