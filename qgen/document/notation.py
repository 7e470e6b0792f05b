"""Reading everyday LaTeX maths into the tree, so that no author's text reaches TeX unread."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from qgen.document import maths
from qgen.document.maths import Math, Row, row
from qgen.errors import InputError, unknown

_GREEK = (
    "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
    "chi psi omega varepsilon epsilon varphi phi ell "
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
LETTERS = dict(zip(_GREEK.split(), "αβγδζηθικλμνξπρστυχψωεϵφϕℓΓΔΘΛΞΠΣΥΦΨΩ", strict=True))
SIGNS = {
    **{"times": "×", "cdot": "⋅", "div": "÷", "pm": "±", "mp": "∓", "circ": "∘", "prime": "′"},
    **{"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠", "neq": "≠", "approx": "≈"},
    **{"equiv": "≡", "sim": "∼", "propto": "∝", "ll": "≪", "gg": "≫", "perp": "⊥"},
    **{"to": "→", "rightarrow": "→", "leftarrow": "←", "Rightarrow": "⇒"},
    **{"uparrow": "↑", "downarrow": "↓", "infty": "∞", "partial": "∂", "angle": "∠"},
    **{"int": "∫", "sum": "∑", "dots": "…", "ldots": "…", "cdots": "⋯"},
    **{each: each for each in "{}%#&"},
}
FUNCTIONS = (
    *("sin", "cos", "tan", "cot", "sec", "arcsin", "arccos", "arctan", "sinh", "cosh", "tanh"),
    *("ln", "log", "exp", "max", "min", "lim"),
)
_SPACES = {",": 1 / 6, ":": 2 / 9, ";": 5 / 18, " ": 1 / 3, "!": 0.0, "quad": 1.0, "qquad": 2.0}
_STYLES = {
    **{"mathbf": "bold", "boldsymbol": "bold", "mathrm": "upright", "overline": "bar"},
    **{accent: accent for accent in ("bar", "hat", "tilde", "dot", "vec")},
}
_OTHER = ("frac", "dfrac", "tfrac", "sqrt", "text", "textrm", "left", "right", "mathit")
_TOKEN = re.compile(
    r"\\(?:text|textrm)\s*\{[^{}]*\}|\\[A-Za-z]+|\\.|#[0-9]|[0-9]+(?:\.[0-9]+)?|\S", re.DOTALL
)
_MOST_NESTING = 20


class _Hole(maths.Word):
    """Stands for the value with this number, so that a source is read only once."""


def tex(source: str, *holes: Math) -> Row:
    r"""Maths from its LaTeX spelling, with `#1`, `#2`... standing for `holes`.

    >>> maths.plain(tex(r"\frac{#1}{EI} \le \delta_0", maths.Digits("5")))
    '(5)/(EI)≤δ_0'
    """
    form = _read(source, len(holes))
    return _filled_row(form, holes) if holes else form


@lru_cache(maxsize=1024)
def _read(source: str, holes: int) -> Row:
    return _Reader(source, holes).row(closer=None)


def _filled_row(form: Row, holes: Sequence[Math]) -> Row:
    return row(*[_filled(item, holes) for item in form.items])


def _filled(form: Math, holes: Sequence[Math]) -> Math:
    match form:
        case _Hole():
            return holes[int(form.text) - 1]
        case maths.Sign() | maths.Digits() | maths.Letter():
            return form
        case Row():
            return _filled_row(form, holes)
        case maths.Quotient(top, bottom):
            return maths.Quotient(_filled(top, holes), _filled(bottom, holes))
        case maths.Script(base, below, above):
            below, above = below and _filled(below, holes), above and _filled(above, holes)
            if isinstance(base, _Hole):
                return _scripted(_scripted(_filled(base, holes), below=below), above=above)
            return maths.Script(_filled(base, holes), below, above)
        case maths.Root(body):
            return maths.Root(_filled(body, holes))
        case maths.Styled(style, body):
            return maths.Styled(style, _filled(body, holes))
    return form


def _scripted(base: Math, below: Math | None = None, above: Math | None = None) -> Math:
    """A script joins any that its base has already, if its place is free."""
    if isinstance(base, maths.Script) and not ((below and base.below) or (above and base.above)):
        return maths.Script(base.base, below or base.below, above or base.above)
    return maths.Script(base, below, above) if below or above else base


class _Reader:
    def __init__(self, source: str, holes: int) -> None:
        self.source, self.holes, self.depth = source, holes, 0
        self.tokens: list[str] = _TOKEN.findall(source)[::-1]

    def broken(self, problem: str) -> InputError:
        return InputError(f"cannot read the maths ${self.source}$: {problem}")

    def row(self, closer: str | None) -> Row:
        items: list[Math] = []
        while (token := self.tokens.pop() if self.tokens else None) != closer:
            if token is None or token == "}":
                raise self.broken("its braces do not match.")
            if token in "_^":
                base, script = items.pop() if items else row(), self.argument()
                items.append(_scripted(base, *((script, None) if token == "_" else (None, script))))
            else:
                items.append(self.atom(token))
        return row(*items)

    def argument(self) -> Math:
        if not self.tokens or self.tokens[-1] in "}_^":
            raise self.broken("an argument is missing.")
        token = self.tokens.pop()
        if token[0] in "0123456789" and len(token) > 1:
            self.tokens += _TOKEN.findall(token[1:])[::-1]
            token = token[0]
        return self.atom(token)

    def atom(self, token: str) -> Math:
        self.depth += 1
        if self.depth > _MOST_NESTING:
            raise self.broken("it is nested too deeply.")
        found = self.command(token[1:]) if token[0] == "\\" else self.character(token)
        self.depth -= 1
        return found

    def character(self, token: str) -> Math:
        if token == "{":
            return self.row(closer="}")
        if token[0] == "#" and token[1:] and 0 < int(token[1]) <= self.holes:
            return _Hole(token[1])
        if token[0] in "0123456789":
            return maths.Digits(token)
        if (token.isascii() and token.isalpha()) or token in LETTERS.values():
            return maths.Letter(token)
        token = {"-": "−", "·": "⋅", "'": "′"}.get(token, token)
        if token in "+−=<>/*()[]|,.;:!" or token in SIGNS.values():
            return maths.Sign(token)
        return maths.Space(1 / 3) if token == "~" else maths.Word(token)

    def command(self, name: str) -> Math:
        if name in LETTERS:
            return maths.Letter(LETTERS[name])
        if name in SIGNS:
            return maths.Sign(SIGNS[name])
        if name in FUNCTIONS:
            return maths.Function(name)
        if name in _SPACES:
            return maths.Space(_SPACES[name])
        if name in _STYLES:
            return maths.Styled(_STYLES[name], self.argument())
        if name.startswith("text") and name.endswith("}"):
            return maths.Word(name[name.index("{") + 1 : -1])
        if name in ("frac", "dfrac", "tfrac"):
            return maths.Quotient(self.argument(), self.argument())
        if name == "sqrt":
            if self.tokens[-1:] == ["["]:
                raise self.broken("write a root other than the square root as a power.")
            return maths.Root(self.argument())
        if name in ("left", "right", "mathit"):
            inner = self.argument()
            return row() if inner == maths.Sign(".") else inner
        known = [*LETTERS, *SIGNS, *FUNCTIONS, *_STYLES, *_OTHER]
        raise self.broken(str(unknown("command", name, known)))
