"""Keeping students' links out of the log, and the requests that were only asked to wait."""

from __future__ import annotations

import logging
import re


class WithoutTokens(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = re.sub(r"/exam/\w+", "/exam/…", record.getMessage()), ()
        return getattr(record, "status_code", None) != 503
