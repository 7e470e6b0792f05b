import pytest

from qgen import InputError

LABELS = ["1a", "1b", "1c"]
WORDS = {"1a": "Vertical reaction at B", "1b": "Bending moment at A", "1c": "Rotation of B"}
DESCRIBED = ["Find the reaction at B", "A beam is loaded. What is the moment at A?", "Slope at B"]
VAGUE = ["Find R", "Find M", "Find θ"]
READ = {"17": ["1", "2", "3"], "00429": ["1", "2", "3"]}


def blackboard_long(attempts):
    rows = (
        f"{who},Question ID {n},{wording},{answer}\n"
        for who, given in attempts
        for n, (wording, answer) in enumerate(given, 1)
    )
    return "Username,Question ID,Question,Answer\n" + "".join(rows)


def brightspace(attempts):
    rows = (
        f"{who},1,{n},SA,{wording},Answer for blank # 1,{answer}\n"
        for who, given in attempts
        for n, (wording, answer) in enumerate(given, 1)
    )
    return "Username,Attempt #,Q #,Q Type,Q Text,Answer,Answer Match\n" + "".join(rows)


def wide(answer):
    def table(attempts):
        head = "".join(f",Question {n},{answer} {n}" for n in range(1, len(attempts[0][1]) + 1))
        rows = (who + "".join(f",{q},{a}" for q, a in given) + "\n" for who, given in attempts)
        return f"Username{head}\n{''.join(rows)}"

    return table


@pytest.fixture(params=[blackboard_long, brightspace, wide("Answer"), wide("Response")])
def sat(request, read):
    """Reads a quiz that each of two students saw in their own order, and answered 1, 2, 3."""

    def sat(wordings, first=(0, 1, 2), second=(2, 0, 1), own=None, labels=LABELS):
        attempts = [
            ("bsample", [(wordings[n], n + 1) for n in first]),
            ("zexample", [((own or wordings)[n], n + 1) for n in second]),
        ]
        return read(
            request.param(attempts), labels, words=dict(zip(labels, WORDS.values(), strict=True))
        )

    return sat


@pytest.mark.parametrize("wordings", [["1a R", "1(b) M", "Q1c θ"], ["(a) R", "b) M", "Part c: θ"]])
def test_labels_settle_any_order(sat, wordings):
    assert sat(wordings) == (READ, [])


@pytest.mark.parametrize("labels", [LABELS, ["1a", "2a", "3a"]])
@pytest.mark.parametrize("first", [(0, 1, 2), (2, 0, 1)])
def test_wording_settles_an_order_that_is_not_the_papers(sat, first, labels):
    sheets, (query,) = sat(DESCRIBED, first, labels=labels)
    assert sheets == READ and f"{labels[2]} is 'Slope at B'" in query.reason


def test_wording_that_confirms_the_order_needs_no_review(sat):
    assert sat(DESCRIBED, second=(0, 1, 2)) == (READ, [])


def test_a_shuffle_that_the_wording_does_not_settle_is_refused(sat):
    with pytest.raises(InputError, match=r"shuffled .*'Find θ' is number 3 .* and 1 .*label"):
        sat(VAGUE)


def test_a_shuffle_shows_though_each_student_has_other_numbers(sat):
    with pytest.raises(InputError, match="shuffled"):
        sat([f"{x} for 5.5 m" for x in VAGUE], own=[f"{x} for 12 m" for x in VAGUE])


def test_one_question_out_of_place_for_everyone_is_refused(sat):
    with pytest.raises(InputError, match="'Slope at B', reads like item 1c"):
        sat([*VAGUE[:2], DESCRIBED[2]], first=(2, 0, 1))


def test_the_same_wording_throughout_is_no_sign_of_a_shuffle(sat):
    sheets, (query,) = sat(["Give the value"] * 3, second=(0, 1, 2))
    assert sheets == READ and "order of the paper" in query.reason


@pytest.mark.parametrize("labels", [LABELS, ["1a", "1b", "2a"]])
def test_the_count_of_a_quiz_is_not_taken_for_the_papers(sat, labels):
    sheets, (query,) = sat(["Question 1", "Q2: Find M", "Question 3. Find θ"], labels=labels)
    assert sheets == READ and "order of the paper" in query.reason


def test_an_unlabelled_question_among_shuffled_labels_goes_to_review(sat):
    sheets, queries = sat(["1a R", "1b M", "Find θ"])
    assert sheets == {each: ["1", "2", None] for each in READ}
    assert [each.answer for each in queries if "fits no item" in each.reason] == ["3", "3"]


def test_wording_that_fits_two_items_settles_nothing(read):
    words = {"1a": "Vertical reaction at B", "1b": "Horizontal reaction at B"}
    given = [("The reaction at B", 1), ("The other reaction at B", 2)]
    with pytest.raises(InputError, match="shuffled"):
        read(brightspace([("17", given), ("18", given[::-1])]), list(words), words=words)


def test_a_unit_in_unlabelled_wording_is_heeded(sat):
    sheets, _ = sat([*DESCRIBED[:2], "Find the rotation at B in degrees"])
    assert sheets["17"] == ["1", "2", "3 degrees"]


def test_a_label_in_the_wording_outranks_the_number_beside_it(read):
    text = "student,Question number,Question text,Answer\n17,1,2a Find M,6\n17,2,1a Find R,5\n"
    assert read(text, ["1a", "2a"])[0] == {"17": ["5", "6"]}
