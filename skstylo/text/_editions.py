"""Warn of texts from editions that spell differently, and say when that may have decided an answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.notes import warn, warn_of_each
from skstylo._shared.phrases import some
from skstylo._shared.validation import Floats
from skstylo.text._scanner import Numbering
from skstylo.text._spellings import mending
from skstylo.text._splits import NEAR, Pair, find_splits, is_steady, pooled, share_of, sides_of

# The rarer spelling of a pair is looked for among this many of the commonest words.
_MOST_WORDS = 20_000
# The share of the words from which spellings may decide an answer.
_DECISIVE = 0.005
# The least uses that put a questioned text on a side.
_LEAST_USES = 2
# A row of frequencies stands for a text of this length. The known texts together stand beside questioned ones
# as a text of at least twice that, so that a misprint among millions of words counts for nothing.
_NOMINAL_LENGTH = 10_000
_MOST_WARNINGS = 2
_KNOWN = "the known texts"
Words: TypeAlias = Sequence[str] | NDArray[Any]


@dataclass(frozen=True)
class SpellingSplit:
    """Spellings that part a corpus in two.

    Attributes
    ----------
    pairs : list of (str, str)
        The spelling of the first side and that of the second, the commonest pair first.
    texts : (list of str, list of str)
        The texts on each side.
    share : float
        The share of a text's words that these spellings make.
    """

    pairs: list[tuple[str, str]]
    texts: tuple[list[str], list[str]]
    share: float

    @property
    def replacements(self) -> list[tuple[str, str]]:
        """What to pass as ``replace`` to make the spellings one."""
        lines = dict.fromkeys(line for first, second in self.pairs for line in mending(second, first))
        # Words and longer patterns come first, since the single letters would respell them.
        return sorted(lines, key=lambda line: (line[0].startswith("/"), line[0][::2] == "//"))

    def __str__(self) -> str:
        first, second = (f"{some(self.texts[k], 6)} ({self.pairs[0][k]})" for k in (0, 1))
        pairs, lines = some(map("/".join, self.pairs), 6), self.replacements
        patterns = [line for line in lines if line[0].startswith("/")]
        shown = lines[: len(lines) - len(patterns)][:30] + patterns
        more = " (the commonest; run again for more)" if len(shown) < len(lines) else ""
        return (
            f"Two spellings split the texts, which can pass for two authors: {pairs}, about "
            f"{self.share:.1%} of the words. On one side: {first}. On the other: {second}. Use editions that "
            f"spell alike, or give replace (--replace) a file with these lines{more}: "
            + " ; ".join(f"{old}<TAB>{new}" for old, new in shown)
        )


@dataclass(frozen=True, eq=False, repr=False)
class EditionCheck:
    """The spellings that split some texts, and as much of their counts as it takes to check other texts.

    Its methods take a table of counts or frequencies, with a row for each text, and the word of each column.

    Examples
    --------
    >>> counts = [[40, 0, 500], [50, 0, 600], [0, 30, 450]]
    >>> (split,) = EditionCheck.fit(counts, ["have", "haue", "the"], ["a", "b", "c"]).splits()
    >>> split.pairs, split.texts, split.replacements
    ([('have', 'haue')], (['a', 'b'], ['c']), [('/v/', 'u')])
    """

    # The splits. ``_sides`` has a row for each, and a column for each text. With no split, no name is kept.
    _names: list[str]
    _authors: list[str]
    _pairs: list[list[tuple[str, str]]]
    _shares: Floats
    _sides: NDArray[np.int8]
    # The commonest words of all the texts together.
    _words: list[str]
    _rates: Floats
    _steady: NDArray[np.bool_]
    _length: float

    @classmethod
    def fit(
        cls, counts: Any, words: Words, names: Sequence[Any], authors: Sequence[Any] | None = None
    ) -> Self:
        """Look at the known texts, or at a whole corpus. ``reasons`` needs their authors."""
        table, common, lengths = _commonest(counts, words)
        splits = find_splits(table, common, lengths)
        totals = np.asarray(table[:, :NEAR].sum(axis=0)).ravel()
        length = max(1.0, float(lengths.sum()))
        return cls(
            list(map(str, names)) if splits else [],
            list(map(str, authors)) if splits and authors is not None else [],
            [[pair.words for pair in split] for split in splits],
            np.array([share_of(pooled(split), lengths) for split in splits]),
            np.array([sides_of(pooled(split)) for split in splits], dtype=np.int8),
            common[:NEAR],
            totals / length,
            is_steady(totals, np.diff(table.indptr)[:NEAR], np.maximum(lengths, 1)),
            length,
        )

    def splits(self, counts: Any = None, words: Words = (), names: Sequence[Any] = ()) -> list[SpellingSplit]:
        """The splits of the fitted texts, together with any questioned ones, the largest first."""
        found = []
        for pairs, share, sides in zip(self._pairs, self._shares.tolist(), self._sides, strict=True):
            # The questioned texts come first, so that a shortened list shows them.
            asked = [] if counts is None else _sides_in(counts, words, pairs).tolist()
            found.append(_split(pairs, share, [*asked, *sides], [*names, *self._names]))
        if counts is not None:
            found += self._new_splits(counts, words, names)
        return sorted(found, key=lambda split: -split.share)

    def warn(self, counts: Any = None, words: Words = (), names: Sequence[Any] = ()) -> list[SpellingSplit]:
        """Warn of ``splits``, and return them. Where there are many, the smaller ones are only named."""
        splits = self.splits(counts, words, names)
        for split in splits[:_MOST_WARNINGS]:
            warn(str(split))
        if rest := splits[_MOST_WARNINGS:]:
            pairs = some("/".join(split.pairs[0]) for split in rest)
            warn(f"Other spellings split the texts too, such as {pairs}. Mend those above, and run again.")
        return splits

    def reasons(
        self,
        counts: Any,
        words: Words,
        names: Sequence[Any],
        nearest: Sequence[Any],
        runners_up: Sequence[Any],
    ) -> list[str | None]:
        """For each questioned text, why its spelling may have chosen the nearest author, or None.

        That is so where the text shares common spellings with that author, and the runner-up, or half of the
        other authors, are known mostly in the other spellings.
        """
        reasons: list[str | None] = [None] * len(names)
        authors = Numbering()
        codes = authors.of(self._authors)
        for pairs, share, sides in zip(self._pairs, self._shares, self._sides, strict=True):
            if share < _DECISIVE or not authors:
                continue
            texts_on = {side: np.bincount(codes, sides == side) for side in (1, -1)}
            for row, side in enumerate(_sides_in(counts, words, pairs).tolist()):
                author, rival = authors.get(str(nearest[row])), authors.get(str(runners_up[row]))
                if side == 0 or author is None or reasons[row] or not texts_on[side][author]:
                    continue
                agreeing = texts_on[side] / np.maximum(1, texts_on[1] + texts_on[-1])
                apart = (texts_on[-side] > texts_on[side]) & (agreeing < agreeing[author])
                if (rival is not None and apart[rival]) or 2 * apart.sum() >= max(1, len(authors) - 1):
                    own, other = pairs[0][::side]
                    rivals = [name for name, code in authors.items() if apart[code]]
                    reasons[row] = (
                        f"{names[row]} is spelt like {nearest[row]} ({own}) and unlike {some(rivals)} "
                        f"({other}), so its edition may have decided, and no author is called likely. Make "
                        "the spellings one with replace (--replace)."
                    )
        return reasons

    def to_data(self) -> tuple[dict[str, Any], dict[str, NDArray[Any]]]:
        """What JSON can hold, and the arrays. There are single words in it, and no passage."""
        data = {"names": self._names, "authors": self._authors, "words": self._words, "length": self._length}
        arrays: dict[str, NDArray[Any]] = {"shares": self._shares, "sides": self._sides}
        arrays |= {"rates": self._rates, "steady": self._steady}
        return data | {"pairs": [list(map(list, pairs)) for pairs in self._pairs]}, arrays

    @classmethod
    def from_data(cls, data: Mapping[str, Any], arrays: Mapping[str, NDArray[Any]]) -> Self:
        """The reverse of ``to_data``. Parts that are missing or do not fit each other are a ValueError."""
        try:
            names, authors, words = (list(map(str, data[key])) for key in ("names", "authors", "words"))
            pairs = [[(str(first), str(second)) for first, second in split] for split in data["pairs"]]
            if len(authors) not in (0, len(names)) or not all(pairs):
                raise ValueError("its lists do not fit each other")
            return cls(
                names,
                authors,
                pairs,
                arrays["shares"].astype(np.float64).reshape(len(pairs)),
                np.sign(arrays["sides"]).astype(np.int8).reshape(len(pairs), len(names)),
                words,
                arrays["rates"].astype(np.float64).reshape(len(words)),
                arrays["steady"].astype(bool).reshape(len(words)),
                float(data["length"]),
            )
        except (KeyError, TypeError, ValueError) as error:
            raise ValueError(f"The saved check of editions is damaged: {error}.") from error

    def _new_splits(self, counts: Any, words: Words, names: Sequence[Any]) -> list[SpellingSplit]:
        """The spellings in which questioned texts differ from all the known ones, or from each other."""
        asked, common, lengths = _commonest(counts, words)
        length = min(self._length, max(2 * _NOMINAL_LENGTH, lengths.max()))
        known = np.round(self._rates * length)
        # Words that only some known texts use, such as names, would look steady in their sum.
        left_out = {word for pairs in self._pairs for pair in pairs for word in pair}
        left_out.update(word for word, steady in zip(self._words, self._steady, strict=True) if not steady)
        both = sparse.block_diag([asked, sparse.csr_matrix(known[None])], format="csr")
        lengths = np.append(lengths, length)
        table, common, _ = _commonest(both, [*common, *self._words], lengths, left_out)
        return [
            _split(
                [pair.words for pair in pairs],
                share_of(pooled(pairs), lengths),
                sides_of(pooled(pairs)),
                [*names, _KNOWN],
            )
            for pairs in map(_known_first, find_splits(table, common, lengths))
        ]


def review_spellings(
    check: EditionCheck, counts: tuple[Any, Words], names: list[str], two: NDArray
) -> NDArray:
    """Warn, and tell which texts may owe their author to spelling. ``two`` has authors and runners-up."""
    check.warn(*counts, names)
    reasons = check.reasons(*counts, names, *two.T.tolist())
    return np.array(warn_of_each(reasons, names, "Spelling may have decided these too"))


def _known_first(pairs: list[Pair]) -> list[Pair]:
    return [pair.reversed() for pair in pairs] if sides_of(pooled(pairs))[-1] < 0 else pairs


def _split(pairs: list[tuple[str, str]], share: float, sides: Any, names: list[Any]) -> SpellingSplit:
    first, second = (
        [str(name) for name, side in zip(names, sides, strict=True) if side == on] for on in (1, -1)
    )
    return SpellingSplit(pairs, (first, second), share)


def _as_counts(counts: Any) -> tuple[sparse.csr_matrix, Floats]:
    """The table in whole numbers, and each text's length."""
    table = sparse.csr_matrix(counts if sparse.issparse(counts) else np.asarray(counts, dtype=np.float64))
    lengths = np.asarray(table.sum(axis=1), dtype=np.float64).ravel()
    if table.dtype.kind != "f" or not (table.data % 1).any():
        return table, lengths
    table = sparse.csr_matrix(
        sparse.diags(_NOMINAL_LENGTH / np.where(lengths > 0, lengths, 1)) @ table
    ).rint()
    table.eliminate_zeros()
    return table, np.full(len(lengths), float(_NOMINAL_LENGTH))


def _commonest(
    counts: Any, words: Words, lengths: Floats | None = None, left_out: Any = ()
) -> tuple[sparse.csc_matrix, list[str], Floats]:
    """The counts of the commonest words from the top down, those words in lower case, and the lengths."""
    table, sums = _as_counts(counts)
    lengths = sums if lengths is None else lengths
    # Every text weighs the same, so that the spellings of a short one are not lost.
    weights = table.T @ (1 / np.maximum(lengths, 1))
    top = np.argsort(-weights, kind="stable")[: min(_MOST_WORDS, np.count_nonzero(weights))].tolist()
    top = [column for column in top if words[column] not in left_out]
    common = Numbering()
    places = common.of(str(words[column]).lower() for column in top)
    merge = sparse.csr_matrix((np.ones(len(top)), (top, places)), shape=(table.shape[1], len(common)))
    return sparse.csc_matrix(table @ merge), list(common), lengths


def _sides_in(counts: Any, words: Words, pairs: list[tuple[str, str]]) -> NDArray[np.int8]:
    table, _ = _as_counts(counts)
    side_of = {word: side for pair in pairs for side, word in enumerate(pair)}
    sides = np.fromiter((side_of.get(str(word).lower(), -1) for word in words), dtype=np.int8)
    return sides_of((table @ (sides[:, None] == [0, 1]).astype(np.float64)).T, _LEAST_USES)
