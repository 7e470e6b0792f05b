import csv
import io

import pytest

from qgen import InputError

READ = {"17": ["-36", "5.4", "", "7"]}


def export(responses):
    """With a second student, who submitted nothing."""
    head = ["First Name", "Last Name", "Student ID", "Email", "Sections", "Status", "Submission ID"]
    row = ["Bo", "Sample", "17", "bo@example.test", "A", "Ungraded", "18"]
    for number, cell in responses.items():
        names = ("Score", "Weight", "Graded?", "Response", "Submitted At")
        head += [f"Question {number} {each}" for each in names]
        row += ["0.0", "4.0", "false", cell, "2026-01-14 10:00:00 -0800"]
    missing = ["Zoë", "Example", "00429", "zoe@example.test", "", "Missing"]
    csv.writer(file := io.StringIO()).writerows([head, row, missing])
    return file.getvalue()


@pytest.mark.parametrize(
    "responses",
    [
        {"1.1": "-36", "1.2": '{"0"=>"5.4", "1"=>""}', "2": "7"},
        {"2.1": "7", "1": "", "1.2": '{"1" => nil, "0" => " 5.4"}', "1.1": '{"0":"-36"}'},
        {"1": '{"0"=>"-36", "1"=>"5.4", "2"=>""}', "2": "7"},
        {"1a": "-36", "1b.1": "5.4", "1b.2": "", "2a": "7"},
    ],
)
def test_questions_numbered_as_on_the_paper(read, responses):
    assert read(export(responses)) == (READ, [])


@pytest.mark.parametrize("numbers", [("1.1", "1.2", "1.3", "2.1"), ("1", "2", "3", "4")])
def test_other_numbers_are_taken_in_order_and_reported(read, numbers):
    sheets, (query,) = read(export(dict(zip(numbers, READ["17"], strict=True))))
    assert sheets == READ and f"{numbers[2]} as 1b.2" in query.reason


def test_the_tenth_part_comes_after_the_ninth(read):
    labels = [f"1{letter}" for letter in "abcdefghijk"]
    typed = {f"1.{n}": str(n) for n in range(1, 12)}
    assert read(export(dict(sorted(typed.items()))), labels) == ({"17": [*typed.values()]}, [])


def test_a_question_too_many_is_refused(read):
    with pytest.raises(InputError, match="Delete the Response column"):
        read(export({"1.1": "I agree", "1.2": "5", "1.3": "6"}), ["1a", "1b"])


def test_one_box_for_two_items_is_not_guessed(read):
    sheets, _ = read(export({"1.1": "-36", "1.2": "5.4", "2": "7"}))
    assert ["does not fit" in each for each in sheets["17"]] == [False, True, True, False]


def test_what_was_typed_in_a_box_is_kept(read):
    cell = r'{"0"=>"\\frac{1}{2}", "1"=>"5, \"1\"=>6"}'
    sheets, _ = read(export({"1.1": cell, "1.2": "{5}"}), ["1a.1", "1a.2", "1b"])
    assert sheets == {"17": [r"\frac{1}{2}", '5, "1"=>6', "{5}"]}


def test_scores_are_not_taken_for_answers(read):
    text = "Name,SID,Total Score,Max Points,Submission ID,1a (4.0 pts)\nBo Sample,17,4,4,9,4.0\n"
    with pytest.raises(InputError, match=r"submission_metadata\.csv"):
        read(text, ["1a"])
