"""The one spelling in which text is counted, and the way back from it to the text as written."""

import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np
import regex
from numpy.typing import NDArray

from skstylo._shared.letters import INNER_DOT, INNER_GERESH, INNER_GERSHAYIM, UNSPACED, folded_codes, folds

Spans = tuple[NDArray[np.int64], NDArray[np.int64]]

_LETTERS = r"\p{L}[\p{L}\p{M}]*"
_INNER_SIGN = r"·(?<=[lL]·)(?=[lL])|[׳״](?<=[א-ת]\p{M}*.)(?=[א-ת])"
WORD = regex.compile(rf"{_LETTERS}(?:(?:{_INNER_SIGN}){_LETTERS})*")
"""A word of normalized text."""

_SHY = "\N{SOFT HYPHEN}"
_SPACED_LETTER = rf"(?!{UNSPACED})\p{{L}}"
# Each pattern starts with its sign, which is quick to search for, and only then looks behind.
_BREAK = r"(?<=\p{L}\p{M}*.)[^\S\n\r]*[\n\r\f\v\x85\u2028\u2029]\s*(?=\p{L})"
_JOINS = {
    _SHY: (regex.compile(_SHY + _BREAK), _SHY),
    "¬": (regex.compile("¬" + _BREAK), _SHY),
    "\u200b": (regex.compile(rf"\u200b(?<={_SPACED_LETTER}\p{{M}}*.)\u200b*(?={_SPACED_LETTER})"), _SHY),
} | {dot: (regex.compile(f"{dot}(?<=[lL].)(?=[lL])"), INNER_DOT) for dot in "·•‧"}
_IN_HEBREW = r"(?<=[א-ת\ufb1d-\ufb4f]\p{M}*.)"
_HEBREW_JOINS = (
    (regex.compile(rf"[״\"”]{_IN_HEBREW}(?=[א-ת\ufb1d-\ufb4f])"), INNER_GERSHAYIM),
    (regex.compile(rf"[׳'’ʼ]{_IN_HEBREW}(?=[א-ת\ufb1d-\ufb4f])"), INNER_GERESH),
)
# Before Unicode gave these Malayalam and Bengali letters a code point, a joiner told them from others.
_WITH_JOINER = {
    f"{old}\u200d": new for old, new in zip(("ണ്", "ന്", "ര്", "ല്", "ള്", "ക്", "ত্"), "ൺൻർൽൾൿৎ", strict=True)
}
_SIGMA = regex.compile(r"Σ(?<=([\p{L}\p{M}]{0,20})Σ)(?=([\p{L}\p{M}]{0,20}))")
_LAST_LUNATE = regex.compile(r"ϲ(?<=\p{L}\p{M}*.)(?![\p{M}\p{Cf}\ufdd0]*(?!ʼ)\p{L})")
# Beyond this many kinds of character, one slow pass over the text is quicker than a fast pass for each.
_MOST_PASSES = 50


def join_words(text: str) -> str:
    """Mark the signs that cut no word where they stand, such as a soft hyphen with its line break.

    The length stays the same, and afterwards each character alone says whether it belongs to a word.
    """
    if text.isascii():
        return text
    joins = [join for sign, join in _JOINS.items() if sign in text]
    # Each Hebrew letter has this byte, which is far quicker to search for than any of them.
    if b"\5" in text.encode("utf-16-le", "surrogatepass") and regex.search("[א-ת]", text):
        joins += _HEBREW_JOINS
    for pattern, inner in joins:
        text = pattern.sub(lambda sign, inner=inner: inner * len(sign[0]), text)
    return text


def normalize(text: str, lowercase: bool) -> str:
    """Drop what is invisible, write each letter in its plain form, compose, and perhaps lower the case."""
    if text.isascii():
        return text.lower() if lowercase else text
    text = unicodedata.normalize("NFC", _fold(join_words(text)))
    if not lowercase:
        return text
    # str.lower() gives "i" plus a combining dot, which would part Turkish "İçin" from "için".
    text = text.replace("İ", "i")
    if "Σ" in text:
        # str.lower() looks past full stops and apostrophes to decide whether a sigma is final.
        text = _SIGMA.sub(lambda at: f"{at[1]}Σ{at[2]}".lower()[len(at[1])], text)
    # Some letters have a composed form only in lower case.
    return unicodedata.normalize("NFC", text.lower())


def lower_words(words: Sequence[str]) -> list[str]:
    """Each word normalized, in lower case. One accent would make a slow task of composing them all."""
    lowered = "\0".join(words).lower().split("\0")
    if len(lowered) != len(words):
        return [normalize(word, True) for word in words]
    places = np.flatnonzero(flags_in(words, _more_than_lowered())).tolist()
    others = normalize("\0".join([words[place] for place in places]), True).split("\0")
    for place, word in zip(places, others, strict=False):
        lowered[place] = word
    return lowered


def flags_in(words: Sequence[str], flags: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """For each word, the flags of its code points together. The last flag stands for all later ones."""
    sizes = np.fromiter(map(len, words), dtype=np.intp, count=len(words))
    found = flags.take(code_points("".join(words)), mode="clip")
    return np.bitwise_or.reduceat(np.append(found, np.uint8(0)), np.cumsum(sizes) - sizes)


@cache
def _more_than_lowered() -> NDArray[np.uint8]:
    """All but the plain Latin and Cyrillic letters."""
    flags = np.ones(0x483, dtype=np.uint8)
    flags[:0x80] = flags[0xC0:0x250] = flags[0x400:0x482] = 0
    flags[ord("İ")] = 1
    return flags | folded_codes()[: len(flags)]


def _fold(text: str) -> str:
    found = _folded_in(text)
    if "\u200d" in found:
        for old, new in _WITH_JOINER.items():
            text = text.replace(old, new)
    if "ϲ" in found:
        text = _LAST_LUNATE.sub("ς", text)
    if len(found) > _MOST_PASSES:
        text = text.translate({ord(old): folds()[old] for old in found})
    else:
        for old in found:
            text = text.replace(old, folds()[old])
    return text.replace(INNER_DOT, "·")


def _folded_in(text: str) -> list[str]:
    codes = code_points(text)
    return list(map(chr, np.unique(codes[folded_codes().take(codes)]).tolist()))


def code_points(text: str) -> NDArray[np.uint32]:
    """The text as an array with one number a character."""
    # NumPy makes UTF-32 three times as fast as ``str.encode``, but pads an empty string.
    codes = np.array([text], "<U").view("<u4")[: len(text)]
    codes.flags.writeable = False  # As bytes are, so that a kernel that takes both is compiled once.
    return codes


def original_spans(text: str, lowercase: bool, starts: NDArray, ends: NDArray) -> Spans:
    """Where stretches of ``normalize(text)`` lie in ``text``. Part of a ligature widens to all of it."""
    changes = []
    for cluster in () if text.isascii() else _clusters().finditer(join_words(text)):
        if (length := _normal_length(cluster[0], lowercase)) != len(cluster[0]):
            changes.append((cluster.start(), cluster.end(), length))
    return spans_before(changes, starts, ends)


def spans_before(changes: list[tuple[int, int, int]], starts: NDArray, ends: NDArray) -> Spans:
    """Where stretches of a changed text lay before. A change is a start, an end and a new length."""
    old_start, old_end, length = np.array([(0, 0, 0), *changes], dtype=np.int64).T
    shift = np.cumsum(old_end - old_start - length)
    new_end = old_end - shift
    new_start = new_end - length
    at = np.searchsorted(new_start, starts, side="right") - 1
    starts = np.where(starts < new_end[at], old_start[at], starts + shift[at])
    at = np.searchsorted(new_start, ends, side="left") - 1
    return starts, np.where(ends <= new_end[at], old_end[at], ends + shift[at])


@cache
def _clusters() -> regex.Pattern:
    """The stretches whose length normalizing may change."""
    # What can merge with the character before it: marks, and the vowels and finals of Hangul and Kirat Rai.
    trailing = (
        r"[\p{M}\p{Default_Ignorable_Code_Point}\u1160-\u11ff\U00016d67\U00016d68"
        r"\u037a\u0640\u07fa\ufc5e-\ufc63\ufcf2-\ufcf4\ufe70-\ufe7f\uff9e\uff9f]"
    )
    # The lone letters and signs that come apart.
    longer = "".join(old for old, new in folds().items() if len(new) > 1 and old < "\ufb00")
    return regex.compile(
        rf"(?s).{trailing}+|{trailing}|[{longer}\u0958-\u0fff\u2adc\ufb00-\ufefc\U0001d15e-\U0001d1c0]"
    )


@lru_cache(maxsize=4096)
def _normal_length(cluster: str, lowercase: bool) -> int:
    return len(normalize(cluster, lowercase))
