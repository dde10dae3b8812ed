"""A token in context."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo._shared.checks import check_count
from skstylo._shared.notes import warn
from skstylo._shared.progress import track
from skstylo._shared.tables import evenly
from skstylo.text._base import BaseCounter, rules_of
from skstylo.text._counter import TokenCounter
from skstylo.text._inputs import Texts
from skstylo.text._rules import TokenRules
from skstylo.text._scanner import as_strings

_BLANKS = re.compile(r"[\s\ufeff]+")
_Line = tuple[int, str, str, str]


def concordance(
    texts: Iterable[str],
    token: str,
    *,
    counter: BaseCounter | None = None,
    names: Iterable[str] | None = None,
    width: int = 40,
    limit: int | None = None,
) -> pd.DataFrame:
    """Show a token in context, wherever a counter counts it.

    Parameters
    ----------
    texts : iterable of str
        The texts. They are read once, one at a time.
    token : str
        A word, lemma or n-gram, as the counter names it. It is normalized as the text is.
    counter : TokenCounter or FrequencyVectorizer, optional
        Says what the tokens are. It need not be fitted. The default is ``TokenCounter()``.
    names : iterable of str, optional
        The texts' names. The default is their indices.
    width : int, default=40
        The characters of context on each side.
    limit : int, optional
        The most lines to return. They are shared equally among the texts that have the token, and spread
        through each.

    Returns
    -------
    DataFrame
        A line for each hit, in reading order. ``text`` is the name and ``position`` the word, counted from
        0, in or after which the hit starts. ``left``, ``match`` and ``right`` are as written, with each run
        of white space as one space. ``attrs["total"]`` is the number of hits before ``limit``, and
        ``attrs["counts"]`` lists that number for each text.

    Examples
    --------
    >>> from skstylo.text import concordance
    >>> lines = concordance(["An owl! The OWL flew."], "owl", names=["fable"], width=6)
    >>> lines.to_numpy().tolist()
    [['fable', 1, 'An ', 'owl', '! The '], ['fable', 3, '! The ', 'OWL', ' flew.']]
    >>> lines.attrs["total"]
    2
    """
    counter = TokenCounter() if counter is None else counter
    rules = rules_of(counter)
    check_count(width, "width", least=0)
    if limit is not None:
        check_count(limit, "limit", least=0)
    wanted = _units_of(token, rules)
    checked = Texts(texts, names)
    counts, candidates = [], []
    for text in track(checked, "Searching", checked.total):
        hits = _find(text, wanted, rules, counter.n_jobs)
        counts.append(len(hits))
        # A text is read only once, so it gives as many lines as it could be asked for.
        candidates.append(_lines(text, hits[evenly(len(hits), limit)], len(wanted), rules, width))
    if rules.lemmatizes and not any(counts) and (lemma := rules.units(wanted, None)) != list(wanted):
        warn(f"With lemmatize (--lemmatize), {token!r} is counted as {' '.join(lemma)!r}. Search for that.")
    shares = _shares(np.array([len(lines) for lines in candidates]), limit)
    rows = [
        (index if checked.names is None else checked.names[index], *lines[place])
        for index, lines in enumerate(candidates)
        for place in evenly(len(lines), shares[index])
    ]
    frame = pd.DataFrame(rows, columns=["text", "position", "left", "match", "right"])
    frame = frame.astype({"position": np.int64})
    frame.attrs.update(total=sum(counts), counts=counts)
    return frame


def _units_of(token: object, rules: TokenRules) -> Sequence[str]:
    if not isinstance(token, str):
        raise TypeError(f"token must be one string, such as 'upon' or 'of the'; got {token!r}.")
    units = rules.respell(token)
    tokenizer = rules.tokenizer
    if not (tokenizer.chars or tokenizer.pattern or (rules.lemmatizes and not rules.russian)):
        words = list(rules.as_counted(units))
        if words != list(units) and not max(2, tokenizer.low) <= len(words) <= tokenizer.high:
            remedy = _ngram_remedy(len(words)) if words[1:] else "Type only the letters."
            raise ValueError(
                f"{token!r} is never counted, because a word is a run of letters and this reads as {words}. "
                f"{remedy}"
            )
        units = words
    rules.check_length(units, "The token", _ngram_remedy(len(units)) if units else "Give a token.")
    return units


def _ngram_remedy(length: int) -> str:
    return f"To find it, pass --ngrams {length} (in Python, ngram_range=({length}, {length}))."


def _find(text: str, wanted: Sequence[str], rules: TokenRules, n_jobs: int | None) -> NDArray[np.intp]:
    """The units of the text at which the token starts."""
    forms, numbers = rules.tokenizer.units(text)
    units = np.array(rules.units(as_strings(forms), n_jobs), dtype=object)
    hits = np.arange(len(numbers) - len(wanted) + 1)
    for offset, unit in enumerate(wanted):
        hits = hits[(units == np.array(unit, dtype=object))[numbers[hits + offset]]]
    return hits


def _lines(text: str, hits: NDArray[np.intp], length: int, rules: TokenRules, width: int) -> list[_Line]:
    if len(hits) == 0:
        return []
    firsts, lasts = rules.tokenizer.unit_spans(text)
    starts, ends, positions = firsts[hits], lasts[hits + length - 1], hits
    if rules.tokenizer.chars:
        word_starts, _ = rules.tokenizer.word_spans(text)
        positions = np.maximum(np.searchsorted(word_starts, starts, side="right") - 1, 0)
    # Indentation and blank lines shrink to one space, so look further than the width.
    reach = 4 * width
    return [
        (
            position,
            _BLANKS.sub(" ", text[max(0, start - reach) : start])[-width:],
            re.sub(r"\s+", " ", text[start:end]),
            _BLANKS.sub(" ", text[end : end + reach])[:width],
        )
        for position, start, end in zip(positions.tolist(), starts.tolist(), ends.tolist(), strict=True)
    ]


def _shares(available: NDArray, limit: int | None) -> NDArray:
    """Deal out lines to the texts a round at a time, skipping those that have no more."""
    if limit is None or available.sum() <= limit:
        return available
    shares = np.zeros_like(available)
    while left := limit - shares.sum():
        open_ = np.flatnonzero(shares < available)
        shares[open_[evenly(len(open_), left)]] += 1
    return shares
