"""Saying which font is missing, before a letter is printed as its code."""

from __future__ import annotations

import logging
from collections.abc import Mapping

from qgen.document.fonts import font_for, has_glyph
from qgen.errors import listed

log = logging.getLogger("qgen")


def warn_of_missing_fonts(texts: Mapping[str, str]) -> None:
    """`texts` are by whose they are."""
    for owner, text in texts.items():
        if missing := [each for each in dict.fromkeys(text) if not has_glyph(each)]:
            log.warning(
                f"{owner}: no font here has {' '.join(missing)}, so each is printed as its code, "
                f"such as [U+{ord(missing[0]):04X}]. Install "
                f"{listed(dict.fromkeys(map(font_for, missing)))}, delete the documents concerned, "
                "and run the command again."
            )
