"""The scheme of an issued variant: as recorded, or worked out again from its template."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from qgen.errors import InputError
from qgen.exact.number import Number, symbol
from qgen.exact.parsing import decimal, parse_unit
from qgen.exam.entries import drawn_again, parts_again
from qgen.exam.record import IssuedItem, IssuedVariant, StoredTemplate
from qgen.marking.expressions import read_expression
from qgen.marking.scheme import EDITION, Scheme
from qgen.marking.script import Designed
from qgen.questions.items import Item, Part, in_unit, item_in
from qgen.questions.variant import Step, Variant
from qgen.schemes.deriving import point_of, scheme_of

UNWORKABLE = (ValueError, ArithmeticError, LookupError)
"""`InputError` and NumPy's errors are of the first kind."""


def scheme_for(parts: Sequence[Part]) -> Scheme:
    return scheme_of([item for part in parts for item in part.items])


def with_scheme(issued: IssuedVariant, variant: Variant, number: int) -> IssuedVariant:
    """A paper is sound without one, so a failure is left for marking to report."""
    parts = parts_again(variant, issued, number)
    try:
        return issued.model_copy(update={"scheme": scheme_for(parts)})
    except UNWORKABLE:
        return issued


class IssuedSchemes:
    """Of one question on one paper. Solves nothing unless it must."""

    def __init__(
        self, templates: Sequence[StoredTemplate], issued: IssuedVariant, number: int
    ) -> None:
        self._templates, self._issued, self._number = templates, issued, number
        self._redone: dict[tuple[tuple[int, float], ...], Scheme | None] = {}

    def __call__(self, designed: Designed) -> Scheme | None:
        if not (designed and self.own):
            return self.own
        if (name := tuple(designed.items())) not in self._redone:
            self._redone[name] = self._going_on_from(self.own, designed)
        return self._redone[name]

    @property
    def words(self) -> Sequence[str]:
        """What each item is. Any edition of a scheme has these, so none is derived for them."""
        scheme = self._issued.scheme or self.own
        return scheme.words if scheme else [item.name for item in self._issued.items]

    @cached_property
    def own(self) -> Scheme | None:
        """Of today's edition, unless that cannot be worked out. Then it is the record's, if any."""
        recorded = self._issued.scheme
        if recorded and recorded.edition >= EDITION:
            return recorded
        try:
            variant = drawn_again(self._templates, self._issued)
            return scheme_for(parts_again(variant, self._issued, self._number))
        except UNWORKABLE:
            return recorded

    def _going_on_from(self, own: Scheme, designed: Designed) -> Scheme | None:
        """None if no structure has those values."""
        stored, lines = self._issued.items, own.points[0].lines
        part_at = [part for part, items in enumerate(self._issued.parts) for _ in items]
        try:
            given = {
                part_at[place]: _multiple(stored[place], designed.get(place, 1))
                for place in range(max(designed) + 1)
                if lines[place].is_design
            }
            values = {part: x * _size(self._issued.parts[part][-1]) for part, x in given.items()}
            steps = drawn_again(self._templates, self._issued).steps_assuming(values)
            items = [
                given[part] if part in given and not item.is_step else _like(steps[part], item)
                for part, item in zip(part_at, stored, strict=True)
            ]
            return Scheme(words=own.words, points=[point_of(items, x.at) for x in own.points])
        except UNWORKABLE:
            return None


def _multiple(key: IssuedItem, ratio: float) -> Number:
    """In the paper's unit."""
    if key.expression:
        return read_expression(key.expression, key.symbols) * decimal(f"{ratio:.9g}")
    return decimal(f"{float(key.value) * ratio:.9g}")


def _size(key: IssuedItem) -> Number:
    """Of its unit on the paper."""
    size = parse_unit(key.unit).size
    return size / symbol(key.over) if key.over else size


def _like(step: Step, stored: IssuedItem) -> Item:
    """In the unit that the paper asks for, which for a design can depend on its size."""
    item = item_in(step, stored.quantity)
    if (item.over, bool(item.symbols)) != (stored.over, bool(stored.expression)):
        raise InputError("the answer has changed its form.")
    return in_unit(item, stored.unit)
