"""Refusing what is too large or too frequent, and the headers that every page carries.

A limit counts against one student's link or cookie. An address has only those that no student with
an exam's link can meet, so that one person cannot shut out a class that shares it.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from limits import RateLimitItem, parse
from limits.storage import MemoryStorage
from limits.strategies import FixedWindowRateLimiter

MOST_UPLOAD_BYTES, MOST_FORM_BYTES = 16_000_000, 64_000
REQUESTS = parse("60 per 10 seconds")
SUBMISSIONS = parse("20 per minute")
ENGINE_WORK = parse("40 per minute")
NEWCOMERS = parse("1200 per minute")
WRONG_LINKS = parse("60 per minute")
SIGN_INS, SIGN_INS_BY_NAME = parse("30 per minute"), parse("10 per 5 minutes")

_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
_limiter = FixedWindowRateLimiter(MemoryStorage())


class Refused(Exception):
    """Raised anywhere in a view, it becomes the response."""

    def __init__(self, status: int, title: str, message: str, *, retry: int = 0) -> None:
        self.status, self.title, self.message, self.retry = status, title, message, retry

    def response(self, request: HttpRequest) -> HttpResponse:
        response: HttpResponse
        if request.headers.get("Accept") == "application/json":
            response = JsonResponse({"error": self.message}, status=self.status)
        else:
            words = {"title": self.title, "message": self.message}
            response = render(request, "refused.html", words, status=self.status)
        if self.retry:
            response["Retry-After"] = str(self.retry)
        if self.status == 503 and request.method == "GET":
            response["Refresh"] = str(self.retry)
        return response


def limit(rate: RateLimitItem, *who: str) -> None:
    if not _limiter.hit(rate, *who):
        wait = max(math.ceil(_limiter.get_window_stats(rate, *who).reset_time - time.time()), 1)
        raise Refused(429, "Too many requests", f"Wait {wait} seconds, and try again.", retry=wait)


def forgive(rate: RateLimitItem, *who: str) -> None:
    _limiter.clear(rate, *who)


def address(request: HttpRequest) -> str:
    return str(request.META.get("REMOTE_ADDR", ""))


class Guard:
    def __init__(self, respond: Callable[[HttpRequest], HttpResponse]) -> None:
        self._respond = respond

    def __call__(self, request: HttpRequest) -> HttpResponse:
        may_upload = request.path.startswith("/lecturer/") and "sessionid" in request.COOKIES
        most = MOST_UPLOAD_BYTES if may_upload else MOST_FORM_BYTES
        if int(request.META.get("CONTENT_LENGTH") or 0) > most:
            message = f"This is over the limit of {most:,} bytes, and none of it was saved."
            response = Refused(413, "Too large", message).response(request)
        else:
            response = self._respond(request)
        response.setdefault("Content-Security-Policy", _POLICY)
        response.setdefault("Cache-Control", "no-store")
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return error.response(request) if isinstance(error, Refused) else None


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = (
        "This form has expired, or cookies are blocked. Go back, reload the page and try again."
    )
    return Refused(403, "Reload the page", message).response(request)


def not_found(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    message = "There is nothing at this address. Check that you have the whole of the link."
    return Refused(404, "Not found", message).response(request)


def failed(request: HttpRequest) -> HttpResponse:
    message = "Something went wrong on the server. What had been saved is safe. Try again."
    return Refused(500, "Server error", message).response(request)
