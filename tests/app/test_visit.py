"""The visit in Chromium. ``open_tab`` fails any test in which the console says anything."""

import re
import threading
from pathlib import Path

import pytest
from made_up import made_up_text

from skstylo import AuthorIdentifier
from skstylo._shared.progress import track

api = pytest.importorskip("playwright.sync_api", reason="needs playwright, which drives Chromium")
api.expect.set_options(timeout=90_000)
expect = api.expect

STARTS = {
    "html": b"<!DOCTYPE",
    "xlsx": b"PK",
    "zip": b"PK",
    "skstylo": b"PK",
    "png": b"\x89PNG",
    "pdf": b"%PDF",
}
DROP = """(zone, files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
    zone.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


def settled(page):
    expect(page.locator("#page[aria-busy], [data-checking]")).to_have_count(0)


class Mouse:
    def __init__(self, page):
        self.page = page

    def press(self, selector):
        self.page.locator(selector).first.click()

    toggle = press

    def choose(self, selector, value):
        self.page.select_option(selector, value)

    def type(self, selector, text):
        self.page.click(selector, click_count=3)
        self.page.keyboard.type(text)
        self.page.click("h1")

    def give(self, selector, folder):
        """A drop as the system makes it, with a real folder."""
        box, session = (
            self.page.locator(selector).bounding_box(),
            self.page.context.new_cdp_session(self.page),
        )
        data = {"items": [], "files": [str(folder)], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            session.send(
                "Input.dispatchDragEvent", {"type": kind, "x": box["x"], "y": box["y"], "data": data}
            )

    def look_up(self):
        sentence = self.page.locator("#shaded span").first
        sentence.click(position={"x": 4, "y": 8})
        return sentence.inner_text().split()[0]


class Keyboard:
    """It reaches each control by Tab alone, from wherever the page has left the focus."""

    def __init__(self, page):
        self.page, self.keys = page, page.keyboard

    def reach(self, selector):
        settled(self.page)
        target = self.page.locator(selector).first.element_handle()
        place = "e => e === document.activeElement ? 0 : e.compareDocumentPosition(document.activeElement)"
        for _ in range(150):
            if not (position := target.evaluate(place)):
                return
            self.keys.press("Shift+Tab" if position & 4 else "Tab")
        pytest.fail(f"Tab does not reach {selector}")

    def press(self, selector):
        self.reach(selector)
        self.keys.press("Enter")

    def toggle(self, selector):
        self.reach(selector)
        self.keys.press("Space")

    def choose(self, selector, value):
        self.reach(selector)
        steps = "(e, value) => [...e.options].findIndex(each => each.value === value) - e.selectedIndex"
        while left := self.page.eval_on_selector(selector, steps, value):
            self.keys.press("ArrowDown" if left > 0 else "ArrowUp")
            settled(self.page)
        expect(self.page.locator(selector)).to_be_focused()

    def type(self, selector, text):
        self.reach(selector)
        self.keys.press("ControlOrMeta+a")
        self.keys.type(f"{text}\n")

    def give(self, selector, folder):
        with self.page.expect_file_chooser() as chooser:
            self.press(selector)
        chooser.value.set_files(folder)

    def look_up(self):
        self.type("#look-up input", "upon")
        return "upon"


@pytest.mark.parametrize("hand", [Mouse, Keyboard])
def test_the_whole_visit(hand, open_tab, novels, letters):
    page = open_tab()
    user, at = hand(page), page.locator

    def read_word(word):
        expect(at("#word-title")).to_have_text(word)
        expect(at("dialog section")).to_have_count(6)
        expect(at("dialog mark").first).to_have_text(re.compile(word, re.IGNORECASE))
        user.press("#word-close")
        expect(at("dialog")).to_be_hidden()

    user.give("#folder-known", novels)
    expect(at("#stops")).to_contain_text("A text in question")
    user.give("#folder-asked", letters)
    expect(at("#totals dd")).to_have_text(["20", "5", "2"])
    user.type("[aria-label='Author of austen_four']", "Anon")
    expect(at("#weak")).to_contain_text("A second work by Anon")
    user.choose("[aria-label='Use austen_four as']", "out")
    expect(at("#totals dd")).to_have_text(["19", "5", "2"])
    expect(at("#outside")).to_be_hidden()
    user.press("#settings summary")
    user.type("#outside", "10")
    user.press("#run")

    expect(at("#answers tbody td:nth-child(3)")).to_have_text(["austen", "eliot"])
    user.press("#answers a:has-text('letter')")
    expect(at("#in-words")).to_contain_text(re.compile(r"eliot, .* \d+\.\d%"))
    user.choose("#rival", "collins")
    expect(at("#why h2 bdi")).to_have_text(["eliot", "collins"])
    read_word(user.look_up())
    word = at("#habits [data-word]").first.get_attribute("data-word")
    user.press("#habits [data-word]")
    read_word(word)
    user.press("#narrow summary")
    user.toggle("#candidates [value=eliot]")
    expect(at("#chances")).not_to_contain_text("eliot")

    user.press("#step-pictures")
    expect(at(".tree bdi")).to_have_count(21)
    user.choose("#delta", "eder")
    user.type("#mfw", "120")
    expect(at("#setting")).to_contain_text("Eder’s Delta on 120 words")
    user.press("#tab-components")
    word = at(".token[role=button]").first.get_attribute("aria-label")
    user.press(".token[role=button]")
    read_word(word)
    user.press("#tab-rolling")
    user.choose("#text", "joint")
    expect(at("#stretches tbody th")).to_have_text(["austen", "dickens"])

    user.press("#step-downloads")
    expect(at("#command")).to_contain_text("--outside 0.1 --candidates austen")
    names = ["report.html", "shaded.html", "model.skstylo", "evidence.xlsx", "tree.pdf", "repeat.zip"]
    for name in names if hand is Mouse else ["probabilities.xlsx", "rolling.png"]:
        with page.expect_download() as download:
            user.press(f"[data-save='{name}']")
        assert download.value.suggested_filename == name
        assert Path(download.value.path()).read_bytes().lstrip().startswith(STARTS[name.split(".")[1]])


def test_two_tabs_share_the_texts_and_keep_their_own_views_through_a_reload(ready, open_tab):
    first, second = open_tab(), open_tab()
    typing = second.locator("[aria-label='Author of eliot_one']")
    typing.fill("half typ")
    first.select_option("[aria-label='Use austen_one as']", "out")
    expect(second.locator("#totals dd").first).to_have_text("19")
    expect(typing).to_have_value("half typ")
    typing.fill("eliot")
    for tab in (first, second):
        tab.click("#run")
    first.select_option("#rival", "collins")
    second.click("#answers a:has-text('letter')")
    expect(second.locator("#one-title")).to_contain_text("letter")
    second.select_option("#rival", "bronte")
    for tab, heading in ((first, ["austen", "collins"]), (second, ["eliot", "bronte"])):
        expect(tab.locator("#why h2 bdi")).to_have_text(heading)
        before = tab.inner_text("main")
        tab.reload()
        expect(tab.locator("#why h2 bdi")).to_have_text(heading)
        assert tab.inner_text("main") == before
    first.click("#step-texts")
    expect(first.locator("[aria-label='Use austen_one as']")).to_have_value("out")
    first.select_option("[aria-label='Use austen_one as']", "known")
    expect(second.locator("#stale")).to_be_visible()


def test_a_run_shows_its_progress_outlives_a_reload_and_can_be_cancelled(ready, open_tab, monkeypatch):
    go_on, finished, fit = threading.Event(), [], AuthorIdentifier.fit

    def held(*arguments, **options):
        for _ in track([None], "Held by the test", 2):
            go_on.wait(90)
        finished.append(fit(*arguments, **options))
        return finished[-1]

    monkeypatch.setattr(AuthorIdentifier, "fit", held)
    page = open_tab()
    page.click("#run")
    expect(page.locator("#running")).to_be_visible()
    page.reload()
    expect(page.locator("#work-step")).to_have_text("Held by the test: 1 of 2")
    Keyboard(page).press("#cancel")
    expect(page.locator("#work-title")).to_have_text("Stopping…")
    go_on.set()
    expect(page.locator("#message")).to_contain_text("Cancelled. Nothing is lost.")
    assert finished == []
    page.click("#run")
    expect(page.locator("#answers tbody tr")).to_have_count(2)


def test_a_bad_file_or_a_large_one_is_named_and_the_page_carries_on(ready, open_tab, tmp_path):
    page = open_tab()
    page.eval_on_selector("#zone-asked", DROP, [["broken.docx", "PK\x03\x04 cut"]])
    expect(page.locator("#message")).to_contain_text("broken.docx: its ZIP container is damaged")
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(500_000_001)
    Keyboard(page).give("#files-asked", tmp_path / "huge.txt")
    expect(page.locator("#message")).to_contain_text("Too large: huge.txt")
    page.eval_on_selector("#zone-asked", DROP, [["third.txt", "Some more words."]])
    expect(page.locator("#totals dd")).to_have_text(["20", "5", "3"])
    expect(page.locator("#message")).to_have_count(0)


def test_names_and_texts_stay_text_on_every_step_of_a_narrow_screen(client, novels, open_tab):
    trap = "\"'><img src=x onerror=alert(1)>-->{{7*7}}$x$"
    client.add(novels)
    client.add(
        {f"{trap}.txt": f"<script>alert(1)</script> {trap}\n{made_up_text('eliot', 'trap', 1500)}"}, "asked"
    )
    for row in range(16, 20):
        client.do("correct", key=f"1_{row}", author=f"={trap}")
    client.do("run")
    client.wait()
    page = open_tab()
    page.set_viewport_size({"width": 360, "height": 700})

    def check(selector, text):
        expect(page.locator(selector).first).to_contain_text(text)
        assert page.locator("body :is(img, script)").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        unnamed = "all => all.filter(e => !(e.ariaLabel || e.labels?.length || e.textContent.trim())).length"
        assert page.eval_on_selector_all("input, select, textarea, button", unnamed) == 0

    check(".first-words", f"<script>alert(1)</script> {trap}")
    page.click("#step-answer")
    check("h1", trap)
    check("#shaded", f"<script>alert(1)</script> {trap}")
    page.fill("#look-up input", "alert")
    page.press("#look-up input", "Enter")
    check("dialog li", "<script>alert(1)</script>")
    page.keyboard.press("Escape")
    page.click("#step-pictures")
    check(".tree .questioned", trap)
    page.click("#tab-components")
    check("#chart", "")
    page.click("#tab-rolling")
    check("#stretches", f"={trap}")
    page.click("#step-downloads")
    check("#offer-rolling", trap)


def test_the_example_needs_no_files(open_tab):
    page = open_tab()
    page.click("#example")
    page.click("#run")
    expect(page.locator("#answers tbody tr")).to_have_count(12)
    expect(page.locator("#habits tbody tr")).to_have_count(20)
    expect(page.locator("#no-text")).to_contain_text("table of word counts")
