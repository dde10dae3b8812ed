"""Principal components: the directions in which the texts' frequencies vary most, and the tokens in them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.linalg import eigh

from skstylo._shared.checks import check_choice, check_count
from skstylo._shared.inputs import column_names
from skstylo._shared.validation import Floats, Table, on_arrays
from skstylo.cluster._matrix import check_enough, check_names
from skstylo.preprocessing import MostFrequentWords, ZScoreTransformer

Matrix = Literal["correlation", "covariance"]


@dataclass(frozen=True, eq=False, repr=False)
class PrincipalComponents:
    """The result of :func:`principal_components`. :func:`skstylo.plot.biplot` draws it.

    Attributes
    ----------
    scores : DataFrame
        A row for each text, and the columns ``PC1``, ``PC2``, and so on.
    loadings : DataFrame
        A row for each token: its weight in each component, times the component's standard deviation. By
        correlation, that is the correlation of the token's frequency with the texts' scores.
    explained_variance_ratio : ndarray of shape (n_components,)
        Each component's share of the variance of all the tokens.
    settings : dict
        ``matrix``, ``mfw``, ``culling``, and the ``n_tokens`` that these left.
    """

    scores: pd.DataFrame
    loadings: pd.DataFrame
    explained_variance_ratio: Floats
    settings: dict[str, Any]

    @property
    def names(self) -> tuple[str, ...]:
        """The texts, in the order of the input's rows."""
        return tuple(self.scores.index)

    def __repr__(self) -> str:
        shares = ", ".join(f"{share:.1%}" for share in self.explained_variance_ratio)
        return f"<Principal components of {len(self.scores)} texts and {len(self.loadings)} tokens: {shares}>"


def principal_components(
    X: Table,
    names: Iterable[str] | None = None,
    *,
    tokens: Any = None,
    mfw: int | None = 1000,
    culling: float = 0.0,
    matrix: Matrix = "correlation",
    n_components: int = 2,
) -> PrincipalComponents:
    """Find the principal components of the most frequent tokens' relative frequencies.

    Parameters
    ----------
    X : array-like, sparse matrix or DataFrame of shape (n_texts, n_tokens)
        Counts or frequencies.
    names : iterable of str, optional
        By default a DataFrame's index, or the rows' numbers.
    tokens : sequence of str, or a fitted counter, optional
        What the columns count. By default a DataFrame's columns, or ``x0``, ``x1``, and so on.
    mfw, culling
        As for :class:`~skstylo.preprocessing.MostFrequentWords`.
    matrix : {"correlation", "covariance"}, default="correlation"
        By correlation the frequencies become z-scores, so each token weighs the same (stylo's ``PCR``). By
        covariance they are only centered, so the commonest tokens weigh most (stylo's ``PCV``).
    n_components : int, default=2

    Returns
    -------
    PrincipalComponents
        Each component is turned so that its largest loading is positive, as in scikit-learn.

    Examples
    --------
    >>> counts = [[6, 3, 1], [5, 3, 2], [2, 7, 1], [1, 7, 2]]
    >>> principal_components(counts, tokens=["the", "and", "of"], matrix="covariance")
    <Principal components of 4 texts and 3 tokens: 95.7%, 4.3%>
    """
    check_choice(matrix, "matrix", get_args(Matrix))
    check_count(n_components, "n_components")
    words = on_arrays(MostFrequentWords(mfw, culling=culling))
    rows = words.fit(X).transform(X)
    n_texts, n_tokens = rows.shape
    check_enough(n_texts, n_components + 1, f"Finding {n_components} principal components")
    names = check_names(names, X, n_texts)
    kept = _kept_tokens(X, tokens, words.n_features_in_, words.columns_)
    if n_tokens < n_components:
        raise ValueError(
            f"{n_components} components need as many tokens, but the word list has {n_tokens}. "
            "Raise mfw (--mfw), or lower culling (--culling)."
        )
    z_scores = on_arrays(ZScoreTransformer()).fit_transform(rows)
    if not z_scores.any():
        raise ValueError("No token's frequency varies, so there are no components. Use different texts.")
    rows = z_scores if matrix == "correlation" else rows - rows.mean(axis=0)

    scores, loadings = _decompose(rows, n_components)
    columns = [f"PC{number}" for number in range(1, n_components + 1)]
    return PrincipalComponents(
        pd.DataFrame(scores, pd.Index(names, name="text"), columns),
        pd.DataFrame(loadings, pd.Index(kept, name="token"), columns),
        (scores**2).sum(axis=0) / np.vdot(rows, rows),
        {"matrix": matrix, "mfw": mfw, "culling": culling, "n_tokens": n_tokens},
    )


def _decompose(rows: Floats, n_components: int) -> tuple[Floats, Floats]:
    """The scores and loadings of centered rows, from the smaller of their two matrices of products."""
    wide = rows.shape[0] < rows.shape[1]
    products = rows @ rows.T if wide else rows.T @ rows
    values, vectors = eigh(products, subset_by_index=(len(products) - n_components, len(products) - 1))
    values, vectors = values[::-1], vectors[:, ::-1]
    # A component beyond the rank of the rows is rounding, and would be drawn as if it were style.
    real = values > 1e-13 * values[0]
    lengths, vectors = np.sqrt(values * real), vectors * real
    scores, loadings = (vectors * lengths, rows.T @ vectors) if wide else (rows @ vectors, vectors * lengths)
    signs = np.sign(loadings[np.abs(loadings).argmax(axis=0), range(n_components)])
    return scores * signs, loadings * signs / np.sqrt(len(rows) - 1)


def _kept_tokens(X: Table, tokens: Any, n_columns: int, kept: NDArray[np.intp]) -> list[str]:
    tokens = column_names(X) if tokens is None else tokens
    if tokens is None:
        return [f"x{column}" for column in kept]
    # A counter spells only the tokens asked for, since n-grams are too many to spell at once.
    if hasattr(tokens, "token_names"):
        return list(tokens.token_names(kept))
    spelled = np.asarray(tokens, dtype=object)
    if spelled.shape != (n_columns,):
        raise ValueError(
            f"tokens must name each of the {n_columns:,} columns of X, but has shape {spelled.shape}. "
            "Pass the counter that made X, or its get_feature_names_out()."
        )
    return list(map(str, spelled[kept]))
