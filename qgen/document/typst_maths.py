"""Maths as Typst source."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise, zip_longest

from qgen.document import maths
from qgen.document.fonts import printable, typst_string
from qgen.document.speech import spoken
from qgen.document.widths import breakable, ems, is_short

_STYLES = {"bar": "overline", "vec": "arrow"}
_SIGNS = {"/": 'class("normal", \\/)', "|": 'class("normal", "|")', "′": "zws'"}
_MINUS, _THIN = "−", "\u202f"
_UNIT = re.compile("[A-Za-z]+")
_TIMES = 'thin class("normal", ×) thin'
_WIDEST_UNBROKEN = 30
_NO_BREAK, _JOINER = "\xa0", "\u2060"
_GAPS: dict[maths.Math, tuple[str, str]] = {
    maths.PLUS: (_THIN, "\u2009"),
    maths.MINUS: (_THIN, "\u2009"),
    maths.EQUALS: (_NO_BREAK, " "),
}
"""Before and after each operator. A line may break at the second."""
_UNWANTED_BREAK = re.compile(r"(?<=[])])(?=[([])|(?<=/)(?=\D)")
_IN_ARITHMETIC = {*_GAPS, *maths.OPENING, *maths.CLOSING, maths.Sign("/"), maths.THIN}


def printed_string(text: str) -> str:
    return typst_string(printable(text))


def as_number(content: maths.Math) -> str:
    """A number with any plain unit looks the same as text, which is far cheaper to set and tag."""
    items = content.items if isinstance(content, maths.Row) else (content,)
    sign = _MINUS * (len(items) > 1 and items[0] == maths.MINUS)
    if not items or not isinstance(first := items[len(sign)], maths.Digits):
        return ""
    words, unit = sign + first.text.replace(" ", _THIN), items[len(sign) + 1 :]
    for gap, word in zip_longest(unit[::2], unit[1::2]):
        if not (gap == maths.THIN and isinstance(word, maths.Word) and _UNIT.fullmatch(word.text)):
            return ""
        words += _THIN + word.text
    return words


@lru_cache(maxsize=4096)  # half of a solution's maths is the same for every student
def formula(content: maths.Math, large: bool, one_line: bool) -> str:
    items = maths.row(content).items
    if (start := _start_of_arithmetic(items)) < len(items):
        words = _arithmetic(items, start, whole=is_short(content))
        ending = f"#{printed_string(words if one_line else _UNWANTED_BREAK.sub(_JOINER, words))};"
        return formula(maths.row(*items[:start]), large, one_line) + ending if start else ending
    if one_line:
        return f"#{_said(content, large)};"
    sides = _sides(breakable(content)) if large else [breakable(content)]
    return '#" ";'.join(_equation(side, large, len(sides) > 1) for side in sides)


def _start_of_arithmetic(items: Sequence[maths.Math]) -> int:
    """Of an ending that has only numbers, units and signs. As text it looks the same, for less."""
    start, depth = len(items), 0
    for place in reversed(range(len(items))):
        item = items[place]
        if not (isinstance(item, maths.Digits | maths.Word) or item in _IN_ARITHMETIC):
            return start
        depth += (item in maths.CLOSING) - (item in maths.OPENING)
        if not depth and _is_infix(items, place):
            start = place
    return start if depth else 0


def _is_infix(items: Sequence[maths.Math], place: int) -> bool:
    if not (place and items[place] in _GAPS) or isinstance(items[place - 1], maths.Space):
        return False
    before = items[place - 1]
    return not isinstance(before, maths.Sign | maths.Function) or before in maths.CLOSING


def _arithmetic(items: Sequence[maths.Math], start: int, *, whole: bool) -> str:
    """Spaced as maths is. A line breaks only after an operator, and never in what stays `whole`."""
    written = ""
    for place, item in enumerate(items[start:], start):
        text = maths.plain(item).replace(" ", _NO_BREAK if isinstance(item, maths.Word) else _THIN)
        if _is_infix(items, place) or item == maths.EQUALS:
            before, after = _GAPS[item]
            text = (
                before * bool(place)
                + text
                + (before if whole else after) * (place + 1 < len(items))
            )
        written += text
    return written


def _sides(content: maths.Math) -> list[maths.Math]:
    """Each with the = that follows it, which is where a long line should break."""
    items = maths.row(content).items
    ends = [n + 1 for n, x in enumerate(items[:-1]) if x == maths.EQUALS and n]
    return [maths.row(*items[a:b]) for a, b in pairwise([0, *ends, len(items)])]


def _equation(content: maths.Math, large: bool, whole: bool) -> str:
    said = _said(content, large)
    return (
        f"#box({said});"
        if is_short(content) or (whole and ems(content) < _WIDEST_UNBROKEN)
        else f"#{said};"
    )


def _said(content: maths.Math, large: bool) -> str:
    return f"said({printed_string(spoken(content))}, ${_math(content, large)}$)"


def _math(node: maths.Math, large: bool = False) -> str:
    """`large` sets fractions and big operators as in a display, yet lets the line break."""
    match node:
        case maths.Digits(digits):
            return digits.replace(" ", " thin ")
        case maths.Letter(character):
            return character
        case maths.Sign(character):
            sign = _SIGNS.get(character, f"\\{character}")
            return f"display({sign})" if large and character in "∫∑" else sign
        case maths.Word(words):
            return f"#word({printed_string(words)});"
        case maths.Function(name):
            return name
        case maths.Space(width):
            return f"#h({width:.3f}em);"
        case maths.Row(items):
            return _row(items, large) or "zws"
        case maths.Quotient(top, bottom):
            fraction = f"frac({_math(top)}, {_math(bottom)})"
            return f"display({fraction})" if large else fraction
        case maths.Script(base):
            attached = f"attach({_math(base)}{_scripts(node)})"
            return f"display({attached})" if large and base == maths.Sign("∫") else attached
        case maths.Root(body):
            return f"sqrt({_math(body)})"
        case maths.Styled(style, body):
            return f"{_STYLES.get(style, style)}({_math(body)})"
        case maths.Matrix(rows):
            lines = " ; ".join(" , ".join(map(_math, cells)) for cells in rows)
            return f"display(matrix({lines}))"


def _row(items: Sequence[maths.Math], large: bool) -> str:
    tall = maths.tall_brackets(items) if large else ()
    written, after_word = "", True
    for place, item in enumerate(items):
        # Typst keeps a space that stands next to text, so there must be none there.
        is_word = isinstance(item, maths.Word)
        written += "" if is_word or after_word else " "
        after_word = is_word
        if isinstance(item, maths.Sign) and maths.is_in_a_number(items, place):
            written += _TIMES
        else:
            written += _tall(item) if place in tall else _math(item, large)
    return written


def _tall(bracket: maths.Math) -> str:
    if isinstance(bracket, maths.Script):
        return f"attach({_tall(bracket.base)}{_scripts(bracket)})"
    side = "opening" if bracket in maths.OPENING else "closing"
    return f'class("{side}", stretch({_math(bracket)}, size: #2em))'


def _scripts(script: maths.Script) -> str:
    pairs = ("b", script.below), ("t", script.above)
    return "".join(f", {key}: {_math(x)}" for key, x in pairs if x)


@lru_cache(maxsize=2048)
def label_body(content: maths.Math) -> str:
    return _as_words(content) or f'box(said("label", ${_math(content)}$))'


def _as_words(content: maths.Math) -> str:
    """A name, or a number with any unit, as text. Empty for other maths."""
    items = maths.row(content).items
    negative = len(items) > 1 and items[0] == maths.MINUS and isinstance(items[1], maths.Digits)
    words = _MINUS * negative
    for item in items[negative:]:
        if isinstance(item, maths.Digits):
            words += item.text.replace(" ", _THIN)
        elif isinstance(item, maths.Word):
            words += item.text
        elif item == maths.THIN:
            words += _THIN
        else:
            return ""
    return words and printed_string(words)
