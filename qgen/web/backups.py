"""Copying a data folder while its database is being written."""

from __future__ import annotations

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from qgen.errors import InputError
from qgen.web.site import DATABASE, SECRET


def back_up(data: Path, out: Path) -> None:
    if not (data / DATABASE).is_file():
        raise InputError(f"{data}: there is no {DATABASE} here. For PostgreSQL, use pg_dump.")
    try:
        out.mkdir(mode=0o700, parents=True)
        shutil.copy2(data / SECRET, out)
        shutil.copytree(data / "templates", out / "templates")
        with (
            closing(sqlite3.connect(data / DATABASE)) as live,
            closing(sqlite3.connect(out / DATABASE)) as copy,
        ):
            live.backup(copy)
    except OSError as error:
        raise InputError(
            f"{error.filename}: {error.strerror}. Name a new folder for the copy."
        ) from None
    except sqlite3.Error as error:
        raise InputError(f"cannot copy the database: {error}.") from None
