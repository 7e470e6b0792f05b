"""The error for refused input, and the helpers that word it."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from types import TracebackType

_MOST_LISTED = 16


class InputError(ValueError):
    """Input that qgen refuses. The message names the file, the place and the mend."""


class Located:
    """Puts a place in front of the message of any `InputError` raised inside the block."""

    __slots__ = ("place",)

    def __init__(self, place: object) -> None:
        self.place = place

    def __enter__(self) -> None:
        pass

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if isinstance(error, InputError) and self.place:
            error.args = (f"{self.place}: {error}",)


def unknown(what: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, suggesting the nearest one."""
    options = list(known)
    folded = {option.casefold(): option for option in options}
    nearest = difflib.get_close_matches(name.casefold(), folded, n=1)
    if nearest:
        mend = f"Did you mean '{folded[nearest[0]]}'?"
    elif options:
        more = " and so on" if len(options) > _MOST_LISTED else ""
        mend = f"Use one of: {', '.join(options[:_MOST_LISTED])}{more}."
    else:
        mend = f"No {what} is declared here."
    return InputError(f"unknown {what} '{name}'. {mend}")


def listed(words: Iterable[str]) -> str:
    """`A`, `A and B`, or `A, B and C`."""
    *most, last = words
    return f"{', '.join(most)} and {last}" if most else last


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
