"""What stands in the way of a verdict, in words."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.copies import find_twins, row_keys, warn_of_twins
from skstylo._shared.notes import warn
from skstylo._shared.phrases import lone_authors, some
from skstylo._shared.validation import Floats, Indices
from skstylo.attribution._calibration import MIN_AUTHORS, can_be_tested
from skstylo.attribution._known import CountedTexts, KnownTexts
from skstylo.text import review_spellings

MIN_WORDS = 200
Mask: TypeAlias = NDArray[np.bool_]


def withhold_verdicts(known: KnownTexts, asked: CountedTexts, distances: Floats) -> tuple[Mask, Mask]:
    """Which texts can be judged, and which may be ``likely``. A warning says why for all the others."""
    judged = ~warn_of_known_passages(known, asked)
    for rows, reason in _unfit_lengths(known, asked.labels, asked.lengths):
        warn(reason)
        judged[rows] = False
    return judged, ~warn_of_spellings(known, asked, distances)


def warn_of_known_passages(known: KnownTexts, asked: CountedTexts) -> Mask:
    """Which texts are known ones, or are largely in them."""
    twins = find_twins(row_keys(asked.table), row_keys(known.table))
    warn_of_twins(twins, asked.labels, known.labels)
    found = np.isin(range(len(asked.labels)), list(twins))
    if known.overlaps is not None and asked.texts is not None:
        found |= known.overlaps.review(asked.texts, asked.labels, twins)
    return found


def warn_of_spellings(known: KnownTexts, asked: CountedTexts, distances: Floats) -> Mask:
    """Which texts may have gone to their nearest author for their spelling."""
    if known.editions is None or (counts := asked.word_counts()) is None:
        return np.zeros(len(asked.labels), bool)
    two = known.authors[np.argsort(distances, axis=1, kind="stable")[:, :2]]
    return review_spellings(known.editions, counts, asked.labels, two)


def gaps_in_corpus(known: KnownTexts, winners: Indices) -> Iterator[str]:
    """What the known works lack for a verdict, or for a test of the ``winners``."""
    sizes = known.works_per_author
    if copies := [known.labels[row] for row in np.setdiff1d(range(len(known.labels)), known.distinct)]:
        yield (
            f"{len(copies)} of the known texts repeat another by the same author: {some(copies)}. They weigh "
            "twice in the profiles, and are left out of the test. Remove them."
        )
    if not can_be_tested(known):
        yield (
            "There are too few known texts to test the method, so a Delta's verdicts are 'uncertain'. "
            "It takes two or more works by each of at least two authors."
        )
        return
    if alone := [known.authors[code] for code in np.unique(winners) if sizes[code] == 1]:
        yield lone_authors(alone)
    if len(sizes) < MIN_AUTHORS:
        yield (
            f"With only {len(sizes)} known authors there is no telling whether someone else wrote a text, so "
            f"a Delta's verdicts are 'uncertain'. That takes {MIN_AUTHORS} or more; "
            "any comparable authors will do."
        )


def warn_of_missing_bars(known: KnownTexts, tests: list[dict[str, Any]]) -> None:
    """Say so if a corpus with no such gap still gave too few trials."""
    has_no_gap = can_be_tested(known) and len(known.authors) >= MIN_AUTHORS
    if has_no_gap and any(np.isnan(test["likely_above"]) for test in tests):
        warn(
            "Too few works or authors could be left out in turn to set the bar for a verdict, which stays "
            "'uncertain'. Add works of the questioned length, each by one author."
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

    short, unlike = lengths < MIN_WORDS, (lengths < usual / 4) | (lengths > usual * 4)
    if len(rows := np.flatnonzero(short)):
        yield rows, "Too few words to judge {}: {}, and a verdict takes {}.".format(*listed(rows), MIN_WORDS)
    if usual < MIN_WORDS and len(rows := np.flatnonzero(~short)):
        which = f"most known texts have {usual:,.0f}"
        yield rows, f"Too few words to judge {listed(rows)[0]}: {which}, and a verdict takes {MIN_WORDS}."
    elif known.texts is None and len(rows := np.flatnonzero(~short & unlike)):
        said = "No verdict on {}: {} words and the known texts about {:,.0f}".format(*listed(rows), usual)
        yield rows, f"{said}, and a table cannot be cut to match. Give the texts themselves."
