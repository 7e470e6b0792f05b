"""The templates on offer for practice: the built-in ones, and those in the data folder."""

from __future__ import annotations

import hashlib
import logging
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from django.utils.text import slugify

from qgen.errors import InputError, Located
from qgen.exam.record import StoredTemplate
from qgen.files import read_source, write_whole
from qgen.practice.progress import Offer
from qgen.questions.template import built_in_names, load_template
from qgen.web import jobs
from qgen.web.models import Card
from qgen.web.site import Site
from qgen.web.workshop import Lane

_LONGEST_NAME = 100
_log = logging.getLogger("django")


class Shelved(NamedTuple):
    template: StoredTemplate
    offer: Offer
    digest: str

    @staticmethod
    def of(name: str, text: str, *, built_in: bool = False) -> Shelved:
        template = StoredTemplate(name=name, built_in=built_in, text=text)
        digest = hashlib.sha256(f"{name}\n{text}".encode()).hexdigest()
        return Shelved(template, Offer.of(name, template.read()), digest)


def shelf() -> dict[str, Shelved]:
    readable = {name: each for name, each in everything().items() if isinstance(each, Shelved)}
    faulty = set(Card.objects.exclude(fault="").values_list("digest", flat=True))
    return {name: each for name, each in readable.items() if each.digest not in faulty}


def everything() -> dict[str, Shelved | InputError]:
    """With the reason for each that cannot be read."""
    files = tuple(
        (path, stat.st_mtime_ns, stat.st_size) for path in own_files() for stat in [path.stat()]
    )
    return _read(files)


def own_files() -> list[Path]:
    return sorted(filter(Path.is_file, Site.current().templates.glob("[!.]*.[tT][oO][mM][lL]")))


def name_of(file_name: str) -> str:
    stem = Path(file_name.replace("\\", "/")).stem.replace(".", "-")
    name = slugify(stem)[:_LONGEST_NAME]
    if not name or len(name) < len(slugify(stem, allow_unicode=True)):  # so it may not be unique
        digest = hashlib.sha256(stem.encode(errors="replace")).hexdigest()
        name = f"{name[: _LONGEST_NAME - 7] or 'template'}-{digest[:6]}"
    return f"{name}-own" if name in built_in_names() else name


@lru_cache(maxsize=1)
def _read(files: tuple[tuple[Path, int, int], ...]) -> dict[str, Shelved | InputError]:
    found: dict[str, Shelved | InputError] = {
        name: Shelved.of(name, load_template(name).text, built_in=True) for name in built_in_names()
    }
    for path, _, _ in files:
        name = name_of(path.name)
        try:
            with Located(path.name):
                if name in found:
                    taken, name = name, path.name
                    raise InputError(f"another file has the name '{taken}' here. Rename one.")
                text = read_source(path)
            found[name] = Shelved.of(name, text)
        except InputError as error:
            found[name] = error
            _log.error("A template is not offered: %s", error)
    return found


def card_of(shelved: Shelved, lane: Lane) -> Card:
    if (card := Card.objects.filter(digest=shelved.digest).first()) is None:
        try:
            made = {"figure": lane.run(jobs.card_figure, shelved.template)}
        except InputError as error:
            made = {"fault": str(error)}
            _log.error("A template is not offered: %s", error)
        card, _ = Card.objects.get_or_create(digest=shelved.digest, defaults=made)
    return card


def add(name: str, text: str, lane: Lane) -> None:
    """Replaces any of the lecturer's own that has that name, once it is known to work."""
    if fault := card_of(Shelved.of(name, text), lane).fault:
        raise InputError(fault)
    remove(name)
    write_whole(Site.current().templates / f"{name}.toml", text)


def remove(name: str) -> None:
    """Its file is kept beside the others, under another name."""
    for path in (each for each in own_files() if name in (name_of(each.name), each.name)):
        path.replace(path.with_name(f"{path.name}.removed-{path.stat().st_mtime_ns}"))
