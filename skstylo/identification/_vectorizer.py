"""The identifier's features, for any model."""

from collections.abc import Iterable
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from skstylo._shared.checks import check_choice, check_fits_in_memory
from skstylo._shared.validation import Labels, check_groups
from skstylo.identification._choice import choose_columns
from skstylo.identification._families import FEATURE_SETS, FeatureSet
from skstylo.identification._features import FeatureList
from skstylo.identification._learning import Counting
from skstylo.identification._reading import Tokens, read
from skstylo.identification._space import totals_of
from skstylo.text import Replace, Replacements

_PARTS_A_BATCH = 2000


class StyleVectorizer(TransformerMixin, BaseEstimator):
    """Turn texts into the features of :class:`AuthorIdentifier`: words, marks, short phrases and letters.

    A value is the root of a feature's uses a word, averaged over parts of about 1,000 words, so that long and
    short texts compare. The result is dense, in single precision, with some 50,000 columns.

    Parameters
    ----------
    features, replace, n_jobs
        As for :class:`AuthorIdentifier`.

    Attributes
    ----------
    n_features_ : int

    Examples
    --------
    >>> vectorizer = StyleVectorizer().fit(["Yes; it is so.", "No; it is not so."])
    >>> [name for name in vectorizer.get_feature_names_out() if name.startswith("pairs")]
    ['pairs: ; it', 'pairs: it is', 'pairs: so .', 'pairs: ; it is']
    """

    def __init__(
        self,
        features: FeatureSet = "standard",
        *,
        replace: "Replace | None" = None,
        n_jobs: int | None = None,
    ) -> None:
        self.features = features
        self.replace = replace
        self.n_jobs = n_jobs

    def fit(self, X: Iterable[str], y: object = None, groups: Labels | None = None) -> Self:
        """Choose the features. Texts with the same label in ``groups`` are parts of one work."""
        self._fit(X, groups)
        return self

    def fit_transform(
        self, X: Iterable[str], y: object = None, groups: Labels | None = None
    ) -> NDArray[np.float32]:
        """Do ``fit`` and ``transform`` in one reading of the texts."""
        return self._vectors(self._fit(X, groups))

    def transform(self, X: Iterable[str]) -> NDArray[np.float32]:
        """A row for each text."""
        check_is_fitted(self)
        return self._vectors(read(X, None, self._counting.name, self._counting.replace, self.n_jobs))

    def get_feature_names_out(self, input_features: object = None) -> NDArray[np.object_]:
        """Each column's family and symbols. ``_`` is a less common word, and ``*`` one with a capital."""
        check_is_fitted(self)
        names = [
            f"{block.family}: "
            + ("".join(gram).replace(" ", "␣") if block.family in ("letters", "typing") else " ".join(gram))
            for block, gram in self._counting.features
        ]
        return np.array(names, dtype=object)

    def _fit(self, X: Iterable[str], groups: Labels | None) -> Tokens:
        check_choice(self.features, "features", FEATURE_SETS)
        blocks, replace = FEATURE_SETS[self.features], Replacements(self.replace)
        tokens = read(X, None, self.features, replace, self.n_jobs)
        works, _ = check_groups(groups, len(tokens.names))
        parts, size = tokens.known_parts(works)
        features = FeatureList.draw(tokens, parts, works, blocks, self.n_jobs)
        rows = Counting(self.features, replace, size, features).rows(tokens, parts, self.n_jobs)
        totals, keeps = totals_of(rows, works[parts.texts]), [block.keep for block in blocks]
        columns = choose_columns(totals, np.arange(works.max() + 1), features.block_of, keeps)
        if not len(columns):
            raise ValueError("The texts share no feature. Give longer texts, in one language.")
        self._counting, self.n_features_ = (
            Counting(self.features, replace, size, features.take(columns)),
            len(columns),
        )
        return tokens

    def _vectors(self, tokens: Tokens) -> NDArray[np.float32]:
        n_texts = len(tokens.names)
        check_fits_in_memory(
            (n_texts, self.n_features_ // 2), "A table of styles", "Transform fewer texts at a time."
        )
        out, parts = (
            np.zeros((n_texts, self.n_features_), dtype=np.float32),
            tokens.cut(self._counting.part_size),
        )
        for start in range(0, len(parts), _PARTS_A_BATCH):
            own = parts[start : start + _PARTS_A_BATCH]
            roots: Any = self._counting.rows(tokens, own, self.n_jobs).counts.astype(np.float32).sqrt()
            shares = (np.sqrt(own.words) / tokens.lengths[own.texts]).astype(np.float32)
            places = own.texts - own.texts[0], np.arange(len(own))
            out[own.texts[0] : own.texts[-1] + 1] += (sparse.csr_matrix((shares, places)) @ roots).toarray()
        return out

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.string = True
        tags.input_tags.two_d_array = False
        tags.transformer_tags.preserves_dtype = []
        return tags
