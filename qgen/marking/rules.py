"""The settings for marking, as a template's part or an exam's `[marking]` table gives them."""

from __future__ import annotations

import logging
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool, WithJsonSchema

from qgen.errors import InputError, Located, unknown
from qgen.marking.judging import ANSWER_FIGURES, DEFAULT_TOLERANCE
from qgen.marking.labels import scopes_of
from qgen.marking.verdicts import MISTAKES
from qgen.schema import Table, about

log = logging.getLogger("qgen")

FOLLOW_THROUGH = "follow_through"
DEFAULT_SHARES = dict.fromkeys(MISTAKES, Fraction(1, 2)) | {
    FOLLOW_THROUGH: Fraction(1),
    "dropped": Fraction(1, 4),
    "released": Fraction(1, 4),
    # Any wrong number could be one of these, so it earns the same whether or not it is traced.
    "ordinate": Fraction(),
    "arithmetic": Fraction(),
}
_MOST_FIGURES, _MOST_EXTRA_FIGURES = 8, 3
_SUSPECT_TOLERANCE = 0.1
_NUMBER_OR_TEXT = WithJsonSchema({"type": ["number", "string"]})


def _number(value: object) -> float:
    try:
        number = float(Decimal(str(value).strip().removesuffix("%").replace(",", ".")))
    except (InvalidOperation, ValueError):
        raise InputError(f"'{value}' is not a number.") from None
    return number


def per_cent(value: object) -> float:
    if not 0 <= (number := _number(value)) < 100:
        raise InputError(f"a tolerance of {number}% is out of range. Give one from 0 to under 100.")
    return number


def _shares(table: Any) -> Any:
    shares = {}
    for name, value in table.items() if isinstance(table, Mapping) else ():
        if (kind := re.sub("[- ]", "_", name)) not in DEFAULT_SHARES:
            raise unknown("share", name, DEFAULT_SHARES)
        with Located(name):
            shares[kind] = _number(value) / (100 if "%" in str(value) else 1)
            if not 0 <= shares[kind] <= 1:
                raise InputError('a share is from 0 to 1, such as 0.5 or "50%".')
    return shares if isinstance(table, Mapping) else table


def _figures(value: object) -> int:
    if not (1 <= (number := _number(value)) <= _MOST_FIGURES and number.is_integer()):
        raise InputError(f"give a whole number of figures, from 1 to {_MOST_FIGURES}.")
    return int(number)


def _sketch(value: object) -> float:
    if not 0 <= (number := _number(value)) <= 1000 or round(number, 2) != number:
        raise InputError("give the marks to keep, with at most two decimals.")
    return number


def _decimal(value: object) -> object:
    name = value.strip().lower() if isinstance(value, str) else value
    return {".": "point", ",": "comma"}.get(name, name) if isinstance(name, str) else name


def _by_label(parts: Any) -> Any:
    """TOML reads an unquoted `1b.2` as a table inside a table."""
    flat: dict[str, Any] = {}
    for label, table in parts.items() if isinstance(parts, Mapping) else ():
        name, own = label.strip().lower(), table
        if isinstance(table, Mapping):
            flat |= {f"{name}.{key}": inner for key, inner in table.items() if key.isdigit()}
            own = {key: value for key, value in table.items() if not key.isdigit()}
        flat |= {name: own} if own != {} else {}
    return flat if isinstance(parts, Mapping) else parts


class Rules(Table):
    tolerance: Annotated[float, BeforeValidator(per_cent), _NUMBER_OR_TEXT] | None = about(
        "How near to the key is right, in per cent."
    )
    figures: Annotated[int, BeforeValidator(_figures)] | None = about(
        "The significant figures that an answer must have."
    )
    shares: Annotated[dict[str, Annotated[float, _NUMBER_OR_TEXT]], BeforeValidator(_shares)] = (
        Field(default_factory=dict, description="What follow-through and each mistake earn.")
    )


class PartRules(Rules):
    sketch: Annotated[float, BeforeValidator(_sketch)] | None = about(
        "Of a drawing's marks, those that a person gives for the sketch itself."
    )


class OwnRules(PartRules):
    """What an exam sets for one question, part or item."""

    drop: StrictBool | None = None


@dataclass(frozen=True)
class Rule:
    """All that holds for one item."""

    tolerance: Fraction = DEFAULT_TOLERANCE
    figures: int | None = None
    shares: Mapping[str, Fraction] = field(default_factory=lambda: DEFAULT_SHARES)
    sketch: Fraction = Fraction()
    """Of its part's marks."""
    drop: bool = False

    @property
    def extra_figures(self) -> int:
        """More than usual, for a student to be sure of meeting a tight tolerance."""
        ratio = DEFAULT_TOLERANCE / self.tolerance if self.tolerance else math.inf
        return math.ceil(min(math.log10(max(ratio, 1)), _MOST_EXTRA_FIGURES))

    @property
    def figures_asked(self) -> int:
        return self.figures or ANSWER_FIGURES + self.extra_figures

    @property
    def printed(self) -> tuple[int | None, int]:
        return self.figures, self.extra_figures

    def under(self, table: Rules) -> Rule:
        own: dict[str, Any] = table.model_dump(include={*OwnRules.model_fields}, exclude_none=True)
        own["shares"] = {**self.shares, **{k: Fraction(str(x)) for k, x in table.shares.items()}}
        for name, divisor in (("tolerance", 100), ("sketch", 1)):
            if name in own:
                own[name] = Fraction(str(own[name])) / divisor
        return replace(self, **own)


class Marking(Rules):
    decimal: Annotated[Literal["point", "comma"] | None, BeforeValidator(_decimal)] = None
    parts: Annotated[dict[str, OwnRules], BeforeValidator(_by_label)] = Field(default_factory=dict)

    def rule(self, label: str, template: PartRules | None = None) -> Rule:
        """The exam's, then the template's, then what the exam sets for this very item."""
        rule = Rule().under(self)
        for table in (template, *map(self.parts.get, scopes_of(label))):
            rule = rule.under(table) if table else rule
        return rule

    def check(self, labels: Iterable[str]) -> None:
        """Against the items of an exam."""
        known = scopes_of(*labels)
        with Located("marking.parts"):
            for name, table in self.parts.items():
                if name not in known:
                    raise unknown("question, part or item", name, known)
                if table.sketch is not None and not name[-1].isalpha():
                    raise InputError(f"{name}: a sketch belongs to a part, such as 1b.")
        if any(0 < (x.tolerance or 0) < _SUSPECT_TOLERANCE for x in (self, *self.parts.values())):
            log.warning(
                f"A tolerance is under {_SUSPECT_TOLERANCE}%. It is in per cent: for 2%, write 2."
            )

    @property
    def printed(self) -> object:
        """All that shows on a paper."""
        own = {
            name: table
            for name, table in self.parts.items()
            if table.figures or table.tolerance is not None
        }
        asked = {name: self.rule(name).printed for name in ("", *own)}
        return self.decimal, asked if any(map(any, asked.values())) else {}
