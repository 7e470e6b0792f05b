import subprocess
from fractions import Fraction
from itertools import combinations

import pytest
from lxml import html

from qgen.document.html import to_html
from qgen.document.page import Front, Page
from qgen.document.pdf import typst_pdf
from qgen.results.feedback import feedback_document
from qgen.results.literal_text import literal
from tests.results.classes import NAME, TYPED, item, paper
from tests.support.helpers import needs_pdftotext

AWKWARD = [
    *("9" * 5000, "W" * 20, "m" * 20, "a" + "\xa0" * 90 + "b", "王伟😀" * 40, "—" * 60, "(" * 99),
    *("\u202e12.5\u200b", "a\0b\ud800\r\nc", "e" + "\u0301" * 200, "مرحبا" * 30),
]


def document(items, **changes):
    return feedback_document("Test", Front(course="CIV2001"), paper("00429", items, **changes))


def words(items, **changes):
    main = html.fromstring(to_html(document(items, **changes))).find(".//main")
    return " ".join(" ".join(main.itertext()).split())


def extracted(pdf, *options):
    command = ["pdftotext", *options, "-", "-"]
    return subprocess.run(command, input=pdf, capture_output=True, check=True).stdout


def test_the_total_the_subtotals_and_each_item():
    area = item("10a", 3, 3, words="Area", unit="mm^2", convention="", key=123.456, why="Right.")
    text = words([item("1a", "0.5", typed="-12.5", why="Wrong sign."), item("1b"), area])
    for expected in (
        "Total: 5.5 out of 7",
        "Question 1 2.5 out of 4",
        "1a Reaction at A (upwards positive) -12.5 12.5 kN 0.5 of 2",
        "1a Wrong sign.",
        "Question 10 3 out of 3",
        "123.5 mm² 3 of 3 10a Right.",
    ):
        assert expected in text


@pytest.mark.parametrize(
    ("typed", "obvious"),
    [("5.4", True), (" +5.40 kN", True), ("5,4", False), ("5400 N", False), ("-5.4", False)],
)
def test_a_reading_is_shown_only_if_it_is_not_obvious(typed, obvious):
    assert ("read as 5.4 kN" not in words([item(typed=typed, given=5.4)])) == obvious


def test_what_has_no_mark_is_said_plainly():
    sketch = item("1c.sketch", None, 3, key=None, outcome="awaited")
    text = words([item(), item("1b", None), sketch, item("2a", None, 0, outcome="dropped")])
    for expected in (
        "Total so far: 2 out of 7",
        "not marked yet: 1b.",
        "Still to be marked: 1c.sketch.",
        "out of: 2a.",
        "rise by up to 5 marks",
        "Question 2 dropped",
    ):
        assert expected in text


def test_an_adjustment_comes_with_its_reason():
    text = words([item()], adjustment=Fraction(1), note="Neat working.")
    assert "Total: 3 out of 2" in text and "1 mark added. Reason: Neat working." in text
    assert "5 marks taken off, though" in words([item()], adjustment=Fraction(-5))


def test_a_key_in_symbols_is_typeset():
    symbolic = item(key=None, expression="P*L**3/(3*EI)", symbols=["P", "L", "EI"], unit="")
    page = html.fromstring(to_html(document([symbolic])))
    assert [each.text_content() for each in page.iter("msup")] == ["L3"]


def test_a_word_written_leftwards_moves_nothing_around_it():
    assert literal("שלום 12 kN", 50).replace("\u200b", "").endswith("\u2069 12 kN")
    assert literal("\u202e21", 50) == "[U+202E]21"


@needs_pdftotext
def test_names_and_answers_are_printed_literally():
    pdf = typst_pdf(document([item(typed=TYPED), item("1b", typed="$x$ #a *b*")], name=NAME))
    text = extracted(pdf).decode()
    assert all(each in text for each in (NAME, TYPED, "$x$ #a *b*", "00429", "CIV2001"))


@needs_pdftotext
@pytest.mark.parametrize("large", [False, True])
def test_awkward_text_stays_on_the_page_and_in_its_column(large):
    items = [item(f"1a.{n}", 0, typed=x, why=x * (n < 3)) for n, x in enumerate(AWKWARD)]
    long_key = item("1b.sketch", expression="P*L+P/L+3*P*L**2+P**2*L+L**3", symbols=["P", "L"])
    changes = {"name": "W" * 300, "note": "x" * 999, "page": Page(large_print=large)}
    pdf = typst_pdf(document([*items, long_key], **changes))
    pages = html.fromstring(extracted(pdf, "-bbox")).findall(".//page")
    assert 1 < len(pages) <= (8 if large else 3)
    for page in pages:
        width, height = float(page.get("width")), float(page.get("height"))
        assert (width > height) == large
        boxes = [[float(x.get(k)) for k in ("xmin", "xmax", "ymin", "ymax")] for x in page]
        assert all(right < width - 30 and bottom < height for _, right, _, bottom in boxes)
        for a, b in combinations(boxes, 2):
            assert abs(a[3] - b[3]) > 2 or min(a[1], b[1]) - max(a[0], b[0]) < 2
