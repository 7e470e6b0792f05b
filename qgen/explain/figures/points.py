"""Marks at points of members: those that are asked about, and those that only look like joints."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise

from qgen.document import maths
from qgen.document.drawing import Pen
from qgen.document.placing import COMPASS
from qgen.explain.figures.view import PENS, View
from qgen.structure.contacts import contacts
from qgen.structure.courses import StraightCourse
from qgen.structure.model import Member
from qgen.structure.sections import Section

_TICK, _HALF_TICK = Pen(0.45), 1.7
_BAND, _HALF_BAND = Pen(3.0, grey=1.0), 0.3


def mark_sections(view: View, points: Mapping[str, Section]) -> None:
    """Each as a stroke across its member, since a dot or a ring would read as a joint."""
    for name, (member, at) in points.items():
        point, tangent = view.along(member, float(at))
        across = 1j * tangent
        view.line([point - _HALF_TICK * across, point + _HALF_TICK * across], _TICK)
        ways = [side * across * turn for turn in (1, 1 + 1j, 1 - 1j) for side in (1, -1)]
        view.label(maths.Word(name), [(point, way / abs(way)) for way in ways], turn=0)


def mark_false_joints(view: View) -> None:
    """Members that plainly cross need no label, and those side by side are left to the text."""
    found = contacts(view.structure)
    doubled = {name for x in found if x.kind == "overlap" for name in (x.member.name, x.other)}
    for contact in found:
        if contact.kind in ("crossing", "overlap"):
            continue
        point = view.project(contact.point) * view.scale
        if contact.kind in ("node", "loaded crossing") and contact.member.name not in doubled:
            _pass_in_front(view, contact.member, point)
        view.label(maths.Word("not joined"), [(point, way) for way in COMPASS])


def _pass_in_front(view: View, member: Member, point: complex) -> None:
    """Draws it again over a white band, which leaves a gap in whatever it touches."""
    legs = [StraightCourse(a, b) for a, b in pairwise(view.course(member))]
    way = min(legs, key=lambda leg: leg.distance_to(point)).way
    view.line([point - _HALF_BAND * way, point + _HALF_BAND * way], _BAND)
    reach = _HALF_BAND + _BAND.width / 2  # the band's ends are round
    view.line([point - reach * way, point + reach * way], PENS[member.type])
