"""What an id looks like, and the marks that systems and spreadsheets put round one."""

from __future__ import annotations

import re
import unicodedata

ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d+", re.I)
SPREADSHEET_ERROR = re.compile(r"#(?:\S*[!?]|N/A)(?: .*)?", re.S)

_QUOTE = "[\"'`´‘’“”]"
_DECORATIONS = [
    re.compile(pattern, re.I)
    for pattern in (
        r"# ?(\w.*|)",  # Brightspace starts every id so, to keep its zeros in a spreadsheet
        rf"=?{_QUOTE}(#?\w.*?){_QUOTE}?",
        r'=T\("(.+)"\)',
        r"=(\d+)",
        r"(\d+)\.0",  # a column of numbers, saved by a script
        r"id ?[:#] ?(\w+)",
        r"mailto:(.+)",
        r"[<(\[]([\w.@+-]+)[>)\]]",
    )
]
_EMAIL = re.compile(r"[^@\s]+@[^@\s.]+(?:\.[^@\s.]+)+")
_NUMBER = re.compile(r"(?i)[a-z]{0,3}(?:\d{5,12}|0\d{2,3})[a-z]?(?:/\d)?")


def bare_id(cell: str) -> str:
    """
    >>> [bare_id(each) for each in ("#00101", "'A0101", "<ada@example.test>", "#REF!")]
    ['00101', 'A0101', 'ada@example.test', '#REF!']
    """
    if cell.isalnum() or SPREADSHEET_ERROR.fullmatch(cell):
        return cell
    text = " ".join(cell.split())
    if not text.isascii():
        text = "".join(each for each in text if unicodedata.category(each) != "Cf")
    for decoration in _DECORATIONS * 2:  # twice, since one may be inside another
        if found := decoration.fullmatch(text):
            text = found[1].strip()
    return text


def is_email(cell: str) -> bool:
    return len(cell) < 255 and bool(_EMAIL.fullmatch(bare_id(cell)))


def is_id_number(cell: str) -> bool:
    """Whether it has the form of a student number, and not of a mark, a year or a row's count."""
    return bool(_NUMBER.fullmatch(bare_id(cell)))
