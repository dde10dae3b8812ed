"""Find the spellings that split a corpus: each text uses one of them, and never needs the other.

Words that merely look alike, such as ``of`` and ``off``, stand together in the same texts. Words that keep
apart because they belong to a subject, such as ``earl`` and ``girl``, are not used at one steady rate, and
have no fellow pairs that differ in the same letters and keep to the same texts.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.validation import Floats
from skstylo.text._spellings import Change, change_between, is_typography, look_alikes

COMMON, NEAR = 1000, 4000
"""A pair has a word among this many of the commonest. If it has a change, the other is among this many."""
# A text is on a side if it has this many of that side's spellings for each of the other's.
_LEAD = 4
# The most texts that may be on neither side, as a share of those that chance would put there.
_MOST_MIXED = 0.3
# The most uses of a spelling that may stray into the other side's texts, as a share of those on its own.
_MOST_STRAYS = 0.15
# How far apart the rates of the two spellings may be, each on its own side.
_RATES_APART = 5
# The share of the texts that should hold a word, by their lengths, which do hold it.
_STEADY = 0.6
# The least pairs that share a change. Dialect gives a few by chance, such as am/em and far/fer, but its texts
# use both words. So a pair counts half if it is rare, or a side has over this share of the other's spelling.
_FELLOWS, _PURE = 3, 0.05
# The least uses on each side after each text's first, which alone shows no habit; and the same where the
# spellings are surely the printer's.
_REPEATS, _FEW_REPEATS = 8, 4
# The least share of the words, for pairs with one skeleton and for all pairs. Where a typical text has under
# ``_MANY`` uses, tenses and ways of typing keep apart as spellings do, and the higher shares apply.
_SHARES, _SHARES_OF_FEW, _MANY = (0.0005, 0.0012), (0.01, 0.015), 20
# The first test of all pairs looks at this many texts at most.
_MOST_TEXTS = 500


@dataclass(frozen=True, eq=False)
class Pair:
    """Two spellings, how they differ, and their counts in each text, of shape (2, n_texts).

    They are ``printed`` if their letters show that they cannot be two words, as ``ou`` and ``où`` are.
    """

    words: tuple[str, str]
    change: Change | None
    counts: Floats
    printed: bool = False

    def reversed(self) -> "Pair":
        """The same with the sides swapped."""
        return Pair(self.words[::-1], self.change and self.change[::-1], self.counts[::-1], self.printed)


def sides_of(counts: Floats, least: int = 1) -> NDArray[np.int8]:
    """For each text 1 or -1 if it keeps to the first or the second row of counts, and otherwise 0."""
    first, second = counts >= np.maximum(least, _LEAD * counts[::-1])
    return first.astype(np.int8) - second


def pooled(pairs: list[Pair]) -> Floats:
    """The counts of each side's spellings together. A word that is in several pairs counts once."""
    return np.array([sum({pair.words[k]: pair.counts[k] for pair in pairs}.values()) for k in (0, 1)])


def share_of(counts: Floats, lengths: Floats) -> float:
    """The share of the words that the spellings make, on the side where it is less."""
    # Short texts with neither spelling belong to the sides all the same.
    return min(_rates(counts, lengths)) * float(lengths[counts.any(axis=0)].sum() / lengths.sum())


def is_steady(totals: Floats, n_holding: NDArray[np.integer], lengths: Floats) -> NDArray[np.bool_]:
    """Whether each word is found in about as many texts as chance would put it in."""
    typical = lengths if len(lengths) <= 20 else np.sort(lengths)[len(lengths) // 40 :: len(lengths) // 20]
    chance = -np.expm1(-np.outer(totals / lengths.sum(), typical)).mean(axis=1)
    return n_holding >= _STEADY * chance * len(lengths)


def find_splits(counts: sparse.csc_matrix, words: list[str], lengths: Floats) -> list[list[Pair]]:
    """The pairs of each split, the commonest split first, with the spelling of more texts in first place.

    ``words`` names the columns, which run from the commonest word down.
    """
    pairs = [pair for pair in _pairs_apart(counts, words, lengths) if _is_habit(pair.counts, lengths)]

    @cache
    def uses_of(letter: str) -> Floats:
        return counts @ np.array([letter in word for word in words], dtype=np.float64)

    pairs = [replace(pair, printed=_is_printed(pair, uses_of, lengths)) for pair in pairs]
    pairs.sort(key=lambda pair: -share_of(pair.counts, lengths))
    # Editions that agree in u and v may differ in a silent e, so the two kinds find their own sides.
    groups = [
        *_grouped([pair for pair in pairs if not pair.change]),
        *_grouped([pair for pair in pairs if pair.change]),
    ]
    splits: dict[bytes, list[Pair]] = {}
    taken: set[str] = set()
    for group in groups:
        if spellings := _with_fellows(group, taken):
            sides = sides_of(pooled(spellings))
            if (sides.sum() or sides[sides != 0][:1].sum()) < 0:
                spellings, sides = [pair.reversed() for pair in spellings], -sides
            splits.setdefault(sides.tobytes(), []).extend(spellings)
            taken.update(word for pair in spellings for word in pair.words)
    found = [split for split in splits.values() if _matters(split, lengths)]
    return sorted(found, key=lambda split: -share_of(pooled(split), lengths))


def _grouped(pairs: list[Pair]) -> list[list[Pair]]:
    """Put together the pairs that keep to the same texts."""
    groups: list[list[Pair]] = []
    totals: list[Floats] = []
    for pair in pairs:
        for group, total in zip(groups, totals, strict=True):
            sides = sides_of(total)
            if turn := next((each for each in (pair, pair.reversed()) if _agrees(each, sides)), None):
                group.append(turn)
                total += turn.counts
                break
        else:
            groups.append([pair])
            totals.append(pair.counts.copy())
    return groups


def _pairs_apart(counts: sparse.csc_matrix, words: list[str], lengths: Floats) -> Iterator[Pair]:
    """The look-alikes that pass a first, quick test: they are widespread, and seldom stand in one text."""
    places, plain = look_alikes(words, COMMON, NEAR)
    totals, holding = np.asarray(counts.sum(axis=0)).ravel()[places], np.diff(counts.indptr)[places]
    repeated = totals > holding
    kept = np.where(plain, repeated.any(axis=1), repeated.all(axis=1))
    kept &= holding.sum(axis=1) >= np.where(plain, 0.02, 0.1) * len(lengths)
    kept &= is_steady(totals.sum(axis=1), holding.sum(axis=1), lengths)
    places, plain = places[kept], plain[kept]
    used, columns = np.unique(places, return_inverse=True)
    some = counts[:, used][:: -(-len(lengths) // _MOST_TEXTS)].T.astype(np.float32).toarray(order="C")
    first, second = some[columns.reshape(-1, 2).T]
    apart = np.minimum(first, second).sum(axis=1) <= 0.5 * np.minimum(first.sum(axis=1), second.sum(axis=1))
    for (a, b), is_plain in zip(places[apart].tolist(), plain[apart], strict=True):
        both = np.zeros((2, len(lengths)))
        for row, column in zip(both, (a, b), strict=True):
            cells = slice(*counts.indptr[column : column + 2])
            row[counts.indices[cells]] = counts.data[cells]
        yield Pair((words[a], words[b]), None if is_plain else change_between(words[a], words[b]), both)


def _is_habit(counts: Floats, lengths: Floats) -> bool:
    """Whether two spellings together behave as one word, while each keeps to its own texts."""
    held = np.flatnonzero(counts.any(axis=0))
    counts, total = counts[:, held], counts[:, held].sum(axis=0)
    sides = sides_of(counts)
    (own_first, stray_second), (stray_first, own_second) = counts @ (sides > 0), counts @ (sides < 0)
    if (
        min(own_first, own_second) == 0
        or stray_first > _MOST_STRAYS * own_first
        or stray_second > _MOST_STRAYS * own_second
    ):
        return False
    # Chance alone keeps rare words apart in short texts.
    first = counts[0].sum() / total.sum()
    by_chance = (1 - first**total - (1 - first) ** total).sum()
    smaller_side = min(np.count_nonzero(sides > 0), np.count_nonzero(sides < 0))
    if np.count_nonzero(sides == 0) > min(_MOST_MIXED * by_chance, 2 * smaller_side):
        return False
    rates = _rates(counts, lengths[held])
    steady = is_steady(total.sum(keepdims=True), np.array([len(held)]), lengths)[0]
    return bool(steady and max(rates) <= _RATES_APART * min(rates))


def _is_printed(pair: Pair, uses_of: Callable[[str], Floats], lengths: Floats) -> bool:
    """Whether the words differ in typography, or in an accented letter that one side has in no word."""
    if pair.change or is_typography(*pair.words):
        return not pair.change
    sides = sides_of(pair.counts)
    for letter in set(pair.words[0]) ^ set(pair.words[1]) if _is_pure(pair.counts) else ():
        if not letter.isascii():
            rates = [uses_of(letter) @ on / (lengths @ on) for on in (sides > 0, sides < 0)]
            if min(rates) <= _PURE * max(rates):
                return True
    return False


def _is_pure(counts: Floats) -> bool:
    sides = sides_of(counts)
    (a, b), (c, d) = counts @ (sides > 0), counts @ (sides < 0)
    return bool(b <= _PURE * a and c <= _PURE * d)


def _rates(counts: Floats, lengths: Floats) -> list[float]:
    sides = sides_of(counts)
    return [float(counts[k] @ on / max(1, lengths @ on)) for k, on in enumerate((sides > 0, sides < 0))]


def _repeats(counts: Floats) -> float:
    sides = sides_of(counts)
    return float(min((counts[0] - 1) @ (sides > 0), (counts[1] - 1) @ (sides < 0)))


def _agrees(pair: Pair, sides: NDArray[np.int8]) -> bool:
    (a, b), (c, d) = pair.counts @ (sides > 0), pair.counts @ (sides < 0)
    return bool(a > _LEAD * b and d > _LEAD * c)


def _with_fellows(group: list[Pair], taken: set[str]) -> list[Pair]:
    """The pairs that are surely spellings: those with one skeleton, and those whose change recurs."""
    if not group[0].change:
        return [pair for pair in group if pair.printed or _repeats(pair.counts) >= _FEW_REPEATS]
    fellows, taken, pairs = Counter(pair.change for pair in group), set(taken), []
    for pair in group:
        # A word has only one other spelling.
        if fellows[pair.change] >= _FELLOWS and taken.isdisjoint(pair.words):
            pairs.append(pair)
            taken.update(pair.words)
    halves = Counter(pair.change for pair in pairs)
    halves.update(
        each.change for each in pairs if _is_pure(each.counts) and _repeats(each.counts) >= _FEW_REPEATS
    )
    return [pair for pair in pairs if halves[pair.change] >= 2 * _FELLOWS]


def _matters(pairs: list[Pair], lengths: Floats) -> bool:
    printed = [pair for pair in pairs if pair.printed]
    # A printer who puts vs for us does more than that. Alone, it is versus.
    if len(printed) == 1 and len(spelt := "".join(printed[0].words)) <= 4 and spelt.isascii():
        printed = []
    if (
        printed
        and _repeats(pooled(printed)) >= _FEW_REPEATS
        and share_of(pooled(printed), lengths) >= _SHARES[0]
    ):
        return True
    plain = [pair for pair in pairs if not pair.change]
    tests = zip((plain, pairs), _SHARES, _SHARES_OF_FEW, strict=True)
    return any(_is_common(*test, lengths) for test in tests)


def _is_common(pairs: list[Pair], share: float, share_of_few: float, lengths: Floats) -> bool:
    if not pairs or _repeats(counts := pooled(pairs)) < _REPEATS:
        return False
    sides = sides_of(counts)
    many = min(np.median(counts[0, sides > 0]), np.median(counts[1, sides < 0])) >= _MANY
    return share_of(counts, lengths) >= (share if many else share_of_few)
