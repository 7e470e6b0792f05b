"""The benchmark's tables, and the targets that they miss."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from statistics import fmean

from benchmarks.fairness.sheets import (
    ALL_KINDS,
    FAULTLESS,
    NEIGHBOUR,
    NEIGHBOUR_WITH_SLIP,
    SAME_SLIP,
    STRAY,
)
from benchmarks.fairness.sitting import Outcome, Script
from benchmarks.students.opportunities import KINDS

LEAST_MEAN = {"finals": 0.5, "steps": 0.7}
FLOOR = {"finals": 0.3, "steps": 0.5}
MOST_COPIED = 0.1
MOST_STRAY, MOST_STRAY_IN_A_TEMPLATE = 0.03, 0.06
MOST_FALSE = 0.01


class Report:
    """For one mode: final answers alone, or with steps."""

    def __init__(self, mode: str, outcomes: Sequence[Outcome], kinds: Sequence[str]) -> None:
        self.mode, self._outcomes = mode, outcomes
        self.scripts = [x for each in outcomes for x in each.scripts if x.sheet.kind in kinds]
        self._by_kind = _grouped(self.scripts, lambda script: script.sheet.kind)
        self._cells = {
            kind: _grouped(scripts, lambda script: script.template)
            for kind, scripts in self._by_kind.items()
        }
        self._slip_kinds = [kind for kind in KINDS if kind in self._by_kind]

    def lines(self) -> list[str]:
        return [
            f"== {self.mode}",
            *self._by_kind_table(),
            *self._by_template_table(),
            *self._luck_table(),
            *self._diagnoses_table(),
            *self._remarks(),
        ]

    def missed(self) -> list[str]:
        missed = []
        for template, scripts in self._cells.get(FAULTLESS, {}).items():
            if short := sum(script.share < 1 - 1e-9 for script in scripts):
                missed.append(f"{template}: {short} faultless sheets lost marks")
        for kind in self._slip_kinds:
            if (mean := _mean(self._by_kind[kind])) < LEAST_MEAN[self.mode]:
                missed.append(f"{kind}: a mean of {mean:.1%}, under {LEAST_MEAN[self.mode]:.0%}")
            low = [f"{x} {m:.1%}" for x, m in self._means(kind).items() if m < FLOOR[self.mode]]
            if low:
                missed.append(f"{kind}: under {FLOOR[self.mode]:.0%} in {', '.join(low)}")
        for kind, most in ((NEIGHBOUR, MOST_COPIED), (STRAY, MOST_STRAY_IN_A_TEMPLATE)):
            if high := [f"{x} {m:.1%}" for x, m in self._means(kind).items() if m > most]:
                missed.append(f"{kind}: over {most:.0%} in {', '.join(high)}")
        if STRAY in self._by_kind and (mean := _mean(self._by_kind[STRAY])) > MOST_STRAY:
            missed.append(f"{STRAY}: a mean of {mean:.1%}, over {MOST_STRAY:.0%}")
        false, stated = _false_and_stated(self.scripts)
        if stated and false / stated >= MOST_FALSE:
            missed.append(f"{false} of {stated} certain diagnoses are false")
        return [f"{self.mode}: {each}" for each in missed]

    def _means(self, kind: str) -> dict[str, float]:
        return {name: _mean(scripts) for name, scripts in self._cells.get(kind, {}).items()}

    def _by_kind_table(self) -> list[str]:
        if not self._slip_kinds:
            return []
        floor = FLOOR[self.mode]
        lines = [
            "",
            f"{'One slip':22}{'sheets':>7}{'small':>6}{'stuck':>6}{'mean':>7}"
            f"{f'<{floor:.0%}':>7}{'worst':>7}  lowest template",
        ]
        for number, kind in enumerate(self._slip_kinds, 1):
            scripts, means = self._by_kind[kind], self._means(kind)
            skipped = sum((each.skipped[kind] for each in self._outcomes), Counter())
            under = fmean(script.share < floor for script in scripts)
            lowest = min(means, key=means.__getitem__)
            lines.append(
                f"{number:2} {kind:19}{len(scripts):7}{skipped['too small']:6}{skipped['stuck']:6}"
                f"{_mean(scripts):7.1%}{under:7.1%}{min(x.share for x in scripts):7.1%}"
                f"  {means[lowest]:.1%} {lowest}"
            )
        return lines

    def _by_template_table(self) -> list[str]:
        if not self._slip_kinds:
            return []
        numbers = "".join(f"{number:4}" for number in range(1, len(self._slip_kinds) + 1))
        lines = ["", f"{'Mean %, by kind':22}{numbers}  all"]
        for template in (each.sitting.template for each in self._outcomes):
            cells = [self._cells[kind].get(template, []) for kind in self._slip_kinds]
            row = "".join(f"{100 * _mean(cell):4.0f}" if cell else "   ." for cell in cells)
            if scripts := [script for cell in cells for script in cell]:
                lines.append(f"{template:22}{row}{100 * _mean(scripts):5.0f}")
        return lines

    def _luck_table(self) -> list[str]:
        kinds = (NEIGHBOUR, NEIGHBOUR_WITH_SLIP, STRAY)
        if not any(kind in self._by_kind for kind in (*kinds, SAME_SLIP)):
            return []

        def line(name: str, copying: float, scripts: dict[str, list[Script]]) -> str:
            means = (
                f"{_mean(scripts[x]):11.1%}" if scripts.get(x) else f"{'.':>11}" for x in kinds
            )
            same = scripts.get(SAME_SLIP, [])
            odd = f"{len(odd_ones_out(same))} of {len(same)}"
            return f"{name:22}{copying:7.1%}{''.join(means)}{odd:>18}"

        lines = [
            "",
            f"{'Luck':22}{'check':>7}{'neighbour':>11}{'with slip':>11}{'stray':>11}"
            f"{'15%: unlike rest':>18}",
        ]
        for outcome in self._outcomes:
            template = outcome.sitting.template
            own = {kind: cells.get(template, []) for kind, cells in self._cells.items()}
            lines.append(line(template, outcome.copying, own))
        return [*lines, line("all", fmean(x.copying for x in self._outcomes), self._by_kind)]

    def _diagnoses_table(self) -> list[str]:
        if not any("certain" in row for script in self.scripts for row in script.rows):
            return ["", "details.csv does not say which diagnoses are certain."]
        lines = ["", f"{'Stated as fact':22}{'stated':>7}{'false':>7}  false names"]
        for kind in (each for each in ALL_KINDS if each in self._by_kind):
            scripts = self._by_kind[kind]
            false, stated = _false_and_stated(scripts)
            names = Counter(n for x in scripts for n, true in x.diagnoses.items() if not true)
            listed = ", ".join(f"{name} {count}" for name, count in names.most_common())
            lines.append(f"{kind:22}{stated:7}{false:7}  {listed}")
        false, stated = _false_and_stated(self.scripts)
        return [*lines, f"{'all':22}{stated:7}{false:7}  {false / max(stated, 1):.2%}"]

    def _remarks(self) -> list[str]:
        lines = [""]
        if faultless := self._by_kind.get(FAULTLESS):
            full = sum(script.share > 1 - 1e-9 for script in faultless)
            lines.append(f"Faultless sheets with full marks: {full} of {len(faultless)}")
        groups = {
            "honest sheets": [x for x in self.scripts if is_honest(x)],
            "copies": self._by_kind.get(NEIGHBOUR, []),
            "copies with a slip": self._by_kind.get(NEIGHBOUR_WITH_SLIP, []),
            "stray sheets": self._by_kind.get(STRAY, []),
        }
        for name, scripts in groups.items():
            if scripts:
                sent = sum(script.fits_another_variant for script in scripts)
                lines.append(
                    f"Sent to review as fitting another variant: {sent} of {len(scripts)} {name}"
                )
        other = sum(bool(x.reviews) and not x.fits_another_variant for x in self.scripts)
        return [*lines, f"Sent to review for another reason: {other} sheets", ""]


def is_honest(script: Script) -> bool:
    return script.sheet.kind in (FAULTLESS, *KINDS, SAME_SLIP)


def odd_ones_out(scripts: Iterable[Script]) -> list[Script]:
    """Those whose mark is not the commonest among sheets with the same slip in the same place."""
    odd = []
    for group in _grouped(scripts, lambda x: f"{x.template}: {x.sheet.story}").values():
        ((usual, _),) = Counter(round(script.earned, 2) for script in group).most_common(1)
        odd += [script for script in group if round(script.earned, 2) != usual]
    return odd


def _grouped(scripts: Iterable[Script], key: Callable[[Script], str]) -> dict[str, list[Script]]:
    groups = defaultdict(list)
    for script in scripts:
        groups[key(script)].append(script)
    return dict(groups)


def _mean(scripts: Iterable[Script]) -> float:
    # Rounded, so that a mean which is exactly on a target meets it.
    return round(fmean(script.share for script in scripts), 9)


def _false_and_stated(scripts: Iterable[Script]) -> tuple[int, int]:
    verdicts = [true for script in scripts for true in script.diagnoses.values()]
    return verdicts.count(False), len(verdicts)
