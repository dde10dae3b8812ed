"""Texts that have been read once, and are kept as numbers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import regex
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.letters import UNSPACED
from skstylo._shared.normalize import Spans, lower_words
from skstylo._shared.parallel import run_tasks
from skstylo._shared.phrases import plural
from skstylo.text import _russian
from skstylo.text._inputs import Named, Texts, listed_names
from skstylo.text._rules import TokenRules
from skstylo.text._scanner import Forms, Numbering, WordTable
from skstylo.text._scripts import ScriptCheck
from skstylo.text._tokenizer import Tokenizer


@dataclass(frozen=True, eq=False)
class Ragged:
    """An array for each text, end to end, because formats that save estimators are slow with many arrays."""

    values: NDArray[Any]
    bounds: NDArray[np.int64]

    @classmethod
    def of(cls, rows: Sequence[NDArray[Any]]) -> "Ragged":
        """Join arrays into a copy."""
        values = np.concatenate(rows) if rows else np.zeros(0, dtype=np.int32)
        return cls(values, np.cumsum([0, *map(len, rows)], dtype=np.int64))

    def __getitem__(self, row: int) -> NDArray[Any]:
        return self.values[self.bounds[row] : self.bounds[row + 1]]

    def __iter__(self) -> Iterator[NDArray[Any]]:
        return (self.values[start:end] for start, end in pairwise(self.bounds.tolist()))

    def take(self, rows: list[int]) -> "Ragged":
        """Some of the arrays."""
        return Ragged.of([self[row] for row in rows])


class Lexicon:
    """The distinct forms of some texts, and what they have been found to be in each vocabulary."""

    def __init__(self, forms: list[str]) -> None:
        self.forms = forms
        self._results: WeakKeyDictionary[object, Any] = WeakKeyDictionary()

    def remembered(self, owner: object, work: Callable[[], Any]) -> Any:
        """The result of ``work``, which is done once for as long as ``owner`` lives."""
        if owner not in self._results:
            self._results[owner] = work()
        return self._results[owner]

    def lower_case(self, russian: bool) -> tuple[list[str], NDArray[np.int32]]:
        """The distinct words in lower case, and each form's place among them."""

        def work() -> tuple[list[str], NDArray[np.int32]]:
            lowered = lower_words(self.forms)
            if "’" in "".join(lowered):
                lowered = [word.replace("’", "'") for word in lowered]
            lowered = list(map(_russian.plain, lowered)) if russian else lowered
            places = (words := Numbering()).of(lowered)
            return list(words), places

        return self.remembered(_russian if russian else Lexicon, work)

    def __getstate__(self) -> dict[str, str]:
        # One string is quicker to save than many, and is split at a character that no form holds.
        spelling = "".join(self.forms)
        separator = next(sign for sign in map(chr, count()) if sign not in spelling)
        return {"_spelling": separator.join(["", *self.forms])}

    def __setstate__(self, state: dict[str, str]) -> None:
        Lexicon.__init__(self, state["_spelling"].split(state["_spelling"][:1] or None)[1:])


@dataclass(frozen=True, eq=False)
class Units:
    """The words, or the characters, of some texts. Each text numbers its own forms, so two bytes do."""

    lexicon: Lexicon
    places: Ragged
    """Where each form of each text is in the lexicon."""
    counts: Ragged
    """How often the text has each of its forms."""
    numbers: Ragged
    """The text, as numbers of its forms."""

    def take(self, rows: list[int]) -> "Units":
        """Some of the texts, with the same lexicon."""
        return Units(self.lexicon, self.places.take(rows), self.counts.take(rows), self.numbers.take(rows))

    def table(self, column_of_form: NDArray[np.int32], width: int) -> sparse.csr_matrix:
        """The counts of the whole texts."""
        parts = self.counts.values.astype(np.int64), column_of_form[self.places.values], self.places.bounds
        return in_order(sparse.csr_matrix(parts, shape=(len(self.places.bounds) - 1, width), copy=True))

    @staticmethod
    def concatenate(parts: Sequence["Units"]) -> "Units":
        """The texts of all parts, under one lexicon."""
        lexicon, places = parts[0].lexicon, [own for part in parts for own in part.places]
        if any(part.lexicon is not lexicon for part in parts):
            forms, places = Numbering(), []
            for part in parts:
                moved = forms.of(part.lexicon.forms)
                places += [moved[own] for own in part.places]
            lexicon = Lexicon(list(forms))
        counts = Ragged.of([row for part in parts for row in part.counts])
        numbers = Ragged.of([row for part in parts for row in part.numbers])
        return Units(lexicon, Ragged.of(places), counts, numbers)


def in_order(counts: sparse.csr_matrix) -> sparse.csr_matrix:
    """Sort each row's columns, and add up those that meet. Transposing twice is quicker than sorting."""
    counts = counts.tocsc().tocsr()
    counts.sum_duplicates()
    return counts


@dataclass(frozen=True, eq=False, repr=False)
class TokenizedTexts(Named):
    """Texts as numbers, from :func:`tokenize`. Counters take them in place of strings.

    Index them with a slice, a list of positions or a mask. They hold every word of the texts in its order, in
    two to three bytes each, and depend on no file.

    Attributes
    ----------
    names : list or None
    lengths : ndarray of shape (n_texts,)
        As from ``text_lengths``.
    """

    names: list[Any] | None
    tokenizer: Tokenizer
    words: Units
    characters: Units | None
    word_edges: Ragged | None
    """Under the character analyzer, the start and the end of each word among the characters."""
    russian: bool = False
    """Whether they were read for Russian lemmas, which make nothing of stress marks and of ё."""

    @property
    def units(self) -> Units:
        """What the analyzer counts."""
        return self.words if self.characters is None else self.characters

    @property
    def lengths(self) -> NDArray[np.int64]:
        """The length of each text in words."""
        return np.diff(self.words.numbers.bounds)

    @property
    def length_unit(self) -> str:
        """``lengths`` count characters if each letter is a word, as in Chinese, and otherwise words."""
        if self.tokenizer.pattern == "letters":
            return "characters"
        if not self.tokenizer.chars or self.tokenizer.pattern:
            return "words"
        alone = np.array([bool(regex.match(UNSPACED, form)) for form in self.words.lexicon.forms], dtype=bool)
        n_alone = self.words.counts.values[alone[self.words.places.values]].sum()
        return "characters" if 2 * n_alone > self.lengths.sum() else "words"

    @property
    def shape(self) -> tuple[int]:
        """With this, scikit-learn indexes a fold as it does an array."""
        return (len(self),)

    def __len__(self) -> int:
        return len(self.words.numbers.bounds) - 1

    def __getitem__(self, key: Any) -> "TokenizedTexts":
        key = key[0] if isinstance(key, tuple) and key[1:] == (...,) else key
        chosen = np.arange(len(self))[key if np.size(key) else slice(0)]
        if chosen.ndim != 1:
            raise TypeError("Tokenized texts hold no strings. Choose some by a slice, a list or a mask.")
        rows = chosen.tolist()
        if rows == list(range(len(self))):
            return self
        return TokenizedTexts(
            None if self.names is None else [self.names[row] for row in rows],
            self.tokenizer,
            self.words.take(rows),
            None if self.characters is None else self.characters.take(rows),
            None if self.word_edges is None else self.word_edges.take(rows),
            self.russian,
        )

    def __repr__(self) -> str:
        return f"<{plural(len(self), 'tokenized text')}, {plural(int(self.lengths.sum()), 'word')}>"

    @staticmethod
    def concatenate(parts: Sequence["TokenizedTexts"]) -> "TokenizedTexts":
        """Join texts that were tokenized alike. They keep their names if all have them."""
        first = parts[0]
        for part in parts:
            part.for_counting(first.tokenizer)
        named = all(part.names is not None for part in parts)
        edges = [row for part in parts for row in part.word_edges or ()]
        return TokenizedTexts(
            [name for part in parts for name in part.names or ()] if named else None,
            first.tokenizer,
            Units.concatenate([part.words for part in parts]),
            None if first.characters is None else Units.concatenate([part.units for part in parts]),
            None if first.word_edges is None else Ragged.of(edges),
            first.russian,
        )

    def for_counting(self, tokenizer: Tokenizer, names: Iterable[Any] | None = None) -> "TokenizedTexts":
        """These texts, perhaps under other names, if they are what the tokenizer would have found."""
        own, wanted = self.tokenizer.reading(), tokenizer.reading()
        for option in own:
            if own[option] != wanted[option]:
                raise ValueError(
                    f"The texts were tokenized with another {option} than this counter's. Pass the strings, "
                    "or tokenize them with this counter."
                )
        if len(self) == 0:
            raise ValueError("There are no texts. Pass at least one.")
        return self if names is None else replace(self, names=listed_names(names, len(self)))

    def word_counts(self) -> tuple[sparse.csr_matrix, list[str]]:
        """The counts of the lower-case words, whatever the counter counts, and the word of each column."""
        words, column_of_form = self.words.lexicon.lower_case(self.russian)
        return self.words.table(column_of_form, len(words)), list(words)

    def word_sequences(self) -> tuple[list[str], Iterator[NDArray[np.int32]]]:
        """The lower-case words, and each text as places among them."""
        words, word_of_form = self.words.lexicon.lower_case(self.russian)
        texts = zip(self.words.places, self.words.numbers, strict=True)
        return list(words), (word_of_form[places].take(numbers) for places, numbers in texts)


class _Gatherer:
    """Collects the units of one text after another."""

    def __init__(self, forms: WordTable | Numbering) -> None:
        self._forms: Any = forms
        self._texts: list[tuple[NDArray[Any], ...]] = []

    def add(self, forms: Forms, counts: NDArray[np.int32], numbers: NDArray[Any]) -> None:
        self._texts.append((self._forms.of(forms), counts, numbers))

    def units(self) -> Units:
        return Units(Lexicon(list(self._forms)), *map(Ragged.of, zip(*self._texts, strict=True)))


def read(texts: Texts, rules: TokenRules, n_jobs: int | None) -> TokenizedTexts:
    """Tokenize texts, and give the warnings that counting them would."""
    tokenizer, check = rules.tokenizer, ScriptCheck(rules)
    words, characters, edges = _Gatherer(tokenizer.numbering(words=True)), _Gatherer(Numbering()), []
    tasks = ((text, tokenizer) for text in check.watch(texts))
    for own_words, own_characters, own_edges in run_tasks(
        _read_one, tasks, n_jobs=n_jobs, description="Counting", total=texts.total
    ):
        words.add(*own_words)
        if tokenizer.chars:
            characters.add(*own_characters)
            edges.append(own_edges)
    found = words.units()
    check.add(found.lexicon.forms, zip(found.places, found.counts, strict=True))
    check.report(texts)
    if tokenizer.chars:
        return TokenizedTexts(texts.names, tokenizer, found, characters.units(), Ragged.of(edges))
    return TokenizedTexts(texts.names, tokenizer, found, None, None, rules.russian)


def _read_one(text: str, tokenizer: Tokenizer) -> tuple[Any, Any, Any]:
    words = _compact(*tokenizer.words(text))
    if not tokenizer.chars:
        return words, None, None
    edges: Spans = tokenizer.words_among_chars(text)
    return words, _compact(*tokenizer.units(text)), np.column_stack(edges).astype(np.uint32)


def _compact(forms: Forms, numbers: NDArray[np.int32]) -> tuple[Forms, NDArray[np.int32], NDArray[Any]]:
    counts = np.bincount(numbers).astype(np.int32)
    return forms, counts, numbers.astype(np.min_scalar_type(len(counts)))
