"""Which words could be two spellings of one, by their letters alone, and what would make them one."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

import regex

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


def look_alikes(words: Sequence[str], n_common: int, n_near: int) -> dict[tuple[int, int], Change | None]:
    """Pairs of places in ``words``, of which the first is under ``n_common``, each with its change.

    A pair has no change if its words have one skeleton. Otherwise both are under ``n_near``, and their
    skeletons are a letter apart. That is not the last letter, which tells tenses and persons apart, unless it
    is a silent ``e``, is doubled, or is ``y`` for ``i``.
    """
    bare = skeletons(words)
    same, near = defaultdict(list), defaultdict(list)
    for place, skeleton in enumerate(bare):
        same[skeleton].append(place)
    table = str.maketrans(_UMLAUTS)
    for place, skeleton in enumerate(skeletons([word.translate(table) for word in words[:n_near]])):
        if skeleton != bare[place]:
            same[skeleton].append(place)

    pairs: dict[tuple[int, int], Change | None] = {}
    for place, skeleton in enumerate(bare[:n_near]):
        last = len(skeleton) - 1
        for at in range(last + 1 if 0 < last < _LONGEST else 0):
            letter, rest = skeleton[at], skeleton[:at] + skeleton[at + 1 :]
            if at < last or letter in "iy":
                near[at, rest].append(place)
            if rest in same and (at < last or letter == "e"):
                for other in same[rest]:
                    if place < min(other, n_common) and other < n_near:
                        pairs[place, other] = letter, ""
                    elif other < min(place, n_common):
                        pairs[other, place] = "", letter
    for (at, _), group in near.items():
        for first, second in _pairs_in(group, n_common):
            pairs[first, second] = bare[first][at], bare[second][at]
    return pairs | {pair: None for group in same.values() for pair in _pairs_in(group, n_common)}


def _pairs_in(group: list[int], n_common: int) -> Iterator[tuple[int, int]]:
    if len(group) > 1 and min(group) < n_common:
        yield from ((a, b) for a in group if a < n_common for b in group if a < b)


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
