"""What an attribution returns."""

from dataclasses import dataclass
from threading import Lock
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo._shared.validation import Floats
from skstylo.attribution._calibration import Calibration
from skstylo.attribution._known import CountedTexts

# pandas saves and restores the warning filters as it makes a table, which is safe in one thread at a time.
_MAKING_TABLES = Lock()


@dataclass(frozen=True, eq=False)
class Attribution:
    """The result of :meth:`Attributor.attribute`.

    Attributes
    ----------
    table : DataFrame
        A row for each text: ``text``; ``author``, always the nearest candidate; its ``distance``; the
        ``runner_up``; the ``margin`` by which that one is farther; the ``verdict``, which is ``likely``,
        ``uncertain`` or ``none`` (none of the candidates); and the text's length in ``words``.
    distances : DataFrame
        Each text's distance to each author.
    calibration : DataFrame
        How the method fares on the known works, a row for each length of passage (``words``) that was tried:
        the ``sample_size`` that it learned from; its ``accuracy`` on the ``n_works`` that were left out in
        turn; the thresholds ``none_below`` and ``likely_above`` on the nearest author's lead; and the share
        of passages that get ``likely``, rightly when their author is a candidate (``likely_for_authors``)
        and wrongly when not (``likely_for_strangers``, on which the threshold is set).
        Each author weighs the same.
    notes : list of str
        The calibration in plain words, and what could not be judged.
    """

    table: pd.DataFrame
    distances: pd.DataFrame
    calibration: pd.DataFrame
    notes: list[str]

    def __repr__(self) -> str:
        return "\n".join([self.table.to_string(index=False), *self.notes])


def tabulate(
    asked: CountedTexts,
    authors: NDArray,
    distances: Floats,
    verdicts: NDArray,
    tests: list[dict[str, Any]],
    cautions: list[str],
) -> Attribution:
    """The result as users get it."""
    with _MAKING_TABLES:
        table = nearest_two(distances, authors).assign(verdict=verdicts)
        table.insert(0, "text", asked.names)
        table["words"] = pd.array([None] * len(table) if asked.lengths is None else asked.lengths, "Int64")
        tested = pd.DataFrame(tests, columns=["words", "sample_size", *Calibration.__annotations__])
        tested = tested.astype({"words": "Int64", "sample_size": "Int64"})
        by_author = pd.DataFrame(distances, index=asked.names, columns=authors)
        return Attribution(table, by_author, tested, [*_describe(tested), *cautions])


def nearest_two(distances: Floats, authors: NDArray) -> pd.DataFrame:
    """Each row's nearest author and runner-up."""
    order = np.argsort(distances, axis=1, kind="stable")[:, :2]
    first, second = np.take_along_axis(distances, order, axis=1).T
    names = authors[order]
    return pd.DataFrame(
        {"author": names[:, 0], "distance": first, "runner_up": names[:, 1], "margin": second - first}
    )


def _describe(calibration: pd.DataFrame) -> list[str]:
    """A sentence or two for each length that was tried."""
    notes = []
    for row in calibration.dropna(subset="accuracy").itertuples():
        tried = "whole texts" if pd.isna(row.words) else f"{row.words:,}-word passages"
        note = (
            f"Tested on {row.n_works} known works, a quarter at a time, the nearest author is right for "
            f"{row.accuracy:.0%} of {tried}."
        )
        if not np.isnan(row.likely_above):
            note += (
                f" 'likely' goes to the true author for {row.likely_for_authors:.0%} of them. Its bar is "
                f"set so that {row.likely_for_strangers:.0%} pass when their author is left out of the "
                "candidates; real outsiders can pass more often."
            )
        notes.append(note)
    return notes
