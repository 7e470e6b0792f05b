import re

import pytest

from qgen.questions.template import built_in_names
from tests.support.helpers import needs_pdftotext, pdf_text, write
from tests.support.sites import STAYED, load_on, stayed_answers, words


@pytest.fixture
def student(site):
    return site.person()


@pytest.fixture
def question(student):
    """Its address, and its load."""
    page = student.get("/practice/stayed/")
    return str(page.url), load_on(page.text)


def test_the_home_page_links_every_template_and_needs_nothing_from_elsewhere(student):
    home = student.get("/").text
    assert set(re.findall(r'href="/practice/([\w-]+)/"', home)) >= {*built_in_names(), "stayed"}
    pages = home + student.get("/practice/stayed/").text
    assets = set(re.findall(r'(?:src|<link[^>]*href)="([^"]*)"', pages))
    assert all(each.startswith("/") for each in assets)
    for path in (
        "/figures/stayed.svg",
        "/static/latinmodern-math.woff2",
        *(x for x in assets if "static" in x),
    ):
        assert student.get(path).status_code == 200
    assert "Trussed beam" not in student.get("/?topic=grids").text.partition('class="chips"')[2]


def test_each_start_is_fresh_and_a_link_gives_the_same_values_without_the_answers(
    site, student, question
):
    url, w = question
    assert len({load_on(student.get("/practice/stayed/").text) for _ in range(5)}) > 1
    student.form(f"{url}save", {"1a": "my own 123"})
    assert 'value="my own 123"' in student.get(url).text
    other = site.person().get(url).text
    assert load_on(other) == w and "my own 123" not in other


def test_reading_is_shown_without_a_verdict(student, question):
    reply = student.form(f"{question[0]}save", {"1a": "12500 N (C)", "1c": "5 <q"}).json()["boxes"]
    assert reply["1a"] == {"value": "12500 N (C)", "readable": True, "html": "Read as −12.5 kN"}
    assert not reply["1c"]["readable"] and "<" not in reply["1c"]["html"]


def test_verdicts_have_follow_through_and_the_named_mistake(student, question):
    url, w = question
    said = words(student.form(url, stayed_answers(w, tension=9 * w / 8), action="check-a").text)
    assert "the stretch of cable BC left out" in said and said.count("Follow-through") == 2
    assert "15 of 20 marks" in said
    student.form(f"{url}save", {"1a": "1"})
    assert "left out" not in student.get(url).text


def test_hints_come_one_at_a_time_and_their_values_can_be_checked(student, question):
    url, w = question
    page = student.get(url).text
    assert "Cut cable BC" not in words(page) and 'name="w1"' not in page
    page = student.form(url, action="hint-a").text
    assert "Cut cable BC" in words(page) and "It carries the loads" not in page
    boxes = {
        words(label): name for name, label in re.findall(r'<label for="(w\d+)">(.*?)</label>', page)
    }
    moment, gap = (
        next(boxes[x] for x in boxes if x.startswith(y))
        for y in ("Bending moment at A in the released", "Movement at release 1 in the released")
    )
    page = student.form(url, {moment: -4.5 * w, gap: 9 * w / 80_000}, action="check-a").text
    assert f'id="verdict-{moment}" class="verdict right"' in page
    assert f'id="verdict-{gap}" class="verdict mistake"' in page and "It earns" not in page
    assert "It carries the loads" in student.form(url, action="hint-a").text


def test_the_true_diagram_is_sent_only_once_one_is_marked(student, question):
    url, w = question
    assert "diagram-truth" not in student.get(url).text
    drawing = {"m1": -2.25 * w, "m2": "0", "s1": "parabola", "s1m": "0"}
    page = student.form(url, drawing, action="diagram").text
    assert "4 of 4 right" in page and "diagram-truth" in page


@needs_pdftotext
def test_the_solution_and_the_progress(student, question, tmp_path):
    url, w = question
    student.form(url, {"1a": stayed_answers(w)["1a"]}, action="check")
    assert "By virtual work" in student.get(f"{url}solution/").text
    (tmp_path / "s.pdf").write_bytes(student.get(f"{url}solution.pdf").content)
    assert "Stayed cantilever: worked solutions" in pdf_text(tmp_path / "s.pdf")
    assert "20 of 20 marks" in student.form(url, stayed_answers(w), action="check").text
    progress = words(student.get("/progress/").text)
    assert re.search(r"Cables 1 of \d+ 50%", progress) and "Try next: Stayed cantilever" in progress


def test_a_lecturer_adds_a_template_and_its_links_outlast_it(lecturer, student):
    faulty = STAYED.replace('A = "fixed"', 'A = "roller"')
    refused = lecturer.form("/lecturer/templates/", files={"template": ("mine.toml", faulty)})
    assert refused.status_code == 400 and "mechanism" in refused.text
    own = STAYED.replace("Stayed cantilever", "Mine <i>&</i>").encode("utf-16")
    lecturer.form("/lecturer/templates/", files={"template": ("../My Own.toml", own)})
    assert "Mine &lt;i&gt;&amp;&lt;/i&gt;" in student.get("/").text
    page = student.get("/practice/my-own/")
    assert "<i>" not in page.text
    lecturer.form("/lecturer/templates/", remove="my-own")
    assert student.get("/practice/my-own/").status_code == 404
    assert load_on(student.get(page.url).text) == load_on(page.text)


def test_no_file_in_the_templates_folder_goes_missing_unannounced(site, student):
    names = "Q1.1.toml", "Q11.toml", "梁.toml", "балка.toml", "UP.TOML", "up.toml"
    files = {name: STAYED.replace("Stayed cantilever", "Filed") for name in names}
    files |= {"broken.toml": "[", "silent.toml": STAYED.partition("parts")[0]}
    paths = [write(site.data / "templates" / name, text) for name, text in files.items()]
    assert student.get("/").text.count("<strong>Filed<") == 5
    assert student.get("/practice/silent/").status_code == 409
    assert re.search(
        r"(?s)broken: not valid TOML.*up.toml: another file.*asks nothing", site.log
    ), site.log
    for path in paths:
        path.unlink()
