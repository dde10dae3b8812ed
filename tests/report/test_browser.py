"""Reports in headless Chromium. Every visit also checks that there are no errors and no requests."""

import itertools
import re

import numpy as np
import pandas as pd
import pytest

from skstylo import ContributionExplainer, TokenCounter, load_corpus

AWKWARD = ["<b>x_a", "</script>", "=1+1_a", "$5_a$", "<!--", '"&amp;{{ 7 }}']
SMALLEST_TYPE = """() => Math.min(...[...document.querySelectorAll("main :is(p, li, th, bdi, text, code)")]
    .filter((e) => e.textContent.trim() && e.getClientRects().length)
    .map((e) => parseFloat(getComputedStyle(e).fontSize) * (e.getScreenCTM?.().a ?? 1)))"""
CUT_OFF = """() => [document.documentElement, ...document.querySelectorAll(".frame, pre")]
    .filter((e) => e.scrollWidth > e.clientWidth + 1
        || e.matches(".frame") && e.scrollHeight > e.clientHeight + 1)
    .map((e) => e.outerHTML.slice(0, 80))"""
LABELS = """() => [...document.querySelectorAll(".map text")].filter((e) => e.getClientRects().length)
    .map((e) => e.getBoundingClientRect()).map((b) => [b.left, b.top + 1, b.right, b.bottom - 1])"""


def square(page, row, column):
    return page.locator("#heat tbody tr").nth(row).locator("td").nth(column)


def names(page):
    return page.locator("#heat tbody th").all_text_contents()


def assert_explains(page, explainer, a, b):
    explanation = explainer.explain(a, b)
    top = explanation.top(16).query("contribution > 0")
    title, distance = page.text_content("#pair h3").rsplit(": distance ", 1)
    assert (title, float(distance)) == (f"{a} against {b}", pytest.approx(explanation.distance, abs=5e-4))
    assert page.locator("#pair .sides span").all_text_contents() == [a, b]
    assert page.locator("#pair tbody th").all_text_contents() == top["token"].tolist()
    sides = page.eval_on_selector_all("#pair .bar i", "bars => bars.map((bar) => bar.className)")
    assert sides == [{a: "first", b: "second"}[side] for side in top["side"]]
    for side, column in [("first", "frequency_a"), ("second", "frequency_b")]:
        shown = page.locator(f"#pair td.{side}").all_text_contents()
        rates = [float(rate.replace(",", "").lstrip("<")) for rate in shown]
        assert rates == pytest.approx(list(1e4 * top[column]), rel=0.01, abs=0.051)


def explainer_of(corpus, *arguments, **options):
    counter = TokenCounter()
    counts = counter.fit_transform(corpus.texts)
    return ContributionExplainer(*arguments, **options).fit(counts, corpus.authors, counter)


@pytest.fixture(scope="module")
def explainer(known):
    return explainer_of(known)


def test_a_click_shows_the_words_of_that_pair_in_either_order(visit, report, explainer):
    page = visit(report)
    authors = names(page)
    for row, column in [(0, 3), (3, 0), (4, 1)]:
        square(page, row, column).click()
        assert_explains(page, explainer, authors[row], authors[column])
        assert page.locator("#heat [aria-selected]").count() == 1
    square(page, 2, 2).click()
    assert page.text_content("#pair h3") == "Choose two different authors."
    assert page.locator("#pair tbody tr").count() == 0


def test_the_keyboard_alone_reaches_the_heat_map_and_chooses(visit, report, explainer):
    page = visit(report)
    authors = names(page)
    page.focus("nav a[href='#authors']")
    for key in ("Enter", "Tab", "PageUp", "End", "ArrowRight", "ArrowUp"):
        page.keyboard.press(key)
    assert_explains(page, explainer, authors[0], authors[4])
    for key in ("ArrowDown", "ArrowDown", "Home", "ArrowRight"):
        page.keyboard.press(key)
    assert_explains(page, explainer, authors[2], authors[1])
    assert square(page, 2, 1).evaluate("cell => cell.matches(':focus-visible')")
    page.keyboard.press("Tab")
    assert page.evaluate("document.activeElement.id") == "first"


def test_an_asymmetric_delta_is_never_mirrored(visit, report_on, known):
    page = visit(report_on(known, delta="hoover", mfw=100))
    explainer = explainer_of(known, "hoover", mfw=100)
    for a, b in [("austen", "eliot"), ("eliot", "austen")]:
        page.select_option("#first", label=a)
        page.select_option("#second", label=b)
        assert_explains(page, explainer, a, b)


def test_without_scripts_the_nearest_pair_is_still_explained(visit, report, explainer):
    page = visit(report, java_script_enabled=False)
    apart = explainer.pairwise_distances().replace(0, np.inf)
    shown = page.locator("#pair .sides span").all_text_contents()
    assert set(shown) == set(apart.stack().idxmin())
    assert_explains(page, explainer, *shown)
    assert not page.is_visible("#first")


def test_links_open_the_evidence_and_the_map_highlights_an_author(visit, report):
    page = visit(report)
    page.click("#answer a:has-text('tract')")
    assert page.locator("details.reasons[open] summary b").all_text_contents() == ["letter", "tract"]
    page.select_option("#highlight", label="bronte")
    lit = page.locator(".map.wide use[data-author]:not(.faded)")
    assert [name.split("_")[0] for name in lit.all_text_contents()] == ["bronte"] * 4
    lit.first.hover()
    assert page.text_content("#pointed").startswith("bronte_")


@pytest.mark.parametrize("width", [360, 768, 1280])
def test_it_fits_the_screen_in_legible_type(visit, report, width):
    page = visit(report, width, 900)
    page.eval_on_selector_all("details", "folds => folds.forEach((fold) => (fold.open = true))")
    assert page.evaluate(CUT_OFF) == []
    assert page.evaluate(SMALLEST_TYPE) >= 9
    boxes = page.evaluate(LABELS)
    assert len(boxes) >= 10
    for a, b in itertools.combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_print_has_the_folded_parts_and_no_controls(visit, report):
    page = visit(report, 680)
    page.emulate_media(media="print")
    assert page.evaluate(CUT_OFF) == []
    assert not any(page.is_visible(control) for control in ("nav", "#first", "#highlight"))
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("details:not([open])").count() == 0
    assert 4 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 14


def test_names_and_tokens_stay_text(visit, report_on, tmp_path):
    random = np.random.default_rng(0)
    authors = np.repeat(AWKWARD, 3).tolist()
    texts = [name + " again" * (row % 3) for row, name in enumerate(authors)]
    tokens = [*AWKWARD, "__proto__", "null"]
    table = pd.DataFrame(random.integers(1, 200, (18, 8)), index=pd.Index(texts, name="text"), columns=tokens)
    table.to_csv(tmp_path / "table.csv")
    facts = pd.DataFrame({"file": texts, "author": authors})
    corpus = load_corpus(tmp_path / "table.csv", metadata=facts, orientation="texts")
    corpus.notes.append("A note on <b>x_a and </script>.")
    asked = [row % 3 == 0 for row in range(18)]
    known = corpus.subset(np.logical_not(asked))
    page = visit(report_on(known, unknown=corpus.subset(asked), delta="burrows"))

    explainer = ContributionExplainer("burrows").fit(known.table, known.authors)
    for a, b in itertools.pairwise(AWKWARD):
        page.select_option("#first", label=a)
        page.select_option("#second", label=b)
        assert_explains(page, explainer, a, b)
    for place in ("#answer a", "#verdicts th", ".why th", ".tree bdi", ".map.wide text", ".map.wide title"):
        assert set(AWKWARD) <= set(page.locator(place).all_text_contents()), place
    assert sorted(names(page)) == sorted(AWKWARD)
    assert "A note on <b>x_a and </script>." in page.text_content("#corpus")
    assert page.locator("script").count() == 2
    assert page.locator("b:text-matches('^x_a')").count() == 0


def test_the_english_novels_can_be_mailed(report_on, data):
    report = report_on(load_corpus(data / "refcor/English"))
    assert report.path.stat().st_size < 10_000_000
    assert len(report.rows("//*[@id='heat']")) == 25
    assert set(report.gaps) == {"attributions"}


def test_any_pair_of_the_russian_authors_can_be_chosen(visit, report_on, data):
    corpus = load_corpus(data / "sociolit/TfMatrixRU.json")
    report = report_on(corpus, delta="rank_turbulence")
    assert report.path.stat().st_size < 10_000_000
    explainer = ContributionExplainer().fit(corpus.table, corpus.authors)
    page = visit(report)
    authors = names(page)
    assert len(authors) == 89
    square(page, 88, 40).click()
    assert_explains(page, explainer, authors[88], authors[40])

    page.set_viewport_size({"width": 360, "height": 700})
    page.select_option("#first", label="Достоевский")
    page.select_option("#second", label="ТолстойЛ")
    assert_explains(page, explainer, "Достоевский", "ТолстойЛ")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.set_viewport_size({"width": 680, "height": 900})
    page.emulate_media(media="print")
    assert page.evaluate(CUT_OFF) == []
