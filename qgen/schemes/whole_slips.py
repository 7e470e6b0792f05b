"""What every answer of a question comes to when one slip runs through all of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from qgen.marking.scheme import FreeSlip, Mistake, Response, WholeSlips
from qgen.questions.case import Case
from qgen.questions.design import Design
from qgen.schemes.design_trials import redesigned_answers
from qgen.schemes.entries import Entry, short
from qgen.schemes.ratios import ratios_through
from qgen.schemes.suspects import SuspectedSlip, suspected_slips
from qgen.schemes.trials import Trials
from qgen.schemes.variations import Trial
from qgen.schemes.virtual_systems import Array
from qgen.structure.derived import Askable

_MOST_MEMBERS, _MOST_REDUNDANTS = 40, 4
"""Nobody works more by hand, and the trials of a larger structure would swell the record."""
_UNCHANGED = 1e-5
_FIGURES = 5


def whole_slips(entries: Sequence[Entry]) -> WholeSlips:
    """`entries` are all the items of a question."""
    asked: dict[Case, list[Askable]] = defaultdict(list)
    designs = []
    for entry in entries:
        if isinstance(each := entry.item.asked, Design):
            designs.append(each.name)
            asked[each.result] += each.quantities(each.result)
        else:
            asked[entry.case].append(each)
    if any(map(_is_too_large, asked)):
        return WholeSlips()
    structures = {case: Trials(case, own) for case, own in asked.items()}
    slips = suspected_slips(list(structures.values()), designs)
    with np.errstate(all="ignore"):  # a trial may leave no answer, which is then NaN
        errors = _errors(entries, structures, slips)
    starts = np.cumsum([len(slip.amounts) for slip in slips])[:-1]
    pairs = list(zip(slips, np.split(errors, starts), strict=True))
    fixed = (_fixed(slip, own[0], entries) for slip, own in pairs if len(own) == 1)
    free = _free([(slip, own) for slip, own in pairs if len(own) > 1], entries)
    return WholeSlips(fixed=tuple(each for each in fixed if each.values), free=tuple(free))


def _is_too_large(case: Case) -> bool:
    members, redundants = case.structure.members, case.solution.redundants
    return len(members) > _MOST_MEMBERS or len(redundants) > _MOST_REDUNDANTS


def _errors(
    entries: Sequence[Entry], structures: dict[Case, Trials], slips: Sequence[SuspectedSlip]
) -> Array:
    """A row for each amount of each slip, and a column for each entry, in the paper's units."""

    def trials_in(case: Case) -> list[Trial]:
        own = (Trial(slip.variations.get(case, ()), slip.amounts) for slip in slips)
        return [Trial((), [0.0]), *own]

    answers = np.full((1 + sum(len(slip.amounts) for slip in slips), len(entries)), np.nan)
    designs = [n for n, entry in enumerate(entries) if isinstance(entry.item.asked, Design)]
    first, second = [*designs, len(entries), len(entries)][:2]
    for case in dict.fromkeys(entry.case for entry in entries[:first]):
        columns = dict(
            zip(structures[case].asked, structures[case].answers(trials_in(case)).T, strict=True)
        )
        for column, entry in enumerate(entries[:first]):
            if entry.case is case and not isinstance(asked := entry.item.asked, Design):
                answers[:, column] = columns[asked]
    if designs:  # what follows a second design is left to follow-through
        design = entries[first].item.asked
        assert isinstance(design, Design)
        later = [(entry.case, entry.item.asked.text) for entry in entries[first + 1 : second]]
        if (found := redesigned_answers(design, later, trials_in)) is not None:
            answers[:, first:second] = found
    errors = (answers[1:] - answers[0]) * [entry.factor for entry in entries]
    sizes = np.array([abs(entry.key) for entry in entries])
    floors = _UNCHANGED * np.where(sizes > 0, sizes, _UNCHANGED * sizes.max())
    return np.where(np.abs(errors) <= floors, 0.0, errors)


def _fixed(slip: SuspectedSlip, errors: Array, entries: Sequence[Entry]) -> Mistake:
    values = {}
    for entry, error in zip(entries, errors.tolist(), strict=True):
        if error and np.isfinite(error):
            value = entry.key + error
            values[entry.place] = short(value) if abs(value) > _UNCHANGED * abs(error) else 0.0
    return Mistake(slip.kind, slip.detail, False, values)


def _free(
    slips: Sequence[tuple[SuspectedSlip, Array]], entries: Sequence[Entry]
) -> Iterator[FreeSlip]:
    """Those that change two answers or more, since it takes one to find the amount."""
    curves: dict[Sequence[float], list[tuple[int, int, Array]]] = defaultdict(list)
    for number, (slip, errors) in enumerate(slips):
        for entry, column in zip(entries, errors.T, strict=True):
            if column.any() and np.isfinite(column).all():
                curves[slip.amounts].append((number, entry.place, column))
    responses: list[dict[int, Response]] = [{} for _ in slips]
    for amounts, own in curves.items():
        fitted = ratios_through(amounts, np.array([column for _, _, column in own]))
        for (number, place, _), above, below in zip(
            own, *(x.tolist() for x in fitted), strict=True
        ):
            responses[number][place] = _trimmed(above), _trimmed(below)[1:]
    seen = set()
    for (slip, _), own_responses in zip(slips, responses, strict=True):
        name = slip.detail, repr(own_responses)
        if len(own_responses) > 1 and name not in seen:
            seen.add(name)
            yield FreeSlip(slip.kind, slip.detail, own_responses, short(slip.datum), slip.unit)


def _trimmed(coefficients: Sequence[float]) -> list[float]:
    """Without the noise of fitting, and with no more figures than a record needs."""
    least = _UNCHANGED * max(map(abs, coefficients))
    kept = [float(f"{x:.{_FIGURES}g}") if abs(x) > least else 0 for x in coefficients]
    while kept and not kept[-1]:
        kept.pop()
    return kept
