"""The folder of a build. A document that is in it is current: stale ones are set aside first."""

from __future__ import annotations

import hashlib
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from urllib.parse import quote

from filelock import FileLock, Timeout

from qgen.errors import InputError
from qgen.exam.record import RECORD
from qgen.files import PARTIAL_SUFFIX

KINDS = ("papers", "solutions")
ALL_PAPERS, MARKS = "papers.pdf", "marks.csv"
VERSIONS, FEEDBACK, SUPERSEDED = "versions", "feedback", "superseded"
SUFFIXES = (".pdf", ".html", ".tex")
CLASS_FILES = ("key.csv", *(f"key{suffix}" for suffix in SUFFIXES), ALL_PAPERS)
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_LONGEST_STEM = 120


def file_stem(student: str) -> str:
    """The id itself if it is a safe file name anywhere, and otherwise percent-encoded."""
    stem = "".join(x if x.isalnum() or x in "@+ " else quote(x, safe="") for x in student)
    if stem[0] in ".-~" or _WINDOWS_DEVICE.fullmatch(stem):
        stem = f"%{ord(stem[0]):02X}{stem[1:]}"
    if len(stem.encode()) > _LONGEST_STEM:
        stem = f"{stem[:20]}-{hashlib.sha256(student.encode()).hexdigest()[:16]}"
    return stem


def documents_of(folder: Path, student: str, suffix: str) -> list[Path]:
    """The paper, then the solution."""
    return [folder / kind / f"{file_stem(student)}{suffix}" for kind in KINDS]


def version_documents(folder: Path, version: str, suffix: str) -> list[Path]:
    """The same for a version, with no student's name."""
    return [folder / VERSIONS / f"{version}{kind}{suffix}" for kind in ("", "-solution")]


@contextmanager
def exclusively(folder: Path) -> Iterator[None]:
    """Keeps other commands out, and clears what an interrupted one left half written."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / ".lock", timeout=0):
            for place in (folder, *(folder / kind for kind in (*KINDS, VERSIONS, FEEDBACK))):
                for partial in place.glob(f".*{PARTIAL_SUFFIX}"):
                    partial.unlink()
            yield
    except Timeout:
        raise InputError(
            f"{folder}: another build or marking is running here. Wait for it to end."
        ) from None
    except OSError as error:
        raise InputError(
            f"{error.filename or folder}: {error.strerror}. Close any program that has it open, or "
            "use another folder that you can write to."
        ) from None


def set_aside(folder: Path, paths: Iterable[Path], *, copying: bool = False) -> None:
    """Moves files to a new folder under `superseded/`, with a copy of the record of that time."""
    if not (present := [path for path in paths if path.exists()]):
        return
    shelf = next(path for n in count(1) if not (path := folder / SUPERSEDED / str(n)).exists())
    shelf.mkdir(parents=True)
    if (folder / RECORD).exists():
        shutil.copyfile(folder / RECORD, shelf / RECORD)
    for path in present:
        target = shelf / path.relative_to(folder)
        target.parent.mkdir(exist_ok=True)
        (shutil.copyfile if copying else shutil.move)(path, target)
