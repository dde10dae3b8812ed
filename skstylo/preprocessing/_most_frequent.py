"""Choosing the word list, and turning counts into relative frequencies."""

from collections.abc import Iterator
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin
from sklearn.utils import Tags, gen_batches
from sklearn.utils.validation import check_is_fitted

from skstylo._shared.notes import warn, warn_of_rows
from skstylo._shared.tables import column_statistics, holds_counts, relative_frequencies, row_sums
from skstylo._shared.unseen import UnseenCheck
from skstylo._shared.validation import Floats, Labels, Table, check_table, stored_values
from skstylo._shared.wordlist import check_wordlist_params, most_frequent, survives

# The lengths of runs of neighboring columns.
_SHORT, _RUN, _LONG = 4, 15, 40


class MostFrequentWords(OneToOneFeatureMixin, TransformerMixin, BaseEstimator):
    """Keep the most frequent tokens, as relative frequencies.

    Columns that occur in no training row, or in less than the share ``culling`` of them, go first. Then a
    table of whole numbers is taken as counts: the ``mfw`` columns with the largest totals are kept, largest
    first and ties by position, and each row is divided by its full sum. Any other table is taken as
    frequencies whose columns are already a word list: its first ``mfw`` columns are kept unchanged.

    Parameters
    ----------
    mfw : int or None, default=1000
        How many tokens to keep. None, or more than there are, keeps all.
    culling : float, default=0.0
        The least share of the training texts, from 0 to 1, in which a token must occur.

    Attributes
    ----------
    columns_ : ndarray of shape (n_kept,)
        The positions of the kept columns, in output order.
    from_counts_ : bool
        Whether the training table held counts.

    Examples
    --------
    >>> MostFrequentWords(mfw=2).fit_transform([[1, 6, 3], [1, 2, 2]])
    array([[0.6, 0.3],
           [0.4, 0.4]])
    """

    def __init__(self, mfw: int | None = 1000, *, culling: float = 0.0) -> None:
        self.mfw = mfw
        self.culling = culling

    def fit(self, X: Table, y: Labels | None = None) -> Self:
        """Choose the word list from counts or frequencies, one row per text."""
        check_wordlist_params(self.mfw, self.culling)
        X = check_table(self, X, reset=True)
        self.from_counts_ = holds_counts(X)
        totals, text_counts = column_statistics(X)
        if self.from_counts_:
            self._text_lengths(X)  # It refuses an empty text.
            self.columns_ = most_frequent(totals, text_counts, X.shape[0], self.mfw, self.culling)
            self._unseen = UnseenCheck(X)
        else:
            surviving = np.flatnonzero(survives(text_counts, X.shape[0], self.culling))
            self.columns_, self._fullest = surviving[: self.mfw], row_sums(X).max()
            _warn_if_out_of_order(totals[surviving], text_counts[surviving] / X.shape[0], len(self.columns_))
        return self

    def transform(self, X: Table) -> Floats:
        """The relative frequencies of the kept tokens, as a dense table."""
        check_is_fitted(self)
        X = check_table(self, X, reset=False)
        return next(self.frequencies_in_chunks(X, X.shape[0]))

    def frequencies_in_chunks(self, X: Table, n_rows: int, *, name_blanks: bool = True) -> Iterator[Floats]:
        """What ``transform`` gives for a checked table, ``n_rows`` at a time."""
        lengths, blank = self._text_lengths(X), []
        if self.from_counts_:
            self._unseen.warn(lengths)
        for rows in gen_batches(X.shape[0], n_rows):
            out = relative_frequencies(X if n_rows >= X.shape[0] else X[rows], self.columns_, lengths[rows])
            blank += (rows.start + np.flatnonzero(~out.any(axis=1))).tolist()
            if blank and name_blanks and rows.stop == X.shape[0]:
                warn_of_rows(
                    f"{len(blank)} of the texts hold none of the {out.shape[1]} most frequent tokens, so "
                    "their distances say nothing of style: {}. Check that they are not empty or in another "
                    "language.",
                    blank,
                    X.shape[0],
                )
            yield out

    def _text_lengths(self, X: Table) -> Floats:
        """What each row of a checked table is divided by."""
        # A table of zeros could be of either kind.
        if holds_counts(X) != self.from_counts_ and stored_values(X).any():
            fitted, given = ("counts", "frequencies") if self.from_counts_ else ("frequencies", "counts")
            raise ValueError(
                f"The word list was fitted on {fitted}, but this table holds {given} (whole numbers are "
                f"taken as counts). Pass {fitted} both times."
            )
        lengths = row_sums(X)
        if not self.from_counts_:
            _check_same_unit(self._fullest, lengths.max())
            return np.ones(X.shape[0])
        if not lengths.all():
            raise ValueError(
                f"Row {lengths.argmin()} counts no tokens, and an empty text has no frequencies. "
                "Leave it out."
            )
        return lengths

    def get_feature_names_out(self, input_features: ArrayLike | None = None) -> NDArray[np.object_]:
        """The names of the kept tokens."""
        return super().get_feature_names_out(input_features)[self.columns_]

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.positive_only = True
        return tags


def _check_same_unit(fitted: float, given: float) -> None:
    """Tell percentages from proportions by the largest row sum of each table."""
    low, high = sorted((fitted, given))
    if 0 < low <= 1.1 and 10 < high <= 110 and high > 30 * low:
        first, second = ("percentages", "proportions") if fitted > given else ("proportions", "percentages")
        raise ValueError(
            f"The word list was fitted on {first}, but this table holds {second}: its rows sum to at most "
            f"{given:.3g}, against {fitted:.3g}. Divide the percentages by 100, as load_corpus does."
        )


def _warn_if_out_of_order(totals: Floats, spread: Floats, n_kept: int) -> None:
    """Warn if the first columns leave out frequent ones. ``spread`` is each one's share of the texts."""
    kept, dropped = totals[:n_kept], totals[n_kept:]
    if not len(dropped):
        return
    share = kept.sum() / np.sort(totals)[-n_kept:].sum()
    # One text's favorite word may stand out anywhere in a word list; a run, or a word of all texts, may not.
    rises = np.median(_runs(dropped, _RUN), axis=1).max() > 3 * np.median(_runs(kept, _RUN), axis=1).min()
    is_common = (dropped[spread[n_kept:] >= 0.8] > 5 * np.median(kept)).any()
    if share < 0.85 or (rises and len(dropped) >= _RUN) or is_common or _starts_again(totals):
        warn(
            f"This frequency table is not in frequency order, so keeping its first {n_kept:,} columns drops "
            f"frequent ones among the other {len(dropped):,}. Set mfw=None (--mfw {len(totals)}) to keep "
            "them all, as after a union of vectorizers or a TfidfVectorizer. If the columns are all words, "
            "sort them by their sums, or give counts."
        )


def _starts_again(totals: Floats) -> bool:
    """Whether a few columns in a row stand well above all those just before them, as where two lists meet."""
    runs = _runs(totals, _LONG + _SHORT)
    return len(totals) >= _LONG + _SHORT and (runs[:, _LONG:].min(1) > 1.3 * runs[:, :_LONG].max(1)).any()


def _runs(totals: Floats, length: int) -> Floats:
    return np.lib.stride_tricks.sliding_window_view(totals, min(length, len(totals)))
