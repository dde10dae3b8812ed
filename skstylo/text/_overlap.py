"""Find a questioned text that is largely part of a known one, or holds one, from hashes of runs of words."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.normalize import code_points
from skstylo._shared.notes import warn_of_each
from skstylo._shared.phrases import some
from skstylo.text._kernels import hash_runs

# Saved models hold these hashes, so neither the length of a run nor the way of hashing may change.
_RUN = 8
_MIX = np.uint64(0xD6E8FEB86659FD93)
# A text keeps the runs whose hash is under its limit: one in 32, or up to one in 4 so that a short text has
# about 32. Whether a run is kept thus depends on its words, and not on its place.
_SPARSEST, _DENSEST, _WANTED = 32, 4, 32
_ALL = 2**64 - 1
_LEAST_SHARED, _LARGELY = 3, 0.5
# Another edition, with one word in six changed, keeps this share of the runs, and has some in most tenths.
_OF_EDITION, _TENTHS = 0.2, 8


@dataclass(frozen=True, eq=False)
class OverlapCheck:
    """A sample of the runs of eight words in the known texts, as hashes from which no passage can be read.

    Its methods take a list of lower-case words, and each text as an array of places in that list.

    Examples
    --------
    >>> words = [f"w{number}" for number in range(900)]
    >>> check = OverlapCheck.fit(words, [np.arange(600)], ["novel"])
    >>> asked = [np.arange(100, 300), np.arange(600, 900)]
    >>> chapter, other = check.reasons(words, asked, ["chapter", "other"])
    >>> chapter[:53], other
    ('About 100% of chapter is also in the known text novel', None)
    """

    _names: list[str]
    _hashes: NDArray[np.uint64]
    """Sorted."""
    _owners: NDArray[np.int32]
    _limits: NDArray[np.uint64]

    @classmethod
    def fit(cls, words: Sequence[str], sequences: Iterable[NDArray[Any]], names: Sequence[Any]) -> Self:
        """Sample the known texts."""
        kept, limits = [], []
        for runs in _runs(words, sequences):
            limits.append(_ALL // min(_SPARSEST, max(_DENSEST, len(runs) // _WANTED)))
            kept.append(np.unique(runs[runs < np.uint64(limits[-1])]))
        hashes = np.concatenate(kept)
        owners = np.repeat(np.arange(len(kept), dtype=np.int32), list(map(len, kept)))
        order = np.argsort(hashes)
        return cls(list(map(str, names)), hashes[order], owners[order], np.array(limits, dtype=np.uint64))

    def reasons(
        self, words: Sequence[str], sequences: Iterable[NDArray[Any]], names: Sequence[Any]
    ) -> list[str | None]:
        """For each questioned text, what it shares with the known ones if that is half of either, or None."""
        sizes = np.bincount(self._owners, minlength=len(self._names))
        return [
            self._reason(runs, name, sizes) for runs, name in zip(_runs(words, sequences), names, strict=True)
        ]

    def review(self, texts: Any, names: list[str], named: Container[int] = ()) -> NDArray[np.bool_]:
        """Warn of the ``reasons`` of tokenized texts, but for rows already ``named``; tell which have one."""
        words, sequences = texts.word_sequences()
        found = enumerate(self.reasons(words, sequences, names))
        given = [None if row in named else reason for row, reason in found]
        rest = "These too are compared with themselves, and get no verdict"
        return np.array(warn_of_each(given, names, rest))

    def to_data(self) -> tuple[dict[str, Any], dict[str, NDArray[Any]]]:
        """What JSON can hold, and the arrays."""
        return {"names": self._names}, {
            "hashes": self._hashes,
            "owners": self._owners,
            "limits": self._limits,
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any], arrays: Mapping[str, NDArray[Any]]) -> Self:
        """The reverse of ``to_data``. Parts that are missing or do not fit each other are a ValueError."""
        try:
            names, hashes = list(map(str, data["names"])), arrays["hashes"].astype(np.uint64).ravel()
            owners = arrays["owners"].astype(np.int32).reshape(len(hashes))
            if not names or ((owners < 0) | (owners >= len(names))).any() or (hashes[1:] < hashes[:-1]).any():
                raise ValueError("its lists do not fit each other")
            return cls(names, hashes, owners, arrays["limits"].astype(np.uint64).reshape(len(names)))
        except (KeyError, TypeError, ValueError) as error:
            raise ValueError(f"The saved check for copies is damaged: {error}.") from error

    def _reason(self, runs: NDArray[np.uint64], name: object, sizes: NDArray[np.intp]) -> str | None:
        kept = np.flatnonzero(runs < np.uint64(_ALL // _DENSEST))
        tenths = 10 * kept // max(1, len(runs))
        runs, first_uses = np.unique(runs[kept], return_index=True)
        firsts = np.searchsorted(self._hashes, runs)
        found = np.searchsorted(self._hashes, runs, side="right") - firsts
        if np.count_nonzero(found) < _LEAST_SHARED:
            return None
        places = np.arange(found.sum()) + np.repeat(firsts - np.cumsum(found) + found, found)
        texts, shared = np.unique(self._owners[places], return_counts=True)
        order = np.argsort(-shared, kind="stable")
        texts, shared = texts[order], shared[order]
        enough = shared >= _LEAST_SHARED
        in_one = (shared / np.searchsorted(runs, self._limits[texts]).clip(1))[enough].max(initial=0)
        # A passage may also run across several known chapters.
        sampled = found[runs < self._limits[texts].min()]
        in_any = np.mean(sampled > 0) if np.count_nonzero(sampled) >= _LEAST_SHARED else 0
        if (share := max(in_one, in_any)) >= _LARGELY:
            sources = texts[shared >= shared[0] / 4]
            problem = f"About {round(share, 1):.0%} of {name} is also in"
        elif share >= _OF_EDITION and len(set(tenths[first_uses[found > 0]])) >= _TENTHS:
            sources = texts[shared >= shared[0] / 4]
            problem = f"Passages throughout {name}, as in another edition, are also in"
        else:
            sources = texts[enough & (shared >= _LARGELY * sizes[texts])]
            problem = f"{name} holds most or all of"
        if len(sources) == 0:
            return None
        named = some(self._names[text] for text in sources)
        return (
            f"{problem} the known text{'s' * (len(sources) > 1)} {named}. A text that is compared with "
            "itself proves nothing, so move it out of the known corpus."
        )


def _runs(words: Sequence[str], sequences: Iterable[NDArray[Any]]) -> Iterator[NDArray[np.uint64]]:
    """For each text, the hash of the run that starts at each word."""
    of_word = _word_hashes(words)
    for sequence in sequences:
        hashes = of_word.take(sequence)
        runs = np.empty(max(0, len(hashes) - _RUN + 1), dtype=np.uint64)
        hash_runs(hashes, _RUN, runs)
        yield runs


def _word_hashes(words: Sequence[str]) -> NDArray[np.uint64]:
    """A number for each word that is the same in every process, unlike Python's own hash."""
    sizes = np.fromiter(map(len, words), dtype=np.int64, count=len(words)) + 1
    starts = np.cumsum(sizes) - sizes
    codes = code_points(" ".join([*words, ""])).astype(np.uint64)
    codes += (np.arange(len(codes)) - np.repeat(starts, sizes)).astype(np.uint64) << np.uint64(21)
    for _ in range(2):
        codes *= _MIX
        codes ^= codes >> np.uint64(32)
    return np.add.reduceat(codes, starts) if len(words) else codes
