import csv
import io
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from skstylo.exceptions import InputError, SkstyloWarning
from skstylo.io import load_corpus, read_wordlist

CLEAN = pd.DataFrame({"the": [0.055, 0.0625], "of": [0.03, 0.0], "owl": [0.001, 0.02]}, index=["A_1", "B_1"])
COUNTS = pd.DataFrame({"the": [1234, 987], "of": [20, 1001]}, index=["A_1", "B_1"])


def assert_same(table, expected):
    assert (list(table.index), list(table.columns)) == (list(expected.index), list(expected.columns))
    np.testing.assert_allclose(table.to_numpy(), expected.to_numpy(), rtol=1e-14)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("t.csv", ",the,of,owl\nA_1,0.055,0.03,1e-3\nB_1,0.0625,0,0.02\n"),
        ("t.txt", '"A_1" "B_1"\n"the" 5.5 6.25\n"of" 3 0\n"owl" 0.1 2\n'),
        (
            "t.csv",
            "Häufigkeiten;;;\r\n;;;\r\nText;the;of;owl\r\nA_1;5,5;3;0,1\r\nB_1;6,25;0;2\r\n;;;\r\n".encode(
                "utf-16"
            ),
        ),
        ("t.csv", 'sep=,\nword,A_1.txt,B_1.txt\nthe,"5,5 %","6,25 %"\nof,3%,0%\nowl,"0,1%",2%\n'),
        ("t.txt", "\tthe\tof\towl\t\nA_1\t5.5\t3\t0.1\t\nB_1\t6.25\t0\t2\t\n".encode("utf-16")),
        ("t.csv", "text, the, of, owl\nA_1, 5.5, 3, 0.1\nB_1, 6.25, 0, 2\n"),
        ("t.csv", "text,the,of,owl,Total\nA_1,5.5,3,0.1,8.6\nB_1,6.25,0,2,8.25\n"),
        ("t.csv", ",Count,Word,A_1,B_1\n0,90,the,0.055,0.0625\n1,30,of,0.03,0\n2,9,owl,0.001,0.02\n"),
        ("t.json", CLEAN.T.rename_axis("Word").reset_index().to_json()),
        ("t.csv", "the,of,owl,text\n5.5,3,0.1,A_1\n6.25,0,2,B_1\n"),
        ("t.csv", "Word,Count,A_1,B_1\nthe,90,0.055,0.0625\nof,30,0.03,0\nowl,9,0.001,0.02\n"),
        ("t.json", CLEAN.to_json(orient="split")),
        ("t.json", CLEAN.rename_axis("text").reset_index().to_json(orient="records")),
    ],
    ids=range(13),
)
def test_every_spelling_of_a_table_gives_the_same_proportions(write, name, content):
    corpus = load_corpus(write(name, content))
    assert_same(corpus.table, CLEAN)
    assert corpus.authors == ["A", "B"]
    assert any("with a row for each" in note for note in corpus.notes)


@pytest.mark.parametrize("frame", [CLEAN, CLEAN.T * 100])
def test_a_workbook_may_have_a_title_and_a_margin(tmp_path, frame):
    with pd.ExcelWriter(tmp_path / "t.xlsx") as writer:
        frame.to_excel(writer, startrow=2, startcol=1)
        writer.sheets["Sheet1"]["A1"] = "Frequencies"
    assert_same(load_corpus(tmp_path / "t.xlsx").table, CLEAN)


@pytest.mark.parametrize(
    "content",
    [
        "text;the;of\nA_1;1.234;20\nB_1;987;1.001\n",
        'text,the,of\nA_1,"1,234",20\nB_1,987,"1,001"\n',
        "text;the;of\nA_1;1\u202f234;20\nB_1;987;1\u202f001\n",
        "text;the;of\nA_1;1.234,00;20,00\nB_1;987,00;1.001,00\n",
    ],
)
def test_thousands_separators_are_not_decimal_marks(write, content):
    table = load_corpus(write("t.csv", content)).table
    assert_same(table, COUNTS)
    assert set(table.dtypes) == {np.dtype("int64")}


def test_words_that_pandas_takes_for_values_are_words(write):
    tokens = ["null", "nan", "None", "NA", "true"]
    content = "word,A_1,B_1\n" + "".join(f"{token},1,2\n" for token in tokens)
    assert list(load_corpus(write("t.csv", content)).table.columns) == tokens


def test_columns_that_describe_the_texts_become_metadata(write):
    corpus = load_corpus(write("t.csv", "text,author,year,the,of\nx,Lee,1901,3,1\ny,Roe,1902,2,2\n"))
    assert (corpus.authors, list(corpus.table.columns)) == (["Lee", "Roe"], ["the", "of"])
    assert list(corpus.metadata["year"]) == [1901, 1902]


def test_a_column_of_remarks_among_the_numbers_is_pointed_out(write):
    with pytest.warns(SkstyloWarning, match="not as numbers: Remarks"):
        corpus = load_corpus(write("t.csv", "text,the,of,Remarks\nA_1,3,1,\nB_1,2,2,checked\n"))
    assert list(corpus.table.columns) == ["the", "of"]


def test_an_orientation_that_nothing_shows_must_be_given(write):
    path = write("t.csv", ",pear,fig\nplum,1,2\ndate,3,4\n")
    with pytest.raises(InputError, match="--orientation"):
        load_corpus(path)
    assert load_corpus(path, orientation="texts").names == ["plum", "date"]
    assert load_corpus(path, orientation="tokens").names == ["pear", "fig"]


def test_counts_of_frequent_tokens_only_are_pointed_out(write):
    frame = pd.DataFrame(np.arange(10, 70).reshape(2, 30), index=["A_1", "B_1"]).add_prefix("w")
    with pytest.warns(SkstyloWarning, match="only frequent tokens"):
        load_corpus(write("t.csv", frame.to_csv()))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("text,the,of\nA_1,1,\nB_1,2,3", "row 'A_1', column 'of' is empty"),
        ("text,the,of\nA_1,NA,1\nB_1,NA,3", "'NA' in row 'A_1', column 'the' is not a number"),
        ("text,the,of\nA_1,x,1\nB_1,2,3\nC_1,2,3", "'x' in row 'A_1'"),
        ("text,the,of\nA_1,x,y\nB_1,2,3\nC_1,2,3", "'x' in row 'A_1'"),
        ("text,the,of\nA_1,1,2\nB_1,2,3\nC_1,2", "row 'C_1' has 2 cells"),
        ("text,the,of\nA_1,-1.5,2\nB_1,2,3", "negative"),
        ("text,the,the\nA_1,1,2\nB_1,2,3", "same token"),
        ("text,the,of\nA_1,1,2\nA_1,2,3", "same text"),
        ("text,the,of\nA_1,0,0\nB_1,2,3", "no words in it: A_1"),
        ("text\tthe\tof\nA_1\t1.234\t20\nB_1\t2\t3", "thousands or one with three decimals"),
        ("text;the;of\nA_1;1.5;2,5\nB_1;2;3", "mixes decimal points"),
        ("text,the,of\nA_1,550.5,200\nB_1,2,3", "too much for percentages"),
        ("text,A_1,B_1\nA_1,0,1.5\nB_1,1.5,0", "table of distances"),
        ("file,author\na.txt,Lee\nb.txt,Roe", "--metadata"),
        ("the,of\n1,2\n3,4", "first column holds numbers"),
        ("A_1,1,2\nB_1,2,3\nC_1,4,5", "first row holds numbers"),
    ],
)
def test_a_doubtful_table_is_refused_with_the_place(write, content, message):
    with pytest.raises(InputError, match=f"t.csv: .*{message}"):
        load_corpus(write("t.csv", content))


def test_a_table_has_no_texts(write):
    with pytest.raises(InputError, match="no texts"):
        _ = load_corpus(write("t.csv", CLEAN.to_csv())).texts


def test_a_token_is_not_taken_for_the_heading_of_a_column_of_texts(write):
    table = load_corpus(write("t.csv", ",Lee_1\nthe,9\ntext,1\nof the,2\n")).table
    assert table.to_dict("list") == {"the": [9], "text": [1], "of the": [2]}


def test_several_tables_are_stacked_by_token(write):
    first, second = write("a.csv", "text,the,of\nA_1,2,1\n"), write("b.csv", "text,owl,the\nB_1,1,3\n")
    assert load_corpus([first, second]).table.to_dict("list") == {"the": [2, 3], "of": [1, 0], "owl": [0, 1]}
    with pytest.raises(InputError, match="cut to a word list"):
        load_corpus([first, write("c.csv", "text,the\nC_1,0.25\n")])


@st.composite
def tables(draw):
    """A table, and its text as some spreadsheet would save it."""
    word = st.sampled_from(
        ["null", "NA", "true", "text", "don't", "a b", "é", "кот", "a,b", 'x"y', "nan", "e"]
    )
    tokens = ["the", *draw(st.lists(word, min_size=1, max_size=5, unique=True))]
    names = [f"{author}_1" for author in ("Lee", "Roe, Bo", "Гоголь")[: draw(st.integers(1, 3))]]
    row = st.lists(st.integers(1, 900), min_size=len(tokens), max_size=len(tokens))
    counts = pd.DataFrame([draw(row) for _ in names], index=names, columns=tokens)
    scale = draw(st.sampled_from([None, 1, 100]))
    expected = counts.div(counts.sum(axis=1) + 0.7, axis=0) if scale else counts
    written = expected * (scale or 1)
    written = written.T if draw(st.booleans()) else written
    delimiter, decimal = draw(st.sampled_from([",.", ";,", "\t.", "\t,", ",,", ";."]))
    stream = io.StringIO()
    writer = csv.writer(
        stream, delimiter=delimiter, quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    )
    writer.writerows([["Word table"], []] if draw(st.booleans()) else [])
    writer.writerow(["", *written.columns])
    for label, values in zip(written.index, written.to_numpy().tolist(), strict=True):
        writer.writerow([label, *(repr(value).replace(".", decimal) for value in values)])
    return expected, stream.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"])))


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("generated")


@settings(max_examples=200)
@given(table=tables())
def test_a_generated_table_is_read_right(scratch, table):
    (scratch / "t.csv").write_bytes(table[1])
    assert_same(load_corpus(scratch / "t.csv").table, table[0])


@settings(max_examples=150)
@given(table=tables(), suffix=st.sampled_from(["csv", "json", "xlsx", "txt"]), data=st.data())
def test_a_damaged_table_gives_a_sound_table_or_our_error(scratch, table, suffix, data):
    frame, content = table
    if suffix == "xlsx":
        frame.to_excel(stream := io.BytesIO())
        content = stream.getvalue()
    elif suffix != "csv":
        content = (frame.to_json() if suffix == "json" else frame.to_csv(sep=" ", index_label=False)).encode()
    start = data.draw(st.integers(0, len(content)))
    junk = data.draw(
        st.binary(max_size=3) | st.sampled_from([b'"', b"\n", b",", b"[", b"{}", b"-", b"1e999"])
    )
    path = scratch / f"t.{suffix}"
    path.write_bytes(content[:start] + junk + content[start + data.draw(st.sampled_from([0, 1, 5, 10**6])) :])
    (scratch / "a.txt").write_text("owl")
    for read in (load_corpus, read_wordlist, lambda path: load_corpus(scratch / "a.txt", metadata=path)):
        try:
            with warnings.catch_warnings(action="ignore", category=SkstyloWarning):
                result = read(path)
        except InputError as error:
            result = str(error)
            assert path.name in result
        if (found := getattr(result, "table", None)) is not None:
            assert found.index.is_unique
            assert found.columns.is_unique
            assert (np.isfinite(found.to_numpy()) & (found.to_numpy() >= 0)).all()
