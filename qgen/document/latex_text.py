"""Text and maths as LaTeX that pdflatex compiles with its basic fonts alone."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

from pylatex.utils import escape_latex

from qgen.document import maths
from qgen.document.fonts import SAMPLE_POINTS, printable
from qgen.document.notation import LETTERS, SIGNS
from qgen.document.outlines import outlines

_COMMANDS = {character: f"\\{name} " for name, character in (LETTERS | SIGNS).items()} | {
    "−": "-",
    "′": "{}'",
}
_STYLES = {"bold": "boldsymbol", "upright": "mathrm", "bar": "overline"}
# T1 would turn these into ligatures or other glyphs.
_LIGATURES = str.maketrans(
    {
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        '"': r"\textquotedbl{}",
        "'": r"\textquotesingle{}",
        "`": r"\textasciigrave{}",
    }
)
_BEYOND_T1 = re.compile("[^ -~\xa0-ſȘ-ț–—‘’“”„…•€]|[ĦħĸĿŀŉŦŧſ]")
_LONGEST_UNBROKEN = 12


def literal(string: str) -> str:
    """Words that the T1 fonts lack are drawn as outlines, so that any script prints."""
    string = printable(string)
    if not _BEYOND_T1.search(string):
        return _escaped(string)
    runs: list[str] = []
    for backwards, group in groupby(string.split(" "), key=_right_to_left):
        words = list(group)
        runs += [" ".join(words)] if backwards else words
    return " ".join(_outlined(run) if _BEYOND_T1.search(run) else _escaped(run) for run in runs)


@lru_cache(maxsize=4096)
def _escaped(string: str) -> str:
    escaped = str(escape_latex(string)).translate(_LIGATURES)
    escaped = escaped.replace("{-}", "-").replace(r"\^{}", r"\textasciicircum{}")
    return re.sub(r"(?<=[-,])(?=[-,])", "{}", escaped)


def _right_to_left(word: str) -> bool:
    return any(unicodedata.bidirectional(each) in ("R", "AL") for each in word)


def _outlined(run: str) -> str:
    if len(run) > _LONGEST_UNBROKEN and unicodedata.east_asian_width(run[1]) == "W":
        return r"\allowbreak".join(map(_outlined, run))
    width, glyphs = outlines(run)
    if run.strip() and not any(glyph.path for glyph in glyphs):
        return _escaped("".join(f"[U+{ord(each):04X}]" for each in run))
    fills = "".join(
        f"\\fill[shift={{({x:.2f}pt,{y:.2f}pt)}}] svg {{{path}}};%\n"
        for x, y, path in glyphs
        if path
    )
    sizes = f"{{{width:.2f}}}{{{width / SAMPLE_POINTS:.3f}}}"
    return f"\\outlined{sizes}{{% {run}\n{fills}}}" if width else ""


def math(node: maths.Math) -> str:
    match node:
        case maths.Digits(digits):
            return digits.replace(" ", r"\,")
        case maths.Letter(character) | maths.Sign(character):
            return _COMMANDS.get(character, character)
        case maths.Word(words):
            return rf"\text{{{literal(words)}}}"
        case maths.Function(name):
            return f"\\{name} "
        case maths.Space(ems):
            return r"\," if node == maths.THIN else rf"\hspace{{{ems:.2f}em}}"
        case maths.Row(items):
            return _row(items)
        case maths.Quotient(top, bottom):
            return rf"\frac{{{math(top)}}}{{{math(bottom)}}}"
        case maths.Script(base, below, above):
            scripts = (f"{mark}{{{math(x)}}}" for mark, x in (("_", below), ("^", above)) if x)
            grouped = isinstance(
                base, maths.Row | maths.Script | maths.Space
            ) or base == maths.Sign("′")
            return (f"{{{math(base)}}}" if grouped else math(base)) + "".join(scripts)
        case maths.Root(body):
            return rf"\sqrt{{{math(body)}}}"
        case maths.Styled(style, body):
            return rf"\{_STYLES.get(style, style)}{{{math(body)}}}"
        case maths.Matrix(rows):
            lines = r" \\ ".join(" & ".join(map(math, cells)) for cells in rows)
            return rf"\left[\begin{{array}}{{*{{{len(rows[0])}}}{{r}}}}{lines}\end{{array}}\right]"


def _row(items: Sequence[maths.Math]) -> str:
    has_fraction = maths.Quotient in map(type, items)
    written, tall = "", maths.tall_brackets(items) if has_fraction else ()
    for place, item in enumerate(items):
        if place in tall:
            written += r"\talll" if item in maths.OPENING else r"\tallr"
        written += math(item)
        if isinstance(item, maths.Sign) and maths.is_in_a_number(items, place):
            written += r"\nobreak "
    return written
