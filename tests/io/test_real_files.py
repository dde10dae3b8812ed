from collections import Counter

import numpy as np
import pandas as pd
import pytest
import regex

from skstylo.io import format_table, load_corpus, read_wordlist

pytestmark = pytest.mark.filterwarnings("ignore::skstylo.exceptions.SkstyloWarning")


def counts(text):
    return Counter(regex.findall(r"\p{L}[\p{L}\p{M}]*", text))


@pytest.mark.parametrize(
    ("name", "front_matter"),
    [("encodings/{}.koi8r.txt", ""), ("fb2/{}.fb2", "Шинель"), ("docx/{}.docx", "Шинель Гоголь")],
)
def test_one_story_in_several_formats_differs_only_in_its_title(data, name, front_matter):
    clean = (data / "formats/encodings/Гоголь_Шинель.utf8.txt").read_text("utf-8")
    found = load_corpus(data / "formats" / name.format("Гоголь_Шинель")).texts[0]
    assert counts(found) == counts(clean) + counts(front_matter)


def test_gutenberg_text_and_html_give_the_same_words(data):
    text, page = load_corpus([data / "formats/gutenberg/84-0.txt", data / "formats/html/84-h.htm"]).texts
    assert counts(text) == counts(page)


@pytest.mark.parametrize("name", ["gutenberg/84-0.txt", "gutenberg/frank10.txt", "epub/pg1342.epub"])
def test_no_license_is_left(data, name):
    text = load_corpus(data / "formats" / name).texts[0]
    assert text.lower().startswith(("frankenstein", "pride and prejudice"))
    assert not regex.search(r"(?i)e-?text|e-?book|copyright", text)


@pytest.mark.parametrize(
    "folder", ["refcor/English", "refcor/French", "refcor/German", "russian", "federalist"]
)
def test_plain_texts_come_through_unchanged(data, folder):
    corpus = load_corpus(data / folder)
    files = sorted((data / folder).glob("*.txt"), key=lambda path: path.stem)
    assert all(note.startswith(("The authors come from names", "Several texts are")) for note in corpus.notes)
    assert all(text == path.read_text("utf-8-sig") for text, path in zip(corpus.texts, files, strict=True))


def test_eltec_novels_join_their_metadata_table(data):
    folder = data / "formats/tei"
    corpus = load_corpus(sorted(folder.glob("*Wells.xml")), metadata=folder / "ELTeC-eng_metadata.tsv")
    assert corpus.authors == ["Wells, Herbert George"] * 2
    assert list(corpus.metadata["year"]) == [1895, 1909]


def test_stylos_files_are_read_and_written_alike(data):
    path = data / "stylo/run/table_with_frequencies.txt"
    expected = pd.read_csv(path, sep=" ", keep_default_na=False).T
    table = load_corpus(path).table
    assert (
        list(table.columns) == list(expected.columns) == read_wordlist(path.with_name("wordlist.txt"))[:200]
    )
    np.testing.assert_allclose(table * 100, expected, rtol=1e-12)
    written = format_table(table.reset_index(names="text"), "stylo")
    assert written.splitlines()[0] == path.read_text().splitlines()[0]
