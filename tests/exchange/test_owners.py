import re

import pytest

from qgen import InputError
from qgen.exchange.roster import Register, Student, numbered


@pytest.mark.parametrize(
    ("written", "fits"),
    [
        ("07", ["07"]),
        ("7", ["007", "07"]),
        ("1,234,567", ["1234567"]),
        ("1234567.0", ["1234567"]),
        ("１２３\u200b4567", ["1234567"]),
        ("AB1@example.test", ["ab1"]),
        ("Bo@Example.test", ["07"]),
        ("", []),
    ],
)
def test_the_register(written, fits):
    ids = [Student(each, "") for each in ("007", "1234567", "ab1")]
    assert Register([*ids, Student("07", "", ("bo@example.test",))]).matches(written) == fits


def test_lost_zeros_are_reported_once_a_student(read):
    sheets, (query,) = read("student,item,answer\n429,1a,1\n429,2a,2\n", ["1a", "2a"])
    assert sheets == {"00429": ["1", "2"]} and "'429'" in query.reason


def test_ids_that_disagree_overwrite_nothing_until_one_is_chosen(read):
    text = "Email,Student number,1a\nbo@example.test,17,1\nzoe@example.test,17,2\n"
    sheets, (query,) = read(text, ["1a"])
    assert sheets == {"17": ["1"]} and query.line == 3 and "different students" in query.reason
    assert read(text, ["1a"], id_column="email") == ({"17": ["1"], "00429": ["2"]}, [])


def test_a_mistyped_number_is_rescued_by_the_email_address(read):
    sheets, (query,) = read("Email,Student number,1a\nbo@example.test,71,1\n", ["1a"])
    assert sheets == {"17": ["1"]} and "'71'" in query.reason


def test_a_number_that_is_only_another_students_alias_is_reported(read):
    _, (query,) = read("student,1a\n17,1\n18,2\n4051,3\n", ["1a"])
    assert query.student == "00429" and "'4051'" in query.reason


def test_a_row_with_another_students_name_displaces_nobody(read):
    sheets, queries = read("student,name,1a\n17,Bo Sample,1\n17,Zoë Example,2\n", ["1a"])
    assert sheets == {"17": ["1"]} and "that of 00429" in queries[0].reason


def test_a_name_alone_matches_only_one_student_and_never_against_an_id(read):
    text = 'student,name,1a\n,"EXAMPLE, zoe",1\n,Cy Twin,2\n99,Bo Sample,3\n'
    sheets, (alone, twins, unknown) = read(text, ["1a"])
    assert sheets == {"00429": ["1"]} and "alone" in alone.reason
    assert "fits 18 and 19" in twins.reason and "the name is that of 17" in unknown.reason


@pytest.mark.parametrize("heading", ["Name", "Student"])
def test_a_table_with_only_names(read, heading):
    sheets, (query,) = read(f"{heading},1a\nBo Sample,1\n", ["1a"])
    assert sheets == {"17": ["1"]} and "alone" in query.reason


@pytest.mark.parametrize("other", ["ID", "Candidate number"])
def test_numbers_of_another_series_name_nobody(read, other):
    text = f"{other},Student ID,1a\n15,19,1\n16,18,2\n17,00429,3\n"
    assert read(text, ["1a"]) == ({"19": ["1"], "18": ["2"], "00429": ["3"]}, [])


def test_a_column_headed_id_can_be_the_student_number(read):
    text = "ID,Email,1a\n17,,1\n,zoe@example.test,2\n"
    assert read(text, ["1a"]) == ({"17": ["1"], "00429": ["2"]}, [])


def test_any_heading_can_be_named(read):
    assert read("Kennung,1a\n17,1\n", ["1a"], id_column="kennung") == ({"17": ["1"]}, [])


@pytest.mark.parametrize(
    "written", ["#00429", "'00429", "“00429”", "#zexample", "<zoe@example.test>"]
)
def test_a_decorated_id_is_the_id(read, written):
    assert read(f"student,1a\n{written},1\n", ["1a"]) == ({"00429": ["1"]}, [])


def test_an_id_beside_a_name_is_reported(read):
    sheets, (query,) = read("student,1a\nZoë Example (00429),1\n", ["1a"])
    assert sheets == {"00429": ["1"]} and "is written" in query.reason


@pytest.mark.parametrize("written", ["#00101", "00101"])
def test_a_paper_that_was_issued_to_a_decorated_id_is_found(read, students, written):
    students.append(Student("#00101", "Di Model"))
    assert read(f"student,1a\n{written},1\n", ["1a"])[0] == {"#00101": ["1"]}


@pytest.mark.parametrize("heading", ["UID", "Campus ID", "Card no."])
def test_a_heading_that_hints_at_an_id(read, heading):
    assert read(f"{heading},1a\n17,1\n", ["1a"]) == ({"17": ["1"]}, [])


@pytest.mark.parametrize("text", ["Kennung,1a\n00429,1\n", "Email,Kennung,1a\nz@x.test,00429,1\n"])
def test_the_ids_of_the_class_under_any_heading_are_followed_and_reported(read, text):
    sheets, (query,) = read(text, ["1a"])
    assert sheets == {"00429": ["1"]} and "under 'Kennung'" in query.reason


def test_ids_that_may_be_there_by_chance_or_be_a_partners_are_not_followed(read):
    with pytest.raises(InputError, match="--id-column"):
        read("Alter,1a\n17,1\n18,2\n", ["1a"])
    assert read("Name,With,1a\nBo Sample,00429,1\n", ["1a"])[0] == {"17": ["1"]}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("student,1a\ns00429,1\n", "has 's00429' where the class list has '00429'"),
        ("Username,1a\nzoe,1\nbo,2\n", "has 'zoe' where the class list has 'zoe@example.test'"),
        ("student,1a\n1.01E+11,1\n1.02E+11,2\n", "has rounded the ids"),
        ("student,name,1a\n901,Bo Sample,1\n902,Zoë Example,2\n", "The names do match"),
        ("student,Alter,1a\n901,17,1\n902,18,2\n", "--id-column 'Alter'"),
        ("student,1a\n17,1\n901,2\n902,3\n903,4\n", "Only 1 of the 4 people.*this class's"),
        ("Name,1a\nDi Model,1\n", "The rows have no ids"),
    ],
)
def test_why_almost_no_row_matches(read, caplog, text, cause):
    _, (first, *_) = read(text, ["1a"])
    assert re.search(cause, first.reason) and first.reason in caplog.text


def test_papers_that_were_only_numbered(read, students):
    students[:] = numbered(3)
    assert "--count" in read("student,1a\n00429,1\n", ["1a"])[1][0].reason


def test_a_class_within_a_larger_download_is_no_cause_for_alarm(read, caplog):
    others = "".join(f"{n},1\n" for n in range(900, 950))
    sheets, _ = read(f"student,1a\n17,1\n18,1\n{others}", ["1a"])
    assert len(sheets) == 2 and not caplog.text
