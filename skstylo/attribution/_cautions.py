"""What stands in the way of a verdict, in words."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.copies import find_twins, row_keys
from skstylo._shared.notes import warn
from skstylo._shared.phrases import some
from skstylo._shared.validation import Floats, Indices
from skstylo.attribution._calibration import MIN_AUTHORS, can_be_tested
from skstylo.attribution._known import CountedTexts, KnownTexts

MIN_WORDS = 200


def withhold_verdicts(
    known: KnownTexts, asked: CountedTexts, authors: NDArray, distances: Floats
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Which texts can be judged, and which may be ``likely``. A warning says why for all the others."""
    judged = np.ones(len(asked.names), bool)
    if twins := list(find_twins(row_keys(asked.table), row_keys(known.table))):
        which = (
            "it is one of the known texts, and so is"
            if len(twins) == 1
            else "each is a known text, and so is"
        )
        warn(f"No verdict on {some(asked.names[row] for row in twins)}: {which} compared with itself.")
        judged[twins] = False
    for rows, reason in _unfit_lengths(known, asked.names, asked.lengths):
        warn(reason)
        judged[rows] = False
    return judged, judged


def gaps_in_corpus(known: KnownTexts, authors: NDArray, winners: Indices) -> Iterator[str]:
    """What the known works lack for a verdict, or for a test of the ``winners``."""
    sizes = known.works_per_author
    if copies := [name for row, name in enumerate(known.names) if row not in known.distinct]:
        yield (
            f"{len(copies)} of the known texts repeat another by the same author: {some(copies)}. They weigh "
            "twice in the profiles, and are left out of the test. Remove them."
        )
    if not can_be_tested(known):
        yield (
            "There are too few known texts to test the method, so every verdict is 'uncertain'. "
            "It takes two or more works by each of at least two authors."
        )
        return
    if alone := [authors[code] for code in np.unique(winners) if sizes[code] == 1]:
        yield (
            f"Only one work is known by {some(alone, 20)}. Such an author cannot be tested, and a match may "
            "be with that work's subject or narrator. Add another work if there is one."
        )
    if len(sizes) < MIN_AUTHORS:
        yield (
            f"With only {len(sizes)} known authors there is no telling whether someone else wrote a text, so "
            f"every verdict is 'uncertain'. That takes {MIN_AUTHORS} or more; any comparable authors will do."
        )


def _unfit_lengths(
    known: KnownTexts, names: list, lengths: NDArray[np.int64] | None
) -> Iterator[tuple[NDArray, str]]:
    """Each reason for which texts of these lengths get no verdict, after the rows that it concerns."""
    if lengths is None or known.lengths is None:
        return
    usual = np.median(known.lengths)

    def listed(rows: NDArray) -> tuple[str, str]:
        words = some([f"{n:,}" for n in lengths[rows]])
        return some(names[row] for row in rows), f"{'it has' if len(rows) == 1 else 'they have'} {words}"

    short = lengths < MIN_WORDS
    if len(rows := np.flatnonzero(short)):
        yield rows, "Too few words to judge {}: {}, and a verdict takes {}.".format(*listed(rows), MIN_WORDS)
    if usual < MIN_WORDS and len(rows := np.flatnonzero(~short)):
        which = f"most known texts have {usual:,.0f}"
        yield rows, f"Too few words to judge {listed(rows)[0]}: {which}, and a verdict takes {MIN_WORDS}."
    elif known.texts is None and len(
        rows := np.flatnonzero(~short & ((lengths < usual / 4) | (lengths > usual * 4)))
    ):
        yield (
            rows,
            (
                "No verdict on {}: {} words and the known texts about {:,.0f}, and a table cannot be cut to "
                "match. Give the texts themselves."
            ).format(*listed(rows), usual),
        )
