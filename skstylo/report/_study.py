"""Ask the library for everything that a report shows."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from skstylo._counted import Counted, warn_of_twins
from skstylo._shared.folds import automatic_folds
from skstylo._shared.notes import warn
from skstylo._shared.phrases import plural, some
from skstylo._shared.validation import Floats, on_arrays
from skstylo.attribution import Attribution
from skstylo.cluster import Tree, embed, linkage_tree
from skstylo.delta import DeltaDistance
from skstylo.evaluate import pooled_predictions, score_predictions
from skstylo.exceptions import InputError
from skstylo.explain import ContributionExplainer, why
from skstylo.io import Corpus
from skstylo.preprocessing import MostFrequentWords
from skstylo.report._counts import count, lengths, new_counter, word_list
from skstylo.report._pairs import Pairs, compare_authors
from skstylo.report._remarks import Warnings, overheard
from skstylo.report._settings import Measure, Settings
from skstylo.text._base import counts_words

_REASONS = 12
_MFW = (50, 100, 200, 500, 1000, 2000, 3000)
# Beyond this a tree cannot be read, and its page cannot be mailed.
_MOST_DRAWN = 3000


@dataclass(frozen=True)
class Text:
    """A row of the corpus, or a text in question."""

    name: str
    author: str | None
    length: int | None
    checksum: str
    questioned: bool


@dataclass(frozen=True)
class Attributed:
    """The attributions, and for each text the tokens that weigh most."""

    measure: Measure
    result: Attribution
    reasons: list[pd.DataFrame]
    sampled: bool


@dataclass(frozen=True)
class Curve:
    """A Delta's ``scores`` by mfw, and its ``predictions`` at the mfw that the report uses."""

    measure: Measure
    scores: pd.DataFrame
    predictions: pd.DataFrame

    @property
    def misses(self) -> pd.DataFrame:
        """The texts that went to the wrong author."""
        return self.predictions[self.predictions["author"] != self.predictions["predicted"]]


@dataclass
class Study:
    """The results. A section that is None has its reason in ``gaps``."""

    corpus: Corpus
    unknown: Corpus | None
    settings: Settings
    warnings: Warnings
    counts: Counted
    unknown_counts: Counted | None
    texts: list[Text]
    # What the tokens are called: "words", "lemmas" or "tokens".
    unit: str
    # The Delta of the tree and the map.
    measure: Measure
    attributed: Attributed | None = None
    tree: Tree | None = None
    points: Floats | None = None
    curves: list[Curve] | None = None
    pairs: Pairs | None = None
    map_notes: list[str] = field(default_factory=list)
    twins: list[str] = field(default_factory=list)
    gaps: dict[str, str] = field(default_factory=dict)

    @cached_property
    def labeled(self) -> list[int]:
        """The rows of the corpus that have an author."""
        return [row for row, author in enumerate(self.corpus.authors) if author is not None]

    @cached_property
    def known(self) -> Corpus:
        """The texts that have an author."""
        return self.corpus.subset(self.labeled)

    @cached_property
    def authors(self) -> list[str]:
        """The distinct authors, in alphabetical order."""
        return sorted(set(self.known.require_authors()), key=lambda name: (name.casefold(), name))

    @property
    def folds(self) -> int | None:
        """Into how many folds the accuracy's test deals the texts; None for leave-one-out."""
        return automatic_folds(len(self.labeled))


class _Gap(Exception):
    """A section cannot be made from this corpus."""


def run_study(corpus: Corpus, unknown: Corpus | None, settings: Settings) -> Study:
    """Make every section that the corpus allows."""
    if unknown is None and settings.sample_size != "auto":
        raise ValueError("--sample-size (sample_size=) applies only to texts in question. Give some.")
    said = Warnings()
    with said.during("corpus"):
        (counts, asked), params = count(corpus, unknown, settings), settings.comparing()
        texts = _texts(corpus, lengths(counts, settings), False)
        if asked is not None:
            texts += _texts(asked.corpus, lengths(asked, settings), True)
        words = word_list(counts.X, params)
        unit = _unit(counts, counts.token_names(words.columns_))
        measure = Measure(params, len(words.columns_))
        study = Study(corpus, unknown, settings, said, counts, asked, texts, unit, measure)
        _check_corpus(study)

    def attempt(section: str, make: Callable[[], Any]) -> Any:
        with said.during(section):
            try:
                return make()
            except (_Gap, ValueError) as error:
                # The settings are checked by now, so what the library refuses is a corpus that is too small.
                # An attribution, which was asked for by name, fails as `skstylo attribute` does.
                if isinstance(error, InputError) or (section == "attributions" and type(error) is not _Gap):
                    raise
                study.gaps[section] = str(error)
                return None

    study.attributed = attempt("attributions", lambda: _attribute(study))
    distances = attempt("tree", lambda: _distances(study, words))
    if distances is None:
        study.gaps["map"] = study.gaps["tree"]
    else:
        study.tree = attempt("tree", lambda: linkage_tree(distances, _distinct_names(texts)))
        with overheard() as study.map_notes:
            study.points = attempt("map", lambda: embed(distances))
    study.curves = attempt("accuracy", lambda: _curves(study))
    study.pairs = attempt("authors", lambda: _pairs(study))
    return study


def _texts(corpus: Corpus, sizes: list[int | None], questioned: bool) -> list[Text]:
    rows = zip(corpus.names, corpus.authors, sizes, corpus.checksums, strict=True)
    return [Text(name, None if questioned else author, n, key, questioned) for name, author, n, key in rows]


def _distinct_names(texts: list[Text]) -> list[str]:
    known = {text.name for text in texts if not text.questioned}
    return [text.name + " (in question)" * (text.questioned and text.name in known) for text in texts]


def _unit(counts: Counted, tokens: Any) -> str:
    if counts.counter is None:
        are_words = not any(" " in str(token) for token in tokens) and len(set(map(len, tokens))) > 3
        return "words" if are_words else "tokens"
    return "tokens" if not counts_words(counts.counter) else "lemmas" if counts.counter.lemmatize else "words"


def _check_corpus(study: Study) -> None:
    corpus, unknown = study.corpus, study.unknown
    nameless = [name for name, author in zip(corpus.names, corpus.authors, strict=True) if author is None]
    if nameless:
        warn(
            f"No author is known for {plural(len(nameless), 'text')} of the corpus: {some(nameless, 20)}. "
            "Such texts appear only in the tree and the map. Give their authors, or give them as unknown "
            "texts to have them attributed."
        )
    if unknown is not None:
        study.twins = warn_of_twins(study.known, unknown)


def _require_authors(study: Study, work: str) -> list[str]:
    if len(study.authors) < 2:
        found = f"{study.authors[0]} is the only one" if study.authors else "no text has an author"
        raise _Gap(f"{work} takes at least two known authors, and {found}.")
    return study.known.require_authors()


def _attribute(study: Study) -> Attributed:
    if study.unknown is None or study.unknown_counts is None:
        raise _Gap("No text was put in question, so nothing is attributed.")
    authors, counts, attributor = (
        _require_authors(study, "An attribution"),
        study.counts,
        study.settings.attributor(),
    )
    table = counts.rows(study.labeled)
    if counts.counter is None:
        known, questioned = table, study.unknown_counts.X
    else:
        known, questioned = study.known.texts, study.unknown.texts
        attributor.set_params(counter=new_counter(study.settings))
    attributor.fit(known, authors, names=study.known.names)
    result = attributor.attribute(questioned, names=study.unknown.names)
    explanations = why(attributor, questioned)
    measure = Measure(attributor.delta_params_, len(explanations[0].to_frame()))
    size, whitens = study.settings.sample_size, measure.space.recipe.whitening is not None
    sampled = counts.counter is not None and (whitens if size == "auto" else size is not None)
    return Attributed(measure, result, [reasons.top(_REASONS) for reasons in explanations], sampled)


def _distances(study: Study, words: MostFrequentWords) -> Floats:
    n_texts = len(study.texts)
    if n_texts < 3:
        raise _Gap(f"It takes at least three texts to see what groups with what; this report has {n_texts}.")
    if n_texts > _MOST_DRAWN:
        raise _Gap(
            f"A report draws up to {_MOST_DRAWN:,} texts, and there are {n_texts:,}. "
            "The command skstylo cluster draws any number."
        )
    tables = [counted.X for counted in (study.counts, study.unknown_counts) if counted is not None]
    frequencies = np.vstack([words.transform(table) for table in tables])
    params: dict[str, Any] = {**study.measure.params, "mfw": None, "culling": 0.0}
    return on_arrays(DeltaDistance(**params, n_jobs=study.settings.n_jobs)).fit_transform(frequencies)


def _curves(study: Study) -> list[Curve]:
    authors, table = _require_authors(study, "A test of accuracy"), study.counts.rows(study.labeled)
    settings, curves = study.settings, []
    first, second = settings.attributing(), settings.comparing()
    for params in [first] if first == second else [first, second]:
        used = len(word_list(table, params).columns_)
        most = len(word_list(table, {**params, "mfw": max(used, *_MFW)}).columns_)
        pooled = pooled_predictions(
            table,
            authors,
            **{**params, "mfw": sorted({used, *(min(mfw, most) for mfw in _MFW)})},
            groups=study.known.names,
            cv=study.folds,
            random_state=settings.random_state,
            n_jobs=settings.n_jobs,
        )
        predictions = pooled[pooled["mfw"] == used].assign(text=study.known.names)
        curves.append(Curve(Measure(params, used), score_predictions(pooled), predictions))
    return curves


def _pairs(study: Study) -> Pairs:
    authors, params = _require_authors(study, "A heat map"), study.settings.comparing()
    explainer = ContributionExplainer(**params, n_jobs=study.settings.n_jobs)
    explainer.fit(
        study.counts.rows(study.labeled), authors, study.counts.token_names, names=[""] * len(authors)
    )
    return compare_authors(explainer, authors, Measure(params, len(explainer.tokens_)))
