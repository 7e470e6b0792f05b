from fractions import Fraction

import openpyxl
import pytest

from qgen import InputError
from qgen.exchange.gradebooks import fill_gradebook

TOTALS = {"00429": Fraction(35, 2), "17": None}
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (811),Test 1 (812),Current Score\r\n"
    ",,,,,,Manual Posting,\r\n"
    "    Points Possible,,,,,30.00,20.00,(read only)\r\n"
    '"Example, Zoë",4051,00429,zexample,"A\r\n""B""",3.50,@,87.50\r\n'
    '"Sample, Bo",4052,17,bsample,A,EX,9.00,\r\n'
    '"Student, Test",4999,,9f2c,A,,,\r\n'
)
WORKSHEET = (
    '\ufeffIdentifier,"Full name","Email address",Status,Grade,"Maximum Grade",'
    '"Grade can be changed","Last modified (grade)"\n'
    '"Participant 17","Zoë Example",zoe＠example.test,Submitted,@,20.00,Yes,-\n'
    '"Participant 58","Bo Sample",bo＠example.test,Submitted,,20.00,No,-\n'
)
MOODLE = (
    'First name,Last name,ID number,"Assignment: Test 1 (Real)","Quiz: Test 11 (Real)",'
    '"Course total (Real)","Last downloaded from this course"\n'
    "Zoë,Example,00429,@,-,-,1770000000\nBo,Sample,17,-,-,-,1770000000"
)
BLACKBOARD = (
    '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Total [Total Pts: up to 20 Score] |1"\t'
    '"Exam [Total Pts: 20 Score] |660001"\n'
    '"Example"\t"Zoë"\t"zexample"\t""\t"0"\t"@"\n"Sample"\t"Bo"\t"bsample"\t"17"\t""\t""\n'
)
BRIGHTSPACE = (
    "OrgDefinedId,Username,Last Name,First Name,"
    "Quiz Points Grade <Numeric MaxPoints:5 Weight:10 Category:Tests CategoryWeight:20>,"
    "Test 1 Points Grade <Numeric MaxPoints:20 Weight:90>,Test 1 Weighted Grade,"
    "Lab Points Grade <PassFail MaxPoints:1>,Calculated Final Grade Numerator,"
    "End-of-Line Indicator\r\n"
    "#00429,#zexample,Example,Zoë,3,@,,1,4,#\r\n#17,#bsample,Sample,Bo,Exempt,,,,,#\r\n"
)


def saved(text, cell, encoding="utf-8"):
    """With the cell in place of @."""
    return text.replace("@", cell).replace("＠", "@").encode(encoding)


@pytest.fixture
def fill(tmp_path, students):
    def fill(content, totals=TOTALS, title="Structures: test 1", count=2, **options):
        (path := tmp_path / "download").write_bytes(content)
        return fill_gradebook(path, students[:count], totals, Fraction(20), title, **options)

    return fill


@pytest.mark.parametrize(
    ("text", "before", "encoding", "name"),
    [
        *((CANVAS, "", x, "canvas.csv") for x in ("utf-8", "utf-8-sig", "cp1252", "utf-16-be")),
        ("Grades\r\n\r\n" + CANVAS.replace("\r\n", "\r"), "", "utf-8", "canvas.csv"),
        (WORKSHEET, "", "utf-8", "moodle.csv"),
        (MOODLE, "-", "utf-8", "moodle.csv"),
        (BRIGHTSPACE, "", "utf-8-sig", "brightspace.csv"),
        (BRIGHTSPACE.replace("#00429", "#").replace("#17", "#"), "", "utf-8", "brightspace.csv"),
        (BLACKBOARD, "Needs Grading", "utf-16", "blackboard.xls"),
        (BLACKBOARD.replace("\t", ","), "", "utf-8-sig", "blackboard.csv"),
    ],
)
def test_only_the_mark_changes(fill, text, before, encoding, name):
    upload = fill(saved(text, before, encoding))
    assert upload.content == saved(text, "17.5", encoding)
    assert (upload.file_name, upload.out_of, upload.filled) == (f"upload-{name}", 20, 1)
    assert upload.queries == []


def test_decimal_commas_are_kept(fill):
    text = CANVAS.replace(",", ";").replace("; ", ", ").replace(".", ",")
    assert fill(saved(text, "")).content == saved(text, "17,5")
    text = WORKSHEET.replace("20.00", '"20,00"')
    assert fill(saved(text, "")).content == saved(text, '"17,5"')


def test_a_short_row_is_lengthened(fill):
    text = CANVAS.replace(",3.50,@,87.50", "@")
    assert fill(saved(text, "")).content == saved(text, ",,17.5")


def test_another_maximum_scales_and_an_excused_student_stays_so(fill, caplog):
    upload = fill(saved(CANVAS, ""), {"00429": Fraction(1, 12), "17": Fraction(5)}, column="quiz")
    assert upload.content == saved(CANVAS.replace("3.50", "0.13"), "")
    assert (upload.column, upload.out_of, upload.filled) == ("Quiz (811)", 30, 1)
    replaced, excused = upload.queries
    assert "replaces 3.50" in replaced.reason and "excused" in excused.reason
    assert "scaled" in caplog.text


def test_brightspace_scales_to_its_maximum_and_keeps_an_exemption(fill):
    upload = fill(saved(BRIGHTSPACE, ""), {"00429": Fraction(10), "17": Fraction(5)}, column="Quiz")
    assert upload.content == saved(BRIGHTSPACE.replace("Zoë,3,", "Zoë,2.5,"), "")
    assert upload.out_of == 5 and "excused" in upload.queries[1].reason


def test_canvas_gives_the_maximum_in_any_language(fill):
    text = CANVAS.replace("Points Possible", "Mögliche Punkte").replace("20.00", "40.00")
    assert fill(saved(text, "")).content == saved(text, "35")


def test_a_locked_grade_is_kept_and_zero_is_a_mark(fill):
    upload = fill(saved(WORKSHEET, ""), {"00429": Fraction(0), "17": Fraction(5)})
    assert upload.content == saved(WORKSHEET, "0") and "locked" in upload.queries[0].reason


def test_students_on_one_side_only(fill):
    upload = fill(saved(CANVAS + "Di Late,18,77,dlate,A,,,\r\n", ""), {"18": Fraction(1)}, count=3)
    assert [each.student for each in upload.queries] == ["77", "18"] and upload.filled == 0


@pytest.mark.parametrize(
    ("text", "options", "complaint"),
    [
        (
            CANVAS,
            {"title": "Test 1 resit"},
            r"--gradebook-column: 'Quiz \(811\)', 'Test 1 \(812\)'",
        ),
        (CANVAS.replace("Quiz", "Test 1"), {}, "more than one column"),
        (CANVAS, {"column": "Current Score"}, "no column for marks is called 'Current Score'"),
        (BLACKBOARD.replace("20 Score] |66", "20 Letter] |66"), {}, "no column that takes marks"),
        (WORKSHEET.replace("Maximum Grade", "Scale"), {}, "graded on a scale"),
        (MOODLE.replace("00429", "1").replace(",17,", ",2,"), {}, "none of its students"),
        (BLACKBOARD.partition('0"\t"@')[0], {}, "stops in the middle of a cell"),
        (BRIGHTSPACE, {"column": "Lab"}, "no column for marks is called 'Lab'"),
        (BRIGHTSPACE.replace("Points", "Scheme"), {}, "'Points grade' ticked"),
        (
            BRIGHTSPACE.replace("#00429,#z", "#s00429,#").replace("#17,#b", "#s17,#"),
            {"column": "Quiz"},
            "Nobody",
        ),
        ("Name,SID,Total Score,Max Points,Submission ID\nBo,17,,20,9\n", {}, "from Gradescope"),
        ("student,mark\n17,\n", {}, "not a Canvas, Moodle or Blackboard"),
    ],
)
def test_refusals(fill, text, options, complaint):
    with pytest.raises(InputError, match=f"download: .*{complaint}"):
        fill(saved(text, ""), **options)


def test_a_workbook_comes_back_as_csv(fill, tmp_path, caplog):
    book = openpyxl.Workbook()
    book.active.append(["First name", "ID number", "Test 1 (Real)", "Quiz (Real)"])
    book.active.append(["+Zoë", "00429", "-", 1.234])
    book.save(tmp_path / "a.xlsx")
    upload = fill((tmp_path / "a.xlsx").read_bytes(), count=1)
    assert upload.content.decode().splitlines()[1] == "'+Zoë,00429,17.5,1.234"
    assert "no maximum" in caplog.text
