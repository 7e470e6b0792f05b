"""Maths as the TeX that a site's MathJax sets, in what versions 2 to 4 all understand."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape

from qgen.document import latex_text, maths
from qgen.document.mathml import runs
from qgen.document.maths import Math
from qgen.document.widths import breakable

_STYLES = {"bold": "boldsymbol", "upright": "mathrm", "bar": "overline"}
_MARKUP = re.compile(r"([\\{}$%#&^_~\0-\x1f\x7f-\x9f])")


def to_mathjax(content: Math, *, large: bool = False) -> str:
    """HTML, in several formulas if it is long, because MathJax breaks no line inside one."""
    items = maths.row(breakable(content)).items
    written, style = _each(items), r"\displaystyle " * large
    return "&#8203;".join(
        escape(rf"\({style}{'{}' * bool(run.start)}{''.join(written[run])}\)", quote=False)
        for run in runs(items)
    )


def _each(items: Sequence[Math]) -> list[str]:
    tall = maths.tall_brackets(items)
    sizes = {n: r"\Bigl" if items[n] in maths.OPENING else r"\Bigr" for n in tall}
    return [sizes.get(n, "") + _tex(item) for n, item in enumerate(items)]


def _tex(node: Math) -> str:
    match node:
        case maths.Word(words):
            # The versions disagree on how to escape inside \text.
            pieces = enumerate(_MARKUP.split(words))
            return "".join(
                rf"\unicode{{x{ord(x):X}}}" if n % 2 else rf"\text{{{x}}}" for n, x in pieces if x
            )
        case maths.Row(items):
            return "".join(_each(items))
        case maths.Quotient(top, bottom):
            return rf"\frac{{{_tex(top)}}}{{{_tex(bottom)}}}"
        case maths.Script(base, below, above):
            scripts = "".join(
                f"{sign}{{{_tex(x)}}}" for sign, x in zip("_^", (below, above), strict=True) if x
            )
            bare = isinstance(base, maths.Sign) and base.character != "′"
            return (_tex(base) if bare else f"{{{_tex(base)}}}") + scripts
        case maths.Root(body):
            return rf"\sqrt{{{_tex(body)}}}"
        case maths.Styled(style, body):
            return rf"\{_STYLES.get(style, style)}{{{_tex(body)}}}"
        case maths.Matrix(rows):
            lines = r" \\ ".join(" & ".join(map(_tex, cells)) for cells in rows)
            return rf"\left[\begin{{array}}{{{'r' * len(rows[0])}}}{lines}\end{{array}}\right]"
    return latex_text.math(node)
