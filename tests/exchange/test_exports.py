import pytest

from qgen import InputError

READ = {"17": ["-36", "5,4", "", "7"]}
MOODLE = (
    "\ufeffLast name,First name,Email address,Status,Started,Completed,Duration,Grade/10.00,"
    "Response 1,Right answer 1,Response 2\n"
)


def attempt(first, second="7", status="Finished", completed="1 March 2026 10:00 AM"):
    return f'Sample,Bo,bo@example.test,{status},x,{completed},5 mins,2,"{first}",key,{second}\n'


def test_google_forms(read):
    text = (
        "Timestamp,Email Address,Score,1a Find R,1a Find R [Score],1(b)(i) Find M,"
        "What is your student number?,1(b)(ii) Find V,2a,Any comments?\n"
        '3/1/2026 10:00:00,private@example.test,0 / 10,-36,0,"5,4",17,,7,Too long\n'
    )
    sheets, (query,) = read(text)
    assert sheets == READ and query.item == "Any comments?"


def test_microsoft_forms_counts_responses_under_id(read):
    text = (
        "ID,Start time,Completion time,Email,Name,Total points,Quiz feedback,1a,Points - 1a,"
        "Feedback - 1a,Student number,Points - Student number\n"
        "17,3/1/26 9:00:00,3/1/26 9:30:00,anonymous,,0,Good,5,0,No,18,19\n"
        "18,3/1/26 9:00:00,3/1/26 9:30:00,anonymous,,0,,6,0,,,\n"
    )
    sheets, (query,) = read(text, ["1a"])
    assert sheets == {"18": ["5"]} and query.line == 3


@pytest.mark.parametrize(
    "response", ["part 1: -36; part 2: 5,4; part 3: ", "Teil 1: -36; Teil 2: 5,4; Teil 3:"]
)
def test_moodle(read, response):
    assert read(MOODLE + attempt(response)) == (READ, [])


def test_moodle_gaps_follow_the_students_own_items(read):
    sheets, _ = read(
        MOODLE + attempt("part 1: 1; part 2: 2", "-"), own={"17": ["1a", "1b.2", "2a"]}
    )
    assert sheets["17"] == ["1", None, "2", ""]


@pytest.mark.parametrize(
    "response", ["part 1: 1; part 2: 2", "part 1: 1; part 3: 2; part 2: 3", "5"]
)
def test_gaps_that_do_not_fit_are_not_guessed(read, response):
    sheets, _ = read(MOODLE + attempt(response))
    assert all("does not fit" in each for each in sheets["17"][:3]) and sheets["17"][3] == "7"


def test_an_unfinished_attempt_counts_only_if_there_is_no_other(read):
    unfinished = attempt("-", "8", "In progress", "-")
    sheets, (query,) = read(MOODLE + attempt("-") + unfinished)
    assert sheets == {"17": ["", "", "", "7"]} and "finished attempt comes first" in query.reason
    sheets, (query,) = read(MOODLE + unfinished)
    assert sheets["17"][3] == "8" and "not finished" in query.reason
    assert read(MOODLE + attempt("-", "-", "In progress", "-")) == ({}, [])


def test_moodles_question_column_is_wording_and_not_an_answer(read):
    text = "Email address,Question 1,Response 1\nbo@example.test,Find R,5\n"
    assert read(text, ["1a"]) == ({"17": ["5"]}, [])


def canvas(questions, *rows):
    head = f"name,id,sis_id,section,section_id,submitted,attempt,{questions},n correct,score\n"
    lines = (f"Bo Sample,18,17,A,3,2026-03-01 10:00:00 UTC,{row},0,0\n" for row in rows)
    return head + "".join(lines)


def test_canvas_has_a_column_for_each_variant_and_its_newest_attempt_first(read):
    text = canvas(
        "81: 1a Find R,1.0,82: 1a Find R,1.0,83: 2a Find M,2.0", "2,,,5,0,6,0", "1,1,0,,,2,0"
    )
    sheets, (query,) = read(text, ["1a", "2a"])
    assert sheets == {"17": ["5", "6"]} and "attempt number" in query.reason


def test_canvas_joins_several_blanks_with_commas(read):
    text = canvas("81: Question 1: a beam,1.0,82: Question 2,1.0", r'1,"-36,5\,4,",0,7,0')
    assert read(text) == (READ, [])


def test_unlabelled_questions_go_in_order_only_if_their_number_fits(read):
    text = canvas("81: Find R,1.0,82: Find M,1.0", "1,5,0,6,0")
    sheets, (query,) = read(text, ["1a", "1b"])
    assert sheets == {"17": ["5", "6"]} and "order of the paper" in query.reason
    with pytest.raises(InputError, match="Start the wording of each with its label"):
        read(text, ["1a", "1b", "1c"])


@pytest.mark.parametrize(
    "text",
    [
        "Username,Last Name,First Name,Question ID 1,Question 1,Answer 1,Possible Points 1,"
        "Auto Score 1,Manual Score 1,Question ID 2,Question 2,Answer 2\n"
        "bsample,Sample,Bo,Question ID 1,<p>1b Find M</p>,<p>5x10<sup>3</sup>&nbsp;</p>,1,0,,"
        "Question ID 2,1a Find R,<Unanswered>\n",
        "Username,Last Name,First Name,Question ID,Question,Answer,Possible Points,Auto Score\n"
        "bsample,Sample,Bo,Question ID 1,1b Find M,5x10^(3),1,0\n"
        "bsample,Sample,Bo,Question ID 2,1a Find R,<Unanswered>,1,0\n",
    ],
)
def test_blackboard(read, tmp_path, text):
    (path := tmp_path / "test.xls").write_bytes(text.replace(",", "\t").encode("utf-16"))
    assert read(path, ["1a", "1b"]) == ({"17": ["", "5x10^(3)"]}, [])
