"""Choosing the redundants, and releasing a structure at them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qgen.analysis.mechanics import EndMoment, Unknown
from qgen.analysis.statics import ForceSystem, Statics
from qgen.errors import InputError, counted, listed
from qgen.exact.number import ONE, Exact
from qgen.limits import check_count, check_surds
from qgen.structure.geometry import Arc, cross, crosses
from qgen.structure.model import Member, Restraint, Structure
from qgen.structure.quantities import (
    EXTREMES,
    MOVEMENTS,
    Quantity,
    at_end,
    axial_force,
    reaction_at,
)


@dataclass(frozen=True)
class Release:
    """The redundants, each with the self-stress in which it is 1 and the others are 0."""

    redundants: tuple[Quantity, ...]
    unit_systems: tuple[ForceSystem, ...]

    def released(self, system: ForceSystem) -> ForceSystem:
        """The same loads, carried with every redundant at zero."""
        for redundant, unit in zip(self.redundants, self.unit_systems, strict=True):
            system = system.plus(-system.force(redundant), unit)
        return system


def keeping_order(structure: Structure) -> list[Unknown]:
    """Every unknown, from the last that an engineer would release to the first."""
    members = structure.members.values()
    bars = [member for member in members if member.type == "bar"]
    bars.sort(key=lambda bar: all(bar.shape.chord))
    extra = [b for n, b in enumerate(bars) if any(_cross_over(b, other) for other in bars[:n])]
    plain = [bar for bar in bars if bar not in extra]
    hinges = _over_supports(structure)
    moments = [
        EndMoment(beam, node)
        for beam in structure.beams
        for node in beam.ends
        if beam.is_rigid_at(node) or structure.is_grid
    ]
    rigid = _rigid_restraints(structure, continuous=bool(hinges))
    anchors = [r for r in rigid if [m.type for m in structure.members_at[r.node]] == ["bar"]]
    others = [r for r in rigid if r not in anchors]
    frame: list[Unknown] = [
        *structure.beams,
        *(moment for moment in moments if moment not in hinges),
    ]
    # A frame sheds its bars before its supports; a truss sheds a spare support before a chord.
    body: list[Unknown] = (
        [*frame, *others, *hinges, *plain] if structure.beams else [*plain, *others]
    )
    springs = [each for each in structure.restraints if each.stiffness is not None]
    return [*anchors, *body, *springs, *extra, *structure.cables]


def release(statics: Statics, chosen: Sequence[Quantity], *, insist: bool) -> Release:
    """Takes the `chosen` redundants, and adds as many of its own as are still needed."""
    lengths = (member.length for member in statics.structure.members.values())
    check_count("redundants", len(statics.spare))
    check_surds(len(statics.spare), len({x.ring for x in lengths if isinstance(x, Exact)}))
    spare = [statics.self_stress(unknown, ONE) for unknown in statics.spare]
    if insist and len(chosen) > len(spare):
        raise InputError(
            f"redundants: the structure has {counted(len(spare), 'redundant')}, but "
            f"{len(chosen)} are listed. Shorten the list, or remove it."
        )
    redundants: list[Quantity] = []
    units: list[ForceSystem] = []
    for quantity in (*chosen, *_own_choices(statics)):
        if quantity.kind in (*MOVEMENTS, *EXTREMES):
            raise InputError(f"redundants: {quantity.text} is not a reaction or an internal force.")
        source = next((system for system in spare if system.force(quantity)), None)
        if source is None:
            if insist and quantity in chosen:
                raise _not_redundant(quantity, redundants)
            continue
        spare.remove(source)
        unit = source.times(1 / source.force(quantity))
        spare, units = ([s.plus(-s.force(quantity), unit) for s in each] for each in (spare, units))
        redundants.append(quantity)
        units.append(unit)
    return Release(tuple(redundants), tuple(units))


def _not_redundant(quantity: Quantity, earlier: Sequence[Quantity]) -> InputError:
    company = f" with {listed(each.text for each in earlier)}" if earlier else ""
    return InputError(
        f"redundants: releasing {quantity.text}{company} leaves a mechanism, because statics "
        "fixes its value. Choose another, or remove the list."
    )


def _own_choices(statics: Statics) -> Iterator[Quantity]:
    """Quantities that can stand for the spare unknowns. Each that adds something is used."""
    structure, spare = statics.structure, _naming_order(statics)
    for unknown in spare:
        if isinstance(unknown, EndMoment):
            yield at_end("M", unknown.member, unknown.node)
        elif isinstance(unknown, Restraint):
            yield reaction_at(unknown, structure)
        elif structure.is_grid:
            yield at_end("T", unknown, unknown.ends[0])
        else:
            yield axial_force(unknown)
            if isinstance(unknown.shape, Arc):
                yield at_end("V", unknown, unknown.ends[0])
    for unknown in spare if structure.is_grid else ():
        if not isinstance(unknown, Restraint):
            beam = unknown if isinstance(unknown, Member) else unknown.member
            yield from (at_end(action, beam, beam.ends[0]) for action in "MTV")


def _naming_order(statics: Statics) -> list[Unknown]:
    """Cuts first, and a beam's pull last, where no other redundant can depend on it."""

    def rank(unknown: Unknown) -> int:
        return 1 if not isinstance(unknown, Member) else 2 * (unknown.type == "beam")

    return sorted(statics.spare, key=rank)


def _rigid_restraints(structure: Structure, *, continuous: bool) -> list[Restraint]:
    """Strongest support first. A continuous beam keeps its props before its end fixity."""

    def rank(restraint: Restraint) -> tuple[bool, int]:
        strength = sum(r.stiffness is None for r in structure.supports[restraint.node].restraints)
        return continuous and restraint.turns, -strength

    supports = structure.supports.values()
    by_support = (sorted(each.restraints, key=lambda r: r.axis != "y") for each in supports)
    return sorted((r for each in by_support for r in each if r.stiffness is None), key=rank)


def _over_supports(structure: Structure) -> list[EndMoment]:
    """The moments where a beam runs straight on over a rigid support, with spans on both sides."""
    found = []
    for node, support in structure.supports.items():
        beams = structure.rigid_members_at(node)
        if (
            len(beams) == 2
            and support.restraints
            and all(not r.turns and r.stiffness is None for r in support.restraints)
            and not cross(beams[0].shape.chord, beams[1].shape.chord)
            and all(_leads_to_support(structure, node, beam) for beam in beams)
        ):
            found.append(EndMoment(beams[0], node))
    return found


def _leads_to_support(structure: Structure, node: str, beam: Member) -> bool:
    seen, waiting = {node}, [end for end in beam.ends if end != node]
    while waiting:
        if (here := waiting.pop()) in structure.supports:
            return True
        seen.add(here)
        onward = (m for m in structure.members_at[here] if m.type == "beam")
        waiting += (end for member in onward for end in member.ends if end not in seen)
    return False


def _cross_over(a: Member, b: Member) -> bool:
    return all(b.shape.chord) and not {*a.ends} & {*b.ends} and crosses(a.shape, b.shape)
