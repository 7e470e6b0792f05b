import re

import pytest

from qgen import InputError
from qgen.exchange.roster import Student, read_roster, with_issued_ids
from qgen.exchange.tables import TableOptions

STUDENTS = [("00429", "Zoë O'Neil"), ("17", "Bo Sample")]
CLEAN = "student,name\n00429,Zoë O'Neil\n17,Bo Sample\n"


def roster(folder, text, encoding="utf-8", **options):
    path = folder / "class.csv"
    path.write_bytes(text.encode(encoding))
    return [each[:2] for each in read_roster(path, **options)]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(tmp_path, encoding):
    assert roster(tmp_path, CLEAN, encoding) == STUDENTS


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Structures 2,,\n\n" + CLEAN.replace("\n", ",,\n,,\n"),
        CLEAN.replace(",", " , ").replace("student", " Student ID"),
        CLEAN.replace("ë", "e\u0308").replace("00429", '="00429"'),
        "Email,Last name,First name,ID number\nz@x.test,O'Neil,Zoë,00429\nb@x.test,Sample,Bo,17",
        "Student,ID,SIS User ID,Test (8)\n,,,Manual Posting\n    Points Possible,,,20\n"
        'Zoë O\'Neil,4051,00429,\nBo Sample,4052,17,\n"Student, Test",4999,,\n',
    ],
)
def test_layouts(tmp_path, text):
    assert roster(tmp_path, text) == STUDENTS


def test_a_line_added_in_another_encoding_spoils_nothing(tmp_path):
    path = tmp_path / "class.csv"
    path.write_bytes(CLEAN.encode() + "18,Émile\n".encode("cp1252"))
    assert [each[:2] for each in read_roster(path)] == [*STUDENTS, ("18", "Émile")]


def test_another_code_page_is_refused_until_it_is_named(tmp_path):
    with pytest.raises(InputError, match="neither UTF-8 nor Windows-1252"):
        roster(tmp_path, "student,name\n1,Иван\n", "cp1251")
    assert read_roster(tmp_path / "class.csv", TableOptions("cp1251")) == [("1", "Иван", ())]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (CLEAN + "17,Again\n", "line 4: duplicate student '17', who is also on line 3"),
        ("student\nab1\nAB1\n", "duplicate student 'AB1'"),
        (CLEAN + ",No Id\n", "line 4: there is no id"),
        (CLEAN + "5,Sample, Cy\n", "line 4: it has more cells"),
        (CLEAN.replace("Zoë", '"Zoë'), "line 2: a quotation mark is never closed"),
        (CLEAN.replace("Zoë", ' "Zoë'), "line 2: a quotation mark is never closed"),
        (CLEAN + "1.23E+11,Cy\n", "rounded the id"),
        ("1,Ada\n2,Bo\n", "no column is headed 'student'"),
        ("student,name\n", "lists no students"),
        ("", "empty"),
        ("PK\x03\x04", "Save it as CSV"),
    ],
)
def test_refusals(tmp_path, text, complaint):
    with pytest.raises(InputError, match=rf"class\.csv: .*{complaint}"):
        roster(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "student"),
    [
        (
            'Student,ID,SIS User ID,SIS Login ID,Section\n"Sample, Bo",4052,17,bsample,A\n',
            ("17", "Sample, Bo", ("bsample", "4052")),
        ),
        (
            "LastName,FirstName,ID,SIS Login ID,Section\nPoints Possible,,,,\n"
            "Sample,Bo,4052,bsample,A\nStudent,Test,4999,9f2c,A\n",
            ("bsample", "Bo Sample", ("4052",)),
        ),
        (
            "Identifier,Full name,ID number,Email address,Grade\nParticipant 5,Bo,17,b@x.test,\n",
            ("17", "Bo", ("b@x.test", "Participant 5")),
        ),
        (
            "Last Name,First Name,Username,Student ID,Last Access\nSample,Bo,bsample,17,\n"
            "Tutor,A,tutor_previewuser,,\n",
            ("17", "Bo Sample", ("bsample",)),
        ),
        (
            "ID,Start time,Completion time,Email,Name,Your student number\n"
            "1,,,anonymous,Bo,17\n2,,,anonymous,Bo,17\n",
            ("17", "Bo", ()),
        ),
        ("Student,ID,Role\nBo Sample,17,Student\n", ("17", "Bo Sample", ())),
        ("ID,Role,Group\n21B0017,Student,1A\n", ("21B0017", "", ())),
        ("Email,tutor@x.test\nstudent,name,group\n17,Bo,A\n", ("17", "Bo", ())),
        ("Sorted by student number\nstudent\n17\n", ("17", "", ())),
        ("Matrikelnummer;Name;Vorname\n17;Sample;Bo\n", ("17", "Bo Sample", ())),
    ],
)
def test_exports_and_their_other_ids(tmp_path, text, student):
    (path := tmp_path / "class.csv").write_bytes(text.encode())
    assert read_roster(path) == [student]


def test_another_column_of_ids_is_offered_and_can_be_chosen(tmp_path):
    text = "First name,ID number,Email address\nBo,17,b@x.test\nCy,,c@x.test\n"
    with pytest.raises(InputError, match="--id-column 'Email address'"):
        roster(tmp_path, text)
    chosen = read_roster(tmp_path / "class.csv", TableOptions(id_column="Email address"))
    assert chosen == [("b@x.test", "Bo", ("17",)), ("c@x.test", "Cy", ())]


def listed(folder, text):
    (path := folder / "class.csv").write_bytes(text.encode())
    return read_roster(path)


@pytest.mark.parametrize(
    "written",
    [
        "#A0101",
        "'A0101",
        '="A0101"',
        "‘A0101’",
        '"=T(""A0101"")"',
        "A01\u200b01",
        "'#A0101",
        "ID: A0101",
    ],
)
def test_an_id_loses_its_decoration(tmp_path, written):
    text = f"student,name,email\n{written},Bo,mailto:bo@x.test\n"
    assert listed(tmp_path, text) == [("A0101", "Bo", ("bo@x.test",))]


BO = ("00101", "Bo Sample", ("bo@x.test",))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            "OrgDefinedId,Last Name,First Name,Email,T Points Grade <Numeric MaxPoints:10>,"
            "End-of-Line Indicator\n#00101,Sample,Bo,bo@x.test,,#\n#d1,Student,Demo,,,#\n",
            "Demo Student on line 3",
        ),
        (
            "UID,UIN,Name,Role\nbo@x.test,00101,Bo Sample,Student\n"
            "cy@x.test,00102,Cy Model,Staff\n",
            "Cy Model (Staff) on line 3",
        ),
        (
            "First Name,Last Name,SID,Email,Role\nCy,Model,,cy@x.test,TA\n"
            "Bo,Sample,00101,bo@x.test,Student\n",
            "Cy Model (TA) on line 2",
        ),
        (
            "Name,SID,Email,Type\nBo Sample,00101,bo@x.test,Learner\nCy,5,,TeacherEnrollment\n",
            "Cy (TeacherEnrollment)",
        ),
        ("student,name,email\n00101,Bo Sample,bo@x.test\n,Test Student,\n", "Test Student"),
        ("Name,Email,Campus ID\nBo Sample,bo@x.test,00101\n", "from the column 'Campus ID'"),
        ("No.,Student,Card no.,Contact\n1,Bo Sample,00101,bo@x.test\n", "column 'Card no.'"),
        (
            "Name,SID,Email,Total Score,Max Points,Submission ID\n"
            "Bo Sample,00101,bo@x.test,,9,70001\n",
            "",
        ),
        ("student,name,Phone,Tutor ID,UID\n00101,Bo Sample,07700900123,90001,bo@x.test\n", ""),
        (
            "Org Defined ID,Email,FirstName,LastName,Q Text,Answer,Answer Match\n"
            + "00101,bo@x.test,Bo,Sample,1a,5,\n" * 2,
            "",
        ),
    ],
)
def test_staff_are_left_out_and_any_choice_is_told(tmp_path, caplog, text, said):
    assert listed(tmp_path, text) == [BO]
    assert said in caplog.text and bool(said) == bool(caplog.text)


@pytest.mark.parametrize("role", ["Auditor", '"Student, Teaching assistant"'])
def test_someone_who_may_be_a_student_gets_a_paper(tmp_path, caplog, role):
    assert len(listed(tmp_path, f"student,name,role\n1,Bo,Student\n2,Cy,{role}\n")) == 2
    assert "may not be students: Cy" in caplog.text


def test_roles_in_a_team_leave_nobody_out(tmp_path, caplog):
    assert len(listed(tmp_path, "student,name,role\n1,Bo,Designer\n2,Cy,Checker\n")) == 2
    assert "may not be students: Bo (Designer) on line 2." in caplog.text


def test_ids_under_unknown_headings_are_recorded(tmp_path):
    text = "student,name,Kennung,Mark,Home\n1,Bo,700101,15,kin@x.test\n2,Cy,700102,16,aunt@x.test\n"
    assert listed(tmp_path, text) == [("1", "Bo", ("700101",)), ("2", "Cy", ("700102",))]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("ID,Name,Email\n1,Bo,b@x.test\n2,Cy,c@x.test\n", "count the rows.*--id-column 'Email'"),
        ("Student,Card\nBo Sample,00101\n", "hold names.*--id-column 'Card'"),
    ],
)
def test_a_doubtful_column_of_ids_is_told(tmp_path, caplog, text, doubt):
    listed(tmp_path, text)
    assert re.search(doubt, caplog.text)


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("Kennung,Name,Role\n00101,Bo,Student\n00102,Cy,Staff\n", "--id-column 'Kennung'"),
        ("Kennung,Wer,Art\n17,Bo,Student\n18,Cy,Staff\n", "--id-column"),
        ("bo,Bo,Student\ncy,Cy,Staff\n", "Put a row of headings first"),
        ("00101,Sid,Example\n00102,Bo,Sample\n", "Put a row of headings first"),
    ],
)
def test_a_person_is_not_taken_for_the_headings(tmp_path, text, cure):
    with pytest.raises(InputError, match=cure):
        listed(tmp_path, text)


def test_a_paper_stays_with_the_id_that_it_was_issued_to():
    issued = [Student("#00101", "Bo"), Student("cy@x.test", "Cy"), Student("4051", "Di")]
    now = [
        Student("00101", "Bo"),
        Student("00102", "Cy", ("cy@x.test",)),
        Student("00103", "Ed", ("4051",)),
    ]
    assert with_issued_ids(now, issued) == [
        ("#00101", "Bo", ("00101",)),
        ("cy@x.test", "Cy", ("00102",)),
        now[2],
    ]
