import pytest


def table(*stamps):
    rows = "".join(f'"{stamp}",17,{number}\n' for number, stamp in enumerate(stamps, 1))
    return f"Timestamp,Student number,1a\n{rows}"


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("2026-03-01 10:00:00 UTC", "2026-03-01 09:59:59 UTC"),
        ("2026-03-01T09:30:00+00:00", "2026-03-01T10:00:00+01:00"),
        ("2026/03/01 1:00:00 PM GMT+1", "2026/03/01 12:30:00 PM GMT+1"),
        ("3/1/26 1:05 p.m.", "3/1/26 11:05 a.m."),
        ("01/03/2026 09:00", "28/02/2026 10:00"),
        ("03/01/2026 09:00", "02/28/2026 10:00"),
        ("01.03.2026 09:00", "03.02.2026 10:00"),
        ("Sunday, 1 March 2026, 9:00 AM", "Saturday, 28 February 2026, 11:00 PM"),
        ("1. März 2026 09:00", "28. Februar 2026 10:00"),
        ("46082,5", "46082,25"),
        ("Apr 1, 2026 9:00am", "Mar 31, 2026 10:00am"),
    ],
)
def test_time_outranks_row_order(read, later, earlier):
    sheets, (query,) = read(table(later, earlier), ["1a"])
    assert sheets == {"17": ["1"]} and query.line == 3
    assert (
        "repeated" in query.reason
        and "the last with any answer counts, by the time" in query.reason
    )
    assert read(table(later, earlier), ["1a"], repeats="first")[0] == {"17": ["2"]}


@pytest.mark.parametrize(
    "stamps",
    [
        ("01/03/2026 09:00", "03/02/2026 10:00"),
        ("2026-03-02 10:00", "yesterday"),
        ("2026-03-01 10:00 CET", "2026-03-01 09:30 GMT"),
    ],
)
def test_doubtful_times_fall_back_on_row_order_and_say_so(read, stamps):
    sheets, (query,) = read(table(*stamps), ["1a"])
    assert sheets == {"17": ["2"]} and "row order, since" in query.reason


def test_another_students_date_settles_which_comes_first(read):
    text = table("01/03/2026 09:00", "03/02/2026 10:00")
    assert read(text + "25/02/2026 10:00,18,5\n", ["1a"])[0]["17"] == ["1"]
    assert read(text + "02/25/2026 10:00,18,5\n", ["1a"])[0]["17"] == ["2"]


def test_an_empty_submission_replaces_nothing(read):
    sheets, (query,) = read(table("2026-03-01 10:00") + "2026-03-01 11:00,17,\n", ["1a"])
    assert sheets == {"17": ["1"]} and query.line == 3
