"""One template, with or without steps: issued, sat by a simulated class, and marked by qgen."""

from __future__ import annotations

import csv
import pickle
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import qgen
from benchmarks.fairness.diagnoses import is_true
from benchmarks.fairness.records import issued_question, with_papers, write_answers
from benchmarks.fairness.sheets import NEIGHBOUR_WITH_SLIP, Batch, Sheet, SimulatedClass
from benchmarks.students.opportunities import KINDS
from qgen.exam.copying import neighbours_share
from qgen.exam.record import RECORD, Record, load_record

Row = dict[str, str]
_ANOTHER_VARIANT = re.compile(r"variant|another student|neighbour", re.IGNORECASE)


@dataclass(frozen=True)
class Sitting:
    """What to run."""

    template: str
    steps: bool
    kinds: Sequence[str]
    variants: int
    seed: int
    keep: Path
    fresh_records: bool

    @property
    def mode(self) -> str:
        return "steps" if self.steps else "finals"

    @property
    def folder(self) -> Path:
        return self.keep / f"seed-{self.seed}-variants-{self.variants}" / self.mode / self.template


@dataclass(frozen=True)
class Script:
    """A marked sheet."""

    template: str
    student: str
    sheet: Sheet
    rows: list[Row]
    """Its rows of details.csv, each with its quantity."""
    reviews: list[str]
    diagnoses: dict[str, bool]
    """Each slip that is stated as fact, and whether it was made."""

    @property
    def earned(self) -> float:
        return sum(float(row["marks"] or 0) for row in self.rows)

    @property
    def share(self) -> float:
        return self.earned / sum(float(row["out_of"]) for row in self.rows)

    @property
    def fits_another_variant(self) -> bool:
        return any(_ANOTHER_VARIANT.search(reason) for reason in self.reviews)


@dataclass(frozen=True)
class Outcome:
    """What a sitting came to."""

    sitting: Sitting
    scripts: list[Script]
    skipped: dict[str, Counter[str]]
    copying: float
    """The figure that `qgen check` gives, worked on these variants."""


def sit(sitting: Sitting) -> Outcome:
    record = _record(sitting)
    simulated = SimulatedClass(record, f"{sitting.seed}/{sitting.template}")
    batches = _batches(sitting, simulated)
    sheets = [sheet for batch in batches.values() for sheet in batch.sheets]
    scripts = _marked(sitting, record, sheets, simulated) if sheets else []
    skipped = {kind: batch.skipped for kind, batch in batches.items()}
    return Outcome(
        sitting,
        scripts,
        skipped,
        neighbours_share(record.questions[0][0].read(), simulated.variants),
    )


def _record(sitting: Sitting) -> Record:
    folder = sitting.folder
    if sitting.fresh_records or not (folder / RECORD).exists():
        folder.mkdir(parents=True, exist_ok=True)
        issued_question(
            folder, sitting.template, steps=sitting.steps, seed=sitting.seed, count=sitting.variants
        ).save(folder)
    return load_record(folder)


def _batches(sitting: Sitting, simulated: SimulatedClass) -> dict[str, Batch]:
    """Kept sheets serve for as long as the papers ask the same of the same variants."""
    asked = [
        (variant.picks, [(x.label, x.name, x.unit, x.marks) for x in variant.items])
        for variant in simulated.variants
    ]
    path, kept = sitting.folder / "sheets.pickle", {}
    if path.exists():
        asked_before, kept = pickle.loads(path.read_bytes())
        if asked_before != asked:
            kept = {}
    kinds = list(sitting.kinds)
    if NEIGHBOUR_WITH_SLIP in kinds:
        kinds += KINDS  # the neighbour hands in their own sheet too
    if missing := [kind for kind in kinds if kind not in kept]:
        kept |= {kind: simulated.batch(kind) for kind in missing}
        path.write_bytes(pickle.dumps((asked, kept)))
    return {kind: kept[kind] for kind in kinds}


def _marked(
    sitting: Sitting, record: Record, sheets: Sequence[Sheet], simulated: SimulatedClass
) -> list[Script]:
    folder, answers = sitting.folder / "class", sitting.folder / "answers.csv"
    record = with_papers(record, [sheet.paper for sheet in sheets])
    record.save(folder)
    (folder / "marks.csv").unlink(missing_ok=True)  # or every mark would be compared with it
    typed = {paper.student: x.typed for paper, x in zip(record.papers, sheets, strict=True)}
    write_answers(answers, record, typed)
    qgen.mark(folder, answers, pdf=False)
    details, reviews, totals = (
        _by_student(folder / name) for name in ("details.csv", "review.csv", "marks.csv")
    )
    scripts = []
    for paper, sheet in zip(record.papers, sheets, strict=True):
        # A drawing is marked by a person, so only the boxes count.
        names = {item.label: item.name for item in paper.items}
        rows = [row for row in details[paper.student] if row["item"] in names]
        rows = [row | {"quantity": names[row["item"]]} for row in rows]
        reasons = [row["reason"] for row in reviews[paper.student]]
        diagnoses = {
            name: is_true(name, named, sheet, simulated) for name, named in _certain(rows).items()
        }
        script = Script(sitting.template, paper.student, sheet, rows, reasons, diagnoses)
        if abs(script.earned - float(totals[paper.student][0]["total"] or 0)) > 1e-6:
            raise ValueError(f"{folder}: details.csv and marks.csv disagree on {paper.student}.")
        scripts.append(script)
    return scripts


def _by_student(path: Path) -> defaultdict[str, list[Row]]:
    rows = defaultdict(list)
    with path.open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            rows[row["student"]].append(row)
    return rows


def _certain(rows: Iterable[Row]) -> dict[str, list[Row]]:
    named = defaultdict(list)
    for row in rows:
        if row.get("certain") == "yes":
            for name in re.findall(r"\w+", row.get("slip", "")):
                named[name].append(row)
    return named
