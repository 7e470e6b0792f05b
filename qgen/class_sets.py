"""`qgen.build` and `qgen.mark`."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from qgen.errors import InputError
from qgen.exam.building import build_exam
from qgen.exam.class_marking import mark_class
from qgen.exam.marking_options import MarkingOptions
from qgen.exam.workers import Workers
from qgen.exchange.roster import numbered, read_roster

AnyPath = str | os.PathLike[str]


def build(
    exam: AnyPath,
    *,
    roster: AnyPath | None = None,
    count: int | None = None,
    out: AnyPath | None = None,
    engine: Literal["typst", "latex"] | None = None,
    pdf: bool = True,
    reissue: bool = False,
    html: bool = False,
) -> Path:
    """Does what `qgen build` does, in this process, and returns the folder."""
    if (roster is None) == (count is None) or (count is not None and count < 1):
        raise InputError("give either a roster, or a count of at least 1.")
    if engine not in (None, "typst", "latex"):
        raise InputError(f"unknown engine '{engine}'. Use typst or latex.")
    students = numbered(count or 0) if roster is None else read_roster(Path(roster))
    folder = None if out is None else Path(out)
    return build_exam(
        Path(exam),
        students,
        folder=folder,
        engine=engine,
        pdf=pdf,
        reissue=reissue,
        workers=Workers(),
        html=html,
    ).folder


def mark(
    folder: AnyPath,
    answers: AnyPath,
    *,
    tolerance: float | None = None,
    drop: Sequence[str] = (),
    rules: AnyPath | None = None,
    decimal: Literal["point", "comma"] | None = None,
    gradebook: AnyPath | None = None,
    pdf: bool = True,
) -> dict[str, float | None]:
    """Does what `qgen mark` does, and returns each total, or None for an absent student.

    `tolerance` is in per cent.
    """
    options = MarkingOptions(
        tolerance=tolerance,
        drop=[drop] if isinstance(drop, str) else drop,
        rules=None if rules is None else Path(rules),
        decimal=decimal,
        gradebook=None if gradebook is None else Path(gradebook),
        pdf=pdf,
    )
    papers = mark_class(Path(folder), Path(answers), options, Workers()).marked.papers
    return {each.student: None if each.total is None else float(each.total) for each in papers}
