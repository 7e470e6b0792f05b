"""Telling one student at practice from another, with a cookie and no account."""

from __future__ import annotations

import secrets
from collections.abc import Callable
from functools import wraps

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse

from qgen.web.guards import NEWCOMERS, REQUESTS, address, limit

_COOKIE, _DAYS = "visitor", 365


def for_visitors(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Passes the view the visitor's name."""

    @login_not_required
    @wraps(view)
    def visited(request: HttpRequest, **parts: str) -> HttpResponse:
        visitor = request.get_signed_cookie(_COOKIE, None)
        if visitor:
            limit(REQUESTS, "visitor", visitor)
        else:
            limit(NEWCOMERS, "newcomers", address(request))
        response = view(request, visitor := visitor or secrets.token_hex(16), **parts)
        if request.method == "GET":
            response.set_signed_cookie(
                _COOKIE,
                visitor,
                max_age=_DAYS * 86400,
                httponly=True,
                samesite="Lax",
                secure=settings.SESSION_COOKIE_SECURE,
            )
        return response

    return visited
