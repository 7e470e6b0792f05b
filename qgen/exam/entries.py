"""From a variant to its entry in the record, checked on the way."""

from __future__ import annotations

from fractions import Fraction

from qgen.exact.number import as_fraction
from qgen.exam.earning import earned
from qgen.exam.record import IssuedItem, IssuedVariant
from qgen.exam.typed_keys import typed_key
from qgen.questions.confirming import confirm_parts
from qgen.questions.items import Item, parts_of
from qgen.questions.scales import scale_of
from qgen.questions.survey import survey
from qgen.questions.variant import Variant
from qgen.structure.writing import exactly, structure_mapping

_SAME = Fraction(1, 10**12)


def issued_variant(variant: Variant, question: int, place: int) -> tuple[IssuedVariant, float]:
    """With the stiffness solver's worst difference. `place` is its template's in the question."""
    found = survey(variant.template)
    parts = parts_of(variant, found.asked, question)
    difference = confirm_parts(parts)
    issued = IssuedVariant(
        template=place,
        picks=dict(variant.picks),
        figures=found.figures,
        structure=structure_mapping(variant.structure, exactly),
        parts=[[_entry(item, part.table.stage or "") for item in part.items] for part in parts],
    )
    return issued, difference


def _entry(item: Item, stage: str) -> IssuedItem:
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
            over=item.over,
            expression=typed_key(item) if item.symbols else "",
            symbols=item.symbols,
        )


def is_same_key(item: Item, stored: IssuedItem) -> bool:
    if item.symbols:
        return bool(stored.expression and earned(stored, typed_key(item), _SAME * 1000))
    return abs(as_fraction(item.value) - stored.value) <= _SAME * abs(stored.value)
