"""Timestamps, as far as they can be trusted to put submissions in order."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

_MONTHS = (
    *("jan|ene|gen", "feb|fév|fev", "mar|mär|maa|mrt", "apr|avr|abr", "may|mai|mei|mag"),
    *("jun|juin|giu", "jul|juil|lug", "aug|aoû|ago", "sep|set", "oct|okt|ott|out", "nov"),
    "dec|dez|déc|dic",
)
_STAMP = re.compile(
    r"(?P<date>.*?\d)(?:[t ,]+(?:at |um |à )?(?P<hour>\d\d?)[:.](?P<minute>\d\d)"
    r"(?:[:.](?P<second>\d\d(?:\.\d+)?))? ?(?:(?P<half>[ap])\.? ?m\b\.?)?"
    r" ?(?P<zone>[a-z]{0,4})(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?)?"
)
_IN_FIGURES = re.compile(r"(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})")
_IN_WORDS = re.compile(
    r"(?:[^\W\d]+\.?,? )??(?:(\d\d?)(?:st|nd|rd|th|\.)?[ -](?:de )?([^\W\d]+)\.?"
    r"|([^\W\d]+)\.? (\d\d?)(?:st|nd|rd|th)?),?[ -](?:de )?(\d{4}|\d\d)"
)
_SERIAL = re.compile(r"[3-7]\d{4}(?:[.,]\d+)?")
_SERIAL_ZERO = datetime(1899, 12, 30)
"""A spreadsheet's time that has lost its format is a count of days from here."""
_LONGEST = 80


class Clock:
    """Reads one column, which shows by any day past the 12th whether days or months come first."""

    def __init__(self, column: Iterable[str]) -> None:
        cells = set(column)
        self._readings = [{c: _moment(c, day_first) for c in cells} for day_first in (True, False)]
        counts = [sum(map(bool, each.values())) for each in self._readings]
        self._readings = [
            r for r, n in zip(self._readings, counts, strict=True) if n == max(counts)
        ]

    def order(self, stamps: Sequence[str]) -> list[int] | None:
        """Their places, earliest first, if they are readable and every reading agrees."""
        orders = []
        for reading in self._readings:
            moments = [moment for each in stamps if (moment := reading[each])]
            if len(moments) < len(stamps) or len({zone for _, zone in moments}) > 1:
                return None
            orders.append(sorted(range(len(stamps)), key=moments.__getitem__))
        return orders[0] if orders[0] == orders[-1] else None


def _moment(cell: str, day_first: bool) -> tuple[datetime, str] | None:
    """The time, and the name of its zone."""
    text = " ".join(cell[:_LONGEST].lower().removesuffix(" (a date)").split())
    if _SERIAL.fullmatch(text):
        return _SERIAL_ZERO + timedelta(days=float(text.replace(",", "."))), ""
    if not (stamp := _STAMP.fullmatch(text)) or not (date := _date(stamp["date"], day_first)):
        return None
    hour, (year, month, day) = int(stamp["hour"] or 0), date
    if stamp["half"]:
        hour = hour % 12 + 12 * (stamp["half"] == "p")
    offset = timedelta(hours=int(stamp["hours"] or 0), minutes=int(stamp["minutes"] or 0))
    try:
        moment = datetime(year + 2000 * (year < 100), month, day, hour, int(stamp["minute"] or 0))
        moment += timedelta(seconds=float(stamp["second"] or 0))
        return moment + (offset if stamp["sign"] == "-" else -offset), stamp["zone"] or ""
    except (ValueError, OverflowError):
        return None


def _date(text: str, day_first: bool) -> tuple[int, int, int] | None:
    if figures := _IN_FIGURES.fullmatch(text):
        first, second, third = int(figures[1]), int(figures[3]), int(figures[4])
        if len(figures[1]) == 4:
            return first, second, third
        return (third, second, first) if day_first or figures[2] == "." else (third, first, second)
    if words := _IN_WORDS.fullmatch(text):
        for month, names in enumerate(_MONTHS, 1):
            if re.match(names, words[2] or words[3]):
                return int(words[5]), month, int(words[1] or words[4])
    return None
