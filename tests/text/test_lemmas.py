import pickle

import pytest

from skstylo.exceptions import SkstyloWarning
from skstylo.text import FrequencyVectorizer, TokenCounter, _russian

pytestmark = pytest.mark.filterwarnings("error::skstylo.exceptions.SkstyloWarning")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Люди шли по дорогам", {"человек": 1, "идти": 1, "по": 1, "дорога": 1}),
        ("доро\u0301гами", {"дорога": 1}),
        ("мои\u0306", {"мой": 1}),
        ("ле\u0300сом", {"лес": 1}),
        ("еще ещё", {"еще": 2}),
        ("дoмами дорóгами", {"дом": 1, "дорога": 1}),
        ("mon cher Noël, ça va, друзья", {"mon": 1, "cher": 1, "noël": 1, "ça": 1, "va": 1, "друг": 1}),
        ("copy котов", {"copy": 1, "кот": 1}),
        ("кот \U00017001 спит", {"кот": 1, "\U00017001": 1, "спать": 1}),
        ("кот\U00017001спит", {"кот\U00017001спит": 1}),
    ],
    ids=ascii,
)
def test_russian_lemmas(counted, text, expected):
    assert counted(text, lemmatize="ru") == expected


def test_editions_with_and_without_yo_count_alike():
    rows = TokenCounter(lemmatize="ru").fit_transform(["Всё о нём, чёрт", "Все о нем, черт"]).toarray()
    assert rows[0].tolist() == rows[1].tolist()


@pytest.mark.parametrize("spelling", ["еще", "ещё", "ЕЩЁ"])
def test_word_lists_match_with_either_spelling(spelling):
    texts = ["еще ещё раз два"]
    assert FrequencyVectorizer(vocabulary=[spelling], lemmatize="ru").fit_transform(texts).tolist() == [[0.5]]
    assert FrequencyVectorizer(exclude=[spelling], lemmatize="ru").fit(texts).n_tokens_ == 2


def test_a_word_list_of_inflected_forms_is_reported():
    with pytest.warns(SkstyloWarning, match="'котов'.*must hold lemmas"):
        FrequencyVectorizer(vocabulary=["котов"], lemmatize="ru").fit(["котов"])
    with pytest.warns(SkstyloWarning, match=r"Write 'кот' for 'котов'\.$"):
        FrequencyVectorizer(exclude=["котов", "её", "она", "псов"], lemmatize="ru").fit(["котов её"])


def test_lemmas_keep_the_case_if_asked(counted):
    assert counted("Коты коты КОТЫ", lemmatize="ru", lowercase=False) == {"Кот": 1, "кот": 1, "КОТ": 1}


def test_ngrams_are_made_of_lemmas(counted):
    expected = {"кот спать": 2, "спать кот": 1}
    assert counted("Коты спят, кот спит", lemmatize="ru", ngram_range=(2, 2)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("домъ въ лѣсу", "pre-1918.*--lemmatize"),
        ("дом в лeсwу", "mixed scripts.*--lemmatize"),
        ("only English here", "few or none in text 0"),
    ],
)
def test_text_that_cannot_be_lemmatized_is_counted_with_a_warning(counted, text, message):
    with pytest.warns(SkstyloWarning, match=message):
        assert sum(counted(text, lemmatize="ru").values()) == 3


def test_two_jobs_analyze_each_word_once_and_the_counter_pickles(monkeypatch):
    analyzed, analyze = [], _russian._analyze
    monkeypatch.setattr(_russian, "_known", {})
    monkeypatch.setattr(_russian, "_analyze", lambda words: analyzed.extend(words) or analyze(words))
    texts = ["Коты спят", "коты спим", "кот спит, КОТЫ"]
    counter = TokenCounter(lemmatize="ru", n_jobs=2)
    expected = [[1, 1, 0], [1, 1, 0], [2, 1, 0]]
    assert counter.fit_transform(texts).toarray().tolist() == expected
    assert pickle.loads(pickle.dumps(counter)).transform(texts).toarray().tolist() == expected
    assert sorted(analyzed) == ["кот", "коты", "спим", "спит", "спят"]


def test_a_large_vocabulary_is_shared_among_processes(monkeypatch, counted):
    monkeypatch.setattr(_russian, "_known", {})
    monkeypatch.setattr(_russian, "_WORTH_PROCESSES", 1)
    monkeypatch.setattr(_russian, "_WORDS_PER_TASK", 2)
    assert counted("коты спят в домах котов", lemmatize="ru", n_jobs=2) == {
        "кот": 2,
        "спать": 1,
        "в": 1,
        "дом": 1,
    }


def test_a_function_sees_each_normalized_word_once():
    seen = []
    counter = TokenCounter(lemmatize=lambda word: seen.append(word) or word.rstrip("s").title(), n_jobs=2)
    counter.fit(["Owls owls", "owl OWLS"])
    assert counter.transform(["owls cats"]).toarray().tolist() == [[1, 1]]
    assert counter.get_feature_names_out().tolist() == ["owl", "<unseen>"]
    assert seen == ["owls", "owl", "cats"]


@pytest.mark.parametrize("lemma", [None, "", ["owl"]])
def test_a_function_must_return_a_lemma(lemma):
    with pytest.raises(ValueError, match=r"for 'owls'\. Return the word itself"):
        TokenCounter(lemmatize=lambda word: lemma).fit(["owls"])
