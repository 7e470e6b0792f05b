"""What can be said of an answer."""

from __future__ import annotations

from typing import Literal

Outcome = Literal[
    "right", "follows", "mistake", "wrong", "blank", "unreadable", "by hand", "awaited", "dropped"
]
"""`awaited` has no mark yet: a sketch that a person marks, or an item that the file lacks."""

MISTAKES = {
    "sign": "Wrong sign",
    "unit": "Unit slip",
    "stretch": "Stretch or another strain left out",
    "radius": "dθ for R dθ",
    "coefficient": "Wrong table coefficient",
    "stiffness": "A different stiffness missed",
    "dropped": "A load or imposed strain left out",
    "reversed": "A load or imposed strain reversed",
    "misread": "A load or imposed strain misread",
    "resultant": "A resultant in the wrong place",
    "ordinate": "A wrong ordinate",
    "arithmetic": "A wrong sum, used again",
    "released": "Released value given as final",
    "figures": "Too few significant figures",
}
"""The name of each kind, by the key that sets its share of the marks."""
