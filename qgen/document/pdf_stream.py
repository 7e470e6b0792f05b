"""A PDF that is written as its objects come. pikepdf would hold them all, at 1 MB a paper."""

from __future__ import annotations

import hashlib
import zlib
from typing import BinaryIO

_PACKED_AT_ONCE = 500
_IN_FILE, _IN_PACK = 1, 2
_WIDTHS = 1, 5, 2
"""The bytes of each field of an entry in the table of objects."""


class PdfStream:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._table = bytearray(sum(_WIDTHS))
        self._waiting: list[tuple[int, bytes]] = []
        self._digest = hashlib.sha256()
        file.write(b"%PDF-1.7\n%\x80\x80\x80\x80\n")

    def reserve(self) -> int:
        """The number of an object that is still to be put."""
        self._table += bytes(sum(_WIDTHS))
        return len(self._table) // sum(_WIDTHS) - 1

    def put(self, number: int, content: bytes) -> None:
        self._waiting.append((number, content))
        if len(self._waiting) == _PACKED_AT_ONCE:
            self._pack()

    def add(self, content: bytes) -> int:
        self.put(number := self.reserve(), content)
        return number

    def put_stream(self, number: int, entries: bytes, data: bytes) -> None:
        """`entries` are those of its dictionary, but for the length."""
        self._enter(number, _IN_FILE, self._file.tell())
        self._digest.update(data)
        self._file.write(b"%d 0 obj\n<<%s/Length %d>>\nstream\n" % (number, entries, len(data)))
        self._file.write(data + b"\nendstream\nendobj\n")

    def finish(self, catalogue: int, info: int) -> None:
        self._pack()
        number, start = self.reserve(), self._file.tell()
        self._enter(number, _IN_FILE, start)
        name = self._digest.hexdigest()[:32].encode()
        entries = b"/Type/XRef/Filter/FlateDecode/W[%d %d %d]/Size %d" % (*_WIDTHS, number + 1)
        entries += b"/Root %d 0 R/Info %d 0 R/ID[<%s><%s>]" % (catalogue, info, name, name)
        self.put_stream(number, entries, zlib.compress(self._table))
        self._file.write(b"startxref\n%d\n%%%%EOF\n" % start)

    def _pack(self) -> None:
        if not self._waiting:
            return
        pack, index, body = self.reserve(), bytearray(), bytearray()
        for place, (number, content) in enumerate(self._waiting):
            self._enter(number, _IN_PACK, pack, place)
            index += b"%d %d " % (number, len(body))
            body += content + b"\n"
        entries = b"/Type/ObjStm/Filter/FlateDecode/N %d/First %d" % (
            len(self._waiting),
            len(index),
        )
        self.put_stream(pack, entries, zlib.compress(index + body))
        self._waiting.clear()

    def _enter(self, number: int, kind: int, where: int, place: int = 0) -> None:
        entry = b"".join(map(int.to_bytes, (kind, where, place), _WIDTHS))
        self._table[number * len(entry) : (number + 1) * len(entry)] = entry
