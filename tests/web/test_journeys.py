"""Journeys in Chromium. Set QGEN_SCREENSHOTS to a folder to see them."""

import os
import shutil
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.support.sites import LECTURER, PASSWORD, in_hours, load_on, rows_of, stayed_answers
from tests.web.conftest import on

CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
expect.set_options(timeout=30_000)


def only_on(database):
    """A browser is slow, and the other tests of the site run on both."""
    return pytest.mark.parametrize("site", [on(database)], indirect=True, scope="session")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def window(browser, site):
    """Opens one, and fails the test if a script does, or if anything is asked of another host."""
    faults, contexts = [], []

    def opened(**device):
        contexts.append(browser.new_context(base_url=site.url, **device))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda x: "Content Security" in x.text and faults.append(x.text))
        page.on("request", lambda x: x.url.startswith(site.url) or faults.append(x.url))
        page.route(
            "**/figures/*", lambda x: x.continue_() if "stayed" in x.request.url else x.abort()
        )
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


def looks_right(page, name):
    """It passes axe, and nothing makes it scroll sideways."""
    found = Axe().run(page).response["violations"]
    assert [
        (x["id"], x["nodes"][0]["html"]) for x in found if x["impact"] in ("serious", "critical")
    ] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
    if folder := os.environ.get("QGEN_SCREENSHOTS"):
        page.evaluate("scrollTo(0, 0)")
        page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)


def tab_to(page, selector):
    for _ in range(120):
        page.keyboard.press("Tab")
        if page.evaluate("x => document.activeElement.matches(x)", selector):
            return
    pytest.fail(f"The keyboard cannot reach {selector}.")


@only_on("sqlite")
def test_practice_by_keyboard_alone(window):
    page, keys = (page := window()), page.keyboard
    page.goto("/?topic=cables")
    looks_right(page, "home")
    tab_to(page, ".cards a[href*='/stayed/']")
    keys.press("Enter")
    page.wait_for_url("**/stayed/*/")
    w = load_on(page.content())
    tab_to(page, "[name='1a']")
    keys.type(f"{9 * w / 8 * 1000:.0f} N")
    expect(page.locator("#echo-1a")).to_have_text(f"Read as {9 * w / 8:g} kN")
    keys.press("Enter")
    expect(page.locator("#verdict-1a")).to_contain_text("stretch of cable BC left out")
    tab_to(page, "summary")
    keys.press("Enter")
    for number in range(4):
        tab_to(page, f"#hint-{number}")
        keys.press("Enter")
        expect(page.locator(f"#step-{number}.shown")).to_be_focused()
    tab_to(page, "#m1")
    for _ in range(10):
        keys.press("ArrowDown")
    assert float(page.input_value("#m1")) < 0
    tab_to(page, "#mark-diagram")
    keys.press("Enter")
    expect(page.locator(".board polyline.true")).to_have_count(1)
    looks_right(page, "practice")
    page.reload()
    expect(page.locator("[name='1a']")).to_have_value(f"{9 * w / 8 * 1000:.0f} N")
    expect(page.locator(".steps li.shown")).to_have_count(4)
    page.goto("/progress/")
    looks_right(page, "progress")


@only_on("sqlite")
def test_a_diagram_is_dragged_on_a_phone(window):
    page = window(**PHONE)
    page.goto("/practice/stayed/")
    w = load_on(page.content())

    def drag(name, pixels):
        page.locator(".board").scroll_into_view_if_needed()
        box = page.locator(f".grip[data-for={name}]").bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x, y + pixels, steps=3)
        page.mouse.up()
        return float(page.input_value(f"#{name}"))

    a_pixel = drag("m1", -30) / 30  # upwards, so tension on top
    assert a_pixel < 0
    drag("m1", 30 - -2.25 * w / a_pixel)
    page.select_option("#s1", "parabola")
    drag("s1m", 1.125 * w / -a_pixel)
    page.click("#mark-diagram")
    expect(page.locator("#diagram-result")).to_contain_text("4 of 4 right")
    looks_right(page, "phone-practice")
    page.click("text=Worked solution")
    looks_right(page, "phone-solution")


@only_on("postgres")
def test_an_exam_from_publishing_to_feedback(window, built, tmp_path):
    desk, phone = window(), window(**PHONE)
    desk.goto("/lecturer/")
    looks_right(desk, "sign-in")
    desk.get_by_label("Name").fill(LECTURER)
    desk.get_by_label("Password").fill(PASSWORD)
    desk.keyboard.press("Enter")
    desk.get_by_label("Record").set_input_files(built() / "record.json")
    desk.get_by_label("Opens").fill(in_hours(-2)[:16])
    desk.get_by_label("Closes").fill(in_hours(1)[:16])
    desk.get_by_label("Time zone").fill("UTC")
    looks_right(desk, "exams")
    desk.get_by_role("button", name="Publish").click()

    def downloaded(name):
        with desk.expect_download() as arriving:
            desk.get_by_role("link", name=name).click()
        return rows_of(arriving.value.path().read_bytes())

    phone.goto(link := downloaded("Download the links")[0]["link"])
    answers = stayed_answers(load_on(phone.content()))
    phone.fill("[name='1a']", answers["1a"])
    phone.keyboard.press("Enter")  # which must not submit
    expect(phone.locator("#saving")).to_have_text("Saved")
    phone.route("**/save", lambda route: route.abort())
    phone.fill("[name='1b']", answers["1b"])
    expect(phone.locator("#saving")).to_contain_text("Not saved yet")
    phone.on("dialog", lambda warning: warning.accept())
    phone.reload()
    expect(phone.locator("[name='1b']")).to_have_value(answers["1b"])
    phone.unroute("**/save")
    expect(phone.locator("#echo-1b")).to_contain_text("Read as")
    phone.fill("[name='1c']", "on my script")
    looks_right(phone, "phone-exam")
    phone.route("**/submit", lambda route: route.abort(), times=1)
    phone.get_by_role("button", name="Submit", exact=True).click()
    expect(phone.locator("#saving")).to_contain_text("Not submitted")
    phone.get_by_role("button", name="Submit", exact=True).click()
    expect(phone.locator("#receipt")).to_be_visible()
    looks_right(phone, "phone-receipt")

    phone.go_back()
    desk.reload()
    expect(desk.locator("h2").first).to_contain_text("1 of 3 submitted")
    looks_right(desk, "exam")
    desk.get_by_label("Closes").fill(in_hours(-1)[:16])
    desk.get_by_role("button", name="Change the times").click()
    expect(desk.locator(".notice")).to_contain_text("The times are changed")
    phone.fill("[name='1a']", "too late")
    expect(phone.locator("#saving")).to_contain_text("has closed")
    phone.reload()
    expect(phone.locator("#unsent")).to_contain_text("1a: too late")
    desk.get_by_role("link", name="Marks and feedback").click()
    desk.get_by_label("Read it as").fill(answers["1c"])
    desk.get_by_label("Reason").fill("From the script")
    looks_right(desk, "marks")
    desk.get_by_role("button", name="Settle").click()
    desk.get_by_role("button", name="Release the feedback").click()
    assert [row["total"] for row in downloaded("marks.csv")] == ["20", "", ""]
    desk.get_by_role("link", name="001").click()
    looks_right(desk, "student")
    phone.goto(link)
    expect(phone.locator("main")).to_contain_text("20 out of 20")
    looks_right(phone, "phone-feedback")
