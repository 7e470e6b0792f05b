"""Carrying out a lecturer's form, and telling them how it went."""

from __future__ import annotations

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest

from qgen.errors import InputError

_LONGEST_MESSAGE = 600


def attempted(request: HttpRequest, action: Callable[[], str]) -> bool:
    """`action` returns what it did. If it is refused, the form is shown again as it was."""
    try:
        messages.success(request, action())
    except InputError as error:
        words = str(error)[:_LONGEST_MESSAGE]
        messages.error(request, f"Not done: {words}")
        return False
    return True


def field(request: HttpRequest, name: str) -> str:
    return " ".join(request.POST.get(name, "").replace("\0", "").split())
