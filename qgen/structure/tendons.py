"""The loads that prestressing tendons put on their beams."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qgen.exact.number import ZERO, Number
from qgen.structure.kinds import Triple
from qgen.structure.model import DistributedLoad, Load, NodeLoad, PointLoad, Tendon


def equivalent_loads(tendons: Sequence[Tendon]) -> Iterator[Load]:
    """For flat tendons with no loss of force. Where one runs on through a node, the ends add."""
    at_nodes: dict[str, Triple[Number]] = {}
    for tendon in tendons:
        member = tendon.member
        if tendon.lift:
            direction, size = "n", tendon.lift
            if not member.shape.chord[1]:
                direction, size = "y", size * member.shape.chord[0] / member.length
            yield DistributedLoad(member, direction, (size, size), ZERO, member.length, False)
        for end, node in enumerate(member.ends):
            x, y, couple = _anchorage(tendon, end)
            if node in member.hinges and couple:
                yield PointLoad(member, member.length * end, (ZERO, ZERO, couple))
                couple = ZERO
            a, b, c = at_nodes.get(node, (ZERO, ZERO, ZERO))
            at_nodes[node] = a + x, b + y, c + couple
    yield from (NodeLoad(node, values) for node, values in at_nodes.items() if any(values))


def _anchorage(tendon: Tendon, end: int) -> Triple[Number]:
    """The tendon presses into the beam along its own line."""
    push, slope = tendon.force * (1 - 2 * end), tendon.slope(end)
    tx, ty = (run / tendon.member.length for run in tendon.member.shape.chord)
    return push * (tx + slope * ty), push * (ty - slope * tx), push * tendon.depths[2 * end]
