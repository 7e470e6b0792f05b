"""From a variant to its entry in the record, checked on the way, and back."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from qgen.errors import InputError
from qgen.exact.number import as_fraction
from qgen.exam.key import key_text
from qgen.exam.record import IssuedItem, IssuedVariant, StoredTemplate
from qgen.exam.typed_keys import typed_key
from qgen.marking.expressions import is_equivalent
from qgen.marking.rules import PartRules
from qgen.questions.confirming import confirm_parts
from qgen.questions.items import Item, Part, Request, parts_requested
from qgen.questions.scales import scale_of
from qgen.questions.steps.choosing import parts_set
from qgen.questions.survey import survey
from qgen.questions.variant import Variant
from qgen.structure.geometry import shown
from qgen.structure.writing import exactly, structure_mapping

_SAME = Fraction(1, 10**12)


def issued_variant(variant: Variant, question: int, place: int) -> tuple[IssuedVariant, float]:
    """With the stiffness solver's worst difference. `place` is its template's in the question."""
    parts = parts_set(variant, question)
    difference = confirm_parts(parts)
    issued = IssuedVariant(
        template=place,
        picks=dict(variant.picks),
        figures=survey(variant.template).figures,
        structure=structure_mapping(variant.structure, exactly),
        parts=[
            [issued_item(item, _stage(variant, part, item)) for item in part.items]
            for part in parts
        ],
        rules={n: PartRules(**own) for n, part in enumerate(parts) if (own := _rules(part))},
    )
    return issued, difference


def issued_item(item: Item, stage: str) -> IssuedItem:
    with item.case.in_numbers():
        return IssuedItem(
            label=item.label,
            quantity=item.asked.text,
            value=as_fraction(item.value),
            unit=item.unit,
            convention=item.convention,
            marks=item.marks,
            scale=float(f"{scale_of(item.case, item.asked) * abs(float(item.factor)):.4g}"),
            stage=stage,
            is_step=item.is_step,
            over=item.over,
            expression=typed_key(item) if item.symbols else "",
            symbols=tuple(item.symbols),
        )


def _stage(variant: Variant, part: Part, item: Item) -> str:
    """What `qgen solve --ask` needs after the quantity, to find this item's structure."""
    stage = part.table.stage or ""
    if item.is_step and (usual := variant.case_named(stage)) is not item.case:
        with suppress(InputError):
            if not usual.value(item.asked.text) - item.base_value:
                return stage
        return f"part {part.letter}"  # a design has changed the stage's structure
    return stage


def _rules(part: Part) -> dict[str, Any]:
    return part.table.model_dump(include={*PartRules.model_fields}, exclude_defaults=True)


def drawn_again(templates: Sequence[StoredTemplate], issued: IssuedVariant) -> Variant:
    return Variant.picked(templates[issued.template].read(), issued.picks)


def parts_again(variant: Variant, issued: IssuedVariant, question: int) -> list[Part]:
    """Solves an issued variant again, and makes sure that it is the one in the record."""
    requests = [[Request(x.quantity, x.marks, x.is_step) for x in part] for part in issued.parts]
    parts = parts_requested(variant, requests, question)
    for item, stored in zip((i for part in parts for i in part.items), issued.items, strict=True):
        if not _is_same_key(item, stored):
            raise InputError(
                f"the record has {key_text(stored)} for item {stored.label}, but its variant gives "
                f"{shown(item.value)}. Restore the record from a backup."
            )
    return parts


def _is_same_key(item: Item, stored: IssuedItem) -> bool:
    if item.symbols and stored.expression:
        return is_equivalent(typed_key(item), stored.expression, stored.symbols, _SAME * 1000)
    return not item.symbols and abs(as_fraction(item.value) - stored.value) <= _SAME * abs(
        stored.value
    )
