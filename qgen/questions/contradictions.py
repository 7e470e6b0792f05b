"""An author's words that ask for one thing, while the box beside them asks for another.

Words can say anything, so this knows only the usual phrases, and keeps quiet when in doubt.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from qgen.errors import InputError, listed
from qgen.exact.parsing import parse_unit, strange_units
from qgen.exact.units import Unit
from qgen.questions.items import Item, Part
from qgen.structure.derived import Stress
from qgen.structure.quantities import (
    EXTREMES,
    FAMILIES,
    REACTIONS,
    MemberQuantity,
    NodeQuantity,
    Quantity,
)

_ASKS = re.compile(
    r"\b(?:find|calculate|compute|determine|evaluate|estimate|obtain|give|state|express|report|"
    r"work out|what|how|answers?)\b",
    re.IGNORECASE,
)
_UNIT = re.compile(
    r"(?<! is )(?:\b(?:in units of|in|nearest|many)\s+|\()(?=([^\W\d][\w^/·-]*)(\s+[\w^/]+)?)",
    re.IGNORECASE,
)
_NOT_UNITS = {"bar", "in", "foot", "C", "K"}
"""As in `in bar AB` and `(foot of the column)`."""
_SENSES = {
    "upwards": r"up(?:wards?)?",
    "downwards": r"down(?:wards?)?",
    "to the right": r"(?:to the )?right(?:wards?)?(?!-)",
    "to the left": r"(?:to the )?left(?:wards?)?(?!-)",
    "clockwise": r"(?<!-)clockwise",
    "anticlockwise": r"(?:anti|counter)-?clockwise",
    "sagging": r"sagging",
    "hogging": r"hogging",
    "tension": r"tension(?! on| in| out)|tensile",
    "compression": r"compression|compressive",
}
_NOUNS = {
    "reaction": r"reactions?",
    "deflection": r"deflections?|displacements?",
    "rotation": r"rotations?|slopes?",
    "bending moment": r"moments?(?! of (?:area|inertia))",
    "shear force": r"shear(?:ing)? forces?",
    "axial force": r"axial forces?|tensions?",
    "stress": r"stress(?:es)?",
}
_VAGUE = re.compile(r"(?<!shear )(?<!axial )\bforces?\b|\bmove|\bvalues?\b|\bthrust", re.IGNORECASE)
_DIAGRAMS = {"moment": "moment", "shear": "shear", "axial": "axial", "torsion": "tor(?:que|sion)"}
_AXES = {"Rx": "horizontal", "dx": "horizontal", "Ry": "vertical", "dy": "vertical"}


def against_conventions(text: str, items: Sequence[Item]) -> Iterator[str]:
    """Where a text states a unit or a sign that the boxes of these items do not have."""
    sentences = _sentences(text)
    for item in items:
        if words := _other_unit(sentences, item):
            yield (
                f"it asks for an answer in {words}, but the box for {item.asked.text} asks for "
                f"{item.unit}, and is marked in that. Take the unit out of the text."
            )
        if item.senses and _other_sign(sentences, item, *item.senses):
            yield (
                f"it takes {item.senses[1]} as positive, but the box for {item.asked.text} says "
                f"'{item.convention}', and is marked by that. Take the convention out of the text."
            )


def against_quantities(part: Part) -> Iterator[str]:
    """Where a part's text names another quantity, place or diagram than those that it asks."""
    sentences = _sentences(part.table.text or "")
    if part.table.draw:
        yield from _other_diagram(" ".join(sentences), part.table.draw)
        return
    asking = " ".join(x[verb.start() :] for x in sentences if (verb := _ASKS.search(x)))
    asked = [item.asked for item in part.items]
    quantities = [each for each in asked if isinstance(each, NodeQuantity | MemberQuantity)]
    if not asking or len(quantities) < len(asked):
        return
    if other := _other_quantity(asking, " ".join(sentences), quantities, part):
        yield (
            f"it asks for {other}, but its box is for {listed(x.text for x in quantities)}. Make "
            "'text' and 'ask' agree."
        )


def _sentences(text: str) -> list[str]:
    """Without any quoted values, or the marks of LaTeX."""
    text = re.sub(r"\{\{[^{}]*\}\}", "0", text)
    text = re.sub(r"\\(?:mathrm|textrm|text)\b|[${}]", "", re.sub(r"\\[,;: ]|~", " ", text))
    return re.split(r"(?<=[.?!;])\s+", " ".join(text.split()))


def _other_unit(sentences: Sequence[str], item: Item) -> str | None:
    if not item.unit or item.over:
        return None
    own, structure = parse_unit(item.unit), item.case.structure
    stated: dict[str, Unit] = {}
    for sentence in sentences:
        if not _ASKS.search(sentence) or not _could_be_about(sentence, item):
            continue
        for first, second in _UNIT.findall(sentence):
            if first in (*_NOT_UNITS, *structure.nodes, *structure.members):
                continue
            for words in (first + second, first):
                if unit := _as_unit(words):
                    stated[words] = unit
                    break
    alike = {words: unit for words, unit in stated.items() if unit.dimension == own.dimension}
    return None if own in alike.values() else next(iter(alike), None)


def _as_unit(words: str) -> Unit | None:
    if not strange_units(f"1 {words}"):
        with suppress(InputError):
            return parse_unit(words)
    return None


def _other_sign(sentences: Sequence[str], item: Item, positive: str, negative: str) -> bool:
    if positive not in _SENSES:
        return False
    about = " ".join(
        sentence
        for sentence in sentences
        if _could_be_about(sentence, item) and not re.search(r"\bloads? (?:are|is|as)\b", sentence)
    )
    agrees = _is_called(about, positive, "positive") or _is_called(about, negative, "negative")
    differs = _is_called(about, negative, "positive") or _is_called(about, positive, "negative")
    return differs and not agrees


def _is_called(text: str, sense: str, sign: str) -> bool:
    way, filler = rf"\b(?:{_SENSES[sense]})\b", r"(?: (?!and\b|positive|negative)\w+)"
    before = rf"{way}{filler}{{0,4}} {sign}\b"
    after = rf"\b{sign}(?: (?:if|when|for|in|it|is|acts|acting|means|as))* \(?{way}"
    return bool(re.search(f"{before}|{after}", text, re.IGNORECASE))


def _nouns_in(text: str) -> list[str]:
    return [noun for noun, x in _NOUNS.items() if re.search(rf"\b(?:{x})\b", text, re.IGNORECASE)]


def _nouns_for(asked: object) -> set[str]:
    """Those by which an author might fairly call it."""
    if isinstance(asked, Stress):
        return {"stress"}
    if not isinstance(asked, NodeQuantity | MemberQuantity):
        return set(_NOUNS)
    family = FAMILIES[asked.kind]
    if family == "translation":
        return {"deflection"}
    if family == "rotation":
        return {"rotation"}
    if family == "moment":
        return {"bending moment", "reaction"} if asked.kind in REACTIONS else {"bending moment"}
    return {{"N": "axial force", "V": "shear force"}.get(asked.kind, "reaction")}


def _could_be_about(sentence: str, item: Item) -> bool:
    nouns = _nouns_in(sentence)
    return not nouns or bool(_nouns_for(item.asked).intersection(nouns))


def _other_diagram(text: str, drawn: str) -> Iterator[str]:
    named = [
        name
        for name, words in _DIAGRAMS.items()
        if re.search(rf"\b(?:draw|sketch|plot)\b[^.]*\b{words}(?: force)? diagram", text, re.I)
    ]
    if named and not re.search(_DIAGRAMS.get(drawn, "deflect"), text, re.IGNORECASE):
        yield f'it asks for the {named[0]} diagram, but draw = "{drawn}". Make them agree.'


def _other_quantity(
    asking: str, whole: str, quantities: Sequence[Quantity], part: Part
) -> str | None:
    nouns = _nouns_in(asking)
    own = {noun for each in quantities for noun in _nouns_for(each)}
    if nouns and not own.intersection(_nouns_in(whole)) and not _VAGUE.search(asking):
        return f"a {nouns[0]}".replace("a axial", "an axial")
    axes = {_AXES.get(each.kind) for each in quantities}
    ways = set(re.findall(r"(horizontal|vertical) (?:reaction|deflection|displacement)", asking))
    if ways and None not in axes and not any(str(axis) in whole.lower() for axis in axes):
        return f"a {ways.pop()} component"
    structure = part.step.case.structure
    places = [
        name
        for name in re.findall(r"\b(?:at|of|in) (?:[a-z]+ )?(\w+)", asking)
        if name in structure.nodes or name in structure.members
    ]
    # A name such as A can also be a word, so only one after "at", "of" or "in" is a place.
    mentioned = set(re.findall(r"\w+", asking))
    if places and not any(_names_for(each, part) & mentioned for each in quantities):
        return f"a value {'at' if places[0] in structure.nodes else 'in'} {places[0]}"
    return None


def _names_for(quantity: Quantity, part: Part) -> set[str]:
    """Those that a text could place it by."""
    if isinstance(quantity, NodeQuantity):
        members = part.step.case.structure.members_at[quantity.node]
        return {quantity.node, *(member.name for member in members)}
    member = quantity.member
    names = {member.name, "".join(reversed(member.ends))}
    if quantity.end is None or quantity.kind in EXTREMES or member.type != "beam":
        return names | set(member.ends)
    return names | {quantity.end}
