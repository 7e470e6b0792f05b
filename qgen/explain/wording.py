"""The names of quantities and systems, in words and in symbols."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import groupby

from qgen.document import maths
from qgen.document.maths import Math, Script
from qgen.document.notation import tex
from qgen.errors import listed
from qgen.explain.numbers import DATA_FIGURES
from qgen.questions.items import bending_senses
from qgen.structure.model import Member, Structure
from qgen.structure.quantities import EXTREMES, MemberQuantity, NodeQuantity, Quantity

_NAMES = {
    "Rx": ("horizontal reaction", "H"),
    "Ry": ("vertical reaction", "R"),
    "Rm": ("moment reaction", "C"),
    "dx": ("horizontal deflection", "u"),
    "dy": ("vertical deflection", "v"),
    "rot": ("rotation", r"\varphi"),
    "N": ("axial force", "N"),
    "V": ("shear force", "V"),
    "M": ("bending moment", "M"),
    "Mmax": ("greatest signed bending moment", r"M_{\max}"),
    "Mmin": ("least signed bending moment", r"M_{\min}"),
}
_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
DIAGRAM_NAMES = {action: _NAMES[action][0] for action in "MVN"}


def described(quantity: Quantity, structure: Structure) -> str:
    """Such as `bending moment at A`, with no article."""
    noun = _NAMES[quantity.kind][0]
    if isinstance(quantity, NodeQuantity):
        return f"{noun} {'at' if quantity.kind[0] == 'R' else 'of'} {quantity.node}"
    member = quantity.member
    if member.type != "beam" and quantity.kind == "N":
        return f"force in {member.type} {member.name}"
    if quantity.kind in EXTREMES:
        return f"{noun} in {member.name}"
    if quantity.end is None:
        side = "just beyond" if _jumps(quantity, structure) else "at"
        distance = f"{float(quantity.at):.{DATA_FIGURES}g} m"
        return f"{noun} in {member.name} {side} {distance} from {member.ends[0]}"
    if _node_says_enough(quantity, structure):
        return f"{noun} at {quantity.end}"
    return f"{noun} {'of' if quantity.kind == 'rot' else 'in'} {member.name} at {quantity.end}"


def described_together(quantities: Iterable[Quantity], structure: Structure) -> str:
    """Such as `the forces in bars AC and BD and the bending moment at A`."""
    phrases = []
    words = (described(quantity, structure).rpartition(" ") for quantity in quantities)
    for start, group in groupby(words, key=lambda each: each[0]):
        names = [name for _, _, name in group]
        plural = re.sub(r"(?= (?:at|in|of)\b)", "s", start, count=1)
        plural = re.sub(r"(?<= in )(bar|cable)$", r"\1s", plural)
        phrases.append(f"the {plural if len(names) > 1 else start} {listed(names)}")
    return listed(phrases)


def symbol(quantity: Quantity, structure: Structure) -> Math:
    letter = tex(_NAMES[quantity.kind][1])
    if isinstance(quantity, NodeQuantity):
        return tex("#1_#2", letter.items[0], maths.name(quantity.node))
    member = quantity.member
    if quantity.kind in EXTREMES or quantity.end is None:
        return letter
    if member.type != "beam":
        where = maths.name(member.name)
    elif _node_says_enough(quantity, structure):
        where = maths.name(quantity.end)
    else:
        where = tex("#1,#2", maths.name(quantity.end), maths.name(member.name))
    return Script(letter.items[0], where)


def _jumps(quantity: MemberQuantity, structure: Structure) -> bool:
    return any(
        getattr(load, "member", None) is quantity.member
        and getattr(load, "at", None) == quantity.at
        for load in structure.loads
        if quantity.kind != "M" or getattr(load, "couple", None)
    )


def _node_says_enough(quantity: MemberQuantity, structure: Structure) -> bool:
    """Whether a moment is the same in every beam at its node."""
    node = str(quantity.end)
    beams = [member for member in structure.members_at[node] if member.type == "beam"]
    held = node in structure.supports and any(
        each.axis == "rot" for each in structure.supports[node].restraints
    )
    twisted = any(getattr(load, "couple", None) for load in structure.loads)
    alike = len({frozenset(bending_senses(beam)) for beam in beams}) == 1
    through = len(beams) == 2 and alike and not (held or twisted)
    return quantity.kind == "M" and (len(beams) == 1 or through)


def redundant_symbols(count: int) -> list[Math]:
    return [tex(r"\alpha" if count == 1 else rf"\alpha_{{{n}}}") for n in range(1, count + 1)]


def superposed(first: Math, others: Sequence[Math]) -> Math:
    """Such as M⁰ + α₁m¹ + α₂m²."""
    pairs = zip(redundant_symbols(len(others)), others, strict=True)
    return maths.summed([first, *(maths.row(*pair) for pair in pairs)])


def in_system(letter: str, index: int | None) -> Math:
    """M⁰ in the released structure, m¹ in a unit system, and plain m under the unit load."""
    if index is None:
        return maths.Letter(letter.lower())
    return Script(maths.Letter(letter.lower() if index else letter), above=maths.Digits(str(index)))


def named(members: Iterable[Member]) -> str:
    return listed(member.name for member in members)


def in_words(count: int) -> str:
    return _COUNTS[count] if count < len(_COUNTS) else str(count)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def marks_note(marks: Fraction) -> str:
    return f"[{float(marks):g} mark{'' if marks == 1 else 's'}]"
