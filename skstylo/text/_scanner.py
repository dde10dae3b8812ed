"""Find the words of a text as it is written, without making a string for each of them.

Normalizing moves no word boundary, so the scanner reads the raw text and only the distinct words that it
finds are normalized afterwards.
"""

import sys
from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np
import regex
from numpy.typing import NDArray

from skstylo.text._kernels import LETTER, MARK, OTHER, number_words
from skstylo.text._normalize import INVISIBLE, code_points

# Characters to a kernel call, which bounds both its working memory and the wait for Ctrl-C.
PIECE = 2**20
_REST_OF_WORD = regex.compile(rf"[\p{{L}}\p{{M}}{INVISIBLE}]*")


class Numbering(dict[str, int]):
    """Gives strings the numbers 0, 1, 2… in the order in which they are first looked up."""

    def __missing__(self, key: str) -> int:
        number = self[key] = len(self)
        return number

    def of(self, strings: Iterable[str]) -> NDArray[np.int32]:
        """The number of each string."""
        return np.fromiter(map(self.__getitem__, strings), dtype=np.int32)


def scan_words(text: str) -> tuple[list[str], NDArray[np.int32]]:
    """The distinct words as written, and for each word of the text its place among them."""
    pieces = (_scan_piece(piece) for _, piece in _pieces(text))
    if len(text) <= PIECE:
        return next(pieces)
    forms = Numbering()
    numbers = [forms.of(words)[numbers] for words, numbers in pieces]
    return list(forms), np.concatenate(numbers)


def scan_spans(text: str) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The character at which each word starts, and the one before which it ends."""
    spans = []
    for offset, piece in _pieces(text):
        classes = _classes()[code_points(piece)]
        # A mark belongs to a word only if the last character that is not a mark is a letter.
        bases = np.flatnonzero(classes != MARK)
        edges = np.flatnonzero(np.diff(classes[bases] == LETTER, prepend=False, append=False))
        spans.append(offset + np.append(bases, len(piece))[edges])
    edges = np.concatenate(spans)
    return edges[0::2], edges[1::2]


def _pieces(text: str) -> Iterator[tuple[int, str]]:
    """Cut the text between words into one piece or more, each with its offset."""
    start = 0
    while len(text) - start > PIECE:
        end = _REST_OF_WORD.match(text, start + PIECE).end()
        yield start, text[start:end]
        start = end
    yield start, text[start:]


def _scan_piece(piece: str) -> tuple[list[str], NDArray[np.int32]]:
    most = len(piece) // 2 + 1
    slots = np.zeros(2 ** most.bit_length(), dtype=np.uint32)
    bounds = np.empty(most + 1, dtype=np.uint32)
    spelling = np.empty(len(piece) + 1, dtype="<u4")
    numbers = np.empty(most, dtype=np.int32)
    n_words, n_distinct = number_words(code_points(piece), _classes(), slots, bounds, spelling, numbers)
    words = spelling[: bounds[n_distinct]].tobytes().decode("utf-32-le").split(" ")
    return words[:-1], numbers[:n_words]


@cache
def _classes() -> NDArray[np.uint8]:
    """For each code point, whether it can start a word, only continue one, or neither."""
    classes = np.full(sys.maxunicode + 1, OTHER, dtype=np.uint8)
    # Planes 4 to 13 are unassigned, and 15 and 16 are for private use.
    for plane in (0, 1, 2, 3, 14):
        first = plane << 16
        codes = np.arange(first, first + 2**16, dtype="<u4")
        codes[(codes >= 0xD800) & (codes <= 0xDFFF)] = 0
        characters = codes.tobytes().decode("utf-32-le")
        for kind, pattern in ((LETTER, r"\p{L}+"), (MARK, rf"[\p{{M}}{INVISIBLE}]+")):
            for run in regex.finditer(pattern, characters):
                classes[first + run.start() : first + run.end()] = kind
    return classes
