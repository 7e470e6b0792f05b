"""Where a site keeps its data and how it is reached, and starting Django on that."""

from __future__ import annotations

import os
import secrets
from contextlib import suppress
from pathlib import Path

from filelock import FileLock
from pydantic import BaseModel

from qgen.errors import InputError

_VARIABLE = "QGEN_SITE"
"""By which the settings, and each worker process, learn of the site."""
SECRET, DATABASE, _ADDRESS = "secret-key", "site.sqlite3", "address"


class Site(BaseModel, frozen=True):
    data: Path = Path("qgen-data")
    database: str = ""
    public_url: str = ""
    host: str = "127.0.0.1"
    stock: int = 3

    @staticmethod
    def current() -> Site:
        return Site.model_validate_json(os.environ.get(_VARIABLE, "{}"))

    @property
    def is_on_loopback(self) -> bool:
        return self.host in ("localhost", "127.0.0.1", "::1")

    @property
    def templates(self) -> Path:
        return self.data / "templates"

    @property
    def secret(self) -> str:
        """Empty until the site has been opened, and Django refuses to sign anything with that."""
        with suppress(FileNotFoundError):
            return (self.data / SECRET).read_text(encoding="ascii").strip()
        return ""

    @property
    def last_address(self) -> str:
        """At which it was served, for the links that another command writes."""
        with suppress(FileNotFoundError):
            return (self.data / _ADDRESS).read_text(encoding="utf-8").strip()
        return ""

    def note_address(self, own: str) -> None:
        (self.data / _ADDRESS).write_text(self.public_url or own, encoding="utf-8")

    def open(self) -> None:
        """Makes whatever is missing of the data folder and the tables."""
        os.environ[_VARIABLE] = self.model_copy(
            update={"data": self.data.resolve()}
        ).model_dump_json()
        try:
            self.data.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.templates.mkdir(exist_ok=True)
            with FileLock(self.data / ".lock"):
                if not self.secret:
                    (self.data / SECRET).touch(mode=0o600)
                    (self.data / SECRET).write_text(secrets.token_urlsafe(50), encoding="ascii")
                start_django()
                _migrate()
        except OSError as error:
            raise InputError(
                f"{self.data}: {error.strerror}. Name another folder with --data."
            ) from None


def start_django() -> None:
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "qgen.web.settings"
    django.setup()


def _migrate() -> None:
    from django.core.management import call_command
    from django.db import DatabaseError, connection
    from django.db.migrations.loader import MigrationLoader

    try:
        loader = MigrationLoader(connection)
        if any(
            x[0] == "web" and x not in loader.disk_migrations for x in loader.applied_migrations
        ):
            raise InputError("the database is from a newer qgen. Upgrade qgen to open it.")
        call_command("migrate", verbosity=0, interactive=False)
    except DatabaseError as error:
        cause = " ".join(str(error).split())
        raise InputError(f"cannot open the database: {cause}") from None
    finally:
        connection.close()
