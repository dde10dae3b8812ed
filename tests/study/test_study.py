import io
import re
import threading
import warnings
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from lxml import html
from made_up import made_up_text

from skstylo import Attributor, Corpus, DeltaDistance, SkstyloWarning, TokenCounter, load_corpus
from skstylo.evaluate import evaluate_clustering
from skstylo.explain import zeta
from skstylo.study import Cancelled, Study, watching
from skstylo.text import sample_texts


@pytest.fixture(scope="module")
def anon(tmp_path_factory):
    path = tmp_path_factory.mktemp("unknown") / "anon.txt"
    path.write_text(made_up_text("eliot", "anon", 2000) + " xyzzy" * 40, encoding="utf-8")
    return path


@pytest.fixture
def study(novels, anon):
    return Study(novels, anon)


@pytest.fixture
def calls(monkeypatch):
    """Count the calls of a method, which still does its work."""

    def watch(owner, name):
        seen, method = [], getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a, **k: seen.append(a) or method(*a, **k))
        return seen

    return watch


@pytest.mark.parametrize(
    ("command", "call"),
    [
        ("attribute K U --delta cosine", lambda s: s.attribute("cosine")),
        ("verify K U --rounds 3", lambda s: s.verify(n_rounds=3)),
        ("roll K U --window 900 --delta eder", lambda s: s.roll("eder", window=900)),
        ("explain K austen U", lambda s: s.explain("austen", "anon")),
        ("zeta K austen eliot --sample-size 300", lambda s: s.zeta("austen", "eliot", size=300)),
        ("context K upon eliot", lambda s: s.context("upon", "eliot")),
        ("cluster K U", lambda s: s.cluster()),
        ("consensus K U --mfw 50,100", lambda s: s.consensus(mfw=[50, 100])),
        ("network K U --mfw 50,100", lambda s: s.network(mfw=[50, 100])),
        ("evaluate K --mfw 10", lambda s: s.evaluate(mfw=10)),
        ("count K U --mfw 30 --sample-size 1000", lambda s: s.count(30, sample_size=1000)),
        ("distances K U", lambda s: s.distances()),
    ],
)
def test_a_method_gives_what_its_command_prints(run, study, novels, anon, command, call):
    printed = run(*({"K": novels, "U": anon}.get(word, word) for word in command.split()), "--format", "csv")
    assert printed.exit_code == 0, printed.stderr
    result = call(study)
    expected, got = (pd.read_csv(io.StringIO(s)) for s in (printed.stdout, result.table.to_csv(index=False)))
    pd.testing.assert_frame_equal(got, expected, rtol=1e-12)
    assert result.settings["command"] == command.split()[0]
    assert html.fromstring(result._repr_html_()).xpath("//th/text()")[0] == expected.columns[0]


def test_counting_the_questioned_text_too_changes_nothing_that_is_learned_from_the_corpus(study, novels):
    alone = Study(novels)
    for ask in (lambda s: s.explain("austen", "eliot", mfw=None), lambda s: s.evaluate(mfw=[20, None])):
        pd.testing.assert_frame_equal(ask(study).table, ask(alone).table)


def test_a_report_reads_each_text_once_and_later_questions_read_none(study, calls):
    read = calls(type(study.corpus.texts), "__getitem__")
    study.report(mfw=50)
    study.cluster("cosine", mfw=80)
    study.attribute("burrows")
    study.context("upon", "austen")
    texts = Counter((id(owner), row) for owner, row in read if isinstance(row, int))
    assert (len(texts), set(texts.values())) == (21, {1})


def test_a_study_opens_a_plain_file_once_to_count_it_and_then_lets_the_text_go(novels, calls):
    opened = calls(Path, "open")
    study = Study(novels)
    study.distances()
    assert Counter(path.name for path, *_ in opened if path.parent == novels) == dict.fromkeys(
        (path.name for path in novels.glob("*.txt")), 1
    )
    before = len(opened)
    assert study.corpus.texts[0] == min(novels.glob("*.txt")).read_bytes().decode()
    assert len(opened) == before + 2


def test_other_settings_count_nothing_again_and_the_same_ones_fit_nothing(study, calls):
    study.cluster(), study.attribute()
    counted, fitted = calls(TokenCounter, "fit_transform"), calls(DeltaDistance, "fit")
    copies = calls(Attributor, "with_delta")
    study.distances(), study.attribute(why=True)
    assert (fitted, copies) == ([], [])
    study.cluster("eder", mfw=70), study.attribute("cosine", mfw=70), study.explain("austen", "eliot")
    assert (counted, len(fitted), len(copies)) == ([], 1, 1)


def test_zeta_takes_the_words_that_the_study_has_read(study, calls):
    texts = {
        who: study.corpus.subset([a == who for a in study.corpus.authors]).texts for who in study.authors
    }
    expected = zeta(texts["austen"], texts["eliot"], size=300, sides=("austen", "eliot")).top(30)
    study.distances()
    read = calls(type(study.corpus.texts), "__getitem__")
    pd.testing.assert_frame_equal(study.zeta("austen", "eliot", size=300).table, expected)
    assert read == []


def test_settings_that_can_have_no_effect_are_named(study):
    with pytest.warns(SkstyloWarning, match="these are not used: protocol, cv"):
        study.evaluate(task="clustering", mfw=50, protocol="paper", cv=3)
    with pytest.warns(SkstyloWarning, match="--split .* leaves its rows"):
        load_corpus(study.count(50).table, split="speaker")
    assert study.evaluate(task="clustering", mfw=50).warnings == []


def test_a_result_can_be_changed_without_changing_the_next(study):
    first = study.distances().table
    expected = first.copy()
    first.iloc[:, 1:] = 0.0
    distances = study.cluster().distances
    distances.iloc[:, :] = 0.0
    pd.testing.assert_frame_equal(study.distances().table, expected)


def test_samples_are_named_by_work_and_number_and_counted_as_their_passages(novels):
    corpus = load_corpus(novels).subset([0, 4, 8])
    table = Study(corpus).distances("burrows", mfw=40, sample_size=1400).table
    assert table["text"].tolist() == [f"{name}_{n}" for name in corpus.names for n in (1, 2)]
    passages = TokenCounter().fit_transform(sample_texts(corpus.texts, 1400).X)
    assert table.iloc[:, 1:].to_numpy() == pytest.approx(
        DeltaDistance("burrows", mfw=40).fit_transform(passages)
    )


def test_parts_of_a_work_stay_on_one_side_of_the_test():
    # Each work has its own habits, and its "author" shares none of them.
    works = [f"w{n}" for n in range(8) for _ in range(2)]
    texts = [made_up_text(work, str(row), 1000) for row, work in enumerate(works)]
    corpus = Corpus.from_texts(texts, list("aaaabbbbccccdddd"), metadata=pd.DataFrame({"book": works}))
    apart, whole = (Study(corpus, groups=g).evaluate("cosine", mfw=100) for g in (None, "book"))
    assert apart.table["accuracy"][0] > 0.9 > 0.6 > whole.table["accuracy"][0]
    assert "16 texts in 8 works" in " ".join(whole.notes)


@pytest.mark.parametrize("stop", [None, ["the", "and"]])
def test_a_word_has_one_rate_in_explain_and_context(novels, stop):
    study = Study(novels, counter=TokenCounter(exclude=stop))
    row = study.explain("austen", "eliot", top=1).table.iloc[0]
    words = [re.findall("[a-z]+", text.lower()) for text in study.corpus.texts[:4]]
    words = [[word for word in text if word not in (stop or ())] for text in words]
    expected = 1e4 * np.mean([text.count(row["token"]) / len(text) for text in words])
    said = re.search(r"That is ([\d.,]+) per 10,000 words", study.context(row["token"], "austen").notes[-1])
    assert 1e4 * row["frequency_a"] == pytest.approx(expected)
    assert float(said[1].replace(",", "")) == pytest.approx(expected, rel=0.01)


def test_a_string_is_never_opened_as_a_file(novels, anon):
    with pytest.raises(ValueError, match="No author or text"):
        Study(novels).context("the", str(anon))


def test_a_warning_is_said_once_but_is_in_every_result_that_it_concerns(novels):
    study = Study(novels, novels / "eliot_one.txt")
    with pytest.warns(SkstyloWarning) as caught:
        results = [study.verify(n_rounds=1, mfw=mfw) for mfw in (50, 60)]
    said = [str(warning.message) for warning in caught]
    assert len(said) == len(set(said))
    assert all("eliot_one" in " ".join(result.warnings) for result in results)


def test_names_stay_text_in_a_notebook():
    texts = {f"<img src=x>{n}": made_up_text("<b>", str(n), 300) for n in range(3)}
    study = Study(Corpus.from_texts(texts, ["<b>"] * 3))
    for result in (study.distances(), study.context("the", "<b>"), study.report()):
        assert html.fromstring(result._repr_html_()).xpath("//img | //b") == []


def test_a_cancelled_call_stops_and_leaves_the_study_whole(study, novels, anon):
    cancel, steps = threading.Event(), []

    def progress(*step):
        steps.append(step)
        if len(steps) == 3:
            cancel.set()

    with pytest.raises(Cancelled), watching(progress=progress, cancel=cancel):
        study.cluster()
    assert [step[1:] for step in steps] == [(0, 21), (1, 21), (2, 21)]
    pd.testing.assert_frame_equal(study.cluster().table, Study(novels, anon).cluster().table)


def test_threads_share_a_study_and_each_hears_only_its_own_notes(study):
    filters = list(warnings.filters)

    def ask(delta):
        heard = []
        with watching(notes=heard.append):
            result = study.evaluate(delta, mfw=5000 if delta == "eder" else 50)
        return result.table["delta"][0], any(note.is_warning for note in heard), bool(result.warnings)

    with ThreadPoolExecutor(3) as pool:
        answers = list(pool.map(ask, ["burrows", "eder", "cosine"]))
    assert answers == [("burrows", False, False), ("eder", True, True), ("cosine", False, False)]
    assert warnings.filters == filters


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda s: s.cluster(mwf=100), "Did you mean 'mfw'"),
        (lambda s: s.cluster("whitened"), "cannot place the texts in question"),
        (lambda s: s.attribute(rival="elliot"), "Did you mean 'eliot'"),
        (lambda s: s.roll(text="other"), "anon"),
        (lambda s: s.distances(sample_size=0), "whole number"),
        (lambda s: Study(s.corpus).attribute(), "No text is in question"),
        (lambda s: Study(s.corpus, labels="folder"), "already read"),
    ],
)
def test_a_mistake_names_its_remedy(study, ask, words):
    with pytest.raises(ValueError, match=words):
        ask(study)


def test_describe_lists_lengths_and_opening_words():
    known = Corpus.from_texts({"Owl": "\n  The owl\nwent to sea.", "Cat": "A cat. " * 40}, ["Lear", "Eliot"])
    table = Study(known, Corpus.from_texts({"Anon": "Who knows?"})).describe().table
    assert table.to_numpy().tolist() == [
        ["Owl", "Lear", 5, "The owl went to sea."],
        ["Cat", "Eliot", 80, " ".join(["A cat."] * 12)],
        ["Anon", None, 2, "Who knows?"],
    ]


@pytest.mark.parametrize(
    "ask",
    [
        lambda s: s.consensus(mfw=[10, 20, 30]),
        lambda s: s.evaluate(mfw=[10, 20, 30]),
        lambda s: s.distances(mfw=10),
        lambda s: s.count(10),
    ],
)
def test_a_text_without_common_words_is_named_once(ask):
    texts = {f"{a}_{n}": made_up_text(a, n, 500) for a in ("austen", "eliot") for n in "123"}
    corpus = Corpus.from_texts(texts | {"eliot_3": "zzz yyy xxx"}, [name[:-2] for name in texts])
    with watching(notes=lambda note: None):
        (said,) = [each for each in ask(Study(corpus)).warnings if "hold none" in each]
    assert "style: eliot_3." in said


def test_the_parts_of_one_file_are_not_taken_for_each_other(tmp_path):
    authors = ["austen", "austen", "eliot", "eliot", "eliot"]
    chapters = [f"# Chapter {n}\n\n{made_up_text(a, str(n), 1000)}\n\n" for n, a in enumerate(authors)]
    (tmp_path / "book.md").write_text("".join(chapters), encoding="utf-8")
    book = load_corpus(tmp_path / "book.md", split="division").with_authors(authors)
    study = Study(book.subset(slice(4)), book.subset([4]))
    assert study.describe().warnings == []
    assert set(study.context("the", book.subset([3])).table["text"]) == {book.names[3]}
    assert set(study.context("the", book, limit=None).table["text"]) == set(book.names)
    with pytest.warns(SkstyloWarning, match="Also among the known texts"):
        Study(book.subset(slice(4)), book.subset([3])).describe()


def test_a_table_may_count_the_word_identify():
    table = pd.DataFrame({"the": [9, 7, 2], "identify": [1, 3, 8]}, index=["a_1", "a_2", "b_1"])
    assert Study(table).authors == ["a", "b"]


def test_one_author_to_verify_needs_no_list(study):
    assert study.verify(authors="eliot", n_rounds=2).table["author"].tolist() == ["eliot"]


def test_clustering_is_scored_on_whole_works(novels):
    corpus = load_corpus(novels)
    halves = list(zip(corpus.authors, "aabb" * 5, strict=True))
    metadata = pd.DataFrame({"work": list(map("".join, halves))}, index=corpus.names)
    study = Study(replace(corpus, metadata=metadata), groups="work")
    joined = [f"{a} {b}" for a, b in zip(corpus.texts[::2], corpus.texts[1::2], strict=True)]
    expected = evaluate_clustering(joined, corpus.authors[::2], delta="burrows", mfw=[3, 5, 8])
    found = study.evaluate("burrows", mfw=[3, 5, 8], task="clustering").table
    pd.testing.assert_frame_equal(found, expected)
    assert not found.equals(Study(corpus).evaluate("burrows", mfw=[3, 5, 8], task="clustering").table)
    assert "Parts of one work cluster together" in study.cluster().notes[-1]
