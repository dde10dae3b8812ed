"""How often each Delta names the right author, and how honest the verdicts of `attribute` are."""

import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import BaseEstimator
from sklearn.metrics import balanced_accuracy_score
from sklearn.model_selection import StratifiedKFold, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, Normalizer
from sklearn.svm import LinearSVC

from scoring.protocols import LANGUAGES, Score, held_out, passages_of, without_a_quarter
from skstylo import (
    DELTAS,
    Attributor,
    Corpus,
    DeltaClassifier,
    MostFrequentWords,
    TokenCounter,
    ZScoreTransformer,
    load_corpus,
)

BASELINE, SVM = "cosine, nearest text", "linear SVM"


def svm() -> BaseEstimator:
    """A linear SVM on the features that the whitened Delta starts from. Rows of length 1 suit it best."""
    return make_pipeline(
        FunctionTransformer(np.sqrt), ZScoreTransformer(), Normalizer(), LinearSVC(random_state=0)
    )


def predictions(known: Corpus, questioned: list[str]) -> Iterator[tuple[str, NDArray]]:
    """What each method says of the questioned texts, at 2,000 words."""
    counter = TokenCounter()
    counts, asked = counter.fit_transform(known.texts), counter.transform(questioned)
    yield (
        BASELINE,
        DeltaClassifier("cosine", mfw=2000, profile="text").fit(counts, known.authors).predict(asked),
    )
    for delta in DELTAS:
        attributor = Attributor(delta, mfw=2000).fit(known.texts, known.authors)
        yield delta, attributor.predict(questioned)
        if delta == "whitened":
            features = list(attributor.frequencies(questioned))
    answers = np.empty(len(questioned), dtype=object)
    for rows, samples, frequencies in features:
        answers[rows] = svm().fit(samples.to_numpy(), samples.index).predict(frequencies.to_numpy())
    yield SVM, answers


def closed_set(data: Path, length: int | None) -> Iterator[Score]:
    """Three folds, each holding out one novel per author: tested whole, or by its passages."""
    for language in LANGUAGES:
        corpus = load_corpus(data / "refcor" / language)
        authors = np.array(corpus.authors)
        right: dict[str, list[bool]] = {}
        for fold in range(3):
            tested = held_out(authors, fold)
            if length is None:
                questioned, truth = list(corpus.subset(tested).texts), authors[tested]
            else:
                questioned, truth = passages_of(corpus, tested, length)
            for method, answers in predictions(corpus.subset(~tested), questioned):
                right.setdefault(method, []).extend(answers == truth)
        yield from ((method, language, float(np.mean(hits))) for method, hits in right.items())


def open_set(data: Path) -> Iterator[Score]:
    """Four folds, each without a quarter of the authors and one novel of every other author."""
    for language in LANGUAGES:
        corpus = load_corpus(data / "refcor" / language)
        authors = np.array(corpus.authors)
        tables = []
        for tested in without_a_quarter(authors):
            known = corpus.subset(~tested)
            questioned, truth = passages_of(corpus, tested, 2000)
            table = Attributor().fit(known.texts, known.authors).attribute(questioned).table
            tables.append(table.assign(truth=truth, known=np.isin(truth, known.authors)))
        table = pd.concat(tables)
        for who, rows in (("known authors", table[table["known"]]), ("strangers", table[~table["known"]])):
            for verdict in ("likely", "uncertain", "none"):
                yield f"{who}: {verdict}", language, (rows["verdict"] == verdict).mean()
        likely = table[table["known"] & (table["verdict"] == "likely")]
        yield "known authors: right when likely", language, (likely["author"] == likely["truth"]).mean()


def russian(data: Path) -> Iterator[Score]:
    """Twenty folds of whole works at 1,000 words, scored by balanced accuracy on the pooled predictions."""
    corpus = load_corpus(data / "sociolit" / "TfMatrixRU.json")
    table, authors = corpus.table.to_numpy(), corpus.require_authors()
    methods = {
        BASELINE: DeltaClassifier("cosine", profile="text"),
        **{delta: DeltaClassifier(delta) for delta in DELTAS},
        SVM: make_pipeline(MostFrequentWords(), svm()),
    }
    folds = StratifiedKFold(20, shuffle=True, random_state=0)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The least populated class")  # Such an author misses some folds.
        for name, method in methods.items():
            answers = cross_val_predict(method, table, authors, cv=folds)
            yield name, "Russian", balanced_accuracy_score(authors, answers)
