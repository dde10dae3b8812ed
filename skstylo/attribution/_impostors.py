"""Verification by the impostors method."""

import copy
import itertools
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from sklearn.utils import check_random_state, check_scalar

from skstylo._shared.checks import as_list, check_choice
from skstylo._shared.notes import muted
from skstylo._shared.parallel import run_tasks
from skstylo._shared.validation import (
    CountsClassifier,
    Floats,
    Labels,
    Table,
    check_candidates,
    check_table,
    sklearn_shape,
)
from skstylo.delta import BaseDelta, DeltaName, DeltaSpace, Scaling


class ImpostorsVerifier(CountsClassifier, BaseDelta):
    """Ask of each known author in turn: is this text theirs at all?

    In each round, a random share of the tokens and a random share of the other authors' texts, the impostors,
    are drawn. An author scores the share of rounds in which one of their texts is nearer than every impostor
    (Koppel and Winter, 2014). A true author wins whichever tokens are drawn. Scores need not sum to 1, and
    they mean little unless the impostors are many and like the candidate in genre and period.

    Parameters
    ----------
    delta, mfw, alpha, culling, scaling, metric_params, n_jobs
        As for :class:`~skstylo.DeltaDistance`. As in R stylo, each round standardizes its own texts
        together with the questioned one, whose author it never sees.
    n_rounds : int, default=100
    token_share : float, default=0.5
        The share of the word list that a round uses.
    impostor_share : float, default=0.5
        The share of the other authors' texts that a round uses.
    random_state : int, RandomState or None, default=0
        The rounds are drawn in ``fit``, so every questioned text meets the same ones.

    Attributes
    ----------
    classes_ : ndarray of shape (n_authors,)
    words_ : MostFrequentWords
    metric_ : Metric

    Examples
    --------
    >>> counts, authors = [[9, 1], [8, 2], [2, 8], [1, 9]], ["Abe", "Abe", "Zed", "Zed"]
    >>> ImpostorsVerifier("burrows").fit(counts, authors).author_scores([[3, 17]])
    array([[0., 1.]])
    """

    def __init__(
        self,
        delta: DeltaName = "rank_turbulence",
        *,
        mfw: int | None = 1000,
        alpha: float = 1 / 3,
        culling: float = 0.0,
        scaling: Scaling = "auto",
        metric_params: dict[str, Any] | None = None,
        n_jobs: int | None = None,
        n_rounds: int = 100,
        token_share: float = 0.5,
        impostor_share: float = 0.5,
        random_state: int | np.random.RandomState | None = 0,
    ) -> None:
        super().__init__(
            delta,
            mfw=mfw,
            alpha=alpha,
            culling=culling,
            scaling=scaling,
            metric_params=metric_params,
            n_jobs=n_jobs,
        )
        self.n_rounds = n_rounds
        self.token_share = token_share
        self.impostor_share = impostor_share
        self.random_state = random_state

    def fit(self, X: Table, y: Labels) -> Self:
        """Learn the word list from known texts ``X`` by authors ``y``."""
        check_scalar(self.n_rounds, "n_rounds", Integral, min_val=1)
        for name in ("token_share", "impostor_share"):
            if not (isinstance(share := getattr(self, name), Real) and 0 < float(share) <= 1):
                raise ValueError(f"{name} must be above 0 and at most 1; got {share!r}.")
        table = check_table(self, X, reset=True)
        self.classes_, self._codes = check_candidates(y, table.shape[0], type(self).__name__)
        self._known = self._fit_words(table)
        self._shares = self.token_share, self.impostor_share
        self._seeds = check_random_state(self.random_state).randint(2**31 - 1, size=self.n_rounds)
        return self

    def author_scores(self, X: Table, *, authors: Iterable[Any] | None = None) -> Floats:
        """The share of rounds that each author wins for each text.

        There is a column for each of ``authors``, by default all of ``classes_``. Asking about fewer is
        quicker, and does not change their scores.
        """
        table = self._checked_questions(X)
        known = self.classes_.tolist()
        authors = None if authors is None else as_list(authors)
        for author in authors or ():
            if author not in known:
                check_choice(author, "The author", list(map(str, known)))
        candidates = range(len(known)) if authors is None else [known.index(author) for author in authors]
        trial = _Trial(self._space, self._known, self._codes, self._seeds, *self._shares)
        tasks = itertools.product(self.words_.transform(table), candidates)
        total = table.shape[0] * len(candidates)
        scores = run_tasks(
            trial.score,
            tasks,
            n_jobs=self.n_jobs,
            description="Drawing impostors",
            total=total,
            prefer="processes",
        )
        return np.fromiter(scores, np.float64).reshape(table.shape[0], -1)

    def decision_function(self, X: Table) -> Floats:
        """The scores; with two authors their difference, positive for ``classes_[1]``."""
        return sklearn_shape(self.author_scores(X))

    def predict(self, X: Table) -> NDArray:
        """The author with the highest score, however low that is."""
        winners = self.author_scores(X).argmax(axis=1)
        return self.classes_[winners]


@dataclass(frozen=True)
class _Trial:
    space: DeltaSpace
    known: Floats
    codes: NDArray[np.intp]
    seeds: NDArray[np.int64]
    token_share: float
    impostor_share: float

    def score(self, questioned: Floats, author: int) -> float:
        space = copy.deepcopy(self.space)  # Each round fits it again, and threads may share this object.
        own, others = np.flatnonzero(self.codes == author), np.flatnonzero(self.codes != author)
        wins = 0
        with muted():  # A draw in which nothing varies is just lost.
            for seed in self.seeds:
                random = np.random.default_rng(seed)
                tokens = _draw(random, np.arange(len(questioned)), self.token_share)
                rows = np.concatenate([own, _draw(random, others, self.impostor_share)])
                frequencies = np.vstack([self.known[np.ix_(rows, tokens)], questioned[tokens]])
                # The questioned text counts as an author of its own, so it teaches whitening nothing.
                vectors = space.prepare(space.fit_scale(frequencies, np.append(self.codes[rows], -1)))
                distances = space.distances(vectors[-1:], vectors[:-1])[0]
                wins += distances[: len(own)].min() < distances[len(own) :].min()
        return wins / len(self.seeds)


def _draw(random: np.random.Generator, items: NDArray[np.intp], share: float) -> NDArray[np.intp]:
    # Sorted, because Eder's Delta weighs tokens by their order.
    return np.sort(random.choice(items, max(1, round(share * len(items))), replace=False))
