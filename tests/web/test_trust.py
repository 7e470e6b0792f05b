"""What one person must not be able to do to another, or to the site."""

import re
import signal
import socket

import pytest

from tests.support.helpers import key_of, run, write
from tests.support.sites import LECTURER, PASSWORD, STAYED, Server, load_on, words

MARKUP = '"><script>alert(1)</script>{{7*7}}'


def test_a_link_reaches_one_students_work_only(site, lecturer, built):
    exam, links = lecturer.publish(built())
    ada, bo = site.person(), site.person()
    ada.post(f"{links['001']}submit", data={"1a": "111.222"})
    bo.post(f"{links['002']}submit", data={"1a": "9", "student": "001", "sitting": "1"})
    for page in ("", "receipt/"):
        assert "111.222" in ada.get(links["001"] + page).text
        assert not re.search("111.222|Ada", bo.get(links["002"] + page).text)
    tokens = [link.split("/")[-2] for link in links.values()]
    assert len(set(tokens)) == 3 and min(map(len, tokens)) >= 26
    for guess in ("001", tokens[0][:-1], tokens[0].upper()):
        assert (
            bo.get(f"/exam/{guess}/").status_code
            == bo.post(f"/exam/{guess}/save").status_code
            == 404
        )
    lecturer.form(lecturer.page_of(exam, "001"), action="link")
    assert ada.get(links["001"]).status_code == 404


def test_a_visitors_cookie_cannot_be_forged_nor_their_form_posted_from_elsewhere(site):
    ada, bo = site.person(), site.person()
    url = str(ada.get("/practice/stayed/").url)
    ada.form(f"{url}save", {"1a": "111.222"})
    bo.cookies.set("visitor", ada.cookies["visitor"].partition(":")[0])
    assert "111.222" not in bo.get(url).text
    assert ada.post(f"{url}save", data={"1a": "0"}).status_code == 403


def test_every_lecturers_page_needs_a_sign_in(site, lecturer, built):
    exam, links = lecturer.publish(built())
    stranger = site.person()
    stranger.get(links["001"]), stranger.get("/lecturer/sign-in/")
    own = "", "links.csv", "marks/", "gradebook/", "results/marks.csv", "results/feedback.zip"
    for url in (
        "/lecturer/",
        "/lecturer/templates/",
        lecturer.page_of(exam, "001"),
        *(exam + x for x in own),
    ):
        for reply in (stranger.get(url), stranger.form(url, action="remove")):
            assert reply.url.path == "/lecturer/sign-in/" and "Test 1" not in reply.text
    assert (
        "do not match"
        in stranger.form("/lecturer/sign-in/", username=LECTURER, password="admin").text
    )
    assert lecturer.post(exam, data={"action": "remove"}).status_code == 403
    assert lecturer.get(f"{exam}results/record.json").status_code == 404


def test_nothing_tells_a_right_answer_from_a_wrong_one_before_release(site, lecturer, built):
    folder = built(template=STAYED.replace("80000", "71234"))
    (exam, links), student = lecturer.publish(folder), site.person()
    link, key = links["001"], key_of(folder)["001"]

    def seen(answers):
        student.post(f"{link}submit", data=answers)
        pages = (
            student.post(f"{link}save", data=answers),
            student.get(link),
            student.get(f"{link}receipt/"),
        )
        return re.sub(r"[0-9A-F]{4}-[0-9A-F-]{9}|[0-9]+", "#", "".join(x.text for x in pages))

    def hides_the_key():
        page = words(student.get(link).text) + student.get(link).text
        refused = [student.get(link + x).status_code for x in ("solution/", "solution.pdf")]
        return refused == [403, 403] and not any(x.lstrip("-")[:6] in page for x in key.values())

    assert seen(key) == seen({label: f"{float(x) * 1.3:.4f}" for label, x in key.items()})
    assert hides_the_key()
    lecturer.retime(exam, -2, -1)
    lecturer.get(f"{exam}marks/")
    assert hides_the_key() and "out of" not in student.get(link).text


def test_practice_never_shows_an_exams_variant_until_release(site, lecturer, built):
    four = STAYED.replace("C", "F").replace("to = 400", "to = 24")
    write(site.data / "templates/four.toml", four)
    student, drawn = site.person(), {}
    while len(drawn) < 2:
        page = student.get("/practice/four/")
        drawn[load_on(page.text)] = str(page.url)
    exam, links = lecturer.publish(built(template=four.replace("Stayed", "Renamed")))
    held = {load_on(student.get(link).text) for link in links.values()}
    pages = [student.get("/practice/four/?w=12&seed=3") for _ in range(4)]
    assert {load_on(x.text) for x in pages if x.status_code == 200}.isdisjoint(held)
    url = next(url for w, url in drawn.items() if w in held)
    replies = *(student.get(url + x) for x in ("", "solution/", "solution.pdf")), student.form(url)
    assert [each.status_code for each in replies] == [409] * 4
    lecturer.retime(exam, -2, -1)
    lecturer.form(f"{exam}marks/", action="release")
    assert student.get(url).status_code == 200


def test_typed_text_stays_text(site, lecturer, built):
    (exam, links), student = lecturer.publish(built()), site.person()
    typed = {"1a": MARKUP, "1b": "=HYPERLINK(1)", "1c": "5\0'; DROP TABLE web_sitting;--"}
    pages = [student.form(student.get("/practice/stayed/").url, typed)]
    pages += student.post(f"{links['001']}submit", data=typed), student.get(links["001"])
    lecturer.retime(exam, -2, -1)
    pages += (
        lecturer.form(f"{exam}marks/", action="release"),
        lecturer.get(lecturer.page_of(exam, "001")),
        student.get(links["001"]),
    )
    for page in pages:
        assert "&lt;script&gt;alert(1)&lt;/script&gt;{{7*7}}" in page.text.replace("\u200b", "")
        assert not re.search("<script>alert|<b>Example", page.text)
        assert "default-src 'self'" in page.headers["Content-Security-Policy"]
    assert b"'=HYPERLINK" in lecturer.get(f"{exam}results/answers.csv").content
    assert b"'=Bo Sample" in lecturer.get(f"{exam}links.csv").content


def test_what_is_too_large_is_refused_and_spoils_nothing(site, lecturer, built):
    link, student = lecturer.publish(built())[1]["001"], site.person()
    student.post(f"{link}save", data={"1a": "12"})
    for size in (1001, 100_000):
        assert student.post(f"{link}save", data={"1a": "9" * size}).status_code == 413
    with socket.create_connection(("127.0.0.1", site.port), timeout=30) as connection:
        connection.sendall(
            b"POST /lecturer/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: 999999999\r\n\r\n"
        )
        assert b" 413 " in connection.recv(100)  # with none of the body sent
    assert 'value="12"' in student.get(link).text


def test_a_flood_from_one_student_shuts_out_no_other_at_that_address(site, lecturer, built):
    links, anyone = lecturer.publish(built())[1], site.person()

    def refusal(url, status=429):
        return next(
            x
            for x in (anyone.post(url, data={"1a": "1"}) for _ in range(400))
            if x.status_code == status
        )

    assert int(refusal(f"{links['001']}save").headers["Retry-After"]) <= 10
    assert anyone.post(f"{links['002']}save", data={"1a": "2"}).status_code == 200
    assert anyone.post(f"{links['001']}submit", follow_redirects=False).status_code == 302


def test_an_acknowledged_answer_survives_a_kill(site, lecturer, built):
    link, student = lecturer.publish(built())[1]["001"], site.person()
    practice = student.get("/practice/stayed/")
    assert student.form(f"{practice.url}save", {"1a": "33.44"}).status_code == 200
    assert student.post(f"{link}save", data={"1a": "11.22"}).status_code == 200
    assert "Traceback" not in site.log
    site.stop(signal.SIGKILL)
    site.start()
    again = student.get(practice.url).text
    assert 'value="33.44"' in again and load_on(again) == load_on(practice.text)
    assert 'value="11.22"' in student.get(link).text and "Exams" in lecturer.get("/lecturer/").text


def test_a_new_site_behind_https(tmp_path, built):
    """It has no account, limits guessing by the proxy's word on addresses, and can be restored."""
    site = Server(tmp_path / "data", "--public-url", "https://qgen.example.test").start()
    try:
        proxy = site.person()
        page = proxy.get("/lecturer/sign-in/", headers={"Host": "qgen.example.test"})
        assert "There is no account yet" in page.text and "Secure" in page.headers["Set-Cookie"]
        assert "max-age" in page.headers["Strict-Transport-Security"]
        assert proxy.get("/", headers={"Host": "other.example.test"}).status_code == 400
        assert "too common" in site.run("lecturer", LECTURER, typed="password").stderr
        site.run("lecturer", LECTURER, typed=PASSWORD)
        times = "--opens", "2020-01-01 09:00", "--closes", "2999-01-01 09:00", "--zone", "UTC"
        site.run("publish", folder := built(), *times)
        links = (folder / "links.csv").read_text(encoding="utf-8")
        path = re.search(r"https://qgen.example.test(/exam/\w+/)", links)[1]

        def guesses(url, address, count):
            token = "a" * 32
            headers = {
                "X-Forwarded-For": address,
                "Cookie": f"csrftoken={token}",
                "Origin": "https://qgen.example.test",
            }
            form = {
                "csrfmiddlewaretoken": token,
                "username": LECTURER,
                "password": "",
                "1a": "7.89",
            }
            return [proxy.post(url, data=form, headers=headers).status_code for _ in range(count)]

        assert guesses("/lecturer/sign-in/", "192.0.2.1", 11) == [200] * 10 + [429]
        assert guesses("/lecturer/sign-in/", "192.0.2.2", 1) == [200]
        assert guesses("/exam/guess/save", "192.0.2.1", 61)[-2:] == [404, 429]
        assert guesses(f"{path}save", "192.0.2.1", 1) == [200]
        assert site.run("backup", tmp_path / "copy").returncode == 0
    finally:
        site.stop()
    restored = Server(tmp_path / "copy").start()
    try:
        assert 'value="7.89"' in restored.person().get(path).text
        busy = run("serve", "--port", restored.port, "--data", tmp_path / "other")
        assert busy.returncode == 1 and "Give another --port" in busy.stderr
    finally:
        restored.stop()


@pytest.mark.parametrize(
    ("database", "complaint"),
    [
        ("mysql://x/y", "write the database's URL like"),
        ("postgresql://x@%2Fnowhere/y", "cannot open the database"),
    ],
)
def test_a_database_that_cannot_be_used(tmp_path, database, complaint):
    result = run("serve", "--port", 0, "--data", tmp_path, "--database", database)
    assert (
        result.returncode == 1 and complaint in result.stderr and "Traceback" not in result.stderr
    )
