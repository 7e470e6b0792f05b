import base64
import io
import re
import zipfile

import pytest

import qgen
from tests.support.helpers import PROPPED, key_of, write_exam
from tests.support.sites import STAYED, in_hours, load_on, rows_of, stayed_answers, words
from tests.web.conftest import CLASS


@pytest.fixture
def student(site):
    return site.person()


def test_a_paper_is_open_only_between_its_times_or_in_an_extension(lecturer, student, built):
    exam, links = lecturer.publish(built(), opens=1, closes=2)

    def saves(who):
        return student.post(f"{links[who]}save", data={"1a": "5"}).status_code == 200

    early = student.get(links["001"]).text
    assert "has not opened" in early and "cantilever" not in early and not saves("001")
    lecturer.retime(exam, -2, 1)
    assert saves("001")
    lecturer.form(lecturer.page_of(exam, "002"), action="extend", until=in_hours(2))
    lecturer.retime(exam, -2, -1)
    assert not saves("001") and saves("002")
    assert student.post(f"{links['001']}submit", data={"1a": "6"}).status_code == 403
    assert 'value="5"' in student.get(links["001"]).text
    assert "somebody can still answer" in lecturer.form(f"{exam}marks/", action="release").text


def test_times_are_in_the_stated_zone(lecturer, student, built):
    exam, links = lecturer.publish(built())
    times = {
        "opens": "2099-07-01T09:30",
        "closes": "2099-07-01T03:00+00:00",
        "zone": "australia/sydney",
    }
    lecturer.form(exam, times, action="times")
    said = words(student.get(links["001"]).text)
    assert "Opens Wed 1 Jul 2099, 09:30 AEST Closes Wed 1 Jul 2099, 13:00 AEST" in said
    for wrong, complaint in (
        ({"opens": "2031-03-30T01:30", "zone": "Europe/London"}, "the clocks change"),
        ({"zone": "Europe/Londn"}, "Did you mean 'Europe/London'"),
        ({"closes": "2099-07-01T09:00"}, "must close after it opens"),
        ({"opens": "2099-07-01"}, "is not a date and time"),
    ):
        assert complaint in words(lecturer.form(exam, times | wrong, action="times").text)


def test_a_receipt_lists_what_was_received(lecturer, student, built):
    exam, links = lecturer.publish(built())
    student.post(f"{links['001']}save", data={"1a": "12 kN"})
    student.post(f"{links['002']}save", data={"1a": "3"})
    receipt = words(student.post(f"{links['001']}submit", data={"1c": "0.005 m"}).text)
    assert "1a 12 kN Read as 12 kN 1b Blank 1c 0.005 m Read as 5 mm" in receipt
    assert (
        re.search(r"receipt is (\S+)", receipt)[1]
        in lecturer.get(lecturer.page_of(exam, "001")).text
    )
    assert "1 of 3 submitted, and 2 with answers saved" in lecturer.get(exam).text
    student.post(f"{links['001']}save", data={"1a": "13"})
    assert "the change counts" in student.get(links["001"]).text


def test_a_save_that_was_held_up_undoes_no_later_one(lecturer, student, built):
    link = lecturer.publish(built())[1]["001"]

    def kept(text, when):
        reply = student.post(f"{link}save", data={"1a": text, "when 1a": when})
        return reply.json()["boxes"]["1a"]["value"]

    assert kept("123", "laptop-2-0") == kept("12", "laptop-1-0") == "123"
    assert kept("1234", "laptop-3-60000") == "1234"
    assert kept("5", "phone-1-30000") == kept("12345", "laptop-4-50000") == "5"
    assert kept("6", "laptop-5-300") == "6"


def test_an_extension_moves_with_a_later_closing(lecturer, student, built):
    exam, links = lecturer.publish(built())
    times = {"opens": "2099-07-01 9.30", "closes": "2099-07-01 10.45", "zone": "UTC"}
    lecturer.form(exam, times, action="times")
    lecturer.form(lecturer.page_of(exam, "001"), action="extend", until="2099-07-01 11:15")
    lecturer.form(exam, times | {"closes": "2099-07-02 10:45"}, action="times")
    assert re.search(
        r"1 Jul 2099, 09:30 .* 2 Jul 2099, 11:15", words(student.get(links["001"]).text)
    )


def test_overrides_combine_and_lapse_when_the_answer_changes(lecturer, student, built):
    exam, links = lecturer.publish(built())
    w, ada = load_on(student.get(links["001"]).text), lecturer.page_of(exam, "001")
    student.post(f"{links['001']}save", data=stayed_answers(w, tension=0.5 * w) | {"1a": "?!"})
    lecturer.retime(exam, -2, -1)

    def total(item, **values):
        page = lecturer.form(ada, values, action="override", item=item, reason="Script").text
        return float(re.search(r"(\S+) of 20", words(page))[1])

    assert total("1a", answer=f"{0.5 * w:g}") == 10  # the other two follow through
    assert total("1a", marks="3") == 13
    assert [total("adjustment", marks=x) for x in ("5", "-2", "")] == [18, 16, 13]
    lecturer.form(ada, action="extend", until=in_hours(1))
    student.post(f"{links['001']}save", data=stayed_answers(w))
    marks = words(lecturer.get(f"{exam}marks/").text)
    assert "20 of 20" in marks and "001 has changed 1a since it was overridden" in marks


def test_a_record_built_again_corrects_the_exam_unless_it_would_break_it(lecturer, student, built):
    sketch = "[marking.parts.1b]\nsketch = {}\n".format
    exam, links = lecturer.publish(built(sketch(2)))
    student.post(f"{links['001']}save", data={"1a": "1"}), student.get(links["001"])

    def update(head, **options):
        record = (built(head, reissue=True, **options) / "record.json").read_bytes()
        return words(lecturer.form(exam, files={"record": record}, action="papers").text)

    renamed = [CLASS[0], ["001", "Ada Renamed"], *CLASS[2:]]
    update(sketch(2) + '[paper]\ninstructions = "An erratum."', students=renamed)
    assert re.search("Ada Renamed.*An erratum", words(student.get(links["001"]).text))
    assert "prints other links" in update(sketch(2) + '[paper]\nsite = "https://example.test"')
    lecturer.retime(exam, -2, -1)
    ada = lecturer.page_of(exam, "001")
    lecturer.form(ada, action="override", item="1b.sketch", marks="2", reason="Neat")
    assert re.search(r"Not done: .*1b\.sketch", update(sketch(1)))
    assert "2 of 20" in words(lecturer.get(ada).text)


def test_review_overrides_release_and_the_same_results_as_the_command(
    lecturer, student, built, tmp_path
):
    folder = built("[marking.parts.1b]\nsketch = 2")
    exam, links = lecturer.publish(folder)
    first, second = (load_on(student.get(links[x]).text) for x in ("001", "002"))
    student.post(f"{links['001']}submit", data=stayed_answers(first, 9 * first / 8))
    student.post(f"{links['002']}save", data=stayed_answers(second) | {"1c": '=1+1,"x'})
    ada, bo = (lecturer.page_of(exam, each) for each in ("001", "002"))

    def override(page, item, **values):
        return words(
            lecturer.form(page, {"reason": "Script"} | values, action="override", item=item).text
        )

    assert "can still change their answers" in override(ada, "1a", marks="1")
    lecturer.retime(exam, -2, -1)
    queue = lecturer.get(f"{exam}marks/").text
    assert "3 answers to settle" in queue and "2 drawings (1b) carry marks that nobody" in queue
    assert "give a reason" in override(ada, "1b.sketch", marks="1", reason=" ")
    assert "marked from 0 to 2" in override(ada, "1b.sketch", marks="2.5")
    assert "cannot be read either" in override(bo, "1c", answer="?!")
    override(ada, "1b.sketch", marks="1,5", reason="No <peak>")
    override(bo, "1b.sketch", marks="2")
    override(bo, "adjustment", marks="-3")
    override(bo, "adjustment", reason="Not late after all")
    assert "lecturer adjustment Withdrawn Not late after all" in override(
        bo, "1c", answer=stayed_answers(second)["1c"]
    )
    assert "No answer is waiting" in lecturer.get(f"{exam}marks/").text

    files = {
        name: lecturer.get(f"{exam}results/{name}").content
        for name in ("marks.csv", "details.csv", "answers.csv", "overrides.csv")
    }
    assert [row["total"] for row in rows_of(files["marks.csv"])] == ["14.5", "20", ""]
    (folder / "overrides.csv").write_bytes(files["overrides.csv"])
    (tmp_path / "given.csv").write_bytes(files["answers.csv"])
    qgen.mark(folder, tmp_path / "given.csv", pdf=False)
    assert all((folder / name).read_bytes() == files[name] for name in ("marks.csv", "details.csv"))
    with zipfile.ZipFile(
        io.BytesIO(lecturer.get(f"{exam}results/feedback.zip").content)
    ) as archive:
        assert archive.namelist() == ["001.pdf", "002.pdf"]

    lecturer.form(f"{exam}marks/", action="release")
    feedback = student.get(links["001"]).text
    assert "14.5 out of 20" in feedback and "No &lt;peak&gt;" in feedback
    assert "recorded as absent" in student.get(links["003"]).text
    assert "By virtual work" in student.get(f"{links['001']}solution/").text
    assert "Withdraw it first" in lecturer.retime(exam, -2, 1).text
    lecturer.form(f"{exam}marks/", action="rules", dropped="1a")
    assert "9.5 out of 10" in student.get(links["001"]).text

    book = "Username,Student ID,Test [Total Pts: 20 Score] |6\nada,001,\nbo,002,\n"
    page = lecturer.form(f"{exam}gradebook/", files={"gradebook": ("book.csv", book)}).text
    filled = base64.b64decode(re.search(r"base64,([^\"]*)", page)[1])
    assert filled.decode().splitlines()[1:] == ["ada,001,19", "bo,002,20"] and "were scaled" in page

    book = "OrgDefinedId,Test Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator\n#001,,#\n"
    page = lecturer.form(f"{exam}gradebook/", files={"gradebook": ("book.csv", book)}).text
    filled = base64.b64decode(re.search(r"base64,([^\"]*)", page)[1])
    assert filled.decode().splitlines()[1:] == ["#001,9.5,#"] and "upload-brightspace.csv" in page


def test_a_late_student_is_added_and_other_papers_are_refused(lecturer, student, built, tmp_path):
    exam, links = lecturer.publish(built())
    record = (built(students=[*CLASS, ["004", "Dev"]]) / "record.json").read_bytes()
    assert "1 student added" in lecturer.form(exam, files={"record": record}, action="papers").text
    later = {x["student"]: x["link"] for x in rows_of(lecturer.get(f"{exam}links.csv").content)}
    assert links.items() < later.items() and "Dev" in student.get(later["004"]).text
    changed = record.replace(b'"EI":90000', b'"EI":80000')
    for wrong, complaint in (
        (changed, "Publish it as a new exam"),
        (b"{", "damaged"),
        (b"\xff\0\0", "record"),
    ):
        page = lecturer.form(exam, files={"record": ("record.json", wrong)}, action="papers")
        assert page.status_code == 400 and complaint in page.text
    student.post(f"{links['001']}save", data={"1a": "1"})
    assert "cannot be removed" in lecturer.form(exam, action="remove").text


def test_the_command_publishes_with_the_links_that_are_printed(site, student, built):
    folder = built(f'[paper]\nsite = "{site.url}"', template=STAYED.replace("C", "E"))
    times = "--opens", in_hours(-1), "--closes", in_hours(1), "--zone", "UTC"
    assert site.run("publish", folder, *times).returncode == 0
    link = rows_of((folder / "links.csv").read_bytes())[0]["link"]
    assert link.split("/")[-2] in (folder / "papers/001.tex").read_text(encoding="utf-8")
    assert "Stayed cantilever" in student.get(link).text
    again = site.run("publish", folder, *times)
    assert again.returncode == 1 and "belong to the published exam" in again.stderr


def test_answers_that_fit_another_variant_wait_for_the_lecturer(lecturer, student, built):
    exam, links = lecturer.publish(built())
    theirs = stayed_answers(load_on(student.get(links["002"]).text))
    student.post(f"{links['001']}submit", data=theirs)
    lecturer.retime(exam, -2, -1)

    def total():
        return rows_of(lecturer.get(f"{exam}results/marks.csv").content)[0]["total"]

    page = lecturer.get(f"{exam}marks/").text
    assert "001 , question 1. The answers fit the variant of 002." in words(page)
    assert total() == "0"
    form = dict(re.findall(r'name="(sitting|item|answer)" value="([^"]*)"', page))
    cleared = lecturer.form(f"{exam}marks/", form, action="override", reason="Misread the load")
    assert "The answers fit" not in cleared.text and total() == "15"
    own = lecturer.page_of(exam, "001")
    lecturer.form(own, action="override", item="1", reason="Not so")
    assert total() == "0"


def test_an_exam_with_steps_is_sat_and_marked(lecturer, student, tmp_path):
    file = write_exam(tmp_path, head="seed = 7\nsteps = true\n", cantilever=PROPPED)
    out = qgen.build(file, count=1, out=tmp_path / "out", pdf=False)
    exam, links = lecturer.publish(out)
    page, key = student.get(links["S001"]).text, key_of(out)["S001"]
    assert "Release the vertical reaction at C" in words(page)
    assert len(key) == 6 and all(f'name="{label}"' in page for label in key)
    student.post(f"{links['S001']}submit", data=key)
    lecturer.retime(exam, -2, -1)
    assert "18 of 18" in words(lecturer.get(f"{exam}marks/").text)
