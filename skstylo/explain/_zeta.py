"""Craig's Zeta: the tokens that one group of texts uses consistently and the other avoids."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from sklearn.base import clone

from skstylo._shared.checks import check_count
from skstylo._shared.inputs import text_names
from skstylo._shared.notes import warn
from skstylo.explain._explanation import Shift, check_side_names, largest
from skstylo.text import BaseCounter, Texts, TokenCounter, TokenizedTexts, check_counter, tokenize

# With fewer segments than this, a share moves in steps of more than 0.1.
_ENOUGH_SEGMENTS = 10


class ZetaScores(Shift):
    """The result of :func:`zeta`. :func:`skstylo.plot.word_shift` draws its tokens.

    ``to_frame()`` and ``top(k)`` have the columns ``token``, ``zeta``, ``side``, ``share_a`` and ``share_b``.
    The largest score comes first whatever its sign, and among equal ones the more frequent token.

    Attributes
    ----------
    sides : (str, str)
        The names of the groups.
    n_segments : (int, int)
        How many segments each has.
    title : str
    settings : dict

    Examples
    --------
    >>> zeta(["oak elm " * 10], ["ash elm " * 12], size=2).n_segments
    (10, 12)
    """

    value_column = "zeta"
    signed = True
    heading = "preferred by"

    def __init__(
        self,
        n_segments: tuple[int, int],
        *shift: Any,
        segments: pd.DataFrame,
        holds: sparse.csr_array,
        settings: dict[str, Any],
    ) -> None:
        super().__init__(*shift)
        self.n_segments = n_segments
        self.settings = settings
        self._segments, self._holds = segments, holds

    def segments(self, markers: int = 500) -> pd.DataFrame:
        """Give the share of each side's markers that each segment holds.

        The sides' own segments chose the markers, so they lie apart even if one author wrote them all. The
        segments of questioned texts had no part in the choice. :func:`skstylo.plot.zeta_segments` draws both.

        Parameters
        ----------
        markers : int, default=500
            How many of the tokens that it prefers most are a side's markers.

        Returns
        -------
        DataFrame
            The columns are ``text``, ``segment`` (from 1), ``side`` (missing for a questioned text),
            ``markers_a`` and ``markers_b``. ``attrs["n_markers"]`` says how many each side has.
        """
        check_count(markers, "markers")
        frame, counts = self._segments.copy(), []
        for column, side, preference in zip("ab", self.sides, (self._values, -self._values), strict=True):
            chosen = largest(preference, markers)
            chosen = chosen[preference[chosen] > 0]
            if not len(chosen):
                raise ValueError(
                    f"{side} prefers no token, so it has no markers. Lower size (--sample-size), or compare "
                    "other texts."
                )
            frame[f"markers_{column}"] = self._holds[:, chosen].sum(axis=1) / len(chosen)
            counts.append(len(chosen))
        frame.attrs["n_markers"] = tuple(counts)
        return frame

    def axis_label(self) -> str:
        return "Difference in the share of segments with the token"

    def __repr__(self) -> str:
        (a, b), (n_a, n_b) = self.sides, self.n_segments
        return f"<ZetaScores: {n_a} segments of {a} against {n_b} of {b}>"


def zeta(
    a: Iterable[str] | TokenizedTexts,
    b: Iterable[str] | TokenizedTexts,
    *,
    size: int = 3000,
    counter: BaseCounter | None = None,
    sides: tuple[str, str] = ("a", "b"),
    names: Iterable[str] | None = None,
    questioned: Iterable[str] | TokenizedTexts | None = None,
) -> ZetaScores:
    """Score each token by Craig's Zeta: the share of ``a``'s segments that hold it, less that of ``b``'s.

    The score runs from −1 to 1 (Craig and Kinney, 2009, who add 1 to it). Segments are consecutive and never
    span two texts. The words left at a text's end are not used, and a text shorter than one segment is left
    out with a warning.

    Parameters
    ----------
    a, b : iterable of str, or TokenizedTexts
        The two groups of texts. If one is tokenized, the other and ``questioned`` must be too.
    size : int, default=3000
        The length of a segment in words.
    counter : TokenCounter or FrequencyVectorizer, optional
        Says what the tokens are. A copy of it is fitted on both groups. The default is ``TokenCounter()``.
    sides : (str, str), default=("a", "b")
        What to call the groups.
    names : iterable of str, optional
        What errors and warnings call the texts: those of ``a``, then those of ``b``, then the questioned.
    questioned : iterable of str, optional
        Texts to place among the sides in :meth:`ZetaScores.segments`. They change no score.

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
    groups = [_sized(texts) for texts in (a, b, *([] if questioned is None else [questioned]))]
    counter = clone(TokenCounter() if counter is None else check_counter(counter))
    ends = list(accumulate(map(len, groups), initial=0))
    if names is None:
        called = zip((*sides, "questioned"), groups, strict=False)
        names = [f"{side}[{n}]" for side, group in called for n in range(len(group))]
    is_read = all(isinstance(group, TokenizedTexts) for group in groups)
    joined = TokenizedTexts.concatenate(groups) if is_read else chain(*groups)
    texts = tokenize(joined, counter, text_names(list(names), None, ends[-1]))
    counter.fit(texts[: ends[2]])
    parts = zip(pairwise(ends), (*sides, "the questioned"), strict=False)
    tables, segments = zip(
        *(_segments(counter, texts[slice(*at)], side, size) for at, side in parts), strict=True
    )
    n_a, n_b = (table.shape[0] for table in tables[:2])
    in_a, in_b = ((table > 0).sum(axis=0).astype(np.int64) for table in tables[:2])
    totals = tables[0].sum(axis=0, dtype=np.float64) + tables[1].sum(axis=0, dtype=np.float64)
    if few := [f"{side} has {n}" for side, n in zip(sides, (n_a, n_b), strict=True) if n < _ENOUGH_SEGMENTS]:
        warn(
            f"With fewer than {_ENOUGH_SEGMENTS} segments a side ({', '.join(few)}), many tokens reach a "
            "high Zeta by chance. Lower size (--sample-size), or add texts."
        )
    columns = np.flatnonzero(in_a + in_b)
    columns = columns[np.argsort(-totals[columns], kind="stable")]
    # Whole numbers keep equal differences equal, so that rounding does not order the ties.
    gaps = in_a[columns] * n_b - in_b[columns] * n_a
    side = np.repeat(np.array([*sides, None][: len(groups)], dtype=object), list(map(len, segments)))
    return ZetaScores(
        (n_a, n_b),
        f"Craig's Zeta, segments of {size:,} words",
        sides,
        _Tokens(counter, columns),
        gaps / (n_a * n_b),
        np.sign(gaps).astype(np.int8),
        {"share_a": in_a[columns] / n_a, "share_b": in_b[columns] / n_b},
        segments=pd.concat(segments, ignore_index=True).assign(side=side),
        holds=sparse.csr_array(sparse.vstack(tables))[:, columns] > 0,
        settings={"segment_size": size},
    )


@dataclass(frozen=True, eq=False)
class _Tokens:
    """Spells tokens when asked, because n-grams are too many to spell at once."""

    counter: BaseCounter
    columns: NDArray[np.intp]

    def __call__(self, positions: NDArray[np.intp]) -> NDArray[np.object_]:
        return self.counter.token_names(self.columns[positions])


def _sized(texts: Any) -> Any:
    if isinstance(texts, TokenizedTexts):
        return texts
    checked = Texts(texts)
    return texts if isinstance(texts, Sequence) and texts else list(checked)


def _segments(counter: BaseCounter, texts: TokenizedTexts, side: str, size: int) -> tuple[Any, pd.DataFrame]:
    """The segments' counts, and the text and the number of each."""
    if (longest := texts.lengths.max()) < size:
        raise ValueError(
            f"No text of {side} fills a segment of {size:,} words: the longest has {longest:,}. "
            "Lower size (--sample-size)."
        )
    cut = counter.transform_samples(texts, size, short="skip")
    places = {"text": np.array(texts.names, dtype=object)[cut.groups], "segment": cut.starts // size + 1}
    return sparse.csr_array(cut.X), pd.DataFrame(places)
