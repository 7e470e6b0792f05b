"""Whether a slip that the marker names is the one that was made."""

from __future__ import annotations

import math
import random
from collections.abc import Mapping, Sequence

from benchmarks.fairness.sheets import Sheet, SimulatedClass, differ
from benchmarks.students.opportunities import Opportunities
from benchmarks.students.slips import Slip
from benchmarks.students.student import StuckError, Student

TRUE_NAMES = {
    "dropped": {"dropped"},
    "reversed": {"reversed"},
    "misread": {"misread"},
    "released-ordinate": {"ordinate"},
    "unit-ordinate": {"ordinate"},
    # Misplacing a resultant does make the ordinates wrong.
    "resultant": {"resultant", "ordinate"},
    "gap-term": {"arithmetic"},
    "flexibility-term": {"arithmetic"},
    "one-sign": {"sign"},
    "every-sign": {"sign"},
    "newtons": {"unit"},
    "times-EI": {"unit"},
    "stretch": {"stretch"},
    "radius": {"radius"},
    "coefficient": {"coefficient"},
    "stiffness": {"stiffness"},
}
"""The marker's names for each kind. It has none for a wrong term of a movement."""

_OF_FIXED_SIZE = (
    *("dropped", "reversed", "resultant"),
    *("stretch", "radius", "coefficient", "stiffness"),
)
_THREE_FIGURES = 0.006


def is_true(
    name: str, rows: Sequence[Mapping[str, str]], sheet: Sheet, simulated: SimulatedClass
) -> bool:
    """`rows` are those of details.csv that give this name.

    Besides the slip's own name, two are equally true. One is `sign`, if every answer that it
    names is the right one negated. The other is that of a slip which is the same mistake in other
    words, because without rounding it gives the very same sheet, as when reversing the only load
    makes every sign opposite. Agreeing only within a tolerance is chance, and does not count.
    """
    if name in TRUE_NAMES.get(sheet.slip_kind, ()):
        return True
    if name == "sign":
        return all(_is_negated(row, sheet, simulated) for row in rows)
    made_here = sheet.kind == sheet.slip_kind
    return made_here and name in _OF_FIXED_SIZE and _gives_same_sheet(name, sheet, simulated)


def _is_negated(row: Mapping[str, str], sheet: Sheet, simulated: SimulatedClass) -> bool:
    try:
        return math.isclose(float(row["read_as"]), -float(row["key"]), rel_tol=_THREE_FIGURES)
    except ValueError:
        return sheet.kind == sheet.slip_kind and _is_negated_in_symbols(
            row["item"], sheet, simulated
        )


def _is_negated_in_symbols(label: str, sheet: Sheet, simulated: SimulatedClass) -> bool:
    question = simulated.question(sheet.paper)
    made, right = (
        next(x for x in Student(question, slip).answers() if x.box.label == label)
        for slip in (sheet.slip, Slip())
    )
    return not differ([made.times(-1)], [right], _THREE_FIGURES)


def _gives_same_sheet(kind: str, sheet: Sheet, simulated: SimulatedClass) -> bool:
    question = simulated.question(sheet.paper)
    made = Student(question, sheet.slip, exact=True).answers()
    for slip in Opportunities(question).slips(kind, random.Random(0)):
        try:
            if not differ(Student(question, slip, exact=True).answers(), made, 1e-6):
                return True
        except StuckError:
            continue
    return False
