"""Whatever was typed or pasted, in one plain spelling."""

from __future__ import annotations

import html
import re
import unicodedata
from functools import lru_cache

from qgen.errors import InputError
from qgen.exact.parsing import MOST_CHARACTERS
from qgen.reading.pasted_latex import without_latex

_LOOKALIKES = {
    **dict.fromkeys("−⁃˗➖─━ーｰ⎯", "-"),
    **dict.fromkeys("×✕✖⨯∗⁎\u2062", "*"),
    **dict.fromkeys("÷∕", "/"),
    **dict.fromkeys("⋅∙•・‧⸱", "·"),
    **dict.fromkeys("≈≃≅≒∼〜˜", "~"),
    **dict.fromkeys("‘’ʼ´`′٬", "'"),
    **dict.fromkeys("“”„«»", '"'),
    **dict.fromkeys("º˚∘", "°"),
    **dict.fromkeys("٫。", "."),
    **dict.fromkeys("ᴇ⏨", "e"),
    **dict.fromkeys("\u115f\u1160\u3164\uffa0\u034f\ufe0e\ufe0f", ""),
    **dict.fromkeys("\u2800\u2063\u2064", " "),
    **{"،": ",", "∆": "Δ", "➕": "+", "ˆ": "^"},
}
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
_LEVELLED = str.maketrans(f"{_RAISED}{_LOWERED}⁻⁺⁄", "0123456789" * 2 + "-+/")
_FRACTION = re.compile(rf"([0-9] ?)?([¼-¾⅐-⅞]|[{_RAISED}]+[⁄/][{_LOWERED}]+)")
_POWER = re.compile(f"\\^?([⁻⁺{_RAISED}]+)")
_SUBSCRIPT = re.compile(f"[{_LOWERED}]+")
_CONTROL = "[\x00-\x08\x0e-\x1b\x7f\xad]"
# Copying from a PDF can turn a minus sign into one of these.
_LOST_SIGN = re.compile(rf"(?<![0-9.,]){_CONTROL} ?[0-9.]")
_HIDDEN = re.compile(_CONTROL)
_WIDE_GAP = re.compile(r"(?<=[0-9])(?:\s{2,}|[^\S ])(?=[0-9])|(?<=[^\s=:+*/]) *[\r\n]\s*(?=-?\w)")
_MARKUP = re.compile(r"</?(?:p|b|i|em|strong|span|sub)>|<br ?/?>|_x000D_")
_WRAPPED = re.compile(r"""(\*\*|["'])(.+)\1\.?|'([^']+)""")


def tidied(typed: str) -> str:
    """With ASCII digits and signs, single spaces, `^` for powers, and no markup or quotes."""
    if len(typed) > MOST_CHARACTERS:
        raise InputError("this is too long to be one answer.")
    text = typed
    if "&" in text or "<" in text or "_x" in text:
        text = _MARKUP.sub("", html.unescape(text)).replace("<sup>", "^(").replace("</sup>", ")")
    if not text.isascii():
        text = _levelled("".join(map(_plain, text)))
    if not text.isprintable():
        if _LOST_SIGN.search(text):
            raise InputError("a hidden character may stand for a minus sign. Retype the answer.")
        text = visible(text)
    text = " ".join(_WIDE_GAP.sub("; ", text).split())
    if wrapped := _WRAPPED.fullmatch(text):
        text = (wrapped[2] or wrapped[3]).strip()
    if "\\" in text or "{" in text or "$" in text:
        text = " ".join(without_latex(text).split())
    if len(text) > MOST_CHARACTERS:
        raise InputError("this is too long to be one answer.")
    return text


def visible(typed: str) -> str:
    """Without the characters that print nothing, and with one spelling of each of the others."""
    return _HIDDEN.sub("", typed if typed.isascii() else "".join(map(_plain, typed)))


@lru_cache(maxsize=4096)
def _plain(character: str) -> str:
    if character in _LOOKALIKES:
        return _LOOKALIKES[character]
    category = unicodedata.category(character)
    # Normalising these would make 103 of 10³, and 11/2 of 1½.
    if category == "No" or character in "⁻⁺\xad":
        return character
    if category == "Nd":
        return str(unicodedata.decimal(character))
    return {"Pd": "-", "Cf": ""}.get(category, unicodedata.normalize("NFKC", character))


def _levelled(text: str) -> str:
    text = _FRACTION.sub(_fraction, text).replace("⁄", "/")
    text = _POWER.sub(lambda power: f"^({power[1].translate(_LEVELLED)})", text)
    return _SUBSCRIPT.sub(lambda digits: "_" + digits[0].translate(_LEVELLED), text)


def _fraction(found: re.Match[str]) -> str:
    stroked = unicodedata.normalize("NFKC", found[2]).translate(_LEVELLED)
    return f"{found[1].strip()} {stroked}" if found[1] else f"({stroked})"
