"""Joining PDFs for duplex printing, with their tags."""

from __future__ import annotations

import io
from collections.abc import Iterable
from pathlib import Path

import pikepdf
from pikepdf import Array, Dictionary, Name

from qgen.errors import InputError


def joined_for_duplex(paths: Iterable[Path], title: str) -> bytes:
    """One PDF in which each of `paths` starts on a new sheet."""
    whole, saved = pikepdf.new(), io.BytesIO()
    tags = _Tags(whole)
    for path in paths:
        try:
            with pikepdf.open(io.BytesIO(path.read_bytes())) as part:
                tags.renumber(part)
                whole.pages.extend(part.pages)
                tags.adopt(part)
        except pikepdf.PdfError:
            raise InputError(f"{path}: this PDF is damaged. Delete it and build again.") from None
        if len(whole.pages) % 2:
            _, _, width, height = map(float, whole.pages[-1].mediabox.as_list())
            whole.add_blank_page(page_size=(width, height))
    whole.docinfo[Name.Title] = title
    whole.save(saved, deterministic_id=True, object_stream_mode=pikepdf.ObjectStreamMode.generate)
    return saved.getvalue()


class _Tags:
    """One structure tree for all the parts. A page finds its tags by a number, which must move."""

    def __init__(self, whole: pikepdf.Pdf) -> None:
        self._whole, self._first, self._next = whole, 0, 0

    def renumber(self, part: pikepdf.Pdf) -> None:
        self._first = self._next
        for page in part.pages:
            if Name.StructParents in page:
                number = int(page.StructParents) + self._first
                page.StructParents, self._next = number, max(self._next, number + 1)

    def adopt(self, part: pikepdf.Pdf) -> None:
        if Name.StructTreeRoot not in part.Root:
            return
        own = self._whole.copy_foreign(part.Root.StructTreeRoot)
        root = self._root(own, part)
        for number, tags in pikepdf.NumberTree(own.ParentTree).items():
            root.ParentTree.Nums.extend(Array([number + self._first, tags]))
            self._next = max(self._next, number + self._first + 1)
        for child in own.K.as_list() if isinstance(own.K, Array) else [own.K]:
            child.P = root
            root.K.append(child)
        root.ParentTreeNextKey = self._next

    def _root(self, model: pikepdf.Object, part: pikepdf.Pdf) -> pikepdf.Object:
        catalogue = self._whole.Root
        if Name.StructTreeRoot not in catalogue:
            root = Dictionary(Type=Name.StructTreeRoot, K=[], ParentTree=Dictionary(Nums=[]))
            if Name.RoleMap in model:
                root.RoleMap = model.RoleMap
            catalogue.StructTreeRoot = self._whole.make_indirect(root)
            catalogue.MarkInfo = Dictionary(Marked=True)
            catalogue.Lang = str(part.Root.get(Name.Lang, "en"))
        return catalogue.StructTreeRoot
