"""The three checks of an explanation, after Pronin and Kazartsev (2026)."""

from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from sklearn.utils import check_random_state

from skstylo._shared.checks import as_list, check_count
from skstylo._shared.folds import deal
from skstylo._shared.notes import warn
from skstylo._shared.validation import Floats, on_arrays
from skstylo.explain._base import BaseExplainer
from skstylo.explain._bootstrap import draw, jaccard, resample, top_set
from skstylo.explain._profiles import distance, profile
from skstylo.explain._sides import Side
from skstylo.preprocessing import MostFrequentWords

# With fewer texts than this, a percentile interval is much too narrow.
_ENOUGH_TEXTS = 5
_FOLDS = 10


class TooFewTexts(ValueError):
    """A side has one text, so it cannot be resampled."""


class StabilityChecks(BaseExplainer):
    """Ask whether the top tokens survive another word list or other texts, and what they carry."""

    def mfw_stability(self, a: Any, b: Any, mfw: Iterable[int] | None = None, *, k: int = 30) -> pd.DataFrame:
        """Compare the top ``k`` tokens with those under word lists of other lengths.

        Parameters
        ----------
        a, b
            The sides, as for ``explain``.
        mfw : iterable of int, optional
            The lengths. By default the fitted one and about 7% less and more: 2,800 to 3,200 for 3,000.
        k : int, default=30

        Returns
        -------
        DataFrame
            A row for each length. ``mfw`` is the number of tokens used, which is less than asked if there
            are no more; ``jaccard`` is the overlap with the fitted top ``k``; ``distance`` is the distance.

        Examples
        --------
        >>> from skstylo.explain import ContributionExplainer
        >>> counts = [[9, 5, 4, 2], [8, 6, 5, 1], [6, 7, 3, 4], [7, 5, 3, 5]]
        >>> explainer = ContributionExplainer("burrows", mfw=3).fit(counts, list("AAZZ"))
        >>> explainer.mfw_stability("A", "Z", [3, 4], k=2).round(2)
           mfw  jaccard  distance
        0    3     1.00      1.21
        1    4     0.33      1.32
        """
        sides = self._sides(a, b)
        self._check_k(k)
        lengths = _neighbors(len(self.tokens_)) if mfw is None else _counts(mfw, "mfw")
        own = top_set(self._explanation(*sides)._values, k)
        # A word list begins with every shorter one, so a token has the same position in all of them.
        words = on_arrays(MostFrequentWords(max(lengths), culling=self.words_.culling)).fit(self._table)
        frequencies = words.transform(self._table)
        texts = [
            frequencies[side.rows]
            if side.table is None
            else words.transform(self._checked_questions(side.table))
            for side in sides
        ]
        rows = []
        for n in dict.fromkeys(min(length, frequencies.shape[1]) for length in lengths):
            space = self._unfitted_space()
            self._fit_scaling(space, frequencies[:, :n])
            first, second = (profile(space, side[:, :n], space.scale(side[:, :n])).vector for side in texts)
            top = top_set(space.metric.contributions(first, second), k)
            rows.append((n, jaccard(own, top), distance(space, first, second)))
        return pd.DataFrame(rows, columns=["mfw", "jaccard", "distance"])

    def bootstrap(
        self,
        a: Any,
        b: Any,
        *,
        k: int = 30,
        n_resamples: int = 1000,
        confidence: float = 0.95,
        random_state: int | np.random.RandomState | None = 0,
        sides: tuple[str, str] | None = None,
    ) -> pd.DataFrame:
        """Draw each side's texts again with replacement, and see what becomes of each token.

        The word list and the scaling stay as fitted. Under the whitened Delta, each text's departure from its
        profile is scaled as if it had been held out. The resamples run under joblib, and the result does not
        depend on ``n_jobs`` or on the backend.

        Parameters
        ----------
        a, b, sides
            As for ``explain``. Each side needs at least 2 texts.
        k : int, default=30
        n_resamples : int, default=1000
        confidence : float, default=0.95
            The share of the resamples that an interval holds.
        random_state : int, RandomState or None, default=0

        Returns
        -------
        DataFrame
            The rows and columns of ``explain(a, b).to_frame()``, and:

            ``low``, ``high``
                The percentile interval of the contribution. A resample in which the token marks the other
                side counts as negative, so an interval that spans 0 leaves the side in doubt.
            ``top_share``
                The share of the resamples in which the token makes the top ``k``.
            ``jaccard_mean``, ``jaccard_sd``
                The overlap of a resample's top ``k`` with the explanation's. They are the same in every row.

        Examples
        --------
        >>> from skstylo.explain import ContributionExplainer
        >>> counts = [[oak, 20, 40 - oak] for oak in (30, 31, 32, 33, 34, 10, 11, 12, 13, 14)]
        >>> authors = ["A"] * 5 + ["Z"] * 5
        >>> explainer = ContributionExplainer("burrows").fit(counts, authors, ["oak", "ash", "elm"])
        >>> explainer.bootstrap("A", "Z", k=2)[["token", "top_share", "jaccard_mean"]].tail(1)
          token  top_share  jaccard_mean
        2   ash        0.0           1.0
        """
        pair = self._sides(a, b, sides)
        self._check_k(k)
        check_count(n_resamples, "n_resamples", least=2)
        if not (isinstance(confidence, Real) and 0 < confidence < 1):
            raise ValueError(f"confidence is a share between 0 and 1, so 95% is 0.95; got {confidence!r}.")
        works = {side: np.arange(side.n_texts) for side in pair}
        works |= {
            side: np.unique(self._works[side.rows], return_inverse=True)[1] for side in pair if len(side.rows)
        }
        _check_resamplable({side.name: numbers.max() + 1 for side, numbers in works.items()})
        generator = check_random_state(random_state)
        # Drawing in the corpus's order gives B against A the resamples of A against B.
        in_order = sorted(pair, key=lambda side: side.rows.tolist())
        draws = {side: draw(works[side], n_resamples, generator) for side in in_order}
        values, tops = resample(
            self._unfitted_space(),
            self._rows_to_resample(pair),
            [self._profile(side).vector for side in pair],
            [draws[side] for side in pair],
            k,
            self.n_jobs,
        )
        explanation = self._explanation(*pair)
        own, order = top_set(explanation._values, k), explanation._order(len(self.tokens_))
        overlaps = [jaccard(own, top) for top in tops]
        tails = [(1 - confidence) / 2, (1 + confidence) / 2]
        low, high = np.quantile(values, tails, axis=0, overwrite_input=True) + 0.0
        frame = explanation.to_frame().assign(
            low=low[order],
            high=high[order],
            top_share=np.bincount(np.concatenate(tops), minlength=len(order))[order] / n_resamples,
            jaccard_mean=np.mean(overlaps),
            jaccard_sd=np.std(overlaps, ddof=1),
        )
        frame.attrs["confidence"] = float(confidence)
        return frame

    def removal(self, a: Any, b: Any, k: Iterable[int] | None = None) -> pd.DataFrame:
        """Measure the distance again with the top ``k`` tokens set to zero in both profiles.

        The zeros go in before the simplex or rank step, so the other tokens' shares and ranks move up.

        Parameters
        ----------
        a, b
            The sides, as for ``explain``.
        k : iterable of int, optional
            How many tokens to remove. By default 10, 50 and 100, as far as some are left.

        Returns
        -------
        DataFrame
            ``k``, ``distance``, and its ``change`` as a share of the full distance. The first row has k = 0.

        Examples
        --------
        >>> from skstylo.explain import ContributionExplainer
        >>> explainer = ContributionExplainer("eder_simple").fit([[16, 9, 0], [0, 16, 9]], ["A", "Z"])
        >>> explainer.removal("A", "Z", [1, 2]).round(2)
           k  distance  change
        0  0       1.6    0.00
        1  1       0.8   -0.50
        2  2       0.2   -0.88
        """
        sides, n_tokens = self._sides(a, b), len(self.tokens_)
        counts = [n for n in (10, 50, 100) if n < n_tokens] if k is None else _counts(k, "k", least=0)
        if max(counts, default=0) >= n_tokens:
            raise ValueError(
                f"Removing {max(counts)} of {n_tokens} tokens leaves none. Lower k, or raise mfw."
            )
        explanation, means = self._explanation(*sides), [self._profile(side).scaled for side in sides]
        distances = {0: explanation.distance}
        for n in filter(None, counts):
            rest = np.array(means)
            rest[:, explanation._order(n)] = 0
            distances[n] = distance(self._space, *self._space.prepare(rest))
        frame = pd.DataFrame({"k": list(distances), "distance": list(distances.values())})
        return frame.assign(change=frame["distance"] / (explanation.distance or np.nan) - 1)

    def _rows_to_resample(self, sides: tuple[Side, Side]) -> list[Floats]:
        """Each side's scaled rows, spread about its profile as other texts of that side would be."""
        texts = [self._rows(side) for side in sides]
        if not self._space.needs_authors:
            return [scaled for _, scaled in texts]
        # Whitening within authors flattens the very differences between the texts that it learned from, so
        # resampling those as they are gives intervals many times too narrow.
        fitted = np.union1d(sides[0].rows, sides[1].rows)
        gaps = [scaled - scaled.mean(axis=0) for _, scaled in texts]
        folds = deal(_FOLDS, np.zeros_like(fitted), self._works[fitted])
        for fold in np.unique(folds):
            held_out = fitted[folds == fold]
            rest = self._part[~np.isin(self._works[self._part], self._works[held_out])]
            if not 2 <= len(rest) < len(self._part):
                continue
            space = self._unfitted_space()
            space.fit_scale(self._frequencies[rest], self._authors_of(rest))
            for side, (frequencies, _), gap in zip(sides, texts, gaps, strict=True):
                scaled, places = space.scale(frequencies), np.flatnonzero(np.isin(side.rows, held_out))
                gap[places] = scaled[places] - scaled.mean(axis=0)
        return [
            gap - gap.mean(axis=0) + self._profile(side).scaled for side, gap in zip(sides, gaps, strict=True)
        ]

    def _check_k(self, k: int) -> None:
        check_count(k, "k")
        if k >= len(self.tokens_):
            warn(
                f"The top {k} hold all {len(self.tokens_)} tokens, so their overlap says nothing of "
                "stability. Lower k (--top), or raise mfw."
            )


def _neighbors(n: int) -> list[int]:
    step = max(1, int(float(f"{n / 15:.1g}")))
    return [max(1, n - step), n, n + step]


def _counts(values: Any, name: str, least: int = 1) -> list[int]:
    if not (counts := as_list(values)):
        raise ValueError(f"{name} must hold at least one number.")
    for count in counts:
        check_count(count, f"Each {name}", least)
    return list(map(int, counts))


def _check_resamplable(sizes: dict[str, int]) -> None:
    if single := [name for name, size in sizes.items() if size < 2]:
        raise TooFewTexts(
            "The bootstrap resamples the texts of each side, so it needs at least 2 on each, but "
            f"{' and '.join(single)} {'each have' if single[1:] else 'has'} only one. Add texts, or cut the "
            "one into samples, as with skstylo.text.sample_texts."
        )
    if few := [f"{name} has {size}" for name, size in sizes.items() if size < _ENOUGH_TEXTS]:
        warn(
            f"With fewer than {_ENOUGH_TEXTS} texts a side ({', '.join(few)}), the bootstrap's intervals are "
            "too narrow and its overlaps too high. Read them as a best case."
        )
