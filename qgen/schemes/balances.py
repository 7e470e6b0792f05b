"""How a force follows from earlier ones by the equilibrium of one free body."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain, combinations, product

import numpy as np

from qgen.analysis.free_bodies import Body, Parts, is_same_force
from qgen.analysis.resultants import Action, amount
from qgen.analysis.solution import Solution
from qgen.analysis.statics import ForceSystem
from qgen.schemes.entries import Force, short
from qgen.schemes.virtual_systems import Array
from qgen.structure.quantities import MemberQuantity, NodeQuantity, Quantity, axis_of

Weights = dict[int, float]
"""By place, the rate of a force with each earlier item."""
Column = tuple[float, ...]
"""What a force adds to the three equations of a body."""

_MOST_EARLIER, _MOST_LINKS = 30, 10
_TINY, _CLOSE = 1e-9, 1e-5
_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_RESOLVING = {False: ((_Z,), (_X, _Z), (_Y, _Z)), True: ((_Y, _Z),)}
"""The equations that are left out, in a plane structure and in a grid."""


class Balances:
    """For the `earlier` forces of one system. `systems` add up to it, and show which are zero."""

    def __init__(
        self, solution: Solution, systems: Sequence[ForceSystem], earlier: Mapping[int, Force]
    ) -> None:
        self._solution, self._systems = solution, systems
        self._earlier = dict(list(earlier.items())[-_MOST_EARLIER:])

    def routes(self, targets: Sequence[Quantity]) -> list[Sequence[Weights]]:
        """For each way, the weights of each target. Several must be at one section."""
        if not self._earlier:
            return []
        asked = [*targets, *(each.quantity for each in self._earlier.values())]
        parts = Parts(self._solution.statics, self._solution.slack, asked)
        found: dict[object, Sequence[Weights]] = {}
        for body in dict.fromkeys(_bodies(parts, targets[0])):
            for route in self._on(parts, body, targets):
                name = tuple(tuple(sorted(each.items())) for each in route)
                found.setdefault(name, route)
        return [route for route in found.values() if any(route)]

    def _on(
        self, parts: Parts, body: Body, targets: Sequence[Quantity]
    ) -> Iterator[Sequence[Weights]]:
        actions = list(parts.forces_on(body))
        forces = {action.force.text: action.force for action in actions if action.force}
        own = [self._match(each, forces) for each in targets]
        if None in own:
            return
        given = {n: m for n, x in self._earlier.items() if (m := self._match(x.quantity, forces))}
        if not given:
            return
        columns = _columns(actions, grid=parts.structure.is_grid)
        wanted = dict(filter(None, own))
        # Each column then stands for a unit of its item, and a repeated force is taken once.
        known = {name: (n, ratio * self._earlier[n].factor) for n, (name, ratio) in given.items()}
        rest = [x for x in forces if x not in {*wanted, *known} and self._acts(forces[x])]
        internal = [name for name in rest if isinstance(forces[name], MemberQuantity)]
        sources = {
            n: _over(columns[name], size) for name, (n, size) in known.items() if name not in wanted
        }
        # Nobody chooses the equation for an internal force so as to avoid a known reaction.
        alike = isinstance(targets[0], NodeQuantity)
        avoidable = [
            n for n in sources if alike or isinstance(self._earlier[n].quantity, MemberQuantity)
        ]
        # Reactions that are not asked for come first in any working, so they may be right.
        unknowns = dict.fromkeys((tuple(rest), tuple(internal)))
        avoided = chain(*(combinations(avoidable, count) for count in range(3)))
        own_columns = tuple(_over(columns[name], ratio) for name, ratio in wanted.items())
        theirs = tuple(sources.items())
        for unknown, unused in product(unknowns, avoided) if sources else ():
            others = (*(columns[name] for name in unknown), *(sources[n] for n in unused))
            if rates := _solved(own_columns, others, theirs):
                yield rates
            elif not unused:  # there are equations to spare, so the student may simply resolve
                for skipped in _RESOLVING[parts.structure.is_grid]:
                    rates = _solved(own_columns, others + skipped, theirs)
                    yield from [rates] if rates else ()

    def _match(self, asked: Quantity, forces: Mapping[str, Quantity]) -> tuple[str, float] | None:
        """The force on the body that it is, and how many times that it is."""
        if isinstance(asked, MemberQuantity):
            return next(
                ((name, 1.0) for name, x in forces.items() if is_same_force(asked, x)), None
            )
        for restraint in self._solution.structure.supports[asked.node].restraints:
            if share := restraint.direction[axis_of(asked)]:
                for name, force in forces.items():
                    here = isinstance(force, NodeQuantity) and force.node == asked.node
                    if here and (main := restraint.direction[axis_of(force)]):
                        return name, float(share / main)
        return None

    def _acts(self, force: Quantity) -> bool:
        return any(system.force(force) for system in self._systems)


@lru_cache(maxsize=2048)
def _solved(
    wanted: tuple[Column, ...], others: tuple[Column, ...], sources: tuple[tuple[int, Column], ...]
) -> Sequence[Weights] | None:
    """If the equations that leave out the `others` fix the wanted forces, and in only one way."""
    free = _equations_without(others)
    if len(free) < len(wanted):
        return None
    own, theirs = free @ np.array(wanted).T, free @ np.array([x for _, x in sources]).T
    rates, _, _, sizes = np.linalg.lstsq(own, -theirs, rcond=None)
    if sizes[-1] < _TINY or (abs(own @ rates + theirs) > _TINY + _CLOSE * abs(theirs)).any():
        return None
    floors = {place: _TINY * max(map(abs, column)) for place, column in sources}
    return [
        {n: short(x) for (n, floor), x in zip(floors.items(), row, strict=True) if abs(x) > floor}
        for row in rates.tolist()
    ]


@lru_cache(maxsize=2048)
def _equations_without(forces: tuple[Column, ...]) -> Array:
    """A row for each combination of a body's equations in which none of these appears."""
    if not forces:
        return np.eye(3)
    left, sizes, _ = np.linalg.svd(np.array(forces).T)
    return np.asarray(left[:, np.count_nonzero(sizes > _TINY * sizes[0]) :].T)


def _columns(actions: Iterable[Action], *, grid: bool) -> dict[str, Column]:
    """By the name of each force, with moments taken about the origin."""
    columns: dict[str, Column] = defaultdict(lambda: (0.0, 0.0, 0.0))
    for action in actions:
        assert action.force is not None
        x, y = map(float, action.point)
        size, name = action.sign * float(amount(action.factors)), action.force.text
        arms = ((1, y, -x), _Y, _Z) if grid else ((1, 0, -y), (0, 1, x), _Z)
        pairs = zip(columns[name], arms[action.axis], strict=True)
        columns[name] = tuple([earlier + arm * size for earlier, arm in pairs])
    return columns


def _over(column: Column, size: float) -> Column:
    """With no negative zero, which a cache cannot tell from zero but an SVD can."""
    return tuple([x / size + 0.0 for x in column])


def _bodies(parts: Parts, target: Quantity) -> Iterator[Body]:
    """The whole, the joints, what a few cuts set free, and either side of a section of a truss."""
    ties = [link for link in parts.links if link.at is None]
    own = target.member if isinstance(target, MemberQuantity) else None
    beams = (link for link in parts.links if link.at is not None)
    sections = sorted(beams, key=lambda link: link.member is not own)[:_MOST_LINKS]
    for cut in chain(*(combinations(sections, count) for count in range(3))):
        yield from parts.bodies(cut)
        yield from parts.bodies([*cut, *ties]) if ties else ()
    yield from parts.bodies(parts.links)
    nodes = parts.structure.nodes
    for axis in () if parts.structure.beams else (0, 1):
        places = {name: float(point[axis]) for name, point in nodes.items()}
        for limit in sorted(set(places.values()))[:-1]:
            side = frozenset(name for name in nodes if places[name] <= limit)
            yield from (side, frozenset(nodes) - side)
