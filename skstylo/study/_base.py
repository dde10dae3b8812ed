"""What a study reads, counts and remembers, and how its methods take turns."""

import copy
import functools
import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from threading import RLock
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, TypeAlias, TypeVar, cast

import numpy as np
import pandas as pd
from sklearn.base import clone
from sklearn.utils.validation import check_is_fitted

from skstylo._shared.checks import check_count
from skstylo._shared.copies import warn_of_twins
from skstylo._shared.notes import Heard, Note, collecting, note, send
from skstylo._shared.tables import holds_counts, row_sums
from skstylo._shared.validation import on_arrays
from skstylo.delta import DeltaName, warn_of_percentages
from skstylo.exceptions import InputError
from skstylo.io import Corpus, load_for_counting
from skstylo.study._checks import twins, warn_of_overlaps, warn_of_spellings
from skstylo.study._counts import Counter, Counts, SomeTexts, TextReader, matched
from skstylo.study._deltas import delta_params
from skstylo.study._watching import stop_if_cancelled
from skstylo.text import TokenCounter, TokenizedTexts, check_counter, counts_words, tokenize

if TYPE_CHECKING:
    from skstylo.identification import AuthorIdentifier

Source: TypeAlias = Corpus | str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | pd.DataFrame

T = TypeVar("T")
P = ParamSpec("P")
S = TypeVar("S", bound="StudyBase")

# How many fits of one kind are remembered. One can take hundreds of megabytes.
_REMEMBERED = 4
# The arguments of ``load_corpus`` that are about the authors, which texts in question do not need.
_LABELING = ("metadata", "labels", "groups")
_OF_LABELS = ("The authors come from", "The author comes from", "Several texts are parts of one work")


class AlreadyCounted(InputError):
    """A way of counting was given for a table."""


def question(method: Callable[Concatenate[S, P], T]) -> Callable[Concatenate[S, P], T]:
    """Let a method of a study wait for its turn, and put what is said during it into its result."""

    @functools.wraps(method)
    def ask(study: S, /, *arguments: P.args, **options: P.kwargs) -> T:
        if study._model is not None and method.__name__ not in ("identify", "roll", "describe"):
            raise InputError(
                f"A saved model holds no texts, so {method.__name__} cannot use it. Give the known texts."
            )
        with study._turn() as said:
            result: Any = method(study, *arguments, **options)
            if (study._model or study.corpus.table is not None) and any(
                flag in each.message for each in said for flag in ("--replace", "--features")
            ):
                what = "a saved model" if study._model else "a table"
                note(f"Replacements and other features cannot apply to {what}. Give the known texts instead.")
        warnings = [*study.warnings, *said.warnings]
        notes = dict.fromkeys([*study.warnings, *map(str, said), *result.notes])
        return replace(result, notes=list(notes), warnings=list(dict.fromkeys(warnings)))

    return ask


class StudyBase:
    """Numbers the texts of the corpus from 0, and after them the texts in question."""

    def __init__(
        self,
        corpus: "Source | AuthorIdentifier",
        unknown: Source | None = None,
        *,
        counter: Counter | None = None,
        groups: str | None = None,
        n_jobs: int | None = -1,
        **reading: Any,
    ) -> None:
        self.n_jobs, self._given_counter = n_jobs, counter
        if counter is not None:
            check_counter(counter)
        self._counter: Counter = on_arrays(TokenCounter() if counter is None else clone(counter))
        self._counter.set_params(n_jobs=self._counter.n_jobs or n_jobs)
        self._lock, self._busy = RLock(), False
        self._said: set[Note] = set()
        self._memory: dict[str, dict[str, tuple[Any, list[Note]]]] = defaultdict(dict)
        if isinstance(corpus, Corpus) and (given := [name for name in reading if name in _LABELING]):
            raise ValueError(
                f"The corpus is already read, so {given[0]} cannot apply. Give its path instead."
            )
        if isinstance(reading.get("metadata"), str):
            reading["metadata"] = Path(reading["metadata"])
        self._reading = reading | ({} if groups is None else {"groups": groups})
        self._sources = [
            s if isinstance(s, str | os.PathLike | Sequence) else None for s in (corpus, unknown)
        ]
        self._model = _fitted(corpus, n_jobs)
        if self._model is not None and (counter or groups or reading.get("metadata")):
            raise InputError(
                "A saved model has already learned, so --replace, --works and --metadata cannot apply. It "
                "makes the replacements with which it was fitted. For others, give the known texts again."
            )
        with self._turn() as said:
            no_texts = Corpus([], [], pd.DataFrame(), [], [])
            self.corpus = no_texts if self._model else _read(cast(Source, corpus), "corpus", self._reading)
            if groups is not None and isinstance(corpus, Corpus):
                self.corpus = corpus.with_groups(groups)
            self.unknown = None if unknown is None else self._read_new(unknown)
        self._corpora = [part for part in (self.corpus, self.unknown) if part is not None]
        self._is_table = any(part.table is not None for part in self._corpora)
        if counter is not None and all(part.table is not None for part in self._corpora):
            raise AlreadyCounted(
                "A table is already counted, so counter cannot apply. Give the texts instead."
            )
        self.warnings = said.warnings
        loaded = zip((corpus, unknown), self._corpora, strict=False)
        earlier = [text for source, part in loaded if isinstance(source, Corpus) for text in part.notes]
        self.notes = list(dict.fromkeys([*earlier, *map(str, said)]))

        self.texts = _described(self.corpus, self.unknown)
        self._reader = TextReader(self._corpora)
        self._own = list(range(len(self.corpus)))
        self._asked = list(range(len(self.corpus), len(self.texts)))
        self._labeled = [row for row, author in enumerate(self.corpus.authors) if author is not None]
        self.known = self.corpus if self._model else self.corpus.subset(self._labeled)
        self.authors = (
            self._model.classes_.tolist() if self._model else sorted(set(self.known.require_authors()))
        )

    def _read_new(self, source: Source) -> Corpus:
        reading = {name: value for name, value in self._reading.items() if name not in _LABELING}
        with collecting() as said:
            new = _read(source, "unknown", reading)
        for each in said:
            # Their authors and their works count for nothing, so how those were found is no news.
            if each.is_warning or not each.message.startswith(_OF_LABELS):
                send(each)
        return new

    @contextmanager
    def _turn(self) -> Iterator[Heard]:
        """Wait for other threads, and gather the notes. The caller hears each once in the study's life."""
        while not self._lock.acquire(timeout=0.05):
            stop_if_cancelled()
        outermost, self._busy = not self._busy, True
        try:
            stop_if_cancelled()
            with collecting(forward=True, heard=self._said if outermost else None) as said:
                yield said
        finally:
            self._busy = not outermost
            self._lock.release()

    def _once(self, kind: str, key: object, make: Callable[[], T]) -> T:
        """What ``make`` gives, or gave before. Its notes are said again, so that each result has them."""
        memory, name = self._memory[kind], repr(key)
        if name in memory:
            memory[name] = memory.pop(name)
            for said in memory[name][1]:
                send(said)
        else:
            stop_if_cancelled()
            with collecting(forward=True) as notes:
                memory[name] = make(), notes
            if len(memory) > _REMEMBERED:
                del memory[next(iter(memory))]
        return cast(T, memory[name][0])

    def _strings(self, rows: Sequence[int]) -> Sequence[str]:
        """Some texts, for work that needs more than their tokens. From now on each is kept once read."""
        self._reader.keeps = True
        return SomeTexts(self._reader, rows)

    def _tokens(self) -> TokenizedTexts:
        """All the texts, tokenized once."""
        return self._once("tokens", None, lambda: tokenize(self._reader, self._counter, self._names()))

    def _check(self) -> None:
        """Warn of editions and copies. A text without an author counts as in question, if others have one."""

        def check() -> None:
            names, asked = self.texts.index.to_numpy(), np.ones(len(self.texts), dtype=bool)
            asked[self._labeled or self._own] = False
            if self.unknown is not None:
                warn_of_twins(twins(self.known, self.unknown), self.unknown.names, self.known.names)
            if self._is_table:
                table = self._once("counts", None, self._count).X
                if self._unit() == "words":
                    warn_of_spellings(table.to_numpy(), list(table.columns), names, asked)
                return
            kept = self._tokens()
            warn_of_spellings(*kept.word_counts(), names, asked)
            copies = {self._asked[row] for row in twins(self.known, self.unknown)}
            if others := sorted(set(np.flatnonzero(asked)) - copies):
                warn_of_overlaps(kept[~asked], kept[others])

        self._once("checks", None, check)

    def _counts(self) -> Counts:
        """All the texts under the same columns, and checked."""
        self._check()
        return self._once("counts", None, self._count)

    def _count(self) -> Counts:
        counter = clone(self._counter)
        if self._is_table:
            table = self.corpus.table
            if self.unknown is not None:
                table = pd.concat(matched(self.corpus, self.unknown, counter)).set_axis(self.texts.index)
            return Counts(table, None)
        kept = self._tokens()
        # A word list passes over the tokens that its own texts lack, so a TokenCounter can see them all.
        if self.unknown is None or isinstance(counter, TokenCounter):
            return Counts(counter.fit_transform(kept), counter)
        return Counts(counter.fit(kept[self._own]).transform(kept), counter)

    def _samples(self, size: int | None) -> tuple[Counts, pd.DataFrame]:
        """The counts of all the texts or of their samples, and what ``texts`` says of each row."""
        if size is None:
            return self._counts(), self.texts.assign(text=self.texts.index)
        check_count(size, "--sample-size (sample_size=)")
        if self._is_table:
            raise InputError(
                "A table is already counted, so --sample-size (sample_size=) cannot apply. "
                "Give the folder of texts."
            )
        counter: Any = self._counts().counter
        cut = self._once(
            "samples", size, lambda: counter.transform_samples(self._tokens(), size, short="skip")
        )
        rows = self.texts.iloc[cut.groups]
        numbers = rows.groupby(level=0).cumcount() + 1
        rows = rows.assign(text=rows.index, start=cut.starts, end=cut.ends)
        return Counts(cut.X, counter), rows.set_axis([f"{name}_{n}" for name, n in numbers.items()])

    def _lengths(self) -> list[int | None]:
        """Each text's length in words, or a table's total of counts. Frequencies do not tell it."""
        if not self._is_table:
            return self._tokens().lengths.tolist()
        lengths: list[int | None] = []
        for part in self._corpora:
            if part.table is None:
                lengths += self._counter.text_lengths(part.texts).tolist()
            else:
                rows = part.table.to_numpy()
                lengths += (
                    row_sums(rows).astype(np.int64).tolist() if holds_counts(rows) else [None] * len(part)
                )
        return lengths

    def _unit(self) -> str:
        """What the tokens are called."""
        if self.corpus.table is None:
            single = "lemmas" if self._counter.lemmatize or self._reading.get("lemmas") else "words"
            return single if counts_words(self._counter) else "tokens"
        tokens = list(map(str, self.corpus.table.columns[:1000]))
        return "words" if " " not in "".join(tokens) and len(set(map(len, tokens))) > 3 else "tokens"

    def _length_unit(self) -> str:
        """What the lengths of texts and samples count."""
        by_letter = self._counter.analyzer == "char" or self._counter.token_pattern == "letters"
        return self._tokens().length_unit if by_letter and not self._is_table else "words"

    def _names(self, rows: Sequence[int] | None = None) -> list[str]:
        return (self.texts.index if rows is None else self.texts.index[list(rows)]).tolist()

    def _delta(self, delta: DeltaName, options: Any, *, attributing: bool = False) -> dict[str, Any]:
        params = delta_params(delta, options, attributing=attributing)
        if self.corpus.percentages:
            warn_of_percentages(delta, params["scaling"])
        return params

    def _settings(self, command: str, **others: Any) -> dict[str, Any]:
        """What a reader needs to repeat a run, under the names of the Python arguments."""
        corpus, unknown = self._sources
        sources = {"corpus": corpus} if self.unknown is None else {"known": corpus, "unknown": unknown}
        counting = self._counter.get_params()
        for name in ("n_jobs", "mfw", "culling"):
            counting.pop(name, None)
        if (length_unit := self._length_unit()) != "words":
            counting["length_unit"] = length_unit
        return {"command": command, **sources, **counting, **self._reading, "unit": self._unit(), **others}

    def __repr__(self) -> str:
        asked = "" if self.unknown is None else f", and {len(self.unknown):,} in question"
        known = repr(self.corpus).removeprefix("<Corpus of ")[:-1]
        return f"<Study of {'a fitted model' if self._model else known}{asked}>"


def _fitted(source: Any, n_jobs: int | None) -> "AuthorIdentifier | None":
    """The model that the source is, or names."""
    if isinstance(source, str | os.PathLike) and Path(source).expanduser().is_file():
        from skstylo.identification import AuthorIdentifier, is_model

        return AuthorIdentifier.load(source).set_params(n_jobs=n_jobs) if is_model(source) else None
    # A DataFrame has an attribute for each of its words, which "identify" may be.
    if not hasattr(type(source), "identify"):
        return None
    check_is_fitted(source)
    return copy.copy(source)  # The caller may fit theirs again.


def _read(source: Source, name: str, reading: dict[str, Any]) -> Corpus:
    corpus = source if isinstance(source, Corpus) else load_for_counting(source, **reading)
    if not len(corpus):
        raise ValueError(f"{name} holds no texts. Give at least one.")
    return corpus


def _described(corpus: Corpus, unknown: Corpus | None) -> pd.DataFrame:
    """The metadata of all the texts, under distinct names. A text in question has no author."""
    frames, authors = [corpus.metadata.set_axis(corpus.names)], list(corpus.authors)
    if unknown is not None:
        taken = set(corpus.names)
        names = [name + " (in question)" * (name in taken) for name in unknown.names]
        frames.append(unknown.metadata.set_axis(names).dropna(axis=1, how="all"))
        authors += [None] * len(unknown)
    frame = pd.concat(frames)
    return frame.assign(author=pd.Series(authors, index=frame.index, dtype=object))
