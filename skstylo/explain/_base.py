"""What the explainer learns, and how it turns two sides into an explanation."""

import copy
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.utils.validation import check_is_fitted

from skstylo._shared.inputs import column_names
from skstylo._shared.notes import warn
from skstylo._shared.validation import Floats, Labels, Table, check_groups, check_no_unseen, check_table
from skstylo.delta import BaseDelta, DeltaSpace
from skstylo.explain._explanation import Explanation, Namer, check_side_names
from skstylo.explain._profiles import (
    Profile,
    cases,
    distance,
    higher_side,
    profile,
    profiles,
    title_of,
    warn_if_uncentered,
)
from skstylo.explain._sides import FittedTexts, Side
from skstylo.text import BaseCounter, TokenCounter

_SETTINGS = ("delta", "mfw", "alpha", "culling", "scaling", "metric_params")


class BaseExplainer(BaseDelta):
    """Learns the word list, the scaling and the authors' profiles."""

    def fit(
        self,
        X: Table,
        y: Labels | None = None,
        feature_names: Labels | BaseCounter | Namer | None = None,
        *,
        names: Iterable[str] | None = None,
        standardize_on: Any = None,
        groups: Labels | None = None,
    ) -> Self:
        """Learn the word list, the scaling and the profiles.

        Parameters
        ----------
        X : array, sparse matrix or DataFrame of shape (n_texts, n_columns)
            Counts or frequencies.
        y : array-like of shape (n_texts,), optional
            The authors, with None for a text that has none.
        feature_names : array-like, fitted counter or callable, optional
            The token of each column; by default a DataFrame's columns. A counter, or a function from column
            numbers to tokens, is asked only for the kept columns, which is the way for n-grams.
        names : iterable of str, optional
            The texts' names; by default a DataFrame's index.
        standardize_on : list of authors and texts, or mask, optional
            Learn the scaling from these texts alone. The word list still comes from all.
        groups : array-like of shape (n_texts,), optional
            The work that each text is a part of. ``bootstrap`` draws a work's parts together.

        Returns
        -------
        self
        """
        self._table = table = check_table(self, X, reset=True).copy()
        if names is None and isinstance(X, pd.DataFrame) and X.index.inferred_type == "string":
            names = X.index
        self._texts = texts = FittedTexts(table.shape, y, names)
        self.authors_, self._works = texts.authors, check_groups(groups, table.shape[0])[0]
        self._part = np.arange(table.shape[0]) if standardize_on is None else texts.part(standardize_on)
        if standardize_on is not None and len(self._part) < 2:
            raise ValueError(f"standardize_on must select at least 2 texts; got {len(self._part)}.")
        namer = _namer(X, table, feature_names)
        check_no_unseen(table, _tokens(namer, np.array([table.shape[1] - 1])))

        self._frequencies = self._fit_words(table)
        self.tokens_ = _tokens(namer, self.words_.columns_)
        # Later work uses these, so that set_params changes nothing until the next fit.
        self._settings = {name: copy.deepcopy(getattr(self, name)) for name in _SETTINGS}
        self._scaled = self._fit_scaling(self._space, self._frequencies)
        known = texts.codes >= 0
        rows = slice(None) if known.all() else known
        self._profiles = (
            profiles(self._space, self._frequencies[rows], self._scaled[rows], texts.codes[rows])
            if known.any()
            else []
        )
        warn_if_uncentered(self._space)
        return self

    def _unfitted_space(self, alpha: float | None = None) -> DeltaSpace:
        """The fitted Delta without its scaling. It can prepare and compare, and is light to send."""
        return DeltaSpace.of(self._settings | ({} if alpha is None else {"alpha": alpha}))

    def _fit_scaling(self, space: DeltaSpace, frequencies: Floats) -> Floats:
        """Learn the scaling from the chosen part, and scale all rows."""
        if len(self._part) == len(frequencies):
            return space.fit_scale(frequencies, self._authors_of(self._part))
        space.fit_scale(frequencies[self._part], self._authors_of(self._part))
        return space.scale(frequencies)

    def _authors_of(self, rows: NDArray[np.intp]) -> Floats | None:
        codes = self._texts.codes[rows]
        return np.where(codes >= 0, codes, np.nan) if len(self.authors_) else None

    def _sides(self, a: Any, b: Any, names: Any = None) -> tuple[Side, Side]:
        """The two sides, with a warning if their distance would mislead."""
        check_is_fitted(self)
        pair = self._distinct(self._texts.side(a), self._texts.side(b), names)
        self._warn_if_overlapping(*pair)
        self._warn_if_mirrored(*pair)
        return pair

    @staticmethod
    def _distinct(a: Side, b: Side, names: Any = None) -> tuple[Side, Side]:
        """The sides under names that differ."""
        if names is None:
            names = (f"{a.name} (a)", f"{b.name} (b)") if a.name == b.name else (a.name, b.name)
        first, second = check_side_names(names)
        return replace(a, name=first), replace(b, name=second)

    @staticmethod
    def _warn_if_overlapping(a: Side, b: Side) -> None:
        if a.author is not None and b.author is not None:
            return
        common = len(np.intersect1d(a.rows, b.rows, assume_unique=True))
        if 0 < common < max(a.n_texts, b.n_texts):
            warn(
                f"{a.name} and {b.name} have {common} text{'s' * (common > 1)} in common, which makes them "
                "look closer than they are. For a fair comparison, list the other texts as a side."
            )

    def _warn_if_mirrored(self, a: Side, b: Side) -> None:
        if self._space.scaling != "centered" or len(a.rows) + len(b.rows) != len(self._part):
            return
        if not (len(a.rows) and len(b.rows) and np.array_equal(np.union1d(a.rows, b.rows), self._part)):
            return
        if len(self._part) == 2:
            warn(
                "With two texts every z-score is ±0.71, so neither the distance nor the order of the tokens "
                "means anything. Standardize on more texts."
            )
        elif self.metric_.constant_term or self._space.recipe.last_step:
            warn(
                f"Standardized on {a.name} and {b.name} alone, each profile mirrors the other, so under this "
                "Delta the distance is about its largest however alike they are. The order of the tokens "
                "still holds. For a distance to report, standardize on other authors too, or use burrows."
            )

    def _rows(self, side: Side) -> tuple[Floats, Floats]:
        """The frequencies and the scaled rows of a side's texts."""
        if side.table is None:
            return self._frequencies[side.rows], self._scaled[side.rows]
        frequencies = self.words_.transform(self._checked_questions(side.table))
        return frequencies, self._space.scale(frequencies)

    def _profile(self, side: Side) -> Profile:
        return profile(self._space, *self._rows(side)) if side.author is None else self._profiles[side.author]

    def _explanation(self, a: Side, b: Side, space: DeltaSpace | None = None) -> Explanation:
        space = space or self._space
        first, second = self._profile(a), self._profile(b)
        details: dict[str, NDArray] = {"frequency_a": first.frequencies, "frequency_b": second.frequencies}
        if space.metric.constant_term and space.scaling == "centered":
            details["case"] = cases(first.vector, second.vector)
        found = Explanation(
            distance(space, first.vector, second.vector),
            title_of(space),
            (a.name, b.name),
            self.tokens_.take,
            space.metric.contributions(first.vector, second.vector),
            higher_side(space, first.vector, second.vector),
            details,
            constant_term=space.metric.constant_term,
        )
        found.settings = self._settings | ({"alpha": space.metric.alpha} if space.uses_alpha else {})
        found.settings["n_tokens"] = len(self.tokens_)
        return found


def _namer(X: Table, table: Table, feature_names: Any) -> Namer:
    width = table.shape[1]
    namer: Namer
    if isinstance(feature_names, BaseCounter):
        check_is_fitted(feature_names)
        namer = feature_names.token_names
        shape = (feature_names.n_tokens_ + isinstance(feature_names, TokenCounter),)
    elif callable(feature_names):
        return feature_names
    elif feature_names is None and column_names(X) is None:
        return lambda columns: [f"x{column}" for column in columns]
    else:
        tokens = np.asarray(column_names(X) if feature_names is None else feature_names, dtype=object)
        namer, shape = tokens.take, tokens.shape
    if shape != (width,):
        raise ValueError(
            f"feature_names must name each of the {width:,} columns of X, but has shape {shape}. "
            "Pass the counter that made X, or its get_feature_names_out()."
        )
    return namer


def _tokens(namer: Namer, columns: NDArray[np.intp]) -> NDArray[np.object_]:
    tokens = np.array([str(token) for token in namer(columns)], dtype=object)
    if len(tokens) != len(columns):
        raise ValueError(f"feature_names gave {len(tokens)} tokens for {len(columns)} column numbers.")
    return tokens
