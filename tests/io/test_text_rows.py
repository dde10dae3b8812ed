import csv
import hashlib
import json
import sys
from pathlib import Path

import pandas as pd
import pytest

from skstylo.exceptions import InputError, SkstyloWarning
from skstylo.io import load_corpus

TEXTS = ["we went to the sea", "it is what it is"]
POSTS = pd.DataFrame({"author": ["Ann", "Bob"], "text": TEXTS, "likes": [3, 5], "shares": [1, 7]})
RECORDS = POSTS.to_dict("records")
WORKBOOKS = Path(__file__).with_name("workbooks")  # Saved by LibreOffice.


def assert_posts(corpus):
    assert (list(corpus.texts), corpus.authors, corpus.table) == (TEXTS, ["Ann", "Bob"], None)
    assert corpus.metadata[["likes", "shares"]].to_dict("list") == {"likes": [3, 5], "shares": [1, 7]}
    assert any("column 'text'" in note and "authors from 'author'" in note for note in corpus.notes)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("t.csv", POSTS.to_csv(index=False)),
        ("t.csv", POSTS.to_csv()),
        ("t.csv", POSTS.to_csv(index_label=False, quoting=csv.QUOTE_NONNUMERIC)),
        ("t.csv", ("Our posts;;;\r\n;;;\r\n" + POSTS.to_csv(sep=";", index=False)).encode("utf-16")),
        ("t.tsv", POSTS.to_csv(sep="\t", index=False)),
        ("t.jsonl", POSTS.to_json(orient="records", lines=True)),
        ("t.json", POSTS.to_json(orient="records", lines=True)),
        ("t.ndjson", "\ufeff" + "\r\n\r\n".join(map(json.dumps, RECORDS))),
        ("t.jsonl", json.dumps(RECORDS)),
        ("t.json", json.dumps({"version": 1, "posts": RECORDS}, indent=2)),
        ("t.json", json.dumps(POSTS.to_dict("list"))),
        ("t.jsonl", "\n".join(map(json.dumps, [list(POSTS), None, *POSTS.to_numpy().tolist()]))),
        *(("t.json", POSTS.to_json(orient=o)) for o in ("records", "columns", "index", "split", "table")),
    ],
    ids=range(17),
)
def test_a_text_in_each_row_is_a_corpus_of_texts(write, name, content):
    assert_posts(load_corpus(write(name, content)))


def test_workbooks_hold_texts(tmp_path):
    POSTS.to_excel(tmp_path / "t.xlsx", startrow=1, startcol=1)
    for path in (tmp_path / "t.xlsx", WORKBOOKS / "posts.xls", WORKBOOKS / "posts.ods"):
        assert_posts(load_corpus(path))


def test_frames_hold_texts():
    assert_posts(load_corpus(POSTS))
    assert load_corpus(POSTS.set_axis(["sea", "is"])).names == ["sea", "is"]
    assert_posts(load_corpus(pytest.importorskip("polars").DataFrame(POSTS.to_dict("list"))))


def test_parquet_holds_texts_and_its_lists_are_left_out(tmp_path):
    pytest.importorskip("pyarrow")
    frame = POSTS.assign(vector=[[1.0], [2.0]], place=[{"city": "Rye"}, None]).set_axis(["sea", "is"])
    frame.astype({"author": "category"}).to_parquet(tmp_path / "t.parquet", row_group_size=1)
    assert_posts(corpus := load_corpus(tmp_path / "t.parquet"))
    assert corpus.metadata["place.city"].dropna().to_dict() == {"sea": "Rye"}
    assert any("hold lists: vector" in note for note in corpus.notes)
    delta = {"use_dictionary": False, "column_encoding": {"text": "DELTA_BYTE_ARRAY"}}
    POSTS.to_parquet(tmp_path / "t.parquet", compression="zstd", **delta)
    assert_posts(load_corpus(tmp_path / "t.parquet"))


def test_parquet_without_pyarrow_names_the_extra(write, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(InputError, match=r"t\.parquet.*\[parquet\]"):
        load_corpus(write("t.parquet", b"PAR1PAR1"))


@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_cell_holds_a_novel_with_its_quotes_and_lines(write, delimiter):
    texts = ['"No," she said;\n\n\tand left.\n' * 10_000, "one, two\nthree, four", 'C:\\dir\\ "x" it\'s']
    content = pd.DataFrame({"author": list("ABC"), "text": texts}).to_csv(sep=delimiter, index=False)
    limit = csv.field_size_limit()
    assert list(load_corpus(write("t.csv", content.replace("\n", "\r\n"))).texts) == texts
    assert csv.field_size_limit() == limit


@pytest.mark.parametrize(
    ("content", "texts"),
    [
        ('author,text\nAnn,"so far\nwell, then"\n', ["so far\nwell, then"]),
        ('author\ttext\nAnn\t"so far\n\tand then"\n', ["so far\n\tand then"]),
        ('author\ttext\nAnn\t"No," she said\nBob\tso "be" it\n', ['"No," she said', 'so "be" it']),
        ('author\ttext\nAnn\t"I went\nBob\tand said no"\n', ['"I went', 'and said no"']),
        ('"author","text"\n"Ann","she said \\"no\\", twice"\n', ['she said "no", twice']),
        ("text\nwell, it is; or not\nand, so; on\n", ["well, it is; or not", "and, so; on"]),
        ("作者,正文,likes\n甲,满纸荒唐言一把辛酸泪,1\n", ["满纸荒唐言一把辛酸泪"]),
        ("title,body,who\nThe Old Man of the Sea,we went to the sea,Ann\n", ["we went to the sea"]),
        ("author,text,likes,retweet_count\nAnn,WE WENT DOWN THERE,3,1\n", ["WE WENT DOWN THERE"]),
        ("author,description,price\nAnn,we went to the sea,3\n", ["we went to the sea"]),
        ("author,Brief\nAnn,wir gingen an die See\n", ["wir gingen an die See"]),
        ("author,text,the\nAnn," + "we went " * 20 + ",1\n", ["we went " * 20]),
    ],
    ids=range(12),
)
def test_the_texts_are_found_and_kept_whole(write, content, texts):
    assert list(load_corpus(write("t.csv", content)).texts) == texts


@pytest.mark.parametrize(
    "content",
    [
        "text,author,the,of\nThe mill on the floss,Eliot,3,1\nFar from the crowd,Hardy,2,2\n",
        "text,author,upon,whilst\nThe Mill on the Floss,Eliot,3,1\nFar from the Crowd,Hardy,2,2\n",
        "token,A_1,B_1\none of the best,3,1\nat the end of,2,2\n",
        ",A_1,B_1\none of the best,3,1\nat the end of,2,2\nin front of the,1,1\nas well as the,1,2\n",
    ],
)
def test_titles_and_ngrams_beside_counts_are_no_texts(write, content):
    assert load_corpus(write("t.csv", content)).table is not None


def test_columns_can_be_named():
    frame = POSTS.assign(Reply=["yes", "no"], who=["Cy", "Di"])
    corpus = load_corpus(frame, text_column="reply", labels="who")
    assert (list(corpus.texts), corpus.authors) == (["yes", "no"], ["Cy", "Di"])
    with pytest.raises(InputError, match=r"no column 'body'.*--text-column.*author, text, likes"):
        load_corpus(frame, text_column="body")


def test_a_second_column_of_texts_is_pointed_out():
    with pytest.warns(SkstyloWarning, match="could also be in 'clean_text'; took 'text'"):
        load_corpus(POSTS.assign(clean_text=["we went to sea", "it is what is"]))


def test_nested_objects_give_columns(write):
    lines = [json.dumps({"id": 7 + i, "full_text": t, "user": {"name": "Ann"}}) for i, t in enumerate(TEXTS)]
    corpus = load_corpus(write("t.jsonl", "\n".join(lines)))
    assert (corpus.names, corpus.authors) == (["7", "8"], ["Ann", "Ann"])


@pytest.mark.parametrize(
    "author", [{"author": ["Ann"]}, {"meta": {"author": "Ann"}}, {"user": {"name": "Ann"}}]
)
def test_an_author_may_be_nested_in_a_frame(author):
    assert load_corpus(pd.DataFrame([{"text": text, **author} for text in TEXTS])).authors == ["Ann", "Ann"]


def test_json_may_list_the_texts_of_each_author(write):
    corpus = load_corpus(write("t.json", json.dumps({"Ann": TEXTS[:1], "Bob": TEXTS[1:]})))
    assert (list(corpus.texts), corpus.authors) == (TEXTS, ["Ann", "Bob"])


def test_file_names_in_a_column_give_names_and_authors():
    corpus = load_corpus(pd.DataFrame({"doc_id": ["x_1", "x_2"], "text": TEXTS}))
    assert (corpus.names, corpus.authors) == (["x_1", "x_2"], [None, None])
    corpus = load_corpus(pd.DataFrame({"file": ["Ann_Sea.txt", "Bob_Is.txt"], "text": TEXTS}))
    assert (corpus.names, corpus.authors) == (["Ann_Sea", "Bob_Is"], ["Ann", "Bob"])


def test_questioned_rows_need_no_author_and_join_files(write):
    known, asked = write("known/Ann_Sea.txt", "the sea"), write("q.csv", "text\nwho wrote this\nor that\n")
    corpus = load_corpus([asked, known.parent])
    assert (corpus.names, corpus.authors) == (["q_1", "q_2", "Ann_Sea"], [None, None, "Ann"])
    assert list(corpus.texts) == ["who wrote this", "or that", "the sea"]
    assert corpus.checksums[1] == hashlib.sha256(b"or that").hexdigest()


def test_empty_rows_and_copies_are_named(write):
    content = "author,text\nAnn,we went out\nBob,\nCy,NA\nDi,we went  out\n"
    with pytest.warns(SkstyloWarning) as said:
        assert load_corpus(write("t.csv", content)).authors == ["Ann", "Di"]
    assert "2 rows with no words: 2, 3" in str(said[0].message)
    assert "t_1 and t_4" in str(said[1].message)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("t.csv", "author,text\nAnn,we went out\nBob,well, it is\nCy,so it is\n", "row 2 has 3 cells"),
        ("t.csv", "Ann,we went to the sea\nBob,it is what it is\n", "row of headings"),
        ("t.csv", 'author,text\nAnn,"we went, too"\nBob,"it is, or', "quotation mark is unmatched"),
        ("t.csv", "author,text,likes\nAnn,hello,1\nBob,thanks,2\n", "facts about texts.*--text-column"),
        ("t.tsv", "Ann\twe went\nAnn\tand so it goes on and on\n", "row of headings"),
        ("t.csv", "text,text\nwe went out,it is so\n", "more than one column named 'text'"),
        ("t.jsonl", '{"text": "we went"}\n{"text": "it is"}\n{"text": ', "line 3"),
        ("t.xls", "<html><table></table></html>", "web page"),
    ],
)
def test_a_doubtful_table_of_texts_is_refused(write, name, content, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        load_corpus(write(name, content))
