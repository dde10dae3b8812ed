"""Any Delta's distance, token by token."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from sklearn.utils.validation import check_is_fitted

from skstylo.delta import alpha_text
from skstylo.explain._explanation import Explanation
from skstylo.explain._profiles import margin
from skstylo.explain._stability import StabilityChecks


class ContributionExplainer(StabilityChecks):
    """Split the distance between two authors or texts into one contribution per token.

    It works for every Delta, from counts or frequencies (Pronin and Kazartsev, 2026). Several texts are
    compared through their profile, the mean of their scaled rows, as in :class:`~skstylo.DeltaClassifier`.
    ``mfw_stability``, ``bootstrap`` and ``removal`` tell how far an explanation can be trusted.

    Parameters
    ----------
    delta, mfw, alpha, culling, scaling, metric_params, n_jobs
        As for :class:`~skstylo.DeltaDistance`.

    Attributes
    ----------
    authors_ : ndarray of shape (n_authors,)
        The distinct authors, sorted.
    tokens_ : ndarray of shape (n_tokens,)
        The kept tokens, most frequent first.
    words_ : MostFrequentWords
        The fitted word list.
    metric_ : Metric

    Examples
    --------
    >>> counts = [[9, 5, 6], [8, 7, 5], [3, 6, 11], [4, 7, 9]]
    >>> authors, tokens = ["Abe", "Abe", "Zed", "Zed"], ["upon", "the", "while"]
    >>> explainer = ContributionExplainer("burrows").fit(counts, authors, tokens)
    >>> explainer.explain("Abe", "Zed").top(2).round(3)
       token  contribution side  frequency_a  frequency_b
    0   upon         0.566  Abe        0.425        0.175
    1  while         0.545  Zed        0.275        0.500
    """

    def explain(self, a: Any, b: Any, *, sides: tuple[str, str] | None = None) -> Explanation:
        """Split the distance from one side to another.

        Parameters
        ----------
        a, b : author, text, list of texts, mask or new rows
            A text is a name or a row number. A mask has one True or False for each fitted text. New rows have
            the columns of ``X``. What could mean two of these, such as 1 when the authors are numbers, is
            refused: a list always holds texts, and a mask can select an author.
        sides : (str, str), optional
            What to call them.

        Returns
        -------
        Explanation

        Examples
        --------
        >>> explainer = ContributionExplainer("minmax").fit([[3, 1], [2, 2], [1, 3]], ["Abe", "Abe", "Zed"])
        >>> explainer.explain([[30, 10]], "Zed")
        <Explanation of 0.6667: new text against Zed, Minmax Delta>
        """
        return self._explanation(*self._sides(a, b, sides))

    def explain_margin(
        self, text: Any, author: Any, runner_up: Any, *, name: str | None = None
    ) -> Explanation:
        """Say why a text is nearer to one author than to another.

        A token contributes its part of ``d(text, runner_up)`` less its part of ``d(text, author)``.

        Parameters
        ----------
        text : text or new row
            As a side of ``explain``.
        author, runner_up : author
            Any other side will do as well.
        name : str, optional
            What the title calls the text.

        Returns
        -------
        Explanation
            Its ``distance`` is the margin, to which the contributions sum. A positive one speaks for
            ``author`` and a negative one for ``runner_up``, as ``side`` says, and ``top`` orders them by size
            whatever their sign. ``frequency_text`` follows the frequencies of the two authors.

        Examples
        --------
        >>> explainer = ContributionExplainer("eder_simple").fit([[16, 9], [9, 16]], ["Abe", "Zed"])
        >>> why = explainer.explain_margin([[32, 18]], "Abe", "Zed")
        >>> round(why.distance, 6), why.top()["side"].tolist()
        (0.4, ['Abe', 'Abe'])
        """
        check_is_fitted(self)
        questioned = self._texts.side(text)
        a, b = self._distinct(self._texts.candidate(author), self._texts.candidate(runner_up))
        for candidate in (a, b):
            self._warn_if_overlapping(questioned, candidate)
        own, first, second = map(self._profile, (questioned, a, b))
        details = {
            "frequency_a": first.frequencies,
            "frequency_b": second.frequencies,
            "frequency_text": own.frequencies,
        }
        name, vectors = questioned.name if name is None else name, [own.vector, first.vector, second.vector]
        found = margin(self._space, name, (a.name, b.name), self.tokens_, vectors, details)
        found.settings = self._settings | {"n_tokens": len(self.tokens_)}
        return found

    def explain_alphas(
        self,
        a: Any,
        b: Any,
        alphas: Iterable[float] = (1 / 12, 1 / 6, 1 / 3, 1, 2, 5),
        *,
        sides: tuple[str, str] | None = None,
    ) -> dict[str, Explanation]:
        """Explain one distance under several alphas of rank turbulence, without fitting again.

        Parameters
        ----------
        a, b, sides
            As for ``explain``.
        alphas : iterable of float, default=(1/12, 1/6, 1/3, 1, 2, 5)

        Returns
        -------
        dict of str to Explanation
            Ready for :func:`skstylo.plot.word_shifts`.

        Examples
        --------
        >>> explainer = ContributionExplainer().fit([[3, 1, 2], [1, 3, 2], [1, 2, 3]])
        >>> list(explainer.explain_alphas(0, 1, [1 / 12, 5]))
        ['α = 1/12', 'α = 5']
        """
        pair = self._sides(a, b, sides)
        if not self._space.uses_alpha:
            raise ValueError(f'The {self._space.delta} Delta has no alpha. Fit with delta="rank_turbulence".')
        spaces = map(self._unfitted_space, alphas)
        return {alpha_text(space.metric.alpha): self._explanation(*pair, space) for space in spaces}

    def pairwise_distances(self) -> pd.DataFrame:
        """Measure the distance between the profiles of every two authors, under joblib.

        Returns
        -------
        DataFrame of shape (n_authors, n_authors)
            From the row's author to the column's.

        Examples
        --------
        >>> ContributionExplainer("minmax").fit([[3, 1], [2, 2]], ["Abe", "Zed"]).pairwise_distances()
             Abe  Zed
        Abe  0.0  0.4
        Zed  0.4  0.0
        """
        check_is_fitted(self)
        if not self._profiles:
            raise ValueError("fit got no authors. Pass them as y, or compare texts with DeltaDistance.")
        if len(self.authors_) == 2:
            self._warn_if_mirrored(*map(self._texts.candidate, self.authors_))
        vectors = np.array([profile.vector for profile in self._profiles])
        return pd.DataFrame(
            self._space.distances(vectors, n_jobs=self.n_jobs), index=self.authors_, columns=self.authors_
        )
