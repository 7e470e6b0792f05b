"""How each outcome is named and coloured, alike in the workbook and the report."""

from __future__ import annotations

from typing import NamedTuple

from qgen.marking.verdicts import Outcome


class Look(NamedTuple):
    name: str
    meaning: str
    tint: str
    """Behind black text."""
    colour: str
    """For a bar."""


LOOKS: dict[Outcome, Look] = {
    "right": Look("Right", "Agrees with the key.", "#DDEFDD", "#2F7350"),
    "follows": Look(
        "Follows",
        "Follows from the student's own earlier answers, or from a slip charged elsewhere.",
        "#D6E8F7",
        "#6FB1E0",
    ),
    "mistake": Look("Named mistake", "What a known mistake gives.", "#FFF0BF", "#EDB63C"),
    "wrong": Look("Wrong", "Wrong, for no reason that was recognised.", "#F8D7D2", "#B2452F"),
    "blank": Look("Blank", "No answer was given.", "#FFFFFF", "#D3D6DA"),
    "by hand": Look("By hand", "A person gave the mark.", "#E5DCF3", "#7A5CAE"),
    "unreadable": Look("Unreadable", "No mark yet: a person must read it.", "#FFB870", "#30343A"),
    "awaited": Look(
        "Awaited", "No mark yet: a sketch, or an item that the file lacks.", "#A9E0DC", "#3FA39B"
    ),
    "dropped": Look("Dropped", "Counts for nobody.", "#CFCFCF", "#8A9099"),
}
PENDING: tuple[Outcome, ...] = ("unreadable", "awaited")
"""These leave a total provisional."""
