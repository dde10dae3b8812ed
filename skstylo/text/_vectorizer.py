"""Dense relative frequencies of the most frequent tokens."""

from collections.abc import Callable, Collection, Mapping, Sequence, Set

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.checks import check_fits_in_memory
from skstylo._shared.wordlist import check_wordlist_params, most_frequent
from skstylo.text._base import BaseCounter
from skstylo.text._counting import count, learn
from skstylo.text._inputs import Texts
from skstylo.text._lists import excluded_columns, listed_tokens, warn_of_absent
from skstylo.text._replacements import Replace
from skstylo.text._rules import TokenRules
from skstylo.text._tokenized import TokenizedTexts
from skstylo.text._tokenizer import Analyzer
from skstylo.text._vocabulary import Vocabulary


class FrequencyVectorizer(BaseCounter):
    """Make the table of relative frequencies of the most frequent tokens.

    A relative frequency is a token's count over **all** tokens of the text, listed or not. The table is what
    ``TokenCounter`` and ``MostFrequentWords`` give together, but only the word list is kept after ``fit``.

    Parameters
    ----------
    mfw : int or None, default=1000
        How many tokens to keep: those with the largest total counts, largest first, and ties in code-point
        order. None keeps all.
    culling : float, default=0.0
        Keep only tokens found in at least this share of the texts.
    vocabulary : list of str, optional
        Your own word list, used whole and in its order; ``mfw`` and ``culling`` then do not apply. Entries
        are normalized as the text is, and those that become equal share the first one's column. They are not
        lemmatized: with ``lemmatize``, list lemmas.
    exclude : collection of str, optional
        Tokens to keep out of the word list, normalized in the same way. They still count towards the
        length of a text.
    lowercase, analyzer, ngram_range, token_pattern, lemmatize, replace, n_jobs
        As in ``TokenCounter``.

    Attributes
    ----------
    n_tokens_ : int
        The length of the word list, which is the number of columns.

    See Also
    --------
    TokenCounter : Sparse counts of every token.

    Examples
    --------
    >>> from skstylo.text import FrequencyVectorizer
    >>> vectorizer = FrequencyVectorizer(mfw=2).set_output(transform="pandas")
    >>> vectorizer.fit_transform(["The owl and the cat.", "The owl slept well."])
        the   owl
    0  0.40  0.20
    1  0.25  0.25
    """

    def __init__(
        self,
        mfw: int | None = 1000,
        *,
        culling: float = 0.0,
        vocabulary: Sequence[str] | None = None,
        exclude: Collection[str] | None = None,
        lowercase: bool = True,
        analyzer: Analyzer = "word",
        ngram_range: tuple[int, int] = (1, 1),
        token_pattern: str | None = None,
        lemmatize: str | Callable[[str], str] | None = None,
        replace: "Replace | None" = None,
        n_jobs: int | None = None,
    ) -> None:
        self.mfw = mfw
        self.culling = culling
        self.vocabulary = vocabulary
        self.exclude = exclude
        self.lowercase = lowercase
        self.analyzer = analyzer
        self.ngram_range = ngram_range
        self.token_pattern = token_pattern
        self.lemmatize = lemmatize
        self.replace = replace
        self.n_jobs = n_jobs

    def _fit(self, texts: Texts | TokenizedTexts, rules: TokenRules) -> sparse.csr_matrix:
        check_wordlist_params(self.mfw, self.culling)
        excluded = [] if self.exclude is None else listed_tokens(self.exclude, "exclude", rules)
        if self.vocabulary is None:
            tokens, counts = self._most_frequent(texts, rules, excluded)
            vocabulary = _vocabulary_of(tokens, rules)
        else:
            tokens = self._listed(rules, set(excluded))
            vocabulary = _vocabulary_of(tokens, rules)
            counts = count(texts, rules, vocabulary, self.n_jobs)
            warn_of_absent(tokens, counts, rules)
        self._rules, self._vocabulary = rules, vocabulary
        self._word_list = np.fromiter(map(rules.separator.join, tokens), dtype=object)
        self.n_tokens_ = len(tokens)
        return counts

    def _most_frequent(
        self, texts: Texts | TokenizedTexts, rules: TokenRules, excluded: list[Sequence[str]]
    ) -> tuple[list[Sequence[str]], sparse.csr_matrix]:
        """The word list, and its counts with one last column for all other tokens."""
        everything, counts = learn(texts, rules, self.n_jobs)
        n_texts = counts.shape[0]
        lengths = np.add.reduceat(counts.data, counts.indptr[:-1])
        # Row by row and in the smallest type, because n-grams have tens of millions of columns.
        totals: NDArray = np.zeros(everything.size, dtype=np.int32 if lengths.sum() < 2**31 else np.int64)
        text_counts: NDArray = np.zeros(everything.size, dtype=np.min_scalar_type(n_texts))
        for row in map(slice, counts.indptr[:-1], counts.indptr[1:]):
            totals[counts.indices[row]] += counts.data[row]
            text_counts[counts.indices[row]] += 1
        text_counts[excluded_columns(excluded, everything, rules)] = 0
        columns = most_frequent(totals, text_counts, n_texts, self.mfw, self.culling)
        del totals, text_counts
        listed = counts[:, columns]
        others = sparse.csr_matrix(lengths[:, None] - listed.sum(axis=1))
        return rules.split(everything.names(columns)), sparse.hstack([listed, others], format="csr")

    def _listed(self, rules: TokenRules, excluded: set[Sequence[str]]) -> list[Sequence[str]]:
        if isinstance(self.vocabulary, Set | Mapping):
            raise TypeError(
                "vocabulary gives the order of the columns, so it must be a list; "
                f"got a {type(self.vocabulary).__name__}. Pass sorted(vocabulary)."
            )
        tokens = [
            each for each in listed_tokens(self.vocabulary, "vocabulary", rules) if each not in excluded
        ]
        if not tokens:
            raise ValueError("vocabulary holds no token that is not excluded. List some, or pass None.")
        for token in tokens:
            rules.check_length(token, "The vocabulary entry")
        return tokens

    def _width(self) -> int:
        return self.n_tokens_

    def _names(self, columns: NDArray[np.int64]) -> NDArray[np.object_]:
        return self._word_list[columns]

    def _values(self, counts: sparse.csr_matrix) -> NDArray[np.float64]:
        check_fits_in_memory((counts.shape[0], self.n_tokens_), "A table of frequencies", "Lower mfw.")
        frequencies = counts[:, :-1].astype(np.float64).toarray()
        frequencies /= np.asarray(counts.sum(axis=1))
        return frequencies


def _vocabulary_of(tokens: list[Sequence[str]], rules: TokenRules) -> Vocabulary:
    return Vocabulary.of_tokens(tokens, rules.tokenizer.low, rules.tokenizer.high, rules.separator)
