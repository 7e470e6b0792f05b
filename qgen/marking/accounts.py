"""The simplest account of all of a student's answers to one question.

An account's *freedom* is how many numbers it has to take from the answers themselves: one for each
answer that it cannot explain, and one for the amount of a slip such as a misread load. Its
*evidence* is the answers that it then matches. A slip of the whole question is accepted only with
more evidence than freedom, so that chance does not pay.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from qgen.marking.diagnosis import Finding, is_absurd
from qgen.marking.habits import Habit, habits_in
from qgen.marking.scheme import Point
from qgen.marking.script import Answer, Answers, Schemes, findings_for
from qgen.marking.suppositions import Supposition, fixed_slips, free_slips

_Findings = Mapping[int, Finding | None]
"""For each answer that is not right."""

_NAMED_SLIP = 0.5
"""A slip that is picked from a list is simpler than a free number, and less so than no slip."""
_MOST_TRIED = 6


class Account(NamedTuple):
    """What explains each answer that is not right, and how much had to be supposed for that."""

    findings: dict[int, list[Finding]]
    """An answer that nothing explains has none."""
    complexity: float


class _Tested(NamedTuple):
    """A supposition, with what accounts for each answer that is not right even by its keys."""

    supposition: Supposition
    findings: _Findings
    complexity: float


def simplest_account(answers: Answers, points: Sequence[Point], schemes: Schemes) -> Account:
    best = _as_they_stand(answers, points, schemes)
    if best.complexity < 2:  # a habit of sign or unit, and no other slip, is already found
        return best
    for habit in habits_in(answers, points):
        other = _with_habit(habit, _as_they_stand(habit.answers, points, schemes))
        if other and other.complexity < best.complexity:
            best = other
    return best


def _as_they_stand(answers: Answers, points: Sequence[Point], schemes: Schemes) -> Account:
    """By follow-through and mistakes in single answers, or by one slip throughout, if simpler."""
    singly = _with_repeats_weighed(findings_for(answers, points, schemes))
    account = Account({n: [x] if x else [] for n, x in singly.items()}, _complexity(singly))
    if account.complexity <= _NAMED_SLIP:
        return account
    tested = [x for x in _tested(answers, points, singly) if x.complexity < account.complexity]
    if not tested:
        return account
    # Between accounts that are as simple as each other, the student has the benefit of the doubt.
    shares = next(iter(answers.values())).rule.shares
    best = min(tested, key=lambda each: (each.complexity, -shares[each.supposition.kind]))
    rivals = {each.supposition[:2] for each in tested if each.complexity == best.complexity}
    spare = len(best.supposition.evidence) - best.supposition.freedom - _unexplained(best.findings)
    return _with_slip(best, singly, certain=spare > 1 and len(rivals) == 1)


def _tested(answers: Answers, points: Sequence[Point], singly: _Findings) -> list[_Tested]:
    """The suppositions that have more evidence than freedom."""
    # What follows from an earlier answer is no news.
    puzzling = [n for n, x in singly.items() if not (x and x.kind == "follows")]
    fresh = [n for n, x in singly.items() if not (x and x.kind in ("follows", "barren"))]
    tested = _test(fixed_slips(points, answers, puzzling), answers, points)
    # No slip of unknown amount can be simpler than one that is fixed and explains everything.
    if all(each.findings for each in tested) and not _ignores_the_redundants(
        answers, points[0], singly
    ):
        tested += _test(free_slips(points, answers, fresh), answers, points)
    return tested


def _test(found: Iterable[Supposition], answers: Answers, points: Sequence[Point]) -> list[_Tested]:
    """The likeliest first. Once one explains every answer, only its rivals are of interest."""
    tested: list[_Tested] = []
    for supposition in sorted(found, key=lambda each: -len(each.evidence))[:_MOST_TRIED]:
        missed = {
            n for n, x in answers.items() if not _is_right_supposing(supposition, n, x, points)
        }
        evidence = [place for place in supposition.evidence if place not in missed]
        if not any(answers[place].values[0].value for place in evidence):
            continue  # zeros alone could be anybody's guess
        if missed and (
            len(evidence) <= supposition.freedom + 1 or not all(x.findings for x in tested)
        ):
            continue
        findings = _findings_supposing(supposition, missed, answers, points)
        if len(evidence) > supposition.freedom + _unexplained(findings):
            complexity = _NAMED_SLIP + supposition.freedom + _complexity(findings)
            tested.append(_Tested(supposition._replace(evidence=evidence), findings, complexity))
    return tested


def _ignores_the_redundants(answers: Answers, point: Point, singly: _Findings) -> bool:
    """Whether some answers are the released structure's, and no force shows a redundant at work.

    Some amount of many a slip would cancel the redundants, and must not pay for leaving them out.
    """
    released = {n for n, x in singly.items() if x and x.mistake == "released"}
    for place, answer in answers.items():
        absurd = is_absurd(answer.values[0].value, point.keys[place], answer.key.scale)
        if point.lines[place].is_force and not absurd and place not in released:
            return False
    return bool(released)


def _findings_supposing(
    supposition: Supposition, missed: Collection[int], answers: Answers, points: Sequence[Point]
) -> _Findings:
    """For the answers that it has `missed`, with its keys in place of the true ones."""
    if not missed:
        return {}
    judged = {
        place: answer._replace(right=place not in missed) for place, answer in answers.items()
    }
    supposed = [
        point.model_copy(update={"keys": keys, "mistakes": ()})
        for point, keys in zip(points, supposition.keys, strict=True)
    ]
    return findings_for(judged, supposed, lambda _: None)


def _is_right_supposing(
    supposition: Supposition, place: int, answer: Answer, points: Sequence[Point]
) -> bool:
    for given, keys, point in zip(answer.values, supposition.keys, points, strict=True):
        true, supposed = point.keys[place], keys[place]
        if true == supposed:
            if not answer.right:
                return False
            continue
        # Where the slip makes terms cancel, their rounding is still of the key's size.
        room = answer.tolerance * max(abs(supposed), abs(true) / 2) + given.rounding
        if not abs(given.value - supposed) <= room + supposition.leeways[place] * abs(true):
            return False
    return True


def _with_slip(best: _Tested, singly: _Findings, *, certain: bool) -> Account:
    supposition = best.supposition
    slip = Finding("mistake", supposition.kind, supposition.detail, certain=certain)
    findings: dict[int, list[Finding]] = {}
    for place, alone in singly.items():
        if alone and alone.kind == "follows":
            findings[place] = [alone]
        elif place not in best.findings:
            findings[place] = [slip]
        elif further := best.findings[place]:
            findings[place] = [further] if further.kind == "barren" else [slip, further]
        else:
            findings[place] = [alone] if alone else []
    return Account(findings, best.complexity)


def _with_habit(habit: Habit, account: Account) -> Account | None:
    """None unless more answers bear the habit out than remain unexplained."""
    unexplained = {n for n, own in account.findings.items() if not own or own[0].kind == "guess"}
    shown = {
        place: finding for place, finding in habit.findings.items() if place not in unexplained
    }
    if len(shown) <= max(1, len(unexplained)):
        return None
    findings = dict(account.findings)
    for place, finding in shown.items():
        findings[place] = [*findings.get(place, ()), finding]
    return Account(findings, account.complexity + _NAMED_SLIP)


def _with_repeats_weighed(findings: _Findings) -> _Findings:
    """A mistake that shows afresh in a second answer is no longer a guess, and may be certain."""
    named = [x for x in findings.values() if x and x.kind in ("mistake", "guess")]
    if len(named) < 2:
        return findings
    kinds = Counter(each.mistake for each in named)
    details = Counter(each[1:3] for each in named if each.kind == "mistake")
    weighed = dict(findings)
    for place, finding in findings.items():
        if finding and finding.kind == "guess":
            others = _unexplained(
                {n: x for n, x in findings.items() if not x or x.mistake != finding.mistake}
            )
            if kinds[finding.mistake] > 1 + others:
                weighed[place] = finding._replace(kind="mistake")
        elif finding and finding.kind == "mistake" and details[finding[1:3]] > 1:
            weighed[place] = finding._replace(certain=True)
    return weighed


def _unexplained(findings: _Findings) -> int:
    return sum(each is None or each.kind in ("guess", "barren") for each in findings.values())


def _complexity(findings: _Findings) -> float:
    kinds = {each.mistake for each in findings.values() if each and each.kind == "mistake"}
    return _unexplained(findings) + _NAMED_SLIP * len(kinds)
