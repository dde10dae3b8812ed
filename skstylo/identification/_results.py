"""What an identification returns, and how to read it."""

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo._shared.phrases import some
from skstylo._shared.validation import Floats
from skstylo.identification._calibration import LEAST_AUTHORS, step_of
from skstylo.identification._cautions import labels_of
from skstylo.identification._testing import SelfTest

NOT_COVERED = (
    "A probability holds for texts like the known ones. It does not cover imitation, another genre or "
    "another edition."
)


@dataclass(frozen=True, eq=False)
class Identification:
    """The result of :meth:`AuthorIdentifier.identify`.

    Attributes
    ----------
    table : DataFrame
        A row for each ``text``: the best candidate as ``author``, the ``probability`` that they wrote it, the
        ``runner_up``, the probability that ``someone_else`` did, the ``verdict``, the text's ``typicality``
        among that author's works, and its length in ``words``.
    probabilities : DataFrame or None
        Each candidate's probability for each text. With ``someone_else``, a row sums to 1.
    scores : DataFrame
        Each candidate's score for each text, where higher is nearer.
    calibration : DataFrame
        The test on the known works, a row for each length in ``words``: the ``n_works`` that were left out in
        turn, the ``accuracy`` on them, and the shares of ``likely`` and ``none`` when the true author is a
        candidate (``…_for_authors``) and when not (``…_for_strangers``). Each author weighs the same.
    notes : list of str
        The test in plain words, how to read the table, and then the warnings.
    """

    table: pd.DataFrame
    probabilities: pd.DataFrame | None
    scores: pd.DataFrame
    calibration: pd.DataFrame
    notes: list[str]

    def __repr__(self) -> str:
        return "\n".join(
            [self.table.to_string(index=False, max_rows=60, float_format="{:.3f}".format), *self.notes]
        )

    def _repr_html_(self) -> str:
        table = self.table.to_html(
            index=False, max_rows=60, na_rep="", border=0, float_format="{:.3f}".format
        )
        notes = "".join(f"<p>{escape(note)}</p>" for note in self.notes)
        return f'<div class="tex2jax_ignore mathjax_ignore">{table}{notes}</div>'


def describe(
    test: SelfTest, table: pd.DataFrame, steps: Floats, n_works: NDArray, in_words: bool
) -> Iterator[str]:
    """How the method fared at the lengths that were asked about, and what the numbers mean."""
    tried = test.table.dropna(subset="accuracy")
    nearest = np.abs(steps[:, None] - step_of(tried["words"].to_numpy())).argmin(axis=1)
    rows = tried.iloc[np.unique(nearest)[[0, -1]]].drop_duplicates("words")
    for row in rows.itertuples():
        what = f"texts of about {row.words:,} words" if in_words else "whole texts"
        which = " that are long enough" if row.n_works < test.calibration.n_works else ""
        note = (
            f"In a test on the {row.n_works:,} known works{which}, the first candidate is "
            f"right for {row.accuracy:.0%} of {what}, and both right and 'likely' for "
            f"{row.likely_for_authors:.0%}."
        )
        if not np.isnan(row.likely_for_strangers):
            note += (
                f" When the true author is left out, {row.likely_for_strangers:.0%} are 'likely' all the "
                f"same (with a prior of {test.outside:g} for someone else)."
            )
        yield note
    if test.calibration.levels is None:
        yield (
            f"With fewer than {LEAST_AUTHORS} known authors there is no telling whether someone else wrote a "
            "text, so the probability is among the candidates alone."
        )
    unusual = np.flatnonzero((table["typicality"] == 0) & (table["verdict"] != "none"))
    if len(unusual):
        names, authors = labels_of(table["text"].tolist()), table["author"].tolist()
        cases = some(f"{names[row]} ({authors[row]}, {n_works[row]:,} works)" for row in unusual)
        yield (
            f"Typicality 0 means that a text fits its author less well than any known work of theirs: "
            f"{cases}. Imitators land there, and by chance so does one in n + 1 true works where n are known."
        )
    yield NOT_COVERED
