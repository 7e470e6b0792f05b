"""Maths in words, for a screen reader.

>>> from qgen.document.notation import tex
>>> spoken(tex(r"\\frac{M_A - 2}{EI} = -\\alpha^2"))
'fraction M sub A minus 2 over E I end fraction equals minus alpha superscript 2'
"""

from __future__ import annotations

from qgen.document import maths
from qgen.document.maths import Math
from qgen.document.notation import LETTERS, SIGNS

_WORDS = (
    {character: name.removeprefix("var") for name, character in (LETTERS | SIGNS).items()}
    | {character: f"capital {name}" for name, character in LETTERS.items() if name.istitle()}
    | {"−": "minus", "+": "plus", "=": "equals", "/": "over", "⋅": "times", "|": "bar"}
    | {"(": "open bracket", "[": "open bracket", ")": "close bracket", "]": "close bracket"}
    | {"<": "is less than", ">": "is greater than", "≤": "is at most", "≥": "is at least"}
    | {"≈": "is about", "≠": "is not", "∫": "integral", "∞": "infinity", "⇒": "so", "→": "to"}
    | {"±": "plus or minus", "∓": "minus or plus", "…": "and so on", "⋯": "and so on"}
)


def spoken(content: Math) -> str:
    return " ".join(_said(content).split()) or "blank"


def _said(content: Math | None) -> str:
    match content:
        case maths.Digits(text):
            return text.replace(" ", "")
        case maths.Letter(character) | maths.Sign(character):
            return _WORDS.get(character, character)
        case maths.Row(items):
            # Brackets side by side are a product, which a listener cannot see.
            return " ".join(map(_said, items)).replace(" bracket open ", " bracket times open ")
        case maths.Quotient(top, bottom):
            return f"fraction {_said(top)} over {_said(bottom)} end fraction"
        case maths.Script(base, below, above):
            limits = below and above and maths.plain(base) in ("∫", "∑", "]")
            names = ("from", "to") if limits else ("sub", "superscript")
            pairs = zip(names, (below, above), strict=True)
            return " ".join([_said(base), *(f"{name} {_said(x)}" for name, x in pairs if x)])
        case maths.Root(body):
            return f"square root of {_said(body)} end root"
        case maths.Styled(style, body):
            return f"{_said(body)} {style * (style not in ('bold', 'upright'))}"
        case maths.Matrix(rows):
            lines = (f"row {n}: {', '.join(map(_said, x))};" for n, x in enumerate(rows, 1))
            return f"matrix {' '.join(lines)} end matrix"
    return maths.plain(content)
