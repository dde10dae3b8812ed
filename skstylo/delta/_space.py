"""One recipe put to work: from relative frequencies to vectors, profiles and distances."""

import copy
from collections.abc import Mapping
from typing import Any, Self

import numpy as np

from skstylo._shared.checks import check_choice
from skstylo._shared.notes import warn
from skstylo._shared.tables import group_means
from skstylo._shared.validation import Floats, Indices, Labels, on_arrays
from skstylo.delta._recipes import SCALINGS, recipe_of
from skstylo.metrics import check_alpha, pairwise_distances
from skstylo.preprocessing import (
    RankTransformer,
    SimplexTransformer,
    WhiteningTransformer,
    ZScoreTransformer,
    whiten_up_to_rotation,
)

_LAST_STEPS = {"ranks": RankTransformer, "simplex": SimplexTransformer}


class DeltaSpace:
    """A Delta's transformers and metric, after the word list.

    ``scale`` gives the rows that are averaged into profiles, and ``prepare`` turns scaled rows or profiles
    into what ``metric`` takes. Bad settings are refused when the object is made.
    """

    def __init__(
        self,
        delta: str,
        *,
        alpha: float = 1 / 3,
        scaling: str = "auto",
        metric_params: dict[str, Any] | None = None,
    ) -> None:
        self.delta = delta
        self.recipe = recipe = recipe_of(delta)
        check_choice(scaling, "scaling", SCALINGS)
        check_alpha(alpha)
        self.scaling = recipe.scaling if scaling == "auto" else scaling
        if recipe.non_negative and self.scaling == "centered":
            raise ValueError(
                f"The {delta} Delta is not defined on centered z-scores, which can be negative. Use scaling "
                '"uncentered" (z-scores with center=False) or "none".'
            )

        self.metric = recipe.new_metric()
        known = self.metric.get_params()
        self.uses_alpha = known.pop("alpha", None) is not None
        for name in metric_params or {}:
            if name not in known:
                hint = "Pass alpha= by itself." if name == "alpha" else f"It takes {sorted(known) or 'none'}."
                raise ValueError(f"metric_params of the {delta} Delta cannot hold {name!r}. {hint}")
        self.metric.set_params(
            **copy.deepcopy(metric_params or {}), **({"alpha": alpha} if self.uses_alpha else {})
        )
        self.metric.check_params()

        self._z_scores = on_arrays(ZScoreTransformer(center=self.scaling == "centered"))
        self._whitening = on_arrays(WhiteningTransformer(within_class=self.needs_authors))
        self.shrinkage = self._whitening.shrinkage
        # Whether any root of the covariance gives the distances that the symmetric one does.
        self.may_rotate = recipe.whitening and self.metric.ignores_rotation and recipe.last_step is None

    @classmethod
    def of(cls, params: Mapping[str, Any]) -> Self:
        """The space of an estimator with these parameters. Those of its word list are passed over."""
        return cls(**{name: params[name] for name in ("delta", "alpha", "scaling", "metric_params")})

    @property
    def needs_authors(self) -> bool:
        """Whether the scaling is learned from the authors."""
        return self.recipe.needs_authors

    def rooted(self, frequencies: Floats) -> Floats:
        """The frequencies, or their roots if the recipe takes them."""
        return np.sqrt(frequencies) if self.recipe.roots else frequencies

    def fit_scale(self, frequencies: Floats, authors: Labels | None = None) -> Floats:
        """Learn the scaling from these rows, and scale them."""
        return self._whitened(self._fit(frequencies, authors))

    def fit_profiles(self, frequencies: Floats, codes: Indices) -> Floats:
        """Learn the scaling, and give each author's prepared profile."""
        # Whitening is linear, so only the means need it.
        return self.prepare(self._whitened(group_means(self._fit(frequencies, codes), codes)))

    def held_out_distances(self, known: Floats, codes: Indices, tested: Floats) -> Floats:
        """Each tested row's distance to each author, by a short cut that leaves no fitted space."""
        if not self.may_rotate:
            profiles = self.fit_profiles(known, codes)
            return self.distances(self.prepare(self.scale(tested)), profiles)
        rows = self._standardized(known, fit=True)
        means = group_means(rows, codes)
        both = np.vstack([self._standardized(tested), means])
        both = whiten_up_to_rotation(both, rows, codes * self.needs_authors, self.shrinkage)
        return self.distances(both[: len(tested)], both[len(tested) :])

    def scale(self, frequencies: Floats) -> Floats:
        """Scale rows as the fitted ones were scaled."""
        return self._whitened(self._standardized(frequencies))

    def _fit(self, frequencies: Floats, authors: Labels | None) -> Floats:
        """Learn the scaling, and give the rows as they are before whitening."""
        rows = self._standardized(frequencies, fit=True)
        if self.recipe.whitening:
            self._whitening.fit(rows, authors)
        return rows

    def _standardized(self, frequencies: Floats, fit: bool = False) -> Floats:
        rows = self.rooted(frequencies)
        if self.scaling == "none":
            return rows
        if fit and not self._z_scores.fit(rows).scale_.any():
            warn(
                "No token's frequency varies between the texts, so every z-score is 0 and the distances "
                "say nothing. Use different texts, or more tokens."
            )
        return self._z_scores.transform(rows)

    def _whitened(self, rows: Floats) -> Floats:
        return self._whitening.transform(rows) if self.recipe.whitening else rows

    def prepare(self, scaled: Floats) -> Floats:
        """Scaled rows or their means, as the metric takes them."""
        step = self.recipe.last_step
        return scaled if step is None else on_arrays(_LAST_STEPS[step]()).transform(scaled)

    def profiles(self, scaled: Floats, codes: Indices) -> Floats:
        """The prepared profile of each author, where ``codes`` numbers the rows' authors from 0."""
        return self.prepare(group_means(scaled, codes))

    def distances(self, first: Floats, second: Floats | None = None, n_jobs: int | None = None) -> Floats:
        """The distances between prepared rows."""
        out = pairwise_distances(first, second, metric=self.metric, n_jobs=n_jobs)
        if self.recipe.whitening:
            # A text that is whitened in two batches differs from itself in its last bits.
            size = np.abs(first).max() if self.metric.constant_term == 0 else 1e-6
            out[out < 1e-11 * size] = 0
        return out
