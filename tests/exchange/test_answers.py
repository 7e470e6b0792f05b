import pytest

import qgen
from qgen import InputError
from qgen.exchange.answers import doubtful_numbers
from qgen.exchange.labels import Labels
from qgen.exchange.stated_units import with_unit
from tests.support.helpers import write_exam

HEAD = "student,1a,1b.1,1b.2,2a\n"
WIDE = HEAD + "00429,-36,5.4,,7\n17,1,2,3,4\n18,,,,\n"
ROWS = "00429,1a,-36\n17,2a,4\n00429,1b.1,5.4\n00429,2a,7\n17,1a,1\n17,1b.1,2\n17,1b.2,3\n18,1a,\n"
LONG = "student,item,answer\n" + ROWS
READ = {"00429": ["-36", "5.4", "", "7"], "17": ["1", "2", "3", "4"]}


@pytest.mark.parametrize(
    "text",
    [
        WIDE,
        "Student answers\nName,Test 1\n\n" + WIDE.replace("\n", "\r\n\r\n"),
        WIDE.replace(HEAD, "Student No.;Q1(a);Question 1 (b) i;1B_2;Q2\n").replace(",", ";"),
        WIDE.replace("1a", '"1a. Find the\nreaction"'),
        WIDE.replace("17,", HEAD + "17,"),
        WIDE.replace("00429", "ZOE@example.test").replace("17", "bsample"),
        LONG,
        "Student ID\tQuestion\tResponse\n" + ROWS.replace(",", "\t").replace("1b.1", "Q1(b)(i)"),
        "student,question,part,answer\n"
        + ROWS.replace(",1a", ",1,a").replace(",1b", ",1,b").replace(",2a", ",2,a"),
    ],
)
def test_every_shape_gives_the_same_sheets(read, text):
    assert read(text) == (READ, [])


@pytest.mark.parametrize(
    ("heading", "label"),
    [
        *((each, "1a") for each in ("q1a", "Q.1.a", "1 a", "1a)", "Answer 1a", "１ａ", "01a")),
        *((each, "1a") for each in ("1a 2 m from A", "1(a) I is 5", "1a. 3 kN acts", "1 a (kN)")),
        *((each, "1b.2") for each in ("1b2", "1bii", "1(b)(2) Find M", "Q1 b ii Find", "1b.2: M")),
        ("Question 1, part b (ii) [mm]", "1b.2"),
        ("Question 2: the truss", "2a"),
        *((each, None) for each in ("1. A beam", "1 a beam", "1b", "1b.3", "1b.21", "Q1", "1ab")),
        *((each, None) for each in ("1a marks", "1a [Score]", "Points - 1a", "Q. 2 /5.00")),
        *((each, None) for each in ("1b 2 m from A", "Q2 total", "11a", "1b ı", "Q2.1")),
    ],
)
def test_headings(heading, label):
    named = Labels(["1a", "1b.1", "1b.2", "2a"]).named(heading)
    assert (named and named.label) == label


@pytest.mark.parametrize(
    ("heading", "answer"),
    [
        ("1a (kN m)", "5 kN m"),
        ("1a [N]", "5 N"),
        ("1a / mm", "5 mm"),
        ("1a_mm^2", "5 mm^2"),
        ('"1a (m, downwards positive)"', "5 m"),
        ("1a Find the deflection in metres.", "5 metres"),
        ("1a Find the force in BC when 20 kN acts at 3 m", "5"),
        ("1a Bending moment (M)", "5"),
    ],
)
def test_a_unit_in_a_heading_goes_with_a_bare_number(read, heading, answer):
    assert read(f"student,{heading}\n17,5\n", ["1a"]) == ({"17": [answer]}, [])


@pytest.mark.parametrize("heading", ["1a Axial force (N)", "1a (x10^-3 rad)", "1a in mm or in m"])
def test_a_doubtful_unit_is_reported_and_not_used(read, heading):
    sheets, (query,) = read(f"student,{heading}\n17,5\n", ["1a"])
    assert sheets == {"17": ["5"]} and "unit" in query.reason


@pytest.mark.parametrize(
    ("typed", "passed"),
    [
        *((each, f"{each} m") for each in ("−5,4", "27/5", "1.2x10^-3", "1.2E3", "d = 5", "3√2")),
        *((each, f"{each} m") for each in ("－３６", "about 5", "N = 5", "$5$")),
        ("5.4 down", "5.4 m down"),
        *((each, each) for each in ("", "5 mm", "5cm", "PL^3/3EI", "no idea", "-", "5 mm down")),
    ],
)
def test_only_a_bare_number_takes_the_unit(typed, passed):
    assert with_unit(typed, "m") == passed


@pytest.mark.parametrize(
    "text",
    [
        "student,1a,1a unit\n17,5,m\n",
        "student,1a,Units\n17,5,m\n",
        "student,1a\n,m\n17,5\n",
        "student,item,answer (m)\n17,1a,5\n",
        "student,item,quantity,value,unit,marks\n17,1a,dy(B),5,m,2\n",
    ],
)
def test_a_unit_beside_or_above(read, text):
    assert read(text, ["1a"]) == ({"17": ["5 m"]}, [])


def test_a_bare_label_outranks_a_title_and_two_alike_are_refused(read):
    sheets, (query,) = read("student,1a notes,1a\n17,late,5\n", ["1a"])
    assert sheets == {"17": ["5"]} and query.item == "1a notes"
    with pytest.raises(InputError, match=r"two columns are headed 1a \(columns 2 and 3"):
        read("student,1a Find R,1a Explain\n17,5,x\n")


def test_a_long_table_keeps_each_line_and_reports_what_it_cannot_place(read):
    text = "student,item,answer,version\n17,1a,1,B\n17,9z,2,\n17,2a,3,\n17,1a,4,b\n17,2a,,\n"
    sheets, queries = read(text, ["1a", "1b", "2a"], whole=True)
    assert sheets["17"][:5] == ("17", 4, {"1a": "4", "2a": "3"}, {"1a": 5}, "b")
    assert [(each.item, each.line) for each in queries] == [("1b", None), ("1a", 2), ("9z", 3)]


def test_attempts_in_a_long_table_are_not_mixed(read):
    text = "student,attempt,item,answer\n17,2,1a,9\n17,1,1a,1\n17,1,2a,2\n"
    sheets, queries = read(text, ["1a", "2a"])
    assert sheets == {"17": ["9", ""]} and [each.line for each in queries] == [3, 4]


def test_a_decimal_comma_hidden_by_a_blank_last_answer_is_reported(read):
    _, (query,) = read(WIDE + "19,5,4,2,3,\n")
    assert (query.student, query.line) == ("19", 5) and "decimal comma" in query.reason


@pytest.mark.parametrize("second", ["student,2a,1a,1b.1,1b.2", "student,3a", "1a,student"])
def test_a_second_table_is_not_read_under_the_first_ones_headings(read, second):
    with pytest.raises(InputError, match="line 5 starts another table"):
        read(f"{WIDE}{second}\n19,1\n")


def test_one_huge_answer_stops_nobody(read):
    sheets, _ = read(WIDE.replace("-36", "9" * 300_000).replace("1a", "1a (kN)"))
    assert len(sheets["00429"][0]) == 300_000 and sheets["17"][0] == "1 kN"


def test_a_table_with_no_items_is_refused(read):
    with pytest.raises(InputError, match=r"answers\.csv: no column is headed by an item"):
        read("student,name\n17,Bo\n")


def test_building_again_leaves_a_table_of_another_shape_alone(tmp_path):
    exam = write_exam(tmp_path)
    out = qgen.build(exam, count=1, out=tmp_path / "out", pdf=False)
    (out / "answers.csv").write_bytes(typed := b"student,item,answer\nS001,1b,5\n")
    qgen.build(exam, count=2, out=out, pdf=False)
    assert (out / "answers.csv").read_bytes() == typed


@pytest.mark.parametrize(
    ("rows", "decimal", "doubted"),
    [
        ("17;1.234;5,4\n", None, ["17"]),
        ("17;1.234 kN;5\n18;2,5;1,25\n", None, ["17"]),
        ("17;1.234;5\n18;1.234;5.4\n", "comma", ["17"]),
        ("17;1.234;5\n18;2,5;1,25\n", "point", []),
        ("17;1.234;5.4\n18;2,5;1,25\n", None, []),
        ("17;1.234;5\n18;2,5;1\n19;2.5;1\n", None, []),
        ("17;0.234;5,4\n18;1.234,5;5,4\n", None, []),
    ],
)
def test_a_point_that_may_mark_thousands_is_reported(read, rows, decimal, doubted):
    sheets, _ = read(f"student;1a;1b\n{rows}", ["1a", "1b"], whole=True)
    assert [each.student for each in doubtful_numbers(sheets, decimal)] == doubted
