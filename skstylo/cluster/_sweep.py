"""One corpus's distances at several lengths of the word list."""

from collections.abc import Iterable, Iterator
from numbers import Integral
from typing import Any

from sklearn.base import clone

from skstylo._shared.checks import as_list
from skstylo._shared.notes import Note, collecting, warn
from skstylo._shared.progress import track
from skstylo._shared.validation import Floats, Labels, Table, check_table, on_arrays
from skstylo._shared.wordlist import check_wordlist_params
from skstylo.cluster._matrix import check_enough, check_names, warn_of_duplicates
from skstylo.delta import DeltaDistance, DeltaSpace, recipe_of
from skstylo.preprocessing import MostFrequentWords

DEFAULT_MFW = range(100, 1001, 100)


class DistancesByMfw:
    """Yields a matrix of distances for each distinct word list, the longest last.

    ``params`` are the other arguments of :class:`~skstylo.DeltaDistance`.
    """

    def __init__(
        self,
        X: Table,
        names: Iterable[str] | None,
        y: Labels | None,
        mfw: Iterable[int] | int,
        purpose: str,
        **params: Any,
    ) -> None:
        self._model, self._y = DeltaDistance(**params), y
        DeltaSpace.of(params)
        asked = _check_lengths(mfw, self._model.culling)
        self._table = check_table(DeltaDistance(), X, reset=True)
        check_enough(self._table.shape[0], 3, purpose)
        self.names = check_names(names, X, self._table.shape[0])
        available = len(MostFrequentWords(asked[-1], culling=self._model.culling).fit(self._table).columns_)
        # Every length beyond the last token gives the same word list, which must not vote more than once.
        self.mfw = tuple(sorted({min(length, available) for length in asked}))
        self.settings = {name: value for name, value in params.items() if name != "n_jobs"}
        self.settings["mfw"] = list(self.mfw)
        if available < asked[-1]:
            warn(
                f"mfw goes up to {asked[-1]:,}, but there are only {available:,} tokens to use. The list of "
                f"all of them counts once, which leaves {len(self.mfw)} of the {len(asked)} word lists."
            )
        if y is not None:
            warn_if_flattered(self._model.delta)

    def __iter__(self) -> Iterator[Floats]:
        heard: set[Note] = set()
        for length in track(self.mfw, "Trying word lists", len(self.mfw)):
            model = on_arrays(clone(self._model).set_params(mfw=length))
            with collecting(forward=True, heard=heard):
                distances = model.fit_transform(self._table, self._y)
            if length == self.mfw[-1]:
                warn_of_duplicates(distances, self.names)
            yield distances


def warn_if_flattered(delta: str) -> None:
    """Warn that a Delta which learns from the authors cannot testify to them."""
    if recipe_of(delta).needs_authors:
        warn(
            f"The {delta} Delta learns from the authors to draw each one's texts together, so the groups "
            "flatter the authors you gave, right or wrong. To test them, use another Delta, such as cosine."
        )


def _check_lengths(mfw: Any, culling: float) -> list[int]:
    lengths = as_list(mfw)
    if not lengths or not all(isinstance(length, Integral) for length in lengths):
        raise ValueError(f"mfw must hold whole numbers, as range(100, 1001, 100) does; got {mfw!r}.")
    for length in lengths:
        check_wordlist_params(length, culling)
    return sorted(set(map(int, lengths)))
