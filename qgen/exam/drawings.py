"""Which parts of an issued paper ask for a drawing."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from qgen.errors import InputError
from qgen.exam.record import IssuedPaper, IssuedVariant, Record, StoredTemplate
from qgen.marking.labels import part_of
from qgen.questions.template import template_from_text
from qgen.questions.variant import LAYOUT


def drawn_parts_of(record: Record, paper: IssuedPaper) -> list[str]:
    questions = zip(record.questions, paper.questions, strict=False)
    return [part for templates, variant in questions for part in drawn_parts(templates, variant)]


def drawn_parts(templates: Sequence[StoredTemplate], variant: IssuedVariant) -> list[str]:
    """The label of each that has a diagram, a deflected shape or a mechanism to draw."""
    template = templates[variant.template]
    draws = _draws(template.name, template.text, variant.picks.get(LAYOUT, 0))
    parts = zip(variant.parts, draws, strict=False)
    return [part_of(items[0].label) for items, has_drawing in parts if has_drawing]


@lru_cache(maxsize=256)
def _draws(name: str, text: str, layout: int) -> Sequence[bool]:
    try:
        parts = template_from_text(name, text).layouts[layout].file.parts
    except (InputError, IndexError):  # a record must mark even if its template cannot be read
        return []
    return [bool(part.draw or part.method) for part in parts]
