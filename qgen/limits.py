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
MOST_SURDS, REDUNDANTS_WITH_ANY_SURDS = 40, 12


def check_count(what: str, count: int) -> None:
    if count > MOST[what]:
        raise InputError(
            f"there are too many {what}: {count}, against a limit of {MOST[what]}. "
            "Simplify the structure."
        )


def check_surds(redundants: int, irrational_lengths: int) -> None:
    if redundants > REDUNDANTS_WITH_ANY_SURDS and irrational_lengths > MOST_SURDS:
        raise InputError(
            f"{redundants} redundants with {irrational_lengths} different irrational lengths are "
            f"too many to solve exactly. Have at most {REDUNDANTS_WITH_ANY_SURDS} of the first, "
            f"or {MOST_SURDS} of the second."
        )
