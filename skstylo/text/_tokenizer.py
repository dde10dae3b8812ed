"""Turn one text into a sequence of units, which are its words or its characters."""

from dataclasses import dataclass
from functools import cache
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
import regex
from numpy.typing import NDArray

from skstylo._shared.checks import check_choice
from skstylo.text._kernels import SPACE
from skstylo.text._normalize import code_points, normalize, original_spans
from skstylo.text._scanner import Forms, Numbering, WordTable, scan_spans, scan_words

Spans = tuple[NDArray[np.int64], NDArray[np.int64]]


@dataclass(frozen=True)
class Tokenizer:
    """The checked options that a worker needs. A token is a run of ``low`` to ``high`` units."""

    lowercase: bool
    chars: bool
    low: int
    high: int
    pattern: regex.Pattern | None

    @classmethod
    def of(cls, counter: Any) -> "Tokenizer":
        """Check the options of a ``TokenCounter`` or a ``FrequencyVectorizer``."""
        if not isinstance(counter.lowercase, bool | np.bool_):
            raise ValueError(f"lowercase must be True or False; got {counter.lowercase!r}.")
        check_choice(counter.analyzer, "analyzer", ("word", "char"))
        low, high = _check_ngram_range(counter.ngram_range)
        pattern = _compile(counter.token_pattern)
        return cls(bool(counter.lowercase), counter.analyzer == "char", low, high, pattern)

    def units(self, text: str) -> tuple[Forms, NDArray[np.int32]]:
        """The distinct forms of the units, and for each unit of the text its place among them."""
        if self.chars:
            codes, _ = _squeeze(normalize(text, self.lowercase))
            numbers, distinct = pd.factorize(codes)
            return [chr(code) for code in distinct], numbers.astype(np.int32)
        return self.words(text)

    def words(self, text: str) -> tuple[Forms, NDArray[np.int32]]:
        """As ``units``, but words under either analyzer."""
        if self.pattern is None:
            return scan_words(text)
        forms = Numbering()
        matches = self.pattern.finditer(normalize(text, self.lowercase))
        numbers = forms.of(filter(None, (match[0] for match in matches)))
        return list(forms), numbers

    def numbering(self) -> WordTable | Numbering:
        """An empty table in which to gather the forms of many texts."""
        return WordTable() if self.pattern is None and not self.chars else Numbering()

    def unit_spans(self, text: str) -> Spans:
        """Where each unit lies in the text as written."""
        if not self.chars:
            return self.word_spans(text)
        _, places = _squeeze(normalize(text, self.lowercase))
        return original_spans(text, self.lowercase, places, places + 1)

    def word_spans(self, text: str) -> Spans:
        """Where each word lies in the text as written."""
        if self.pattern is None:
            return scan_spans(text)
        return original_spans(text, self.lowercase, *self._spans_in(normalize(text, self.lowercase)))

    def words_among_chars(self, text: str) -> Spans:
        """Where each word lies among the units of the character analyzer."""
        normalized = normalize(text, self.lowercase)
        _, places = _squeeze(normalized)
        starts, ends = self._spans_in(normalized)
        return np.searchsorted(places, starts), np.searchsorted(places, ends)

    def _spans_in(self, normalized: str) -> Spans:
        if self.pattern is None:
            return scan_spans(normalized)
        spans = np.fromiter((match.span() for match in self.pattern.finditer(normalized)), (np.int64, 2))
        starts, ends = spans[spans[:, 0] < spans[:, 1]].T
        return starts, ends


def _squeeze(normalized: str) -> tuple[NDArray[np.uint32], NDArray[np.int64]]:
    """The characters and their places, with white space stripped and each inner run of it as one space."""
    codes = code_points(normalized.rstrip())
    blank = _blanks().take(codes, mode="clip")
    places = np.flatnonzero(~(blank & np.append(True, blank[:-1])))
    return np.where(blank, np.uint32(SPACE), codes)[places], places


@cache
def _blanks() -> NDArray[np.bool_]:
    """Which code points are white space, up to one past the last that is."""
    return np.array([chr(code).isspace() for code in range(ord("\N{IDEOGRAPHIC SPACE}") + 2)])


def _check_ngram_range(value: Any) -> tuple[int, int]:
    if (
        isinstance(value, tuple | list)
        and len(value) == 2
        and all(isinstance(n, Integral) and not isinstance(n, bool) for n in value)
        and 1 <= value[0] <= value[1]
    ):
        return int(value[0]), int(value[1])
    raise ValueError(
        "ngram_range (--ngrams) must be the shortest and the longest length, from 1 up, "
        f"such as (2, 2) or (3, 5); got {value!r}."
    )


def _compile(pattern: object) -> regex.Pattern | None:
    if pattern is None:
        return None
    if not isinstance(pattern, str):
        raise TypeError(f"token_pattern must be a regular expression in a string, or None; got {pattern!r}.")
    try:
        compiled = regex.compile(pattern)
    except regex.error as error:
        raise ValueError(f"token_pattern {pattern!r} is not a valid regular expression: {error}.") from error
    if compiled.groups:
        raise ValueError(
            f"A word is the whole match of token_pattern, but {pattern!r} captures a group. "
            "Write (?:...) in place of (...)."
        )
    return compiled
