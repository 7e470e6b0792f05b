"""Copying the objects of one PDF into another that is being written."""

from __future__ import annotations

import hashlib
import re
import zlib

import pikepdf
from pikepdf import Array, Dictionary, Name

from qgen.document.pdf_stream import PdfStream

# As qpdf spells an object. A string is matched only to be passed over.
_TO_RENUMBER = re.compile(
    rb"(?=[\d/(<])(?:"  # halves the time of the search
    rb"(?P<number>\d++) (?P<generation>\d+) R\b"
    rb"|(?P<key>/StructParents? )(?P<parent>\d+)(?! \d+ R)\b"
    rb"|(?P<names>/ID \(|/Headers \[[^\]]*\])(?P<rest>(?<=\()(?:[^\\)]|\\.)*\))?"
    rb"|\((?:[^\\)]|\\.)*\)|<\w+>)"
)


class Copier:
    """Copies the objects of one part that something refers to, under new numbers.

    A page finds its tags by a number and a cell its headers by name, so those move too.
    """

    def __init__(
        self,
        part: pikepdf.Pdf,
        out: PdfStream,
        streams: dict[bytes, int],
        first_parent: int,
        prefix: bytes,
    ) -> None:
        """`streams` are by their digest, so that a font or a logo is stored once."""
        self._part, self._out, self._streams = part, out, streams
        self._first_parent, self.prefix = first_parent, prefix
        self.numbers: dict[tuple[int, int], int] = {}
        self._waiting: list[tuple[int, pikepdf.Object]] = []

    def spelled(self, value: pikepdf.Object, *, resolved: bool = False) -> bytes:
        if not isinstance(value, pikepdf.Object):  # pikepdf hands out a number as Python's
            return Array([value]).unparse()[1:-1]
        return _TO_RENUMBER.sub(self._renumbered, value.unparse(resolved=resolved))

    def copy_the_rest(self) -> None:
        while self._waiting:
            number, value = self._waiting.pop()
            if isinstance(value, pikepdf.Stream):
                self._out.put_stream(number, *self._stream(value))
            else:
                self._out.put(number, self.spelled(value, resolved=True))

    def _renumbered(self, found: re.Match[bytes]) -> bytes:
        if found["number"]:
            return b"%d 0 R" % self._number((int(found["number"]), int(found["generation"])))
        if found["key"]:
            return b"%s%d" % (found["key"], int(found["parent"]) + self._first_parent)
        if found["names"]:
            return found["names"].replace(b"(", b"(" + self.prefix) + (found["rest"] or b"")
        return found[0]

    def _number(self, old: tuple[int, int]) -> int:
        if old not in self.numbers:
            value = self._part.get_object(old)
            if isinstance(value, pikepdf.Stream) and b" R" not in value.stream_dict.unparse():
                self.numbers[old] = self._shared(*self._stream(value))
            else:
                self.numbers[old] = self._out.reserve()
                self._waiting.append((self.numbers[old], value))
        return self.numbers[old]

    def _shared(self, entries: bytes, data: bytes) -> int:
        if (digest := hashlib.sha256(entries + b"\0" + data).digest()) not in self._streams:
            self._streams[digest] = self._out.reserve()
            self._out.put_stream(self._streams[digest], entries, data)
        return self._streams[digest]

    def _stream(self, stream: pikepdf.Stream) -> tuple[bytes, bytes]:
        entries = Dictionary({k: x for k, x in stream.stream_dict.items() if k != "/Length"})
        data = stream.read_raw_bytes()
        if Name.Filter not in entries and entries.get(Name.Type) != Name.Metadata:
            entries.Filter, data = Name.FlateDecode, zlib.compress(data)
        return self.spelled(entries)[2:-2], data
