"""Keeping students' links out of the log."""

from __future__ import annotations

import logging
import re


class WithoutTokens(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = re.sub(r"/exam/\w+", "/exam/…", record.getMessage()), ()
        return True
