"""Which characters are only another way to write a letter."""

import sys
import unicodedata
from functools import cache

import numpy as np
import regex
from numpy.typing import NDArray

UNSPACED = r"[\p{Han}\p{Hiragana}\p{Katakana}\u30fc\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]"
"""The scripts that put no spaces between words."""

# Three of Unicode's noncharacters, which stand for a sign while it is known to lie inside a word.
INNER_DOT, INNER_GERESH, INNER_GERSHAYIM = "\ufdd0\ufdd1\ufdd2"

LETTER_APOSTROPHE = "\N{MODIFIER LETTER APOSTROPHE}"

_SHAPES = {"<compat>", "<font>", "<wide>", "<narrow>", "<initial>", "<medial>", "<final>", "<isolated>"}
# Unicode takes these apart too, but their languages hold them to be letters: Afrikaans ŉ, Armenian և, the
# vowel am of Thai and Lao, and the Hangul letters as they are written alone.
_LETTERS_IN_THEIR_OWN_RIGHT = {0x149, 0x587, 0xE33, 0xEB3, *range(0x3131, 0x318F)}
_KANGXI_RADICALS = range(0x2F00, 0x2FD6)
_BY_HAND = {
    "\N{ARABIC TATWEEL}": "",
    "\N{NKO LAJANYALAN}": "",
    LETTER_APOSTROPHE: "’",
    "\N{LATIN SMALL LETTER R ROTUNDA}": "r",
    "\N{LATIN CAPITAL LETTER R ROTUNDA}": "R",
    "\N{LATIN SMALL LETTER LONG S WITH DOT ABOVE}": "ṡ",
    # Unicode makes it the final sigma, which it is only at the end of a word.
    "\N{GREEK LUNATE SIGMA SYMBOL}": "σ",
    INNER_DOT: "·",
    INNER_GERESH: "׳",
    INNER_GERSHAYIM: "״",
} | {chr(code): chr(code).casefold() for code in range(0x1C80, 0x1C89)}  # Old shapes of Cyrillic letters.


@cache
def folds() -> dict[str, str]:
    """The plain spelling of each character that has another: nothing, for one that is invisible."""
    invisible = regex.findall(r"\p{Default_Ignorable_Code_Point}", plane(0) + plane(1) + plane(14)[:4096])
    table = dict.fromkeys(invisible, "") | _BY_HAND
    # The zero-width space is a space, except where ``join_words`` finds it inside a word.
    del table["\N{ZERO WIDTH SPACE}"]
    for code in (
        *range(0xA0, 0x3200),
        *range(0xFB00, 0xFFF0),
        *range(0x1D400, 0x1D7CC),
        *range(0x1EE00, 0x1EF00),
    ):
        if (plain := _plain(chr(code))) != chr(code):
            table.setdefault(chr(code), plain)
    return table


def _plain(character: str) -> str:
    if character in _BY_HAND:
        return _BY_HAND[character]
    shape, *codes = unicodedata.decomposition(character).split() or [""]
    code = ord(character)
    if shape not in _SHAPES or code in _LETTERS_IN_THEIR_OWN_RIGHT:
        return character
    if not (character.isalpha() or code in _KANGXI_RADICALS):
        return character
    plain = "".join(_plain(chr(int(part, 16))) for part in codes).removeprefix(" ")
    # A sign for a whole phrase, such as ﷺ, stays one word.
    return character if " " in plain else plain.replace("·", INNER_DOT)


@cache
def folded_codes() -> NDArray[np.bool_]:
    """Which code points ``folds`` holds."""
    folded = np.zeros(sys.maxunicode + 1, dtype=bool)
    folded[list(map(ord, folds()))] = True
    return folded


def plane(number: int) -> str:
    """The characters of one of Unicode's planes, without the surrogates."""
    codes = np.arange(number << 16, (number + 1) << 16, dtype="<u4")
    codes[(codes >= 0xD800) & (codes <= 0xDFFF)] = 0
    return codes.tobytes().decode("utf-32-le")
