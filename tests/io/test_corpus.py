import hashlib
import pickle
import subprocess
import sys
import unicodedata

import numpy as np
import pandas as pd
import pytest
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.model_selection import cross_val_score, train_test_split
from sklearn.naive_bayes import MultinomialNB
from sklearn.pipeline import make_pipeline

from skstylo.exceptions import InputError, SkstyloWarning
from skstylo.io import load_corpus


@pytest.fixture
def folder(write, tmp_path):
    """A folder of files with these names and different texts."""

    def folder(*names):
        for number, name in enumerate(names):
            write(f"corpus/{name}", f"text number {number}")
        return tmp_path / "corpus"

    return folder


def tei(author):
    return (
        f"<TEI><teiHeader><titleStmt><title>T</title><author>{author}</author></titleStmt></teiHeader>"
        f"<text><body><p>by {author}</p></body></text></TEI>"
    )


def test_litter_is_not_a_text(folder):
    corpus = load_corpus(folder("a_1.txt", ".DS_Store", "._a_1.txt", "Thumbs.db", "~$a_1.docx", ".git/b.txt"))
    assert (corpus.names, corpus.notes) == (["a_1"], [])


def test_files_with_one_fault_share_a_line(write):
    for name, text in (("a_1", ""), ("a_2", ""), ("b_1", "owl")):
        folder = write(f"c/{name}.txt", text).parent
    with pytest.raises(InputError, match=r"2 files:\n.*a_1.txt, .*a_2.txt: it is empty[^\n]*\nTo go on"):
        load_corpus(folder)


def test_a_skipped_file_is_named_with_the_way_to_convert_it(folder):
    with pytest.warns(SkstyloWarning, match=r"b_1\.mobi.*Calibre"):
        corpus = load_corpus(folder("a_1.txt", "b_1.mobi", "README.md", "wordlist.txt"))
    assert corpus.names == ["a_1"]
    assert all(name in " ".join(corpus.notes) for name in ("README.md", "wordlist.txt"))


def test_unreadable_files_are_listed_together_and_can_be_skipped(folder, write):
    source = folder("a_1.txt")
    write("corpus/empty.txt", "")
    write("corpus/digits.txt", "1 2 3 …")
    with pytest.raises(InputError, match=r"(?s)digits.txt: it holds no words.*empty.txt.*--skip-unreadable"):
        load_corpus(source)
    with pytest.warns(SkstyloWarning, match="Skipped"):
        assert load_corpus(source, skip_unreadable=True).names == ["a_1"]


def test_a_missing_or_empty_source_is_named(tmp_path):
    with pytest.raises(InputError, match=r"no folder or file .*nowhere"):
        load_corpus(tmp_path / "nowhere")
    with pytest.raises(InputError, match="holds no texts"):
        load_corpus(tmp_path)


def test_the_same_text_under_two_names_is_pointed_out(write, tmp_path):
    write("a_1.txt", "An owl\nsat.")
    write("b_1.html", "<p>An owl sat.</p>")
    with pytest.warns(SkstyloWarning, match=r"same text.*a_1\.txt.*b_1\.html"):
        load_corpus(tmp_path)


def test_case_and_unicode_form_do_not_split_an_author(folder):
    names = ["Dickens_a.txt", "dickens_b.TXT", "Brontë_a.txt", unicodedata.normalize("NFD", "Brontë_b.txt")]
    corpus = load_corpus(folder(*names))
    assert corpus.names == ["Brontë_a", "Brontë_b", "Dickens_a", "dickens_b"]
    assert corpus.authors == ["Brontë", "Brontë", "Dickens", "Dickens"]


@pytest.mark.filterwarnings("ignore:The authors")
@pytest.mark.parametrize(
    ("names", "labels", "authors"),
    [
        (["Dohm,-Hedwig_Sibilla Dalmar.txt", "anon_1.txt", "x.txt"], "auto", ["Dohm,-Hedwig", "anon", None]),
        (["Lee.Two_Words.1852.txt", "St.John_Title.txt"], "auto", ["Lee", "St.John"]),
        (["Lee.One.txt"], "dots", ["Lee"]),
        (["Lee/a.txt", "Roe/a.txt"], "auto", ["Lee", "Roe"]),
        (["Lee/Bleak_Hill.txt", "Lee/The_Mill.txt", "Roe/The_Sea.txt"], "auto", ["Lee", "Lee", "Roe"]),
        (["Lee/Bleak_Hill.txt", "Roe/Open_Sea.txt"], "auto", ["Lee", "Roe"]),
        (["Lee/story_1.txt", "Lee/story_2.txt", "Roe/story_1.txt"], "auto", ["Lee", "Lee", "Roe"]),
        (["all/Lee/part_1.txt", "all/Roe/part_2.txt"], "auto", ["Lee", "Roe"]),
        (["a/Lee_1.txt", "a/Roe_1.txt", "b/Lee_2.txt", "b/Roe_2.txt"], "auto", ["Lee", "Roe", "Lee", "Roe"]),
        (["a/Lee_1.txt", "b/Lee_2.txt"], "folder", ["a", "b"]),
        (["Чехов - Дуэль.txt", "Lee – A - B.txt", "Roe — C.txt"], "auto", ["Lee", "Roe", "Чехов"]),
        (["Lee - A.txt", "Roe_B - C.txt", "Sea-Wolf.txt"], "filename", ["Lee", "Roe_B", None]),
        (["Lee - A.txt"], "underscore", [None]),
        (["Lee_1.txt"], "none", [None]),
    ],
)
def test_authors_come_from_names_or_folders(folder, names, labels, authors):
    assert load_corpus(folder(*names), labels=labels).authors == authors


def test_a_dotted_name_gives_title_and_year(folder):
    assert load_corpus(folder("Lee.Sea.1852.txt")).metadata.loc["Lee.Sea.1852"].tolist() == [
        "Lee",
        "Sea",
        1852,
    ]


def test_equal_file_names_are_told_apart(folder):
    assert load_corpus(folder("Lee/a.txt", "Roe/a.txt", "Roe/b.txt")).names == ["Lee/a", "Roe/a", "b"]


def test_a_header_names_the_author_unless_the_file_name_does(write, tmp_path):
    write("ENG1_Lee.xml", tei("Lee, Ann (1800-1870)"))
    write("Roe_Sea.xml", tei("<persName><forename>Bo</forename><surname>Roe</surname></persName>"))
    assert load_corpus(tmp_path).authors == ["Lee, Ann", "Roe"]
    assert load_corpus(tmp_path, labels="header").authors == ["Lee, Ann", "Roe, Bo"]
    write("Lee_Hill.txt", "hill")
    with pytest.warns(SkstyloWarning, match="different authors: 'Lee' and 'Lee, Ann'"):
        load_corpus(tmp_path)


@pytest.mark.parametrize(
    "table",
    [
        "file,author,year\n003.txt,Poe,1\n002.txt,Roe,1902\n001.txt,Lee,1901\n",
        "My corpus;;\n;;\nDatei;Autor;Jahr\n2;Roe;1902\n1;Lee;1901\n",
        "no\tAuthor\tfilename\tyear\n1\tRoe\t002\t1902\n2\tLee\ttexts/001.txt\t1901\n",
    ],
)
def test_metadata_is_joined_by_name(folder, write, table):
    corpus = load_corpus(folder("001.txt", "002.txt"), metadata=write("m.csv", table))
    assert corpus.authors == ["Lee", "Roe"]
    assert corpus.metadata["year"].to_dict() == {"001": 1901, "002": 1902}


def test_metadata_may_be_a_workbook_or_a_frame(folder, tmp_path):
    frame = pd.DataFrame({"author": ["Roe", "Lee"], "genre": ["play", "novel"]}, index=["b", "a"])
    frame.to_excel(tmp_path / "m.xlsx")
    for metadata in (frame, tmp_path / "m.xlsx"):
        corpus = load_corpus(folder("a.txt", "b.txt"), metadata=metadata)
        assert (corpus.authors, list(corpus.metadata["genre"])) == (["Lee", "Roe"], ["novel", "play"])


def test_a_file_with_no_row_is_named_and_has_no_author(folder, write):
    with pytest.warns(SkstyloWarning, match="no row for 1 text: x_2"):
        corpus = load_corpus(folder("x_1.txt", "x_2.txt"), metadata=write("m.csv", "file,author\nx_1,Lee\n"))
    with pytest.raises(InputError, match=r"1 text: x_2.*--metadata"):
        corpus.require_authors()
    assert corpus.subset([0]).require_authors() == ["Lee"]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("file,author\na,Lee\na.txt,Roe\n", "2 different rows for a"),
        ("a,Lee\nb,Roe\n", "row of headings"),
        ("file,author\nb,Roe\na,Lee, Ann\nc,Poe\n", "more cells"),
        ("author,year\nLee,1900\n", "none of its columns holds file names"),
    ],
)
def test_doubtful_metadata_is_refused(folder, write, table, message):
    with pytest.raises(InputError, match=f"m.csv: .*{message}"):
        load_corpus(folder("a.txt"), metadata=write("m.csv", table))


def test_texts_are_indexed_like_an_array_and_stay_on_disk(write, tmp_path):
    texts = [f"{word} " * 10_000 for word in ("ant", "bee", "cat")]
    for text in texts:
        write(f"{text[0]}_1.txt", text)
    corpus = load_corpus(tmp_path)
    assert corpus.checksums[0] == hashlib.sha256(texts[0].encode()).hexdigest()
    assert corpus.texts[-1] == texts[2]
    assert list(corpus.texts[1:]) == list(corpus.texts[np.array([False, True, True])]) == texts[1:]
    assert list(corpus.subset(np.array([2, 0])).texts) == [texts[2], texts[0]]
    assert len(pickle.dumps(train_test_split(corpus.texts)[0])) < 1000
    assert list(pickle.loads(pickle.dumps(corpus)).texts) == texts


def test_texts_serve_as_x_in_cross_validation(write, tmp_path):
    for number in range(4):
        write(f"{'ab'[number % 2]}_{number}.txt", ("owl ", "cat ")[number % 2] * (number + 1))
    corpus = load_corpus(tmp_path)
    model = make_pipeline(CountVectorizer(), MultinomialNB())
    assert cross_val_score(model, corpus.texts, corpus.authors, cv=2).tolist() == [1, 1]


def test_a_file_that_changes_after_loading_is_refused(write):
    corpus = load_corpus(write("a.txt", "owl"))
    write("a.txt", "hen")
    with pytest.raises(InputError, match="has changed"):
        corpus.texts[0]


def test_plain_text_needs_none_of_the_heavy_imports(write):
    code = (
        f"import sys, skstylo.io; skstylo.io.load_corpus({str(write('a.txt', 'owl'))!r}).texts[0];"
        "print(*{'chardet', 'lxml', 'openpyxl', 'markdown_it', 'sklearn', 'numba'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.split() == []


@pytest.mark.parametrize(("name", "offered"), [("Sea.xml", False), ("ENG1_Sea.xml", True)])
def test_file_names_are_offered_only_if_they_give_authors(write, name, offered):
    (note,) = load_corpus(write(name, tei("Lee"))).notes
    assert ("--labels filename" in note) == offered


def test_the_header_is_not_credited_with_the_authors_of_a_table(write):
    corpus = load_corpus(write("Sea.xml", tei("Lee")), metadata=write("m.csv", "file,author\nSea,Roe\n"))
    assert (corpus.authors, corpus.notes) == (["Roe"], [])
