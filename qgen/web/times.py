"""Times as a lecturer types them and a student reads them: always in the exam's own zone."""

from __future__ import annotations

import re
from datetime import UTC, datetime
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from qgen.errors import InputError, unknown

_TIME = re.compile(r"(\d{4}-\d\d-\d\d)(?:T| +)(\d\d?)[:.](\d\d)((?::\d\d)?(?:Z|[-+]\d\d:?\d\d)?)")


@cache
def zones() -> list[str]:
    return sorted(name for name in available_timezones() if "/" in name or name == "UTC")


def zone_named(name: str) -> str:
    found = next((each for each in zones() if each.casefold() == name.strip().casefold()), None)
    if found is None:
        raise unknown("time zone", name, zones())
    return found


def moment(typed: str, zone: str) -> datetime:
    try:
        if not (parts := _TIME.fullmatch(typed.strip())):
            raise ValueError
        day, hour, minute, rest = parts.groups()
        written = datetime.fromisoformat(f"{day}T{hour:0>2}:{minute}{rest}")
        if not 2000 <= written.year < 3000:
            raise ValueError
    except ValueError:
        raise InputError(
            f"'{typed}' is not a date and time. Write it like 2027-01-31 09:30."
        ) from None
    if written.tzinfo:
        return written.astimezone(UTC)
    first, second = (written.replace(tzinfo=ZoneInfo(zone), fold=n).astimezone(UTC) for n in (0, 1))
    if first != second:
        raise InputError(
            f"the clocks change in {zone} at {written:%Y-%m-%d %H:%M}. Choose another time."
        )
    return first


def shown(time: datetime, zone: str, *, seconds: bool = False) -> str:
    local = time.astimezone(ZoneInfo(zone))
    return f"{local:%a} {local.day} {local:%b %Y, %H:%M}{f':{local:%S}' * seconds} {local:%Z}"


def as_typed(time: datetime, zone: str) -> str:
    return f"{time.astimezone(ZoneInfo(zone)):%Y-%m-%dT%H:%M}"
