"""The `[paper]` and `[notation]` tables of an exam file."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, StrictBool

from qgen.errors import InputError, counted, unknown
from qgen.schema import Table

_USUAL_SPACE = 8
_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)


def _one_of(what: str, spellings: dict[str, tuple[str, ...]]) -> BeforeValidator:
    def read(value: Any) -> str:
        typed = "".join(str(value).split())
        for fold in (str, str.casefold):
            for name, others in spellings.items():
                if fold(typed) in map(fold, (name, *others)):
                    return name
        raise unknown(what, str(value), spellings)

    return BeforeValidator(read)


def _line(convert: Callable[[Any], Any] = lambda value: value) -> BeforeValidator:
    def read(value: Any) -> Any:
        text = convert(value)
        return " ".join(text.split()) if isinstance(text, str) else text

    return BeforeValidator(read)


def _date(value: Any) -> Any:
    """Spelled out here, because `strftime` would follow the machine's language."""
    if not isinstance(value, datetime.date):
        return value
    time = f", {value:%H:%M}" if isinstance(value, datetime.datetime) else ""
    return f"{value.day} {_MONTHS[value.month - 1]} {value.year}{time}"


def _duration(value: Any) -> Any:
    value = int(value) if isinstance(value, str) and re.fullmatch("[0-9]{1,4}", value) else value
    if type(value) is Decimal or (type(value) is int and value < 5):
        raise InputError('a bare number is whole minutes. Write 90, or text such as "1.5 hours".')
    return counted(value, "minute") if type(value) is int else value


def _instructions(value: Any) -> Any:
    return "\n\n".join(map(str, value)) if isinstance(value, list) else value


def _students(value: Any) -> Any:
    if isinstance(value, bool):
        return value
    ids = value if isinstance(value, list) else [value]
    if not all(isinstance(each, str) for each in ids):
        raise InputError('this must be true, or a list of ids in quotes, such as ["00429"].')
    return sorted({each.strip() for each in ids}) or False


def _space(value: Any) -> Any:
    if isinstance(value, bool):
        return _USUAL_SPACE * value
    if not isinstance(value, int | float | Decimal) or not 0 <= float(value) <= 250:
        raise InputError("this must be true, or the millimetres to leave for each mark, up to 250.")
    return float(value)


def site_address(value: Any) -> str:
    address = str(value).strip().rstrip("/")
    if address and not re.fullmatch(
        r"(?ai)https?://(?:[a-z0-9.-]+|\[[0-9a-f:]+\])(?::[0-9]{1,5})?", address
    ):
        raise InputError(
            'give the address of the site with no path, as in "https://qgen.example.edu".'
        )
    return address.lower()


class PaperTable(Table):
    institution: Annotated[str, _line()] = ""
    course: Annotated[str, _line()] = ""
    date: Annotated[str, _line(_date)] = ""
    duration: Annotated[str, _line(_duration)] = ""
    instructions: Annotated[str, BeforeValidator(_instructions)] = ""
    logo: str = ""
    cover: StrictBool = False
    size: Annotated[
        Literal["a4", "letter"], _one_of("size", {"a4": (), "letter": ("USLetter", "US-Letter")})
    ] = "a4"
    large_print: Annotated[bool | list[str], BeforeValidator(_students)] = False
    working_space: Annotated[float, BeforeValidator(_space)] = 0
    formula_sheet: StrictBool = False
    layouts: str = ""
    site: Annotated[str, BeforeValidator(site_address)] = ""


class NotationTable(Table):
    redundant: Annotated[
        Literal["α", "X"], _one_of("symbol", {"α": ("alpha", r"\alpha"), "X": ()})
    ] = "α"
    unit_system: Annotated[
        Literal["m", "δM"], _one_of("symbol", {"m": (), "δM": ("deltaM", r"\deltaM", "dM")})
    ] = "m"
    moments: Annotated[
        Literal["tension", "compression"],
        _one_of("side", {"tension": ("tensionside",), "compression": ("compressionside",)}),
    ] = "tension"


class Look(Table):
    """As the record holds it, with a digest of its content in place of each path."""

    practice: bool = False
    paper: PaperTable = PaperTable()
    notation: NotationTable = NotationTable()

    def is_large_for(self, student: str) -> bool:
        large = self.paper.large_print
        return large if isinstance(large, bool) else student in large

    def as_seen_by(self, student: str) -> Look:
        own = self.paper.model_copy(update={"large_print": self.is_large_for(student)})
        return self.model_copy(update={"paper": own})

    def differences(self, other: Look) -> list[str]:
        names = ["practice"] * (self.practice != other.practice)
        for table in ("paper", "notation"):
            mine, theirs = (getattr(each, table).model_dump() for each in (self, other))
            names += (f"{table}.{key}" for key in mine if mine[key] != theirs[key])
        return names
