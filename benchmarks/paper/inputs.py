"""Finding and reading the paper's corpora and published results."""

import json
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from skstylo import Corpus, TokenCounter, load_corpus

LANGUAGES = {"English": "EN", "German": "DE", "French": "FR"}
# Our names, and the names in the published files.
SCALINGS = {"none": "freq", "uncentered": "uncentered_zscore", "centered": "zscore"}
DELTAS = {
    "burrows": "l1",
    "quadratic": "l2",
    "cosine": "cosine",
    "jensen_shannon": "jensen_shannon",
    "rank_turbulence": "rankturbulence",
}
SETTING = ["delta", "mfw", "alpha", "scaling"]
# The lengths of word list that the paper finds best.
MIDDLE = (500, 2000)
TOLSTOY, DOSTOEVSKY = "ТолстойЛ", "Достоевский"

_PAPER = "Give a clone of github.com/DDPronin/Rank-Turbulence-Delta."


class MissingInput(Exception):
    """A part cannot run, because none of the folders holds what it reads."""


class Inputs:
    """The files in some folders, or up to two levels below them."""

    def __init__(self, folders: list[Path], n_jobs: int) -> None:
        self.folders, self.n_jobs = folders, n_jobs
        self._novels: dict[str, tuple[Any, list]] = {}

    def find(self, name: str, remedy: str = _PAPER) -> Path:
        """The first file or folder of exactly this name."""
        for folder in self.folders:
            for path in [folder.resolve(), *sorted(folder.glob("*")), *sorted(folder.glob("*/*"))]:
                if path.name != name:
                    continue
                small = path.is_file() and path.stat().st_size < 1024
                if small and path.read_bytes().startswith(b"version https://git-lfs"):
                    raise MissingInput(f"{path} is a Git LFS pointer. Run git lfs pull in that clone.")
                return path
        raise MissingInput(f"there is no {name} in {', '.join(map(str, self.folders))}. {remedy}")

    def novels(self, language: str) -> tuple[Any, list]:
        """The counts of words, with their case, in the raw novels of one language, and the authors."""
        if language not in self._novels:
            corpus = load_corpus(self.find(language, "Give a clone of github.com/cophi-wue/refcor."))
            counts = TokenCounter(lowercase=False, n_jobs=self.n_jobs).fit_transform(corpus.texts)
            self._novels[language] = counts, corpus.authors
        return self._novels[language]

    @cached_property
    def russian(self) -> Corpus:
        """The frequencies of lemmas in the Russian works."""
        return load_corpus(self.find("TfMatrixRU.json"))

    def published(self, language: str) -> pd.DataFrame:
        """Each published point of a language: its ``figure``, its setting and its ``published`` score."""
        rows = []
        for scaling, prefix in SCALINGS.items():
            by_delta = self._json(f"{prefix}_unigram_{LANGUAGES.get(language, 'RU')}.json")
            for delta, key in DELTAS.items():
                # The files hold numbers for this combination, but it is not defined.
                if (delta, scaling) == ("jensen_shannon", "centered"):
                    continue
                figure, key = (2, key) if language in LANGUAGES else (5, str((key, "balanced_accuracy")))
                alpha = 1.0 if delta == "rank_turbulence" else np.nan
                rows += [(figure, delta, int(n), alpha, scaling, v) for n, v in by_delta[key].items()]
            if language in LANGUAGES:
                by_alpha = self._json(f"{prefix}_unigram_rtd_alphas_{LANGUAGES[language]}.json")
                for text, curve in by_alpha.items():
                    rows += [
                        (3, "rank_turbulence", int(n), float(text), scaling, v) for n, v in curve.items()
                    ]
        return pd.DataFrame(rows, columns=["figure", *SETTING, "published"])

    def _json(self, name: str) -> Any:
        return json.loads(self.find(name).read_text(encoding="utf-8"))
