"""Sparse counts of every token."""

from collections.abc import Callable, Collection, Iterable
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn import get_config

from skstylo._shared.checks import check_fits_in_memory
from skstylo._shared.wordlist import UNSEEN
from skstylo.text._base import BaseCounter, rules_of
from skstylo.text._counting import learn
from skstylo.text._inputs import Texts
from skstylo.text._lists import excluded_columns, listed_tokens
from skstylo.text._replacements import Replace
from skstylo.text._rules import TokenRules
from skstylo.text._tokenized import TokenizedTexts, read
from skstylo.text._tokenizer import Analyzer


class TokenCounter(BaseCounter):
    r"""Count every word, lemma or n-gram of each text.

    The result is a CSR matrix whose columns are in the code-point order of their tokens. One last column,
    ``"<unseen>"``, counts the tokens that ``fit`` never saw, so a row always sums to the number of tokens
    in its text.

    A word is a letter followed by letters and combining marks, in any script, so "don't" is two words.
    Text is put in NFC, invisible characters are dropped, and other shapes of a letter, such as "ſ" and "ﬁ",
    are written plainly.

    Parameters
    ----------
    lowercase : bool, default=True
        Whether "The" counts as "the".
    analyzer : {"word", "char"}, default="word"
        Whether tokens are made of words or of characters. Characters include punctuation and digits, and
        each run of white space is one space.
    ngram_range : (int, int), default=(1, 1)
        The shortest and the longest n-gram. A word n-gram is named by its words with a space between.
    token_pattern : "contractions", "letters" or str, optional
        What a word is. ``"contractions"`` keeps "don't" whole, and ``"letters"`` makes each letter a word.
        Anything else is an expression for the ``regex`` package, which is matched against the normalized
        text, after any lower-casing.
    lemmatize : "ru" or callable, optional
        Count lemmas: the first parse of pymorphy3 for Russian, or what a function returns for a word.
        Each distinct word is analyzed once.
    exclude : collection of str, optional
        A stop list. These tokens get no column, and so leave a row's sum too. ``FrequencyVectorizer`` keeps
        them in the length of a text.
    replace : pairs, dict or path, optional
        What to replace before counting, such as ``[("haue", "have"), ("/ş/", "ș")]``, or a file with
        ``old<TAB>new`` on each line. The old text is a whole word or phrase in any case or, between slashes,
        a pattern.
    n_jobs : int, optional
        How many texts to scan at once, under joblib. The result does not depend on it.

    Attributes
    ----------
    n_tokens_ : int
        The number of distinct tokens that ``fit`` saw and did not exclude. There is one column more.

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
        analyzer: Analyzer = "word",
        ngram_range: tuple[int, int] = (1, 1),
        token_pattern: str | None = None,
        lemmatize: str | Callable[[str], str] | None = None,
        exclude: Collection[str] | None = None,
        replace: "Replace | None" = None,
        n_jobs: int | None = None,
    ) -> None:
        self.lowercase = lowercase
        self.analyzer = analyzer
        self.ngram_range = ngram_range
        self.token_pattern = token_pattern
        self.lemmatize = lemmatize
        self.exclude = exclude
        self.replace = replace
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

    def _fit(self, texts: Texts | TokenizedTexts, rules: TokenRules) -> sparse.csr_matrix:
        excluded = [] if self.exclude is None else listed_tokens(self.exclude, "exclude", rules)
        vocabulary, counts = learn(texts, rules, self.n_jobs)
        self._excluded = np.array(excluded_columns(excluded, vocabulary, rules), dtype=np.int64)
        self._rules, self._vocabulary = rules, vocabulary
        self.n_tokens_ = vocabulary.size - len(self._excluded)
        return counts

    def _width(self) -> int:
        return self.n_tokens_ + 1

    def _names(self, columns: NDArray[np.int64]) -> NDArray[np.object_]:
        kept_before = self._excluded - np.arange(len(self._excluded))
        names = self._vocabulary.names(columns + np.searchsorted(kept_before, columns, side="right"))
        names[columns == self.n_tokens_] = UNSEEN
        return names

    def _values(self, counts: sparse.csr_matrix) -> sparse.csr_matrix:
        if len(self._excluded) == 0:
            return counts
        # A column for their sum would be taken for the commonest word, since a sparse matrix has no names.
        return counts[:, np.delete(np.arange(counts.shape[1]), self._excluded)].sorted_indices()

    def _output(self, counts: sparse.csr_matrix) -> Any:
        counts = self._values(counts)
        if (self._container or get_config()["transform_output"]) == "default":
            return counts
        check_fits_in_memory(
            counts.shape, "A table of counts", "Use FrequencyVectorizer, or set_output(transform='default')."
        )
        return counts.toarray()


def tokenize(
    texts: Iterable[str] | TokenizedTexts,
    counter: BaseCounter | None = None,
    names: Iterable[str] | None = None,
) -> TokenizedTexts:
    """Read texts once, so that counts, lengths and samples can be had many times without reading them again.

    Parameters
    ----------
    texts : iterable of str, or TokenizedTexts
        The texts. Those that are tokenized already are only checked against the counter.
    counter : TokenCounter or FrequencyVectorizer, optional
        Says what the words are. It need not be fitted. The result also suits counters that differ from it in
        their n-grams, lemmas or word lists.
    names : iterable of str, optional
        What errors and warnings call the texts.

    Returns
    -------
    TokenizedTexts

    Examples
    --------
    >>> from skstylo.text import TokenCounter, tokenize
    >>> kept = tokenize(["The owl and the cat.", "The owl slept."])
    >>> kept.lengths.tolist()
    [5, 3]
    >>> TokenCounter().fit(kept).transform_samples(kept[:1], 2).X.toarray()
    array([[0, 0, 1, 0, 1, 0],
           [1, 0, 0, 0, 1, 0]])
    """
    counter = TokenCounter() if counter is None else counter
    rules = rules_of(counter)
    if isinstance(texts, TokenizedTexts):
        return texts.for_counting(rules.tokenizer, names)
    return read(Texts(texts, names), rules, counter.n_jobs)
