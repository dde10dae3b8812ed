"""The one spelling in which text is counted, and the way back from it to the text as written."""

import unicodedata
from functools import lru_cache

import numpy as np
import regex
from numpy.typing import NDArray

WORD = regex.compile(r"\p{L}[\p{L}\p{M}]*")
INVISIBLE = "\N{SOFT HYPHEN}\N{ZERO WIDTH NO-BREAK SPACE}"

_LIGATURES = map(chr, [*range(0xFB00, 0xFB07), *range(0xFB13, 0xFB18)])  # Latin, then Armenian.
_RESPELT = dict.fromkeys(INVISIBLE, "") | {old: unicodedata.normalize("NFKC", old) for old in _LIGATURES}

# What can merge with the character before it: marks, and the vowels and finals of Hangul and Kirat Rai.
_TRAILING = rf"[\p{{M}}\u1160-\u11ff\U00016d67\U00016d68{INVISIBLE}]"
# The stretches whose length may change. The last branch holds the lone letters and signs that come apart.
_CLUSTER = regex.compile(
    rf"(?s).{_TRAILING}+|{_TRAILING}"
    r"|[\u0958-\u0fff\u2adc\ufb00-\ufb4f\U0001d15e-\U0001d1c0]"
)


def normalize(text: str, lowercase: bool) -> str:
    """Drop soft hyphens and byte-order marks, spell out ligatures, compose, and perhaps lower the case."""
    if text.isascii():
        return text.lower() if lowercase else text
    for old, new in _RESPELT.items():
        if old in text:
            text = text.replace(old, new)
    text = unicodedata.normalize("NFC", text)
    if not lowercase:
        return text
    # str.lower() gives "i" plus a combining dot, which would part Turkish "İçin" from "için".
    text = text.replace("İ", "i")
    if "Σ" in text:
        # str.lower() looks past full stops and apostrophes to decide whether a sigma is final.
        text = WORD.sub(lambda word: word[0].lower(), text)
    # Some letters have a composed form only in lower case.
    return unicodedata.normalize("NFC", text.lower())


def code_points(text: str) -> NDArray[np.uint32]:
    """The text as an array with one number a character."""
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), dtype="<u4")


def original_spans(
    text: str, lowercase: bool, starts: NDArray, ends: NDArray
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Where stretches of ``normalize(text)`` lie in ``text``. Part of a ligature widens to all of it."""
    # A row for each cluster that changes: its start and end in the text, and then in the normalized text.
    changes = [(0, 0, 0, 0)]
    growth = 0
    for cluster in _CLUSTER.finditer(text):
        start, end = cluster.span()
        change = _growth(cluster[0], lowercase)
        if change:
            changes.append((start, end, start + growth, end + growth + change))
            growth += change
    old_start, old_end, new_start, new_end = np.array(changes).T
    shift = old_end - new_end
    at = np.searchsorted(new_start, starts, side="right") - 1
    starts = np.where(starts < new_end[at], old_start[at], starts + shift[at])
    at = np.searchsorted(new_start, ends, side="left") - 1
    return starts, np.maximum(old_end[at], ends + shift[at])


@lru_cache(maxsize=4096)
def _growth(cluster: str, lowercase: bool) -> int:
    return len(normalize(cluster, lowercase)) - len(cluster)
