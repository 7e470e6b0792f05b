"""From an account to its marks: each slip is charged once, however many answers it shows in."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from qgen.marking import remarks
from qgen.marking.diagnosis import Finding
from qgen.marking.rules import FOLLOW_THROUGH, Rule
from qgen.marking.scheme import Key
from qgen.marking.verdicts import Outcome
from qgen.reading.numbers import Reading

_MADE_ONCE = ("ordinate", "arithmetic")
"""One wrong number, which later answers only carry."""
_EVERY_TIME = ("released",)
"""Not a slip in the working, but working that was not done."""


class Verdict(NamedTuple):
    """What one answer earns, and why."""

    outcome: Outcome
    share: Fraction
    account: str
    """For the student or, if the answer is unreadable, the bare reason."""
    reading: Reading | None = None
    """None unless the answer is a number."""
    mistake: str = ""
    """The slip that is charged here."""
    priced: bool = False
    """The account leaves it to be said what the answer earns."""
    slip: str = ""
    """The slip that the account names, though it may be charged elsewhere or be only a guess."""
    certain: bool = False
    """The account states that slip as a fact."""

    @property
    def why(self) -> str:
        return f"{self.account} {remarks.earns(self.share)}" if self.priced else self.account


def charged(
    keys: Sequence[Key],
    rules: Sequence[Rule],
    marks: Sequence[Fraction],
    by_the_keys: Sequence[Verdict],
    findings: Mapping[int, Sequence[Finding]],
) -> list[Verdict]:
    """The verdicts `by_the_keys`, with those that have `findings` replaced."""
    costs: dict[str, dict[int, Fraction]] = {}
    for place, own in sorted(findings.items()):
        for finding in own:
            if finding.kind == "mistake":
                share = _share(finding, rules[place], by_the_keys[place].reading)
                costs.setdefault(finding.mistake, {})[place] = marks[place] * (1 - share)
    paid_at = {kind: _places_charged(kind, own) for kind, own in costs.items()}
    right = {n for n, each in enumerate(by_the_keys) if each.outcome != "wrong"}
    verdicts = list(by_the_keys)
    for place, own in findings.items():
        if own and own[0].kind in ("guess", "barren"):
            verdicts[place] = _unrewarded(own[0], verdicts[place], keys, place)
        elif own:
            from_wrong = not all(right.issuperset(finding.sources) for finding in own)
            reading = verdicts[place].reading
            verdicts[place] = _rewarded(
                own, reading, keys, place, rules[place], paid_at, from_wrong
            )
    return verdicts


def _share(finding: Finding, rule: Rule, reading: Reading | None) -> Fraction:
    if _names_another_unit(finding, reading):
        return Fraction()
    return rule.shares[finding.mistake]


def _names_another_unit(finding: Finding, reading: Reading | None) -> bool:
    """Then the answer is another amount, and no oversight about the box."""
    return finding.mistake == "unit" and reading is not None and reading.other_unit


def _places_charged(kind: str, costs: Mapping[int, Fraction]) -> list[int]:
    """Where it costs most, or a student could gain by making it in a cheap answer as well."""
    if kind in _EVERY_TIME:
        return list(costs)
    if kind in _MADE_ONCE:
        return [min(costs)]
    return [max(costs, key=costs.__getitem__)]


def _unrewarded(finding: Finding, wrong: Verdict, keys: Sequence[Key], place: int) -> Verdict:
    sources = [keys[n].label for n in finding.sources]
    if finding.kind == "guess":
        why = f"{wrong.account} {remarks.guessed(finding)}"
        return wrong._replace(account=why, slip=finding.mistake)
    outcome: Outcome = "mistake" if finding.mistake else "wrong"
    why = remarks.barren(finding, sources)
    return Verdict(outcome, Fraction(), why, wrong.reading, finding.mistake, slip=finding.mistake)


def _rewarded(
    findings: Sequence[Finding],
    reading: Reading | None,
    keys: Sequence[Key],
    place: int,
    rule: Rule,
    paid_at: Mapping[str, Sequence[int]],
    from_wrong: bool,
) -> Verdict:
    share = rule.shares[FOLLOW_THROUGH] if from_wrong else Fraction(1)
    sentences, mistakes = [], []
    for finding in findings:
        sources = [keys[n].label for n in finding.sources]
        if finding.mistake == "figures":
            sentences.append(remarks.too_few_figures(rule))
        elif _names_another_unit(finding, reading):
            sentences.append(remarks.in_another_unit(finding))
        else:
            sentences.append(remarks.found(finding, sources, keys[place]))
        if not finding.mistake:
            continue
        own = _share(finding, rule, reading)
        if place in paid_at[finding.mistake]:
            mistakes.append(finding.mistake)
        else:
            own = max(own, rule.shares[FOLLOW_THROUGH])
            sentences.append(remarks.charged_elsewhere(keys[paid_at[finding.mistake][0]].label))
        # Too few figures only cap the marks of an answer that has another fault.
        share = min(share, own) if finding.mistake == "figures" and mistakes[1:] else share * own
    named = next((finding for finding in findings if finding.mistake), findings[0])
    return Verdict(
        "mistake" if mistakes else "follows",
        share,
        " ".join(sentences),
        reading,
        mistakes[0] if mistakes else "",
        priced=True,
        slip=named.mistake,
        certain=named.certain,
    )
