"""From the items of a variant to its scheme."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Mapping, Sequence

from qgen.exact.number import Number, from_float, is_symbolic
from qgen.exact.sampling import sampled
from qgen.explain.follow_through import item_words
from qgen.marking.scheme import EDITION, Equations, Line, Mistake, Point, Scheme, WholeSlips
from qgen.questions.case import Case
from qgen.questions.design import Design
from qgen.questions.items import Item
from qgen.schemes.designs import Redesign
from qgen.schemes.entries import Entry, before, short
from qgen.schemes.lines import Lines
from qgen.schemes.mistakes import distinct, mistakes_in
from qgen.schemes.whole_slips import whole_slips

_POINTS_IN_SYMBOLS = 3
_MOST_STIFFNESSES = 6
_SPREAD = 0.15
"""Enough to tell one power of a symbol from another, and seldom enough to close a gap."""


def scheme_of(items: Sequence[Item]) -> Scheme:
    lent = {name: float(x) for item in reversed(items) for name, x in item.case.sample.items()}
    places, chance = [{name: short(x) for name, x in lent.items()}], random.Random(0)
    while len(places) < _POINTS_IN_SYMBOLS and any(item.symbols for item in items):
        places.append(
            {n: short(x * (1 + chance.uniform(-1, 1) * _SPREAD)) for n, x in lent.items()}
        )
    words = []
    for item in items:
        with item.case.in_numbers():
            words.append(item_words(item))
    points = [point_of(items, at) for at in places]
    return Scheme(words=words, points=points, stiffnesses=_stiffnesses(items), edition=EDITION)


def _stiffnesses(items: Sequence[Item]) -> dict[str, list[float]]:
    """Those that a student may keep outside the sums."""
    found: dict[str, set[float]] = defaultdict(set)
    for item in items:
        for member in item.case.structure.members.values():
            for name, stiffness in (("EI", member.EI), ("EA", member.EA)):
                if stiffness is not None and not is_symbolic(stiffness):
                    found[name].add(short(float(stiffness)))
    return {name: sorted(values)[:_MOST_STIFFNESSES] for name, values in found.items()}


def point_of(items: Sequence[Item | Number], at: Mapping[str, float]) -> Point:
    """With any symbols at these values. A bare number is a design that is taken as given."""
    entries = [Entry(place, item) for place, item in enumerate(items) if isinstance(item, Item)]
    lines: dict[int, Line] = {}
    equations: list[Equations] = []
    mistakes: list[Mistake] = []
    cases: dict[Case, list[Entry]] = {}
    values = {name: from_float(value) for name, value in at.items()}
    with sampled(values):
        for entry in entries:
            if isinstance(design := entry.item.asked, Design):
                redesign = Redesign(entry, design)
                lines[entry.place] = redesign.line(before(entry, entries))
                mistakes += redesign.mistakes()
            else:
                cases.setdefault(entry.case, []).append(entry)
        for case, own in cases.items():
            worked = Lines(case, entries, len(equations) if case.solution.redundants else None)
            lines |= {entry.place: worked.line(entry) for entry in own}
            equations += [worked.equations()] if case.solution.redundants else []
            mistakes += mistakes_in(worked.reworking, own, worked.releases)
        slips = WholeSlips()
        if len(entries) == len(items):  # a design taken as given wants only follow-through
            # A trial load may stand on either side of a section at x, so these values decide.
            with sampled(values, decisions=[]):
                slips = whole_slips(entries)
        return Point(
            at=dict(at),
            keys=[short(float(x.value if isinstance(x, Item) else x)) for x in items],
            lines=[lines.get(place, Line()) for place in range(len(items))],
            equations=tuple(equations),
            mistakes=tuple(distinct(mistakes)),
            packed_slips=slips.packed(),
        )
