import pytest

from qgen import InputError
from qgen.exchange.roster import read_roster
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
