from concurrent.futures import ThreadPoolExecutor

import pytest
from document_files import SCANNED_PAGE, page, pdf

from skstylo.exceptions import SkstyloWarning
from skstylo.io import load_corpus

BIRDS = ["owl", "hen", "wren", "lark", "crow", "dove", "swan", "kite"]


def body(bird):
    return [f"the {bird} {verb} all day" for verb in ("sang", "flew", "slept", "ate", "sat")]


@pytest.mark.parametrize(
    "furniture",
    [
        lambda n: {"head": "A Book of Birds", "foot": f"Page {n + 1} of 8"},
        lambda n: {"head": f"{n + 11} ANN LEE" if n % 2 else f"OF THE {BIRDS[n].upper()} {n + 11}"},
        lambda n: {"head": "ANN LEE" if n % 2 else f"OF THE {BIRDS[n].upper()}", "foot": f"- {n + 1} -"},
        lambda n: {"foot": ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii"][n]},
        lambda n: {"head": "Birds" if n else None},
        lambda n: {},
    ],
)
def test_running_heads_and_page_numbers_go_and_nothing_else(write, furniture):
    book = pdf(*(page(*body(bird), **furniture(n)) for n, bird in enumerate(BIRDS)))
    lines = load_corpus(write("a.pdf", book)).texts[0].splitlines()
    assert lines == [line for bird in BIRDS for line in body(bird)]


def test_pages_that_repeat_a_refrain_keep_it(words):
    assert words("a.pdf", pdf(*[page(*body("owl") * 2, head="Birds")] * 4)) == " ".join(body("owl") * 8)


def test_a_speaker_at_the_top_of_two_pages_is_no_running_head(words):
    pages = [page("ANN" if n in (2, 4) else f"a {bird}", *body(bird)) for n, bird in enumerate(BIRDS)]
    assert words("a.pdf", pdf(*pages)).count("ANN") == 2


def test_words_are_rejoined_across_lines_and_pages(write):
    first = page(
        "a self-made man is self-", "made and beau-", "tiful in¬", "to a won-", head="Birds", foot="1"
    )
    second = page("der of Anglo-", "Saxon days", "and nights", head="Birds", foot="2")
    text = load_corpus(write("a.pdf", pdf(first, second))).texts[0]
    assert text == "a self-made man is self-made and beautiful into a wonder of Anglo-Saxon days\nand nights"


@pytest.mark.parametrize(
    "pages",
    [
        [SCANNED_PAGE],
        [SCANNED_PAGE + page(foot="Digitized by the library of the town")] * 4,
        [page(*body("owl")), SCANNED_PAGE, SCANNED_PAGE],
    ],
)
def test_a_scan_is_refused_with_advice(refused, pages):
    refused("a.pdf", pdf(*pages), "scan.*OCR")


def test_a_few_scanned_pages_are_named(words):
    with pytest.warns(SkstyloWarning, match=r"a.pdf \(page 2\)"):
        words("a.pdf", pdf(page(*body("owl")), SCANNED_PAGE, page(*body("hen"))))


def test_threads_may_read_at_once(write):
    paths = [write(f"{bird}.pdf", pdf(page(*body(bird)))) for bird in BIRDS]
    with ThreadPoolExecutor(4) as pool:
        texts = list(pool.map(lambda path: load_corpus(path).texts[0], paths))
    assert texts == ["\n".join(body(bird)) for bird in BIRDS]


def small(*lines):
    """Lines in smaller type at the foot of a page, scaled by their matrix as many programs do."""
    placed = (f"BT /F 1 Tf 9 0 0 9 72 {120 - 11 * row} Tm ({line}) Tj ET\n" for row, line in enumerate(lines))
    return "".join(placed).encode()


def test_footnotes_go_and_a_quotation_in_small_type_stays(write):
    pages = [
        page(*body("owl"), "and so on1") + small("a quoted verse", "1 See the note, which"),
        page(*body("hen")) + small("runs on here.", "* And another."),
        page(*body("wren")) + small("2 last verses"),
    ]
    corpus = load_corpus(write("a.pdf", pdf(*pages)))
    expected = [*body("owl"), "and so on1", "a quoted verse", *body("hen"), *body("wren"), "2 last verses"]
    assert corpus.texts[0].splitlines() == expected
    assert "a.pdf (9 words" in corpus.notes[1]


def test_text_outside_the_page_is_left_out(words):
    assert words("a.pdf", pdf(page("owl") + b"BT /F 11 Tf 700 300 Td (no) Tj ET")) == "owl"
