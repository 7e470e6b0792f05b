"""Which boxes a layout's heavy parts get, and what every item is then worth."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from statistics import fmean
from string import ascii_lowercase

from qgen.questions.items import Part, Request, items_by_place, parts_of, parts_requested
from qgen.questions.marks import weighted_marks
from qgen.questions.steps.chooser import HEAVY, Chooser, Chosen
from qgen.questions.steps.sample import Sample, flaw, is_same_size
from qgen.questions.survey import survey
from qgen.questions.template import Template
from qgen.questions.variant import Variant

_MOST_FOR_WORK = Fraction(2, 25)
"""Of the question's marks, the most that each unit of work may carry."""
_FEWEST_ALIKE = 2
"""Layouts are held to the same number of boxes in a part, if each has at least this many."""

Requests = Sequence[Sequence[Request]]
"""The items of each part."""


def parts_set(variant: Variant, question: int) -> list[Part]:
    """As a paper sets them: with boxes for the working, if the template is to have them."""
    if variant.template.steps:
        return parts_requested(variant, requests_with_boxes(variant.template), question)
    return parts_of(variant, survey(variant.template).asked, question)


def unfair_box(variant: Variant) -> str | None:
    """Why an item that the template does not ask is unfair, worded to follow a count of draws."""
    found = survey(variant.template)
    asked = [[request.text for request in own] for own in requests_with_boxes(variant.template)]
    items = items_by_place(variant, asked)
    for place, item in items.items():
        if place[1] in found.asked[place[0]]:
            continue
        if reason := flaw(variant, place, item, found.figures):
            return reason
        if any(other is not item and is_same_size(item, other) for other in items.values()):
            return f"make {place[1]} the same size as another answer"
    return None


def degrees_left_out(template: Template) -> list[str]:
    """The letters of the parts that ask the degree of indeterminacy only without steps."""
    asks = (text for each in template.layouts for part in each.file.parts for text in part.ask)
    if not (template.steps and any(text.strip() == "degree" for text in asks)):
        return []
    letters = set()
    for layout in template.layouts:
        parts = zip(ascii_lowercase, layout.file.parts, requests_with_boxes(layout), strict=False)
        for letter, table, requests in parts:
            if set(table.ask) - {request.text for request in requests}:
                letters.add(letter)
    return sorted(letters)


def requests_with_boxes(layout: Template) -> Requests:
    """The same for every variant of the layout."""
    return _requests_by_layout(layout.whole or layout)[layout.place]


@lru_cache(maxsize=256)
def _requests_by_layout(template: Template) -> list[Requests]:
    """Where layouts allow it, a label carries the same marks in all of them, for every student."""
    samples = {layout: Sample(layout) for layout in template.layouts}

    def chosen(limits: dict[int, int]) -> list[list[list[Chosen]]]:
        return [Chooser(layout, sample).items(limits) for layout, sample in samples.items()]

    layouts = chosen({})
    marks = [[part.marks for part in layout.file.parts] for layout in samples]
    if len(layouts) > 1 and all(each == marks[0] for each in marks):
        fewest = (min(map(_box_count, alike)) for alike in zip(*layouts, strict=True))
        layouts = chosen({n: count for n, count in enumerate(fewest) if count >= _FEWEST_ALIKE})
        by_part = (_with_mean_work(alike) for alike in zip(*layouts, strict=True))
        layouts = [list(parts) for parts in zip(*by_part, strict=True)]
    return [
        [_with_marks(items, x, template.marks) for items, x in zip(parts, own, strict=True)]
        for parts, own in zip(layouts, marks, strict=True)
    ]


def _box_count(items: Sequence[Chosen]) -> int:
    return sum(item.is_step for item in items)


def _with_mean_work(alike: Sequence[list[Chosen]]) -> Sequence[list[Chosen]]:
    """One part in every layout."""
    if len({len(items) for items in alike}) > 1:
        return alike
    means = [fmean(item.work for item in column) for column in zip(*alike, strict=True)]
    return [
        [x._replace(work=mean) for x, mean in zip(items, means, strict=True)] for items in alike
    ]


def _with_marks(items: Sequence[Chosen], marks: Fraction, out_of: Fraction) -> list[Request]:
    weights, most = [item.work for item in items], None
    if _box_count(items):
        # So that a lone ordinate does not take the marks of work that has no box.
        most = [out_of * min(HEAVY, _MOST_FOR_WORK * Fraction(work)) for work in weights]
    shares = weighted_marks(marks, weights, most)
    return [Request(x.text, share, x.is_step) for x, share in zip(items, shares, strict=True)]
