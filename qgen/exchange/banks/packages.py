"""A zip file of XML and pictures, as QTI and Canvas both take."""

from __future__ import annotations

from collections.abc import Mapping
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from lxml import etree

MANIFEST, PICTURES = "imsmanifest.xml", "images/"


def xml_file(root: Any, *, indented: bool = True) -> bytes:
    written = etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=indented)
    return bytes(written)


class Package(ZipFile):
    """Its files carry no date, so that the same bank is the same bytes."""

    def __init__(self, file: IO[bytes]) -> None:
        super().__init__(file, "w")
        self.pictures: dict[str, None] = {}
        """The path of each."""

    def started(self, path: str) -> IO[bytes]:
        entry = ZipInfo(path)
        entry.compress_type, entry.external_attr = ZIP_DEFLATED, 0o644 << 16
        return self.open(entry, "w")

    def add(self, path: str, content: bytes) -> None:
        with self.started(path) as file:
            file.write(content)

    def add_pictures(self, pictures: Mapping[str, bytes]) -> list[str]:
        """Each is stored once, however many questions show it."""
        paths = [PICTURES + name for name in pictures]
        for path, png in zip(paths, pictures.values(), strict=True):
            if path not in self.pictures:
                self.pictures[path] = None
                self.add(path, png)
        return paths
