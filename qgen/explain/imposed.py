"""Misfit, temperature, kinks, springs and support movement: each term, and why it has its sign."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from qgen.analysis.work import ImposedTerm, SpringTerm
from qgen.document import maths
from qgen.document.blocks import Block, Paragraph, Step, Text, phrase
from qgen.document.maths import Math, row
from qgen.document.notation import tex
from qgen.errors import listed
from qgen.exact.signs import known_sign
from qgen.explain.bar_table import bar_of
from qgen.explain.notation import Sum, extension, free_turn, in_system, support_shift, symbol_in
from qgen.explain.working import Working
from qgen.structure.model import Structure, SupportMovement, Temperature
from qgen.structure.quantities import reaction_at

_RULES = {
    "misfit": "A lack of fit counts as an extension #1, positive if the member is too long. So its "
    "term is positive if the unit system pulls on a long member, or pushes on a short one.",
    "expansion": "If free, a member would extend by #1: its coefficient of expansion, times its "
    "mean rise in temperature, times its length. So its term is positive if the unit system pulls "
    "on a warmed member, or pushes on a cooled one.",
    "curvature": "If free, a beam would bend through #1: its coefficient of expansion, times the "
    "difference in temperature, times its length, over its depth. The difference is positive if "
    "the warmer face is the one that a positive moment stretches. The curvature is uniform, so it "
    "multiplies the mean of the unit system’s moment along the beam, written with a bar.",
    "kink": "A kink counts as a rotation #1, positive in the sense of a positive moment. So its "
    "term is positive if the unit system’s moment would open it further.",
    "movement": "A support that moves by #1 lets the unit system’s reaction there, of any kind, do "
    "work. That is external work, which belongs on the other side of the equation, so it comes "
    "across with a minus sign.",
}
_SOURCES = {
    "misfit": "Lack of fit of #1",
    "expansion": "Free extension of #1",
    "curvature": "Free bending of #1",
    "kink": "Kink in #1",
    "movement": "Movement of #1",
}
_SPRING = (
    "The spring at #1, of stiffness $k_s$, gives way under its force as a bar does, so its term "
    "has the same form. A product of two reactions is positive if they act the same way."
)
_TURNING = ("kink", "curvature")


def imposed_notes(
    sums: Sequence[Sum], structure: Structure, show: Working, *, tabled: bool
) -> Iterator[Block]:
    """A bar that is `tabled` has its product there."""
    effects: dict[str, list[Step]] = defaultdict(list)
    springs: dict[str, None] = {}
    for each in sums:
        for term in each.work.terms:
            if isinstance(term, ImposedTerm):
                steps = effects[term.effect]
                cause = _cause(term, show)
                steps += [cause] * (cause not in steps)
                steps += [] if tabled and bar_of(term) else [_effect(each, term, structure, show)]
            elif isinstance(term, SpringTerm):
                springs[term.restraint.node] = None
    for effect, steps in effects.items():
        if show.first_time(_RULES[effect]):
            yield Paragraph(phrase(_RULES[effect], _size(effect)), leads_in=True)
        yield from steps
    if springs and show.first_time(_SPRING):
        yield Paragraph(phrase(_SPRING, listed(springs)))


def _size(effect: str) -> Math:
    if effect == "movement":
        return support_shift()
    return free_turn() if effect in _TURNING else extension()


def _cause(term: ImposedTerm, show: Working) -> Step:
    load, turning = term.load, term.effect in _TURNING
    working: Math = show.number(term.deformation)
    if isinstance(load, Temperature) and (member := load.member).expansion is not None:
        change: Math = show.factor(load.top)
        if load.top != load.bottom:
            faces = [*[show.number(load.bottom)] * bool(load.bottom)]
            faces += [show.number(-load.top if turning else load.top)] * bool(load.top)
            change = tex("(#1)" if turning else "((#1)/2)", maths.summed(faces))
        working = row(show.factor(member.expansion), change, show.factor(member.length))
        if turning and member.depth is not None:
            working = tex("#1/#2", working, show.factor(member.depth))
    if isinstance(load, SupportMovement):
        turning, subject = bool(term.restraint and term.restraint.turns), load.node
    else:
        subject = load.member.name
    line = show.outcome(_size(term.effect), working, term.deformation, "rad" if turning else "m")
    return Step(phrase(_SOURCES[term.effect], subject), line)


def _effect(within: Sum, term: ImposedTerm, structure: Structure, show: Working) -> Step:
    moved = term.effect == "movement"
    sign, letter = [maths.MINUS] * moved, "R" if moved else "M" if term.effect in _TURNING else "N"
    force = in_system(letter, within.virtual)
    if isinstance(term.load, SupportMovement) and term.restraint:
        force = symbol_in(reaction_at(term.restraint, structure), within.virtual, structure)
    elif term.effect == "curvature":
        force = maths.Styled("bar", force)
    name = row(*sign, force, maths.THIN, _size(term.effect))
    working = row(*sign, show.factor(term.virtual), show.factor(term.deformation))
    way = {1: " (same sense)", -1: " (opposite senses)"}.get(
        known_sign(term.virtual * term.deformation) or 0, ""
    )
    reason: Text = ["Its term in ", within.name, way]
    return Step(reason, show.outcome(name, working, term.value))
