"""The identifier on passages of unseen novels: its accuracy, its probabilities, and another edition."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import regex
from numpy.typing import NDArray

from scoring.baseline import NAME, CharacterSVM
from scoring.protocols import LANGUAGES, Score, held_out, passages_of, without_a_quarter
from skstylo import Attributor, AuthorIdentifier, Corpus, load_corpus

_QUOTES = regex.compile(r"""["“”„«»]|(?<!\p{L})['‘’]|['‘’](?!\p{L})""")
_DRAWS = 6


def _novels(data: Path, languages: tuple[str, ...]) -> Iterator[tuple[str, Corpus, NDArray]]:
    for language in languages:
        corpus = load_corpus(data / "refcor" / language)
        yield language, corpus, np.array(corpus.authors)


def lengths(data: Path, baseline: bool, languages: tuple[str, ...] = LANGUAGES) -> Iterator[Score]:
    """Three folds, each holding out one novel per author. One model answers for every length."""
    for language, corpus, authors in _novels(data, languages):
        right: dict[str, list[bool]] = {}
        for fold in range(3):
            tested = held_out(authors, fold)
            known = list(corpus.subset(~tested).texts), authors[~tested].tolist()
            models = {"identify": AuthorIdentifier(calibrate=False, n_jobs=-1).fit(*known)}
            models |= {NAME: CharacterSVM(*known)} if baseline else {}
            for length in (2000, 1000, 500):
                asked, truth = passages_of(corpus, tested, length)
                for method, model in models.items():
                    right.setdefault(f"{length:,} words, {method}", []).extend(model.predict(asked) == truth)
        yield from ((row, language, float(np.mean(hits))) for row, hits in right.items())


def open_set(data: Path, n_authors: int | None, languages: tuple[str, ...] = LANGUAGES) -> Iterator[Score]:
    """Verdicts on 2,000-word passages: without a quarter of the authors, or with only some of them known."""
    for language, corpus, authors in _novels(data, languages):
        tables = []
        for known, tested in _open_folds(authors, n_authors):
            asked, truth = passages_of(corpus, tested, 2000)
            model = AuthorIdentifier(n_jobs=-1).fit(corpus.subset(known).texts, authors[known])
            table = model.identify(asked).table
            tables.append(table.assign(right=table["author"] == truth, known=np.isin(truth, authors[known])))
        table = pd.concat(tables)
        for who, rows in (("known authors", table[table["known"]]), ("strangers", table[~table["known"]])):
            for verdict in ("likely", "none"):
                yield f"{who}: {verdict}", language, (rows["verdict"] == verdict).mean()
        likely = table[table["known"] & (table["verdict"] == "likely")]
        yield "known authors: right when likely", language, likely["right"].mean()
        yield "calibration error", language, calibration_error(table, model.outside)


def _open_folds(authors: NDArray, n_authors: int | None) -> Iterator[tuple[NDArray, NDArray]]:
    if n_authors is None:
        yield from ((~tested, tested) for tested in without_a_quarter(authors))
        return
    for draw in range(_DRAWS):
        chosen = np.isin(authors, np.random.default_rng(draw).permutation(np.unique(authors))[:n_authors])
        tested = held_out(authors, draw % 3)
        yield chosen & ~tested, tested


def calibration_error(table: pd.DataFrame, outside: float) -> float:
    """The mean gap between probability and accuracy in ten bins, with strangers weighed by the prior."""
    known = table["known"].to_numpy()
    weights = np.where(known, (1 - outside) / known.sum(), outside / (~known).sum())
    probabilities = table["probability"].to_numpy()
    gaps = np.bincount(
        (10 * probabilities).astype(int), weights * (probabilities - table["right"].to_numpy())
    )
    return float(np.abs(gaps).sum())


def old_spelling(text: str) -> str:
    """With u for v, and without quotation marks."""
    return _QUOTES.sub("", text.replace("v", "u").replace("V", "U"))


def editions(data: Path, baseline: bool) -> Iterator[Score]:
    """Every other English author is known in the old spelling, and each is asked about in the other one."""
    ((_, corpus, authors),) = _novels(data, ("English",))
    old = set(np.unique(authors)[::2])
    right: dict[str, list[bool]] = {}
    for fold in range(3):
        tested = held_out(authors, fold)
        pairs = zip(corpus.subset(~tested).texts, authors[~tested], strict=True)
        known = [old_spelling(text) if author in old else text for text, author in pairs]
        passages, truth = passages_of(corpus, tested, 1000)
        asked = [
            text if author in old else old_spelling(text)
            for text, author in zip(passages, truth, strict=True)
        ]
        models = {"identify": AuthorIdentifier(calibrate=False, n_jobs=-1).fit(known, authors[~tested])}
        if baseline:
            models["whitened Delta"] = Attributor(n_jobs=-1).fit(known, authors[~tested])
        for method, model in models.items():
            right.setdefault(method, []).extend(model.predict(asked) == truth)
    yield from ((method, "English", float(np.mean(hits))) for method, hits in right.items())


def latin(data: Path) -> pd.DataFrame:
    """The questioned poems of hard/latin. The books of each epic are taken as works, and then as one."""
    known, asked = (load_corpus(data / "hard" / "latin" / part) for part in ("known", "unknown"))
    works = {"books": None, "poems": [name.partition(".part")[0] for name in known.names]}
    tables = {
        unit: AuthorIdentifier("words")
        .fit(known.texts, known.authors, groups)
        .identify(asked.texts, asked.names)
        .table
        for unit, groups in works.items()
    }
    return pd.concat(tables, names=["works"]).droplevel(1)
