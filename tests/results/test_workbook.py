from fractions import Fraction
from io import BytesIO

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from qgen.exchange.queries import Query
from qgen.results import worksheet
from qgen.results.marked import Change
from qgen.results.outcomes import LOOKS
from qgen.results.workbook import workbook_bytes
from tests.results.classes import NAME, TYPED, absent, item, marked_class, paper, scored


def opened(papers, **changes):
    return openpyxl.load_workbook(BytesIO(workbook_bytes(marked_class(papers, **changes))))


def test_the_marks_are_plain_values_and_absence_is_not_zero():
    items = [item("1a", "0.75"), item("1b", None), item("1c", 0)]
    book = opened([paper("00429", items, name=NAME), absent("7", items), paper("8", items[2:])])
    assert book.sheetnames == ["Marks", "Answers", "Items", "Review", "Rules", "Legend"]
    assert list(book["Marks"].values) == [
        ("student", "name", "1a", "1b", "1c", "total"),
        ("00429", NAME, 0.75, None, 0, 0.75),
        ("7", "Student 7", None, None, None, "absent"),
        ("8", "Student 8", None, None, 0, 0),
    ]
    assert (book["Marks"].freeze_panes, book["Marks"].auto_filter.ref) == ("C2", "A1:F4")


def test_every_outcome_has_a_tint_of_its_own_that_the_legend_explains():
    book = opened([paper("A", [item(f"{n}a", outcome=x) for n, x in enumerate(LOOKS)])])
    legend = {row[0].fill.fgColor.rgb: row[0].value for row in book["Legend"].iter_rows(2)}
    for sheet in ("Marks", "Answers"):
        tints = [cell.fill.fgColor.rgb for cell in book[sheet][2][2 : 2 + len(LOOKS)]]
        assert [legend[tint] for tint in tints] == [look.name for look in LOOKS.values()]


def test_adjustments_changes_queries_and_rules():
    book = opened(
        [paper("A", [item()], adjustment=Fraction(-1, 2), note="Late"), paper("B", [item()])],
        changes=[Change("A", "Ann", "total", None, Fraction(3, 2))],
        queries=[Query("007", "1a", "1,234", "ambiguous.", 3)],
    )
    marks = [row[2:] for row in book["Marks"].values]
    assert marks == [("1a", "adjustment", "total"), (2, -0.5, 1.5), (2, None, 2)]
    assert book["Answers"]["D2"].value == "Late"
    assert list(book["Changes"].values)[1] == ("A", "Ann", "total", None, 1.5)
    assert list(book["Review"].values)[1] == ("007", "1a", "1,234", "ambiguous.", 3)
    assert book["Rules"]["A2"].value == "Within 1%."


def test_the_statistics():
    rows = list(opened(scored([2, 2], [2, 1], [2, 0]))["Items"].values)
    found = dict(zip(rows[0], rows[2], strict=True))
    assert (found["facility"], found["discrimination"], found["wrong"]) == (0.5, "undefined", 2)


LITERAL = [
    *(TYPED, "=1+1", "{=A1}", "+1", "-5", "@SUM(A1)", "007", "1e3", "TRUE", "#N/A", "1/2", " 5 "),
    *("https://example.invalid", "_x000D_", "_x0041_x0042_", "_x005F_x000D_", "a\nb\tc"),
    *("<r><t>5</t></r>", "<r>&</r>", "5.3\u200b", "王伟😀"),
]
UNSTORABLE = {"a\0\x1b\r": "a[U+0000][U+001B][U+000D]", "\ud800\uffff": "[U+D800][U+FFFF]"}


@pytest.mark.parametrize(("typed", "kept"), [*((x, x) for x in LITERAL), *UNSTORABLE.items()])
def test_what_was_typed_stays_text_for_two_readers(typed, kept):
    papers = [paper(typed, [item(typed=typed)], name=typed)]
    data = workbook_bytes(marked_class(papers, queries=[Query(typed, typed, typed, typed)]))
    book = openpyxl.load_workbook(BytesIO(data))
    for cell in (*book["Answers"][2], *book["Marks"][2][:2], *book["Review"][2][:4]):
        assert (cell.value, cell.data_type, cell.hyperlink) == (kept, "s", None)
    other = CalamineWorkbook.from_filelike(BytesIO(data)).get_sheet_by_name("Answers")
    assert other.to_python()[1] == [kept] * 3


@pytest.mark.parametrize("character", ["9", "😀", "\0"])
def test_an_answer_too_long_for_a_cell_says_that_it_was_cut(character):
    value = opened([paper("A", [item(typed=character * 40_000)])])["Answers"]["C2"].value
    assert 32_000 < len(value.encode("utf-16-le")) // 2 <= 32_767
    assert value.endswith("… (40,000 characters)")


def test_a_list_too_long_for_a_sheet_says_so(monkeypatch):
    monkeypatch.setattr(worksheet, "MOST_ROWS", 20)
    rows = list(opened(scored([2]), queries=[Query("A", "", "", "why")] * 30)["Review"].values)
    assert len(rows) == 20 and "holds no more" in rows[-1][0]


def test_a_class_of_nobody():
    assert list(opened([])["Marks"].values) == [("student", "name", "total")]
