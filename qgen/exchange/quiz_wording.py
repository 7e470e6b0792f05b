"""What the wording of a quiz's questions tells, where they do not start with labels."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from qgen.exchange.quiz_answers import QuizAnswer

_SYNONYMS = {
    **dict.fromkeys(("displacement", "movement", "sag"), "deflection"),
    **dict.fromkeys(("maximum", "max", "largest", "peak"), "greatest"),
    **{"minimum": "least", "slope": "rotation", "torsion": "torque", "redundancy": "indeterminacy"},
}
_QUANTITIES = frozenset(
    ("reaction", "moment", "rotation", "deflection", "force", "shear", "stress", "torque")
) | {"indeterminacy"}
_QUALIFIERS = frozenset(("horizontal", "vertical", "greatest", "least", "released", "unit"))
_ARTICLE = re.compile(r"(?:^|(?<=[.?!:] ))A (?=[a-z0-9])")
_NAME = re.compile(r"[A-Z][A-Z0-9]{0,5}")
_WORD = re.compile(r"\w+")


def items_described(wordings: Iterable[str], words: Mapping[str, str]) -> dict[str, str]:
    """The item of each wording that fits only one, if no other wording fits that item too.

    `words` are the paper's, by label.

    >>> items_described(["Find the slope at B"], {"1a": "Reaction at B", "1b": "Rotation of B"})
    {'Find the slope at B': '1b'}
    """
    fits = {wording: _fitting(wording, words) for wording in wordings}
    single = {wording: labels[0] for wording, labels in fits.items() if len(labels) == 1}
    claims = Counter(single.values())
    return {wording: label for wording, label in single.items() if claims[label] == 1}


def _fitting(wording: str, words: Mapping[str, str]) -> list[str]:
    """A question may say less than the paper does, or more, but nothing different."""
    asked = _terms(wording)
    items = {label: terms for label, text in words.items() if (terms := _terms(text)) & asked}
    if same := [label for label, terms in items.items() if terms == asked]:
        return same
    return [
        label
        for label, terms in items.items()
        if terms & asked & _QUANTITIES and (asked < terms or terms < asked)
    ]


@lru_cache(maxsize=4096)
def _terms(text: str) -> frozenset[str]:
    """The words that tell one quantity from another, and the names of nodes and members."""
    terms = set()
    for word in _WORD.findall(_ARTICLE.sub("", " ".join(text.split()))):
        plain = _SYNONYMS.get(word.casefold(), word.casefold())
        if plain in _QUANTITIES or plain in _QUALIFIERS:
            terms.add(plain)
        elif _NAME.fullmatch(word):
            terms.add(word)
    return frozenset(terms)


def moved_question(attempts: Iterable[Sequence[QuizAnswer]]) -> tuple[str, int, int] | None:
    """The wording of a question that came in two places, and those places, if there is one."""
    places: dict[str, int] = {}
    for attempt in attempts:
        # Students' copies of one question may differ in their numbers.
        keyed = [
            (key, x) for x in attempt for key in {x.wording, re.sub(r"[\d.]+", "#", x.wording)}
        ]
        uses = Counter(key for key, _ in keyed)
        for key, answer in keyed:
            if key and uses[key] == 1 and places.setdefault(key, answer.number) != answer.number:
                return answer.wording, places[key], answer.number
    return None
