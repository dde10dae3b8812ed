"""Samples as strings."""

from collections.abc import Iterable

import numpy as np

from skstylo._shared.progress import track
from skstylo.text._base import BaseCounter, rules_of
from skstylo.text._counter import TokenCounter
from skstylo.text._inputs import Texts
from skstylo.text._windows import Method, Sampler, Samples, Short, gather


def sample_texts(
    texts: Iterable[str],
    size: int,
    *,
    method: Method = "consecutive",
    step: int | None = None,
    n_samples: int | None = None,
    cover_end: bool = False,
    random_state: int | np.random.RandomState | None = None,
    short: Short = "error",
    names: Iterable[str] | None = None,
    counter: BaseCounter | None = None,
) -> Samples:
    """Cut texts into passages of ``size`` words, for a pipeline that starts from strings.

    A passage runs from the first letter of its first word to the last letter of its last, as written.

    Parameters
    ----------
    texts : iterable of str
        The texts.
    size : int
        The length of a passage in words.
    method, step, n_samples, cover_end, random_state, short, names
        As in ``TokenCounter.transform_samples``, which cuts the same passages.
    counter : TokenCounter or FrequencyVectorizer, optional
        Its ``token_pattern`` says what a word is. It need not be fitted.

    Returns
    -------
    Samples
        Its ``X`` is a list of strings.

    Examples
    --------
    >>> from skstylo.text import sample_texts
    >>> sample_texts(["One, two; three. Four five!"], 3, method="overlapping", step=2).X
    ['One, two; three', 'three. Four five']
    """
    sampler = Sampler(size, method, step, n_samples, cover_end, short)
    tokenizer = rules_of(TokenCounter() if counter is None else counter).tokenizer
    checked = Texts(texts, names)
    passages: list[str] = []
    lengths, windows = [], []
    for text, seed in zip(
        track(checked, "Sampling", checked.total), sampler.seeds(random_state), strict=False
    ):
        firsts, lasts = tokenizer.word_spans(text)
        starts, ends = sampler.windows(len(firsts), seed)
        passages.extend(text[first:last] for first, last in zip(firsts[starts], lasts[ends - 1], strict=True))
        lengths.append(len(firsts))
        windows.append((starts, ends))
    sampler.report_short(lengths, checked)
    return gather(passages, windows)
