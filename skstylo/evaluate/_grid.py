"""The settings of a sweep, and which of them can share their work."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo._shared.checks import as_list, check_choice
from skstylo._shared.notes import warn
from skstylo._shared.validation import Floats
from skstylo._shared.wordlist import check_wordlist_params
from skstylo.delta import SCALINGS, DeltaSpace, recipe_of
from skstylo.metrics import check_alpha

T = TypeVar("T")
OneOrMany: TypeAlias = T | Iterable[T]

_LEAKS = {
    "clustering": "its clusters would be scored against what it was told. Evaluate it by attribution.",
    "paper": "under the paper's protocol it would be told who wrote the tested text. "
    'Use protocol="held_out" (--protocol held_out).',
}


@dataclass(frozen=True)
class Setting:
    """One row of a result. ``scaling`` is never "auto", and ``alpha`` is None for a Delta without one."""

    delta: str
    mfw: int
    alpha: float | None
    scaling: str
    metric_params: tuple[tuple[str, Any], ...] = ()

    def space(self) -> DeltaSpace:
        """A new, unfitted space, which a task can fit without touching another task's."""
        alpha: dict[str, Any] = {} if self.alpha is None else {"alpha": self.alpha}
        return DeltaSpace(self.delta, scaling=self.scaling, metric_params=dict(self.metric_params), **alpha)


class SettingsGrid:
    """The checked combinations of a sweep's arguments, before the corpus is known.

    ``purpose`` is "clustering" or a protocol of attribution. It decides whether a Delta may see the authors.
    """

    def __init__(
        self,
        delta: OneOrMany[str],
        mfw: OneOrMany[int | None],
        alpha: OneOrMany[float],
        scaling: OneOrMany[str],
        culling: float,
        metric_params: dict[str, Any] | None,
        purpose: str,
    ) -> None:
        deltas, scalings = _listed(delta, "delta"), _listed(scaling, "scaling")
        self._lengths, alphas = _listed(mfw, "mfw"), _listed(alpha, "alpha")
        for name in deltas:
            recipe_of(name)
        for name in scalings:
            check_choice(name, "scaling", SCALINGS)
        for length in self._lengths:
            check_wordlist_params(length, culling)
        for value in alphas:
            check_alpha(value)
        params = _params_by_delta(deltas, metric_params or {})

        self._curves: list[Setting] = []
        reasons = []
        for name, choice in product(deltas, scalings):
            # Bad parameters are a mistake to report, unlike a combination that is undefined.
            space = DeltaSpace(name, metric_params=params[name])
            if space.needs_authors and purpose in _LEAKS:
                reasons.append(f"The {name} Delta learns from the authors, so {_LEAKS[purpose]}")
                continue
            try:
                space = DeltaSpace(name, scaling=choice)
            except ValueError as error:
                reasons.append(str(error))
                continue
            for value in map(float, alphas) if space.uses_alpha else [None]:
                curve = Setting(name, 0, value, space.scaling, tuple(params[name].items()))
                if curve not in self._curves:
                    self._curves.append(curve)
        if not self._curves:
            raise ValueError(" ".join(dict.fromkeys(reasons)))
        for reason in dict.fromkeys(reasons):
            warn(f"Left out of the sweep: {reason}")

    def __len__(self) -> int:
        return len(self._curves) * len(set(self._lengths))

    def settings(self, n_tokens: int) -> list[Setting]:
        """The rows of the result, for a corpus that has ``n_tokens`` tokens to choose from."""
        if beyond := sorted({int(n) for n in self._lengths if n is not None and n > n_tokens}):
            warn(
                f"The corpus has only {n_tokens:,} tokens to choose from, so mfw "
                f"{', '.join(map(str, beyond))} is evaluated and listed as {n_tokens}."
            )
        lengths = sorted({min(int(n or n_tokens), n_tokens) for n in self._lengths})
        return [replace(curve, mfw=length) for curve in self._curves for length in lengths]


def settings_frame(settings: Sequence[Setting]) -> pd.DataFrame:
    """The columns with which every result starts."""
    rows = [(s.delta, s.mfw, math.nan if s.alpha is None else s.alpha, s.scaling) for s in settings]
    return pd.DataFrame(rows, columns=["delta", "mfw", "alpha", "scaling"])


def scaled_batches(
    settings: Sequence[Setting],
    known: Floats,
    codes: NDArray[np.intp] | None = None,
    tested: Floats | None = None,
) -> Iterator[tuple[list[int], Floats, Floats]]:
    """Yield the positions of settings that share their prepared rows, and the scaled known and tested rows.

    The scaling is learned from ``known``, whose columns are the longest word list. A shorter list is a prefix
    of it, and a z-score depends on its own column alone, so only whitening is learned again for each length.
    """
    families: dict[tuple, dict[tuple, list[int]]] = {}
    for position, setting in enumerate(settings):
        recipe = recipe_of(setting.delta)
        scaler = (recipe.roots, setting.scaling, recipe.whitening, setting.mfw if recipe.whitening else None)
        families.setdefault(scaler, {}).setdefault((setting.mfw, recipe.last_step), []).append(position)

    for batches in families.values():
        longest = max((settings[batch[0]] for batch in batches.values()), key=lambda setting: setting.mfw)
        space = longest.space()
        scaled = space.fit_scale(known[:, : longest.mfw], codes)
        others = scaled[:0] if tested is None else space.scale(tested[:, : longest.mfw])
        for (mfw, _), batch in batches.items():
            yield batch, np.ascontiguousarray(scaled[:, :mfw]), np.ascontiguousarray(others[:, :mfw])


def count_batches(settings: Sequence[Setting]) -> int:
    """How many batches :func:`scaled_batches` yields."""
    recipes = ((s, recipe_of(s.delta)) for s in settings)
    return len({(r.roots, s.scaling, r.whitening, s.mfw, r.last_step) for s, r in recipes})


def _listed(value: Any, name: str) -> list[Any]:
    if not (values := as_list(value)):
        raise ValueError(f"{name} is empty. Give one value or a list of them.")
    return values


def _params_by_delta(deltas: list[str], metric_params: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Give each Delta the parameters that its metric takes."""
    takes = {name: set(recipe_of(name).new_metric().get_params()) - {"alpha"} for name in deltas}
    known = set().union(*takes.values())
    for key in metric_params:
        if key not in known:
            hint = "Pass alpha= by itself." if key == "alpha" else f"They take {sorted(known) or 'none'}."
            raise ValueError(f"metric_params holds {key!r}, which none of these Deltas takes. {hint}")
    return {name: {k: v for k, v in metric_params.items() if k in takes[name]} for name in deltas}
