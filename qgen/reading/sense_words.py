"""The words and arrows for each way that a force, moment or movement can act."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple


class Sense(NamedTuple):
    axis: str
    sign: int


_TENSION = r"tension|tensile|tens|tie"
_COMPRESSION = r"compression|compressive|compressed|compr?|strut"
_CLOCKWISE = r"clock[- ]?wise"
_CLOCKWISE_WORDS = rf"{_CLOCKWISE}|c\.?w|c/w"
_ANTICLOCKWISE_WORDS = rf"(?:anti|counter)[- ]?{_CLOCKWISE}|[ac]\.?c\.?w|anti[- ]?cw"


def _faces(first: str, second: str) -> tuple[str, str]:
    """Bending, told by which face is stretched or squashed."""

    def stressed(stress: str, face: str) -> str:
        side = rf"(?:the )?(?:{face})(?:[- ]hand)?(?: (?:face|side|fibres?|fibers?|edge))?"
        return rf"(?:{stress}) (?:(?:on|at|in|to) )?{side}|{side} (?:in )?(?:{stress})"

    return (
        f"{stressed(_TENSION, first)}|{stressed(_COMPRESSION, second)}",
        f"{stressed(_TENSION, second)}|{stressed(_COMPRESSION, first)}",
    )


def _handed(axis: str) -> tuple[str, str]:
    right, left = (rf"{hand}[- ]hand(?:ed)? about (?:the )?{axis}(?:[- ]axis)?" for hand in _HANDS)
    return right, left


_HANDS = ("right", "left")
_BELOW, _ABOVE = _faces("bottom|underside|lower|below", "top|upper|above")
_INSIDE, _OUTSIDE = _faces(
    *(f"{x}side(?: (?:of )?the curve)?|{x}{y}er" for x, y in (("in", "n"), ("out", "")))
)

# Each axis has a positive and a negative sense. A phrase stands before any word that begins it.
_WORDS = {
    "side": _faces(*_HANDS),
    "curve": (f"{_INSIDE}|opening", f"{_OUTSIDE}|closing"),
    "bending": (f"{_BELOW}|sag(?:ging|s)?", f"{_ABOVE}|hog(?:ging|s)?"),
    "about x": _handed("x"),
    "about y": _handed("y"),
    "twist": (
        r"(?:right[- ]hand )?(?:vector )?out of the cut",
        r"(?:right[- ]hand )?(?:vector )?into the cut",
    ),
    "hand": (r"right[- ]handed", r"left[- ]handed"),
    "redundant": (
        r"(?:(?:same )?(?:sense|direction) (?:of|as)|with|along) (?:the )?redundant",
        r"(?:against|opposite(?: to)?|opposing) (?:the )?redundant",
    ),
    "shear": (rf"(?:{_ANTICLOCKWISE_WORDS}) shear", rf"(?:{_CLOCKWISE_WORDS}) shear"),
    "turn": (_ANTICLOCKWISE_WORDS, _CLOCKWISE_WORDS),
    "axial": (_TENSION, _COMPRESSION),
    "vertical": (r"up(?:[- ]?wards?)?|uplift", r"down(?:[- ]?wards?)?"),
    "horizontal": (r"left to right|right(?! to left)(?:wards?)?", r"right to left|left(?:wards?)?"),
}
_ARROWS = {
    "turn": ("[↺⟲↶⭯⥀🔄]", "[↻⟳↷⭮⥁🔃]"),
    "vertical": ("[↑⬆⇑⇧▲🡑⭡]", "[↓⬇⇓⇩▼🡓⭣]"),
    "horizontal": ("[→➡⟶⇨➔🡒⭢]|--?>", "[←⬅⟵⇦🡐⭠]|<--?(?![0-9.])"),
}
LETTERS = {
    "axial": {"t": 1, "c": -1},
    "vertical": {"u": 1, "d": -1},
    "horizontal": {"r": 1, "l": -1},
    "bending": {"s": 1, "h": -1},
}
_SHORT_FORMS = {"shear": "turn", "about x": "hand", "about y": "hand"}
"""In a box for shear, `clockwise` alone is enough."""
_LIFTING = re.compile(r"the (.+) side lifting the (.+) side")


class Vocabulary(NamedTuple):
    """All the senses, as one box hears them."""

    pattern: str
    senses: dict[str, Sense]
    """By the name of the group that matches."""
    positive: Sense | None

    def sense_in(self, found: re.Match[str]) -> Sense:
        return next(sense for group, sense in self.senses.items() if found[group])

    def sign_of(self, sense: Sense) -> int:
        """In the box's convention, or 0 if the box does not measure along that axis."""
        if self.positive and sense.axis in (
            self.positive.axis,
            _SHORT_FORMS.get(self.positive.axis),
        ):
            return sense.sign * self.positive.sign
        return 0


@lru_cache(maxsize=256)
def vocabulary(convention: str) -> Vocabulary:
    own, words = convention.removesuffix(" positive"), _WORDS
    if ends := _LIFTING.fullmatch(own):
        first, second = (rf"(?:the )?{re.escape(end)}(?: side)?" for end in ends.groups())
        words = {"lifting": (f"{first} lift(?:ing|s) {second}", f"{second} lift(?:ing|s) {first}")}
        words |= _WORDS
    senses: dict[str, Sense] = {}

    def groups(table: dict[str, tuple[str, str]]) -> str:
        written = []
        for axis, pair in table.items():
            for sign, pattern in zip((1, -1), pair, strict=True):
                senses[name := f"sense{len(senses)}"] = Sense(axis, sign)
                written.append(f"(?P<{name}>{pattern})")
        return "|".join(written)

    # A word may be run on to a unit, as in 12kNdown.
    start = r"(?:(?<![^\W\d_])|(?<=kN|mm)|(?<=kNm))(?=[^\W\d_])"
    pattern = rf"(?:{start}(?:{groups(words)})(?![^\W\d_]|\.[0-9])|{groups(_ARROWS)})"
    known, found = Vocabulary(pattern, senses, None), re.search(pattern, own, re.IGNORECASE)
    return known._replace(positive=known.sense_in(found)) if found else known
