from dataclasses import replace
from fractions import Fraction

import pytest
from lxml import html

from qgen.document.page import Front
from qgen.exchange.queries import Query
from qgen.results.marked import Change
from qgen.results.referring import referred
from qgen.results.report import report_html
from tests.results.classes import NAME, TYPED, absent, item, marked_class, paper, scored
from tests.results.simulation import joined
from tests.results.test_lookalikes import SHORT, questions, sheets

MARKUP = '<script>x</script><img src="a">&amp;'


def page(papers, **changes):
    return html.fromstring(report_html(referred(marked_class(papers, **changes))).encode())


def words(element):
    return " ".join(element.text_content().split())


def test_the_figures_and_the_chart_agree_with_the_marks():
    papers = scored([2, 2], [2, 1], [2, None])
    report = page([*papers, absent("X", papers[0].items)])
    figures = [[words(x) for x in each] for each in report.find(".//dl")]
    assert figures[1] == ["Mean", "75.0% 3 of 4"] and "1 absent" in figures[0][1]
    assert "1 total may still rise" in words(report)
    chart = report.find(".//svg")
    assert len(chart.findall("rect")) == 3
    assert "70% to under 80%: 1; 80% to under 90%: 0; 90% to 100%: 1." in words(chart.find("desc"))
    first, second = map(words, report.find_class("items")[0].find("tbody"))
    assert "Facility 100% Discrimination undefined" in first
    assert "Facility 75%" in second and "right 1, wrong 1, unreadable 1" in second


def test_flags_mistakes_follow_through_and_other_quantities():
    slip = item("1a", 0, outcome="mistake", mistake="sign")
    papers = [
        paper(str(n), [slip, item("1b", outcome="follows", words="Prop" if n else "Tie")])
        for n in range(10)
    ]
    text = words(page(papers))
    for expected in (
        "1 item to check: 1a.",
        "Flag: Hardly anyone",
        "Wrong sign Most often in 1a (10)",
        "gave 20 marks to 10 students",
        "Prop On other papers: Tie",
        "Within 1%.",
    ):
        assert expected in text


def test_changes_and_things_to_review():
    totals = ("A", 3, 4), ("B", 3, 0), ("C", None, 2)
    changes = [Change(x, "", "total", a and Fraction(a), Fraction(b)) for x, a, b in totals]
    changes.append(Change("A", "", "1a", Fraction(0), Fraction(1)))
    report = page(scored([2]), changes=changes, queries=[Query("A", "", "", "unknown id.")] * 2)
    assert "for 3 students: 1 total rose and 1 fell. The changes are in 1a (1)." in words(report)
    rows = report.xpath("//h2[@id='changes']/following-sibling::table[1]/tbody/tr")
    assert [(words(x[0]), words(x[2])) for x in rows] == [("C", "none"), ("B", "3"), ("A", "3")]
    assert "2 things to review" in words(report)


def test_a_finding_is_a_prompt_with_its_evidence():
    papers = sheets(SHORT, {0: SHORT[1]})
    report = page([papers[0], absent("S1", papers[1].items), papers[2]])
    (finding,) = report.find_class("finding")
    assert "fits the variant of S1 (Student S1), who was absent" in words(finding)
    assert [words(cell) for cell in finding.find(".//tbody")[2]] == [
        "1c",
        "-97.3",
        "−241.1",
        "−97.31✓",
    ]
    assert "say nothing of anyone's conduct" in words(report)
    versions = [replace(each, version=x) for each, x in zip(papers, "ABC", strict=True)]
    assert "The whole sheet fits version B." in words(page(versions))


def test_nobody_s_text_is_markup_and_nothing_is_fetched():
    first, second, third = sheets(SHORT, {0: SHORT[1]})
    typed = MARKUP, TYPED, "\ud800\u202e"
    items = [x._replace(typed=t, words=MARKUP) for x, t in zip(first.items, typed, strict=True)]
    report = page(
        [replace(first, items=items, student=MARKUP, name=NAME), second, third],
        title=MARKUP + " $x^2$",
        front=Front(course=MARKUP),
        rules=[MARKUP],
        queries=[Query("", "", "", MARKUP)],
        changes=[Change(MARKUP, MARKUP, label, None, Fraction()) for label in (MARKUP, "total")],
    )
    assert all(each in words(report) for each in (MARKUP, NAME, TYPED, "[U+D800][U+202E]"))
    assert report.xpath("//h1//msup") and not report.xpath("//script | //link | //*[@src]")
    assert all(report.get_element_by_id(x[1:]) is not None for x in report.xpath("//@href"))
    assert "url(" not in report.find(".//style").text


def test_a_class_whose_rows_have_all_slipped_still_makes_a_small_report():
    keys = list(map(joined, zip(*questions(2, 700), strict=True)))
    text = report_html(referred(marked_class(sheets(keys, dict(enumerate(keys[1:]))))))
    assert "699 sheets" in text and "So many suggest one cause" in text and len(text) < 200_000


@pytest.mark.parametrize(
    "papers",
    [[], [absent("A", [item()])], [paper("A", [item(marks=None, out_of=0, outcome="dropped")])]],
    ids=["nobody", "all absent", "all dropped"],
)
def test_nothing_to_count(papers):
    assert "Nobody has a total" in words(page(papers))
