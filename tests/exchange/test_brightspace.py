import pytest

from qgen import InputError

HEAD = (
    "Org Defined ID,Username,FirstName,LastName,Attempt #,Attempt Start,Attempt End,Section #,Q #,"
    "Q Type,Q Title,Q Text,Bonus?,Difficulty,Answer,Answer Match,Score,Out Of\n"
)
BO = "17,bsample,Bo,Sample"
READ = {"17": ["-36", "5.4", "", "7"]}


def row(number, title, text, answer, match="", kind="WR", attempt=1, end="2/3/2026 15:28", who=BO):
    return (
        f'{who},{attempt},2/3/2026 15:00,{end},,{number},{kind},{title},"{text}",FALSE,1,'
        f'"{answer}","{match}",0,4\n'
    )


def blanks(number, title, text, *typed, **more):
    cells = ((f"Answer for blank # {n}", each) for n, each in enumerate(typed, 1))
    return "".join(row(number, title, text, *each, kind="FIB", **more) for each in cells)


def backwards(rows):
    return "".join(reversed(rows.splitlines(keepends=True)))


@pytest.mark.parametrize(
    "rows",
    [
        row(1, "1a", "Find R", "-36")
        + row(2, "", "1b.1 Find M", "<p>5.4</p>")
        + row(3, "Shear", "1b.2 Find V", "")
        + row(4, "Question 4", "2a Find N", "7"),
        blanks(3, "1a", "Find R", "-36")
        + blanks(1, "1b", "Find M and V", "5.4", "")
        + blanks(2, "", "<p>2(a) Find N</p>", "7"),
        blanks(2, "Question 1", "A beam", "-36", "5.4", "") + blanks(1, "Q2", "A truss", "7"),
        backwards(blanks(1, "", "1a Find R, M and V", "-36", "5.4", "") + blanks(2, "2a", "", "7")),
        f"{BO},1,2/3/2026 15:00,2/3/2026 15:28,1,,,Beams,Read this first,,,,,,\n"
        + blanks(1, "Question 1", "", "-36", "5.4", "", who="#17,#bsample,Bo,Sample")
        + row(2, "2a", "Choose", "6", "UnChecked", "MC", who="#17,#bsample,Bo,Sample")
        + row(2, "2a", "Choose", "7", "Checked", "MC", who="#17,#bsample,Bo,Sample"),
    ],
)
def test_every_kind_of_question(read, rows):
    assert read(HEAD + rows) == (READ, [])


def test_a_student_with_only_a_username(read):
    assert read(HEAD + row(1, "1a", "", "5", who=",bsample,Bo,Sample"), ["1a"]) == (
        {"17": ["5"]},
        [],
    )


def test_a_unit_in_the_text_goes_with_a_label_in_the_title(read):
    sheets, _ = read(HEAD + blanks(1, "1a", "Find the deflection in m.", "5"), ["1a"])
    assert sheets == {"17": ["5 m"]}


def test_attempts_are_not_mixed_and_an_unfinished_one_comes_last(read):
    rows = (
        blanks(1, "1a", "", "n/a", attempt=2)
        + blanks(2, "1b", "", "4", attempt=2)
        + blanks(1, "1b", "", "2")
        + blanks(2, "1a", "", "1")
        + blanks(1, "1a", "", "9", attempt=3, end="")
    )
    sheets, queries = read(HEAD + rows, ["1a", "1b"])
    assert sheets == {"17": ["n/a", "4"]} and [each.line for each in queries] == [4, 5, 6]
    assert read(HEAD + rows, ["1a", "1b"], repeats="first")[0] == {"17": ["1", "2"]}


def test_a_lone_unfinished_attempt_is_marked_and_reported(read):
    sheets, (query,) = read(HEAD + row(1, "1a", "", "9", end=""), ["1a"])
    assert sheets == {"17": ["9"]} and "not finished" in query.reason


def test_blanks_that_do_not_fit_spoil_no_other_item(read):
    sheets, _ = read(HEAD + blanks(1, "1a", "", "1", "2") + blanks(2, "1b", "", "3", "4"))
    assert "does not fit" in sheets["17"][0] and sheets["17"][1:3] == ["3", "4"]


def test_a_cell_that_may_be_the_key_of_the_quiz_is_not_taken_for_the_answer(read):
    sheets, _ = read(HEAD + row(1, "1a", "", "23.6", "20", "ARITH"), ["1a"])
    assert sheets["17"][0].startswith("23.6 or 20")


def test_a_title_and_a_text_that_disagree_are_refused(read):
    with pytest.raises(InputError, match=r"line 2: .* title says 1a, and its text says 2a"):
        read(HEAD + row(1, "1a", "2a Find N", "7"))


def test_scores_are_not_taken_for_answers(read):
    text = "OrgDefinedId,1a Points Grade <Numeric MaxPoints:4>,End-of-Line Indicator\n#17,4,#\n"
    with pytest.raises(InputError, match="--gradebook"):
        read(text)
