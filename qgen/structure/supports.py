"""Reading the supports of a structure file."""

from __future__ import annotations

from qgen.errors import InputError, Located, unknown
from qgen.exact import units
from qgen.exact.evaluation import Scope
from qgen.exact.functions import Angle
from qgen.exact.number import ONE, PI, ZERO, Number
from qgen.structure.kinds import PLANE, Kind, Triple, wrong_kind
from qgen.structure.members import positive_value
from qgen.structure.model import Restraint, Support
from qgen.structure.schema import SupportTable


def along_axis(axis: int, size: Number = ONE) -> Triple[Number]:
    a, b, c = (size if place == axis else ZERO for place in range(3))
    return a, b, c


def read_support(node: str, table: SupportTable | str, scope: Scope, kind: Kind) -> Support:
    if isinstance(table, str):
        held = kind.named_supports[table]
        return Support(tuple(Restraint(node, x, along_axis(kind.axes.index(x))) for x in held))
    own = (*kind.axes, "roller") if kind is PLANE else kind.axes
    for key in sorted(table.given().difference(own)):
        raise InputError(wrong_kind(key, kind, own))
    restraints: list[Restraint] = []
    slope = None
    if table.roller is not None:
        if table.given() & {"x", "y"}:
            raise InputError("'roller' sets the direction held, so remove 'x' and 'y'.")
        with Located("roller"):
            measure = scope.measure(table.roller)
            slope = measure.expect(units.ANGLE)
        if measure.dimension == units.ANGLE:
            slope = slope * 180 / PI
        angle = Angle.of(slope * PI / 180)
        restraints.append(Restraint(node, "normal", (-angle.sin, angle.cos, ZERO)))
    for place, axis in enumerate(kind.axes):
        written = getattr(table, axis)
        if written == "fixed":
            restraints.append(Restraint(node, axis, along_axis(place)))
        elif written not in (None, "free"):
            if isinstance(written, str) and written.isalpha() and written not in scope.values:
                with Located(axis):
                    raise unknown("name", written, ["fixed", "free", *scope.values])
            dimension = kind.force_dimension(place).times(kind.movement_dimension(place), -1)
            stiffness = positive_value(axis, written, dimension, scope)
            restraints.append(Restraint(node, axis, along_axis(place), stiffness))
    return Support(tuple(restraints), slope)
