"""Who wrote which part of a text."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from sklearn.utils.validation import check_is_fitted

from skstylo._shared.notes import warn
from skstylo.attribution._attributor import Attributor
from skstylo.attribution._results import nearest_two


@dataclass(frozen=True, eq=False)
class RollingAttribution:
    """The result of :func:`roll`. Positions count words from 0, and an ``end`` is the word after the last.

    Attributes
    ----------
    windows : DataFrame
        A row for each window: ``start``, ``end``, ``author``, ``distance``, ``runner_up`` and ``margin``.
    distances : DataFrame
        Each window's distance to each author.
    stretches : DataFrame
        The runs of windows that have one author: ``start``, ``end``, ``author`` and the number of
        ``windows``. They cover the text, and meet halfway between the middles of two windows.
    """

    windows: pd.DataFrame
    distances: pd.DataFrame
    stretches: pd.DataFrame

    def __repr__(self) -> str:
        return self.stretches.to_string(index=False)


def roll(attributor: Attributor, text: str, *, window: int = 5000, step: int = 500) -> RollingAttribution:
    """Attribute overlapping windows of one text (rolling stylometry; Eder, 2016).

    Each window goes to its nearest candidate, even if its author is not among them.

    Parameters
    ----------
    attributor : Attributor
        Fitted on the texts of the known authors.
    text : str
        It is tokenized once. If it is shorter than a window it is taken whole, with a warning.
    window : int, default=5000
        The length of a window in words.
    step : int, default=500
        The words from one window's start to the next. The last window ends at the text's last word.

    Returns
    -------
    RollingAttribution

    Examples
    --------
    >>> known = ["a a b " * 9, "a a a b " * 9, "a b b " * 9, "a b b b " * 9]
    >>> attributor = Attributor("burrows").fit(known, ["Abe", "Abe", "Zed", "Zed"])
    >>> roll(attributor, "a a b " * 10 + "a b b " * 20, window=15, step=3)
     start  end author  windows
         0   30    Abe        8
        30   90    Zed       18
    """
    check_is_fitted(attributor)
    if attributor.counter_ is None:
        raise ValueError("Rolling needs the known texts themselves, and a table has none. Give the texts.")
    for name, value in (("window", window), ("step", step)):
        if not isinstance(value, int | np.integer) or value < 1:
            raise ValueError(f"{name} must be a number of words, 1 or more; got {value!r}.")
    if step > window:
        raise ValueError(f"A step of {step} words would skip text between windows of {window}. Lower step.")
    cut = attributor.counter_.transform_samples(
        [text], window, method="overlapping", step=step, cover_end=True, short="keep"
    )
    length = int(cut.ends[0])
    if length < window:
        warn(
            f"The text has {length:,} words, fewer than a window of {window:,}, so it is taken whole. "
            "Use a shorter window to tell its parts apart."
        )
    distances = attributor._model(attributor._sample_size(length)).distances(cut.X)
    windows = pd.DataFrame({"start": cut.starts, "end": cut.ends})
    windows = windows.join(nearest_two(distances, attributor.classes_))
    return RollingAttribution(
        windows, pd.DataFrame(distances, columns=attributor.classes_), _stretches(windows)
    )


def _stretches(windows: pd.DataFrame) -> pd.DataFrame:
    authors, twice_middles = windows["author"].to_numpy(), (windows["start"] + windows["end"]).to_numpy()
    changes = np.flatnonzero(authors[1:] != authors[:-1]) + 1
    borders = (twice_middles[changes - 1] + twice_middles[changes]) // 4
    return pd.DataFrame(
        {
            "start": np.r_[0, borders],
            "end": np.r_[borders, windows["end"].iloc[-1]],
            "author": authors[np.r_[0, changes]],
            "windows": np.diff(np.r_[0, changes, len(authors)]),
        }
    )
