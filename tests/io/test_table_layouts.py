from pathlib import Path

import pandas as pd
import pytest

from skstylo.exceptions import InputError, SkstyloWarning
from skstylo.io import load_corpus

COUNTS = {"the": {"A_1": 50, "B_1": 60}, "and": {"A_1": 30, "B_1": 0}}


@pytest.mark.parametrize(
    "content",
    [
        "text,word,count\nA_1,the,50\nA_1,and,30\nB_1,the,60\n",
        "text, word, count\nA_1, the, 50\nA_1, and, 30\nB_1, the, 60\n",
        "play;Wort;Anzahl\nA_1;the;50\nA_1;and;30\nB_1;the;60\n",
        "term;n;document\nand;30;A_1\nthe;50;A_1\nthe;60;B_1\n",
        '"book","word","n","tf"\n"1","A_1","the",50,0.6\n"2","B_1","the",60,1\n"3","A_1","and",30,0.4\n',
        ",author,file,token,freq\n0,A,A_1.txt,the,50\n1,A,A_1.txt,and,30\n2,B,B_1.txt,the,60\n",
    ],
)
def test_a_row_for_each_pair_is_the_table_of_counts(write, content):
    corpus = load_corpus(write("t.csv", content))
    assert (corpus.table.to_dict(), list(corpus.table), corpus.authors) == (
        COUNTS,
        ["the", "and"],
        ["A", "B"],
    )


def test_pairs_keep_what_describes_a_text_and_refuse_repeats(write):
    content = "text,year,word,count\nA_1,1863,the,5\nA_1,1863,1863,1\nB_1,1891,the,6\n"
    assert list(load_corpus(write("t.csv", content)).metadata["year"]) == [1863, 1891]
    with pytest.raises(InputError, match="more than one row for 'B_1' and 'the'"):
        load_corpus(write("t.csv", content + "B_1,1891,the,2\n"))
    with pytest.raises(InputError, match="'x' in the row for 'B_1' and 'of'"):
        load_corpus(write("t.csv", content + "B_1,1891,of,x\n"))


@pytest.mark.parametrize(
    ("heading", "values"),
    [("published", [1863, 1891]), ("Pub. year", [1863, 1891]), ("length", [90_000, 80]), ("chapter", [1, 2])],
)
def test_a_number_about_the_texts_is_no_token(write, heading, values):
    content = f"text,{heading},the,and\nA_1,{values[0]},50,30\nB_1,{values[1]},60,0\n"
    corpus = load_corpus(write("t.csv", content))
    assert (corpus.table.to_dict(), list(corpus.metadata[heading])) == (COUNTS, values)


@pytest.mark.parametrize("column", [("uitgave", 1863, 1891), ("sales", 5000, 70), ("size", 5000, 70)])
def test_an_unlikely_commonest_word_is_pointed_out(write, column):
    path = write("t.csv", "text,the,and,{}\nA_1,50,30,{}\nB_1,60,0,{}\n".format(*column))
    with pytest.warns(SkstyloWarning, match=f"'{column[0]}' is counted as the commonest token"):
        load_corpus(path)
    assert load_corpus(path, labels=column[0]).table.to_dict() == COUNTS


@pytest.mark.parametrize("column", [("edition", 1863, 1891), ("avg_len", 4, 5)])
def test_a_likely_fact_beside_larger_counts_is_pointed_out(write, column):
    with pytest.warns(SkstyloWarning, match=f"counted as tokens: {column[0]}"):
        load_corpus(write("t.csv", "text,the,and,{}\nA_1,5000,30,{}\nB_1,6000,1,{}\n".format(*column)))


def test_the_rank_of_a_token_is_no_text(write):
    assert (
        load_corpus(write("t.csv", "word,rank,A_1,B_1\nthe,1,50,60\nand,2,30,0\n")).table.to_dict() == COUNTS
    )


def test_the_word_published_among_counts_is_a_word(write):
    table = load_corpus(write("t.csv", "text,the,published,date\nA_1,50,3,1\nB_1,60,0,2\n")).table
    assert list(table) == ["the", "published", "date"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("t.txt", "Type\tRank\tFreq\tRange\nthe\t1\t50\t3\nand\t2\t30\t3\n"),
        ("t.csv", "Type,POS,Headword,Rank,Freq,Range,NormFreq,NormRange\nthe,,,1,50,3,6.5,1\n"),
        ("t.tsv", "#Word Types: 2\n#Word Tokens: 80\n#Search Hits: 0\n1\t50\tthe\t\n2\t30\tand\t\n"),
        ("t.txt", "#Word Types: 2\n#Word Tokens: 80\n#Search Hits: 0\n1\t50\tthe\t\n2\t30\tand\t\n"),
        ("t.csv", "N,Word,Freq.,%,Texts,%\n1,THE,50,6.1,3,100\n2,AND,30,3.2,3,100\n"),
        ("t.csv", "corpus,novels\nsubcorpus,-\nItem,Frequency,Relative frequency\nthe,50,6.1\nand,30,3\n"),
    ],
)
def test_a_concordancers_word_list_is_called_what_it_is(write, name, content):
    with pytest.raises(InputError, match=r"list of the words of a whole corpus.*AntConc"):
        load_corpus(write(name, content))


def test_texts_and_tokens_may_be_named_like_statistics(write):
    table = load_corpus(write("t.csv", "text,the,word,rank,range\nA_1,9,1,1,2\nB_1,8,2,1,1\n")).table
    assert table.shape == (2, 4)


@pytest.mark.parametrize("delimiter", "\t,;")
@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("tokens", [['"I', "the", "of", 'no"'], ["the", '"', "of"], ['"a"b', "the"]])
def test_quotation_marks_in_an_unquoted_table_are_characters(write, delimiter, turned, tokens):
    rows = [["", "A_1", "B_1"], *([token, str(i + 1), "2"] for i, token in enumerate(tokens))]
    content = "".join(delimiter.join(row) + "\n" for row in (zip(*rows, strict=True) if turned else rows))
    table = load_corpus(write("t.csv", content)).table
    assert table.loc["A_1"].to_dict() == {token: i + 1 for i, token in enumerate(tokens)}


@pytest.mark.parametrize("delimiter", ",;\t ")
def test_r_writes_a_backslash_before_a_quotation_mark(write, delimiter):
    content = '"A_1"|"B_1"\n"the"|5.5|6.25\n"\\""|1.5|2\n"of"|3|1\n"no\\""|0.5|0\n'.replace("|", delimiter)
    table = load_corpus(write("t.csv", content)).table
    assert table.loc["A_1"].to_dict() == {"the": 0.055, '"': 0.015, "of": 0.03, 'no"': 0.005}


@pytest.mark.parametrize("name", ["counts.xls", "counts.ods"])
def test_old_and_open_workbooks_hold_counts(name):
    table = load_corpus(Path(__file__).with_name("workbooks") / name).table
    assert table.to_dict("list") == {"the": [1234, 987], "of": [20, 1001]}


def test_a_frame_or_parquet_file_holds_counts(tmp_path):
    assert load_corpus(pd.DataFrame(COUNTS)).table.to_dict() == COUNTS
    pytest.importorskip("pyarrow")
    pd.DataFrame(COUNTS).to_parquet(tmp_path / "t.parquet")
    assert load_corpus(tmp_path / "t.parquet").table.to_dict() == COUNTS


def test_the_corpus_records_that_its_table_held_percentages(write):
    stylo = load_corpus(write("t.txt", '"A_1" "B_1"\n"the" 5.5 6.25\n"of" 3 0\n'))
    shares = load_corpus(write("t.csv", "text,the,of\nA_1,0.055,0.03\n"))
    assert (stylo.percentages, stylo.subset([0]).percentages, shares.percentages) == (True, True, False)
