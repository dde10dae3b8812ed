"""Why an attribution came out as it did."""

from collections.abc import Iterator
from typing import Any, Protocol

import numpy as np
import pandas as pd

from skstylo.explain._explainer import ContributionExplainer
from skstylo.explain._explanation import Explanation


class _Attributor(Protocol):
    classes_: np.ndarray
    delta_params_: dict[str, Any]

    def author_distances(self, X: Any) -> np.ndarray: ...

    def frequencies(self, X: Any) -> Iterator[tuple[list[int], pd.DataFrame, pd.DataFrame]]: ...


def why(attributor: _Attributor, X: Any) -> list[Explanation]:
    """Say for each text why its nearest author beats the runner-up.

    Parameters
    ----------
    attributor : Attributor
        A fitted :class:`~skstylo.Attributor`.
    X : iterable of str, or table
        The questioned texts, as for its ``attribute``.

    Returns
    -------
    list of Explanation
        One for each text, as from :meth:`ContributionExplainer.explain_margin`. Its contributions sum to the
        text's ``margin``.

    Examples
    --------
    >>> from skstylo import Attributor
    >>> known = ["upon the sea", "upon the the hill", "on the sea", "on the the hill"]
    >>> attributor = Attributor("burrows").fit(known, ["Abe", "Abe", "Zed", "Zed"])
    >>> why(attributor, ["upon upon the hill"])[0].top(2)[["token", "side"]]
      token side
    0    on  Abe
    1  upon  Abe
    """
    X = list(X) if isinstance(X, Iterator) else X
    nearest = attributor.classes_[np.argsort(attributor.author_distances(X), axis=1, kind="stable")[:, :2]]
    found = {}
    for positions, known, questioned in attributor.frequencies(X):
        explainer = ContributionExplainer(**attributor.delta_params_).set_params(mfw=None, culling=0.0)
        explainer.fit(known.to_numpy(), known.index.to_numpy(), feature_names=known.columns)
        for position, row in zip(positions, questioned.to_numpy(), strict=True):
            found[position] = explainer.explain_margin(row[None], *nearest[position].tolist())
    return [found[position] for position in sorted(found)]
