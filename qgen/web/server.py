"""Serving the site with waitress, in one process or in several that share a socket."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import socket
import time
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from typing import Any

from qgen.errors import InputError
from qgen.exam.workers import follow_parent
from qgen.web.site import Site, start_django

_BACKLOG, _MOST_CONNECTIONS = 2048, 900
_MOST_CONNECTIONS_ON_WINDOWS = 500


def listening(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=_BACKLOG)
    except OSError as error:
        cause = (error.strerror or "").partition(" (while")[0].rstrip(".")
        raise InputError(
            f"cannot listen on {host}, port {port}: {cause}. Give another --port or --host."
        ) from None


def serve(listener: socket.socket, workers: int) -> None:
    """Until it is interrupted. A worker that dies is replaced."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if workers == 1:
        _serve(listener, first=True)
        return
    running: dict[int, BaseProcess] = {}
    try:
        while True:
            for place in (
                n for n in range(workers) if n not in running or not running[n].is_alive()
            ):
                running[place] = multiprocessing.get_context("spawn").Process(
                    target=_work, args=(listener, not place)
                )
                running[place].start()
            wait([each.sentinel for each in running.values()])
            time.sleep(1)
    except KeyboardInterrupt:
        for each in running.values():
            each.terminate()


def _work(listener: socket.socket, first: bool) -> None:
    follow_parent()
    start_django()
    _serve(listener, first=first)


def _serve(listener: socket.socket, *, first: bool) -> None:
    from django.core.wsgi import get_wsgi_application
    from django.urls import get_resolver
    from waitress.server import create_server

    from qgen.web import guards, stock, workshop

    application = get_wsgi_application()
    get_resolver().url_patterns  # noqa: B018 (so that the first student does not wait for imports)
    gc.freeze()  # so that no request waits while all of that is searched for garbage
    if first:
        stock.keep_stocked()
    proxy: dict[str, Any] = {
        "trusted_proxy": "127.0.0.1",
        "trusted_proxy_headers": "x-forwarded-for",
    }
    public = Site.current().public_url
    try:
        create_server(
            application,
            sockets=[listener],
            threads=workshop.THREADS,
            backlog=_BACKLOG,
            connection_limit=_MOST_CONNECTIONS_ON_WINDOWS if os.name == "nt" else _MOST_CONNECTIONS,
            asyncore_use_poll=True,
            channel_timeout=20,
            cleanup_interval=5,
            max_request_body_size=guards.MOST_UPLOAD_BYTES,
            max_request_header_size=32_000,
            url_scheme=public.partition(":")[0] or "http",
            ident="qgen",
            **proxy if public else {},
        ).run()
    finally:
        workshop.close()
