"""Running many small jobs on all cores, with progress reported."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from typing import Self, TypeVar

from qgen.errors import InputError

Progress = Callable[[str, int, int], None]
"""Told the stage, the jobs done and the jobs in all."""

_WORKER_MEMORY, _ASSUMED_MEMORY = 250 * 10**6, 16 * 10**9
_OBJECTS_BETWEEN_COLLECTIONS = 200_000
"""A document or a marked class is a great many small objects, with few cycles."""
_Job = TypeVar("_Job")
_Result = TypeVar("_Result")


class Workers:
    def __init__(self, processes: int = 1, progress: Progress | None = None) -> None:
        self._processes, self._progress = processes, progress
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.dismiss()

    def dismiss(self) -> None:
        """Frees their memory. A later `map` starts others."""
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
            self._pool = None

    def map(
        self, task: Callable[[_Job], _Result], jobs: Sequence[_Job], stage: str, *, least: int = 60
    ) -> Iterator[_Result]:
        """Results in order. Fewer than `least` jobs would not repay the starting of processes."""
        if self._pool is None and self._processes > 1 and len(jobs) >= least:
            context = multiprocessing.get_context("spawn")
            self._pool = ProcessPoolExecutor(self._processes, context, _start_worker)
        if jobs and self._progress:
            self._progress(stage, 0, len(jobs))
        try:
            for done, result in enumerate((self._pool.map if self._pool else map)(task, jobs), 1):
                if self._progress:
                    self._progress(stage, done, len(jobs))
                yield result
        except BrokenProcessPool:
            raise InputError("a worker process was stopped. Build again to finish.") from None


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """A block in which this process looks for cyclic garbage as seldom as a worker does."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def usable_cores() -> int:
    # Windows allows no more than 61 workers.
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 61, _workers_that_fit())


def _workers_that_fit() -> int:
    """In a quarter of the machine's memory, where the system tells it."""
    memory = _ASSUMED_MEMORY
    if sys.platform != "win32":
        with suppress(ValueError, OSError):
            memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return max(memory // 4 // _WORKER_MEMORY, 2)


def _start_worker() -> None:
    follow_parent()
    # There is a process for each core already, and each thread would keep a heap of its own.
    for threads in ("RAYON_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(threads, "1")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def follow_parent() -> None:
    """Leaves Ctrl-C to the parent, and ends with it however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()
