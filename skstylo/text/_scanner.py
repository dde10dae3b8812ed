"""Find the words of a text as it is written, without making a string for each of them.

Normalizing moves no word boundary, so the scanner reads the raw text and only the distinct words that it
finds are normalized afterwards.
"""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.normalize import Spans, code_points, join_words
from skstylo.text._classes import classes
from skstylo.text._kernels import ALONE, LETTER, MARK, OTHER, number_words

# Characters to a kernel call, few enough to stay in the cache and to let Ctrl-C through.
PIECE = 2**16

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

    def of(self, words: bytes, unspaced_apart: bool = False) -> NDArray[np.int32]:
        """The number of each word."""
        codes = np.frombuffer(words, dtype="<u4")
        # A word takes two characters or more, with its space. So the slots never fill before the spelling.
        # A letter that is a word alone has no space of its own in the text.
        room = len(codes) * (1 + unspaced_apart)
        needed = int(self._bounds[self._size]) + room
        if needed >= len(self._spelling):
            known = self.spelling()
            self._allocate(needed)
            self.of(known)
        numbers = np.empty(room // 2 + 1, dtype=np.int32)
        n_words, self._size = number_words(
            codes, classes(unspaced_apart), self._slots, self._bounds, self._spelling, self._size, numbers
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


def scan_words(text: str, unspaced_apart: bool = False) -> tuple[bytes, NDArray[np.int32]]:
    """The distinct words as written, and for each word of the text its place among them.

    With ``unspaced_apart``, each letter of a script without spaces is a word.
    """
    table = WordTable()
    pieces = (piece.encode("utf-32-le", "surrogatepass") for _, piece in _pieces(join_words(text)))
    numbers = [table.of(piece, unspaced_apart) for piece in pieces]
    return table.spelling(), np.concatenate(numbers)


def as_strings(forms: Forms) -> list[str]:
    """The forms of a text as a list."""
    return forms.decode("utf-32-le").split(" ")[:-1] if isinstance(forms, bytes) else forms


def scan_spans(text: str, unspaced_apart: bool = False) -> Spans:
    """The character at which each word starts, and the one before which it ends."""
    starts, ends = [], []
    for offset, piece in _pieces(join_words(text)):
        kinds = classes(unspaced_apart).take(code_points(piece))
        # A mark belongs to a word only if the last character that is not a mark is a letter.
        bases = np.flatnonzero(np.append(kinds, np.uint8(OTHER)) != MARK)
        kinds = kinds[bases[:-1]]
        in_run, alone = kinds == LETTER, kinds == ALONE
        edges = np.diff(in_run, prepend=False, append=False)
        starts.append(offset + bases[np.flatnonzero(edges[:-1] & in_run | alone)])
        ends.append(offset + bases[np.flatnonzero(edges[1:] & in_run | alone) + 1])
    return np.concatenate(starts), np.concatenate(ends)


def _pieces(text: str) -> Iterator[tuple[int, str]]:
    """Cut the text between words into one piece or more, each with its offset."""
    start, kinds = 0, classes().data
    while len(text) - start > PIECE:
        end = start + PIECE
        while end < len(text) and kinds[ord(text[end])] != OTHER:
            end += 1
        yield start, text[start:end]
        start = end
    yield start, text[start:]
