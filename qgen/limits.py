"""The most that a file may hold. Each is far beyond a hand calculation."""

from __future__ import annotations

from qgen.errors import InputError

MOST_FILE_BYTES = 500_000
MOST = {
    "nodes": 400,
    "members": 400,
    "loads": 1000,
    "parameters": 200,
    "symbols": 30,
    "redundants": 50,
    "stages": 26,
    "layouts": 26,
}


def check_count(what: str, count: int) -> None:
    if count > MOST[what]:
        raise InputError(
            f"there are too many {what}: {count}, against a limit of {MOST[what]}. "
            "Simplify the structure."
        )
