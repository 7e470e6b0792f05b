"""LaTeX, as an equation editor puts it on the clipboard, in the spelling of a keyboard."""

from __future__ import annotations

import re
import unicodedata
from contextlib import suppress

from qgen.errors import InputError

_MOST_NESTING = 20
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|.")
_DECORATION = re.compile(r"\\[()\[\]!]|\\(?:left|right|[bB]igg?[lr]?|displaystyle|rm)(?![a-zA-Z])")
_DEGREE = re.compile(r"\^ ?(?:\\circ|\{ ?\\circ ?\})")
_THIN_SPACE = re.compile(r" ?(?:\\[,;: ]|(?<=[\w}])~) ?")
_SIMPLE = re.compile(r"[0-9.]+|[^\W\d]")
_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac")
_STYLES = ("text", "textrm", "textbf", "textit", "mathrm", "mathbf", "mathit", "mathsf", "mbox")
_WRAPPERS = (*_STYLES, "operatorname", "boldsymbol", "boxed", "underline", "num", "si", "unit")
_COMMANDS = {
    **dict.fromkeys(("times", "cdot", "ast"), " * "),
    **dict.fromkeys(("approx", "simeq", "sim"), "~"),
    **dict.fromkeys(("therefore", "Rightarrow", "implies"), "="),
    **dict.fromkeys(("circlearrowright", "curvearrowright"), "↻"),
    **dict.fromkeys(("circlearrowleft", "curvearrowleft"), "↺"),
    **{name: name for name in ("sin", "cos", "tan", "max", "min", "kilo", "milli", "mega")},
    **{name: f"{name} " for name in ("newton", "metre", "meter", "radian", "pascal", "per")},
    **{"uparrow": "↑", "downarrow": "↓", "leftarrow": "←", "rightarrow": "→"},
    **{"div": "/", "degree": "°", "quad": "; ", "ell": "l", "lambda": "λ", "{": "(", "}": ")"},
}


def without_latex(text: str) -> str:
    if text.count("$") % 2 == 0:
        text = text.replace("$", "")
    text = _THIN_SPACE.sub(" ", _DEGREE.sub("°", _DECORATION.sub("", text)))
    waiting = _TOKEN.findall(text.replace("{,}", ",").replace("{.}", "."))[::-1]
    written = ""
    while waiting:
        written += _next(waiting, written, 0)
    return written


def _next(waiting: list[str], before: str, depth: int) -> str:
    """Takes one character, group, or command with its arguments, from the end of `waiting`."""
    token = waiting.pop()
    if token == "{":
        waiting.append(token)
        group = _argument(waiting, depth)
        bare = not group or (not before and not waiting) or group.isalpha()
        return group if bare else f"({group})"
    if token in ("^", "_") and waiting[-1:] == ["{"]:
        script = _argument(waiting, depth)
        return f"^({script})" if token == "^" else "_" + script.replace(" ", "")
    if token[0] != "\\":
        return token
    name = token[1:]
    if name in _FRACTIONS:
        top, bottom = _argument(waiting, depth), _argument(waiting, depth)
        if top.isdigit() and bottom.isdigit() and before.rstrip()[-1:].isdigit():
            return f" {top}/{bottom}"  # a mixed number
        return f"({_bracketed(top)}/{_bracketed(bottom)})"
    if name == "sqrt" and waiting[-1:] != ["["]:
        return f"√({_argument(waiting, depth)})"
    if name in ("SI", "qty"):
        return f"{_argument(waiting, depth)} {_argument(waiting, depth)}"
    if name in _WRAPPERS:
        return _argument(waiting, depth, keep_spaces=True)
    return _COMMANDS.get(name) or _greek(name)


def _argument(waiting: list[str], depth: int, *, keep_spaces: bool = False) -> str:
    while waiting[-1:] == [" "]:
        waiting.pop()
    if not waiting or depth > _MOST_NESTING:
        raise InputError("this LaTeX is incomplete or too deeply nested.")
    if waiting[-1] != "{":
        return _next(waiting, "", depth + 1)
    waiting.pop()
    written = ""
    while waiting and waiting[-1] != "}":
        written += _next(waiting, written, depth + 1)
    if not waiting:
        raise InputError("a brace is not closed.")
    waiting.pop()
    return written if keep_spaces else written.strip()


def _bracketed(text: str) -> str:
    return text if _SIMPLE.fullmatch(text) else f"({text})"


def _greek(name: str) -> str:
    size = "CAPITAL" if name[:1].isupper() else "SMALL"
    with suppress(KeyError):
        if name.isascii():
            return unicodedata.lookup(f"GREEK {size} LETTER {name.removeprefix('var').upper()}")
    raise InputError("this has a LaTeX command that is not plain arithmetic.")
