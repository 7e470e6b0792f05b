"""Anyone's text, ready to typeset: it prints as it was typed and cannot upset the page."""

from __future__ import annotations

import re
from functools import partial

from qgen.document import maths
from qgen.document.fonts import printable
from qgen.document.widths import ems
from qgen.results.lettering import visible

_LINE_EMS = 30
_MAY_BREAK = "\u200b"
_RUN = re.compile(r"[^ ]{6,}| {6,}")
_UNBREAKABLE = re.compile(r"\[U\+[0-9A-F]+\]|.[\u0300-\u036f]*")
_LEFTWARDS = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
_LEFTWARD_WORDS = re.compile(f"{_LEFTWARDS}(?:[ \u200b-\u200d]*{_LEFTWARDS})*")
_ISOLATED = "\u2067\\g<0>\u2069"
"""Or a Hebrew or Arabic word would carry the number after it to its other side."""


def literal(text: str, most: int, room: float = _LINE_EMS) -> str:
    """Cut at about `most` characters. A word wider than `room` ems may break anywhere."""
    shown = _RUN.sub(partial(_breakable, room=room), visible(text, most, printable))
    return _LEFTWARD_WORDS.sub(_ISOLATED, shown)


def _breakable(run: re.Match[str], room: float) -> str:
    # Outside ASCII the width is only a guess, so take the worst.
    width = ems(maths.Word(run[0])) + sum(not each.isascii() for each in run[0]) / 2
    return run[0] if width <= room else _MAY_BREAK.join(_UNBREAKABLE.findall(run[0]))
