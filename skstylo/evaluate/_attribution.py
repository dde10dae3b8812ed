"""Cross-validated attribution over a grid of settings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from skstylo._shared.checks import check_choice
from skstylo._shared.notes import collecting
from skstylo._shared.parallel import run_tasks
from skstylo._shared.validation import Floats, Indices, Labels, Table, check_classes, check_groups
from skstylo.attribution import author_scores, check_vote
from skstylo.delta import DeltaName, DeltaSpace, Scaling
from skstylo.evaluate._grid import (
    OneOrMany,
    Setting,
    SettingsGrid,
    count_batches,
    scaled_batches,
    settings_frame,
)
from skstylo.evaluate._scores import score_predictions
from skstylo.evaluate._splits import Split, make_splits
from skstylo.evaluate._table import CorpusTable

PROTOCOLS = ("held_out", "paper")


def evaluate_attribution(
    X: Table,
    y: Labels,
    *,
    delta: OneOrMany[DeltaName] = "rank_turbulence",
    mfw: OneOrMany[int | None] = 1000,
    alpha: OneOrMany[float] = 1 / 3,
    scaling: OneOrMany[Scaling] = "auto",
    culling: float = 0.0,
    metric_params: dict[str, Any] | None = None,
    profile: Literal["author", "text"] = "author",
    n_neighbors: int = 1,
    groups: Labels | None = None,
    cv: Any = None,
    protocol: Literal["held_out", "paper"] = "held_out",
    random_state: int | np.random.RandomState | None = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """How often each combination of settings attributes a held-out text to its author.

    Every text is attributed once, as by ``cross_val_predict`` with :class:`~skstylo.DeltaClassifier`, and the
    scores come from these pooled predictions.

    Parameters
    ----------
    X : table or list of str
        Counts or frequencies with a row for each text, or texts, whose lower-cased words are counted once.
    y : array-like of shape (n_texts,)
        The authors.
    delta, mfw, alpha, scaling : one value or a list
        As for :class:`~skstylo.DeltaClassifier`. A combination that is not defined is left out with a
        warning. An ``mfw`` of None, or beyond the vocabulary, is listed as the number of tokens there are.
    culling, profile, n_neighbors
        As for :class:`~skstylo.DeltaClassifier`.
    metric_params : dict, optional
        Each goes to the Deltas whose metric takes it.
    groups : array-like of shape (n_texts,), optional
        The work that each row is a sample of. A work is never on both sides of a split.
    cv : int, splitter or list of (train, test), optional
        By default one work is held out at a time. A number deals each author's works over that many folds.
    protocol : {"held_out", "paper"}, default="held_out"
        ``"held_out"`` learns nothing from the tested text. ``"paper"`` takes the word list and the scaling
        from the whole corpus, as Pronin and Kazartsev (2026) do; profiles still leave the tested text out.
        Their vote is ``profile="text", n_neighbors=4``.
    random_state : int or RandomState, default=0
        The seed that deals works to folds, if ``cv`` is a number.
    n_jobs : int, optional
        How many tasks run at once, under joblib. The result does not depend on it.

    Returns
    -------
    DataFrame
        A row for each setting, with the columns ``delta``, ``mfw``, ``alpha`` (NaN for a Delta without one),
        ``scaling``, ``protocol``, ``accuracy`` and ``balanced_accuracy``.

    See Also
    --------
    pooled_predictions : The prediction for each text.

    Examples
    --------
    >>> counts, authors = [[9, 1], [8, 2], [3, 7], [2, 8], [1, 9]], ["Abe", "Abe", "Abe", "Zed", "Zed"]
    >>> evaluate_attribution(counts, authors, delta="burrows", mfw=[1, 2]).round(2)
         delta  mfw  alpha   scaling  protocol  accuracy  balanced_accuracy
    0  burrows    1    NaN  centered  held_out       0.8               0.83
    1  burrows    2    NaN  centered  held_out       0.8               0.83
    """
    return score_predictions(pooled_predictions(**locals()))


def pooled_predictions(
    X: Table,
    y: Labels,
    *,
    delta: OneOrMany[DeltaName] = "rank_turbulence",
    mfw: OneOrMany[int | None] = 1000,
    alpha: OneOrMany[float] = 1 / 3,
    scaling: OneOrMany[Scaling] = "auto",
    culling: float = 0.0,
    metric_params: dict[str, Any] | None = None,
    profile: Literal["author", "text"] = "author",
    n_neighbors: int = 1,
    groups: Labels | None = None,
    cv: Any = None,
    protocol: Literal["held_out", "paper"] = "held_out",
    random_state: int | np.random.RandomState | None = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """The author to whom each text goes while it is held out, under each combination of settings.

    The parameters are those of :func:`evaluate_attribution`.

    Returns
    -------
    DataFrame
        A row for each setting and text, with the columns ``delta``, ``mfw``, ``alpha``, ``scaling``,
        ``protocol``, ``text`` (the index of ``X`` if it has one, or else the row's number), ``author`` and
        ``predicted``.

    See Also
    --------
    score_predictions, confusion_table : What can be read from the result.

    Examples
    --------
    >>> counts, authors = [[9, 1], [8, 2], [3, 7], [2, 8], [1, 9]], ["Abe", "Abe", "Abe", "Zed", "Zed"]
    >>> pooled_predictions(counts, authors, delta="burrows", mfw=2).query("author != predicted")
         delta  mfw  alpha   scaling  protocol  text author predicted
    2  burrows    2    NaN  centered  held_out     2    Abe       Zed
    """
    check_choice(protocol, "protocol", PROTOCOLS)
    grid = SettingsGrid(delta, mfw, alpha, scaling, culling, metric_params, protocol)
    table = CorpusTable(X, culling, n_jobs)
    authors, codes = check_classes(y, table.n_texts, "Evaluating attribution")
    works, labels = check_groups(groups, table.n_texts)
    labels = table.names.to_numpy() if groups is None else labels
    given = None if groups is None else pd.Index(labels.tolist()).to_numpy()[works]
    splits = make_splits(cv, authors, codes, works, labels, random_state, given)
    check_vote(profile, n_neighbors, min(len(known) for known, _ in splits))
    table.warn_of_duplicates(
        works, labels, "A text that is tested against its own copy makes the scores wrong. Keep one of each."
    )

    settings = grid.settings(table.n_tokens)
    predict = _predict_as_in_paper if protocol == "paper" else _predict_held_out
    with collecting(forward=True):
        predicted = predict(table, settings, codes, splits, _Vote(profile, n_neighbors), n_jobs)

    rows = np.tile(np.arange(table.n_texts), len(settings))
    frame = settings_frame(settings).iloc[np.repeat(np.arange(len(settings)), table.n_texts)]
    return frame.reset_index(drop=True).assign(
        protocol=protocol,
        text=table.names.to_numpy()[rows],
        author=authors[codes[rows]],
        predicted=authors[predicted.ravel()],
    )


@dataclass(frozen=True)
class _Vote:
    """How distances to the known texts or their profiles become an author."""

    profile: str
    n_neighbors: int

    def winners(self, spaces: Sequence[DeltaSpace], known: Floats, codes: Indices, tested: Floats) -> Indices:
        """The author of each tested row under each space. The spaces share their prepared rows."""
        candidates, codes = np.unique(codes, return_inverse=True)
        if self.profile == "author":
            vectors, codes = spaces[0].profiles(known, codes), np.arange(len(candidates))
        else:
            vectors = spaces[0].prepare(known)
        tested = spaces[0].prepare(tested)
        return candidates[[self.choose(space.distances(tested, vectors), codes) for space in spaces]]

    def choose(self, distances: Floats, codes: Indices) -> Indices:
        """The winner of each row of distances, whose columns are by the authors ``codes``."""
        return author_scores(distances, codes, codes.max() + 1, self.n_neighbors).argmax(axis=1)


def _predict_held_out(
    table: CorpusTable,
    settings: list[Setting],
    codes: Indices,
    splits: list[Split],
    vote: _Vote,
    n_jobs: int | None,
) -> Indices:
    """A task is a fold, which learns its word list and each scaling once for the whole grid."""
    lengths = [setting.mfw for setting in settings]
    table.frequencies([min(lengths)])  # For its warnings.
    frequencies, word_lists = table.word_lists((known for known, _ in splits), max(lengths))
    tasks = (
        (settings, vote, frequencies[known].take(words, 1), codes[known], frequencies[tested].take(words, 1))
        for (known, tested), words in zip(splits, word_lists, strict=True)
    )
    results = run_tasks(_test_fold, tasks, n_jobs=n_jobs, description="Attributing", total=len(splits))
    predicted = np.empty((len(settings), len(codes)), np.intp)
    for result, (_, tested) in zip(results, splits, strict=True):
        predicted[:, tested] = result
    return predicted


def _test_fold(
    settings: list[Setting], vote: _Vote, known: Floats, codes: Indices, tested: Floats
) -> Indices:
    predicted = np.empty((len(settings), len(tested)), np.intp)
    for batch, scaled, questioned in scaled_batches(settings, known, codes, tested):
        predicted[batch] = vote.winners([settings[i].space() for i in batch], scaled, codes, questioned)
    return predicted


def _predict_as_in_paper(
    table: CorpusTable,
    settings: list[Setting],
    codes: Indices,
    splits: list[Split],
    vote: _Vote,
    n_jobs: int | None,
) -> Indices:
    """A task is a batch of settings, whose scaled rows serve every fold."""
    batches = scaled_batches(settings, table.frequencies(setting.mfw for setting in settings))
    tasks = (({i: settings[i] for i in batch}, vote, scaled, codes, splits) for batch, scaled, _ in batches)
    predicted = np.empty((len(settings), len(codes)), np.intp)
    total = count_batches(settings)
    for batch, result in run_tasks(_test_batch, tasks, n_jobs=n_jobs, description="Attributing", total=total):
        predicted[batch] = result
    return predicted


def _test_batch(
    batch: dict[int, Setting], vote: _Vote, scaled: Floats, codes: Indices, splits: list[Split]
) -> tuple[list[int], Indices]:
    spaces = [setting.space() for setting in batch.values()]
    predicted = np.empty((len(batch), len(codes)), np.intp)
    if vote.profile == "author":
        for known, tested in splits:
            predicted[:, tested] = vote.winners(spaces, scaled[known], codes[known], scaled[tested])
        return list(batch), predicted
    vectors = spaces[0].prepare(scaled)
    hidden = np.ones((len(codes), len(codes)), bool)
    for known, tested in splits:
        hidden[np.ix_(tested, known)] = False
    for space, row in zip(spaces, predicted, strict=True):
        distances = space.distances(vectors)
        distances[hidden] = np.inf
        row[:] = vote.choose(distances, codes)
    return list(batch), predicted
