"""What a student is told about each answer."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction

from qgen.errors import listed
from qgen.marking.diagnosis import Finding
from qgen.marking.judging import as_float
from qgen.marking.rules import Rule
from qgen.marking.scheme import Key

RIGHT = "Correct."
BLANK = "No answer was given."

_POWERS = str.maketrans("-−0123456789", "⁻⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NEARLY_RIGHT = 0.1
_OF_THE_NUMBER = {
    "sign": "The size is right, but the sign is wrong{convention}.",
    "unit": "The figures are right, but the answer is {detail}: check the units{unit}.",
}
_OF_THE_WORKING = {
    "stretch": "with {detail} left out of the virtual work",
    "radius": "with dθ in place of R dθ, though along an arc ds = R dθ",
    "coefficient": "with a wrong coefficient from the table of product integrals: {detail}",
    "stiffness": "with {detail}",
    "dropped": "with {detail} left out",
    "reversed": "with {detail} reversed",
    "misread": "with {detail}",
    "resultant": "with {detail}",
    "ordinate": "with {detail}",
    "arithmetic": "with {detail}",
    "released": "in the released structure, with {detail} at zero",
}
"""Each completes `this was worked …`."""
_ADD_THE_REDUNDANTS = "The final value must include the effect of each redundant."


def wrong(key: Key, rule: Rule, given: Fraction | None = None) -> str:
    if key.expression:
        return "This is not equivalent to the right answer."
    if not key.value:
        return "The right answer is zero."
    if key.is_count:
        return "This is not the right whole number."
    tolerance = per_cent(rule.tolerance)
    miss = math.inf if given is None else abs(as_float(given) / float(key.value) - 1)
    if not miss <= _NEARLY_RIGHT:
        return f"This is not within {tolerance} of the right answer."
    # Rounded up, so that it never seems to be within the tolerance.
    shown = Context(2, ROUND_CEILING).create_decimal(f"{100 * miss:.6g}").normalize()
    return f"This is close: it is {shown:f}% from the right answer, but must be within {tolerance}."


def found(finding: Finding, sources: Sequence[str], key: Key) -> str:
    origin = _yours(sources)
    if finding.value is not None and not key.expression:
        origin += (
            f", which {'leads' if len(sources) == 1 else 'lead'} to {_amount(finding.value, key)}"
        )
    if not finding.mistake:
        sentences = [f"Follow-through: this is worked correctly from {origin}."]
    elif sources:
        sentences = [f"This seems to be worked from {origin}.", _slip(finding, key)]
    else:
        sentences = [_slip(finding, key)]
    if finding.by_rounding:
        sentences.insert(1, "Yours differs from that by no more than your rounding allows for.")
    return " ".join(sentences)


def _slip(finding: Finding, key: Key) -> str:
    if finding.mistake in _OF_THE_NUMBER:
        convention = f" for the paper's convention ({key.convention})" if key.convention else ""
        unit = f", since the paper asks for {unit_text(key.unit, key.over)}" if key.unit else ""
        words = _OF_THE_NUMBER[finding.mistake]
        sentence = words.format(detail=finding.detail, convention=convention, unit=unit)
        return sentence if finding.certain else f"If so, {sentence[0].lower()}{sentence[1:]}"
    if finding.certain:
        sentence = f"Your answers show that this was worked {_how(finding)}."
    else:
        sentence = f"This may have been worked {_how(finding)}. Check whether that is what you did."
    return f"{sentence} {_ADD_THE_REDUNDANTS}" if finding.mistake == "released" else sentence


def guessed(finding: Finding) -> str:
    return (
        f"It is near what you would get {_how(finding)}, but that may be chance. Check whether it "
        "is what you did."
    )


def _how(finding: Finding) -> str:
    return _OF_THE_WORKING[finding.mistake].format(detail=finding.detail)


def charged_elsewhere(label: str) -> str:
    """A value that is checked on the way has no label, and no marks."""
    return (
        f"That is charged once, in {label}." if label else "The same slip shows in another value."
    )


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
    return f"{100 * share.numerator / share.denominator:.4g}%"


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
