"""Digits with their decimal marks and grouping, rewritten with a point and nothing else."""

from __future__ import annotations

import re
from typing import Literal

from qgen.errors import InputError

DecimalMark = Literal["point", "comma"]

NUMERAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
"""As `with_plain_numerals` leaves it."""

_RUN = re.compile(r"(?<![0-9])(?:(?<![\w).,])[.,])?[0-9]+(?:[.,' ][0-9]+)*")
_SPACED = re.compile(r"(?:[0-9]{0,3}|[1-9][0-9 ',.]*)[.,](?:[0-9]{3} )+[0-9]{1,3}")
_GROUPED = re.compile(
    r"(?:[1-9][0-9]{0,2}(?P<western>[.,' ])[0-9]{3}(?:(?P=western)[0-9]{3})*"
    r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})"
    r"(?:(?P<mark>[.,])(?P<decimals>[0-9]+))?"
)
_EITHER = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_RAISED_POINT = re.compile(r"(?<![0-9.,·^])([0-9]+)·(?!10(?:\^|\*\*|-[0-9]))(?=[0-9])")
_MIXED = re.compile(r"(?<![^-+ (])([0-9]+) ([0-9]+) ?/ ?([0-9]+)(?![0-9.,^/])")
_UNDERSCORED = re.compile(r"[0-9.]_(?![0-9]{3}(?![0-9]))")
_TIMES_TEN = re.compile(r"(?<=[0-9.)]) ?[xXх·*] ?(?=10)")


def with_plain_numerals(text: str, decimal: DecimalMark | None, *, in_symbols: bool = False) -> str:
    if "_" in text and _UNDERSCORED.search(text):
        raise InputError("a number has a subscript.")
    if "·" in text:
        text = _RAISED_POINT.sub(lambda found: _raised_point(found, in_symbols), text)
    if not in_symbols:
        text = _TIMES_TEN.sub("*", text)
    text = _MIXED.sub(_mixed, text.replace("**", "^"))
    return _RUN.sub(lambda run: _plain(run[0], decimal, text[run.end() :]), text)


def figures_in(numeral: str) -> int | None:
    """Zeros that end a whole number count. Zero itself is exact, and has none."""
    return len(numeral.replace(".", "").lstrip("0")) or None


def _raised_point(found: re.Match[str], in_symbols: bool) -> str:
    among_factors = in_symbols or found.string[: found.start()].rstrip().endswith(("/", "√"))
    if (among_factors or _RAISED_POINT.match(found.string[found.end() :])) and found[1] != "0":
        raise InputError("the raised dot could be a decimal point or a product. Use . or *.")
    return f"{found[1]}."


def _mixed(found: re.Match[str]) -> str:
    whole, top, bottom = found.groups()
    if int(top) >= int(bottom) or top[0] == "0":
        return found[0]
    if len(top) == 3 and len(whole) <= 3:
        raise InputError(
            "this could be a mixed number or a fraction. Close the gap, or put + in it."
        )
    return f"({whole}+{top}/{bottom})"


def _plain(run: str, decimal: DecimalMark | None, after: str = "") -> str:
    if run.replace(".", "", 1).isdigit():
        return run
    if _EITHER.fullmatch(run):
        if decimal is None:
            raise InputError(
                f"{run} could mean {run.replace(',', '')} or {run.replace(',', '.')}. Retype it, "
                "or mark with --decimal point or --decimal comma."
            )
        return run.replace(",", "." if decimal == "comma" else "")
    # The 1 of 0.005 1/m and the 10 of 1.234 10^3 are not further decimals.
    if _SPACED.fullmatch(run) and not after.lstrip().startswith(("/", "^")):
        cut = max(run.rfind("."), run.rfind(","))
        run = run[:cut] + run[cut:].replace(" ", "")
    if run.replace(",", "", 1).isdigit() or run.replace(".", "", 1).isdigit():
        return run.replace(",", ".")
    grouped = _GROUPED.fullmatch(run)
    if grouped and grouped["mark"] != (grouped["western"] or ","):
        whole = run[: grouped.start("mark")] if grouped["mark"] else run
        return re.sub("[.,' ]", "", whole) + (f".{grouped['decimals']}" if grouped["mark"] else "")
    if " " in run:  # Separate numbers, as in 1.2 10^3. What may stand side by side is told later.
        return " ".join(_plain(each, decimal) for each in run.split())
    raise InputError("the points and commas do not make one number.")
