"""Running the engine in other processes, so that solving and typesetting delay no answer."""

from __future__ import annotations

import multiprocessing
import os
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from typing import ParamSpec, TypeVar

from qgen.exam.workers import follow_parent
from qgen.web.guards import Refused

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

THREADS = 16
"""Of the server. The lanes hold fewer in all, so that some are always free to save answers."""
_PROCESSES, _NICENESS = 2, 5


class Lane:
    """Lets only so many requests of one kind wait for the engine."""

    def __init__(self, width: int) -> None:
        self._places = threading.BoundedSemaphore(width)

    def run(
        self,
        job: Callable[_Arguments, _Result],
        *args: _Arguments.args,
        **kwargs: _Arguments.kwargs,
    ) -> _Result:
        if not self._places.acquire(blocking=False):
            raise Busy
        try:
            return _run(partial(job, *args, **kwargs))
        finally:
            self._places.release()


class Busy(Refused):
    def __init__(self) -> None:
        super().__init__(
            503, "One moment", "The site is busy. Try again in a few seconds.", retry=3
        )


PRACTICE, EXAMS, LECTURERS, FIGURES = Lane(4), Lane(4), Lane(3), Lane(1)

_pools: list[ProcessPoolExecutor] = []
_changing = threading.Lock()


def _run(job: Callable[[], _Result]) -> _Result:
    with _changing:
        if not _pools:
            _pools.append(
                ProcessPoolExecutor(_PROCESSES, multiprocessing.get_context("spawn"), _start)
            )
        pool = _pools[0]
    try:
        return pool.submit(job).result()
    except BrokenProcessPool:  # one was killed, so the next job starts afresh
        with _changing:
            _pools[:] = [each for each in _pools if each is not pool]
        raise Busy from None


def _start() -> None:
    follow_parent()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)


def close() -> None:
    """Without waiting for a job, since each can be done again."""
    for child in multiprocessing.active_children():
        child.kill()
