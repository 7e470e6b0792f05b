"""Reading everyday LaTeX maths into the tree, so that no author's text reaches TeX unread."""

from __future__ import annotations

import re
from collections.abc import Sequence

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


def tex(source: str, *holes: Math) -> Row:
    r"""Maths from its LaTeX spelling, with `#1`, `#2`... standing for `holes`.

    >>> maths.plain(tex(r"\frac{#1}{EI} \le \delta_0", maths.Digits("5")))
    '(5)/(EI)≤δ_0'
    """
    return _Reader(source, holes).row(closer=None)


class _Reader:
    def __init__(self, source: str, holes: Sequence[Math]) -> None:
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
                items.append(self.scripted(items.pop() if items else row(), token))
            else:
                items.append(self.atom(token))
        return row(*items)

    def scripted(self, base: Math, mark: str) -> Math:
        script = base if isinstance(base, maths.Script) else maths.Script(base)
        if (script.below if mark == "_" else script.above) is not None:
            script = maths.Script(base)
        if mark == "_":
            return maths.Script(script.base, self.argument(), script.above)
        return maths.Script(script.base, script.below, self.argument())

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
        if token[0] == "#" and token[1:] and int(token[1]) <= len(self.holes) > 0:
            return self.holes[int(token[1]) - 1]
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
