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

# Characters to a kernel call: few enough to let Ctrl-C through, and enough that threads seldom need the GIL.
PIECE = 2**20

Forms = list[str] | bytes
"""The distinct words or characters of a text: strings, or the spelling of a ``WordTable``."""


class Numbering(dict[str, int]):
    """Gives strings the numbers 0, 1, 2… in the order in which they are first looked up."""

    def of(self, strings: Iterable[str]) -> NDArray[np.int32]:
        """The number of each string."""
        return np.fromiter(map(self.setdefault, strings, iter(self.__len__, None)), dtype=np.int32)


class WordTable:
    """Does what ``Numbering`` does for the words of a text in UTF-32, with a compiled hash table."""

    def __init__(self, n_words: int = 2**15) -> None:
        """It starts with room for ``n_words``, a power of two."""
        self._size, self._spelling = 0, np.empty(0, dtype="<u4")
        self._slots, self._bounds = np.zeros(4 * n_words, np.uint32), np.zeros(n_words + 1, np.uint32)

    def of(self, words: bytes | NDArray[np.uint32], unspaced_apart: bool = False) -> NDArray[np.int32]:
        """The number of each word."""
        codes, kinds, found = np.frombuffer(words, dtype="<u4"), classes(unspaced_apart), []
        while True:
            # A word takes two characters or more with its space, which a letter that is a word alone lacks.
            room, used = len(codes) * (1 + unspaced_apart) + 1, self._bounds[self._size]
            if used + room > len(self._spelling):
                known, self._spelling = self._spelling[:used], np.empty(2 * int(used) + room, dtype="<u4")
                self._spelling[:used] = known
            numbers = np.empty(room // 2, dtype=np.int32)
            n_read, n_words, self._size = number_words(
                codes, kinds, self._slots, self._bounds, self._spelling, self._size, numbers
            )
            found.append(numbers[:n_words])
            if not len(codes := codes[n_read:]):
                return np.concatenate(found)
            larger = WordTable(4 * self._size)
            larger.of(self.spelling())
            vars(self).update(vars(larger))

    def spelling(self) -> bytes:
        """The distinct words, with a space after each."""
        return self._spelling[: self._bounds[self._size]].tobytes()

    def __iter__(self) -> Iterator[str]:
        return iter(as_strings(self.spelling()))


def scan_words(text: str, unspaced_apart: bool = False) -> tuple[bytes, NDArray[np.int32]]:
    """The distinct words as written, and for each word of the text its place among them.

    With ``unspaced_apart``, each letter of a script without spaces is a word.
    """
    table = WordTable(min(2**15, 1 << len(text).bit_length()))
    numbers = [table.of(code_points(piece), unspaced_apart) for _, piece in _pieces(join_words(text))]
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
