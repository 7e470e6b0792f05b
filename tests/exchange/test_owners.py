import pytest

from qgen.exchange.roster import Register, Student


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
