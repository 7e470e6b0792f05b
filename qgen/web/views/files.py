"""Files sent to the browser, and files received from it."""

from __future__ import annotations

import mimetypes

from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header

from qgen.errors import InputError


def download(name: str, content: bytes, *, inline: bool = False) -> HttpResponse:
    kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
    disposition = content_disposition_header(not inline, name) or ""
    return HttpResponse(content, kind, headers={"Content-Disposition": disposition})


def uploaded(request: HttpRequest, field: str) -> tuple[str, bytes]:
    if (file := request.FILES.get(field)) is None:
        raise InputError("choose a file first.")
    return file.name or "", file.read()
