"""What a student is told about each answer."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from qgen.errors import listed
from qgen.marking.diagnosis import Finding
from qgen.marking.rules import Rule
from qgen.marking.scheme import Key

RIGHT = "Correct."
BLANK = "No answer was given."

_POWERS = str.maketrans("-−0123456789", "⁻⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MISTAKES = {
    "sign": "The size is right, but the sign is wrong{convention}.",
    "unit": "The figures are right, but the answer is {detail}: check the units{unit}.",
    "stretch": "This is the answer with {detail} left out of the virtual work.",
    "radius": "This is the answer with dθ in place of R dθ: along an arc, ds = R dθ.",
    "coefficient": "This is the answer with a wrong coefficient from the table of product "
    "integrals: {detail}.",
    "stiffness": "This is the answer with a different stiffness missed: {detail}.",
    "dropped": "This is the answer with {detail} left out.",
    "reversed": "This is the answer with the sign of {detail} reversed.",
    "released": "This is the value in the released structure, with {detail} at zero. The final "
    "value must include the effect of each redundant.",
}


def wrong(key: Key, rule: Rule) -> str:
    if key.expression:
        return "This is not equivalent to the right answer."
    if not key.value:
        return "The right answer is zero."
    return f"This is not within {per_cent(rule.tolerance)} of the right answer."


def found(finding: Finding, sources: Sequence[str], key: Key) -> str:
    origin = _yours(sources)
    if finding.value is not None and not key.expression:
        origin += f", which lead{'s' * (len(sources) == 1)} to {_amount(finding.value, key)}"
    if not finding.mistake:
        return f"Follow-through: this is worked correctly from {origin}."
    sentence = _MISTAKES[finding.mistake].format(
        detail=finding.detail,
        convention=f" for the paper's convention ({key.convention})" * bool(key.convention),
        unit=f", since the paper asks for {unit_text(key.unit, key.over)}" * bool(key.unit),
    )
    sentence += "" if finding.likely else " Check whether that is what you did."
    return f"This is worked from {origin}. {sentence}" if sources else sentence


def barren(finding: Finding, sources: Sequence[str]) -> str:
    released = "This is the value in the released structure. " * bool(finding.mistake)
    return (
        f"{released}It follows from {_yours(sources)}, but an answer that is zero, leaves out the "
        "redundants or is out of all proportion carries no marks forward."
    )


def in_another_unit(finding: Finding) -> str:
    return f"In the unit that came with it, this is {finding.detail}."


def too_few_figures(rule: Rule) -> str:
    return f"The answer needs at least {rule.figures} significant figures."


def earns(share: Fraction) -> str:
    if share in (0, 1):
        return f"It earns {'full' if share else 'no'} marks."
    return f"It earns {per_cent(share)} of the marks."


def per_cent(share: Fraction) -> str:
    return f"{float(share * 100):.4g}%"


def _yours(sources: Sequence[str]) -> str:
    """They have no labels if they are values checked on the way."""
    s = "s" * (len(sources) > 1)
    if not any(sources):
        return f"your earlier value{s}" if sources else ""
    return f"your answer{s} to {listed(sources)}"


def _amount(value: float, key: Key) -> str:
    number = f"{Decimal(f'{value:.3e}'):f}".replace("-", "−")
    return number + " " * bool(key.unit) + unit_text(key.unit, key.over)


def unit_text(unit: str, over: str = "") -> str:
    """
    >>> unit_text("kN m^3", "EI")
    'kN m³/EI'
    """
    return f"{raised(unit)}/{over}" if over else raised(unit)


def raised(text: str) -> str:
    return re.sub(r"\^([-−]?[0-9]+)", lambda power: power[1].translate(_POWERS), text)
