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

# Characters to a kernel call, few enough to stay in the cache and to let Ctrl-C through.
PIECE = 2**16
_REST_OF_WORD = regex.compile(rf"[\p{{L}}\p{{M}}{INVISIBLE}]*")

Forms = list[str] | bytes
"""The distinct words or characters of a text: strings, or the spelling of a ``WordTable``."""


class Numbering(dict[str, int]):
    """Gives strings the numbers 0, 1, 2… in the order in which they are first looked up."""

    def __missing__(self, key: str) -> int:
        number = self[key] = len(self)
        return number

    def of(self, strings: Iterable[str]) -> NDArray[np.int32]:
        """The number of each string."""
        return np.fromiter(map(self.__getitem__, strings), dtype=np.int32)


class WordTable:
    """Does what ``Numbering`` does for the words of a text in UTF-32, with a compiled hash table."""

    _size: int
    _spelling: NDArray[np.uint32]
    _slots: NDArray[np.uint32]
    _bounds: NDArray[np.uint32]

    def __init__(self) -> None:
        self._allocate(0)

    def of(self, words: bytes) -> NDArray[np.int32]:
        """The number of each word."""
        codes = np.frombuffer(words, dtype="<u4")
        # A word takes two characters or more, with its space. So the slots never fill before the spelling.
        needed = int(self._bounds[self._size]) + len(codes)
        if needed >= len(self._spelling):
            known = self.spelling()
            self._allocate(needed)
            self.of(known)
        numbers = np.empty(len(codes) // 2 + 1, dtype=np.int32)
        n_words, self._size = number_words(
            codes, _classes(), self._slots, self._bounds, self._spelling, self._size, numbers
        )
        return numbers[:n_words].copy()

    def spelling(self) -> bytes:
        """The distinct words, with a space after each."""
        return self._spelling[: self._bounds[self._size]].tobytes()

    def __iter__(self) -> Iterator[str]:
        return iter(as_strings(self.spelling()))

    def _allocate(self, n_characters: int) -> None:
        capacity = 2 << n_characters.bit_length()
        self._size = 0
        self._spelling = np.empty(capacity, dtype="<u4")
        self._slots = np.zeros(capacity // 2, dtype=np.uint32)
        self._bounds = np.zeros(capacity // 2 + 1, dtype=np.uint32)


def scan_words(text: str) -> tuple[bytes, NDArray[np.int32]]:
    """The distinct words as written, and for each word of the text its place among them."""
    table = WordTable()
    numbers = [table.of(piece.encode("utf-32-le", "surrogatepass")) for _, piece in _pieces(text)]
    return table.spelling(), np.concatenate(numbers)


def as_strings(forms: Forms) -> list[str]:
    """The forms of a text as a list."""
    return forms.decode("utf-32-le").split(" ")[:-1] if isinstance(forms, bytes) else forms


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
