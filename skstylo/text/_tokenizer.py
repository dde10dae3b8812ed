"""Turn one text into a sequence of units, which are its words or its characters."""

from dataclasses import dataclass
from functools import cache
from numbers import Integral
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo._shared.checks import check_choice
from skstylo._shared.normalize import Spans, code_points, normalize, original_spans
from skstylo.text._kernels import SPACE
from skstylo.text._patterns import check_token_pattern, matches, token_regex
from skstylo.text._replacements import Replacements
from skstylo.text._scanner import Forms, Numbering, WordTable, scan_spans, scan_words

Analyzer = Literal["word", "char"]
_OPTION = "token_pattern (--token-pattern)"


@dataclass(frozen=True)
class Tokenizer:
    """The checked options that a worker needs. A token is a run of ``low`` to ``high`` units."""

    lowercase: bool
    chars: bool
    low: int
    high: int
    pattern: str | None
    replacements: Replacements

    @classmethod
    def of(cls, counter: Any) -> "Tokenizer":
        """Check the options of a ``TokenCounter`` or a ``FrequencyVectorizer``."""
        if not isinstance(counter.lowercase, bool | np.bool_):
            raise ValueError(f"lowercase must be True or False; got {counter.lowercase!r}.")
        check_choice(counter.analyzer, "analyzer", get_args(Analyzer))
        return cls(
            bool(counter.lowercase),
            counter.analyzer == "char",
            *_check_ngram_range(counter.ngram_range),
            check_token_pattern(counter.token_pattern),
            Replacements(counter.replace),
        )

    def reading(self) -> dict[str, object]:
        """The options on which the units of a text depend. The built-in rule finds words in their case."""
        return {
            "analyzer": self.chars,
            "token_pattern": self.pattern,
            "replace": self.replacements,
            "lowercase": self.lowercase and (self.chars or self.pattern is not None),
        }

    def units(self, text: str) -> tuple[Forms, NDArray[np.int32]]:
        """The distinct forms of the units, and for each unit of the text its place among them."""
        if self.chars:
            codes, _ = _squeeze(self._normalized(text))
            numbers, distinct = pd.factorize(codes)
            return [chr(code) for code in distinct], numbers.astype(np.int32)
        return self.words(text)

    def words(self, text: str) -> tuple[Forms, NDArray[np.int32]]:
        """As ``units``, but words under either analyzer."""
        if self.pattern is None:
            return scan_words(self._replaced(text), self.chars)
        forms = Numbering()
        found = matches(token_regex(self.pattern), self._normalized(text), _OPTION)
        numbers = forms.of(match[0] for match in found)
        return list(forms), numbers

    def numbering(self, words: bool = False) -> WordTable | Numbering:
        """An empty table in which to gather the forms of many texts: of their units, or of their words."""
        return WordTable() if self.pattern is None and (words or not self.chars) else Numbering()

    def unit_spans(self, text: str) -> Spans:
        """Where each unit lies in the text as written."""
        if not self.chars:
            return self.word_spans(text)
        replaced = self._replaced(text)
        _, places = _squeeze(normalize(replaced, self.lowercase))
        return self._as_written(text, original_spans(replaced, self.lowercase, places, places + 1))

    def word_spans(self, text: str) -> Spans:
        """Where each word lies in the text as written."""
        replaced = self._replaced(text)
        if self.pattern is None:
            return self._as_written(text, scan_spans(replaced, self.chars))
        spans = self._spans_in(normalize(replaced, self.lowercase))
        return self._as_written(text, original_spans(replaced, self.lowercase, *spans))

    def words_among_chars(self, text: str) -> Spans:
        """Where each word lies among the units of the character analyzer."""
        normalized = self._normalized(text)
        _, places = _squeeze(normalized)
        starts, ends = self._spans_in(normalized)
        return np.searchsorted(places, starts), np.searchsorted(places, ends)

    def _replaced(self, text: str) -> str:
        return self.replacements.apply(text) if self.replacements else text

    def _normalized(self, text: str) -> str:
        return normalize(self._replaced(text), self.lowercase)

    def _as_written(self, text: str, spans: Spans) -> Spans:
        return self.replacements.original_spans(text, *spans) if self.replacements else spans

    def _spans_in(self, normalized: str) -> Spans:
        if self.pattern is None:
            return scan_spans(normalized, self.chars)
        found = matches(token_regex(self.pattern), normalized, _OPTION)
        starts, ends = np.fromiter((match.span() for match in found), (np.int64, 2)).T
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
