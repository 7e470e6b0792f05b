"""The names of quantities and systems, in words and in symbols."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import groupby

from qgen.document import maths
from qgen.errors import listed
from qgen.explain.numbers import datum
from qgen.questions.conventions import bending_senses, senses
from qgen.structure.derived import Askable, Degree, Flexibility, Stress, SumTerm, SystemForce
from qgen.structure.geometry import Arc, is_along_an_axis
from qgen.structure.model import Kink, Member, NodeLoad, PointLoad, Structure
from qgen.structure.quantities import (
    EXTREMES,
    FAMILIES,
    MOVEMENTS,
    MemberQuantity,
    NodeQuantity,
    Quantity,
)

NAMES = {
    "Rx": ("horizontal reaction", "H"),
    "Ry": ("vertical reaction", "R"),
    "Rz": ("vertical reaction", "R"),
    "Rm": ("moment reaction", "C"),
    "Rmx": ("moment reaction about x", "C_x"),
    "Rmy": ("moment reaction about y", "C_y"),
    "dx": ("horizontal deflection", r"\Delta_h"),
    "dy": ("vertical deflection", r"\Delta_v"),
    "dz": ("vertical deflection", r"\Delta_v"),
    "rot": ("rotation", r"\varphi"),
    "rotx": ("rotation about x", r"\varphi_x"),
    "roty": ("rotation about y", r"\varphi_y"),
    "N": ("axial force", "N"),
    "V": ("shear force", "V"),
    "M": ("bending moment", "M"),
    "T": ("torque", "T"),
    "Mmax": ("greatest signed bending moment", r"M_{\max}"),
    "Mmin": ("least signed bending moment", r"M_{\min}"),
}
_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
DIAGRAM_NAMES = {action: NAMES[action][0] for action in "MVNT"}
_DEFORMATIONS = {"M": "bending", "N": "axial strain", "V": "shear", "T": "torsion"}


def described(asked: Askable, structure: Structure) -> str:
    """Such as `bending moment at A`, with no article."""
    return "".join(_core_and_setting(asked, structure))


def described_together(every: Iterable[Askable], structure: Structure) -> str:
    """Such as `the forces in bars AC and BD and the bending moment at A`."""
    groups = []
    pairs = (_core_and_setting(asked, structure) for asked in every)
    for setting, members in groupby(pairs, key=lambda pair: pair[1]):
        phrases = []
        words = (core.rpartition(" ") for core, _ in members)
        for start, group in groupby(words, key=lambda each: each[0]):
            names = [name for _, _, name in group]
            plural = re.sub(r"(?= (?:at|in|of)\b)", "s", start, count=1)
            plural = re.sub(r"(?<= in )(bar|cable)$", r"\1s", plural).replace("sss", "sses")
            noun = f"{plural if len(names) > 1 else start} {listed(names)}"
            phrases.append(f"the {noun.strip()}")
        groups.append(listed(phrases) + setting)
    *most, last = groups
    return f"{', '.join(most)}, and {last}" if most else last


def _core_and_setting(asked: Askable, structure: Structure) -> tuple[str, str]:
    match asked:
        case Degree():
            return "degree of statical indeterminacy", ""
        case SystemForce(_, force, 0):
            return described(force, structure), " in the released structure"
        case SystemForce(_, force, int(number)):
            return described(force, structure), f" in unit system {number}"
        case SystemForce(_, force, NodeQuantity() | MemberQuantity() as movement):
            return described(force, structure), f" under {unit_load_words(movement, structure)}"
        case Flexibility(_, row, 0):
            return f"movement at release {row}", " in the released structure"
        case Flexibility(_, row, column):
            return f"movement at release {row}", f" in unit system {column}"
        case SumTerm(_, whole):
            source = source_named(asked, structure)
            return f"contribution of {source}", f" to the {described(whole, structure)}"
        case Stress(_, member, bending, at):
            noun = "bending stress" if bending else "axial stress"
            if at is None:
                return f"{'greatest ' * bending}{noun} in {member.name}", ""
            return (
                f"{noun} in {member.name} {where(MemberQuantity('', 'M', member, at), structure)}",
                "",
            )
    assert isinstance(asked, NodeQuantity | MemberQuantity)
    words, axis = _quantity_words(asked, structure), re.search(" about [xy]", NAMES[asked.kind][0])
    if axis:
        return words.replace(axis[0], "", 1), axis[0]
    if isinstance(asked, MemberQuantity) and asked.end is None and asked.member.type == "beam":
        noun = NAMES[asked.kind][0]  # a place takes many words, so a list gives it once
        return noun, words.removeprefix(noun)
    return words, ""


def source_named(term: SumTerm, structure: Structure) -> str:
    if term.action:
        return f"{_DEFORMATIONS[term.action]} in {term.where}"
    return term.where if term.where in structure.members else f"support {term.where}"


def unit_load_words(movement: Quantity, structure: Structure) -> str:
    """Such as `a unit load downwards at C`."""
    action = "couple" if FAMILIES[movement.kind] == "rotation" else "load"
    if isinstance(movement, NodeQuantity):
        place = f"at {movement.node}"
    else:
        place = f"on {movement.member.name} {where(movement, structure)}"
    return f"a unit {action} {senses(movement)[0]} {place}"


def _quantity_words(quantity: Quantity, structure: Structure) -> str:
    noun, link = NAMES[quantity.kind][0], "of" if quantity.kind in MOVEMENTS else "in"
    if isinstance(quantity, NodeQuantity):
        return f"{noun} {'of' if link == 'of' else 'at'} {quantity.node}"
    member = quantity.member
    if member.type != "beam" and quantity.kind == "N":
        return f"force in {member.type} {member.name}"
    if quantity.kind in EXTREMES:
        ways = bending_senses(member)
        # "Greatest sagging" beside "hogging positive" would read as a contradiction.
        plain = f"greatest {ways[quantity.kind == 'Mmin']} moment" if ways[0] == "sagging" else noun
        return f"{plain} in {member.name}"
    if quantity.end is not None and node_says_enough(quantity, structure):
        return f"{noun} at {quantity.end}"
    return f"{noun} {link} {member.name} {where(quantity, structure)}"


def where(quantity: MemberQuantity, structure: Structure) -> str:
    if quantity.end is not None:
        return f"at {quantity.end}"
    side = "just beyond" if _jumps(quantity, structure) else "at"
    return f"{side} {maths.plain(datum(quantity.at, 'm'))} {measured_from(quantity.member)}"


def measured_from(member: Member) -> str:
    """What follows a distance. On a slope or a curve, it could be taken for one in plan."""
    if isinstance(member.shape, Arc):
        return f"along the arc from {member.ends[0]}"
    if is_along_an_axis(member.shape):
        return f"from {member.ends[0]}"
    return f"from {member.ends[0]} along the member"


def _jumps(quantity: MemberQuantity, structure: Structure) -> bool:
    def changes(load: PointLoad | Kink) -> bool:
        if quantity.kind in MOVEMENTS or isinstance(load, Kink):
            return isinstance(load, Kink) and FAMILIES[quantity.kind] == "rotation"
        couples = load.components[structure.kind.translations :]
        return FAMILIES[quantity.kind] == "force" or any(couples)

    return any(
        load.member is quantity.member and load.at == quantity.at and changes(load)
        for load in structure.loads
        if isinstance(load, PointLoad | Kink)
    )


def node_says_enough(quantity: MemberQuantity, structure: Structure) -> bool:
    """Whether a moment, or a torque, is the same in every beam at its node."""
    node = str(quantity.end)
    beams = [member for member in structure.members_at[node] if member.type == "beam"]
    held = node in structure.supports and any(r.turns for r in structure.supports[node].restraints)
    twisted = any(
        load.components[2]
        and (load.node == node if isinstance(load, NodeLoad) else load.member in beams)
        for load in structure.loads
        if isinstance(load, NodeLoad | PointLoad)
    )
    alike = len({bending_senses(beam) for beam in beams}) == 1
    through = len(beams) == 2 and alike and not (held or twisted or structure.is_grid)
    return quantity.kind in ("M", "T") and (len(beams) == 1 or through)


def named(members: Iterable[Member]) -> str:
    return listed(member.name for member in members)


def in_words(count: int) -> str:
    return _COUNTS[count] if count < len(_COUNTS) else str(count)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def marks_note(marks: Fraction) -> str:
    return f"[{float(marks):g} mark{'' if marks == 1 else 's'}]"
