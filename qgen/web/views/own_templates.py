"""The lecturer's page for adding their own templates to practice."""

from __future__ import annotations

from pathlib import Path

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from qgen.errors import InputError, Located
from qgen.files import plain_text
from qgen.limits import MOST_FILE_BYTES
from qgen.web import shelf
from qgen.web.views.files import uploaded
from qgen.web.views.forms import attempted, field
from qgen.web.workshop import LECTURERS


def own_templates(request: HttpRequest) -> HttpResponse:
    if request.method == "POST" and attempted(request, lambda: _changed(request)):
        return redirect("templates")
    rows = [
        (name, "", str(each))
        if isinstance(each, InputError)
        else (name, each.offer.title, shelf.card_of(each, LECTURERS).fault)
        for name, each in shelf.everything().items()
        if isinstance(each, InputError) or not each.template.built_in
    ]
    return render(
        request, "lecturer/templates.html", {"rows": rows}, status=400 if request.POST else 200
    )


def _changed(request: HttpRequest) -> str:
    if name := field(request, "remove"):
        shelf.remove(name)
        return "The template is no longer offered. Links to its variants still work."
    file_name, content = uploaded(request, "template")
    with Located(file_name):
        if len(content) > MOST_FILE_BYTES:
            raise InputError(f"it is over the limit of {MOST_FILE_BYTES:,} bytes.")
        text = plain_text(content, None, Path(file_name))
    shelf.add(shelf.name_of(file_name), text, LECTURERS)
    return "The template is now offered for practice."
