"""Naming the points inside members that a question asks about, for its figures to mark."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, count

from qgen.document.blocks import Text, phrase
from qgen.explain.description import place_on
from qgen.explain.views import Shown
from qgen.questions.items import Part
from qgen.structure.derived import Degree, Stress
from qgen.structure.model import PointLoad
from qgen.structure.quantities import MemberQuantity, NodeQuantity
from qgen.structure.sections import Section, sections_of

_LETTERS = "KJSUYZ"
"""Capitals that a paper does not use for a force, a property or a redundant of its own."""

NamedPoints = dict[str, Section]


class MarkedPoints:
    """The points of one question. Each keeps its letter from figure to figure."""

    def __init__(self, parts: Sequence[Part], views: Sequence[Shown]) -> None:
        self._asked = list(zip(parts, views, strict=True))
        self._names: dict[tuple[str, str], str] = {}
        taken = {*views[0].case.scope.values, *(n for view in views for n in view.structure.nodes)}
        numbered = (f"K{number}" for number in count(1))
        self._free = (name for name in chain(_LETTERS, numbered) if name not in taken)

    def on_figure_of(self, view: Shown) -> tuple[NamedPoints, list[Text]]:
        """Those of every part in its stage, and a sentence for each that is new."""
        points: NamedPoints = {}
        sentences: list[Text] = []
        for section in self._in_stage(view):
            key = _key(section)
            if key not in self._names:
                self._names[key] = next(self._free)
                with view.in_numbers():
                    where = place_on(section.member, section.at)
                name, member = self._names[key], section.member.name
                sentences.append(phrase("#1 marks the point of #2 at #3. ", name, member, where))
            points[self._names[key]] = section
        return points, sentences

    def _in_stage(self, view: Shown) -> Iterator[Section]:
        for part, own in self._asked:
            if own.stage != view.stage:
                continue
            wanted = set(map(_key, _sections(part, own)))
            # A point that moves with a design belongs only on a figure that shows it as unknown.
            if wanted and (own is view or len(own.unknowns) >= len(view.unknowns)):
                yield from (each for each in _sections(part, view) if _key(each) in wanted)


def _key(section: Section) -> tuple[str, str]:
    return section.member.name, repr(section.at)


def _sections(part: Part, view: Shown) -> list[Section]:
    """Less any under a point load, whose arrow and dimension mark it already."""
    case, design = view.case, part.step.design
    with view.in_numbers():
        asked = (
            design.quantities(case) if design else [case.asked(x.asked.text) for x in part.items]
        )
        if not all(isinstance(x, NodeQuantity | MemberQuantity | Stress | Degree) for x in asked):
            asked += map(case.asked, case.file.redundants)  # a step of the method names them
    loads = (load for load in view.structure.given_loads if isinstance(load, PointLoad))
    loaded = {_key(Section(load.member, load.at)) for load in loads if any(load.components)}
    return [x for each in asked for x in sections_of(each) if _key(x) not in loaded]
