"""The loads that stand for a distributed load's resultant being taken in the wrong place."""

from __future__ import annotations

from qgen.exact.number import ZERO, Number, rational
from qgen.structure.geometry import Arc
from qgen.structure.kinds import Triple
from qgen.structure.model import DistributedLoad, Load, PointLoad

LUMPED_AT = (-0.3, -0.1, 0.1, 0.3)
"""The amounts for `lumped`. An answer is a cubic in the place of a force, so four fix it."""
_ALONG_AN_ARC = {-0.4: 0.2604, 0.0: 0.4792, 0.4: 0.2604}
"""Places and weights that stand for an even spread, exactly up to a cubic."""


def lumped(load: DistributedLoad, amount: float) -> PointLoad:
    """A load on a straight member as one force, `amount` times its length beyond its middle."""
    return _force_at(load, _place_on(load, amount), 1)


def moving_couple(load: DistributedLoad) -> list[Load]:
    """What moving the resultant adds, spread evenly along the load."""
    member = load.member
    if not isinstance(member.shape, Arc):
        return [_force_at(load, load.end, 1), _force_at(load, load.start, -1)]
    couples: list[Load] = []
    for amount, weight in _ALONG_AN_ARC.items():
        size = resultant_of(load) * rational(round(weight * 10_000), 10_000)
        components: Triple[Number] = ZERO, ZERO, size * (load.end - load.start)
        if (
            member.in_grid
        ):  # about the chord; the amount is found from the answers, so any size will do
            components = ZERO, size * member.shape.chord[0], size * member.shape.chord[1]
        couples.append(PointLoad(member, _place_on(load, amount), components))
    return couples


def places_used(load: DistributedLoad) -> list[Number]:
    """Where, inside the load, any of these stand."""
    amounts = _ALONG_AN_ARC if isinstance(load.member.shape, Arc) else LUMPED_AT
    return [_place_on(load, amount) for amount in amounts]


def resultant_of(load: DistributedLoad) -> Number:
    return (load.intensity[0] + load.intensity[1]) / 2 * (load.end - load.start)


def _place_on(load: DistributedLoad, amount: float) -> Number:
    return load.start + (load.end - load.start) * rational(50 + round(100 * amount), 100)


def simply_supported(load: DistributedLoad) -> list[Load]:
    """A load, with the forces at the ends of its member that balance it."""
    first, last = load.intensity
    centroid = load.start + (load.end - load.start) * (first + 2 * last) / (3 * (first + last))
    share = centroid / load.member.length
    return [load, _force_at(load, ZERO, share - 1), _force_at(load, load.member.length, -share)]


def _force_at(load: DistributedLoad, place: Number, factor: Number | int) -> PointLoad:
    """A multiple of the resultant of a load on a straight member."""
    member, size = load.member, resultant_of(load) * factor
    along_x, along_y = (run / member.length for run in member.shape.chord)
    if load.projected:
        share = along_y if load.direction == "x" else along_x
        size = size * (share if float(share) > 0 else -share)
    if load.direction == "n":
        return PointLoad(member, place, (-along_y * size, along_x * size, ZERO))
    if load.direction == "y":
        return PointLoad(member, place, (ZERO, size, ZERO))
    return PointLoad(member, place, (size, ZERO, ZERO))  # x in a plane, and z in a grid
