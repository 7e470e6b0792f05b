"""`report.html`: the class at a glance, in one file that needs no other."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

import jinja2
from markupsafe import Markup

from qgen.document import maths
from qgen.document.blocks import inlines, prose, spelled
from qgen.document.mathml import to_mathml
from qgen.errors import listed
from qgen.files import shipped
from qgen.marking.remarks import raised
from qgen.marking.verdicts import MISTAKES
from qgen.results import class_statistics
from qgen.results.drawings import drawings_in_words
from qgen.results.item_statistics import item_statistics
from qgen.results.lettering import visible
from qgen.results.marked import TOTAL, Change, MarkedClass, MarkedItem, Referral, mark_text
from qgen.results.outcomes import LOOKS

_KEY_FIGURES = 4


class _Changes(NamedTuple):
    students: int
    by_item: Counter[str]
    totals: Sequence[Change]
    """The greatest first, after any that has come or gone."""
    rose: int
    fell: int


def report_html(marked: MarkedClass) -> str:
    papers = marked.papers
    return _page().render(
        marked=marked,
        title=_title(marked.title),
        plain_title=spelled(prose(marked.title)),
        present=sum(paper.present for paper in papers),
        provisional=class_statistics.provisional(papers),
        adjusted=sum(paper.present and bool(paper.adjustment) for paper in papers),
        drawings=drawings_in_words(papers),
        spread=class_statistics.spread(papers),
        items=item_statistics(marked),
        mistakes=class_statistics.commonest_mistakes(papers),
        follows=class_statistics.follow_through(papers),
        changes=_changes(marked.changes),
        reasons=Counter(query.reason for query in marked.queries).most_common(),
        lookalikes=marked.lookalikes,
        referred_singly=_referred_singly(marked),
    )


def _referred_singly(marked: MarkedClass) -> list[Referral]:
    """Those that no lookalike shows."""
    shown = {
        (each.paper.student, number) for each in marked.lookalikes for number in each.questions
    }
    return [each for each in marked.referrals if each[:2] not in shown]


def _title(title: str) -> Markup:
    return Markup().join(
        Markup(to_mathml(each)) if isinstance(each, maths.Math) else spelled(each)
        for each in inlines(prose(title))
    )


def _changes(changes: Sequence[Change]) -> _Changes:
    def step(change: Change) -> float | None:
        before, after = change.before, change.after
        return None if before is None or after is None else float(after - before)

    totals = [change for change in changes if change.item == TOTAL]
    steps = list(filter(None, map(step, totals)))
    return _Changes(
        len({change.student for change in changes}),
        Counter(change.item for change in changes if change.item != TOTAL),
        sorted(totals, key=lambda change: (step(change) is not None, -abs(step(change) or 0))),
        sum(each > 0 for each in steps),
        sum(each < 0 for each in steps),
    )


def _decimal(value: float, places: int = 1) -> str:
    return f"{value:z,.{places}f}".replace("-", "−")


def _percent(share: float) -> str:
    """Never rounded to all or to none."""
    if 0 < share <= 0.005:
        return "<1%"
    return ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


def _key(item: MarkedItem) -> str:
    if item.expression or item.key is None:
        return visible(item.expression, 80)
    plain = maths.plain(maths.number(item.key, _KEY_FIGURES, padded=True)).replace(" ", "\u202f")
    return raised(plain)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


@cache
def _page() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(shipped("results")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        keep_trailing_newline=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"LOOKS": LOOKS, "MISTAKES": MISTAKES}
    environment.filters |= {
        "count": "{:,}".format,
        "counted": _counted,
        "decimal": _decimal,
        "key": _key,
        "listed": listed,
        "marks": lambda marks: f"{float(marks):,.2f}".rstrip("0").rstrip("."),
        "mark_text": mark_text,
        "percent": _percent,
        "brief": partial(visible, most=80),
        "sentence": partial(visible, most=600),
    }
    return environment.get_template("report.html.j2")
