"""Craig's Zeta: the tokens that one group of texts uses consistently and the other avoids."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import clone

from skstylo._shared.checks import check_count
from skstylo._shared.notes import warn
from skstylo.explain._explanation import Shift, check_side_names
from skstylo.text import TokenCounter
from skstylo.text._base import BaseCounter, speller_of
from skstylo.text._inputs import Texts

# With fewer segments than this, a share moves in steps of more than 0.1.
_ENOUGH_SEGMENTS = 10


class ZetaScores(Shift):
    """The result of :func:`zeta`. :func:`skstylo.plot.word_shift` draws it.

    ``to_frame()`` and ``top(k)`` have the columns ``token``, ``zeta``, ``side``, ``share_a`` and ``share_b``.
    The largest score comes first whatever its sign, and among equal ones the more frequent token.

    Attributes
    ----------
    sides : (str, str)
        The names of the groups.
    n_segments : (int, int)
        How many segments each has.
    title : str

    Examples
    --------
    >>> zeta(["oak elm " * 10], ["ash elm " * 12], size=2).n_segments
    (10, 12)
    """

    _value = "zeta"
    _signed = True
    _heading = "preferred by"

    def __init__(self, n_segments: tuple[int, int], *shift: Any) -> None:
        super().__init__(*shift)
        self.n_segments = n_segments

    def _axis_label(self) -> str:
        return "Difference in the share of segments with the token"

    def __repr__(self) -> str:
        (a, b), (n_a, n_b) = self.sides, self.n_segments
        return f"<ZetaScores: {n_a} segments of {a} against {n_b} of {b}>"


def zeta(
    a: Iterable[str],
    b: Iterable[str],
    *,
    size: int = 3000,
    counter: BaseCounter | None = None,
    sides: tuple[str, str] = ("a", "b"),
    names: Iterable[str] | None = None,
) -> ZetaScores:
    """Score each token by Craig's Zeta: the share of ``a``'s segments that hold it, less that of ``b``'s.

    The score runs from −1 to 1 (Craig and Kinney, 2009, who add 1 to it). Segments are consecutive and never
    span two texts. The words left at a text's end are not used, and a text shorter than one segment is left
    out with a warning.

    Parameters
    ----------
    a, b : iterable of str
        The two groups of texts.
    size : int, default=3000
        The length of a segment in words.
    counter : TokenCounter or FrequencyVectorizer, optional
        Says what the tokens are. A copy of it is fitted on both groups. The default is ``TokenCounter()``.
    sides : (str, str), default=("a", "b")
        What to call the groups.
    names : iterable of str, optional
        What errors and warnings call the texts: those of ``a``, then those of ``b``.

    Returns
    -------
    ZetaScores

    Examples
    --------
    >>> zeta(["oak elm " * 10], ["ash elm " * 5 + "elm elm " * 5], size=2, sides=("Abe", "Zed")).top(2)
      token  zeta side  share_a  share_b
    0   oak   1.0  Abe      1.0      0.0
    1   ash  -0.5  Zed      0.0      0.5
    """
    check_count(size, "size")
    sides = check_side_names(sides)
    first, second = _rereadable(a), _rereadable(b)
    counter = TokenCounter() if counter is None else counter
    speller_of(counter)
    if names is None:
        groups = zip(sides, (first, second), strict=True)
        names = [f"{side}[{index}]" for side, texts in groups for index in range(len(texts))]
    names = list(names)
    counter = clone(counter).fit(chain(first, second), names=names)
    labels = names[: len(first)], names[len(first) :]
    (in_a, total_a, n_a), (in_b, total_b, n_b) = (
        _segments(counter, *group, size) for group in zip((first, second), labels, sides, strict=True)
    )
    if few := [f"{side} has {n}" for side, n in zip(sides, (n_a, n_b), strict=True) if n < _ENOUGH_SEGMENTS]:
        warn(
            f"With fewer than {_ENOUGH_SEGMENTS} segments a side ({', '.join(few)}), many tokens reach a "
            "high Zeta by chance. Lower size (--sample-size), or add texts."
        )
    columns = np.flatnonzero(in_a + in_b)
    columns = columns[np.argsort(-(total_a + total_b)[columns], kind="stable")]
    # Whole numbers keep equal differences equal, so that rounding does not order the ties.
    gaps = in_a[columns] * n_b - in_b[columns] * n_a
    return ZetaScores(
        (n_a, n_b),
        f"Craig's Zeta, segments of {size:,} words",
        sides,
        _Tokens(counter, columns),
        gaps / (n_a * n_b),
        np.sign(gaps).astype(np.int8),
        {"share_a": in_a[columns] / n_a, "share_b": in_b[columns] / n_b},
    )


@dataclass(frozen=True, eq=False)
class _Tokens:
    """Spells tokens when asked, because n-grams are too many to spell at once."""

    counter: BaseCounter
    columns: NDArray[np.intp]

    def __call__(self, positions: NDArray[np.intp]) -> NDArray[np.object_]:
        return self.counter.token_names(self.columns[positions])


def _rereadable(texts: Iterable[str]) -> Sequence[str]:
    checked = Texts(texts)
    return texts if isinstance(texts, Sequence) and texts else list(checked)


def _segments(
    counter: BaseCounter, texts: Sequence[str], names: list[str], side: str, size: int
) -> tuple[NDArray[np.int64], NDArray[np.float64], int]:
    """For each token, how many segments hold it and its sum over them; and the number of segments."""
    try:
        table = counter.transform_samples(texts, size, short="skip", names=names).X
    except ValueError:
        if (longest := counter.text_lengths(texts).max()) >= size:
            raise
        raise ValueError(
            f"No text of {side} fills a segment of {size:,} words: the longest has {longest:,}. "
            "Lower size (--sample-size)."
        ) from None
    holding, totals = (np.asarray(values.sum(axis=0)).ravel() for values in (table > 0, table))
    return holding.astype(np.int64), totals.astype(np.float64), table.shape[0]
