"""Sparse counts of every token."""

from collections.abc import Callable
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn import get_config

from skstylo._shared.checks import check_fits_in_memory
from skstylo._shared.wordlist import UNSEEN
from skstylo.text._base import BaseCounter
from skstylo.text._counting import learn
from skstylo.text._inputs import Texts
from skstylo.text._rules import TokenRules


class TokenCounter(BaseCounter):
    r"""Count every word, lemma or n-gram of each text.

    The result is a CSR matrix whose columns are in the code-point order of their tokens. One last column,
    ``"<unseen>"``, counts the tokens that ``fit`` never saw, so a row always sums to the number of tokens
    in its text.

    Text is put in NFC, soft hyphens and byte-order marks are dropped, and ligatures such as "ﬁ" are spelt
    out. A word is a letter followed by letters and combining marks, in any script, so "don't" is two words.

    Parameters
    ----------
    lowercase : bool, default=True
        Whether "The" counts as "the".
    analyzer : {"word", "char"}, default="word"
        Whether tokens are made of words or of characters. Characters include punctuation and digits, and
        each run of white space is one space.
    ngram_range : (int, int), default=(1, 1)
        The shortest and the longest n-gram. A word n-gram is named by its words with a space between.
    token_pattern : str, optional
        What a word is, in place of ``\p{L}[\p{L}\p{M}]*``. It has the syntax of the ``regex`` package and is
        matched against the normalized text, after any lower-casing.
    lemmatize : "ru" or callable, optional
        Count lemmas: the first parse of pymorphy3 for Russian, or what a function returns for a word.
        Each distinct word is analyzed once.
    n_jobs : int, optional
        How many texts to scan at once, under joblib. The result does not depend on it.

    Attributes
    ----------
    n_tokens_ : int
        The number of distinct tokens that ``fit`` saw. There is one column more.

    See Also
    --------
    FrequencyVectorizer : Relative frequencies of the most frequent tokens.

    Examples
    --------
    >>> from skstylo.text import TokenCounter
    >>> counter = TokenCounter().fit(["The owl and the cat."])
    >>> counter.get_feature_names_out().tolist()
    ['and', 'cat', 'owl', 'the', '<unseen>']
    >>> counter.transform(["The cat saw the dog."]).toarray()
    array([[0, 1, 0, 2, 2]])
    """

    _container: str | None = None

    def __init__(
        self,
        *,
        lowercase: bool = True,
        analyzer: str = "word",
        ngram_range: tuple[int, int] = (1, 1),
        token_pattern: str | None = None,
        lemmatize: str | Callable[[str], str] | None = None,
        n_jobs: int | None = None,
    ) -> None:
        self.lowercase = lowercase
        self.analyzer = analyzer
        self.ngram_range = ngram_range
        self.token_pattern = token_pattern
        self.lemmatize = lemmatize
        self.n_jobs = n_jobs

    def set_output(self, *, transform: str | None = None) -> Self:
        """Choose what ``transform`` and ``fit_transform`` return.

        Parameters
        ----------
        transform : {"default", "pandas", "polars"}, optional
            A sparse matrix, or a dense table of all the counts. None changes nothing.

        Returns
        -------
        self
        """
        # scikit-learn refuses to put a sparse matrix in a table, and has no public way to ask for the choice.
        if transform is not None:
            self._container = transform
        return super().set_output(transform=transform)

    def __sklearn_clone__(self) -> Self:
        return super().__sklearn_clone__().set_output(transform=self._container)

    def _fit(self, texts: Texts) -> sparse.csr_matrix:
        rules = TokenRules(self)
        self._vocabulary, counts = learn(texts, rules, self.n_jobs)
        self._rules = rules
        self.n_tokens_ = self._vocabulary.size
        return counts

    def _width(self) -> int:
        return self.n_tokens_ + 1

    def _names(self, columns: NDArray[np.int64]) -> NDArray[np.object_]:
        names = self._vocabulary.names(columns)
        names[columns == self.n_tokens_] = UNSEEN
        return names

    def _values(self, counts: sparse.csr_matrix) -> sparse.csr_matrix:
        return counts

    def _output(self, counts: sparse.csr_matrix) -> Any:
        if (self._container or get_config()["transform_output"]) == "default":
            return counts
        check_fits_in_memory(
            counts.shape, "A table of counts", "Use FrequencyVectorizer, or set_output(transform='default')."
        )
        return counts.toarray()
