"""Which words could be two spellings of one, by their letters alone, and what would make them one."""

import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher

import numpy as np
import pandas as pd
import regex
from numpy.typing import NDArray

_POINTS = r"[\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u064b-\u0652\u0670]"
# Accents and vowel points. The marks of Indian scripts are vowels, apart from the nukta.
_ACCENTS = regex.compile(r"[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670\u06d6-\u06ed\u093c\u09bc]+")
# What printers and keyboards put for each other, whoever the author is. The first is replaced by the second.
_TYPOGRAPHY = {
    "œ": "oe",
    "æ": "ae",
    "ß": "ss",
    "þ": "th",
    "ş": "ș",
    "ţ": "ț",
    "ѣ": "е",
    "ѳ": "ф",
    "ѵ": "и",
    "և": "եւ",
    "\N{ARABIC LETTER KAF}": "\N{ARABIC LETTER KEHEH}",
    "\N{ARABIC LETTER YEH}": "\N{ARABIC LETTER FARSI YEH}",
    "\N{ARABIC LETTER ALEF MAKSURA}": "\N{ARABIC LETTER FARSI YEH}",
}
# The same, where the two letters also tell some words apart.
_LETTERS = dict(zip("vjıłđøςі", "uiildoσи", strict=True)) | {
    "\N{ARABIC LETTER TEH MARBUTA}": "\N{ARABIC LETTER HEH}",
    "\N{DEVANAGARI SIGN CANDRABINDU}": "\N{DEVANAGARI SIGN ANUSVARA}",
}
_UMLAUTS = {"ä": "ae", "ö": "oe", "ü": "ue"}
_IN_SKELETONS = [*_TYPOGRAPHY.items(), *_LETTERS.items(), ("ъ\n", "\n"), ("ie\n", "y\n"), ("w", "uu")]
_TYPOGRAPHIC = regex.compile(f"[{''.join(_TYPOGRAPHY)}vj]|{_POINTS}")
_LONGEST = 20

Change = tuple[str, str]
"""The letter that one word has where the other has another, or none."""


def skeletons(words: Sequence[str]) -> list[str]:
    """Each word without the differences that are known to be an edition's, such as ``u`` for ``v``."""
    joined = "".join(word.replace("\n", " ") + "\n" for word in words)
    for old, new in _IN_SKELETONS:
        joined = joined.replace(old, new)
    return _without_accents(joined).split("\n")[:-1]


def look_alikes(
    words: Sequence[str], n_common: int, n_near: int
) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """Pairs of places in ``words``, of which the first is under ``n_common``, and which have one skeleton.

    The others are both under ``n_near``, and their skeletons are a letter apart. That is not the last letter,
    which tells tenses and persons apart, unless it is a silent ``e`` or is ``y`` for ``i``.
    """
    bare = skeletons(words)
    spelt_out = [place for place, word in enumerate(words[:n_near]) if not _UMLAUTS.keys().isdisjoint(word)]
    table = str.maketrans(_UMLAUTS)
    all_bare = np.array(
        bare + skeletons([words[place].translate(table) for place in spelt_out]), dtype=object
    )
    keys, places = pd.factorize(all_bare)[0], np.array([*range(len(bare)), *spelt_out], dtype=np.intp)
    found = [_meeting(keys, places, keys, places)]

    # A row of letters for each word. The sum of a row under random weights stands for its string.
    letters = np.array(bare[:n_near], dtype=f"U{_LONGEST + 1}").view(np.uint32).reshape(-1, _LONGEST + 1)
    last = np.count_nonzero(letters, axis=1) - 1
    weights = np.random.default_rng(0).integers(2**63, size=_LONGEST + 1, dtype=np.uint64)
    wholes, everywhere = letters @ weights, np.arange(len(letters))
    for at in range(_LONGEST):
        rows = np.flatnonzero((last >= max(at, 1)) & (last < _LONGEST))
        rests, inner = np.delete(letters[rows], at, axis=1) @ weights[:-1], at < last[rows]
        swapped = inner | np.isin(letters[rows, at], [ord("i"), ord("y")])
        dropped = inner | (letters[rows, at] == ord("e"))
        found.append(_meeting(rests[swapped], rows[swapped], rests[swapped], rows[swapped]))
        found.append(_meeting(rests[dropped], rows[dropped], wholes, everywhere))
    pairs = np.sort(np.concatenate(found), axis=1)
    kept = np.flatnonzero((pairs[:, 0] < n_common) & (pairs[:, 0] < pairs[:, 1]))
    kept = kept[np.unique(pairs[kept] @ [len(words), 1], return_index=True)[1]]
    return pairs[kept], kept < len(found[0])


def _meeting(keys: NDArray, places: NDArray, other_keys: NDArray, other_places: NDArray) -> NDArray[np.intp]:
    """Each place beside each of the other places that has its key."""
    order = np.argsort(other_keys)
    firsts = np.searchsorted(other_keys[order], keys)
    sizes = np.searchsorted(other_keys[order], keys, side="right") - firsts
    others = np.arange(sizes.sum()) + np.repeat(firsts - np.cumsum(sizes) + sizes, sizes)
    return np.column_stack([np.repeat(places, sizes), other_places[order[others]]])


def change_between(a: str, b: str) -> Change:
    """How two words differ whose skeletons are a letter apart."""
    a, b = skeletons([a, b])
    at = next(at for at in range(len(a) + 1) if a[at : at + 1] != b[at : at + 1])
    return a[at] if len(a) >= len(b) else "", b[at] if len(b) >= len(a) else ""


def is_typography(a: str, b: str) -> bool:
    """Whether two words with one skeleton differ in something that no author chooses."""
    return _TYPOGRAPHIC.findall(a) != _TYPOGRAPHIC.findall(b)


def mending(old: str, new: str) -> list[tuple[str, str]]:
    """What makes two spellings one: a letter replaced everywhere if that will do, or else the word."""
    if regex.sub(_POINTS, "", old) == regex.sub(_POINTS, "", new):
        return [(f"/{_POINTS}/", "")]
    if old.removesuffix("ъ") == new.removesuffix("ъ"):
        return [(r"/ъ\b/", "")]
    if "vv" in old + new and old.replace("vv", "w") == new.replace("vv", "w"):
        return [("/vv/", "w")]
    if len(old) == len(new):
        changes = list(zip(old, new, strict=True))
    else:
        steps = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
        changes = [(old[a:b], new[c:d]) for _, a, b, c, d in steps]
    lines = [_line(a, b) or _line(b, a) for a, b in changes if a != b]
    return [line for line in lines if line] if all(lines) else [(old, new)]


def _line(old: str, new: str) -> tuple[str, str] | None:
    known = any(table.get(old) == new for table in (_TYPOGRAPHY, _LETTERS, _UMLAUTS))
    return (f"/{old}/", new) if known or (len(old) == 1 and new == _without_accents(old)) else None


def _without_accents(text: str) -> str:
    return text if text.isascii() else _ACCENTS.sub("", unicodedata.normalize("NFD", text))
