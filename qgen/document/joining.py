"""Joining PDFs with their tags, one at a time, so that any number fit in memory."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import pikepdf
from pikepdf import Array, Dictionary, Name

from qgen.document.pdf_copying import Copier
from qgen.document.pdf_stream import PdfStream
from qgen.errors import InputError, Located
from qgen.files import read_bytes

_PAGE_COUNT = re.compile(rb"(?<=<xmpTPg:NPages>)\d+")
_OF_TAGS = "/Lang", "/MarkInfo"
_OF_A_WHOLE = *_OF_TAGS, "/Metadata", "/Outlines", "/ViewerPreferences"


def join_for_duplex(paths: Iterable[Path], title: str, file: BinaryIO) -> None:
    """One PDF in which each of `paths` starts on a new sheet."""
    whole = _Whole(file, _OF_TAGS)
    for path in paths:
        with _opened(path) as part:
            if len(part.pages) % 2:
                _, _, width, height = map(float, part.pages[-1].mediabox.as_list())
                part.add_blank_page(page_size=(width, height))
            whole.append(part)
    whole.finish(title)


def page_count(paths: Iterable[Path]) -> int:
    total = 0
    for path in paths:
        with _opened(path) as part:
            total += len(part.pages)
    return total


def join_pieces(paths: Sequence[Path], margins: bytes, title: str, file: BinaryIO) -> None:
    """One document from its pieces. The last pages of `margins` have its headers and footers."""
    whole = _Whole(file, _OF_A_WHOLE)
    with pikepdf.open(io.BytesIO(margins)) as blanks:
        total = page_count(paths)
        stamps = iter(blanks.pages[-total:])
        for path in paths:
            with _opened(path) as part:
                for page in part.pages:
                    form = part.copy_foreign(next(stamps).as_form_xobject())
                    page.add_resource(form, Name.XObject, Name.Margins)
                    page.contents_add(b"q\n", prepend=True)
                    page.contents_add(b"\nQ /Margins Do")
                if (facts := part.Root.get(Name.Metadata)) is not None:
                    facts.write(_PAGE_COUNT.sub(b"%d" % total, facts.read_bytes()))
                whole.append(part)
    whole.finish(title)


@contextmanager
def _opened(path: Path) -> Iterator[pikepdf.Pdf]:
    with Located(path):
        data = read_bytes(path)
    try:
        with pikepdf.open(io.BytesIO(data)) as part:
            yield part
    except pikepdf.PdfError:
        raise InputError(f"{path}: this PDF is damaged. Delete it and build again.") from None


class _Whole:
    """The trees of each part, of pages and of tags, become branches of one."""

    def __init__(self, file: BinaryIO, inherited: Sequence[str]) -> None:
        """`inherited` are the entries of the catalogue to take from the first tagged part."""
        self._out, self._inherited = PdfStream(file), inherited
        self._pages, self._tags = self._out.reserve(), self._out.reserve()
        self._branches: dict[str, list[bytes]] = {
            x: [] for x in ("pages", "tags", "parents", "ids")
        }
        self._streams: dict[bytes, int] = {}
        self._catalogue = self._roles = b""
        self._page_count = self._next_parent = 0

    def append(self, part: pikepdf.Pdf) -> None:
        prefix = b"%06d-" % len(self._branches["pages"])
        copier = Copier(part, self._out, self._streams, self._next_parent, prefix)
        part.Root.Pages.Parent = part.Root
        copier.numbers[part.Root.objgen] = self._pages
        if Name.StructTreeRoot in part.Root:
            self._adopt_tags(part, copier)
        self._branches["pages"].append(copier.spelled(part.Root.Pages))
        self._page_count += len(part.pages)
        copier.copy_the_rest()

    def _adopt_tags(self, part: pikepdf.Pdf, copier: Copier) -> None:
        root = part.Root.StructTreeRoot
        copier.numbers[root.objgen] = self._tags
        if not self._catalogue:
            kept = ((x, part.Root[x]) for x in self._inherited if x in part.Root)
            self._catalogue = b"/StructTreeRoot %d 0 R" % self._tags
            self._catalogue += copier.spelled(Dictionary(dict(kept)))[2:-2]
            self._roles = copier.spelled(root.get(Name.RoleMap, Dictionary()))
        children = root.get(Name.K, Array())
        tops = children.as_list() if isinstance(children, Array) else [children]
        self._branches["tags"] += map(copier.spelled, tops)
        if Name.ParentTree in root:
            tree = pikepdf.NumberTree(_indirect(part, root.ParentTree))
            parents = [(n + self._next_parent, tags) for n, tags in tree.items()]
            self._add_leaf("parents", "Nums", parents, copier)
            self._next_parent = parents[-1][0] + 1 if parents else self._next_parent
        if Name.IDTree in root:
            names = pikepdf.NameTree(_indirect(part, root.IDTree)).items()
            self._add_leaf(
                "ids", "Names", [(copier.prefix.decode() + k, x) for k, x in names], copier
            )

    def _add_leaf(
        self, tree: str, key: str, pairs: Sequence[tuple[int | str, pikepdf.Object]], copier: Copier
    ) -> None:
        if pairs:
            leaf = Dictionary(Limits=[pairs[0][0], pairs[-1][0]])
            leaf[f"/{key}"] = Array([each for pair in pairs for each in pair])
            self._branches[tree].append(b"%d 0 R" % self._out.add(copier.spelled(leaf)))

    def finish(self, title: str) -> None:
        pages, tags, parents, ids = map(b" ".join, self._branches.values())
        self._out.put(self._pages, b"<</Type/Pages/Count %d/Kids[%s]>>" % (self._page_count, pages))
        root = b"/Type/StructTreeRoot/K[%s]/RoleMap %s" % (tags, self._roles)
        root += b"/ParentTree<</Kids[%s]>>/ParentTreeNextKey %d" % (parents, self._next_parent)
        root += b"/IDTree<</Kids[%s]>>" % ids if ids else b""
        self._out.put(self._tags, b"<<%s>>" % root if self._catalogue else b"null")
        catalogue = b"<</Type/Catalog/Pages %d 0 R%s>>" % (self._pages, self._catalogue)
        self._out.finish(self._out.add(catalogue), self._out.add(Dictionary(Title=title).unparse()))


def _indirect(part: pikepdf.Pdf, tree: pikepdf.Object) -> pikepdf.Object:
    return tree if tree.is_indirect else part.make_indirect(tree)
