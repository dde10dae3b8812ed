"""Who wrote which part of a text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.utils.validation import check_is_fitted

from skstylo._shared.checks import check_count
from skstylo._shared.notes import muted, warn
from skstylo.attribution._attributor import Attributor
from skstylo.attribution._cautions import warn_of_known_passages, warn_of_spellings
from skstylo.attribution._results import nearest_two
from skstylo.text import Samples, TokenCounter, TokenizedTexts, sample_texts, tokenize

_OPENING_WORDS = 8


class Identifier(Protocol):
    """A model that gives probabilities, as :class:`~skstylo.AuthorIdentifier` does."""

    def identify(self, X: Any, *, names: Any = None) -> Any:
        """A result with a ``table``, ``scores``, ``probabilities`` and ``calibration``."""


@dataclass(frozen=True, eq=False)
class RollingAttribution:
    """The result of :func:`roll`. Positions count words from 0, and an ``end`` is the word after the last.

    Attributes
    ----------
    windows : DataFrame
        A row for each window: ``start``, ``end``, ``author``, ``distance``, ``runner_up`` and ``margin``.
        From an identifier, ``start``, ``end``, ``author``, ``probability``, ``runner_up`` and
        ``someone_else``.
    distances : DataFrame
        Each window's distance to each author. From an identifier, minus its score.
    stretches : DataFrame
        The runs of windows that have one author: ``start``, ``end``, ``author``, the number of ``windows``,
        the ``opening`` words, and the ``division`` and ``last_division`` in which it starts and ends. They
        cover the text, and meet halfway between the middles of two windows.
    probabilities : DataFrame or None
        From an identifier, each author's probability in each window.
    divisions : DataFrame or None
        Each division's ``label``, ``start`` and ``depth``, which is 0 for the outermost.
    settings : dict
        How it was made.
    """

    windows: pd.DataFrame
    distances: pd.DataFrame
    stretches: pd.DataFrame
    probabilities: pd.DataFrame | None = None
    divisions: pd.DataFrame | None = None
    settings: dict[str, Any] = field(default_factory=dict)

    def __repr__(self) -> str:
        return self.stretches.dropna(axis=1, how="all").to_string(index=False)


def roll(
    attributor: Attributor | Identifier,
    text: str,
    *,
    window: int = 5000,
    step: int = 500,
    divisions: Iterable[Sequence[Any]] | None = None,
    name: str | None = None,
) -> RollingAttribution:
    """Attribute overlapping windows of one text (rolling stylometry; Eder, 2016).

    Each window goes to its nearest candidate, even if its author is not among them.

    Parameters
    ----------
    attributor : Attributor or AuthorIdentifier
        Fitted on the texts of the known authors.
    text : str
        If it is shorter than a window it is taken whole, with a warning.
    window : int, default=5000
        The length of a window in words.
    step : int, default=500
        The words from one window's start to the next. The last window ends at the text's last word.
    divisions : iterable of (str, int), optional
        The label of each act, scene or chapter, and the character of ``text`` at which it starts, as in
        ``Corpus.divisions``.
    name : str, optional
        What messages call the text.

    Returns
    -------
    RollingAttribution

    Examples
    --------
    >>> known = ["a a b " * 9, "a a a b " * 9, "a b b " * 9, "a b b b " * 9]
    >>> attributor = Attributor("burrows").fit(known, ["Abe", "Abe", "Zed", "Zed"])
    >>> roll(attributor, "a a b " * 10 + "a b b " * 20, window=15, step=3)
     start  end author  windows          opening
         0   30    Abe        8  a a b a a b a a
        30   90    Zed       18  a b b a b b a b
    """
    check_is_fitted(attributor)
    if not isinstance(text, str):
        raise TypeError(f"roll takes one text, as a string; got a {type(text).__name__}. Pass texts[0].")
    check_count(window, "window")
    check_count(step, "step")
    if step > window:
        raise ValueError(f"A step of {step} words would skip text between windows of {window}. Lower step.")
    cutting: dict[str, Any] = {"method": "overlapping", "step": step, "cover_end": True, "short": "keep"}
    names = None if name is None else [name]
    if isinstance(attributor, Attributor):
        words, cut, result = _by_delta(attributor, text, names, window, cutting)
    else:
        words, cut, result = _by_identifier(attributor, text, names, window, cutting)
    if cut.ends[0] < window:
        warn(
            f"{name or 'The text'} has {cut.ends[0]:,} words, fewer than a window of {window:,}, so it is "
            "taken whole. Use a shorter window to tell its parts apart."
        )
    windows = pd.DataFrame({"start": cut.starts, "end": cut.ends}).join(result.pop("windows"))
    firsts, lasts = words.tokenizer.word_spans(text)
    marks = _divisions(divisions, lasts, len(text))
    stretches = _stretches(windows)
    starts, ends = stretches["start"].to_numpy(), stretches["end"].to_numpy()
    spans = zip(firsts[starts], lasts[np.minimum(starts + _OPENING_WORDS, ends) - 1], strict=True)
    stretches["opening"] = [" ".join(text[first:last].split()) for first, last in spans]
    stretches["division"], stretches["last_division"] = _labels_at(starts, marks), _labels_at(ends - 1, marks)
    result["settings"] |= {"window": window, "step": step}
    return RollingAttribution(windows, stretches=stretches, divisions=marks, **result)


Scored = tuple[TokenizedTexts, Samples, dict[str, Any]]


def _by_delta(model: Attributor, text: str, names: Any, window: int, cutting: dict[str, Any]) -> Scored:
    if model.counter_ is None:
        raise ValueError("Rolling needs the known texts themselves, and a table has none. Give the texts.")
    whole = model._read([text], names)
    words = cast(TokenizedTexts, whole.texts)
    cut = model.counter_.transform_samples(words, window, **cutting)
    distances = model._models.passage_distances(cut.X, int(cut.ends[0]), whole.labels[0])
    warn_of_known_passages(model._known, whole)
    warn_of_spellings(model._known, whole, distances.mean(axis=0, keepdims=True))
    result = {
        "windows": nearest_two(distances, model.classes_),
        "distances": pd.DataFrame(distances, columns=model.classes_),
        "settings": model.delta_params_ | {"n_tokens": len(model._models.words.columns_)},
    }
    return words, cut, result


def _by_identifier(model: Any, text: str, names: Any, window: int, cutting: dict[str, Any]) -> Scored:
    if not hasattr(model, "identify"):
        raise TypeError(f"roll takes an Attributor or an AuthorIdentifier; got a {type(model).__name__}.")
    model.identify([text], names=names)  # For its warnings, which each window would repeat.
    # As the identifier does, this takes each letter for a word in scripts without spaces.
    counter = TokenCounter(analyzer="char", replace=getattr(model, "replace_", None))
    with muted():
        words = tokenize([text], counter, names)
        cut = sample_texts([text], window, counter=counter, **cutting)
        found = model.identify(cut.X)
    if len(found.calibration) and window < (least := found.calibration["words"].min()) / 2:
        warn(
            f"The method was tested on texts of about {least:,} words or more, so its probabilities do not "
            f"hold for windows of {window:,}. Use a longer window."
        )
    result = {
        "windows": found.table[["author", "probability", "runner_up", "someone_else"]].reset_index(drop=True),
        "distances": -found.scores.reset_index(drop=True),
        "probabilities": None if found.probabilities is None else found.probabilities.reset_index(drop=True),
        "settings": {"features": getattr(model, "features", None)},
    }
    return words, cut, result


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


def _divisions(divisions: Any, word_ends: NDArray, n_characters: int) -> pd.DataFrame | None:
    """Each division with its first word, in the order of the text."""
    rows = []
    for division in (
        divisions.items() if isinstance(divisions, dict) else () if divisions is None else divisions
    ):
        label, offset, depth = (*division, 0, 0, 0)[:3] if isinstance(division, tuple | list) else (0, 0, 0)
        if not (isinstance(label, str) and isinstance(offset, int | np.integer) and len(division) > 1):
            raise ValueError('divisions must hold pairs of a label and a character offset, as ("Act 1", 0).')
        if not 0 <= offset <= n_characters:
            raise ValueError(
                f"The division {label!r} starts at character {offset:,}, but the text has {n_characters:,}. "
                "Pass the divisions of this text."
            )
        rows.append((offset, label, np.searchsorted(word_ends, offset, side="right"), depth))
    rows.sort(key=lambda row: row[0])
    return pd.DataFrame([row[1:] for row in rows], columns=["label", "start", "depth"]) if rows else None


def _labels_at(words: NDArray, divisions: pd.DataFrame | None) -> list[str | None]:
    """The last division that starts at or before each word."""
    if divisions is None:
        return [None] * len(words)
    labels = [None, *divisions["label"]]
    return [labels[place] for place in np.searchsorted(divisions["start"], words, side="right")]
