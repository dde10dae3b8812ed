"""What the counter and the vectorizer have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from skstylo._shared.parallel import run_tasks
from skstylo.text._counting import count, count_samples
from skstylo.text._inputs import Texts
from skstylo.text._rules import TokenRules
from skstylo.text._tokenized import TokenizedTexts
from skstylo.text._tokenizer import Tokenizer
from skstylo.text._vocabulary import Vocabulary
from skstylo.text._windows import Method, Sampler, Samples, Short


class BaseCounter(TransformerMixin, BaseEstimator, ABC):
    """Counts texts and samples under the vocabulary that a subclass learns."""

    n_jobs: int | None
    n_tokens_: int
    _rules: TokenRules
    _vocabulary: Vocabulary

    def fit(
        self, X: Iterable[str] | TokenizedTexts, y: object = None, *, names: Iterable[str] | None = None
    ) -> Self:
        """Learn which tokens get a column.

        Parameters
        ----------
        X : iterable of str, or TokenizedTexts
            The texts. They are read once, one at a time.
        y : None
            Ignored.
        names : iterable of str, optional
            What errors and warnings call the texts.

        Returns
        -------
        self
        """
        rules = TokenRules(self)
        self._fit(_checked(X, names, rules), rules)
        return self

    def fit_transform(
        self, X: Iterable[str] | TokenizedTexts, y: object = None, *, names: Iterable[str] | None = None
    ) -> Any:
        """Do ``fit`` and ``transform`` in one reading of the texts. The parameters are those of ``fit``."""
        rules = TokenRules(self)
        return self._output(self._fit(_checked(X, names, rules), rules))

    def transform(self, X: Iterable[str] | TokenizedTexts, *, names: Iterable[str] | None = None) -> Any:
        """Count texts.

        Parameters
        ----------
        X : iterable of str, or TokenizedTexts
            The texts. They are read once, one at a time.
        names : iterable of str, optional
            What errors and warnings call the texts.

        Returns
        -------
        sparse matrix or ndarray of shape (n_texts, n_columns)
            Counts from ``TokenCounter``, relative frequencies from ``FrequencyVectorizer``.
        """
        check_is_fitted(self)
        return self._output(
            count(_checked(X, names, self._rules), self._rules, self._vocabulary, self.n_jobs)
        )

    def transform_samples(
        self,
        texts: Iterable[str] | TokenizedTexts,
        size: int,
        *,
        method: Method = "consecutive",
        step: int | None = None,
        n_samples: int | None = None,
        cover_end: bool = False,
        random_state: int | np.random.RandomState | None = None,
        short: Short = "error",
        names: Iterable[str] | None = None,
    ) -> Samples:
        """Cut texts into samples and count each, reading each text once.

        A row equals what ``transform`` gives for the same passage of ``sample_texts``.

        Parameters
        ----------
        texts : iterable of str, or TokenizedTexts
            The texts.
        size : int
            The length of a sample in words, also when n-grams or characters are counted. Where characters are
            counted, each letter of a script without spaces is a word.
        method : {"consecutive", "overlapping", "even", "random"}, default="consecutive"
            One sample after another; one every ``step`` words; ``n_samples`` spread from the start of the
            text to its end; or ``n_samples`` at random starts. No start is used twice, so a text with too
            few possible starts gives fewer than ``n_samples``.
        step : int, optional
            The words from one start to the next, for ``"overlapping"``.
        n_samples : int, optional
            The samples of each text, for ``"even"`` and ``"random"``.
        cover_end : bool, default=False
            For ``"consecutive"`` and ``"overlapping"``: if words are left over, add a sample that ends at the
            last word.
        random_state : int or RandomState, optional
            The seed, for ``"random"``.
        short : {"error", "keep", "skip"}, default="error"
            Whether a text of fewer than ``size`` words is refused, taken whole, or left out with a warning.
        names : iterable of str, optional
            What errors and warnings call the texts.

        Returns
        -------
        Samples
            Its ``X`` is a sparse matrix of counts or an array of frequencies, whatever ``set_output`` says.

        Examples
        --------
        >>> from skstylo.text import TokenCounter
        >>> texts = ["a a b b c"]
        >>> TokenCounter().fit(texts).transform_samples(texts, 2, cover_end=True).X.toarray()
        array([[2, 0, 0, 0],
               [0, 2, 0, 0],
               [0, 1, 1, 0]])
        """
        check_is_fitted(self)
        sampler = Sampler(size, method, step, n_samples, cover_end, short)
        samples = count_samples(
            _checked(texts, names, self._rules),
            self._rules,
            self._vocabulary,
            sampler,
            random_state,
            self.n_jobs,
        )
        return replace(samples, X=self._values(samples.X))

    def text_lengths(self, texts: Iterable[str] | TokenizedTexts) -> NDArray[np.int64]:
        """Measure texts in words, the unit of a sample's ``size``. This needs no ``fit``.

        Parameters
        ----------
        texts : iterable of str, or TokenizedTexts
            The texts.

        Returns
        -------
        ndarray of shape (n_texts,)

        Examples
        --------
        >>> from skstylo.text import TokenCounter
        >>> TokenCounter().text_lengths(["Don't go.", "1812"]).tolist()
        [3, 0]
        """
        rules = rules_of(self)
        checked = _checked(texts, None, rules)
        if isinstance(checked, TokenizedTexts):
            return checked.lengths
        tasks = ((text, rules.tokenizer) for text in checked)
        lengths = run_tasks(_length, tasks, n_jobs=self.n_jobs, description="Measuring", total=checked.total)
        return np.fromiter(lengths, dtype=np.int64)

    def token_names(self, columns: ArrayLike) -> NDArray[np.object_]:
        """Name some columns without spelling out the others.

        Parameters
        ----------
        columns : array-like of int or bool
            Indices or a mask.

        Returns
        -------
        ndarray of str
            The same as ``get_feature_names_out()[columns]``.

        Examples
        --------
        >>> from skstylo.text import TokenCounter
        >>> TokenCounter(ngram_range=(2, 2)).fit(["to be or not to be"]).token_names([3, 0]).tolist()
        ['to be', 'be or']
        """
        check_is_fitted(self)
        width = self._width()
        chosen = np.asarray(columns)
        if chosen.dtype == bool and chosen.shape == (width,):
            chosen = np.flatnonzero(chosen)
        if chosen.ndim != 1 or (chosen.size and chosen.dtype.kind not in "iu"):
            raise ValueError(f"columns must be a list of column numbers, or a mask of length {width:,}.")
        outside = chosen[(chosen < -width) | (chosen >= width)]
        if outside.size:
            raise IndexError(f"There are {width:,} columns, so there is no column {outside[0]}.")
        return self._names(chosen.astype(np.int64) % width)

    def get_feature_names_out(self, input_features: object = None) -> NDArray[np.object_]:
        """Name all columns.

        Parameters
        ----------
        input_features : None
            Ignored.

        Returns
        -------
        ndarray of str
        """
        check_is_fitted(self)
        return self._names(np.arange(self._width()))

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.string = True
        tags.input_tags.two_d_array = False
        tags.transformer_tags.preserves_dtype = []
        return tags

    @abstractmethod
    def _fit(self, texts: Texts | TokenizedTexts, rules: TokenRules) -> sparse.csr_matrix:
        """Set the fitted attributes, and return the counts under the new vocabulary."""

    @abstractmethod
    def _width(self) -> int:
        """The number of output columns."""

    @abstractmethod
    def _names(self, columns: NDArray[np.int64]) -> NDArray[np.object_]:
        """The names of valid columns."""

    @abstractmethod
    def _values(self, counts: sparse.csr_matrix) -> Any:
        """The rows that the user gets for these counts."""

    def _output(self, counts: sparse.csr_matrix) -> Any:
        """The same, ready for the container that ``set_output`` chose."""
        return self._values(counts)


def counts_words(counter: Any) -> bool:
    """Whether each of a counter's tokens is one word or lemma."""
    return counter.analyzer == "word" and tuple(counter.ngram_range) == (1, 1)


def check_counter(counter: object) -> BaseCounter:
    """Refuse anything but one of our two counters."""
    if not isinstance(counter, BaseCounter):
        raise TypeError(
            f"counter must be a TokenCounter or a FrequencyVectorizer; got a {type(counter).__name__}. "
            "If it is a step of a pipeline, pass pipeline[0]."
        )
    return counter


def rules_of(counter: object) -> TokenRules:
    """How a counter reads text: as it was fitted, or else as its parameters say."""
    checked = check_counter(counter)
    return checked._rules if hasattr(checked, "n_tokens_") else TokenRules(checked)


def _checked(
    texts: Iterable[str] | TokenizedTexts, names: Iterable[str] | None, rules: TokenRules
) -> Texts | TokenizedTexts:
    return (
        texts.for_counting(rules.tokenizer, names)
        if isinstance(texts, TokenizedTexts)
        else Texts(texts, names)
    )


def _length(text: str, tokenizer: Tokenizer) -> int:
    return len(tokenizer.words(text)[1])
