import pytest

from qgen.errors import Located
from qgen.exchange.answers import answer_table, sheets_of_paper
from qgen.exchange.roster import Student
from qgen.exchange.tables import TableOptions

LABELS = ["1a", "1b.1", "1b.2", "2a"]


@pytest.fixture
def students():
    return [
        Student("00429", "Zoë Example", ("zoe@example.test", "zexample", "4051")),
        Student("17", "Bo Sample", ("bo@example.test", "bsample", "4052")),
        Student("18", "Cy Twin"),
        Student("19", "Cy Twin"),
    ]


@pytest.fixture
def read(tmp_path, students):
    """Reads text or a file as answers, and gives each student's as a list, with the queries."""

    def read(source, labels=LABELS, own=None, repeats="last", whole=False, words=None, **options):
        if isinstance(source, str):
            (tmp_path / "answers.csv").write_bytes(source.encode())
            source = tmp_path / "answers.csv"

        def labels_of(student):
            return (own or {}).get(student, labels)

        with Located(source):
            table = answer_table(source, labels, labels_of, chosen := TableOptions(**options))
            sheets, queries = sheets_of_paper(
                table, students, labels, labels_of, chosen, repeats, lambda _: words or {}
            )
        lists = {key: [each.answers.get(label) for label in labels] for key, each in sheets.items()}
        return sheets if whole else lists, queries

    return read
