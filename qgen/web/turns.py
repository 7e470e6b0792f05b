"""Short requests take turns. Threads that fight for Python and SQLite finish later than a queue."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_PATIENCE_SECONDS = 3
"""So that a request that is stuck does not stop the rest."""
_turn = threading.Lock()


@contextmanager
def in_turn() -> Iterator[None]:
    held = _turn.acquire(timeout=_PATIENCE_SECONDS)
    try:
        yield
    finally:
        if held:
            _turn.release()
